/* The presolver's model as a Model, with its cliques: for probing, and at the end. */
#include "common/presolve/presolver.h"

void presolve_learn_clique(Presolver *p, const Literal *literals, int count)
{
    for (int k = 0; k < count; k++)
        array_push(&p->learned_cliques, literals[k]);
    array_push(&p->learned_cliques, -1);
}

/* The literal of an open column that is equivalent to this one, or -1. */
static Literal current_literal(const Presolver *p, Literal literal)
{
    for (;;) {
        const Line *column = &p->columns[literal_column(literal)];
        Literal next = p->replacement[literal_column(literal)];
        if (column->redefined || (column->removed ? next < 0 : !column_is_binary(column)))
            return -1;
        if (!column->removed)
            return literal;
        literal = next ^ !literal_value(literal);
    }
}

static Literal placed_literal(const Snapshot *snapshot, Literal literal)
{
    return literal_of(snapshot->place[literal_column(literal)], literal_value(literal));
}

/* Both of these also forget what has become useless. */
static void add_learned_cliques(Presolver *p, const Snapshot *snapshot)
{
    IntArray *learned = &p->learned_cliques, members = {0};
    int kept = 0;
    for (int k = 0; k < learned->count; k++) {
        presolve_spend(p, 4);
        if (learned->items[k] >= 0) {
            Literal literal = current_literal(p, learned->items[k]);
            if (literal >= 0) {
                learned->items[kept++] = literal;
                array_push(&members, placed_literal(snapshot, literal));
            }
            continue;
        }
        int before = cliques_count(snapshot->cliques);
        cliques_add(snapshot->cliques, members.items, members.count);
        if (cliques_count(snapshot->cliques) > before)
            learned->items[kept++] = -1;
        else
            kept -= members.count;
        members.count = 0;
    }
    learned->count = kept;
    array_free(&members);
}

static void add_learned_implications(Presolver *p, const Snapshot *snapshot)
{
    int kept = 0;
    for (int k = 0; k < p->learned_implications.count; k++) {
        presolve_spend(p, 4);
        Literal literal = current_literal(p, p->learned_implications.items[k].literal);
        BoundChange bound = p->learned_implications.items[k].implied;
        const Line *column = &p->columns[bound.column];
        double sign = direction_sign(bound.upper);
        if (literal < 0 || column->removed || column->redefined || line_is_fixed(column) ||
            sign * bound.value >= sign * column->bound[bound.upper])
            continue;
        if (column->integer)
            bound.value = sign * floor(sign * bound.value + p->tolerance);
        p->learned_implications.items[kept++] = (LearnedImplication){literal, bound};
        literal = placed_literal(snapshot, literal);
        bound.column = snapshot->place[bound.column];
        if (!column_is_binary(column))
            cliques_add_implication(snapshot->cliques, literal, bound);
        else if (bound.value == !bound.upper)
            cliques_add(snapshot->cliques, (Literal[]){literal, literal_of(bound.column, bound.upper)}, 2);
    }
    p->learned_implications.count = kept;
}

static void copy_columns(const Presolver *p, Snapshot *snapshot)
{
    Model *model = snapshot->model;
    model->cost = NEW(double, p->live_columns);
    model->lower = NEW(double, p->live_columns);
    model->upper = NEW(double, p->live_columns);
    model->integer = NEW(bool, p->live_columns);
    for (int column = 0; column < p->column_count; column++) {
        const Line *line = &p->columns[column];
        int place = snapshot->place[column] = line->removed ? -1 : model->columns++;
        if (place < 0)
            continue;
        snapshot->column[place] = column;
        model->cost[place] = p->cost[column];
        model->lower[place] = line->lower;
        model->upper[place] = line->upper;
        model->integer[place] = line->integer;
    }
}

/* Transposing twice puts the entries in order. */
static void copy_rows(Presolver *p, Snapshot *snapshot)
{
    Model *model = snapshot->model;
    SparseMatrix unordered = {NEW(int, p->live_rows + 1), NEW(int, p->nonzeros), NEW(double, p->nonzeros)};
    model->row_lower = NEW(double, p->live_rows);
    model->row_upper = NEW(double, p->live_rows);
    for (int row = 0, count = 0; row < p->row_count; row++) {
        const Line *line = &p->rows[row];
        if (line->removed)
            continue;
        FOR_EACH_ENTRY (p, entry, line) {
            unordered.index[count] = snapshot->place[entry->index];
            unordered.value[count++] = entry->value;
        }
        snapshot->row[model->rows] = row;
        model->row_lower[model->rows] = line->lower;
        model->row_upper[model->rows] = line->upper;
        unordered.start[++model->rows] = count;
        presolve_spend(p, 1);
    }
    model->by_column = matrix_transpose(&unordered, model->rows, model->columns);
    matrix_free(&unordered);
    presolve_poll(p);
    model->by_row = matrix_transpose(&model->by_column, model->columns, model->rows);
}

Snapshot presolve_snapshot(Presolver *p)
{
    Snapshot snapshot = {.model = NEW(Model, 1),
                         .cliques = cliques_create(p->live_columns),
                         .place = NEW(int, p->column_count),
                         .column = NEW(int, p->live_columns),
                         .row = NEW(int, p->live_rows)};
    snapshot.model->maximize = p->maximize;
    snapshot.model->offset = precise_value(p->offset);
    copy_columns(p, &snapshot);
    copy_rows(p, &snapshot);
    if (presolve_poll(p) || p->infeasible || !component_enabled(p->options, CLIQUE_TABLE))
        return snapshot;
    cliques_extract(snapshot.cliques, snapshot.model);
    presolve_poll(p);
    add_learned_cliques(p, &snapshot);
    add_learned_implications(p, &snapshot);
    for (int column = 0; column < p->column_count; column++)
        p->columns[column].redefined = false;
    return snapshot;
}

void snapshot_free(Snapshot *snapshot)
{
    model_free(snapshot->model);
    cliques_free(snapshot->cliques);
    free(snapshot->place);
    free(snapshot->column);
    free(snapshot->row);
}
