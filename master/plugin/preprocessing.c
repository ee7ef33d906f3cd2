#include "master/plugin/preprocessing.h"

#include "common/options/goals.h"
#include "common/plugin/extra_rows.h"
#include "common/plugin/variables.h"
#include "master/solutions.h"
#include "master/standing.h"

static bool submit(void *context, const double *values)
{
    MasterPlugin *plugin = context;
    Solution solution = {.values = COPY(values, plugin->outcome->model->columns), .source = "plugin"};
    if (plugin->instance.point)
        solution.variables = assignments_copy(plugin->instance.point);
    bool is_best = offer_solution(plugin->master, &solution);
    assignments_free(&solution.variables);
    free(solution.values);
    return is_best;
}

static const double *incumbent(void *context)
{
    return ((MasterPlugin *)context)->outcome->values;
}

static double cutoff(void *context)
{
    const MasterPlugin *plugin = context;
    return lists_solutions(&plugin->job->options) ? plugin->cutoff
                                                  : smaller(plugin->cutoff, plugin->outcome->objective);
}

/* The call is blamed only while the debug solution is still wanted. */
static void check_debug_solution(MasterPlugin *plugin, CoppiceCall *call)
{
    const Model *model = plugin->outcome->model;
    const double *values = plugin->instance.debug_solution;
    if (!values || !clearly_exceeds(plugin->outcome->objective, model_objective(model, values)))
        return;
    if (call->wishes.pruned)
        call_misuse(call, "coppice_prune", "it removes the debug solution");
    if (clearly_exceeds(model_objective(model, values), plugin->cutoff))
        call_misuse(call, "coppice_set_cutoff", "it removes the debug solution");
    for (int k = 0; k < call->wishes.bounds.count; k++) {
        BoundChange bound = call->wishes.bounds.items[k];
        double value = values[bound.column];
        if (bound.upper ? clearly_exceeds(value, bound.value) : clearly_exceeds(bound.value, value))
            call_misuse(call, "coppice_tighten", "the bound of column %d removes the debug solution",
                        bound.column);
    }
}

static void take_wishes(MasterPlugin *plugin, const Wishes *wishes)
{
    const Model *model = plugin->outcome->model;
    Preprocessing *known = &plugin->preprocessing;
    known->infeasible |= wishes->pruned;
    if (wishes->bounds.count > 0 && !known->lower) {
        known->lower = COPY(model->lower, model->columns);
        known->upper = COPY(model->upper, model->columns);
    }
    for (int k = 0; k < wishes->bounds.count; k++) {
        BoundChange bound = wishes->bounds.items[k];
        if (bound.upper)
            known->upper[bound.column] = smaller(known->upper[bound.column], bound.value);
        else
            known->lower[bound.column] = larger(known->lower[bound.column], bound.value);
    }
    for (int k = 0; k < wishes->cuts.count; k++) {
        Cut *cut = wishes->cuts.items[k];
        if (cut->packed.size > 0 && plugin_prices(&plugin->callbacks))
            continue; /* a row of the model could not take the variables to come */
        cut = cut->packed.size > 0 ? plugin_expand_cut(&plugin->instance, cut->packed) : cut_retain(cut);
        if (cut)
            array_push(&known->cuts, cut);
    }
}

static void shape(MasterPlugin *plugin, const char *hook, CoppiceCode (*callback)(CoppiceCall *, void *))
{
    if (!callback || master_has_reached_limit(plugin->master))
        return;
    CoppiceCall call = master_call_begin(plugin, hook, MAY_SUBMIT | MAY_TIGHTEN | MAY_CUT | MAY_SHAPE);
    if (CALL_FUNCTION(&call, callback, plugin->instance.state)) {
        check_debug_solution(plugin, &call);
        take_wishes(plugin, &call.wishes);
    }
    master_call_free(&call);
}

/* From here on the plugin's cutoff is the option's. */
static void narrow_job(MasterPlugin *plugin)
{
    const Model *model = plugin->outcome->model;
    if (plugin->error->kind != ERROR_NONE ||
        !(plugin->cutoff < wanted_objective(&plugin->job->options, model)))
        return;
    plugin->narrowed_job = *plugin->master->job;
    plugin->narrowed_job.options.cutoff = model_switch_sense(model, plugin->cutoff);
    plugin->master->job = &plugin->narrowed_job;
    drop_unwanted_incumbent(plugin->master);
}

static void pack(MasterPlugin *plugin)
{
    CoppiceCall call = master_call_begin(plugin, "pack", MAY_PACK);
    if (plugin->callbacks.pack && !master_has_reached_limit(plugin->master))
        CALL(&call, pack, plugin->instance.state);
    master_call_free(&call);
    free(plugin->brief.data.data);
    plugin->brief.data = plugin->packed.bytes;
    plugin->packed = (Wire){0};
}

/* An LP is solved as it is, for its duals. Preprocessing keeps one optimum, which is too few for a list. */
static bool is_shaped(const Master *master)
{
    return !is_pure_lp(master) && !lists_solutions(&master->job->options);
}

static void check_suits_pricing(MasterPlugin *plugin, const Master *master)
{
    const char *unsuited = lists_solutions(&master->job->options) ? "a list of solutions"
                           : master->debug_solution               ? "a debug solution"
                           : master->outcome->model->entities.count > 0
                               ? "sets, semi-continuous columns or indicators"
                           : plugin->brief.extra_rows.count > 0     ? "extra rows"
                           : !master->job->options.enabled[PRICING] ? "pricing=off"
                                                                    : NULL;
    if (unsuited && plugin_prices(&plugin->callbacks))
        fail(plugin->error, ERROR_BAD_INPUT, "plugin %s generates variables, which does not go with %s",
             plugin->callbacks.name, unsuited);
}

void plugin_prepare_search(MasterPlugin *plugin, Master *master)
{
    PluginInstance *instance = &plugin->instance;
    const Options *options = &master->job->options;
    plugin->master = master;
    instance->host.submit = submit;
    instance->host.incumbent = incumbent;
    instance->host.cutoff = cutoff;
    instance->debug_solution = master->debug_solution;
    instance->allows_dual_reductions =
        options->dual_reductions && !lists_solutions(options) && !master->debug_solution;
    if (master->start)
        try_start(master);
    if (!checkpoint_replaces_preparation(master))
        plugin_shape_search(plugin);
}

static void shape_and_pack(MasterPlugin *plugin)
{
    plugin->has_shaped = true;
    Master *master = plugin->master;
    const PluginInstance *instance = &plugin->instance;
    const Options *options = &master->job->options;
    plugin->preprocessing.columns = instance->view.columns;
    plugin->preprocessing.rows = instance->view.rows;
    plugin->cutoff = wanted_objective(options, instance->original);
    shape(plugin, "preprocess", plugin->callbacks.preprocess);
    shape(plugin, "upper_bound", plugin->callbacks.upper_bound);
    check_suits_pricing(plugin, master);
    narrow_job(plugin);
    pack(plugin);
}

void plugin_shape_search(MasterPlugin *plugin)
{
    if (!plugin)
        return;
    if (!plugin->has_shaped)
        shape_and_pack(plugin);
    IntArray *extra_rows = &plugin->brief.extra_rows;
    if (plugin->needs_extra_rows || !is_shaped(plugin->master))
        while (extra_rows->count > 0)
            plugin->preprocessing.dropped_rows[extra_rows->items[--extra_rows->count]] = false;
    plugin->callbacks = plugin_for_brief(plugin->job->plugin, &plugin->brief);
}

void plugin_shape_presolve(const MasterPlugin *plugin, Options *options, PresolveSettings *settings)
{
    if (!plugin)
        return;
    plugin_restrict(&plugin->callbacks, options, settings);
    if (!is_shaped(plugin->master))
        return;
    settings->preprocessing = plugin->preprocessing;
    settings->protected_columns = plugin->base_columns;
}

void plugin_brief_problem(const MasterPlugin *plugin, Problem *problem)
{
    if (plugin)
        problem->plugin = plugin_brief_copy(&plugin->brief);
}

/* Services. */

/* Returns whether the row was still in the searched model. */
static bool leave_out_row(CoppiceCall *call, const char *service, int row)
{
    MasterPlugin *plugin = master_behind(call, service, MAY_SHAPE);
    int rows = call->instance->view.rows;
    if (!plugin || !call_has_index(call, service, row, "row", rows))
        return false;
    if (!plugin->preprocessing.dropped_rows)
        plugin->preprocessing.dropped_rows = NEW(bool, rows);
    bool was_in = !plugin->preprocessing.dropped_rows[row];
    plugin->preprocessing.dropped_rows[row] = true;
    return was_in;
}

void coppice_drop_row(CoppiceCall *call, int row)
{
    leave_out_row(call, __func__, row);
}

void coppice_make_extra_row(CoppiceCall *call, int row)
{
    MasterPlugin *plugin = master_behind(call, __func__, MAY_SHAPE);
    if (plugin && leave_out_row(call, __func__, row))
        array_push(&plugin->brief.extra_rows, row);
}

void coppice_make_base_column(CoppiceCall *call, int column)
{
    MasterPlugin *plugin = master_behind(call, __func__, MAY_SHAPE);
    if (!plugin || !call_has_column(call, __func__, column))
        return;
    if (!plugin->base_columns)
        plugin->base_columns = NEW(bool, call->instance->view.columns);
    plugin->base_columns[column] = true;
}

void coppice_set_cutoff(CoppiceCall *call, double objective)
{
    MasterPlugin *plugin = master_behind(call, __func__, MAY_SHAPE);
    if (isnan(objective))
        call_misuse(call, __func__, "the cutoff is NaN");
    else if (plugin && !lists_solutions(&plugin->job->options))
        plugin->cutoff = smaller(plugin->cutoff, model_switch_sense(plugin->outcome->model, objective));
}
