/* Local branching as exact search (Lichtenberger), as the rest of the worker sees it.
 *
 * The worker that has the root steers. Its lease is one node, the rest: the root, less the regions of the
 * trees that have been searched to their end. A tree is a second copy of part of the rest, so aborting or
 * losing one never loses a solution. Trees are searched in short stints, here and on idle workers. Once no
 * tree is active, the rest goes into the queue like any other node. */
#pragma once

#include "lp/search.h"

/* NULL unless the options ask for local trees. */
LocalBranching *local_create(const Search *search);

/* At a node that is about to be branched on: if it is the root, or a rest from a snapshot, takes it as the
 * rest and returns true. */
bool local_begin(Search *search);
/* The rest while this worker steers, and otherwise NULL. The search's own nodes are then a stint's. */
const Node *local_rest(const Search *search);
/* The rest, with the trees, so that whoever gets it steers on. */
Subtree local_pack_rest(Search *search);

/* In place of search_step() while this worker steers or has no lease. Returns false if it has to wait. */
bool local_step(Search *search);
bool local_has_stint(const Search *search);
/* For MESSAGE_STINT and MESSAGE_STINT_DONE. */
void local_receive(Search *search, Message *message);
/* Forgets the rest, the trees and the stint, but not the search's own nodes. */
void local_abandon(Search *search);

/* Aborts the largest tree if the open nodes of all take more than this. */
void local_limit_memory(Search *search, double bytes);
/* The worker's count of nodes at which its stint ends, or INT64_MAX. */
int64_t local_node_limit(const Search *search);
/* The effort of a stint is reported under the lease of the worker that steers. This is what others have
 * spent for this worker, less what it has spent for them. */
Effort local_borrowed_effort(const Search *search);
