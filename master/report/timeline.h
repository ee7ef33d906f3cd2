/* What each rank did when, in a grid of bounded size: a row for each rank and a slot for each stretch of
 * time. Slots merge in pairs as the solve grows longer or wider. All zeros is the empty timeline. */
#pragma once

#include "common/base/timesheet.h"
#include "common/wire/wire.h"

#define TIMELINE_ROWS 1024 /* at most; beyond that, neighbouring ranks share one */

typedef struct {
    float seconds[ACTIVITY_COUNT];
} TimelineCell;

typedef struct {
    int rows, slots;
    double slot_seconds;
    TimelineCell *cells; /* row after row */
} Timeline;

static inline TimelineCell *timeline_cell(const Timeline *timeline, int row, int slot)
{
    return &timeline->cells[row * timeline->slots + slot];
}

/* Spreads what a rank did between two of its sheets evenly over that time, which starts at `offset`. */
void timeline_add(Timeline *timeline, int ranks, double offset, const Timesheet *before,
                  const Timesheet *after);
void timeline_free(Timeline *timeline);
void wire_timeline(Wire *wire, Timeline *timeline);
