/* The memory limit of a rank, and how near it is. What counts is the resident size of the process, so ranks
 * that are threads pool their limits. */
#pragma once

#include "common/transport/role.h"

typedef enum { MEMORY_AMPLE, MEMORY_TIGHT, MEMORY_EXHAUSTED } MemoryPressure;

typedef struct {
    double rank_limit, process_limit; /* in bytes; infinite within a sub-MIP */
    double room;                      /* this rank's share of what is left below the limit */
    double next_look;
    MemoryPressure pressure;
} MemoryGauge;

MemoryGauge gauge_create(const Post *post, const Options *options);
/* Brings the pressure up to date, at a bounded rate. Returns true if it has looked. */
bool gauge_look(MemoryGauge *gauge);

/* As cgroup_least() has it, in bytes. */
double cgroup_memory(const char *membership_path, const char *root);
