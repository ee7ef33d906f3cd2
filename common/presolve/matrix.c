/* The presolver's matrix. Each entry is in its row's line and in its column's, and each copy knows the place
 * of the other, so that any edit of a known entry takes constant time. */
#include <string.h>

#include "common/presolve/presolver.h"

#define RESIDUE 1e-10 /* what a chain of substitutions may leave of a coefficient that should cancel */
enum { LONG_LINE = 100, SMALLEST_BLOCK = 4096 };

static Entry *take_entries(Presolver *p, int count)
{
    if (!p->spare || count > p->spare_count) {
        int64_t size = SMALLEST_BLOCK + p->nonzeros / 16;
        p->spare_count = count > size ? count : (int)size;
        p->spare = reallocate(NULL, (size_t)p->spare_count, sizeof(Entry));
        array_push(&p->blocks, p->spare);
    }
    p->spare += count;
    p->spare_count -= count;
    return p->spare - count;
}

static void append(Presolver *p, Line *line, Entry entry)
{
    if (line->length == line->capacity) {
        line->capacity += line->capacity / 2 + 2;
        line->entries =
            memcpy(take_entries(p, line->capacity), line->entries, (size_t)line->length * sizeof(Entry));
    }
    line->entries[line->length++] = entry;
}

static void cut_out(Line *line, int place, Line *crossing)
{
    Entry last = line->entries[--line->length];
    if (place == line->length)
        return;
    line->entries[place] = last;
    crossing[last.index].entries[last.twin].twin = place;
}

static void queue(Line *lines, int index, IntArray changed[2])
{
    Line *line = &lines[index];
    if (line->queued || line->removed)
        return;
    line->queued = true;
    array_push(&changed[line->length >= LONG_LINE], index);
}

void presolve_queue_row(Presolver *p, int row)
{
    queue(p->rows, row, p->changed_rows);
}

void presolve_queue_column(Presolver *p, int column)
{
    queue(p->columns, column, p->changed_columns);
}

static void count_entry(Presolver *p, int row, int column, double value, int sign)
{
    for (int end = LOWER; end <= UPPER; end++)
        count_term(&p->activity[row][end], value * p->columns[column].bound[side_approached(value, end)],
                   sign);
}

static void insert(Presolver *p, int row, int column, double value)
{
    Line *across = &p->rows[row], *down = &p->columns[column];
    append(p, across, (Entry){column, down->length, value});
    append(p, down, (Entry){row, across->length - 1, value});
    count_entry(p, row, column, value, 1);
    p->nonzeros++;
}

static void load_row(Presolver *p, Row source, int original)
{
    int row = p->row_count++, length = 0;
    PreciseSum fixed = {0};
    for (int k = 0; k < source.entries.length; k++) {
        const Line *column = &p->columns[source.entries.index[k]];
        if (column->removed && column->lower != 0)
            precise_add(&fixed, source.entries.value[k] * column->lower);
        length += !column->removed;
    }
    source.lower -= precise_value(fixed);
    source.upper -= precise_value(fixed);
    p->live_rows++;
    p->rows[row] = (Line){.entries = take_entries(p, length),
                          .capacity = length,
                          .bound = {source.lower, source.upper},
                          .is_protected = original >= 0 && p->postsolve->protected_rows[original]};
    for (int k = 0; k < source.entries.length; k++)
        if (!p->columns[source.entries.index[k]].removed)
            insert(p, row, source.entries.index[k], source.entries.value[k]);
    p->infeasible |= source.lower > source.upper + p->options->feasibility_tolerance ||
                     source.lower == INFINITY || source.upper == -INFINITY;
    presolve_spend(p, length + 1);
}

/* What is fixed beforehand, which may be most of a wide model, never enters the matrix. */
static void load_column(Presolver *p, const Model *model, int column)
{
    const Preprocessing *known = &p->settings.preprocessing;
    bool is_known = known->lower && column < known->columns;
    double lower = is_known ? larger(model->lower[column], known->lower[column]) : model->lower[column];
    double upper = is_known ? smaller(model->upper[column], known->upper[column]) : model->upper[column];
    if (model->integer[column]) {
        lower = ceil(lower - p->options->feasibility_tolerance) + 0.0;
        upper = floor(upper + p->options->feasibility_tolerance);
    }
    p->infeasible |= lower > upper + p->tolerance || lower == INFINITY || upper == -INFINITY;
    int length = model_column(model, column).length, original = p->postsolve->original_column.items[column];
    bool removed = is_known && lower == upper && !p->postsolve->protected_columns[original];
    if (removed) {
        length = 0;
        p->live_columns--;
        p->postsolve->initial[original] = lower;
        precise_add(&p->offset, model->cost[column] * lower);
    }
    p->columns[column] =
        (Line){.entries = take_entries(p, length),
               .capacity = length,
               .removed = removed,
               .bound = {smaller(lower, upper), upper},
               .integer = model->integer[column],
               .is_protected = p->postsolve->protected_columns[original] || p->postsolve->only_fixes_columns};
    p->replacement[column] = -1;
    presolve_spend(p, 1);
}

void presolve_load(Presolver *p, const Model *model, const CutList *cuts)
{
    int cut_count = cuts ? cuts->count : 0;
    p->tolerance = p->options->feasibility_tolerance / 2;
    p->column_count = p->live_columns = model->columns;
    p->columns = NEW(Line, model->columns);
    p->rows = NEW(Line, model->rows + cut_count);
    p->activity = allocate((size_t)model->rows + cut_count, sizeof *p->activity);
    p->cost = COPY(model->cost, model->columns);
    p->replacement = NEW(Literal, model->columns);
    p->offset.sum = model->offset;
    p->maximize = model->maximize;
    p->nonzeros = model_nonzeros(model); /* sizes the blocks */
    for (int column = 0; column < model->columns; column++)
        load_column(p, model, column);
    p->nonzeros = 0;
    const Preprocessing *known = &p->settings.preprocessing;
    p->infeasible |= known->infeasible;
    for (int row = 0; row < model->rows; row++) {
        if (known->dropped_rows && row < known->rows && known->dropped_rows[row])
            p->rows[p->row_count++] = (Line){.entries = take_entries(p, 0), .removed = true};
        else
            load_row(p, model_row(model, row), p->postsolve->original_row.items[row]);
    }
    for (int k = 0; k < cut_count; k++) {
        if (cuts->items[k]->scope != SCOPE_GLOBAL)
            continue;
        array_push(&p->postsolve->original_row, -1);
        load_row(p, cut_as_row(cuts->items[k]), -1);
    }
}

void presolve_release(Presolver *p)
{
    for (int k = 0; k < p->blocks.count; k++)
        free(p->blocks.items[k]);
    array_free(&p->blocks);
    for (int tier = 0; tier < 2; tier++) {
        array_free(&p->changed_rows[tier]);
        array_free(&p->changed_columns[tier]);
    }
    array_free(&p->replaced_bounds);
    array_free(&p->learned_cliques);
    array_free(&p->learned_implications);
    free(p->rows);
    free(p->columns);
    free(p->activity);
    free(p->cost);
    free(p->replacement);
}

/* The place of a column in a row's line, or -1. Searches the shorter of the two lines. */
static int find_place(Presolver *p, int row, int column)
{
    bool across = p->rows[row].length <= p->columns[column].length;
    const Line *line = across ? &p->rows[row] : &p->columns[column];
    p->work += line->length + 1;
    for (int k = 0, wanted = across ? column : row; k < line->length; k++)
        if (line->entries[k].index == wanted)
            return across ? k : line->entries[k].twin;
    return -1;
}

Entry *presolve_find(Presolver *p, int row, int column)
{
    int place = find_place(p, row, column);
    return place < 0 ? NULL : &p->rows[row].entries[place];
}

void presolve_set_entry(Presolver *p, int row, Entry *entry, double value)
{
    int column = entry->index;
    Line *across = &p->rows[row], *down = &p->columns[column];
    count_entry(p, row, column, entry->value, -1);
    if (value == 0) {
        cut_out(down, entry->twin, p->rows);
        cut_out(across, (int)(entry - across->entries), p->columns);
        p->nonzeros--;
    } else {
        entry->value = down->entries[entry->twin].value = value;
        count_entry(p, row, column, value, 1);
    }
    presolve_queue_row(p, row);
    presolve_queue_column(p, column);
    p->work += 4;
}

void presolve_add_to_entry(Presolver *p, int row, int column, double amount)
{
    int place = find_place(p, row, column);
    if (place >= 0) {
        Entry *entry = &p->rows[row].entries[place];
        double sum = cancelling_sum(entry->value, amount);
        presolve_set_entry(p, row, entry, fabs(sum) <= RESIDUE * smaller(1, fabs(amount)) ? 0 : sum);
    } else if (amount != 0) {
        insert(p, row, column, amount);
        presolve_queue_row(p, row);
        presolve_queue_column(p, column);
    }
}

void presolve_set_sides(Presolver *p, int row, double lower, double upper)
{
    Line *line = &p->rows[row];
    if (isinf(lower) != isinf(line->lower) || isinf(upper) != isinf(line->upper))
        FOR_EACH_ENTRY (p, entry, line)
            presolve_queue_column(p, entry->index);
    p->infeasible |= lower > upper + p->options->feasibility_tolerance;
    line->lower = smaller(lower, upper);
    line->upper = upper;
    presolve_queue_row(p, row);
}

void presolve_set_bound(Presolver *p, int column, bool upper, double value)
{
    Line *line = &p->columns[column];
    FOR_EACH_ENTRY (p, entry, line) {
        ActivityBound *activity = &p->activity[entry->index][side_approached(entry->value, upper)];
        count_term(activity, entry->value * line->bound[upper], -1);
        count_term(activity, entry->value * value, 1);
        presolve_queue_row(p, entry->index);
    }
    line->bound[upper] = value + 0.0;
    presolve_queue_column(p, column);
}

void presolve_remove_row(Presolver *p, int row)
{
    Line *line = &p->rows[row];
    FOR_EACH_ENTRY (p, entry, line) {
        cut_out(&p->columns[entry->index], entry->twin, p->rows);
        presolve_queue_column(p, entry->index);
    }
    p->nonzeros -= line->length;
    p->live_rows--;
    line->length = 0;
    line->removed = true;
}

void presolve_remove_column(Presolver *p, int column)
{
    Line *line = &p->columns[column];
    FOR_EACH_ENTRY (p, entry, line) {
        count_entry(p, entry->index, column, entry->value, -1);
        cut_out(&p->rows[entry->index], entry->twin, p->columns);
        presolve_queue_row(p, entry->index);
    }
    p->nonzeros -= line->length;
    p->live_columns--;
    line->length = 0;
    line->removed = true;
}
