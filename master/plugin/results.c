#include "master/plugin/results.h"

#include <string.h>

#include "master/log.h"

#define DIGITS 15

void plugin_outcome_set(PluginOutcome *outcome, const char *name, double number, const char *text)
{
    int place = 0;
    while (place < outcome->values.count && strcmp(outcome->values.items[place].name, name) != 0)
        place++;
    if (place == outcome->values.count)
        array_push(&outcome->values, (PluginValue){.name = duplicate_text(name)});
    PluginValue *value = &outcome->values.items[place];
    char *copy = text ? duplicate_text(text) : NULL;
    free(value->text);
    value->text = copy;
    value->number = number;
}

void plugin_outcome_count(PluginOutcome *outcome, const Statistics *statistics)
{
    const char *const *names = outcome->callbacks ? outcome->callbacks->counters : NULL;
    for (int k = 0; names && k < MOST_PLUGIN_COUNTERS && names[k]; k++)
        plugin_outcome_set(outcome, names[k], (double)statistics->plugin_counters[k], NULL);
}

void plugin_outcome_show(const PluginOutcome *outcome, Warnings log)
{
    if (outcome->values.count == 0)
        return;
    log_blank_line(log);
    log_line(log, "Plugin %s", outcome->callbacks->name);
    for (int k = 0; k < outcome->values.count; k++) {
        PluginValue value = outcome->values.items[k];
        Cell number = number_cell(value.number, DIGITS);
        log_line(log, "    %-28s %12s", value.name, value.text ? value.text : number.text);
    }
}

void plugin_outcome_clear(PluginOutcome *outcome)
{
    for (int k = 0; k < outcome->values.count; k++) {
        free(outcome->values.items[k].name);
        free(outcome->values.items[k].text);
    }
    array_free(&outcome->values);
    if (outcome->state_read && outcome->callbacks->destroy)
        outcome->callbacks->destroy(outcome->state_read);
    *outcome = (PluginOutcome){0};
}
