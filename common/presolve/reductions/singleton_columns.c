/* Columns that are in one row. In an equation, or with no cost, such a column is a slack: it goes, and widens
 * the row. Those that are left compete for the room in an inequality like items in a continuous knapsack,
 * which fixes the best and the worst of them (stuffing). */
#include "common/presolve/reduction.h"

#define SMALLEST_PIVOT 1e-4 /* relative to its row, where the column's cost is passed on */
#define LARGEST_SLACK_TERM 1e8
/* The record takes a copy of the row for each slack, so a long row gives up a few at a time. */
enum { SHORT_ROW = 32 };

static bool has_huge_bound(const Line *column, double value)
{
    for (int end = LOWER; end <= UPPER; end++)
        if (isfinite(column->bound[end]) && fabs(value * column->bound[end]) > LARGEST_SLACK_TERM)
            return true;
    return false;
}

static bool can_be_slack(Presolver *p, int column, Entry entry)
{
    const Line *line = &p->columns[column], *row = &p->rows[entry.index];
    if (row->length < 2 || (row->length > SHORT_ROW && row->queued))
        return false;
    double side = row->lower;
    bool tight = line_is_fixed(row) || (p->cost[column] != 0 && presolve_tight_row(p, column, &side));
    if (!tight)
        return p->cost[column] == 0 && !line->integer && presolve_may_discard_solutions(p) &&
               !has_huge_bound(line, entry.value);
    if (line->integer && !presolve_row_makes_integral(p, entry.index, column, entry.value, side))
        return false;
    if (p->cost[column] != 0 && fabs(entry.value) < SMALLEST_PIVOT * presolve_largest_entry(p, row))
        return false;
    presolve_set_sides(p, entry.index, side, side);
    return true;
}

static void remove_slack(Presolver *p, int column)
{
    const Line *line = &p->columns[column];
    if (line->length != 1 || !column_is_open(line) || !can_be_slack(p, column, line->entries[0]))
        return;
    Entry entry = line->entries[0];
    const Line *row = &p->rows[entry.index];
    double lower = row->lower - entry.value * line->bound[entry.value > 0];
    double upper = row->upper - entry.value * line->bound[entry.value < 0];
    presolve_substitute(p, column, entry.value, row);
    presolve_set_sides(p, entry.index, lower, upper);
    p->found++;
}

/* Other slacks wait for their turn, since the equation that they would spoil may yet substitute a column. */
static void remove_free_slack(Presolver *p, int column)
{
    if (p->columns[column].length == 1 && presolve_bound_is_implied(p, column, LOWER) &&
        presolve_bound_is_implied(p, column, UPPER))
        remove_slack(p, column);
}

/* A continuous singleton that gains by filling its row. */
typedef struct {
    int column;
    bool up;       /* the way in which it fills */
    double gain;   /* for each unit of the row */
    double weight; /* the most that it can fill */
} Item;

typedef ARRAY(Item) Items;

static int by_falling_gain(const void *a, const void *b)
{
    const Item *first = a, *second = b;
    return first->gain != second->gain ? (first->gain < second->gain ? 1 : -1)
                                       : first->column - second->column;
}

static void stuff_row(Presolver *p, int row, bool side, Items *items)
{
    double sign = direction_sign(side), bound = sign * p->rows[row].bound[side];
    double most_room = bound - sign * row_activity(p, row, !side);
    PreciseSum others = {0}; /* the greatest activity with every item empty */
    bool unlimited = false;
    items->count = 0;
    FOR_EACH_ENTRY (p, entry, &p->rows[row]) {
        const Line *column = &p->columns[entry->index];
        bool up = side_approached(entry->value, side);
        double gain = -direction_sign(up) * p->cost[entry->index] / fabs(entry->value);
        bool is_item = column->length == 1 && !column->integer && column_is_open(column) && gain > 0 &&
                       isfinite(column->bound[!up]);
        if (is_item)
            array_push(items,
                       (Item){entry->index, up, gain, fabs(entry->value) * (column->upper - column->lower)});
        double term = sign * entry->value * column->bound[is_item ? !up : up];
        if (fabs(term) < HUGE_TERM)
            precise_add(&others, term);
        else
            unlimited = true;
    }
    if (items->count > 1)
        qsort(items->items, (size_t)items->count, sizeof(Item), by_falling_gain);
    double least_room = unlimited ? -INFINITY : bound - precise_value(others), filled = 0;
    for (int k = 0; k < items->count && isfinite(filled); k++) {
        Item item = items->items[k];
        if (filled + item.weight <= least_room)
            p->found += presolve_fix_at_bound(p, item.column, item.up);
        else if (filled >= most_room)
            p->found += presolve_fix_at_bound(p, item.column, !item.up);
        filled += item.weight;
    }
}

static void reduce_singletons(Presolver *p)
{
    for (int column = 0; column < p->column_count && !presolve_must_stop(p); column++)
        remove_slack(p, column);
    Items items = {0};
    for (int row = 0; row < p->row_count && presolve_may_discard_solutions(p) && !presolve_must_stop(p);
         row++) {
        const Line *line = &p->rows[row];
        if (line_is_editable(line) && isfinite(line->lower) != isfinite(line->upper))
            stuff_row(p, row, isfinite(line->upper), &items);
    }
    array_free(&items);
}

const Reduction singleton_columns = {.component = PRESOLVE_SINGLETON_COLUMNS,
                                     .on_column = remove_free_slack,
                                     .on_model = reduce_singletons,
                                     .effort = 10};
