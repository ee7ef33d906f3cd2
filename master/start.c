#include "master/start.h"

#include <string.h>

#include "common/base/clock.h"
#include "common/base/numerics.h"
#include "lp/heuristics/restriction.h"
#include "master/sub_mip.h"

enum { WORK_PER_ATTEMPT = 500000000, WORK_PER_NONZERO = 10000 };
#define NEAR_ENOUGH 0.5 /* the gap at which the search for the nearest solution ends */

/* In the order in which they are tried. A file leaves out both zeros and unknown values, hence the second. */
typedef enum { KEEP_INTEGERS, KEEP_NONZERO_INTEGERS, STAY_NEAR, ATTEMPT_KINDS } Attempt;

/* Returns false if the start says nothing that this attempt could use. */
static bool restrict_to_start(const Model *model, const double *start, Attempt attempt,
                              Restriction *restriction)
{
    double *lower = COPY(model->lower, model->columns), *upper = COPY(model->upper, model->columns);
    double *centre = NEW(double, model->columns);
    bool is_new = attempt != KEEP_NONZERO_INTEGERS;
    for (int column = 0; column < model->columns; column++) {
        bool is_known = model->integer[column] && fabs(start[column]) < HUGE_VALUE;
        double value = centre[column] = is_known ? rint(start[column]) : NAN;
        is_new |= value == 0;
        bool is_kept = attempt == KEEP_INTEGERS || (attempt == KEEP_NONZERO_INTEGERS && value != 0);
        if (is_kept && value >= lower[column] && value <= upper[column])
            lower[column] = upper[column] = value;
    }
    *restriction = restriction_create(model, lower, upper);
    if (attempt == STAY_NEAR)
        restriction_minimise_distance(restriction, centre);
    free(lower);
    free(upper);
    free(centre);
    return is_new;
}

static bool try_attempt(const Model *model, double *values, Attempt attempt, SubMip sub_mip)
{
    Options options = *sub_mip.options;
    options.gap = attempt == STAY_NEAR ? NEAR_ENOUGH : options.gap;
    sub_mip.options = &options;
    Restriction restriction;
    bool found = restrict_to_start(model, values, attempt, &restriction) &&
                 restriction_solve(&restriction, solve_sub_mip, sub_mip).found;
    if (found)
        memcpy(values, restriction.values, (size_t)model->columns * sizeof *values);
    restriction_free(&restriction);
    return found;
}

bool repair_start(const Model *model, const Options *options, double *values, Statistics *statistics,
                  Poll poll)
{
    if (!component_enabled(options, START_REPAIR) || model_is_lp(model))
        return false;
    double started = wall_seconds();
    SubMip sub_mip = {.options = options,
                      .cutoff = INFINITY,
                      .node_limit = INT64_MAX,
                      .work_limit = WORK_PER_ATTEMPT + WORK_PER_NONZERO * (int64_t)model_nonzeros(model),
                      .poll = poll};
    Attempt attempt = KEEP_INTEGERS;
    while (attempt < ATTEMPT_KINDS && !try_attempt(model, values, attempt, sub_mip))
        attempt++;
    if (attempt == STAY_NEAR) /* which paid no heed to the costs of the continuous columns */
        try_attempt(model, values, KEEP_INTEGERS, sub_mip);
    statistics_record_call(statistics, START_REPAIR, started, attempt < ATTEMPT_KINDS);
    return attempt < ATTEMPT_KINDS;
}
