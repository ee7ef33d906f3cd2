/* Least infeasibility: below the LP solution that is the nearest to being discrete, whatever it costs. */
#include "lp/selection/selection.h"

static NodeRank rank_by_infeasibility(const Outlook *node, const Standing *standing)
{
    (void)standing;
    return (NodeRank){node->infeasibility, node->bound};
}

const NodeStrategy least_infeasibility_strategy = {.rank = rank_by_infeasibility};
