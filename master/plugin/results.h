/* What a plugin adds to the outcome, and how the summary and the JSON show it. */
#pragma once

#include "common/base/error.h"
#include "common/base/memory.h"
#include "common/base/statistics.h"
#include "coppice.h"

typedef struct {
    char *name;
    double number;
    char *text; /* or NULL for the number */
} PluginValue;

typedef ARRAY(PluginValue) PluginValues;

typedef struct {
    const CoppicePlugin *callbacks; /* NULL if there is no plugin */
    PluginValues values;
    void *state_read; /* by `read`; it belongs with the model that was read */
    bool formulated;  /* that model is the plugin's work */
} PluginOutcome;

void plugin_outcome_set(PluginOutcome *outcome, const char *name, double number, const char *text);
/* Adds the plugin's counters to its values, once the statistics of all roles are in. */
void plugin_outcome_count(PluginOutcome *outcome, const Statistics *statistics);
void plugin_outcome_show(const PluginOutcome *outcome, Warnings log);
void plugin_outcome_clear(PluginOutcome *outcome);
