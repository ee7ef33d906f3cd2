/* Gleeson and Ryan: the irreducible infeasible subsets of Ax >= b are the supports of the vertices of the
 * alternative polyhedron {y >= 0: yA = 0, y·b = 1}. The vertex of least weighted sum tends to have a small
 * support, and is the conflict with the widest margin, so it is the least sensitive to tolerances. */
#include "master/explain/alternative.h"

#include "common/base/numerics.h"
#include "common/model/builder.h"
#include "lp/engine/lp.h"

/* Rows 0 to n - 1 are yA = 0, and row n is y·b = 1. Each condition is scaled to a largest entry of 1. */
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
