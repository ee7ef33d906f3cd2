#include "lp/incumbent.h"

#include "common/model/choices.h"
#include "common/options/goals.h"
#include "lp/plugin/hooks.h"
#include "lp/pricing/priced_node.h"
#include "lp/rules/reduced_costs.h"

void lower_cutoff(Search *search, double cutoff)
{
    Incumbent *incumbent = &search->incumbent;
    incumbent->cutoff = smaller(incumbent->cutoff, cutoff);
    domain_set_cutoff(search->domain, incumbent->cutoff);
    (lists_solutions(search->options) ? queue_prune_if_due : queue_prune)(&search->queue, incumbent->cutoff);
    fix_by_root_reduced_costs(search);
}

/* When several solutions are wanted, only the master's list says where the cutoff is. */
static void improve_incumbent(Search *search, double objective)
{
    search->incumbent.objective = objective;
    search->queue.standing.has_solution = true;
    if (!lists_solutions(search->options))
        lower_cutoff(search, cutoff_below(search->granularity, search->options, objective));
}

static bool improves(const Search *search, double objective)
{
    return objective < search->incumbent.objective - EPSILON;
}

static bool is_of_interest(const Search *search, double objective)
{
    return objective <= wanted_objective(search->options, search->problem->original) &&
           (improves(search, objective) ||
            (lists_solutions(search->options) && objective <= search->incumbent.cutoff));
}

/* With sets, only a node's own solution is known to be the best of its nonzero members, and to need them all.
 * The others come up again at their nodes. */
static bool may_come_from(const Search *search, const char *source)
{
    return !lists_solutions(search->options) || strcmp(source, NODE_SOURCE) == 0 ||
           !model_has_sets(search->problem->original);
}

/* One for the list goes by way of the manager, so that it cannot be lost once its node is reported closed. */
static void send_solution(Search *search, const Solution *solution)
{
    search->statistics->counters[SOLUTIONS_FOUND]++;
    post_send(search->post, lists_solutions(search->options) ? post_superior(search->post) : THE_MASTER,
              &(Message){.kind = MESSAGE_SOLUTION, .solution = *solution});
}

/* Takes over the values of the original model. `searched` is the same point in the searched one, or NULL. */
static double submit(Search *search, double *values, const double *searched, const char *source)
{
    Solution solution = {.values = values, .source = (char *)source};
    if (!hooks_admit(search, values, hooks_model_admits(search, values, &solution.objective))) {
        search->statistics->counters[SOLUTIONS_REJECTED]++;
        solution.objective = INFINITY;
    }
    if (search->pricing)
        solution.variables = *hooks_variables(search);
    bool is_sent = isfinite(solution.objective) && is_of_interest(search, solution.objective) &&
                   may_come_from(search, source);
    if (is_sent)
        send_solution(search, &solution);
    if (is_sent && improves(search, solution.objective)) {
        if (searched)
            memcpy(search->incumbent.values, searched, (size_t)search->model->columns * sizeof *searched);
        else
            problem_project(search->problem, values, search->incumbent.values);
        hooks_note_incumbent(search, values);
        pricing_note_incumbent(search, &solution.variables);
        improve_incumbent(search, solution.objective);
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

double submit_priced_solution(Search *search, const double *values, const Assignments *variables,
                              const char *source)
{
    Assignments rounded = assignments_copy(variables), *shown = hooks_show_variables(search, &rounded);
    double objective = submit_solution(search, values, source);
    hooks_show_variables(search, shown);
    assignments_free(&rounded);
    return objective;
}

bool submit_heuristic_solution(Search *search, const double *values, Component heuristic)
{
    double before = search->incumbent.objective;
    if (!is_of_interest(search, model_objective(search->model, values)))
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
    pricing_note_incumbent(search, &solution->variables);
    improve_incumbent(search, solution->objective);
}

bool incumbent_is_confirmed(const Search *search)
{
    return search->incumbent.confirmed <= search->incumbent.objective;
}
