/* A continuous column is marked integer if an equation makes it integral, or if every row and bound that can
 * stop it does so at an integer, so that some optimal solution has it integral. */
#include "common/presolve/reduction.h"

/* Integrality is not worth having, or safe to demand, on a finer scale than this. */
#define LARGEST_RATIO 1e4

static bool stops_at_integer(Presolver *p, int column, const Entry *entry, const int *continuous_count)
{
    const Line *row = &p->rows[entry->index];
    if (continuous_count[entry->index] > 1 || fabs(entry->value) < TINY_ENTRY ||
        presolve_largest_entry(p, row) > LARGEST_RATIO * fabs(entry->value))
        return false;
    for (int side = LOWER; side <= UPPER; side++)
        if (isfinite(row->bound[side]) &&
            !presolve_row_makes_integral(p, entry->index, column, entry->value, row->bound[side]))
            return false;
    return true;
}

static bool is_implied_integer(Presolver *p, int column, const int *continuous_count)
{
    const Line *line = &p->columns[column];
    bool always = presolve_may_discard_solutions(p) && line->lower == rint(line->lower) &&
                  line->upper == rint(line->upper) && line->length > 0;
    FOR_EACH_ENTRY (p, entry, line) {
        bool equation = line_is_fixed(&p->rows[entry->index]);
        if (!equation && !always)
            continue;
        always = stops_at_integer(p, column, entry, continuous_count);
        if (equation && always)
            return true;
    }
    return always;
}

static void mark_integer(Presolver *p, int column)
{
    Line *line = &p->columns[column];
    double lower = ceil(line->lower - p->tolerance), upper = floor(line->upper + p->tolerance);
    p->infeasible |= lower > upper;
    line->integer = true;
    presolve_set_bound(p, column, LOWER, smaller(lower, upper));
    presolve_set_bound(p, column, UPPER, upper);
    p->found++;
}

static void find_implied_integers(Presolver *p)
{
    int *continuous_count = NEW(int, p->row_count);
    IntArray pending = {0};
    for (int column = p->column_count - 1; column >= 0; column--) {
        if (p->columns[column].integer || p->columns[column].removed)
            continue;
        array_push(&pending, column);
        FOR_EACH_ENTRY (p, entry, &p->columns[column])
            continuous_count[entry->index]++;
    }
    while (pending.count > 0 && !presolve_must_stop(p)) {
        int column = pending.items[--pending.count];
        const Line *line = &p->columns[column];
        if (line->integer || !column_is_open(line) || !is_implied_integer(p, column, continuous_count))
            continue;
        mark_integer(p, column);
        FOR_EACH_ENTRY (p, entry, line)
            if (--continuous_count[entry->index] == 1)
                FOR_EACH_ENTRY (p, other, &p->rows[entry->index])
                    if (!p->columns[other->index].integer)
                        array_push(&pending, other->index);
    }
    free(continuous_count);
    array_free(&pending);
}

const Reduction implied_integers = {
    .component = PRESOLVE_IMPLIED_INTEGERS, .on_model = find_implied_integers, .effort = 20};
