#include "master/gaps.h"

#include <float.h>

#include "common/base/numerics.h"

double gap_allowance(const Options *options, double objective)
{
    return larger(options->absolute_gap, options->gap * fabs(objective));
}

bool gap_is_closed(const Options *options, double objective, double bound)
{
    return isfinite(objective) && objective - bound <= gap_allowance(options, objective);
}

double provable_bound(const Options *options, double objective)
{
    if (gap_allowance(options, objective) <= DEFAULT_TOLERANCE) /* no objective is known more precisely */
        return objective;
    double bound = objective - gap_allowance(options, objective);
    /* Rounding must not show a wider gap than the one that was asked for. */
    if (objective - bound > options->absolute_gap && relative_gap(objective, bound) > options->gap)
        bound += 2 * DBL_EPSILON * larger(fabs(objective), fabs(bound));
    return bound;
}
