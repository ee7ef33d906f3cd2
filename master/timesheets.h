/* Where the time of each rank went, for the summary, the JSON and the report. */
#pragma once

#include <jansson.h>

#include "master/outcome.h"

extern const char *const activity_names[ACTIVITY_COUNT];

/* Keeps the sheet if it is its rank's latest. */
void take_timesheet(Outcome *outcome, const Timesheet *sheet);

/* Ramp-up lasts until every rank that searches has had a lease, and ramp-down from when the first of them
 * has had its last. */
typedef struct {
    double up, down;
} Ramps;

Ramps ramps_of_solve(const Outcome *outcome);

void show_timesheets(Warnings log, const Outcome *outcome);
/* Adds the ramps, and a list of the first ranks. */
void put_timesheets(json_t *object, const Outcome *outcome, int most_ranks);
