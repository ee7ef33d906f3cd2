#include "lp/branch/object.h"

#include "common/base/clock.h"
#include "lp/branch/branch.h"
#include "lp/debug.h"
#include "lp/entities/enforce.h"
#include "lp/incumbent.h"
#include "lp/path.h"
#include "lp/pricing/priced_node.h"
#include "lp/pricing/restricted.h"

typedef struct {
    Search *search;
    WarmStart *start;
    bool adds_rows; /* from the first such object on, the LP cannot keep its factorisation between trials */
    int64_t iteration_limit;
    IntArray fractional;
} Trials;

void branch_objects_free(BranchObjects *objects)
{
    for (int k = 0; k < objects->count; k++) {
        BranchObject *object = &objects->items[k];
        for (int child = 0; child < object->count; child++) {
            array_free(&object->items[child].bounds);
            annex_free(&object->items[child].annex);
        }
        array_free(object);
    }
    array_free(objects);
}

/* How far the child moves a fractional column, if that is all it does; otherwise 0. */
static double plain_distance(const Search *search, const BranchChild *child)
{
    if (child->bounds.count != 1 || child->annex.rows.count > 0)
        return 0;
    BoundChange change = child->bounds.items[0];
    double value = search->values[change.column],
           move = change.upper ? value - change.value : change.value - value;
    return search->model->integer[change.column] && move > 0 && move < 1 ? move : 0;
}

static LpStatus solve_child(Trials *trials, const BranchChild *child)
{
    Search *search = trials->search;
    for (int k = 0; k < child->bounds.count; k++)
        domain_tighten(search->domain, child->bounds.items[k], BY_DECISION);
    if (!search_propagate(search))
        return LP_INFEASIBLE;
    const CutList *rows = &child->annex.rows;
    for (int k = 0; k < rows->count; k++)
        rows->items[k]->scope = search->domain->level;
    if (trials->adds_rows)
        relaxation_restore(&search->relaxation, trials->start);
    relaxation_add_cuts(&search->relaxation, rows->items, rows->count);
    if (search->pricing)
        restricted_set_bounds(search->relaxation.restricted, &child->annex);
    return search_solve_lp(search, trials->iteration_limit);
}

static void take_verdict(Trials *trials, BranchChild *child, LpStatus status)
{
    Search *search = trials->search;
    const LpSolution *solution = lp_solution(search->relaxation.lp);
    if (status == LP_OPTIMAL || status == LP_ITERATION_LIMIT) {
        child->bound = larger(child->bound, granular_bound(search->granularity, solution->bound));
        child->objective = larger(child->objective, solution->objective);
        search_list_fractional(search, solution->values, &trials->fractional);
        child->fractional_count = trials->fractional.count;
        if (entities_are_violated(search, solution->values))
            child->fractional_count += search->enforcer->violated.count;
        if (status == LP_OPTIMAL && child->fractional_count == 0)
            submit_solution(search, solution->values, "strong branching");
    }
    child->pruned =
        status == LP_INFEASIBLE || status == LP_CUT_OFF || child->bound > search->incumbent.cutoff;
}

/* With columns missing a trial proves nothing. A child that it would prune is put at the cutoff, if any. */
static void take_estimate(Trials *trials, BranchChild *child, LpStatus status)
{
    Search *search = trials->search;
    const LpSolution *solution = lp_solution(search->relaxation.lp);
    double cutoff = search->incumbent.cutoff;
    if (status == LP_OPTIMAL || status == LP_ITERATION_LIMIT) {
        child->objective = larger(child->objective, solution->objective);
        search_list_fractional(search, solution->values, &trials->fractional);
        child->fractional_count =
            trials->fractional.count + pricing_examine_trial(search, trials->fractional.count);
    } else if (status == LP_INFEASIBLE || status == LP_CUT_OFF) {
        child->objective = larger(child->objective,
                                  isfinite(cutoff) ? cutoff : child->objective + 1 + fabs(child->objective));
    }
}

static void try_child(Trials *trials, BranchChild *child)
{
    Search *search = trials->search;
    int level = search->domain->level;
    domain_push_level(search->domain);
    LpStatus status = solve_child(trials, child);
    double distance = plain_distance(search, child);
    if (child->distance > 0)
        observe_branching(search, child->annex.history, child->distance, search->objective, status);
    else if (distance > 0)
        observe_branching(search, child->bounds.items[0], distance, search->objective, status);
    (search->pricing ? take_estimate : take_verdict)(trials, child, status);
    domain_backtrack(search->domain, level);
    relaxation_leave_scopes(&search->relaxation, level);
}

static int open_children(const BranchObject *object)
{
    int count = 0;
    for (int k = 0; k < object->count; k++)
        count += !object->items[k].pruned;
    return count;
}

/* Higher is better. The product rule takes the geometric mean, so that objects of any size compare. */
static double merit(const Search *search, const BranchObject *object)
{
    CandidateRule rule = search->options->candidate_rule;
    double low = INFINITY, high = -INFINITY, logarithms = 0;
    for (const BranchChild *child = object->items; child < object->items + object->count; child++) {
        if (child->pruned)
            continue;
        double measure = rule >= LOWEST_LOW_FRACTIONALS ? child->fractional_count : child->objective;
        low = smaller(low, measure);
        high = larger(high, measure);
        logarithms += log(larger(child->objective - search->objective, DEFAULT_TOLERANCE));
    }
    switch (rule) {
    case LOWEST_LOW_OBJECTIVE:
    case LOWEST_LOW_FRACTIONALS:
        return -low;
    case HIGHEST_LOW_OBJECTIVE:
    case HIGHEST_LOW_FRACTIONALS:
        return low;
    case LOWEST_HIGH_OBJECTIVE:
    case LOWEST_HIGH_FRACTIONALS:
        return -high;
    case HIGHEST_HIGH_OBJECTIVE:
    case HIGHEST_HIGH_FRACTIONALS:
        return high;
    default:
        return logarithms / open_children(object);
    }
}

static bool is_better(const Search *search, BranchJudge judge, const BranchObject *object,
                      const BranchObject *best)
{
    int surplus = (object->count - open_children(object)) - (best->count - open_children(best));
    bool by_rule = surplus != 0 ? surplus > 0 : merit(search, object) > merit(search, best);
    return judge.is_better ? judge.is_better(judge.context, object, best, by_rule) : by_rule;
}

static bool has_rows(const BranchObject *object)
{
    for (int child = 0; child < object->count; child++)
        if (object->items[child].annex.rows.count > 0)
            return true;
    return false;
}

/* With columns missing, a child that looks pruned mostly is. */
static int hopeful_children(const Search *search, const BranchObject *object)
{
    int count = 0;
    for (const BranchChild *child = object->items; child < object->items + object->count; child++)
        count += !child->pruned && !(search->pricing && child->objective >= search->incumbent.cutoff);
    return count;
}

static void end_trials(const Trials *trials)
{
    Search *search = trials->search;
    if (!search->domain->infeasible)
        relaxation_follow_domain(&search->relaxation);
    if (search->pricing)
        restricted_set_bounds(search->relaxation.restricted, NULL);
    if (!trials->adds_rows)
        lp_end_trials(search->relaxation.lp);
}

/* An object with at most one child left does not grow the tree, and is taken at once. */
static BranchObject *strong_branch(Search *search, BranchObjects *objects, BranchJudge judge,
                                   WarmStart *start)
{
    double started = wall_seconds();
    int64_t work = search_work(search), limit = search->options->candidate_iterations;
    Trials trials = {
        search, start, has_rows(objects->items), limit > 0 ? limit : trial_iteration_limit(search), {0}};
    relaxation_follow_domain(&search->relaxation);
    if (!trials.adds_rows)
        lp_begin_trials(search->relaxation.lp);
    BranchObject *best = objects->items;
    for (BranchObject *object = best; object < objects->items + objects->count; object++) {
        if (!trials.adds_rows && has_rows(object)) {
            end_trials(&trials);
            trials.adds_rows = true;
        }
        for (int k = 0; k < object->count; k++)
            if (!object->items[k].pruned)
                try_child(&trials, &object->items[k]);
        if (open_children(object) <= 1 || (object != best && is_better(search, judge, object, best)))
            best = object;
        if (hopeful_children(search, best) <= 1 || poll_says_stop(search->poll))
            break;
    }
    end_trials(&trials);
    search->strong_branching_work += search_work(search) - work;
    statistics_record_call(search->statistics, BRANCHING_OBJECTS, started, best->count - open_children(best));
    array_free(&trials.fractional);
    return best;
}

static bool is_one_decision(const BranchChild *child)
{
    if (child->bounds.count != 1 || child->annex.rows.count + child->annex.variable_bounds.count > 0 ||
        child->annex.has_data)
        return false;
    BoundChange bound = child->bounds.items[0], history = child->annex.history;
    return child->distance == 0 || (bound.column == history.column && bound.upper == history.upper);
}

/* One bound is a node's own decision. Anything more is a step of its path. */
static void queue_child(Search *search, BranchChild *child, Node node)
{
    if (child->pruned)
        return;
    node.bound = child->bound;
    node.estimate =
        isinf(child->bound)
            ? 0
            : (float)clamp(larger(child->objective - child->bound, child->estimate), 0, HUGE_VALUE);
    node.distance = (float)child->distance;
    if (is_one_decision(child)) {
        node.decision = child->bounds.items[0];
        if (child->distance == 0 && node.start)
            node.distance = (float)plain_distance(search, child);
        queue_push_child(&search->queue, node_create(node));
        return;
    }
    search->changes.count = 0;
    for (int k = 0; k < child->bounds.count; k++)
        array_push(&search->changes, (PathChange){child->bounds.items[k], true});
    child->annex.is_prelude = true;
    node.parent =
        ancestor_create_with(node.parent, search->changes.items, search->changes.count, &child->annex);
    queue_push_child(&search->queue, node_create(node));
    ancestor_release(node.parent);
}

static int first_child(BranchJudge judge, const BranchObject *object)
{
    int best = 0;
    for (int k = 1; k < object->count; k++)
        if (object->items[best].pruned ||
            (!object->items[k].pruned && object->items[k].objective < object->items[best].objective))
            best = k;
    return judge.first_child && open_children(object) > 1 ? judge.first_child(judge.context, object, best)
                                                          : best;
}

void queue_object(Search *search, BranchObject *object, WarmStart *start, int first)
{
    Node node = {.parent = path_extend(search), .start = start, .decision = NO_DECISION};
    for (int k = object->count - 1; k >= 0; k--)
        if (k != first)
            queue_child(search, &object->items[k], node);
    queue_child(search, &object->items[first], node);
}

void branch_on_objects(Search *search, BranchObjects *objects, BranchJudge judge)
{
    for (BranchObject *object = objects->items; object < objects->items + objects->count; object++) {
        for (BranchChild *child = object->items; child < object->items + object->count; child++) {
            child->bound = search->node->bound;
            child->objective = search->objective;
            child->fractional_count = search->fractional.count;
        }
    }
    WarmStart *start = relaxation_save(&search->relaxation);
    BranchObject *chosen = objects->count > 1 && component_enabled(search->options, BRANCHING_OBJECTS)
                               ? strong_branch(search, objects, judge, start)
                               : objects->items;
    queue_object(search, chosen, start, first_child(judge, chosen));
    warm_start_release(start);
    debug_check_children(search, "branching on rows, a set or a plugin's candidate");
}
