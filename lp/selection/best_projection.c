/* Best projection (Hirst; Mitra): the bound, plus the node's infeasibility at the price that a unit of it
 * cost between the root and the incumbent. */
#include "common/base/numerics.h"
#include "lp/selection/selection.h"

#define ASSUMED_RELATIVE_GAP 0.1 /* at the root, while there is no cutoff */

static NodeRank rank_by_projection(const Outlook *node, const Standing *standing)
{
    RootOutlook root = standing->root;
    double gap = isfinite(standing->cutoff) ? larger(standing->cutoff - root.objective, 0)
                                            : ASSUMED_RELATIVE_GAP * larger(fabs(root.objective), 1);
    double price = root.infeasibility > 0 ? gap / root.infeasibility : 0;
    return (NodeRank){node->bound + price * node->infeasibility, node->bound};
}

const NodeStrategy best_projection_strategy = {.rank = rank_by_projection, .reads_cutoff = true};
