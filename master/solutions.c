#include "master/solutions.h"

#include "common/base/numerics.h"
#include "common/model/choices.h"
#include "master/announcements.h"
#include "master/gaps.h"
#include "master/goals.h"
#include "master/plugin/plugin.h"
#include "master/standing.h"
#include "master/start.h"
#include "master/violation.h"
#include "master/watcher.h"

static void exchange(double **a, double **b)
{
    double *first = *a;
    *a = *b;
    *b = first;
}

/* Takes a feasible solution if it is better, and leaves the old incumbent in its place. An LP's optimum is
 * always taken, for its duals, and is its own bound. */
static bool adopt_if_better(Master *master, Solution *solution)
{
    Outcome *outcome = master->outcome;
    double objective =
        model_objective(outcome->model, solution->values) + assignments_cost(&solution->variables);
    bool is_lp_optimum = solution->duals && !master->seeks_feasibility;
    master->pruned_bound =
        is_lp_optimum ? objective
                      : smaller(master->pruned_bound, provable_bound(&master->job->options, objective));
    bool is_elite = master->job->options.sub_mip.depth == 0 && !plugin_prices(master->job->plugin) &&
                    elite_admit(&master->elite, solution, outcome->model->columns);
    if (!is_lp_optimum && !(objective < outcome->objective)) {
        if (is_elite)
            announce_runner_up_if_due(master, solution);
        return false;
    }
    Assignments variables = assignments_copy(&solution->variables);
    array_push(&outcome->incumbents,
               (IncumbentRecord){elapsed(master), objective,
                                 duplicate_text(solution->source ? solution->source : "")});
    outcome->objective = objective;
    exchange(&outcome->values, &solution->values);
    assignments_free(&outcome->variables);
    outcome->variables = variables;
    if (!master->seeks_feasibility) {
        exchange(&outcome->duals, &solution->duals);
        exchange(&outcome->reduced_costs, &solution->reduced_costs);
    }
    master->solution_file.stale = true;
    progress_show(&master->table, master_standing(master), solution->source);
    tell_watcher(master, true);
    return true;
}

/* The master's door. Before the first presolve there is no problem yet, but the door needs only this much. */
static bool admits(Master *master, Solution *solution)
{
    Problem door = {.options = master->job->options, .original = (Model *)master->outcome->model};
    return master_model_admits(master->plugin, &door, solution) &&
           master_plugin_admits(master->plugin, solution);
}

static bool is_wanted(const Master *master, const Solution *solution)
{
    return solution->objective <= wanted_objective(&master->job->options, master->outcome->model);
}

static bool adopt_before_search(Master *master, Solution *solution)
{
    const Options *options = &master->job->options;
    Outcome *outcome = master->outcome;
    if (lists_solutions(options) && !model_has_sets(outcome->model))
        listing_add(&outcome->listing, outcome->model, options, solution->values);
    return adopt_if_better(master, solution);
}

bool offer_solution(Master *master, Solution *solution)
{
    bool adopted =
        admits(master, solution) && is_wanted(master, solution) && adopt_before_search(master, solution);
    master->outcome->solutions += adopted;
    save_solution_if_due(&master->solution_file, master->job, master->outcome);
    return adopted;
}

void drop_unwanted_incumbent(Master *master)
{
    Outcome *outcome = master->outcome;
    if (is_wanted(master, &(Solution){.objective = outcome->objective}))
        return;
    free(outcome->values);
    outcome->values = NULL;
    assignments_free(&outcome->variables);
    outcome->objective = master->pruned_bound = INFINITY;
    master->solution_file.stale = false;
}

void take_solution(Master *master, Solution *solution)
{
    if (!master_model_admits(master->plugin, master->problem, solution)) {
        master->outcome->by_role[ROLE_MASTER].counters[SOLUTIONS_REJECTED]++;
        return;
    }
    if (!master_plugin_admits(master->plugin, solution)) { /* the worker has pruned by it */
        fail(master->error, ERROR_OTHER,
             "plugin %s, in check: the master refuses a solution that a worker accepts",
             master->job->plugin->name);
        return;
    }
    const Options *options = &master->problem->options;
    if (solution->objective > wanted_objective(options, master->problem->original))
        return;
    bool is_listed = lists_solutions(options) && add_to_list(master, solution);
    bool adopted = adopt_if_better(master, solution);
    master->outcome->solutions += lists_solutions(options) ? is_listed : adopted;
    if (adopted || is_pure_lp(master))
        announce_incumbent(master);
    save_solution_if_due(&master->solution_file, master->job, master->outcome);
}

void try_start(Master *master)
{
    Solution start = {.values = master->start, .source = "start", .variables = master->start_variables};
    master->start_variables = (Assignments){0};
    master->start = NULL;
    bool feasible = admits(master, &start);
    if (!feasible && plugin_prices(master->job->plugin)) {
        give_warning(master->job->warnings, "the start is infeasible and is not used");
    } else if (!feasible) {
        const Model *model = master->outcome->model;
        ViolationText fault = describe_worst_violation(model, start.values, &master->job->options);
        feasible =
            repair_start(model, &master->job->options, start.values, &master->outcome->by_role[ROLE_MASTER],
                         (Poll){master_has_reached_limit, master}) &&
            admits(master, &start);
        start.source = "start-repair";
        master->outcome->by_role[ROLE_MASTER].components[START_REPAIR].used += feasible;
        give_warning(master->job->warnings, "the start is infeasible and %s: %s",
                     feasible ? "has been repaired" : "is not used",
                     *fault.text ? fault.text : "the plugin refuses it");
    }
    if (feasible && !is_wanted(master, &start))
        give_warning(master->job->warnings, "the start is worse than the cutoff, and is not used");
    else if (feasible)
        adopt_before_search(master, &start);
    free(start.values);
    assignments_free(&start.variables);
}
