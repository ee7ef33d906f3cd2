#include "lp/pure_lp.h"

#include "lp/ramp/race.h"

static bool send_optimum(Search *search)
{
    const LpSolution *optimum = lp_solution(search->relaxation.lp);
    Solution solution = {
        .values = COPY(optimum->values, search->model->columns),
        .source = "relaxation",
        .duals = (double *)optimum->duals,
        .reduced_costs = (double *)optimum->reduced_costs,
    };
    bool admitted = problem_admits(search->problem, solution.values, &solution.objective);
    if (admitted) {
        post_send(search->post, THE_MASTER, &(Message){.kind = MESSAGE_SOLUTION, .solution = solution});
        search->incumbent.objective = smaller(search->incumbent.objective, solution.objective);
        search->statistics->counters[SOLUTIONS_FOUND]++;
    }
    free(solution.values);
    return admitted;
}

bool solve_pure_lp(Search *search)
{
    post_turn_to(search->post, ACTIVITY_LP);
    LpStatus status =
        search->domain->infeasible ? LP_INFEASIBLE : race_solve(search, INFINITY, NO_ITERATION_LIMIT);
    post_turn_to(search->post, ACTIVITY_TREE);
    if (status == LP_INTERRUPTED)
        return false;
    search->statistics->counters[NODES]++;
    if (status == LP_INFEASIBLE || (status == LP_OPTIMAL && send_optimum(search)))
        return true;
    if (status == LP_UNBOUNDED)
        search_halt(search, &(Message){.kind = MESSAGE_UNBOUNDED});
    else
        search_give_up(
            search, "the LP could not be solved to within the tolerances; rescale the model or loosen them");
    search->halted = true;
    return false;
}
