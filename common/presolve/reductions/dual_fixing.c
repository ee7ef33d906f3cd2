/* A column moves in a direction that costs nothing more for as far as no row can object: to its bound, or to
 * the value beyond which its rows hold whatever the other columns do. If one row of two columns stops it,
 * that row becomes an equation, by which it is then substituted. */
#include "common/presolve/reduction.h"

/* With no cost and no bound, the column can satisfy all its rows after the others are known. */
static void drop_with_rows(Presolver *p, int column)
{
    const Line *line = &p->columns[column];
    FOR_EACH_ENTRY (p, entry, line)
        presolve_record_choice(p, column, entry->value, &p->rows[entry->index]);
    while (line->length > 0)
        presolve_remove_row(p, line->entries[0].index);
    presolve_remove_column(p, column);
    p->found++;
}

/* How far the column can go that way with every row sure to hold. Gives up at its opposite bound. */
static double safe_reach(Presolver *p, int column, bool up)
{
    const Line *line = &p->columns[column];
    double sign = direction_sign(up), reach = INFINITY;
    for (int k = 0; k < line->length && reach > sign * line->bound[!up]; k++, p->work++) {
        const Entry *entry = &line->entries[k];
        if (!entry_locks(p, entry, up))
            continue;
        bool side = side_approached(entry->value, up);
        double room = p->rows[entry->index].bound[side] -
                      residual_activity(p, entry->index, side, column, entry->value);
        reach = smaller(reach, sign * room / entry->value);
        if (line->integer)
            reach = floor(reach + EPSILON / larger(1, fabs(entry->value)));
    }
    return sign * reach;
}

static void push_column(Presolver *p, int column, bool up)
{
    const Line *line = &p->columns[column];
    double sign = direction_sign(up), reach = safe_reach(p, column, up);
    if (sign * reach < sign * line->bound[up]) {
        if (line->integer && bound_is_worth_having(line, !up, reach))
            p->found += presolve_tighten(p, column, !up, reach);
    } else if (isfinite(line->bound[up])) {
        p->found += presolve_fix_at_bound(p, column, up);
    } else if (p->cost[column] == 0) {
        drop_with_rows(p, column);
    }
}

static void fix_dually(Presolver *p, int column)
{
    const Line *line = &p->columns[column];
    if (line->length == 0 && p->cost[column] == 0) {
        double value = clamp(0, line->lower, line->upper);
        presolve_tighten(p, column, LOWER, value);
        presolve_tighten(p, column, UPPER, value);
        p->found++;
    }
    for (int up = LOWER; up <= UPPER; up++)
        if (column_is_open(line) && direction_sign(up) * p->cost[column] <= 0)
            push_column(p, column, up);
    double side;
    const Entry *lock = column_is_open(line) ? presolve_tight_row(p, column, &side) : NULL;
    if (lock && p->rows[lock->index].length == 2) {
        presolve_set_sides(p, lock->index, side, side);
        p->found++;
    }
}

const Reduction dual_fixing = {.component = PRESOLVE_DUAL_FIXING, .dual = true, .on_column = fix_dually};
