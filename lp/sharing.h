/* Nodes that come to a worker and leave it: on request, for lack of memory, or in exchange for better ones.
 * The queue has a budget of memory, which also bounds the cost of packing it for a report. */
#pragma once

#include "common/transport/gauge.h"
#include "lp/search.h"

typedef struct {
    MemoryGauge gauge;
    double usual_budget, budget; /* the second is less while memory is short */
    double node_bytes;           /* the mean, at the last weighing */
    bool manager_is_crowded;
    int64_t next_weighing; /* a count of the queue's pushes */
    Outlook rival;         /* the first of the manager's queue, as far as is known here */
    int64_t next_exchange; /* in work */
    int64_t work_at_snapshot;
} Sharing;

Sharing sharing_create(const Search *search);
void sharing_accept(Sharing *sharing, Search *search, const Lease *lease);

/* Reports lack only their status. A node in hand is kept as it is, so the kernel must have none. */
Report sharing_snapshot(Sharing *sharing, Search *search);
bool sharing_snapshot_is_cheap(const Sharing *sharing, const Search *search);
Report sharing_donate(Sharing *sharing, Search *search, int parts);
/* Returns true, and a report, if the worse half of the queue must go for lack of memory, or all of it should
 * go because the manager has better nodes. */
bool sharing_unload(Sharing *sharing, Search *search, Report *report);

/* For each tick. As room runs out it shrinks the budget and then searches deeper; past it, it tells the
 * master. */
void sharing_watch_memory(Sharing *sharing, Search *search);
