/* The public API: giving a handle a plugin, and what goes through the plugin outside a solve. */
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "master/api/handle.h"
#include "master/plugin/description.h"
#include "master/plugin/plugin.h"

#define EXPORTED_NAME "coppice_plugin"

void drop_plugin_state(Coppice *coppice)
{
    HeldPlugin *held = &coppice->plugin;
    if (held->state_read && held->callbacks.destroy)
        held->callbacks.destroy(held->state_read);
    held->state_read = NULL;
    held->formulated = false;
}

void drop_plugin(Coppice *coppice)
{
    HeldPlugin *held = &coppice->plugin;
    if (held->formulated)
        replace_model(coppice, NULL);
    outcome_clear(&coppice->outcome);
    drop_plugin_state(coppice);
    plugin_brief_free(&held->brief);
    free(held->option_names);
    free(held->fault);
    if (held->library)
        dlclose(held->library);
    *held = (HeldPlugin){0};
}

static void hold_plugin(Coppice *coppice, const CoppicePlugin *accepted, void *state, void *library)
{
    HeldPlugin *held = &coppice->plugin;
    drop_plugin(coppice);
    *held = (HeldPlugin){.callbacks = *accepted, .given_state = state, .library = library};
    reapply_settings(coppice);
    held->option_names = NEW(OptionText, held->brief.settings.count);
    for (int k = 0; k < held->brief.settings.count; k++)
        held->option_names[k] = plugin_option_name(accepted, &accepted->options[k]);
}

typedef struct {
    const CoppicePlugin *plugin;
    void *state;
} PluginArguments;

static void set_plugin(Coppice *coppice, const void *arguments)
{
    const PluginArguments *given = arguments;
    CoppicePlugin accepted = {0};
    if (!given->plugin || accept_plugin(given->plugin, &accepted, &coppice->error))
        hold_plugin(coppice, &accepted, given->state, NULL);
}

CoppiceCode coppice_set_plugin(Coppice *coppice, const CoppicePlugin *plugin, void *state)
{
    return run_call(coppice, set_plugin, &(PluginArguments){plugin, state});
}

/* Without a slash, dlopen() would search the system's folders instead of the current one. */
static void *open_library(const char *path)
{
    size_t size = strlen(path) + sizeof "./";
    char *explicit = NEW(char, size);
    snprintf(explicit, size, "%s%s", strchr(path, '/') ? "" : "./", path);
    void *library = dlopen(explicit, RTLD_NOW | RTLD_LOCAL);
    free(explicit);
    return library;
}

static void load_plugin(Coppice *coppice, const void *path)
{
    if (!require_path(coppice, path))
        return;
    void *library = open_library(path);
    const CoppicePlugin *plugin = library ? dlsym(library, EXPORTED_NAME) : NULL;
    CoppicePlugin accepted;
    Error cause = {0};
    if (!library) {
        fail(&cause, ERROR_BAD_INPUT, "%s", dlerror());
    } else if (!plugin) {
        fail(&cause, ERROR_BAD_INPUT, "it does not export a CoppicePlugin named " EXPORTED_NAME);
    } else if (accept_plugin(plugin, &accepted, &cause)) {
        hold_plugin(coppice, &accepted, NULL, library);
        return;
    }
    if (library)
        dlclose(library);
    fail(&coppice->error, cause.kind, "cannot load the plugin %s: %s", (const char *)path, cause.message);
    replace_text(&coppice->plugin.fault, coppice->error.message);
}

CoppiceCode coppice_load_plugin(Coppice *coppice, const char *path)
{
    return run_call(coppice, load_plugin, path);
}

void lend_plugin(const Coppice *coppice, Job *job)
{
    const HeldPlugin *held = &coppice->plugin;
    job->plugin = held->callbacks.name ? &held->callbacks : NULL;
    job->plugin_brief = &held->brief;
    job->plugin_state = held->state_read ? held->state_read : held->given_state;
    job->plugin_fault = held->fault;
}

void take_model_read(Coppice *coppice, Outcome *outcome)
{
    if (!outcome->model_read)
        return;
    model_view_free(&coppice->view);
    model_free(coppice->model);
    coppice->model = outcome->model_read;
    outcome->model_read = NULL;
    coppice->plugin.formulated = outcome->plugin.formulated;
    if (outcome->plugin.state_read)
        coppice->plugin.state_read = outcome->plugin.state_read;
    outcome->plugin.state_read = NULL;
}

Job job_outside_solve(Coppice *coppice)
{
    Job job = {
        .options = coppice->options, .log = handle_progress(coppice), .warnings = handle_warnings(coppice)};
    lend_plugin(coppice, &job);
    return job;
}

void read_through_plugin(Coppice *coppice, const char *path)
{
    Job job = job_outside_solve(coppice);
    job.model_path = path;
    job.plugin_state = coppice->plugin.given_state;
    Outcome *outcome = NEW(Outcome, 1);
    MasterPlugin *plugin = master_plugin_create(&job, outcome, &coppice->error, (Poll){0});
    master_plugin_load(plugin);
    master_plugin_free(plugin);
    if (outcome->model) {
        replace_text(&coppice->source_path, path);
        replace_model(coppice, NULL);
        take_model_read(coppice, outcome);
    }
    outcome_clear(outcome);
    free(outcome);
}
