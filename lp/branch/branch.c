#include "lp/branch/branch.h"

#include "common/model/check.h"
#include "lp/branch/chooser.h"
#include "lp/debug.h"
#include "lp/entities/unbounded.h"
#include "lp/incumbent.h"
#include "lp/path.h"
#include "lp/plugin/hooks.h"

double observe_branching(Search *search, BoundChange decision, double distance, double parent_objective,
                         LpStatus status)
{
    BranchHistory seen = {.cutoffs = status == LP_INFEASIBLE || status == LP_CUT_OFF};
    double gain = 0;
    if (status == LP_OPTIMAL || status == LP_ITERATION_LIMIT || status == LP_CUT_OFF) {
        double reached =
            status == LP_CUT_OFF ? search->incumbent.cutoff : lp_solution(search->relaxation.lp)->objective;
        gain = larger(smaller(reached, search->incumbent.cutoff) - parent_objective, 0);
        seen.count = 1;
        seen.gain = gain / larger(distance, 0.01); /* a tiny move says little about a whole unit */
    }
    pseudocosts_observe(&search->pseudocosts, decision.column, decision.upper ? DOWN : UP, seen);
    return gain;
}

/* Bénichou's estimate: each fractional column goes its cheaper way. */
static double expected_rounding_cost(const Search *search, int except)
{
    double cost = 0;
    for (int k = 0; k < search->fractional.count; k++) {
        int column = search->fractional.items[k];
        double value = search->values[column];
        if (column != except)
            cost += smaller(pseudocost_gain(&search->pseudocosts, column, DOWN, value),
                            pseudocost_gain(&search->pseudocosts, column, UP, value));
    }
    return cost;
}

/* Plunge where the most is decided for the least rise in the objective. */
static int preferred_way(const Search *search, const BranchChoice *choice)
{
    double merit[2], least_gain = DEFAULT_TOLERANCE + 0.1 * (choice->gain[DOWN] + choice->gain[UP]);
    for (int way = DOWN; way <= UP; way++)
        merit[way] = (1 + pseudocost_inferences(&search->pseudocosts, choice->column, way)) /
                     (choice->gain[way] + least_gain);
    return merit[DOWN] > merit[UP] ? DOWN : UP;
}

Stage branch(Search *search)
{
    return search->chooser ? choose_and_branch(search)
                           : branch_as_chosen(search, reliability_branching.choose(search), -1);
}

Stage branch_as_chosen(Search *search, BranchChoice choice, int first)
{
    debug_check_node(search, component_descriptions[STRONG_BRANCHING].name);
    if (choice.column < 0)
        return STAGE_SOLVE;
    double value = search->values[choice.column], others = expected_rounding_cost(search, choice.column);
    Node child = {.parent = path_extend(search), .start = relaxation_save(&search->relaxation)};
    first = first < 0 ? preferred_way(search, &choice) : first;
    for (int k = 0; k < 2; k++) {
        int way = k == 0 ? 1 - first : first;
        child.decision = (BoundChange){choice.column, way == DOWN, way == DOWN ? floor(value) : ceil(value)};
        child.bound = larger(search->node->bound, granular_bound(search->granularity, choice.bound[way]));
        child.estimate = (float)smaller(others + choice.gain[way], HUGE_VALUE);
        child.distance = (float)branching_distance(value, way);
        queue_push_child(&search->queue, node_create(child));
    }
    warm_start_release(child.start);
    debug_check_children(search, component_descriptions[STRONG_BRANCHING].name);
    return STAGE_CLOSED;
}

/* The free column that is furthest from integral, or -1. */
static int least_integral_free_column(const Search *search, const double *values)
{
    const Domain *domain = search->domain;
    int best = -1;
    double best_distance = -1;
    for (int k = 0; k < search->integers.count; k++) {
        int column = search->integers.items[k];
        double distance = values ? distance_to_integer(values[column]) : 0;
        if (!domain_is_fixed(domain, column) && distance > best_distance) {
            best = column;
            best_distance = distance;
        }
    }
    return best;
}

/* With no continuous column the node is one point, which is settled if it is infeasible or passes the door.
 */
static void leave_unsettled(Search *search)
{
    const double *point = search->domain->lower;
    bool settled = search->integers.count == search->model->columns &&
                   (worst_violation(search->model, point, search->options->feasibility_tolerance, 0).kind !=
                        VIOLATION_NONE ||
                    isfinite(submit_solution(search, point, "relaxation")) || hooks_refused(search));
    if (!settled)
        array_push(&search->unsettled, node_create(*search->node));
}

void branch_without_guidance(Search *search, WarmStart *start, const double *values)
{
    int column = least_integral_free_column(search, values);
    if (column < 0) {
        if (!branch_on_unsettled_entity(search, start))
            leave_unsettled(search);
        return;
    }
    double lower = search->domain->lower[column], upper = search->domain->upper[column];
    double split = floor(clamp(values                    ? values[column]
                               : isfinite(upper - lower) ? (lower + upper) / 2
                                                         : 0,
                               lower, upper - 1));
    if (fabs(split) >= HUGE_VALUE) {
        search_give_up(search, "an integer variable is too large to branch on; give it tighter bounds");
        return;
    }
    Node child = {.parent = path_extend(search),
                  .start = start,
                  .decision = {column, true, split},
                  .bound = search->node->bound};
    queue_push_child(&search->queue, node_create(child));
    child.decision = opposite_branch(child.decision);
    queue_push_child(&search->queue, node_create(child));
}
