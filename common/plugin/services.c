/* The services that answer a callback at once, by themselves or through its role. */
#include "common/plugin/call.h"

#include <string.h>

#include "common/base/numerics.h"
#include "common/formats/decimal.h"
#include "common/plugin/variables.h"

const CoppiceModel *coppice_call_model(CoppiceCall *call)
{
    return call->instance->original ? &call->instance->view : NULL;
}

const char *coppice_call_column_name(CoppiceCall *call, int column)
{
    const Model *model = call->instance->original;
    return model && model->column_names && column >= 0 && column < model->columns
               ? model->column_names[column]
               : "";
}

const char *coppice_call_row_name(CoppiceCall *call, int row)
{
    const Model *model = call->instance->original;
    return model && model->row_names && row >= 0 && row < model->rows ? model->row_names[row] : "";
}

const char *coppice_option_text(CoppiceCall *call, const char *name)
{
    const PluginInstance *instance = call->instance;
    const CoppicePluginOption *options = instance->plugin->options;
    for (int k = 0; name && options && options[k].name && k < instance->brief->settings.count; k++)
        if (strcmp(options[k].name, name) == 0)
            return instance->brief->settings.items[k];
    call_misuse(call, __func__, "the plugin declares no option %s", name ? name : "without a name");
    return "";
}

void coppice_count(CoppiceCall *call, int counter, int64_t amount)
{
    const char *const *names = call->instance->plugin->counters;
    int known = 0;
    while (names && known <= counter && known < MOST_PLUGIN_COUNTERS && names[known])
        known++;
    if (counter >= 0 && counter < known)
        call->instance->statistics->plugin_counters[counter] += amount;
    else
        call_misuse(call, __func__, "the plugin declares no counter %d", counter);
}

bool coppice_should_stop(CoppiceCall *call)
{
    const PluginInstance *instance = call->instance;
    return poll_says_stop(instance->poll) || instance->error.kind != ERROR_NONE ||
           (instance->host.is_superseded && instance->host.is_superseded(instance->host.context));
}

bool coppice_dual_reductions(CoppiceCall *call)
{
    return call->instance->allows_dual_reductions;
}

void *coppice_allocate(size_t count, size_t size)
{
    return allocate(count, size);
}

double coppice_random(CoppiceCall *call)
{
    return random_unit(&call->instance->random);
}

int coppice_call_workers(CoppiceCall *call)
{
    return call->instance->workers;
}

int64_t coppice_work(CoppiceCall *call)
{
    const PluginHost *host = &call->instance->host;
    return call->instance->work + (host->work ? host->work(host->context) : 0);
}

void coppice_add_work(CoppiceCall *call, int64_t work)
{
    if (work < 0) {
        call_misuse(call, __func__, "the work is negative");
        return;
    }
    call->instance->work += work;
    call->instance->statistics->counters[WORK] += work;
}

const double *coppice_incumbent(CoppiceCall *call)
{
    const PluginHost *host = &call->instance->host;
    return host->incumbent ? host->incumbent(host->context) : NULL;
}

double coppice_cutoff(CoppiceCall *call)
{
    const PluginInstance *instance = call->instance;
    double cutoff = instance->host.cutoff ? instance->host.cutoff(instance->host.context) : INFINITY;
    return instance->original ? model_switch_sense(instance->original, cutoff) : cutoff;
}

static bool submit(CoppiceCall *call, const char *service, const double *values, Assignments *variables)
{
    PluginInstance *instance = call->instance;
    if (!call_permits(call, service, MAY_SUBMIT) || instance->error.kind != ERROR_NONE)
        return false;
    if (!values)
        return call_misuse(call, service, "there are no values");
    for (int column = 0; column < instance->view.columns; column++)
        if (!isfinite(values[column]))
            return call_misuse(call, service, "the value of column %d is %g", column, values[column]);
    Assignments *shown = plugin_show_variables(instance, variables);
    bool is_best = instance->host.submit(instance->host.context, values);
    plugin_show_variables(instance, shown);
    return is_best;
}

bool coppice_submit(CoppiceCall *call, const double *values)
{
    return submit(call, __func__, values, &(Assignments){0});
}

bool coppice_submit_variables(CoppiceCall *call, const double *values, int count,
                              const CoppiceVariable *variables)
{
    Assignments point = {0};
    if (count > 0 && !variables)
        return call_misuse(call, __func__, "there are no variables");
    for (int k = 0; k < count; k++) {
        PricedVariable *variable = variable_from_view(call, __func__, &variables[k]);
        if (!variable)
            break;
        array_push(&point, (Assignment){variable, variables[k].value});
        if (!isfinite(variables[k].value))
            call_misuse(call, __func__, "the value of variable %d is %g", k, variables[k].value);
    }
    double *zeros = NEW(double, call->instance->view.columns);
    bool is_best = submit(call, __func__, values ? values : zeros, &point);
    free(zeros);
    assignments_free(&point);
    return is_best;
}

const CoppiceCut *coppice_cut(CoppiceCall *call, int index)
{
    const PluginHost *host = &call->instance->host;
    if (!host->cut || !call->node)
        call_misuse(call, __func__, "only a worker has an LP, and only at a node");
    else if (index < 0)
        call_misuse(call, __func__, "cut %d is out of range", index);
    else
        return host->cut(host->context, index);
    return NULL;
}

const CoppiceTableauRow *coppice_tableau_row(CoppiceCall *call, int column)
{
    const PluginHost *host = &call->instance->host;
    bool allowed = call_permits(call, __func__, MAY_READ_TABLEAU) && call_has_column(call, __func__, column);
    return allowed ? host->tableau_row(host->context, column) : NULL;
}

double coppice_option_number(CoppiceCall *call, const char *name)
{
    const char *text = coppice_option_text(call, name);
    double number = strcmp(text, "on") == 0;
    if (number == 0 && strcmp(text, "off") != 0 && !parse_number(slice_of(text), &number))
        call_misuse(call, __func__, "the option %s is not a number", name ? name : "");
    return number;
}
