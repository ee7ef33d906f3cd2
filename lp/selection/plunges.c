/* When a plunge goes on. With any ranking, the last three make the mixed LIFO strategies of MOPS. */
#include <math.h>

#include "lp/selection/selection.h"

#define PROMISING_GAP_SHARE 0.5
#define CRITICAL_GAP_SHARE 0.25
enum { MOST_BACKTRACKS = 20, NODES_IN_A_PLUNGE = 100 };

static bool is_within(const Plunge *plunge, const Standing *standing, double share_of_gap)
{
    double gap = standing->cutoff - standing->best_bound;
    return !isfinite(gap) || plunge->bound <= standing->best_bound + share_of_gap * gap;
}

static bool began_well(const Plunge *plunge, const Standing *standing)
{
    return plunge->steps > 1 || is_within(plunge, standing, PROMISING_GAP_SHARE);
}

bool plunge_while_near(const Plunge *plunge, const Standing *standing)
{
    return plunge->backtracks <= MOST_BACKTRACKS && is_within(plunge, standing, PROMISING_GAP_SHARE);
}

bool plunge_to_leaf(const Plunge *plunge, const Standing *standing)
{
    return plunge->to_child && began_well(plunge, standing);
}

bool plunge_for_some_nodes(const Plunge *plunge, const Standing *standing)
{
    return plunge->steps <= NODES_IN_A_PLUNGE && began_well(plunge, standing);
}

bool plunge_within_bound(const Plunge *plunge, const Standing *standing)
{
    return is_within(plunge, standing, CRITICAL_GAP_SHARE);
}
