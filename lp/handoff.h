/* When a subtree goes to the dense kernel, and how it comes back. The choice rests on work that is measured
 * as the search goes: what a node costs in the sparse LP, against what it would cost in a tableau of the size
 * that is left. */
#pragma once

#include "lp/search.h"

Handoff *handoff_create(Search *search);
void handoff_free(Handoff *handoff);

/* What the sparse LP took to solve a child from its parent's basis. */
void handoff_measure_node(Search *search, int64_t work, int64_t iterations);
/* After an optimal, fractional LP, once for each node: would the kernel pay here? */
bool handoff_is_wanted(Search *search);
/* Returns true if the kernel has taken over the node in hand. */
bool handoff_begin(Search *search);
/* Did the last node that was not pruned go to the kernel? */
bool handoff_is_usual(const Search *search);
/* Runs one slice. Returns STAGE_CLOSED once the subtree is finished or back in the queue. */
Stage handoff_search(Search *search);
/* Puts what is left of the subtree in the queue, in place of the node in hand. */
void handoff_take_back(Search *search);

int64_t handoff_work(const Search *search);
int handoff_open_count(const Search *search);
double handoff_bound(const Search *search);
