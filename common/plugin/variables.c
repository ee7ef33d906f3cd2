#include "common/plugin/variables.h"

#include <string.h>

#include "common/plugin/given.h"

CoppiceVariable variable_view(const PricedVariable *variable, double value)
{
    return (CoppiceVariable){.index = variable->index,
                             .packed = variable->packed.size > 0 ? variable->packed.data : NULL,
                             .packed_size = variable->packed.size,
                             .value = value};
}

PricedVariable *variable_from_view(CoppiceCall *call, const char *service, const CoppiceVariable *view)
{
    if (!plugin_prices(call->instance->plugin))
        call_misuse(call, service, "the plugin has no `price`");
    else if (!view || (view->packed ? view->packed_size == 0 : view->index < 0))
        call_misuse(call, service, "a variable has neither an index nor bytes");
    else if (!ROOM_IS_CLEAR(view))
        call_misuse(call, service, "a variable's " ROOM_IS_USED);
    else if (view->packed)
        return variable_create(ALGORITHMIC, (Bytes){(uint8_t *)view->packed, view->packed_size});
    else
        return variable_create(view->index, (Bytes){0});
    return NULL;
}

const CoppiceVariable *coppice_variables(CoppiceCall *call, int *count)
{
    const Assignments *point = call->instance->point;
    if (call->shown_variables.count == 0)
        for (int k = 0; point && k < point->count; k++)
            array_push(&call->shown_variables,
                       variable_view(point->items[k].variable, point->items[k].value));
    *count = call->shown_variables.count;
    return call->shown_variables.items;
}

void coppice_describe_variable(CoppiceCall *call, double cost, double upper, bool integer, int length,
                               const int *rows, const double *values)
{
    PricedVariable *variable = call->expanded;
    SparseVector entries = {length, rows, values};
    if (!variable || variable->is_expanded) {
        call_misuse(call, __func__, "it belongs in expand_variable, once");
    } else if (!(is_coefficient(cost) && upper >= 0)) {
        call_misuse(call, __func__, "%g and %g are no cost and upper bound", cost, upper);
    } else if (call_has_entries(call, __func__, entries, "row", call->instance->view.rows)) {
        variable->is_expanded = true;
        variable->integer = integer;
        variable->cost = model_switch_sense(call->instance->original, cost);
        variable->upper = upper >= INFINITE_INPUT ? INFINITY
                          : integer               ? floor(upper + DEFAULT_TOLERANCE)
                                                  : upper;
        variable->entries = tidy_entries(entries, 1);
    }
}

bool plugin_expand_variable(PluginInstance *instance, PricedVariable *variable)
{
    if (variable->is_expanded)
        return true;
    CoppiceCall call = call_begin(instance, "expand_variable", 0, NULL);
    CoppiceVariable view = variable_view(variable, 0);
    call.expanded = variable;
    if (!instance->plugin->expand_variable)
        coppice_fail(&call, COPPICE_FAILED, "a plugin with variables needs this callback");
    else if (CALL(&call, expand_variable, instance->state, &view) && !variable->is_expanded)
        coppice_fail(&call, COPPICE_FAILED, "it must call coppice_describe_variable");
    call_free(&call);
    return instance->error.kind == ERROR_NONE;
}

bool plugin_expand_variables(PluginInstance *instance, const Assignments *assignments)
{
    for (int k = 0; k < assignments->count; k++)
        if (!plugin_expand_variable(instance, assignments->items[k].variable))
            return false;
    return true;
}

void plugin_cut_coefficients(PluginInstance *instance, const Cut *cut, int count,
                             const CoppiceVariable *variables, double *coefficients)
{
    memset(coefficients, 0, (size_t)count * sizeof *coefficients);
    if (count == 0 || cut->packed.size == 0 || !instance->plugin->cut_coefficients)
        return;
    CoppiceCall call = call_begin(instance, "cut_coefficients", 0, NULL);
    CALL(&call, cut_coefficients, instance->state, cut->packed.data, cut->packed.size, count, variables,
         coefficients);
    for (int k = 0; k < count; k++) {
        if (!is_coefficient(coefficients[k])) {
            coppice_fail(&call, COPPICE_FAILED, "a coefficient is %g", coefficients[k]);
            coefficients[k] = 0;
        }
    }
    call_free(&call);
}

double plugin_variable_activity(PluginInstance *instance, const Cut *cut)
{
    if (!instance->point || cut->packed.size == 0)
        return 0;
    CoppiceCall call = call_begin(instance, "cut_coefficients", 0, NULL);
    int count = 0;
    const CoppiceVariable *variables = coppice_variables(&call, &count);
    double *coefficients = NEW(double, count), activity = 0;
    plugin_cut_coefficients(instance, cut, count, variables, coefficients);
    for (int k = 0; k < count; k++)
        activity += coefficients[k] * variables[k].value;
    free(coefficients);
    call_free(&call);
    return activity;
}

static int compare_assignments(const void *first, const void *second)
{
    const PricedVariable *a = ((const Assignment *)first)->variable,
                         *b = ((const Assignment *)second)->variable;
    if (a->index != b->index)
        return a->index < b->index ? -1 : 1;
    if (a->packed.size != b->packed.size)
        return a->packed.size < b->packed.size ? -1 : 1;
    return memcmp(a->packed.data, b->packed.data, a->packed.size);
}

/* Puts the variables in order, each once, and leaves out those at 0. */
static void merge_assignments(Assignments *point)
{
    if (point->count > 1)
        qsort(point->items, (size_t)point->count, sizeof *point->items, compare_assignments);
    int kept = 0;
    for (int k = 0; k < point->count; k++) {
        Assignment item = point->items[k];
        bool recurs = k + 1 < point->count && variables_are_same(item.variable, point->items[k + 1].variable);
        if (recurs)
            point->items[k + 1].value += item.value;
        if (recurs || item.value == 0)
            variable_release(item.variable);
        else
            point->items[kept++] = item;
    }
    point->count = kept;
}

static bool round_within_bounds(Assignment *item, const Options *options)
{
    if (item->variable->integer) {
        if (!(distance_to_integer(item->value) <= options->integrality_tolerance))
            return false;
        item->value = rint(item->value);
    }
    return item->value >= -options->feasibility_tolerance &&
           item->value <= item->variable->upper + options->feasibility_tolerance;
}

/* The variables move the sides of the rows that the model's columns must keep to. */
bool plugin_model_admits(PluginInstance *instance, const Problem *problem, double *original_values,
                         double *objective)
{
    if (!instance || !instance->point)
        return problem_admits(problem, original_values, objective);
    Assignments *point = instance->point;
    merge_assignments(point);
    for (int k = 0; k < point->count; k++)
        if (!plugin_expand_variable(instance, point->items[k].variable) ||
            !round_within_bounds(&point->items[k], &problem->options))
            return false;
    merge_assignments(point);
    Model rest = *problem->original;
    rest.row_lower = COPY(rest.row_lower, rest.rows);
    rest.row_upper = COPY(rest.row_upper, rest.rows);
    rest.offset += assignments_cost(point);
    for (int k = 0; k < point->count; k++) {
        SparseVector entries = point->items[k].variable->entries;
        for (int entry = 0; entry < entries.length; entry++) {
            rest.row_lower[entries.index[entry]] -= entries.value[entry] * point->items[k].value;
            rest.row_upper[entries.index[entry]] -= entries.value[entry] * point->items[k].value;
        }
    }
    Problem shifted = *problem;
    shifted.original = &rest;
    bool admitted = problem_admits(&shifted, original_values, objective);
    free(rest.row_lower);
    free(rest.row_upper);
    return admitted;
}
