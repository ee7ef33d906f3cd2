/* Where the time of each rank went, for the summary, the JSON and the report. */
#pragma once

#include <jansson.h>

#include "master/outcome.h"

extern const char *const activity_names[ACTIVITY_COUNT];

/* Keeps the sheet if it is its rank's latest. */
void take_timesheet(Outcome *outcome, const Timesheet *sheet);

void show_timesheets(Warnings log, const Outcome *outcome);
/* Adds the ramps, and a list of the first ranks. */
void put_timesheets(json_t *object, const Outcome *outcome, int most_ranks);
