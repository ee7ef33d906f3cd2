/* A plugin's local cuts go to the pool under a key for their subtree: a hash of every bound, row and datum on
 * the path to it. Two workers whose keys agree are in the same subproblem. A node has its key only once it
 * has been branched on, so its cuts wait until then. */
#pragma once

#include "lp/search.h"

/* All zeros is none. */
typedef struct {
    PathKeys keys;
    CutList unshared;
} LocalCuts;

/* Of the nodes above the one in hand; none without a plugin. Good until the search moves. */
PathKeys local_cuts_path(LocalCuts *local, const Search *search);
void local_cuts_leave_scopes(LocalCuts *local, Scope deepest);
/* Moves the cuts whose nodes have keys to the end of the list. */
void local_cuts_take(LocalCuts *local, const Search *search, CutList *cuts);
void local_cuts_free(LocalCuts *local);
