#include "lp/objective.h"

#include "common/base/fractions.h"
#include "common/options/goals.h"

#define LARGEST_DENOMINATOR 1e6
#define COST_ROUNDING 1e-14 /* the relative error of a decimal cost after a few operations */
#define STEP_MARGIN 1e-4    /* the share of a step that is left for the error of an LP bound */

Granularity objective_granularity(const Model *model, const Options *options)
{
    const Granularity none = {0};
    if (!options->granularity || !options->dual_reductions)
        return none;
    double scale = 1;
    for (int column = 0; column < model->columns; column++) {
        if (model->cost[column] == 0)
            continue;
        scale *= least_denominator(model->cost[column] * scale, COST_ROUNDING, LARGEST_DENOMINATOR);
        if (!model->integer[column] || scale > LARGEST_DENOMINATOR)
            return none;
    }
    int64_t divisor = 0;
    for (int column = 0; column < model->columns; column++) {
        if (fabs(model->cost[column] * scale) > EPSILON / COST_ROUNDING * LARGEST_DENOMINATOR)
            return none;
        divisor = greatest_common_divisor(divisor, llround(model->cost[column] * scale));
    }
    return (Granularity){.base = model->offset, .step = (double)divisor / scale};
}

static double margin(Granularity granularity, double value)
{
    return larger(STEP_MARGIN * granularity.step, DEFAULT_TOLERANCE) + EPSILON * fabs(value);
}

double granular_bound(Granularity granularity, double bound)
{
    if (granularity.step == 0 || !isfinite(bound))
        return bound;
    double steps = ceil((bound - margin(granularity, bound) - granularity.base) / granularity.step);
    return larger(bound, granularity.base + steps * granularity.step);
}

double cutoff_below(Granularity granularity, const Options *options, double incumbent)
{
    if (!isfinite(incumbent))
        return incumbent;
    double noise = objective_noise(incumbent);
    double cutoff = incumbent - larger(larger(options->absolute_gap, options->gap * fabs(incumbent)), noise);
    if (granularity.step == 0)
        return cutoff;
    double level =
        granularity.base + floor((cutoff - granularity.base) / granularity.step) * granularity.step;
    return smaller(cutoff, level + margin(granularity, level));
}
