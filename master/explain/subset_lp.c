/* Each row is an equation a·x - s = 0, so that every condition is a bound and can be switched off and on
 * while the basis stays. Neighbouring subsets are then a pivot or two apart. */
#include "master/explain/subset_lp.h"

#include <math.h>

#include "common/model/builder.h"
#include "lp/engine/lp.h"

#define ABSENT (-1)

struct SubsetLp {
    const Model *model;
    int *variable_of; /* for each column of the model, and then each row */
    Model *equations;
    Statistics statistics;
    Lp *lp;
    bool is_warm;
};

static int *variable_entry(const SubsetLp *subset_lp, Condition condition)
{
    return &subset_lp
                ->variable_of[condition.index + (is_row_side(condition) ? subset_lp->model->columns : 0)];
}

static int make_variable(int *entry, ModelBuilder *builder)
{
    if (*entry == ABSENT)
        *entry = builder_add_column(builder, NULL, 0, -INFINITY, INFINITY, false);
    return *entry;
}

SubsetLp *subset_lp_create(const Model *model, const Conditions *set, const Options *options, Poll poll)
{
    SubsetLp *subset_lp = NEW(SubsetLp, 1);
    subset_lp->model = model;
    int *variable_of = subset_lp->variable_of = NEW(int, model->columns + model->rows);
    for (int k = 0; k < model->columns + model->rows; k++)
        variable_of[k] = ABSENT;
    ModelBuilder builder = {0};
    for (int k = 0; k < set->count; k++) {
        int *entry = variable_entry(subset_lp, set->items[k]);
        bool is_new_row = *entry == ABSENT && is_row_side(set->items[k]);
        int variable = make_variable(entry, &builder);
        if (!is_new_row)
            continue;
        int row = builder_add_row(&builder, NULL, 0, 0);
        builder_add_entry(&builder, row, variable, -1);
        SparseVector entries = model_row(model, set->items[k].index).entries;
        for (int e = 0; e < entries.length; e++)
            builder_add_entry(&builder, row, make_variable(&variable_of[entries.index[e]], &builder),
                              entries.value[e]);
    }
    subset_lp->equations = builder_finish(&builder);
    subset_lp->lp = lp_create(subset_lp->equations, options, &subset_lp->statistics, poll);
    return subset_lp;
}

void subset_lp_free(SubsetLp *subset_lp)
{
    if (!subset_lp)
        return;
    lp_free(subset_lp->lp);
    model_free(subset_lp->equations);
    free(subset_lp->variable_of);
    free(subset_lp);
}

bool subset_lp_has_point(SubsetLp *subset_lp, const Conditions *subset)
{
    const Model *equations = subset_lp->equations;
    double *lower = COPY(equations->lower, equations->columns);
    double *upper = COPY(equations->upper, equations->columns);
    for (int k = 0; k < subset->count; k++) {
        Condition condition = subset->items[k];
        (is_lower_limit(condition) ? lower : upper)[*variable_entry(subset_lp, condition)] =
            condition_limit(subset_lp->model, condition);
    }
    for (int variable = 0; variable < equations->columns; variable++)
        lp_set_bounds(subset_lp->lp, variable, lower[variable], upper[variable]);
    free(lower);
    free(upper);
    LpStatus status = subset_lp->is_warm ? lp_solve(subset_lp->lp, INFINITY, NO_ITERATION_LIMIT)
                                         : lp_solve_cold(subset_lp->lp);
    subset_lp->is_warm = true;
    return status == LP_OPTIMAL;
}
