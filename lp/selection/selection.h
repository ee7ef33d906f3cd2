/* Node selection. A strategy ranks open nodes, and the same ranking orders the manager's subtrees. To add
 * one, name it in NodeSelection and in the option's choices, and list it in selection.c. */
#pragma once

#include "common/model/outlook.h"
#include "common/options/options.h"

/* How the search stands, as far as one queue knows. */
typedef struct {
    bool has_solution;
    double cutoff, best_bound;
    RootOutlook root;
} Standing;

/* The least key goes first, and then the least `tie`. Neither is ever a NaN. */
typedef struct {
    double key, tie;
} NodeRank;

/* A plunge goes on to a child or a near sibling, whose LP is warm, whatever its rank. */
typedef struct {
    int steps, backtracks; /* with the next one counted */
    bool to_child;         /* of the last node that was branched on */
    double bound;          /* of the next node */
} Plunge;

typedef bool PlungeRule(const Plunge *plunge, const Standing *standing);

typedef struct NodeStrategy {
    NodeRank (*rank)(const Outlook *node, const Standing *standing);
    bool reads_cutoff;   /* so its ranks grow stale */
    bool goes_by_age;    /* so its key means nothing outside one worker */
    PlungeRule *plunges; /* NULL for never */
    int best_interval;   /* a node of best bound is taken once in this many; 0 for never */
    /* A mixed strategy has only this: the one that it follows for now. */
    const struct NodeStrategy *(*follows)(const Standing *standing);
} NodeStrategy;

extern const NodeStrategy plunging_strategy, lifo_strategy, extended_lifo_strategy, breadth_first_strategy,
    best_bound_strategy, worst_bound_strategy, periodic_best_strategy, least_infeasibility_strategy,
    best_projection_strategy, best_estimate_strategy, percentage_error_strategy, mixed_projection_strategy,
    mixed_estimate_strategy, mixed_error_strategy;

PlungeRule plunge_while_near, plunge_to_leaf, plunge_for_some_nodes, plunge_within_bound;
NodeRank rank_by_bound(const Outlook *node, const Standing *standing);
NodeRank rank_newest_first(const Outlook *node, const Standing *standing);
NodeRank rank_by_estimate(const Outlook *node, const Standing *standing);

/* The strategy in force, with the options' changes to it. A sub-MIP, or NULL options, has the default. */
NodeStrategy choose_strategy(const Options *options, const Standing *standing);

static inline bool ranks_before(NodeRank a, NodeRank b)
{
    return a.key < b.key || (a.key == b.key && a.tie < b.tie);
}
