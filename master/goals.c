#include "master/goals.h"

#include <string.h>

#include "common/model/choices.h"
#include "master/announcements.h"

bool check_goals(const Job *job, Error *error)
{
    /* Otherwise a better negative optimum would widen the range of objectives that count. */
    if (job->options.all_optimal && job->options.gap > 1 && lists_solutions(&job->options))
        return fail(error, ERROR_BAD_INPUT, "with all-optimal, gap must be at most 1, not %g",
                    job->options.gap);
    return true;
}

void adapt_to_goals(const Master *master, Options *options)
{
    if (master->seeks_feasibility) /* any solution proves the model unbounded */
        options->cutoff = INFINITY;
    if (master->seeks_feasibility || is_pure_lp(master)) {
        options->best_count = 1;
        options->all_optimal = false;
    }
    if (!lists_solutions(options))
        return;
    options->dual_reductions = false;
    options->heuristics &= !model_has_sets(master->outcome->model); /* they find no optimum of an LP */
}

void announce_goals(Master *master)
{
    const Problem *problem = master->problem;
    master->pruned_bound =
        smaller(master->pruned_bound, wanted_objective(&problem->options, problem->original));
    if (lists_solutions(&problem->options))
        announce_cutoff(master);
}

bool add_to_list(Master *master, const Solution *solution)
{
    Listing *listing = &master->outcome->listing;
    const Options *options = &master->problem->options;
    double cutoff = listing_cutoff(listing, options);
    ListingChange change = listing_add(listing, master->outcome->model, options, solution->values);
    if (listing_cutoff(listing, options) < cutoff)
        announce_cutoff(master);
    return change == LISTING_GAINED_ONE;
}

bool has_reached_target(const Master *master)
{
    const Options *options = &master->job->options;
    const Outcome *outcome = master->outcome;
    return isfinite(options->target) && options->sub_mip.depth == 0 && outcome->values &&
           outcome->objective <= tying_objective(model_switch_sense(outcome->model, options->target));
}

void conclude_goals(Master *master)
{
    Outcome *outcome = master->outcome;
    const Options *options = master->problem ? &master->problem->options : &master->job->options;
    if (outcome->status == STATUS_INFEASIBLE && isfinite(wanted_objective(options, outcome->model))) {
        outcome->bound = model_switch_sense(outcome->model, options->cutoff);
        give_warning(master->job->warnings, "no solution is as good as the cutoff, %.12g", options->cutoff);
    }
    if (outcome->status == STATUS_UNBOUNDED)
        listing_free(&outcome->listing);
    Listing *listing = &outcome->listing;
    if (listing->solutions.count == 0)
        return;
    /* A limit may have come before the start was listed. */
    if (outcome->objective < listing->solutions.items[0]->objective - DEFAULT_TOLERANCE)
        listing_add(listing, outcome->model, options, outcome->values);
    /* Of equally good solutions, the one in the first file is to be the first of the list. */
    memcpy(outcome->values, listing->solutions.items[0]->values,
           (size_t)outcome->model->columns * sizeof(double));
    outcome->objective = listing->solutions.items[0]->objective;
    outcome->bound = smaller(outcome->bound, outcome->objective);
    master->solution_file.stale = true;
    if (outcome->status == STATUS_OPTIMAL && listing_is_capped(listing, options)) {
        outcome->status = STATUS_SOLUTION_LIMIT;
        give_warning(master->job->warnings,
                     "the list has reached its cap of %d optimal solutions, and there may be more; "
                     "raise %s, and start afresh",
                     listing->solutions.count,
                     options->best_count > 1 ? "best" : "all-optimal.max-solutions");
    }
}
