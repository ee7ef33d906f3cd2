/* The mixed strategies of MOPS: least infeasibility finds the first solution, and another takes over. */
#include <math.h>

#include "lp/selection/selection.h"

#define SMALL_GAP 0.05

static const NodeStrategy *then_projection(const Standing *standing)
{
    return standing->has_solution ? &best_projection_strategy : &least_infeasibility_strategy;
}

static const NodeStrategy *then_estimate(const Standing *standing)
{
    return standing->has_solution ? &best_estimate_strategy : &least_infeasibility_strategy;
}

static const NodeStrategy *then_estimate_and_error(const Standing *standing)
{
    bool is_close = standing->cutoff - standing->best_bound < SMALL_GAP * (1 + fabs(standing->best_bound));
    return standing->has_solution && is_close ? &percentage_error_strategy : then_estimate(standing);
}

const NodeStrategy mixed_projection_strategy = {.follows = then_projection};
const NodeStrategy mixed_estimate_strategy = {.follows = then_estimate};
const NodeStrategy mixed_error_strategy = {.follows = then_estimate_and_error};
