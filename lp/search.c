#include "lp/search.h"

#include "common/base/clock.h"
#include "common/options/goals.h"
#include "lp/branch/chooser.h"
#include "lp/cutting.h"
#include "lp/debug.h"
#include "lp/entities/enforce.h"
#include "lp/handoff.h"
#include "lp/heuristics/heuristics.h"
#include "lp/incumbent.h"
#include "lp/local/local.h"
#include "lp/node_loop.h"
#include "lp/path.h"
#include "lp/plugin/hooks.h"
#include "lp/pricing/priced_node.h"
#include "lp/ramp/errands.h"
#include "lp/ramp/race.h"
#include "lp/restart.h"
#include "lp/rules/reduced_costs.h"
#include "lp/tree/subtree.h"

enum { WORK_PER_PROPAGATED_ENTRY = 4, PLUNGE_STEPS_TO_SPARE = 100 };

static bool poll_search(void *context)
{
    const Search *search = context;
    return poll_says_stop(post_poll(search->post)) ||
           (search->heeds_calls && post_holds_call(search->post)) ||
           (search->heeds_pleas && post_holds_plea(search->post));
}

Search *search_create(Post *post, const Problem *problem, SubMipSolver solve_sub_mip)
{
    const Model *model = problem->model;
    const Options *options = &problem->options;
    Search *search = NEW(Search, 1);
    *search = (Search){
        .post = post,
        .problem = problem,
        .model = model,
        .options = options,
        .statistics = post_statistics(post),
        .poll = {poll_search, search},
        .solve_sub_mip = solve_sub_mip,
        .random = {hash_mix((uint64_t)options->seed, (uint64_t)post_address(post).index)},
        .granularity = objective_granularity(model, options),
        .domain = domain_create(model, problem->cliques, options->feasibility_tolerance),
        .pseudocosts = pseudocosts_create(model->columns),
        .incumbent = {INFINITY, INFINITY,
                      options->sub_mip.depth > 0 ? options->sub_mip.cutoff
                                                 : wanted_objective(options, problem->original),
                      NEW(double, model->columns)},
        .values = NEW(double, model->columns),
    };
    for (int column = 0; column < model->columns; column++)
        if (model->integer[column])
            array_push(&search->integers, column);
    search->relaxation =
        relaxation_create(search->domain, lp_create(model, options, search->statistics, search->poll));
    search->queue.options = options;
    search->queue.most_steps = PLUNGE_STEPS_TO_SPARE + search->integers.count + model->entities.count;
    search->debug = debug_solution_create(problem);
    search->conflicts = conflicts_create(search->domain, options, search->statistics);

    if (isfinite(search->incumbent.cutoff))
        domain_set_cutoff(search->domain, search->incumbent.cutoff);
    search->chooser = chooser_create(problem);
    search->enforcer = enforcer_create(model);
    search->cutting = cutting_create(search);
    search->errands = errands_create();
    search->handoff = handoff_create(search);
    search->heuristics = heuristics_create(search);
    search->local = local_create(search);
    hooks_create(search);
    priced_search_create(search);
    search->races_root = !search_is_alone(search) && !search->pricing;
    return search;
}

void search_free(Search *search)
{
    search_abandon(search);
    hooks_free(search->hooks);
    root_reduced_costs_free(search->root_reduced_costs);
    free(search->local);
    heuristics_free(search->heuristics);
    handoff_free(search->handoff);
    errands_free(search->errands);
    cutting_free(search->cutting);
    enforcer_free(search->enforcer);
    chooser_free(search->chooser);
    warm_start_release(search->root_start);
    if (search->orbits)
        orbital_fixing_free(search->orbits);
    if (search->symmetry)
        symmetry_free(search->symmetry);
    debug_solution_free(search->debug);
    conflicts_free(search->conflicts);
    relaxation_free(&search->relaxation);
    priced_search_free(search->pricing);
    domain_free(search->domain);
    pseudocosts_free(&search->pseudocosts);
    array_free(&search->integers);
    array_free(&search->unsettled);
    array_free(&search->path);
    array_free(&search->annexes);
    array_free(&search->changes);
    array_free(&search->fractional);
    free(search->incumbent.values);
    free(search->values);
    free(search);
}

double search_take_subtree(Search *search, Bytes packed)
{
    BoundChanges global_bounds = {0};
    NodeList nodes = {0};
    if (!subtree_unpack(search->model, packed, &global_bounds, &nodes))
        search_give_up(search, "a worker was sent a damaged subtree");
    path_adopt_global_bounds(search, &global_bounds);
    double weight = 0;
    for (int k = 0; k < nodes.count; k++) {
        weight += node_weight(nodes.items[k]);
        queue_push(&search->queue, nodes.items[k]);
    }
    array_free(&global_bounds);
    array_free(&nodes);
    return weight;
}

void search_close_node(Search *search)
{
    search->statistics->counters[NODES] += search->node != NULL;
    node_free(search->node);
    search->node = NULL;
    search->stage = STAGE_CLOSED;
}

void search_abandon(Search *search)
{
    local_abandon(search);
    search_drop_nodes(search);
}

void search_drop_nodes(Search *search)
{
    search_close_node(search);
    queue_free(&search->queue);
    while (search->unsettled.count > 0)
        node_free(search->unsettled.items[--search->unsettled.count]);
    path_back_up(search, 0);
    path_forget_annexes(search, 0);
}

/* An unsettled node stays open, in the hope of an incumbent that prunes it. With nothing else left, the model
 * as it was given may do better, since undoing presolve adds rounding errors of its own. */
static void review_unsettled_nodes(Search *search)
{
    NodeList *nodes = &search->unsettled;
    while (nodes->count > 0 && array_last(nodes)->bound > search->incumbent.cutoff)
        node_free(nodes->items[--nodes->count]);
    if (nodes->count == 0)
        return;
    if (search->options->presolve) {
        search_halt(search, &(Message){.kind = MESSAGE_UNSETTLED});
    } else {
        search_give_up(search,
                       "with every integer variable fixed, an LP could not be solved to within the "
                       "tolerances, so optimality cannot be proved; rescale the model or loosen them");
    }
}

static bool open_next_node(Search *search)
{
    const Ancestor *previous = search->path.count > 0 ? array_last(&search->path) : NULL;
    Node *node = search->node = queue_pop(&search->queue, previous, search->incumbent.cutoff);
    if (!node) {
        review_unsettled_nodes(search);
        return false;
    }
    search->plunged = node_is_child_of(node, previous) && search->domain->level == search->path.count;
    search->stage = node_begin(search);
    search->statistics->nodes_by_depth[false][bin_of_depth(path_decisions(search))]++;
    return true;
}

bool search_step(Search *search)
{
    if (search->halted || (!search->node && !open_next_node(search)))
        return false;
    if (search->stage == STAGE_PAUSED || (search->stage == STAGE_AWAIT_CUTS && cutting_must_wait(search)) ||
        (search->stage == STAGE_AWAIT_VARIABLES && pricing_must_wait(search)) ||
        (search->stage == STAGE_AWAIT_TRIALS && errands_must_wait(search)))
        return false;
    while (search->stage != STAGE_CLOSED) {
        search->stage = search->pricing ? pricing_advance(search) : node_advance(search);
        bool yields = search->stage == STAGE_AWAIT_VARIABLES || search->stage == STAGE_AWAIT_CUTS ||
                      search->stage == STAGE_PAUSED || search->stage == STAGE_AWAIT_TRIALS ||
                      search->stage == STAGE_KERNEL;
        /* Pricing may keep a node for minutes, during which its bound is reported and checkpoints are made.
         */
        if (yields || search->halted ||
            (search->stage == STAGE_SOLVE && (search->pricing || poll_says_stop(search->poll))))
            return true;
    }
    search_close_node(search);
    return true;
}

int64_t search_open_count(const Search *search)
{
    if (local_rest(search))
        return 1;
    int in_hand = search->stage == STAGE_KERNEL ? handoff_open_count(search) : search->node != NULL;
    return (int64_t)queue_count(&search->queue) + search->unsettled.count + in_hand;
}

double search_bound(const Search *search)
{
    if (local_rest(search))
        return local_rest(search)->bound;
    double bound = queue_bound(&search->queue);
    for (int k = 0; k < search->unsettled.count; k++)
        bound = smaller(bound, search->unsettled.items[k]->bound);
    if (search->node)
        bound = smaller(bound, search->stage == STAGE_KERNEL ? handoff_bound(search) : search->node->bound);
    return bound;
}

Effort search_effort(const Search *search)
{
    return (Effort){search->statistics->counters[NODES], search->statistics->counters[LP_ITERATIONS]};
}

bool search_is_alone(const Search *search)
{
    return post_role_count(search->post, ROLE_WORKER) == 1;
}

int64_t search_work(const Search *search)
{
    return lp_work(search->relaxation.lp) + WORK_PER_PROPAGATED_ENTRY * search->domain->work +
           search->other_work;
}

int64_t search_total_work(const Search *search)
{
    return search_work(search) + handoff_work(search);
}

bool search_propagate(Search *search)
{
    Domain *domain = search->domain;
    if (domain->infeasible || !component_enabled(search->options, PROPAGATION))
        return !domain->infeasible;
    double started = wall_seconds();
    int known = domain->trail.count;
    bool feasible = search->enforcer ? entities_propagate(search) : domain_propagate(domain);
    statistics_record_call(search->statistics, PROPAGATION, started, domain->trail.count - known);
    if (!feasible)
        conflicts_analyse_propagation(search->conflicts);
    return feasible;
}

static Row scoped_row(const void *context, int index, Scope *scope)
{
    const Relaxation *relaxation = context;
    int cut = index - relaxation->model->rows;
    *scope = cut < 0 ? SCOPE_GLOBAL : relaxation->cuts.items[cut].cut->scope;
    return lp_row(relaxation->lp, index);
}

LpStatus search_solve_lp(Search *search, int64_t iteration_limit)
{
    const Lp *lp = search->relaxation.lp;
    double cutoff = search->incumbent.cutoff;
    Activity activity = post_turn_to(search->post, ACTIVITY_LP);
    LpStatus status = race_solve(search, cutoff, iteration_limit);
    post_turn_to(search->post, activity);
    conflicts_review_cost(search->conflicts, lp_work(lp));
    ScopedRows rows = {lp_row_count(lp), scoped_row, &search->relaxation};
    if (status == LP_INFEASIBLE)
        conflicts_analyse_infeasible_lp(search->conflicts, rows, lp_farkas_multipliers(lp));
    else if (status == LP_CUT_OFF)
        conflicts_analyse_cut_off_lp(search->conflicts, rows, lp_solution(lp)->duals, cutoff);
    return status;
}

bool search_solve_relaxation(Search *search)
{
    if (!search_propagate(search) || search_solve_lp(search, NO_ITERATION_LIMIT) != LP_OPTIMAL)
        return false;
    const LpSolution *solution = lp_solution(search->relaxation.lp);
    search->objective = solution->objective;
    memcpy(search->values, solution->values, (size_t)search->model->columns * sizeof *search->values);
    search_list_fractional(search, search->values, &search->fractional);
    if (search->fractional.count == 0)
        submit_solution(search, search->values, "relaxation");
    return search->fractional.count > 0;
}

void search_list_fractional(const Search *search, const double *values, IntArray *fractional)
{
    const Domain *domain = search->domain;
    fractional->count = 0;
    for (int k = 0; k < search->integers.count; k++) {
        int column = search->integers.items[k];
        double value = values[column];
        if (value > domain->lower[column] && value < domain->upper[column] &&
            distance_to_integer(value) > search->options->integrality_tolerance)
            array_push(fractional, column);
    }
}

void search_halt(Search *search, const Message *message)
{
    post_send(search->post, THE_MASTER, message);
    search->halted = true;
}

void search_give_up(Search *search, const char *reason)
{
    Message message = {.kind = MESSAGE_FAILURE};
    message.failure = (Error){0};
    fail(&message.failure, ERROR_OTHER, "%s", reason);
    search_halt(search, &message);
}
