/* Percentage error (Forrest, Hirst and Tomlin): by how much the estimate must be wrong for the node to beat
 * the incumbent, as a share of the room that its bound leaves. Without a cutoff it is best estimate. */
#include "common/base/numerics.h"
#include "lp/selection/selection.h"

static NodeRank rank_by_percentage_error(const Outlook *node, const Standing *standing)
{
    if (!isfinite(standing->cutoff))
        return rank_by_estimate(node, standing);
    return (NodeRank){node->estimate / larger(standing->cutoff - node->bound, EPSILON) - 1, node->bound};
}

const NodeStrategy percentage_error_strategy = {.rank = rank_by_percentage_error, .reads_cutoff = true};
