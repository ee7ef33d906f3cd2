/* Extended LIFO (Hajian and Mitra): depth first, to the child that moves its column the farthest. */
#include "lp/selection/selection.h"

static NodeRank rank_farthest_child_first(const Outlook *node, const Standing *standing)
{
    NodeRank rank = rank_newest_first(node, standing);
    rank.tie -= node->distance / (1 + node->distance); /* less than a level */
    return rank;
}

const NodeStrategy extended_lifo_strategy = {.rank = rank_farthest_child_first, .goes_by_age = true};
