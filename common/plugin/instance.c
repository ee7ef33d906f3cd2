#include "common/plugin/instance.h"

#include <string.h>

#include "common/base/numerics.h"
#include "common/plugin/call.h"
#include "common/plugin/variables.h"
#include "common/presolve/postsolve.h"

bool plugin_sees_search(const CoppicePlugin *plugin)
{
    return plugin && (plugin->price || plugin->find_extreme_points || plugin->check || plugin->fix ||
                      plugin->heuristic || plugin->keep_cutting || plugin->separate_with_tableau ||
                      plugin->branch || plugin->separators || plugin->initial_solution ||
                      plugin->tree_created || plugin->new_node || plugin->tree_finished);
}

/* Whatever argues from whole rows fails when columns are missing. Reduced costs hold once pricing has ended.
 */
static void allow_for_missing_columns(Options *options)
{
    static const Component valid[] = {PLUGIN_CUTS,      DECOMPOSITION,     POOL_CUTS,
                                      PLUGIN_HEURISTIC, RESTRICTED_MASTER, PLUGIN_FIXING,
                                      PLUGIN_BRANCHING, BRANCHING_OBJECTS, REDUCED_COST_FIXING};
    Options wanted = *options;
    memset(options->enabled, 0, sizeof options->enabled);
    for (int k = 0; k < COUNT_OF(valid); k++)
        options->enabled[valid[k]] = wanted.enabled[valid[k]];
    options->presolve = options->granularity = false;
    options->kernel = KERNEL_OFF;
    options->local = default_options().local;
}

/* A plugin's own fixing and branching choose among equally good solutions, and so does orbital fixing. */
void plugin_restrict(const CoppicePlugin *plugin, Options *options, PresolveSettings *settings)
{
    settings->only_fixes_columns = plugin_sees_search(plugin);
    options->enabled[ORBITAL_FIXING] &= !plugin_sees_search(plugin);
    if (plugin && plugin->price)
        allow_for_missing_columns(options);
}

static CoppiceMatrix matrix_view(const SparseMatrix *matrix)
{
    return (CoppiceMatrix){matrix->start, matrix->index, matrix->value};
}

CoppiceModel model_view(const Model *model)
{
    double *cost = model->maximize ? NEW(double, model->columns) : model->cost;
    for (int column = 0; model->maximize && column < model->columns; column++)
        cost[column] = model_switch_sense(model, model->cost[column]);
    return (CoppiceModel){.columns = model->columns,
                          .rows = model->rows,
                          .sense = model->maximize ? COPPICE_MAXIMIZE : COPPICE_MINIMIZE,
                          .constant = model_switch_sense(model, model->offset),
                          .cost = cost,
                          .lower = model->lower,
                          .upper = model->upper,
                          .integer = model->integer,
                          .row_lower = model->row_lower,
                          .row_upper = model->row_upper,
                          .by_row = matrix_view(&model->by_row),
                          .by_column = matrix_view(&model->by_column),
                          .entity_count = model->entities.count};
}

void model_view_free(CoppiceModel *view)
{
    if (view->sense == COPPICE_MAXIMIZE)
        free((double *)view->cost);
    *view = (CoppiceModel){0};
}

void plugin_set_model(PluginInstance *instance, const Model *original)
{
    model_view_free(&instance->view);
    instance->original = original;
    instance->view = model_view(original);
}

void plugin_start(PluginInstance *instance, const Problem *problem)
{
    int columns = problem->original->columns;
    plugin_set_model(instance, problem->original);
    instance->problem = problem;
    instance->brief = &problem->plugin;
    instance->debug_solution = problem->debug_solution;
    instance->allows_dual_reductions = problem->options.dual_reductions;
    instance->fixed = problem->postsolve->initial;
    instance->place = NEW(int, columns);
    memset(instance->place, -1, (size_t)columns * sizeof(int));
    for (int column = 0; column < problem->model->columns; column++)
        if (problem_original_column(problem, column) < columns) /* else presolve made it, for an entity */
            instance->place[problem_original_column(problem, column)] = column;
    CoppiceCall call = call_begin(instance, "unpack", 0, NULL);
    if (instance->plugin->unpack)
        CALL(&call, unpack, problem->plugin.data.data, problem->plugin.data.size, &instance->state);
    call_free(&call);
}

void plugin_stop(PluginInstance *instance)
{
    if (instance->state && instance->plugin->destroy)
        instance->plugin->destroy(instance->state);
    model_view_free(&instance->view);
    free(instance->place);
}

Cut *plugin_cut_to_model(const PluginInstance *instance, const Cut *cut, Scope scope, Component source)
{
    int *index = NEW(int, cut->entries.length), length = 0;
    double *value = NEW(double, cut->entries.length);
    PreciseSum rhs = {cut->rhs, 0};
    for (int k = 0; k < cut->entries.length; k++) {
        int column = cut->entries.index[k];
        if (instance->place[column] < 0) {
            precise_add(&rhs, -cut->entries.value[k] * instance->fixed[column]);
        } else {
            index[length] = instance->place[column];
            value[length++] = cut->entries.value[k];
        }
    }
    Cut *mapped = cut_create_packed((SparseVector){length, index, value}, precise_value(rhs), scope, source,
                                    cut->packed);
    free(index);
    free(value);
    return mapped;
}

CoppiceCut plugin_cut_view(const PluginInstance *instance, const Cut *cut, const double *values,
                           IntArray *columns)
{
    array_reserve(columns, cut->entries.length);
    for (int k = 0; k < cut->entries.length; k++)
        columns->items[k] = problem_original_column(instance->problem, cut->entries.index[k]);
    return (CoppiceCut){.length = cut->entries.length,
                        .columns = columns->items,
                        .values = cut->entries.value,
                        .upper = cut->rhs,
                        .activity = sparse_dot(cut->entries, values) +
                                    plugin_variable_activity((PluginInstance *)instance, cut),
                        .local = cut->scope != SCOPE_GLOBAL,
                        .branching = cut->source == BRANCHING_OBJECTS,
                        .packed = cut->packed.size > 0 ? cut->packed.data : NULL,
                        .packed_size = cut->packed.size};
}
