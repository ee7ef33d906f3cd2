/* For any multipliers y and d = c - yA, each point of the LP has c·x = y·Ax + d·x, which is at least the sum
 * of the least values that those terms take within the sides and bounds. With c = 0, a positive sum is a
 * contradiction. */
#include "lp/engine/proofs.h"

#include <string.h>

#include "common/base/numerics.h"

#define ROUNDING_ERROR 1e-14 /* of a sum, relative to its terms */
#define CANCELLED_SHARE 1e-4
/* A reduced cost that is only noise says nothing about a bound this far from the point. */
#define DISTANT_BOUND 1e5
#define DUAL_NOISE 1e-11
/* A ray's noise on an unbounded column must not be enough to undo it at values that a double can still hold
 * to the tolerance. */
#define FARTHEST_VALUE 1e9
#define FARKAS_MARGIN 1e-9 /* relative to the largest multiplier */

static double absolute_dot(SparseVector vector, const double *dense)
{
    double sum = 0;
    for (int k = 0; k < vector.length; k++)
        sum += fabs(vector.value[k] * dense[vector.index[k]]);
    return sum;
}

static bool rows_hold(const Lp *lp, double tolerance)
{
    for (int index = 0; index < lp->rows.count; index++) {
        const Row *row = &lp->rows.items[index];
        double activity = lp->solution.activities.items[index];
        double excess = larger(row->lower - activity, activity - row->upper) - tolerance;
        if (excess > 0 && excess > ROUNDING_ERROR * absolute_dot(row->entries, lp->solution.values.items))
            return false;
    }
    return true;
}

bool integers_are_fixed(const Lp *lp)
{
    for (int column = 0; column < lp->model->columns; column++)
        if (lp->model->integer[column] && lp->lower[column] != lp->upper[column])
            return false;
    return true;
}

/* With every integer column fixed there is nothing left to branch on, so the rows must hold with each at
 * exactly its value, which a basic one may miss by the solver's tolerance. Says whether any was moved. */
static bool snap_to_fixed_integers(Lp *lp)
{
    const Model *model = lp->model;
    bool moved = false;
    for (int column = 0; column < model->columns; column++) {
        if (model->integer[column] && lp->solution.values.items[column] != lp->lower[column]) {
            lp->solution.values.items[column] = lp->lower[column];
            moved = true;
        }
    }
    return moved;
}

bool evaluate_point(Lp *lp)
{
    const Model *model = lp->model;
    const double *values = lp->solution.values.items;
    double *activities = lp->solution.activities.items;
    double tolerance = FEASIBILITY_SHARE * lp->options->feasibility_tolerance;
    double objective = 0, violation = 0;
    int64_t visited = model->columns + lp->rows.count + lp->nonzeros - model_nonzeros(model);
    memset(activities, 0, (size_t)model->rows * sizeof *activities);
    for (int column = 0; column < model->columns; column++) {
        double value = values[column];
        double excess = larger(lp->lower[column] - value, value - lp->upper[column]);
        violation = larger(violation, excess - ROUNDING_ERROR * fabs(value));
        if (value == 0)
            continue;
        SparseVector entries = model_column(model, column);
        objective += model->cost[column] * value;
        add_multiple(activities, entries, value);
        visited += entries.length;
    }
    for (int row = model->rows; row < lp->rows.count; row++)
        activities[row] = sparse_dot(lp->rows.items[row].entries, values);
    lp->meter.work += visited;
    lp->solution.view.objective = objective + model->offset;
    if (!isfinite(objective) || violation > tolerance || !rows_hold(lp, tolerance))
        return false;
    return violation > 0 && integers_are_fixed(lp) && snap_to_fixed_integers(lp) ? evaluate_point(lp) : true;
}

typedef struct {
    double sum, magnitude;
} Total;

static void add_term(Total *total, double term)
{
    total->sum += term;
    total->magnitude += fabs(term);
}

/* Subtracts yA from `combination`, and returns the least value of y·Ax within the sides. */
static Total combine_rows(Lp *lp, double *multipliers, double *combination)
{
    Total total = {0};
    int64_t visited = lp->model->columns + lp->rows.count;
    for (int index = 0; index < lp->rows.count; index++) {
        if (multipliers[index] == 0)
            continue;
        const Row *row = &lp->rows.items[index];
        double side = multipliers[index] > 0 ? row->lower : row->upper;
        if (isinf(side) || !isfinite(multipliers[index])) {
            multipliers[index] = 0;
            continue;
        }
        add_term(&total, multipliers[index] * side);
        add_multiple(combination, row->entries, -multipliers[index]);
        visited += row->entries.length;
    }
    lp->meter.work += visited;
    return total;
}

/* A reduced cost is judged by itself, and beside the terms that cancel to give it. */
static bool is_negligible(const Lp *lp, int column, double bound)
{
    double size = fabs(lp->solution.reduced_costs.items[column]), unit = 1 / larger(lp->cost_scale, 1);
    if (size <= (isinf(bound) ? TIGHT_TOLERANCE : DUAL_NOISE) * unit)
        return true;
    double terms = absolute_dot(model_column(lp->model, column), lp->solution.duals.items);
    return size <= DUAL_NOISE * terms ||
           (isinf(bound) && size <= smaller(USUAL_TOLERANCE * unit, CANCELLED_SHARE * terms));
}

void evaluate_duals(Lp *lp)
{
    const Model *model = lp->model;
    const double *values = lp->solution.values.items;
    double *reduced_costs = lp->solution.reduced_costs.items;
    memcpy(reduced_costs, model->cost, (size_t)model->columns * sizeof *reduced_costs);
    double bound = combine_rows(lp, lp->solution.duals.items, reduced_costs).sum;
    for (int column = 0; column < model->columns; column++) {
        double best = reduced_costs[column] > 0 ? lp->lower[column] : lp->upper[column];
        if (fabs(best - values[column]) > DISTANT_BOUND && is_negligible(lp, column, best)) {
            bound += reduced_costs[column] * values[column];
            reduced_costs[column] = 0;
        } else {
            bound += reduced_costs[column] * best;
        }
    }
    lp->solution.view.bound = isfinite(bound) ? bound + model->offset : -INFINITY;
}

static bool is_contradiction(Lp *lp, double *multipliers)
{
    double largest = 0, *combination = lp->combination;
    memset(combination, 0, (size_t)lp->model->columns * sizeof *combination);
    Total total = combine_rows(lp, multipliers, combination);
    double largest_scaled = 0;
    for (int row = 0; row < lp->rows.count; row++) {
        largest = larger(largest, fabs(multipliers[row]));
        largest_scaled = larger(largest_scaled, fabs(multipliers[row]) / lp->row_scale.items[row]);
    }
    for (int column = 0; column < lp->model->columns; column++) {
        double best = combination[column] > 0 ? lp->lower[column] : lp->upper[column];
        if (fabs(best) > DISTANT_BOUND) {
            double size = fabs(combination[column]) * lp->column_scale[column];
            if (size <= ROUNDING_ERROR * largest_scaled)
                continue;
            if (isinf(best) && size <= DUAL_NOISE * largest_scaled)
                best = copysign(FARTHEST_VALUE, best);
        }
        add_term(&total, combination[column] * best);
    }
    return total.sum > FARKAS_MARGIN * largest + ROUNDING_ERROR * total.magnitude;
}

bool farkas_proves_infeasibility(Lp *lp)
{
    lp->has_farkas = is_contradiction(lp, lp->farkas.items);
    return lp->has_farkas;
}
