#include "common/wire/lasting.h"

#include <limits.h>
#include <string.h>

#include "common/wire/quantities.h"

#define LONGEST_NAME 127

/* The index goes along to spare the search in the release that wrote it. */
int wire_name(Wire *wire, int index, const char *(*name_of)(int index), int count)
{
    char buffer[LONGEST_NAME + 1], *name = wire->reading ? buffer : (char *)name_of(index);
    int length = wire->reading ? 0 : (int)strlen(name);
    wire_index(wire, &index, INT_MAX);
    wire_index(wire, &length, LONGEST_NAME + 1);
    wire_raw(wire, name, (size_t)length);
    if (!wire->reading)
        return index;
    buffer[length] = '\0';
    if (index < count && strcmp(name_of(index), name) == 0)
        return index;
    int found = 0;
    while (found < count && strcmp(name_of(found), name) != 0)
        found++;
    return found;
}

static const char *component_name(int component)
{
    return component_descriptions[component].name;
}

static const char *counter_name(int counter)
{
    return counter_names[counter];
}

void wire_component_name(Wire *wire, Component *component)
{
    *component = wire_name(wire, wire->reading ? 0 : (int)*component, component_name, COMPONENT_COUNT);
}

/* The run that reads it goes on counting, and must not overflow. A plugin may count anything. */
static void wire_tally(Wire *wire, int64_t *tally)
{
    const int64_t largest = INT64_C(1) << 59; /* about the work of a thousand workers in a week */
    wire_int64(wire, tally);
    if (wire->reading && (*tally > largest || *tally < -largest))
        *tally = *tally > 0 ? largest : -largest;
}

static void wire_tallies(Wire *wire, int64_t *tallies, int room)
{
    int count = room;
    wire_count(wire, &count);
    for (int k = 0; k < count; k++)
        wire_tally(wire, k < room ? &tallies[k] : &(int64_t){0});
}

void wire_statistics_by_name(Wire *wire, Statistics *statistics)
{
    int counters = COUNTER_COUNT, components = COMPONENT_COUNT;
    wire_revision(wire, 1);
    wire_tallies(wire, statistics->plugin_counters, MOST_PLUGIN_COUNTERS);
    for (int engine = 0; engine < COUNT_OF(statistics->nodes_by_depth); engine++)
        wire_tallies(wire, statistics->nodes_by_depth[engine], DEPTH_BINS);
    wire_count(wire, &counters);
    for (int k = 0; k < counters; k++) {
        int counter = wire_name(wire, k, counter_name, COUNTER_COUNT);
        wire_tally(wire, counter < COUNTER_COUNT ? &statistics->counters[counter] : &(int64_t){0});
    }
    wire_count(wire, &components);
    for (int k = 0; k < components; k++) {
        int component = wire_name(wire, k, component_name, COMPONENT_COUNT);
        ComponentStatistics unknown = {0};
        ComponentStatistics *counts =
            component < COMPONENT_COUNT ? &statistics->components[component] : &unknown;
        wire_tally(wire, &counts->calls);
        wire_tally(wire, &counts->found);
        wire_tally(wire, &counts->used);
        wire_double(wire, &counts->seconds);
    }
}
