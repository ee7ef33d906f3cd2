/* What a solve looks for. A sub-MIP inherits the options, but always looks for one optimum. */
#pragma once

#include "common/base/numerics.h"
#include "common/model/model.h"
#include "common/options/options.h"

/* Are several solutions wanted, distinct in their discrete choices? */
static inline bool lists_solutions(const Options *options)
{
    return options->sub_mip.depth == 0 && (options->best_count > 1 || options->all_optimal);
}

/* By less than this a solution is no better than another, whatever the gaps. */
static inline double objective_noise(double objective)
{
    return EPSILON + 1e-13 * fabs(objective);
}

/* The largest objective that counts as equal to this one. */
static inline double tying_objective(double objective)
{
    return objective + DEFAULT_TOLERANCE + EPSILON * fabs(objective);
}

/* The largest internal objective that meets the option `cutoff`. */
static inline double wanted_objective(const Options *options, const Model *original)
{
    bool applies = options->sub_mip.depth == 0 && isfinite(options->cutoff);
    return applies ? tying_objective(model_switch_sense(original, options->cutoff)) : INFINITY;
}
