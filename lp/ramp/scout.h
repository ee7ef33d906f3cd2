/* What a worker does while it waits for its first lease: it races the first LP, separates at the root in its
 * own way, and probes its share of the binary columns. Its cuts reach the others through the pools, and its
 * bounds through the managers. */
#pragma once

#include "lp/search.h"

typedef enum { SCOUT_RACES, SCOUT_SEPARATES, SCOUT_AWAITS_CUTS, SCOUT_PROBES, SCOUT_IS_DONE } ScoutTask;

typedef struct {
    ScoutTask task;
    bool has_begun;
    int64_t next_column; /* a place in the list of integer columns */
} Scout;

Scout scout_create(const Search *search);
/* Is the first LP, which heuristics need, still being solved by others? */
bool scout_awaits_basis(const Search *search);
/* Returns false if it has to wait. */
bool scout_step(Scout *scout, Search *search);
