/* Branching objects (Eső): splits of the node in hand into two or more children, each with bounds on any
 * columns and with rows of its own. The children together must hold one of the node's best solutions. */
#pragma once

#include "lp/search.h"

typedef struct {
    BoundChanges bounds;
    Annex annex; /* its rows have BRANCHING_OBJECTS as their source, and any scope */
    bool pruned;
    double estimate; /* of how far above its bound its best solution lies, if that is known */
    double distance; /* that it moves the LP solution, if the history in its annex is to learn from it */
    /* Filled by branch_on_objects(), from a trial or else from the parent. */
    double bound, objective;
    int fractional_count;
} BranchChild;

typedef ARRAY(BranchChild) BranchObject;
typedef ARRAY(BranchObject) BranchObjects;

/* Has the last word on the choices. Either function may be NULL. */
typedef struct {
    bool (*is_better)(void *context, const BranchObject *object, const BranchObject *best, bool by_rule);
    int (*first_child)(void *context, const BranchObject *chosen, int by_objective);
    void *context;
} BranchJudge;

/* After an optimal LP: picks one object, by strong branching if there are several, and queues its children.
 * The node is then closed, and the LP's solution is gone. */
void branch_on_objects(Search *search, BranchObjects *objects, BranchJudge judge);
/* Queues the children as they are, with no look at the LP. */
void queue_object(Search *search, BranchObject *object, WarmStart *start, int first);
void branch_objects_free(BranchObjects *objects);
