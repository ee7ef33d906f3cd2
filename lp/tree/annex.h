/* What a step of a path carries beyond bounds. All zeros is nothing. */
#pragma once

#include "common/model/bound.h"
#include "common/model/cut.h"
#include "common/model/variable.h"

typedef struct {
    CutList rows;                 /* branching rows, which stay in the LP for the whole subtree */
    PricedBounds variable_bounds; /* on generated variables */
    Bytes data;                   /* a plugin's, for the subtree */
    bool has_data;
    /* The step only leads into a node, whose own inferences make the next one. So it adds no depth that a
     * user would count. */
    bool is_prelude;
    BoundChange history; /* for a node with a distance: the column and the way whose pseudocost it teaches */
    Bytes local_trees;   /* if it leads into the rest of a local branching that is to go on */
    /* For a list of solutions: members of sets that are nonzero in all that the subtree must find. No bound
     * can say so. */
    IntArray nonzero_members;
} Annex;

void annex_free(Annex *annex);
void wire_annex(Wire *wire, Annex *annex, int columns);
