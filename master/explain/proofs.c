#include "master/explain/proofs.h"

#include "common/base/numerics.h"
#include "common/model/builder.h"
#include "lp/engine/lp.h"

#define CANCELLED_SHARE 1e-11 /* of its terms, below which a sum is taken for zero */

/* The rows, weighed by y, add up to a contradiction with the bounds that make (yA)·x greatest. */
static Conditions farkas_support(const Model *model, const Conditions *set, const double *multipliers)
{
    Conditions support = {0};
    double *sums = NEW(double, model->columns), *terms = NEW(double, model->columns);
    for (int k = 0, row = -1; k < set->count; k++) {
        Condition condition = set->items[k];
        double sign = is_lower_limit(condition) ? 1 : -1;
        if (!is_row_side(condition)) {
            if (-sign * sums[condition.index] > CANCELLED_SHARE * terms[condition.index])
                array_push(&support, condition);
            continue;
        }
        row += k == 0 || condition.index != set->items[k - 1].index;
        if (sign * multipliers[row] <= 0)
            continue;
        array_push(&support, condition);
        SparseVector entries = model_row(model, condition.index).entries;
        for (int e = 0; e < entries.length; e++) {
            sums[entries.index[e]] += multipliers[row] * entries.value[e];
            terms[entries.index[e]] += fabs(multipliers[row] * entries.value[e]);
        }
    }
    free(sums);
    free(terms);
    return support;
}

Verdict test_by_lp(const Model *model, const Conditions *set, const Options *options, Poll poll,
                   Conditions *support)
{
    Model *members = conditions_model(model, set);
    Statistics statistics = {0};
    Lp *lp = lp_create(members, options, &statistics, poll);
    LpStatus status = lp_solve_cold(lp);
    if (support && status == LP_INFEASIBLE && lp_farkas_multipliers(lp))
        *support = farkas_support(model, set, lp_farkas_multipliers(lp));
    lp_free(lp);
    model_free(members);
    return status == LP_OPTIMAL      ? VERDICT_FEASIBLE
           : status == LP_INFEASIBLE ? VERDICT_INFEASIBLE
                                     : VERDICT_UNDECIDED;
}

/* Gleeson and Ryan: the irreducible infeasible subsets of Ax >= b are the supports of the vertices of the
 * alternative polyhedron {y >= 0: yA = 0, y·b = 1}. The vertex of least weighted sum tends to have a small
 * support, and is the conflict with the widest margin, so it is the least sensitive to tolerances.
 *
 * Rows 0 to n - 1 are yA = 0, and row n is y·b = 1. Each condition is scaled to a largest entry of 1. */
static Model *alternative_polyhedron(const Model *model, const Conditions *set, double bound_weight)
{
    ModelBuilder builder = {0};
    for (int row = 0; row <= model->columns; row++)
        builder_add_row(&builder, NULL, row == model->columns, row == model->columns);
    for (int k = 0; k < set->count; k++) {
        Condition condition = set->items[k];
        SparseVector entries = is_row_side(condition) ? model_row(model, condition.index).entries
                                                      : (SparseVector){1, &condition.index, (double[]){1}};
        double largest = entries.length == 0;
        for (int e = 0; e < entries.length; e++)
            largest = larger(largest, fabs(entries.value[e]));
        double scale = (is_lower_limit(condition) ? 1 : -1) / largest;
        builder_add_column(&builder, NULL, is_row_side(condition) ? 1 : bound_weight, 0, INFINITY, false);
        for (int e = 0; e < entries.length; e++)
            builder_add_entry(&builder, entries.index[e], k, scale * entries.value[e]);
        builder_add_entry(&builder, model->columns, k,
                          clamp(scale * condition_limit(model, condition), -HUGE_VALUE, HUGE_VALUE));
    }
    return builder_finish(&builder);
}

Conditions lightest_proof(const Model *model, const Conditions *set, double bound_weight,
                          const Options *options, Poll poll)
{
    Model *polyhedron = alternative_polyhedron(model, set, bound_weight);
    Statistics statistics = {0};
    Lp *lp = lp_create(polyhedron, options, &statistics, poll);
    Conditions support = {0};
    if (lp_solve_cold(lp) == LP_OPTIMAL)
        for (int k = 0; k < set->count; k++)
            if (lp_solution(lp)->values[k] > 0)
                array_push(&support, set->items[k]);
    lp_free(lp);
    model_free(polyhedron);
    return support;
}

/* The bound that takes an entry's term furthest toward the side. */
static Condition helpful_bound(Condition side, SparseVector entries, int k)
{
    bool is_upper = (entries.value[k] > 0) == is_lower_limit(side);
    return (Condition){is_upper ? COPPICE_COLUMN_UPPER : COPPICE_COLUMN_LOWER, entries.index[k], false};
}

static bool is_unreachable(const Model *model, Condition side, double tolerance)
{
    SparseVector entries = model_row(model, side.index).entries;
    double surplus = -condition_limit(model, side);
    for (int k = 0; k < entries.length; k++)
        surplus += entries.value[k] * condition_limit(model, helpful_bound(side, entries, k));
    return (is_lower_limit(side) ? -surplus : surplus) > tolerance;
}

Conditions shortest_unreachable_row(const Model *model, const Options *options)
{
    Conditions best = {0};
    for (int k = 0; k < 2 * model->rows; k++) {
        Condition side = {k % 2 ? COPPICE_ROW_UPPER : COPPICE_ROW_LOWER, k / 2, false};
        SparseVector entries = model_row(model, side.index).entries;
        if ((best.count > 0 && 1 + entries.length >= best.count) ||
            !is_unreachable(model, side, options->feasibility_tolerance))
            continue;
        best.count = 0;
        array_push(&best, side);
        for (int e = 0; e < entries.length; e++)
            array_push(&best, helpful_bound(side, entries, e));
    }
    return best;
}
