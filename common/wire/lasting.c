#include "common/wire/lasting.h"

#include <string.h>

/* Writes the name of item `index`, or reads a name and gives its index, or `count` if there is none. */
static int wire_name(Wire *wire, int index, const char *(*name_of)(int index), int count)
{
    char *name = wire->reading ? NULL : (char *)name_of(index);
    wire_text(wire, &name);
    if (!wire->reading)
        return index;
    int found = 0;
    while (found < count && strcmp(name_of(found), name) != 0)
        found++;
    free(name);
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

void wire_statistics_by_name(Wire *wire, Statistics *statistics)
{
    int counters = COUNTER_COUNT, components = COMPONENT_COUNT;
    wire_count(wire, &counters);
    for (int k = 0; k < counters; k++) {
        int counter = wire_name(wire, k, counter_name, COUNTER_COUNT);
        wire_int64(wire, counter < COUNTER_COUNT ? &statistics->counters[counter] : &(int64_t){0});
    }
    wire_count(wire, &components);
    for (int k = 0; k < components; k++) {
        int component = wire_name(wire, k, component_name, COMPONENT_COUNT);
        ComponentStatistics unknown = {0};
        ComponentStatistics *counts =
            component < COMPONENT_COUNT ? &statistics->components[component] : &unknown;
        wire_int64(wire, &counts->calls);
        wire_int64(wire, &counts->found);
        wire_int64(wire, &counts->used);
        wire_double(wire, &counts->seconds);
    }
}
