#include "common/base/statistics.h"

#include "common/base/clock.h"

#define DESCRIBE(identifier, kind, name, meaning) {KIND_##kind, name, meaning},
const ComponentDescription component_descriptions[COMPONENT_COUNT] = {FOR_EACH_COMPONENT(DESCRIBE)};

#define NAME(identifier, name) name,
const char *const counter_names[COUNTER_COUNT] = {FOR_EACH_COUNTER(NAME)};

void statistics_add(Statistics *total, const Statistics *part)
{
    for (int k = 0; k < COUNTER_COUNT; k++)
        total->counters[k] += part->counters[k];
    for (int k = 0; k < MOST_PLUGIN_COUNTERS; k++)
        total->plugin_counters[k] += part->plugin_counters[k];
    for (int k = 0; k < COMPONENT_COUNT; k++) {
        total->components[k].calls += part->components[k].calls;
        total->components[k].found += part->components[k].found;
        total->components[k].used += part->components[k].used;
        total->components[k].seconds += part->components[k].seconds;
    }
    for (int in_kernel = 0; in_kernel <= 1; in_kernel++)
        for (int bin = 0; bin < DEPTH_BINS; bin++)
            total->nodes_by_depth[in_kernel][bin] += part->nodes_by_depth[in_kernel][bin];
    total->busy_seconds += part->busy_seconds;
}

void statistics_record_call(Statistics *statistics, Component component, double started, int64_t found)
{
    statistics->components[component].calls++;
    statistics->components[component].found += found;
    statistics->components[component].seconds += wall_seconds() - started;
}
