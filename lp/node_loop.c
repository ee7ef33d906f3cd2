#include "lp/node_loop.h"

#include "common/options/goals.h"
#include "lp/branch/branch.h"
#include "lp/branch/chooser.h"
#include "lp/branch/exclusion.h"
#include "lp/cutting.h"
#include "lp/debug.h"
#include "lp/entities/enforce.h"
#include "lp/entities/unbounded.h"
#include "lp/handoff.h"
#include "lp/heuristics/heuristics.h"
#include "lp/heuristics/rounding.h"
#include "lp/incumbent.h"
#include "lp/local/local.h"
#include "lp/path.h"
#include "lp/pausing.h"
#include "lp/plugin/hooks.h"
#include "lp/pricing/priced_node.h"
#include "lp/ramp/errands.h"
#include "lp/restart.h"
#include "lp/rules/reduced_costs.h"
#include "lp/rules/rules.h"

/* The column and the way that a node with a distance is an observation of, once the path has reached it. */
static BoundChange history_of_node(const Search *search)
{
    return search->node->decision.column >= 0 ? search->node->decision
                                              : array_last(&search->annexes).annex.history;
}

Stage node_begin(Search *search)
{
    search->node_solves = 0;
    search->has_had_root |= node_is_root(search->node);
    if (node_is_root(search->node) && search->races_root)
        lp_take_variant(search->relaxation.lp, 0);
    hooks_begin_node(search);
    search->ran_heuristics = search->ran_last_rules = false;
    bool feasible = path_move_to_node(search);
    int known = search->domain->trail.count;
    feasible = feasible && search_propagate(search);
    debug_check_node(search, component_descriptions[PROPAGATION].name);
    if (search->node->distance > 0 && (feasible || search->node->decision.column >= 0)) {
        BoundChange decision = history_of_node(search);
        BranchHistory seen = {.inferences = search->domain->trail.count - known, .cutoffs = !feasible};
        pseudocosts_observe(&search->pseudocosts, decision.column, decision.upper ? DOWN : UP, seen);
    }
    if (!feasible || (apply_node_rules(search, BEFORE_LP) && search->domain->infeasible))
        return STAGE_CLOSED;
    if (node_is_root(search->node) && !search->relaxation.has_basis)
        run_heuristics(search, AT_START);
    relaxation_restore(&search->relaxation, search->node->start);
    if (search->pricing)
        pricing_begin_node(search);
    cutting_begin_node(search);
    return STAGE_SOLVE;
}

static LpStatus solve_node_lp(Search *search)
{
    const Node *node = search->node;
    int64_t work = search_work(search), iterations = search->statistics->counters[LP_ITERATIONS];
    LpStatus status = search_solve_lp(search, NO_ITERATION_LIMIT);
    work = search_work(search) - work;
    search->node_work += work;
    if (status == LP_INTERRUPTED || search->node_solves++ > 0 || node_is_root(node))
        return status;
    if (search->plunged && (node->distance > 0 || node->decision.column < 0))
        handoff_measure_node(search, work, search->statistics->counters[LP_ITERATIONS] - iterations);
    if (node->distance > 0)
        observe_branching(search, history_of_node(search), node->distance, node->start->objective, status);
    return status;
}

/* After bounds have moved: is the LP solution still within them, and is there something to branch on? */
static bool lp_solution_stands(Search *search)
{
    const Domain *domain = search->domain;
    double tolerance = search->options->integrality_tolerance + DEFAULT_TOLERANCE;
    for (int k = 0; k < search->integers.count; k++) {
        int column = search->integers.items[k];
        double value = search->values[column];
        if (value < domain->lower[column] - tolerance || value > domain->upper[column] + tolerance)
            return false;
    }
    search_list_fractional(search, search->values, &search->fractional);
    return !domain->infeasible &&
           (search->fractional.count > 0 || entities_are_violated(search, search->values));
}

/* If rounding spoils the LP solution, the continuous columns are solved for again; and unless that prunes the
 * node, it is branched on after all. */
static Stage settle_integral_solution(Search *search)
{
    if (lists_solutions(search->options)) {
        if (list_and_branch_around(search))
            return STAGE_CLOSED;
    } else if (submit_lp_solution(search, search->values, NODE_SOURCE)) {
        debug_check_pruning(search, "an integral LP solution");
        return STAGE_CLOSED;
    }
    Stage enforced = hooks_refused(search) ? hooks_enforce(search) : STAGE_BRANCH;
    if (enforced != STAGE_BRANCH)
        return enforced;
    WarmStart *start = relaxation_save(&search->relaxation);
    if (solve_with_integers_fixed(search, search->values))
        submit_solution(search, lp_solution(search->relaxation.lp)->values, NODE_SOURCE);
    if (search->node->bound <= search->incumbent.cutoff)
        branch_without_guidance(search, start, search->values);
    warm_start_release(start);
    return STAGE_CLOSED;
}

static void note_infeasibility(Search *search)
{
    double sum = entities_infeasibility(search);
    for (int k = 0; k < search->fractional.count; k++)
        sum += distance_to_integer(search->values[search->fractional.items[k]]);
    search->queue.infeasibility = sum;
    if (search->domain->level == 0)
        search->queue.standing.root = (RootOutlook){search->objective, sum};
}

static Stage examine_lp_solution(Search *search)
{
    const LpSolution *solution = lp_solution(search->relaxation.lp);
    Node *node = search->node;
    node->bound = larger(node->bound, granular_bound(search->granularity, solution->bound));
    debug_check_node(search, "the bound of an LP");
    search->objective = solution->objective;
    memcpy(search->values, solution->values, (size_t)search->model->columns * sizeof *search->values);
    search_list_fractional(search, search->values, &search->fractional);
    bool violates_entities = entities_are_violated(search, search->values);
    note_infeasibility(search);
    if (search->fractional.count == 0 && !violates_entities)
        return settle_integral_solution(search);
    if (search->domain->level == 0)
        remember_root_reduced_costs(search);
    if (!violates_entities)
        round_without_locks(search, search->values, &search->fractional, SIMPLE_ROUNDING);
    if (node_is_root(node) && search->node_solves == 1)
        hooks_run_heuristic(search);
    if (node->bound > search->incumbent.cutoff)
        return STAGE_CLOSED;
    if (apply_node_rules(search, AFTER_EACH_LP) && !lp_solution_stands(search))
        return STAGE_SOLVE;
    Stage fixed = hooks_fix(search);
    bool is_pure = search->integers.count == search->model->columns;
    if (fixed == STAGE_CLOSED || (fixed == STAGE_SOLVE && !(is_pure && lp_solution_stands(search))))
        return fixed;
    if (run_heuristics(search, BETWEEN_CUTS))
        return STAGE_SOLVE;
    post_turn_to(search->post, ACTIVITY_CUTS);
    bool goes_on = cutting_start_round(search);
    post_turn_to(search->post, ACTIVITY_TREE);
    return goes_on ? STAGE_AWAIT_CUTS : pause_before(search, STAGE_BRANCH);
}

static Stage finish_round(Search *search)
{
    post_turn_to(search->post, ACTIVITY_CUTS);
    bool has_cuts = cutting_finish_round(search);
    post_turn_to(search->post, ACTIVITY_TREE);
    return pause_before(search, has_cuts ? STAGE_SOLVE : STAGE_BRANCH);
}

static Stage solve_node(Search *search)
{
    bool open = search->node->bound <= search->incumbent.cutoff && search_propagate(search);
    debug_check_node(search, component_descriptions[PROPAGATION].name);
    if (!open)
        return STAGE_CLOSED;
    LpStatus status = solve_node_lp(search);
    if (status == LP_OPTIMAL)
        return examine_lp_solution(search);
    if (status == LP_INTERRUPTED)
        return STAGE_SOLVE;
    if (status == LP_UNBOUNDED && search->node->bound == -INFINITY) {
        bool has_extra_rows =
            search->problem->plugin.extra_rows.count > 0; /* for the master to put in the LP */
        if (!has_extra_rows && hooks_have_lazy_rows(search))
            search_give_up(search, "the LP is unbounded without the plugin's constraints; bound its columns");
        else if (!has_extra_rows && search->enforcer)
            return settle_unbounded_node(search);
        else
            search_halt(search, &(Message){.kind = MESSAGE_UNBOUNDED});
        return STAGE_SOLVE;
    }
    if (status == LP_INFEASIBLE || status == LP_CUT_OFF)
        debug_check_pruning(search, "the verdict of an LP");
    else
        branch_without_guidance(search, search->node->start, NULL);
    return STAGE_CLOSED;
}

/* Below the root they give way to idle workers, who run the heuristics while they wait for this node's
 * children. Returns true if the LP must be solved again. */
static bool run_heuristics_unless_awaited(Search *search)
{
    search->heeds_pleas = search->domain->level > 0;
    bool is_awaited = search->heeds_pleas && errands_have_helpers(search->errands);
    bool changed = !is_awaited && run_heuristics(search, AFTER_CUTS);
    search->heeds_pleas = false;
    return changed;
}

static Stage finish_node(Search *search)
{
    if (!search->ran_heuristics) {
        search->ran_heuristics = true;
        hooks_run_heuristic(search);
        if (search->node->bound > search->incumbent.cutoff || search->domain->infeasible ||
            run_heuristics_unless_awaited(search))
            return STAGE_SOLVE;
    }
    if (!search->ran_last_rules) {
        search->ran_last_rules = true;
        apply_node_rules(search, BEFORE_BRANCHING);
    }
    if (search->node->bound > search->incumbent.cutoff || !lp_solution_stands(search))
        return STAGE_SOLVE;
    cutting_end_node(search);
    if (restart_if_worthwhile(search))
        return STAGE_BRANCH;
    if (local_begin(search))
        return STAGE_CLOSED;
    bool suits_kernel = chooser_allows_kernel(search) && handoff_is_wanted(search);
    if (search->fractional.count > 0 && hooks_branch(search, suits_kernel))
        return STAGE_CLOSED;
    if (suits_kernel && handoff_begin(search))
        return STAGE_KERNEL;
    return errands_send(search) ? STAGE_AWAIT_TRIALS : branch(search);
}

/* Bounds and solutions may have come while the node waited. */
static Stage branch_after_trials(Search *search)
{
    bool stands = search->node->bound <= search->incumbent.cutoff && search_propagate(search) &&
                  lp_solution_stands(search);
    return stands ? branch(search) : STAGE_SOLVE;
}

Stage node_advance(Search *search)
{
    switch (search->stage) {
    case STAGE_SOLVE:
        return solve_node(search);
    case STAGE_AWAIT_CUTS:
        return finish_round(search);
    case STAGE_BRANCH:
        return finish_node(search);
    case STAGE_AWAIT_TRIALS:
        return branch_after_trials(search);
    case STAGE_KERNEL:
        return handoff_search(search);
    default:
        return STAGE_CLOSED;
    }
}
