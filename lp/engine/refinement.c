#include "lp/engine/refinement.h"

#include <string.h>

#include "common/base/numerics.h"
#include "lp/engine/proofs.h"

#define LARGEST_NUDGE_COST 1e-7

/* The move that brings an activity back to the row's side, or zero if it is near enough for a solution. */
static double shortfall(const Lp *lp, int row, double activity)
{
    double move = clamp(activity, lp->rows.items[row].lower, lp->rows.items[row].upper) - activity;
    return fabs(move) > FEASIBILITY_SHARE * lp->options->feasibility_tolerance ? move : 0;
}

static bool misses_a_row(const Lp *lp)
{
    for (int row = 0; row < lp->model->rows; row++)
        if (shortfall(lp, row, lp->solution.activities.items[row]) != 0)
            return true;
    return false;
}

/* What each nonbasic row lacks to be at its side. */
static double *residuals_of(const Lp *lp, const BasisStatus *row_status)
{
    double *residuals = NEW(double, lp->rows.count);
    for (int index = 0; index < lp->rows.count; index++) {
        Row row = lp->rows.items[index];
        double activity = lp->solution.activities.items[index];
        double side = row.upper - activity < activity - row.lower ? row.upper : row.lower;
        if (row_status[index] == BASIC || isinf(side))
            continue;
        PreciseSum residual = {side, 0};
        for (int k = 0; k < row.entries.length; k++)
            precise_add(&residual, -row.entries.value[k] * lp->solution.values.items[row.entries.index[k]]);
        residuals[index] = precise_value(residual);
    }
    return residuals;
}

static void correct_basic_columns(Lp *lp)
{
    int columns = lp->model->columns, rows = lp->rows.count;
    BasisStatus *status = NEW(BasisStatus, columns + rows);
    lp_get_basis(lp, status);
    double *residuals = residuals_of(lp, status + columns), *multipliers = NEW(double, rows);
    for (int column = 0; column < columns; column++) {
        if (status[column] != BASIC || lp->model->integer[column] ||
            !lp_tableau_multipliers(lp, column, multipliers))
            continue;
        double correction = 0;
        for (int row = 0; row < rows; row++)
            correction += multipliers[row] * residuals[row];
        lp->solution.values.items[column] += correction;
    }
    free(status);
    free(residuals);
    free(multipliers);
}

/* Moves a continuous column, if that costs next to nothing and leaves it and all its rows in order. */
static bool nudge(Lp *lp, int column, double step)
{
    double *value = &lp->solution.values.items[column], *activities = lp->solution.activities.items;
    SparseVector entries = model_column(lp->model, column);
    if (lp->model->integer[column] || fabs(lp->model->cost[column] * step) > LARGEST_NUDGE_COST ||
        *value + step < lp->lower[column] || *value + step > lp->upper[column])
        return false;
    for (int k = 0; k < entries.length; k++)
        if (shortfall(lp, entries.index[k], activities[entries.index[k]] + entries.value[k] * step) != 0)
            return false;
    *value += step;
    add_multiple(activities, entries, step);
    return true;
}

/* At a degenerate vertex a basic row may be off as well, by less than the solver would pivot on. */
static void nudge_into_rows(Lp *lp)
{
    for (int row = 0; row < lp->model->rows; row++) {
        SparseVector entries = lp->rows.items[row].entries;
        double move = shortfall(lp, row, lp->solution.activities.items[row]);
        for (int k = 0; move != 0 && k < entries.length; k++)
            if (nudge(lp, entries.index[k], move / entries.value[k]))
                break;
    }
}

void refine_point(Lp *lp)
{
    if (!integers_are_fixed(lp) || !misses_a_row(lp))
        return;
    double *values = lp->solution.values.items, *before = COPY(values, lp->model->columns);
    correct_basic_columns(lp);
    evaluate_point(lp);
    nudge_into_rows(lp);
    if (!evaluate_point(lp)) {
        memcpy(values, before, (size_t)lp->model->columns * sizeof *values);
        evaluate_point(lp);
    }
    free(before);
}
