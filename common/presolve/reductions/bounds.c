/* Bound tightening from row activities. Integer columns keep what they gain. A continuous column holds an
 * implied bound only while the other reductions make use of it: in the LP it would add nothing but
 * degeneracy, so it is released again if a row still implies it. */
#include "common/presolve/reduction.h"

enum { CONTINUOUS_PASSES = 6 };

static void tighten_integer(Presolver *p, int row, const Entry *entry, bool upper)
{
    double sign = direction_sign(upper), bound = bound_from_row(p, row, entry->index, entry->value, upper);
    double side = p->rows[row].bound[side_approached(entry->value, upper)];
    double reach = (2 * p->tolerance + ROUNDING_NOISE * fabs(side)) / fabs(entry->value);
    bound = sign * floor(sign * bound + reach + ROUNDING_NOISE * fabs(bound));
    if (isfinite(bound) && bound_is_worth_having(&p->columns[entry->index], upper, bound))
        p->found += presolve_tighten(p, entry->index, upper, bound);
}

static void tighten_continuous(Presolver *p, int row, const Entry *entry, bool upper)
{
    const Line *column = &p->columns[entry->index];
    double bound = bound_from_row(p, row, entry->index, entry->value, upper);
    double side = p->rows[row].bound[side_approached(entry->value, upper)];
    double width = direction_sign(upper) * (bound - column->bound[!upper]);
    bool precise = ROUNDING_NOISE * (1 + fabs(side)) <= p->tolerance * fabs(entry->value);
    if (precise && width >= SMALLEST_WIDTH && bound_is_worth_having(column, upper, bound))
        p->found += presolve_tighten_for_now(p, entry->index, upper, bound);
}

static void tighten_from_row(Presolver *p, int row, bool continuous)
{
    const Line *line = &p->rows[row];
    for (int side = LOWER; side <= UPPER; side++) {
        const ActivityBound *far = &p->activity[row][!side];
        if (isinf(line->bound[side]) || far->infinite_terms > 1)
            continue;
        double slack = direction_sign(side) * (line->bound[side] - row_activity(p, row, !side));
        FOR_EACH_ENTRY (p, entry, line) {
            const Line *column = &p->columns[entry->index];
            if (fabs(entry->value) * (column->upper - column->lower) < slack)
                continue;
            if (column->integer)
                tighten_integer(p, row, entry, side_approached(entry->value, side));
            else if (continuous)
                tighten_continuous(p, row, entry, side_approached(entry->value, side));
        }
    }
}

static void tighten_integers(Presolver *p, int row)
{
    tighten_from_row(p, row, false);
}

/* An integer column with two values becomes binary, for cliques and probing. */
static void shift_to_binary(Presolver *p, int column)
{
    const Line *line = &p->columns[column];
    double lower = line->lower;
    if (!line->integer || line->upper - lower != 1 || lower == 0 ||
        fabs(lower) * presolve_largest_entry(p, line) > LARGEST_NEW_BOUND)
        return;
    presolve_record(p, (PostsolveStep){.kind = STEP_REDEFINE, .column = column, .constant = -lower}, NULL);
    presolve_shift_column(p, column, lower);
    presolve_set_bound(p, column, LOWER, 0);
    presolve_set_bound(p, column, UPPER, 1);
    p->found++;
}

static void tighten_all(Presolver *p)
{
    int64_t found = -1;
    for (int pass = 0; pass < CONTINUOUS_PASSES && p->found > found; pass++) {
        found = p->found;
        for (int k = 0; k < p->row_count && !presolve_must_stop(p); k++) {
            int row = pass % 2 ? p->row_count - 1 - k : k;
            if (!p->rows[row].removed && (pass == 0 || p->rows[row].queued))
                tighten_from_row(p, row, true);
        }
    }
}

/* The latest first, while the bounds that it came from still stand. */
static void release_implied_bounds(Presolver *p)
{
    while (p->replaced_bounds.count > 0 && !presolve_must_stop(p)) {
        BoundChange old = p->replaced_bounds.items[--p->replaced_bounds.count];
        const Line *line = &p->columns[old.column];
        if (!line->removed && !line->integer && !line_is_fixed(line) &&
            direction_sign(old.upper) * (old.value - line->bound[old.upper]) > 0 &&
            presolve_bound_is_implied(p, old.column, old.upper))
            presolve_set_bound(p, old.column, old.upper, old.value);
    }
}

const Reduction bound_tightening = {.component = PRESOLVE_BOUNDS,
                                    .on_row = tighten_integers,
                                    .on_column = shift_to_binary,
                                    .on_model = tighten_all,
                                    .effort = 20};
const Reduction bound_release = {
    .component = PRESOLVE_BOUNDS, .on_model = release_implied_bounds, .effort = 60};
