/* Best estimate (Bénichou; Forrest, Hirst and Tomlin): the bound, plus what pseudocosts expect rounding to
 * cost. */
#include "lp/selection/selection.h"

NodeRank rank_by_estimate(const Outlook *node, const Standing *standing)
{
    (void)standing;
    return (NodeRank){node->bound + node->estimate, node->bound};
}

const NodeStrategy best_estimate_strategy = {.rank = rank_by_estimate};
