#include "common/plugin/call.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/base/plain.h"
#include "common/plugin/given.h"

CoppiceCall call_begin(PluginInstance *instance, const char *hook, unsigned permits, const CoppiceNode *node)
{
    return (CoppiceCall){.instance = instance, .hook = hook, .permits = permits, .node = node};
}

static bool fail_call(CoppiceCall *call, ErrorKind kind, const char *text)
{
    PluginInstance *instance = call->instance;
    if (instance->error.kind != ERROR_NONE)
        return false;
    fail(&instance->error, kind, "plugin %s, in %s: %s", instance->plugin->name, call->hook, text);
    if (instance->host.fail)
        instance->host.fail(instance->host.context, &instance->error);
    return false;
}

static ErrorKind error_kind(CoppiceCode code)
{
    return code == COPPICE_BAD_INPUT ? ERROR_BAD_INPUT : ERROR_OTHER;
}

/* A cut may rest on the bounds that the callback has seen, and on the cutoff. Workers check the local and the
 * packed ones later, against the path. */
static bool debug_solution_is_due(const CoppiceCall *call)
{
    const PluginInstance *instance = call->instance;
    const PluginHost *host = &instance->host;
    const double *values = instance->debug_solution;
    if (!values || call->wishes.cuts.count == 0 || strcmp(call->hook, "expand_cut") == 0 ||
        (host->cutoff && model_objective(instance->original, values) >= host->cutoff(host->context)))
        return false;
    for (int column = 0; call->node && column < instance->view.columns; column++)
        if (clearly_exceeds(values[column], call->node->upper[column]) ||
            clearly_exceeds(call->node->lower[column], values[column]))
            return false;
    return true;
}

static void check_debug_solution(CoppiceCall *call)
{
    for (int k = 0; k < call->wishes.cuts.count; k++) {
        const Cut *cut = call->wishes.cuts.items[k];
        double activity = sparse_dot(cut->entries, call->instance->debug_solution);
        if (cut->scope == SCOPE_GLOBAL && clearly_exceeds(activity, cut->rhs))
            call_misuse(call, "coppice_add_cut", "cut %d of this call removes the debug solution, by %g", k,
                        activity - cut->rhs);
    }
}

bool call_end(CoppiceCall *call, CoppiceCode code)
{
    if (code != COPPICE_OK)
        fail_call(call, error_kind(code), "the callback returned an error");
    else if (debug_solution_is_due(call))
        check_debug_solution(call);
    return call->instance->error.kind == ERROR_NONE;
}

static void wishes_free(Wishes *wishes)
{
    array_free(&wishes->bounds);
    cut_list_free(&wishes->cuts);
    priced_bounds_free(&wishes->variable_bounds);
    free(wishes->data.data);
}

void call_free(CoppiceCall *call)
{
    wishes_free(&call->wishes);
    for (int k = 0; k < call->candidates.count; k++) {
        WishedCandidate *children = &call->candidates.items[k];
        for (int child = 0; child < children->count; child++)
            wishes_free(&children->items[child]);
        array_free(children);
    }
    array_free(&call->candidates);
    array_free(&call->shown_variables);
    variable_list_free(&call->priced);
    cut_list_free(&call->extreme_points);
}

CoppiceCode coppice_fail(CoppiceCall *call, CoppiceCode code, const char *format, ...)
{
    Error text;
    va_list arguments;
    va_start(arguments, format);
    format_list_plainly(text.message, sizeof text.message, format, arguments);
    va_end(arguments);
    fail_call(call, error_kind(code), text.message);
    return code;
}

bool call_misuse(CoppiceCall *call, const char *service, const char *format, ...)
{
    Error text;
    int used = snprintf(text.message, sizeof text.message, "%s: ", service);
    va_list arguments;
    va_start(arguments, format);
    format_list_plainly(text.message + used, sizeof text.message - (size_t)used, format, arguments);
    va_end(arguments);
    return fail_call(call, ERROR_OTHER, text.message);
}

bool call_permits(CoppiceCall *call, const char *service, unsigned permits)
{
    return (call->permits & permits) == permits || call_misuse(call, service, "not allowed in this callback");
}

bool call_has_index(CoppiceCall *call, const char *service, int index, const char *kind, int count)
{
    return (index >= 0 && index < count) ||
           call_misuse(call, service, "%s %d is out of range; there are %d", kind, index, count);
}

bool call_has_column(CoppiceCall *call, const char *service, int column)
{
    return call_has_index(call, service, column, "column", call->instance->view.columns);
}

bool call_has_entries(CoppiceCall *call, const char *service, SparseVector entries, const char *kind,
                      int count)
{
    if (entries.length < 0 || (entries.length > 0 && !entries.index))
        return call_misuse(call, service, "there are not %d entries", entries.length);
    for (int k = 0; k < entries.length; k++) {
        if (!call_has_index(call, service, entries.index[k], kind, count))
            return false;
        if (entries.value && !is_coefficient(entries.value[k]))
            return call_misuse(call, service, "the coefficient of %s %d is %g", kind, entries.index[k],
                               entries.value[k]);
    }
    return true;
}

bool call_has_bounds(CoppiceCall *call, const char *service, double lower, double upper)
{
    return are_bounds(lower, upper) || call_misuse(call, service, "%g and %g are no bounds", lower, upper);
}

Cut *plugin_expand_cut(PluginInstance *instance, Bytes packed)
{
    CoppiceCall call = call_begin(instance, "expand_cut", MAY_CUT | MAY_CUT_LOCALLY, NULL);
    Cut *cut = NULL;
    if (CALL(&call, expand_cut, instance->state, packed.data, packed.size)) {
        const CutList *added = &call.wishes.cuts;
        if (call.has_lower_side && instance->plugin->price)
            fail_call(&call, ERROR_OTHER, "a cut with generated variables must have only an upper side");
        else if (added->count == 1 && added->items[0]->packed.size == 0)
            cut = cut_create_packed(added->items[0]->entries, added->items[0]->rhs, SCOPE_GLOBAL, PLUGIN_CUTS,
                                    packed);
        else
            fail_call(&call, ERROR_OTHER, "it must call coppice_add_cut once, with one finite side");
    }
    call_free(&call);
    return cut;
}

void plugin_take_cuts(PluginInstance *instance, const Wishes *wishes, Scope local, Component source,
                      CutList *cuts)
{
    for (int k = 0; k < wishes->cuts.count; k++) {
        Cut *wished = wishes->cuts.items[k];
        Cut *whole =
            wished->packed.size > 0 ? plugin_expand_cut(instance, wished->packed) : cut_retain(wished);
        if (!whole)
            return;
        array_push(cuts, plugin_cut_to_model(instance, whole,
                                             wished->scope == SCOPE_GLOBAL ? SCOPE_GLOBAL : local, source));
        cut_release(whole);
    }
}

bool plugin_admits(PluginInstance *instance, const double *original_values, CutList *cuts)
{
    if (!instance || !instance->plugin->check)
        return true;
    CoppiceCall call = call_begin(instance, "check", MAY_CUT, NULL);
    bool feasible = true, answered = CALL(&call, check, instance->state, original_values, &feasible);
    if (answered && cuts)
        plugin_take_cuts(instance, &call.wishes, SCOPE_GLOBAL, PLUGIN_CUTS, cuts);
    call_free(&call);
    return answered && feasible;
}
