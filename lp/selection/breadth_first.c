/* Breadth first: the tree is searched level by level. */
#include "lp/selection/selection.h"

static NodeRank rank_shallowest_first(const Outlook *node, const Standing *standing)
{
    (void)standing;
    return (NodeRank){node->depth, node->bound};
}

const NodeStrategy breadth_first_strategy = {.rank = rank_shallowest_first};
