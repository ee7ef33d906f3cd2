/* Best bound first, which solves the fewest nodes; with plunging, the default, their LPs are warmer too. */
#include "lp/selection/selection.h"

NodeRank rank_by_bound(const Outlook *node, const Standing *standing)
{
    (void)standing;
    return (NodeRank){node->bound, node->estimate};
}

const NodeStrategy best_bound_strategy = {.rank = rank_by_bound};
const NodeStrategy plunging_strategy = {.rank = rank_by_bound, .plunges = plunge_while_near};
