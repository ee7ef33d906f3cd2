#include "master/plugin/plugin.h"

#include <math.h>

#include "common/formats/formats.h"
#include "common/formats/input_limits.h"
#include "common/plugin/variables.h"
#include "master/api/handle.h"
#include "master/log.h"
#include "master/plugin/description.h"

static void pass_failure(void *context, const Error *error)
{
    MasterPlugin *plugin = context;
    if (!plugin->was_stopped)
        fail(plugin->error, error->kind, "%s", error->message);
}

MasterPlugin *master_plugin_create(const Job *job, Outcome *outcome, Error *error, Poll poll)
{
    if (!job->plugin)
        return NULL;
    MasterPlugin *plugin = NEW(MasterPlugin, 1);
    *plugin = (MasterPlugin){
        .instance = {.plugin = &plugin->callbacks,
                     .brief = &plugin->brief,
                     .statistics = &outcome->by_role[ROLE_MASTER],
                     .poll = poll,
                     .random = {(uint64_t)job->options.seed},
                     .host = {.context = plugin, .fail = pass_failure},
                     .state = job->plugin_state,
                     .point = plugin_prices(job->plugin) ? &outcome->variables : NULL},
        .callbacks = *job->plugin,
        .brief = job->plugin_brief ? plugin_brief_copy(job->plugin_brief) : default_brief(job->plugin),
        .job = job,
        .outcome = outcome,
        .error = error,
        .cutoff = INFINITY,
    };
    outcome->plugin.callbacks = job->plugin;
    return plugin;
}

void master_plugin_free(MasterPlugin *plugin)
{
    if (!plugin)
        return;
    if (!plugin->owns_state)
        plugin->instance.state = NULL;
    plugin_stop(&plugin->instance);
    plugin_brief_free(&plugin->brief);
    array_free(&plugin->texts);
    free(plugin->packed.bytes.data);
    free(plugin->preprocessing.lower);
    free(plugin->preprocessing.upper);
    free(plugin->preprocessing.dropped_rows);
    cut_list_free(&plugin->preprocessing.cuts);
    free(plugin->base_columns);
    free(plugin);
}

CoppiceCall master_call_begin(MasterPlugin *plugin, const char *hook, unsigned permits)
{
    return call_begin(&plugin->instance, hook, permits | ON_MASTER, NULL);
}

void master_call_free(CoppiceCall *call)
{
    MasterPlugin *plugin = call->instance->host.context;
    while (plugin->texts.count > 0)
        close_text(plugin->texts.items[--plugin->texts.count]);
    call_free(call);
}

MasterPlugin *master_behind(CoppiceCall *call, const char *service, unsigned permits)
{
    return call_permits(call, service, permits | ON_MASTER) ? call->instance->host.context : NULL;
}

static bool read_instance(MasterPlugin *plugin)
{
    const Job *job = plugin->job;
    PluginInstance *instance = &plugin->instance;
    if (!plugin->callbacks.read && job->options.index > 0)
        return fail(plugin->error, ERROR_BAD_INPUT, "%s: " ONE_PROBLEM, job->model_path);
    if (!plugin->callbacks.read) {
        plugin->outcome->model_read =
            read_model(job->model_path, job->warnings, instance->poll, plugin->error);
        return plugin->outcome->model_read != NULL;
    }
    CoppiceCall call = master_call_begin(plugin, "read", MAY_GIVE_MODEL);
    bool good = CALL(&call, read, job->model_path, job->options.index, &instance->state);
    if (instance->state != job->plugin_state && !plugin->owns_state)
        plugin->outcome->plugin.state_read = instance->state;
    good &= !plugin->was_stopped;
    if (good && !plugin->outcome->model_read && !plugin->callbacks.formulate)
        good = !coppice_fail(&call, COPPICE_FAILED, "it gave no model, and there is no `formulate`");
    master_call_free(&call);
    return good;
}

static bool fits_limits(MasterPlugin *plugin, const Model *model)
{
    FilePlace place = {plugin->job->model_path, 0};
    return !place.path || check_model_size(&input_limits, model->rows, model->columns, model_nonzeros(model),
                                           place, plugin->error);
}

/* A refusal by the handle fails the call even if the callback has paid it no heed. */
static void formulate(MasterPlugin *plugin)
{
    Coppice *handle = coppice_create();
    if (!handle)
        out_of_memory();
    CoppiceCall call = master_call_begin(plugin, "formulate", 0);
    CoppiceCode code = plugin->callbacks.formulate(&call, plugin->instance.state, handle);
    if (handle->first_error.kind != ERROR_NONE)
        coppice_fail(&call, error_code(&handle->first_error), "%s", handle->first_error.message);
    if (call_end(&call, code) && !poll_says_stop(plugin->instance.poll) &&
        fits_limits(plugin, finished_model(handle))) {
        plugin->outcome->model_read = (Model *)finished_model(handle);
        handle->model = NULL;
    }
    master_call_free(&call);
    coppice_free(handle);
}

void master_plugin_load(MasterPlugin *plugin)
{
    const Model *given = plugin->job->model;
    Outcome *outcome = plugin->outcome;
    if (given && !(plugin->callbacks.formulate && given->columns == 0 && given->rows == 0)) {
        outcome->model = given;
    } else if (given || read_instance(plugin)) {
        outcome->plugin.formulated = !outcome->model_read;
        if (outcome->plugin.formulated && !poll_says_stop(plugin->instance.poll))
            formulate(plugin);
        outcome->model = outcome->model_read;
    }
    if (outcome->model)
        plugin_set_model(&plugin->instance, outcome->model);
}

bool master_model_admits(MasterPlugin *plugin, const Problem *problem, Solution *solution)
{
    if (!plugin)
        return problem_admits(problem, solution->values, &solution->objective);
    Assignments *shown = plugin_show_variables(&plugin->instance, &solution->variables);
    bool admitted = plugin_model_admits(&plugin->instance, problem, solution->values, &solution->objective);
    plugin_show_variables(&plugin->instance, shown);
    return admitted;
}

bool master_plugin_admits(MasterPlugin *plugin, Solution *solution)
{
    if (!plugin)
        return true;
    Assignments *shown = plugin_show_variables(&plugin->instance, &solution->variables);
    bool admitted = plugin_admits(&plugin->instance, solution->values, NULL);
    plugin_show_variables(&plugin->instance, shown);
    return admitted;
}

void master_plugin_print_solution(MasterPlugin *plugin)
{
    if (!plugin || !plugin->callbacks.print_solution || !plugin->outcome->values)
        return;
    log_blank_line(plugin->job->log);
    CoppiceCall call = master_call_begin(plugin, "print_solution", 0);
    CALL(&call, print_solution, plugin->instance.state, plugin->outcome->values);
    master_call_free(&call);
}
