#include "common/plugin/node_view.h"

#include "common/base/numerics.h"

/* What presolve has fixed never changes, so it is written once. */
static NodeView fresh_view(const PluginInstance *instance)
{
    int columns = instance->original->columns;
    return (NodeView){.lower = COPY(instance->fixed, columns),
                      .upper = COPY(instance->fixed, columns),
                      .values = COPY(instance->fixed, columns),
                      .reduced_costs = NEW(double, columns),
                      .duals = NEW(double, instance->original->rows),
                      .open = NEW(int, instance->problem->model->columns),
                      .fractional = NEW(int, instance->problem->model->columns)};
}

static void show_duals(NodeView *view, const Problem *problem, NodeFacts facts)
{
    for (int column = 0; column < problem->model->columns; column++)
        view->reduced_costs[problem_original_column(problem, column)] =
            model_switch_sense(problem->original, facts.reduced_costs[column]);
    for (int row = 0; row < problem->model->rows; row++)
        if (problem_original_row(problem, row) >= 0)
            view->duals[problem_original_row(problem, row)] =
                model_switch_sense(problem->original, facts.duals[row]);
    view->node.reduced_costs = view->reduced_costs;
    view->node.duals = view->duals;
}

CoppiceNode *show_node(NodeView *view, const PluginInstance *instance, NodeFacts facts)
{
    const Problem *problem = instance->problem;
    const Model *model = problem->model;
    if (!view->node.values)
        *view = fresh_view(instance);
    const double *lower = facts.lower ? facts.lower : model->lower;
    const double *upper = facts.upper ? facts.upper : model->upper;
    CoppiceNode *node = &view->node;
    *node = (CoppiceNode){
        .lower = view->lower,
        .upper = view->upper,
        .open = view->open,
        .objective = model_switch_sense(problem->original, model_objective(model, facts.values)),
        .values = view->values,
        .fractional = view->fractional,
    };
    for (int column = 0; column < model->columns; column++) {
        int own = problem_original_column(problem, column);
        double value = view->values[own] = facts.values[column];
        view->lower[own] = lower[column];
        view->upper[own] = upper[column];
        if (lower[column] == upper[column])
            continue;
        view->open[node->open_count++] = own;
        if (value > lower[column] && value < upper[column] && problem->original->integer[own] &&
            distance_to_integer(value) > problem->options.integrality_tolerance)
            view->fractional[node->fractional_count++] = own;
    }
    if (facts.duals)
        show_duals(view, problem, facts);
    return node;
}

void node_view_free(NodeView *view)
{
    free(view->lower);
    free(view->upper);
    free(view->values);
    free(view->reduced_costs);
    free(view->duals);
    free(view->open);
    free(view->fractional);
}
