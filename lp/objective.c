#include "lp/objective.h"

#include "common/options/goals.h"

#define LARGEST_DENOMINATOR 1e6
#define COST_ROUNDING                                                                                        \
    1e-14                /* the relative error of a decimal cost that has been through a few operations      \
                          */
#define STEP_MARGIN 1e-4 /* the share of a step that is left for the error of an LP bound */

static bool is_whole(double value)
{
    return distance_to_integer(value) <= COST_ROUNDING * fabs(value);
}

/* The least whole multiplier that makes the value whole, by continued fractions; infinite if it is too large.
 */
static double denominator(double value)
{
    double previous = 0, current = 1, rest = fabs(value) - floor(fabs(value));
    while (!is_whole(value * current)) {
        if (rest == 0 || current > LARGEST_DENOMINATOR)
            return INFINITY;
        double quotient = floor(1 / rest), next = quotient * current + previous;
        rest = 1 / rest - quotient;
        previous = current;
        current = next;
    }
    return current;
}

Granularity objective_granularity(const Model *model, const Options *options)
{
    const Granularity none = {0};
    if (!options->granularity || !options->dual_reductions)
        return none;
    double scale = 1;
    for (int column = 0; column < model->columns; column++) {
        if (model->cost[column] == 0)
            continue;
        scale *= denominator(model->cost[column] * scale);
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
