/* A column whose bounds follow from its rows is substituted from an equation, and both go. The columns with
 * the least fill go first. */
#include "common/base/heap.h"
#include "common/presolve/reduction.h"

#define SMALLEST_PIVOT 1e-3 /* relative to its row and to its column */
enum {
    MOST_FILL = 8,        /* nonzeros gained by one substitution */
    MOST_UPDATES = 10000, /* entries changed by one substitution */
};

typedef struct {
    int row;
    double value, side;
} Pivot;

static double update_count(const Presolver *p, int row, int column)
{
    return (double)(p->rows[row].length - 1) * (p->columns[column].length - 1);
}

static bool fill_is_small(Presolver *p, int row, int column)
{
    const Line *across = &p->rows[row], *down = &p->columns[column];
    int allowed = MOST_FILL + across->length + down->length - 1;
    if (update_count(p, row, column) <= allowed)
        return true;
    FOR_EACH_ENTRY (p, target, down) {
        if (target->index == row)
            continue;
        FOR_EACH_ENTRY (p, entry, across)
            if (!presolve_find(p, target->index, entry->index) && --allowed < 0)
                return false;
    }
    return true;
}

static bool is_usable(Presolver *p, int column, Pivot pivot, double largest_in_column)
{
    double size = fabs(pivot.value);
    return update_count(p, pivot.row, column) <= MOST_UPDATES &&
           size >= larger(TINY_ENTRY, SMALLEST_PIVOT * largest_in_column) &&
           fabs(pivot.side) <= LARGEST_CONSTANT * size &&
           (!p->columns[column].integer ||
            presolve_row_makes_integral(p, pivot.row, column, pivot.value, pivot.side)) &&
           size >= SMALLEST_PIVOT * presolve_largest_entry(p, &p->rows[pivot.row]);
}

/* The separators need such a bound, and would not know it again with a sum in the place of its control. */
static bool controls_variable_bound(Presolver *p, const Line *column)
{
    FOR_EACH_ENTRY (p, entry, column) {
        const Line *row = &p->rows[entry->index];
        if (row->length != 2)
            continue;
        FOR_EACH_ENTRY (p, other, row)
            if (!p->columns[other->index].integer)
                return true;
    }
    return false;
}

/* The shortest row that is an equation or may be made one; its row is -1 if there is none. */
static Pivot choose_pivot(Presolver *p, int column)
{
    const Line *line = &p->columns[column];
    Pivot best = {.row = -1};
    if (!column_is_open(line) || !presolve_bound_is_implied(p, column, LOWER) ||
        !presolve_bound_is_implied(p, column, UPPER) || (line->integer && controls_variable_bound(p, line)))
        return best;
    double side = 0, largest = presolve_largest_entry(p, line);
    const Entry *tight = presolve_tight_row(p, column, &side);
    FOR_EACH_ENTRY (p, entry, line) {
        const Line *row = &p->rows[entry->index];
        Pivot pivot = {entry->index, entry->value, entry == tight ? side : row->lower};
        if ((entry == tight || line_is_fixed(row)) &&
            (best.row < 0 || row->length < p->rows[best.row].length) && is_usable(p, column, pivot, largest))
            best = pivot;
    }
    return best;
}

static void substitute_implied_free(Presolver *p)
{
    Heap candidates = {0};
    for (int column = 0; column < p->column_count && !presolve_must_stop(p); column++) {
        Pivot pivot = choose_pivot(p, column);
        if (pivot.row >= 0)
            heap_push(&candidates, (HeapEntry){update_count(p, pivot.row, column), column, NULL});
    }
    while (candidates.count > 0 && !presolve_must_stop(p)) {
        int column = (int)heap_remove(&candidates, 0).order;
        Pivot pivot = choose_pivot(p, column);
        if (pivot.row < 0 || !fill_is_small(p, pivot.row, column))
            continue;
        presolve_set_sides(p, pivot.row, pivot.side, pivot.side);
        presolve_substitute(p, column, pivot.value, &p->rows[pivot.row]);
        presolve_remove_row(p, pivot.row);
        p->found++;
    }
    array_free(&candidates);
}

const Reduction implied_free_columns = {
    .component = PRESOLVE_IMPLIED_FREE, .on_model = substitute_implied_free, .effort = 60};
