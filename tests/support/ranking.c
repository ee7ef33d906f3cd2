#include "tests/support/check.h"

#include "tests/support/ranking.h"

#include <string.h>

#include "common/model/check.h"
#include "tests/support/enumerate.h"

#define OBJECTIVE_NOISE 1e-4

/* Entities differ where one column is zero and the other is not, or else by whole numbers. */
static bool make_same_choices(const Model *model, const double *a, const double *b)
{
    for (int column = 0; column < model->columns; column++)
        if (model->integer[column] && a[column] != b[column])
            return false;
    for (const Entity *entity = model->entities.items; entity < model->entities.items + model->entities.count;
         entity++) {
        for (int k = 0; entity->kind != ENTITY_INDICATOR && k < entity_column_count(entity); k++) {
            double x = a[entity_column(entity, k)], y = b[entity_column(entity, k)];
            if (entity->kind == ENTITY_PARTIAL_INTEGER
                    ? fabs(fmin(x, entity->upper) - fmin(y, entity->upper)) > 0.5
                    : (fabs(x) > DEFAULT_TOLERANCE) != (fabs(y) > DEFAULT_TOLERANCE))
                return false;
        }
    }
    return true;
}

typedef struct {
    const Model *model;
    double *previous;
    DoubleArray ranking;
} Ranker;

/* The vertices of one integer point are visited together. */
static void rank_point(void *context, const double *values)
{
    Ranker *ranker = context;
    double objective = model_objective(ranker->model, values);
    if (ranker->ranking.count > 0 && make_same_choices(ranker->model, ranker->previous, values))
        array_last(&ranker->ranking) = smaller(array_last(&ranker->ranking), objective);
    else
        array_push(&ranker->ranking, objective);
    memcpy(ranker->previous, values, (size_t)ranker->model->columns * sizeof *values);
}

static int compare_objectives(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void sort_ranking(DoubleArray *ranking)
{
    if (ranking->count > 1)
        qsort(ranking->items, (size_t)ranking->count, sizeof(double), compare_objectives);
}

DoubleArray enumerate_ranking(const Model *model)
{
    Ranker ranker = {model, NEW(double, model->columns), {0}};
    enumerate_solutions(model, rank_point, &ranker);
    free(ranker.previous);
    sort_ranking(&ranker.ranking);
    return ranker.ranking;
}

static int expected_count(const Job *job, const DoubleArray *ranking)
{
    const Options *options = &job->options;
    double worst = isfinite(options->cutoff) ? model_switch_sense(job->model, options->cutoff) : INFINITY;
    if (options->all_optimal && ranking->count > 0)
        worst = smaller(worst, ranking->items[0] + options->absolute_gap);
    int count = 0, most = options->all_optimal ? options->all_optimal_cap : options->best_count;
    while (count < ranking->count && count < most && ranking->items[count] <= worst)
        count++;
    return count;
}

void assert_list_matches(const Job *job, const Outcome *outcome, const DoubleArray *ranking, int label)
{
    int count = expected_count(job, ranking);
    bool is_capped = job->options.all_optimal && count == job->options.all_optimal_cap;
    Status status = is_capped ? STATUS_SOLUTION_LIMIT : count > 0 ? STATUS_OPTIMAL : STATUS_INFEASIBLE;
    if (outcome->status != status || outcome_listed_count(outcome) != count)
        fail_msg("case %d: %s with %d solutions, not %s with %d", label, status_names[outcome->status],
                 outcome_listed_count(outcome), status_names[status], count);
    for (int k = 0; k < count; k++) {
        Listed solution = outcome_listed(outcome, k);
        if (fabs(solution.objective - ranking->items[k]) >
            OBJECTIVE_NOISE + EPSILON * fabs(solution.objective))
            fail_msg("case %d: solution %d has %.9g, not %.9g", label, k, solution.objective,
                     ranking->items[k]);
        assert_int_equal(
            worst_violation(job->model, solution.values, DEFAULT_TOLERANCE, DEFAULT_TOLERANCE).kind,
            VIOLATION_NONE);
        assert_near(model_objective(job->model, solution.values), solution.objective, EPSILON);
        for (int earlier = 0; earlier < k; earlier++)
            assert_false(
                make_same_choices(job->model, outcome_listed(outcome, earlier).values, solution.values));
    }
}

void assert_lists(const Job *job, const DoubleArray *ranking, int label, ListTally *tally)
{
    Outcome outcome;
    Error error = {0};
    if (!solve(job, &outcome, &error))
        fail_msg("case %d: %s", label, error.message);
    assert_list_matches(job, &outcome, ranking, label);
    statistics_add(&tally->statistics, &outcome.statistics);
    tally->solutions += outcome_listed_count(&outcome);
    tally->capped += outcome.status == STATUS_SOLUTION_LIMIT;
    for (int k = 1; k < outcome_listed_count(&outcome); k++)
        tally->ties += ranking->items[k] == ranking->items[k - 1];
    outcome_clear(&outcome);
}
