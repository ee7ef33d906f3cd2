#include "master/solutions.h"

#include "common/base/numerics.h"
#include "common/model/choices.h"
#include "master/gaps.h"
#include "master/goals.h"
#include "master/start.h"
#include "master/violation.h"

void announce_incumbent(Master *master)
{
    const Outcome *outcome = master->outcome;
    if (!outcome->values || master->seeks_feasibility)
        return;
    Message message = {.kind = MESSAGE_INCUMBENT,
                       .solution = {.objective = outcome->objective, .values = outcome->values}};
    if (master->phase == SEARCHING)
        send_to_all(master, ROLE_WORKER, &message);
    if (master->phase == SEARCHING || master->phase == STOPPING_SEARCH)
        send_to_all(master, ROLE_MANAGER, &message);
}

void announce_runner_up(Master *master, const Solution *solution)
{
    if (master->phase == SEARCHING && !master->seeks_feasibility && !is_pure_lp(master))
        send_to_all(master, ROLE_WORKER, &(Message){.kind = MESSAGE_RUNNER_UP, .solution = *solution});
}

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
    double objective = model_objective(outcome->model, solution->values);
    bool is_lp_optimum = solution->duals && !master->seeks_feasibility;
    master->pruned_bound =
        is_lp_optimum ? objective
                      : smaller(master->pruned_bound, provable_bound(&master->job->options, objective));
    bool is_elite = master->job->options.sub_mip.depth == 0 &&
                    elite_admit(&master->elite, solution, outcome->model->columns);
    if (!is_lp_optimum && !(objective < outcome->objective)) {
        if (is_elite)
            announce_runner_up(master, solution);
        return false;
    }
    array_push(&outcome->incumbents,
               (IncumbentRecord){elapsed(master), objective,
                                 duplicate_text(solution->source ? solution->source : "")});
    outcome->objective = objective;
    exchange(&outcome->values, &solution->values);
    if (!master->seeks_feasibility) {
        exchange(&outcome->duals, &solution->duals);
        exchange(&outcome->reduced_costs, &solution->reduced_costs);
    }
    master->solution_file.stale = true;
    progress_show(&master->table, master_standing(master), solution->source);
    return true;
}

void take_solution(Master *master, Solution *solution)
{
    if (!problem_admits(master->problem, solution->values, &solution->objective)) {
        master->outcome->by_role[ROLE_MASTER].counters[SOLUTIONS_REJECTED]++;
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

void try_start(Master *master, const Problem *problem)
{
    Solution start = {.values = master->start, .source = "start"};
    master->start = NULL;
    bool feasible = problem_admits(problem, start.values, &start.objective);
    if (!feasible) {
        const Model *model = master->outcome->model;
        ViolationText fault = describe_worst_violation(model, start.values, &master->job->options);
        feasible =
            repair_start(model, &master->job->options, start.values, &master->outcome->by_role[ROLE_MASTER],
                         (Poll){master_has_reached_limit, master}) &&
            problem_admits(problem, start.values, &start.objective);
        start.source = "start-repair";
        master->outcome->by_role[ROLE_MASTER].components[START_REPAIR].used += feasible;
        give_warning(master->job->warnings, "the start is infeasible and %s: %s",
                     feasible ? "has been repaired" : "is not used", fault.text);
    }
    bool is_wanted = feasible && start.objective <= wanted_objective(&problem->options, problem->original);
    if (feasible && !is_wanted)
        give_warning(master->job->warnings, "the start is worse than the cutoff, and is not used");
    if (is_wanted && lists_solutions(&problem->options) && !model_has_sets(problem->original))
        listing_add(&master->outcome->listing, problem->original, &problem->options, start.values);
    if (is_wanted)
        adopt_if_better(master, &start);
    free(start.values);
}
