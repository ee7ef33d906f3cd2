/* Worst bound first: such nodes are the nearest to being pruned, so the queue stays short. */
#include "lp/selection/selection.h"

static NodeRank rank_by_worst_bound(const Outlook *node, const Standing *standing)
{
    (void)standing;
    return (NodeRank){-node->bound, -node->depth};
}

const NodeStrategy worst_bound_strategy = {.rank = rank_by_worst_bound};
