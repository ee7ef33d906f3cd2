/* The set in hand is always one that a test has proved infeasible, so the work can stop at any time. If the
 * relaxation is infeasible, Farkas proofs cut the set down at once. A deletion filter (Chinneck and
 * Dravnieks; Guieu and Chinneck for integers) then drops what it can, and proves that the rest is needed. */
#include "master/explain/explain.h"

#include <string.h>

#include "common/base/clock.h"
#include "common/base/numerics.h"
#include "master/explain/proofs.h"
#include "master/explain/subset_lp.h"
#include "master/log.h"
#include "master/solve.h"
#include "master/sub_mip.h"

/* A search on integers that have lost their bounds may never end, so each test has a limit on its work. Those
 * that reach it are repeated in a later pass, with more. */
#define LEAST_WORK_LIMIT 5e7
#define MOST_WORK_LIMIT 1e18
#define WORK_PER_FIRST_PROOF 3
#define WORK_GROWTH 8
#define PASSES_WITHOUT_TIME_LIMIT 3
#define SECONDS_BETWEEN_LINES 2.0

static const double bound_weights[] = {1, 1e-3};

typedef struct {
    const Model *model;
    Options options;
    Poll poll;
    Warnings log;
    double next_line; /* on the wall clock */
    Conditions set;
    SubsetLp *subset_lp; /* while the set is linear */
    double work_limit;
} Filter;

static Verdict test_by_search(Filter *filter, const Conditions *subset)
{
    Model *model = conditions_model(filter->model, subset);
    SubMipResult result = solve_sub_mip(&(SubMip){.model = model,
                                                  .options = &filter->options,
                                                  .cutoff = INFINITY,
                                                  .node_limit = INT64_MAX,
                                                  .work_limit = (int64_t)filter->work_limit,
                                                  .poll = filter->poll});
    Verdict verdict = result.values      ? VERDICT_FEASIBLE
                      : result.exhausted ? VERDICT_INFEASIBLE
                                         : VERDICT_UNDECIDED;
    free(result.values);
    model_free(model);
    return verdict;
}

/* Each drop takes a linear set nearer to having a solution, perhaps a huge one. So a drop needs a proof on
 * the rows as they are, which neither the warm LP's nor presolve's rounding has touched. */
static Verdict test(Filter *filter, const Conditions *subset)
{
    if (!filter->subset_lp)
        return test_by_search(filter, subset);
    if (subset_lp_has_point(filter->subset_lp, subset))
        return VERDICT_FEASIBLE;
    Verdict verdict = test_by_lp(filter->model, subset, &filter->options, filter->poll, NULL);
    if (verdict == VERDICT_UNDECIDED && test_by_search(filter, subset) == VERDICT_FEASIBLE)
        return VERDICT_FEASIBLE;
    return verdict;
}

static int needed_count(const Conditions *set)
{
    int count = 0;
    for (int k = 0; k < set->count; k++)
        count += set->items[k].needed;
    return count;
}

static void show_progress(Filter *filter)
{
    if (wall_seconds() < filter->next_line)
        return;
    log_line(filter->log, "%d conditions are left, of which %d are known to be needed", filter->set.count,
             needed_count(&filter->set));
    filter->next_line = wall_seconds() + SECONDS_BETWEEN_LINES;
}

static void replace_set(Filter *filter, Conditions set)
{
    array_free(&filter->set);
    filter->set = set;
}

/* Takes the subset, which becomes the set if it is infeasible. */
static Verdict try_subset(Filter *filter, Conditions subset)
{
    Verdict verdict = test(filter, &subset);
    if (verdict == VERDICT_INFEASIBLE)
        replace_set(filter, subset);
    else
        array_free(&subset);
    show_progress(filter);
    return verdict;
}

/* The deletion filter. */

/* Bounds go last, since the tests are far easier with them. */
static int stage_of(Condition condition)
{
    return is_row_side(condition) ? -1 : is_column_bound(condition) ? -2 : (int)condition.kind;
}

static int stage_end(const Conditions *set, int first)
{
    int end = first;
    while (end < set->count && stage_of(set->items[end]) == stage_of(set->items[first]))
        end++;
    return end;
}

static Conditions without_block(const Conditions *set, int first, int end)
{
    Conditions rest = {0};
    for (int k = 0; k < set->count; k++)
        if (k < first || k >= end || set->items[k].needed)
            array_push(&rest, set->items[k]);
    return rest;
}

/* One test for all columns that are in nothing else: they matter only if one conflicts with itself. */
static void drop_unlinked_columns(Filter *filter)
{
    bool *linked = linked_columns(filter->model, &filter->set);
    Conditions rest = {0};
    for (int k = 0; k < filter->set.count; k++) {
        Condition condition = filter->set.items[k];
        if (!(is_column_bound(condition) || condition.kind == COPPICE_INTEGRALITY) || linked[condition.index])
            array_push(&rest, condition);
    }
    free(linked);
    if (rest.count < filter->set.count)
        try_subset(filter, rest);
    else
        array_free(&rest);
}

/* Filters the stage that begins at `next`, and returns where the next one begins. Blocks double when they can
 * go and halve when they cannot, so finding k members among n takes about k log(n / k) tests. */
static int filter_stage(Filter *filter, int next)
{
    int end = stage_end(&filter->set, next);
    for (int block = (end - next + 1) / 2; next < end && !poll_says_stop(filter->poll);) {
        if (filter->set.items[next].needed) {
            next++;
            continue;
        }
        block = (int)smaller(block, end - next);
        int count = filter->set.count;
        Verdict verdict = try_subset(filter, without_block(&filter->set, next, next + block));
        end -= count - filter->set.count;
        if (verdict == VERDICT_INFEASIBLE)
            block *= 2;
        else if (block > 1)
            block /= 2;
        else
            filter->set.items[next++].needed = verdict == VERDICT_FEASIBLE;
    }
    return end;
}

static void run_passes(Filter *filter, bool has_time_limit)
{
    for (int pass = 0; has_time_limit || pass < PASSES_WITHOUT_TIME_LIMIT; pass++) {
        for (int next = 0; next < filter->set.count && !poll_says_stop(filter->poll);) {
            bool has_rows = is_row_side(filter->set.items[next]);
            next = filter_stage(filter, next);
            if (has_rows && !poll_says_stop(filter->poll))
                drop_unlinked_columns(filter);
        }
        filter->work_limit *= WORK_GROWTH;
        if (needed_count(&filter->set) == filter->set.count || filter->work_limit > MOST_WORK_LIMIT ||
            (filter->subset_lp && pass > 0) || poll_says_stop(filter->poll))
            return;
    }
}

/* The first proof. */

static bool beats_set(Filter *filter, const Conditions *proposal)
{
    return proposal->count > 0 && (filter->set.count == 0 || proposal->count < filter->set.count) &&
           test_by_lp(filter->model, proposal, &filter->options, filter->poll, NULL) == VERDICT_INFEASIBLE;
}

/* Takes a subset of the relaxation, which becomes the set if it is the smallest so far to prove infeasible.
 * One that does not may lack only some bounds, whose multipliers were too small to tell from zero. */
static void try_proposal(Filter *filter, Conditions proposal)
{
    bool is_better = beats_set(filter, &proposal);
    if (!is_better) {
        take_all_bounds(filter->model, &proposal);
        is_better = beats_set(filter, &proposal);
    }
    if (is_better)
        replace_set(filter, proposal);
    else
        array_free(&proposal);
}

static bool refute_relaxation(Filter *filter)
{
    const Model *model = filter->model;
    try_proposal(filter, shortest_unreachable_row(model, &filter->options));
    Conditions relaxation = all_conditions(model, true), support = {0};
    Verdict verdict = filter->set.count > 0
                          ? VERDICT_INFEASIBLE
                          : test_by_lp(model, &relaxation, &filter->options, filter->poll, &support);
    try_proposal(filter, support);
    for (int k = 0;
         k < COUNT_OF(bound_weights) && verdict != VERDICT_FEASIBLE && !poll_says_stop(filter->poll); k++)
        try_proposal(filter,
                     lightest_proof(model, &relaxation, bound_weights[k], &filter->options, filter->poll));
    if (verdict == VERDICT_INFEASIBLE && filter->set.count == 0)
        replace_set(filter, relaxation);
    else
        array_free(&relaxation);
    if (filter->set.count > 0)
        filter->subset_lp = subset_lp_create(model, &filter->set, &filter->options, filter->poll);
    return filter->set.count > 0;
}

static Verdict search_whole_model(Filter *filter, Error *error)
{
    filter->set = all_conditions(filter->model, false);
    Model *model = conditions_model(filter->model, &filter->set);
    Outcome outcome;
    solve(&(Job){.options = filter->options, .model = model, .poll = filter->poll}, &outcome, error);
    Verdict verdict = outcome.values                        ? VERDICT_FEASIBLE
                      : outcome.status == STATUS_INFEASIBLE ? VERDICT_INFEASIBLE
                                                            : VERDICT_UNDECIDED;
    filter->work_limit += WORK_PER_FIRST_PROOF * (double)outcome.statistics.counters[WORK];
    outcome_clear(&outcome);
    model_free(model);
    return verdict;
}

/* Limits and goals, such as a cutoff, would change what a test means. */
static Options options_of_tests(const Options *given)
{
    Options options = default_options();
    options.solution_limit = 1;
    options.feasibility_tolerance = given->feasibility_tolerance;
    options.integrality_tolerance = given->integrality_tolerance;
    options.seed = given->seed;
    options.threads = given->threads;
    options.memory_limit = given->memory_limit;
    options.presolve = given->presolve;
    memcpy(options.enabled, given->enabled, sizeof options.enabled);
    return options;
}

Explanation explain(const Model *model, const Options *options, Warnings log, Poll poll, Error *error)
{
    Filter filter = {.model = model,
                     .options = options_of_tests(options),
                     .poll = poll,
                     .log = log,
                     .next_line = wall_seconds() + SECONDS_BETWEEN_LINES,
                     .work_limit = LEAST_WORK_LIMIT};
    Verdict verdict = refute_relaxation(&filter) ? VERDICT_INFEASIBLE : search_whole_model(&filter, error);
    if (verdict == VERDICT_INFEASIBLE)
        run_passes(&filter, isfinite(options->time_limit));
    else
        array_free(&filter.set);
    subset_lp_free(filter.subset_lp);
    return (Explanation){verdict, filter.set};
}
