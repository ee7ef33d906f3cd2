#include "master/report/timeline.h"

#include "common/base/numerics.h"
#include "common/wire/lasting.h"
#include "master/timesheets.h"

enum { MOST_SLOTS = 256, MOST_CELLS = 65536, STEPS_PER_SLOT = 1000 /* the precision of a saved cell */ };
#define FIRST_SLOT_SECONDS 1e-4

/* A new grid, in which each slot takes in `merged` of the old ones. */
static void regrid(Timeline *timeline, int rows, int slots, int merged)
{
    TimelineCell *cells = NEW(TimelineCell, rows * slots);
    for (int row = 0; row < timeline->rows; row++)
        for (int slot = 0; slot < timeline->slots; slot++)
            for (int k = 0; k < ACTIVITY_COUNT; k++)
                cells[row * slots + slot / merged].seconds[k] +=
                    timeline_cell(timeline, row, slot)->seconds[k];
    free(timeline->cells);
    timeline->cells = cells;
    timeline->rows = rows;
    timeline->slots = slots;
    timeline->slot_seconds *= merged;
}

static void make_room(Timeline *timeline, int rows, double end)
{
    if (timeline->slots == 0)
        *timeline = (Timeline){.slots = MOST_SLOTS, .slot_seconds = FIRST_SLOT_SECONDS};
    if (rows > timeline->rows) {
        int merged = 1;
        while (rows * (timeline->slots / merged) > MOST_CELLS)
            merged *= 2;
        regrid(timeline, rows, timeline->slots / merged, merged);
    }
    while (end > timeline->slots * timeline->slot_seconds)
        regrid(timeline, timeline->rows, timeline->slots, 2);
}

void timeline_add(Timeline *timeline, int ranks, double offset, const Timesheet *before,
                  const Timesheet *after)
{
    double start = offset + before->age, end = offset + after->age;
    if (!(end > start))
        return;
    int rows = ranks < TIMELINE_ROWS ? ranks : TIMELINE_ROWS,
        row = (int)((int64_t)after->rank * rows / ranks);
    make_room(timeline, rows, end);
    double width = timeline->slot_seconds;
    for (int slot = (int)(start / width); slot < timeline->slots && slot * width < end; slot++) {
        double share = (smaller(end, (slot + 1) * width) - larger(start, slot * width)) / (end - start);
        for (int k = 0; k < ACTIVITY_COUNT; k++)
            timeline_cell(timeline, row, slot)->seconds[k] +=
                (float)(share * (after->seconds[k] - before->seconds[k]));
    }
}

void timeline_free(Timeline *timeline)
{
    free(timeline->cells);
    *timeline = (Timeline){0};
}

static const char *activity_name(int activity)
{
    return activity_names[activity];
}

/* One that this release does not know is passed over. */
static void wire_activity(Wire *wire, Timeline *timeline, int activity)
{
    double step = timeline->slot_seconds / STEPS_PER_SLOT;
    for (int k = 0; k < timeline->rows * timeline->slots; k++) {
        int64_t steps = wire->reading ? 0 : llround(timeline->cells[k].seconds[activity] / step);
        wire_int64(wire, &steps);
        if (wire->reading && activity < ACTIVITY_COUNT)
            timeline->cells[k].seconds[activity] = (float)(larger((double)steps, 0) * step);
    }
}

void wire_timeline(Wire *wire, Timeline *timeline)
{
    wire_index(wire, &timeline->rows, TIMELINE_ROWS + 1);
    wire_index(wire, &timeline->slots, MOST_SLOTS + 1);
    wire_double(wire, &timeline->slot_seconds);
    int cells = timeline->rows * timeline->slots;
    bool is_grid = cells > 0 && cells <= MOST_CELLS && (timeline->slots & (timeline->slots - 1)) == 0 &&
                   timeline->slot_seconds >= FIRST_SLOT_SECONDS && isfinite(timeline->slot_seconds);
    if (!is_grid) {
        wire_require(wire, cells == 0);
        timeline_free(timeline);
        return;
    }
    if (wire->reading)
        timeline->cells = NEW(TimelineCell, cells);
    int activities = ACTIVITY_COUNT;
    wire_count(wire, &activities);
    for (int k = 0; k < activities && !wire->failed; k++)
        wire_activity(wire, timeline, wire_name(wire, k, activity_name, ACTIVITY_COUNT));
}
