/* Last in, first out: depth first, in the least memory. Of nodes that came together the deepest is first.
 * Periodic best first interrupts it at intervals, to go on from a node of best bound. */
#include "lp/selection/selection.h"

enum { BEST_BOUND_INTERVAL = 100 };

NodeRank rank_newest_first(const Outlook *node, const Standing *standing)
{
    (void)standing;
    return (NodeRank){-(double)node->turn, -node->depth};
}

static bool follow_child(const Plunge *plunge, const Standing *standing)
{
    (void)standing;
    return plunge->to_child;
}

const NodeStrategy lifo_strategy = {.rank = rank_newest_first, .goes_by_age = true, .plunges = follow_child};
const NodeStrategy periodic_best_strategy = {.rank = rank_newest_first,
                                             .goes_by_age = true,
                                             .plunges = follow_child,
                                             .best_interval = BEST_BOUND_INTERVAL};
