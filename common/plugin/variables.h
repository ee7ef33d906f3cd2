/* A plugin's generated variables: what they are, their coefficients in cuts, and the door for points that
 * have them. */
#pragma once

#include "common/model/variable.h"
#include "common/plugin/call.h"

static inline bool plugin_prices(const CoppicePlugin *plugin)
{
    return plugin && plugin->price;
}

/* Makes these the instance's point, if its plugin prices, and returns the one that it had. */
static inline Assignments *plugin_show_variables(PluginInstance *instance, const Assignments *variables)
{
    Assignments *shown = instance->point;
    instance->point = plugin_prices(instance->plugin) ? (Assignments *)variables : NULL;
    return shown;
}

CoppiceVariable variable_view(const PricedVariable *variable, double value);
/* Fails the call, and returns NULL, unless the plugin has given an index or some bytes. */
PricedVariable *variable_from_view(CoppiceCall *call, const char *service, const CoppiceVariable *view);

/* Asks the plugin for the variable's column, unless this role has it. Returns false if the plugin fails. */
bool plugin_expand_variable(PluginInstance *instance, PricedVariable *variable);
bool plugin_expand_variables(PluginInstance *instance, const Assignments *assignments);
/* The coefficient of each variable in a cut. They are 0 in one that has no packed form. */
void plugin_cut_coefficients(PluginInstance *instance, const Cut *cut, int count,
                             const CoppiceVariable *variables, double *coefficients);
/* What the variables of the instance's point add to the cut's activity. */
double plugin_variable_activity(PluginInstance *instance, const Cut *cut);

/* problem_admits() for the model's columns together with the variables of the instance's point, which it
 * expands and rounds. Accepts a NULL instance. */
bool plugin_model_admits(PluginInstance *instance, const Problem *problem, double *original_values,
                         double *objective);
