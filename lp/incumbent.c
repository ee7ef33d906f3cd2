#include "lp/incumbent.h"

#include "lp/plugin/hooks.h"
#include "lp/rules/reduced_costs.h"

static void lower_cutoff(Search *search, double objective)
{
    Incumbent *incumbent = &search->incumbent;
    incumbent->objective = objective;
    search->queue.standing.has_solution = true;
    incumbent->cutoff =
        smaller(incumbent->cutoff, cutoff_below(search->granularity, search->options, objective));
    domain_set_cutoff(search->domain, incumbent->cutoff);
    queue_prune(&search->queue, incumbent->cutoff);
    fix_by_root_reduced_costs(search);
}

/* Takes over the values of the original model. `searched` is the same point in the searched one, or NULL. */
static double submit(Search *search, double *values, const double *searched, const char *source)
{
    Solution solution = {.values = values, .source = (char *)source};
    if (!hooks_admit(search, values, problem_admits(search->problem, values, &solution.objective))) {
        search->statistics->counters[SOLUTIONS_REJECTED]++;
        solution.objective = INFINITY;
    } else if (solution.objective < search->incumbent.objective - EPSILON) {
        search->statistics->counters[SOLUTIONS_FOUND]++;
        post_send(search->post, THE_MASTER, &(Message){.kind = MESSAGE_SOLUTION, .solution = solution});
        if (searched)
            memcpy(search->incumbent.values, searched, (size_t)search->model->columns * sizeof *searched);
        else
            problem_project(search->problem, values, search->incumbent.values);
        hooks_note_incumbent(search, values);
        lower_cutoff(search, solution.objective);
    }
    free(values);
    return solution.objective;
}

double submit_original_solution(Search *search, const double *values, const char *source)
{
    return submit(search, COPY(values, search->problem->original->columns), NULL, source);
}

double submit_solution(Search *search, const double *values, const char *source)
{
    const Model *model = search->model;
    double *rounded = COPY(values, model->columns);
    for (int k = 0; k < search->integers.count; k++)
        rounded[search->integers.items[k]] = rint(rounded[search->integers.items[k]]);
    double *original = NEW(double, search->problem->original->columns);
    problem_restore(search->problem, rounded, original);
    double objective = submit(search, original, rounded, source);
    free(rounded);
    return objective;
}

bool submit_heuristic_solution(Search *search, const double *values, Component heuristic)
{
    double before = search->incumbent.objective;
    if (!(model_objective(search->model, values) < before - EPSILON))
        return false;
    ComponentStatistics *statistics = &search->statistics->components[heuristic];
    statistics->found +=
        isfinite(submit_solution(search, values, strchr(component_descriptions[heuristic].name, '.') + 1));
    statistics->used += search->incumbent.objective < before;
    return search->incumbent.objective < before;
}

/* Rounding a column that is only nearly integral can cost much, or break a big-M row. */
bool submit_lp_solution(Search *search, const double *values, const char *source)
{
    double relaxed = model_objective(search->model, values),
           rounded = submit_solution(search, values, source);
    return relaxed > search->incumbent.cutoff || rounded <= relaxed + EPSILON * (1 + fabs(relaxed));
}

void adopt_incumbent(Search *search, const Solution *solution)
{
    search->incumbent.confirmed = smaller(search->incumbent.confirmed, solution->objective);
    if (solution->objective >= search->incumbent.objective)
        return;
    problem_project(search->problem, solution->values, search->incumbent.values);
    hooks_note_incumbent(search, solution->values);
    lower_cutoff(search, solution->objective);
}

bool incumbent_is_confirmed(const Search *search)
{
    return search->incumbent.confirmed <= search->incumbent.objective;
}
