/* Packing for what outlives the program that wrote it, in a checkpoint. */
#pragma once

#include "common/base/statistics.h"
#include "common/wire/wire.h"

/* Begins a record that may gain fields. Writes `newest`, or reads the revision that was written. A field that
 * is added later raises `newest`, and is packed only if the result is as high. */
static inline int wire_revision(Wire *wire, int newest)
{
    int revision = newest;
    wire_index(wire, &revision, newest + 1);
    return revision;
}

/* Writes item `index` of a list, or reads one and gives its index, or `count` if there is none of its name.
 */
int wire_name(Wire *wire, int index, const char *(*name_of)(int index), int count);
/* By name. One that this release does not know is read as COMPONENT_COUNT. */
void wire_component_name(Wire *wire, Component *component);
/* Counters and components by name; the unknown are skipped. The busy time belongs to one run and is left out.
 */
void wire_statistics_by_name(Wire *wire, Statistics *statistics);
