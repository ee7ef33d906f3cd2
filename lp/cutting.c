#include "lp/cutting.h"

#include "cutgen/separation.h"
#include "cutpool/selection.h"
#include "lp/debug.h"
#include "lp/handoff.h"
#include "lp/incumbent.h"
#include "lp/path.h"
#include "lp/plugin/hooks.h"
#include "lp/plugin/local_cuts.h"
#include "lp/pricing/restricted.h"
#include "lp/restart.h"
#include "lp/tailing_off.h"

enum {
    ROOT_CUTS_PER_ROUND = 500,
    NODE_CUTS_PER_ROUND = 50,
    MOST_WAITING_CUTS = 5000,
    ROOT_SLACK_AGE = 3,
    LONGEST_PAUSE = 4096,
};
#define REMOTE_ANSWER_SECONDS 5.0 /* that the root waits for another rank, which may have died */
#define SCOUT_SEPARATOR_SHARE 0.7
#define DROP_SHARE 0.05     /* of the LP's rows must be old before it pays to refactorise without them */
#define WORTHWHILE_GAIN 1.0 /* of the mean gain of a unit of branching */

/* Separation in the tree comes more often while it pays, and less often while it does not. */
typedef struct {
    int pause;         /* nodes between tries */
    int64_t countdown; /* which goes on falling at nodes that have no round */
    bool active;       /* at this node */
} Schedule;

/* The generators or the pool. */
typedef struct {
    Address address; /* of the first */
    int count, awaited;
    Schedule schedule;
    int64_t asked, answered; /* requests */
    double asked_at;
    bool is_behind; /* it had not answered one request when it got the next */
} Supplier;

struct Cutting {
    Separation *separation;
    Supplier generator, pool;
    int64_t request;
    ARRAY(int64_t)
    first_request; /* by depth: the first that was made within the current node of that depth */
    CutList waiting, unshared;
    LocalCuts local;
    bool has_paid[COMPONENT_COUNT]; /* a cut of this separator has been tight at a branching */
    DoubleArray objectives, work;   /* of the node in hand, before each round */
    int rounds_with_cuts;
    bool finished; /* at the node in hand */
};

Cutting *cutting_create(Search *search)
{
    int worker = post_address(search->post).index;
    Cutting *cutting = NEW(Cutting, 1);
    cutting->separation = separation_create(search->problem, search->statistics, search->poll);
    cutting->generator.count = post_generators_per_worker(search->post);
    cutting->generator.address = (Address){ROLE_GENERATOR, worker * cutting->generator.count};
    cutting->pool.count = 1;
    cutting->pool.address = post_pool(search->post);
    array_push(&cutting->first_request, 0);
    return cutting;
}

void cutting_free(Cutting *cutting)
{
    separation_free(cutting->separation);
    array_free(&cutting->first_request);
    array_free(&cutting->objectives);
    array_free(&cutting->work);
    cut_list_free(&cutting->waiting);
    cut_list_free(&cutting->unshared);
    local_cuts_free(&cutting->local);
    free(cutting);
}

void cutting_enter_scope(Cutting *cutting, Scope scope)
{
    cutting->first_request.count = scope;
    array_push(&cutting->first_request, cutting->request + 1);
}

void cutting_leave_scopes(Cutting *cutting, Scope deepest)
{
    cutting->first_request.count = deepest + 1;
    local_cuts_leave_scopes(&cutting->local, deepest);
    int kept = 0;
    for (int k = 0; k < cutting->waiting.count; k++) {
        if (cutting->waiting.items[k]->scope <= deepest)
            cutting->waiting.items[kept++] = cutting->waiting.items[k];
        else
            cut_release(cutting->waiting.items[k]);
    }
    cutting->waiting.count = kept;
}

/* A cut holds here if the search has stayed within the node of its scope since it asked for the cut. */
static bool still_holds(const Cutting *cutting, const Cut *cut, int64_t request)
{
    return cut->scope < cutting->first_request.count && request >= cutting->first_request.items[cut->scope];
}

static bool has_room_for(const Search *search, const Cut *cut)
{
    return !cut_is_empty(search, cut) && search->cutting->waiting.count < MOST_WAITING_CUTS;
}

void cutting_offer(Search *search, Cut *cut)
{
    if (has_room_for(search, cut))
        array_push(&search->cutting->waiting, cut_retain(cut));
}

void cutting_receive(Search *search, Address sender, FoundCuts *found)
{
    Cutting *cutting = search->cutting;
    bool late = found->request != cutting->request || (search->node && search->stage != STAGE_AWAIT_CUTS);
    for (int k = 0; k < found->cuts.count; k++) {
        Cut *cut = found->cuts.items[k];
        bool kept = still_holds(cutting, cut, found->request) && has_room_for(search, cut);
        if (kept)
            array_push(&cutting->waiting, cut_retain(cut));
        if (cut->finder != post_address(search->post).index)
            conflicts_add_cut(search->conflicts, cut);
        if (late)
            search->statistics->counters[kept ? LATE_CUTS_KEPT : LATE_CUTS_DROPPED]++;
    }
    Supplier *supplier = sender.kind == ROLE_POOL ? &cutting->pool : &cutting->generator;
    if (found->last && found->request == supplier->asked && --supplier->awaited == 0)
        supplier->answered = found->request;
}

static bool at_root(const Search *search)
{
    return search->domain->level == 0;
}

static void begin_schedule(Schedule *schedule, bool is_due, bool possible)
{
    schedule->active = possible && (is_due || --schedule->countdown < 0);
}

static void adapt_schedule(Schedule *schedule, bool paid)
{
    if (!schedule->active)
        return;
    schedule->pause = paid ? schedule->pause / 2 : (int)smaller(1.5 * schedule->pause + 1, LONGEST_PAUSE);
    schedule->countdown = schedule->pause;
    schedule->active = false;
}

/* Judges the rounds of the last node: they paid if they pruned it, or raised its objective as a branching
 * might. */
static void judge_rounds(Search *search, bool pruned)
{
    Cutting *cutting = search->cutting;
    if (cutting->objectives.count > 0) {
        const BranchHistory *total = &search->pseudocosts.total;
        double gain = search->objective - cutting->objectives.items[0];
        double worthwhile = WORTHWHILE_GAIN * total->gain / larger(total->count, 1);
        bool paid = cutting->rounds_with_cuts > 0 && (pruned || gain > larger(worthwhile, DEFAULT_TOLERANCE));
        adapt_schedule(&cutting->generator.schedule, paid);
        adapt_schedule(&cutting->pool.schedule, paid);
    }
    cutting->objectives.count = cutting->work.count = cutting->rounds_with_cuts = 0;
    cutting->finished = true;
}

void cutting_begin_node(Search *search)
{
    Cutting *cutting = search->cutting;
    judge_rounds(search, true);
    if (cutting->local.unshared.count > 0)
        cutting_share(search);
    const WarmStart *start = search->node ? search->node->start : NULL;
    for (int k = 0; start && k < start->cut_count; k++)
        cutting->has_paid[start->cuts[k]->source] = true;
    cutting->finished = !search->options->cuts;
    bool for_kernel = !at_root(search) && handoff_is_usual(search);
    /* Without its lazy rows, a model is too weak to go a node without them. */
    bool is_due = at_root(search) || hooks_have_lazy_rows(search);
    begin_schedule(&cutting->generator.schedule, is_due, !for_kernel);
    begin_schedule(&cutting->pool.schedule, is_due,
                   !for_kernel && component_enabled(search->options, POOL_CUTS));
}

static void describe_bounds(const Search *search, LpPoint *point)
{
    const Domain *domain = search->domain;
    BoundChanges global = path_global_bounds(search);
    for (int k = 0; k < global.count; k++)
        array_push(&point->bounds, (ScopedBound){global.items[k], SCOPE_GLOBAL});
    for (int k = 0; k < domain->trail.count; k++)
        array_push(&point->bounds,
                   (ScopedBound){domain->trail.items[k].change, domain->trail.items[k].level});
    array_free(&global);
}

static void ask(Search *search, Supplier *supplier, const LpPoint *point)
{
    Message message = {.kind = MESSAGE_LP_POINT, .point = *point};
    if (supplier->address.kind == ROLE_POOL)
        message.point.path = local_cuts_path(&search->cutting->local, search);
    for (int k = 0; k < supplier->count; k++)
        post_send(search->post, (Address){supplier->address.kind, supplier->address.index + k}, &message);
    supplier->awaited = supplier->count;
    supplier->is_behind = supplier->answered != supplier->asked;
    supplier->asked = point->request;
    supplier->asked_at = post_now(search->post);
}

static bool tableau_multipliers(void *lp, int column, double *multipliers)
{
    return lp_tableau_multipliers(lp, column, multipliers);
}

/* A scout, which has no node, leaves some out at random, so that it does not repeat the rounds of the others.
 */
static bool is_worth_running(Search *search, Component separator)
{
    if (!search->node)
        return random_unit(&search->random) < SCOUT_SEPARATOR_SHARE;
    return at_root(search) || search->cutting->has_paid[separator] || separator == PLUGIN_CUTS;
}

static void generate_cuts(Search *search, LpPoint *point)
{
    Cutting *cutting = search->cutting;
    Relaxation *relaxation = &search->relaxation;
    for (int k = 0; k < COMPONENT_COUNT; k++)
        point->separators[k] = is_worth_running(search, k);
    describe_bounds(search, point);
    for (int k = 0; k < relaxation->cuts.count; k++)
        array_push(&point->cuts, cut_retain(relaxation->cuts.items[k].cut));
    ask(search, &cutting->generator, point);

    const BasisStatus *status = relaxation_basis(relaxation);
    bool *is_basic = NEW(bool, search->model->columns);
    for (int column = 0; column < search->model->columns; column++)
        is_basic[column] = status[column] == BASIC;
    separate_with_tableau(cutting->separation, point,
                          &(Tableau){is_basic, tableau_multipliers, relaxation->lp}, &cutting->waiting);
    free(is_basic);
    hooks_separate(search, &cutting->waiting);
    hooks_decompose(search, &cutting->waiting);
    array_free(&point->bounds);
    cut_list_free(&point->cuts);
}

static bool has_had_enough_rounds(const Search *search)
{
    const Options *options = search->options;
    const DoubleArray *objectives = &search->cutting->objectives;
    return (at_root(search) && restart_is_urgent(search)) ||
           objectives->count > (at_root(search) ? options->root_cut_rounds : options->node_cut_rounds) ||
           is_tailing_off(objectives, search->incumbent.objective, options) ||
           has_stalled(objectives, &search->cutting->work);
}

/* A pool serves many workers, so each has one question there at a time, unless the answer seems lost. */
static bool keeps_up(const Supplier *pool, double now)
{
    return pool->answered == pool->asked || now > pool->asked_at + REMOTE_ANSWER_SECONDS;
}

bool cutting_start_round(Search *search)
{
    Cutting *cutting = search->cutting;
    if (cutting->finished)
        return false;
    bool is_due =
        cutting->generator.schedule.active || cutting->pool.schedule.active || cutting->waiting.count > 0;
    if (!is_due) {
        if (!hooks_keep_cutting(search, false))
            return false;
        cutting->generator.schedule.active = true;
        cutting->pool.schedule.active = component_enabled(search->options, POOL_CUTS);
    }
    array_push(&cutting->objectives, search->objective);
    array_push(&cutting->work, (double)search->node_work);
    cutting->finished = is_due && !hooks_keep_cutting(search, !has_had_enough_rounds(search));
    if (cutting->finished)
        return false;
    LpPoint point = {.request = ++cutting->request,
                     .depth = search->domain->level,
                     .branchings = path_branchings(search),
                     .solves = search->node_solves,
                     .values = search->values};
    if (search->pricing)
        point.variables = *hooks_variables(search);
    if (cutting->pool.schedule.active && keeps_up(&cutting->pool, post_now(search->post)))
        ask(search, &cutting->pool, &point);
    if (cutting->generator.schedule.active)
        generate_cuts(search, &point);
    return true;
}

/* A supplier on this rank answers at once. For one on another the LP goes on, except at the root, whose cuts
 * are worth a wait for as long as the supplier keeps up. */
static bool must_wait_for(const Search *search, const Supplier *supplier)
{
    const Cutting *cutting = search->cutting;
    if (supplier->asked != cutting->request || supplier->answered == supplier->asked)
        return false;
    if (post_is_beside(search->post, supplier->address))
        return true;
    return at_root(search) && !supplier->is_behind &&
           post_now(search->post) < supplier->asked_at + REMOTE_ANSWER_SECONDS;
}

bool cutting_must_wait(const Search *search)
{
    return must_wait_for(search, &search->cutting->generator) ||
           must_wait_for(search, &search->cutting->pool);
}

static void book_new_cut(Search *search, Cut *cut)
{
    int worker = post_address(search->post).index;
    bool from_pool = cut->finder >= 0;
    debug_check_cut(search, cut);
    search->statistics->components[from_pool ? POOL_CUTS : cut->source].used++;
    search->statistics->counters[CUTS_FROM_OTHER_WORKERS] += from_pool && cut->finder != worker;
    if (from_pool)
        return;
    cut->finder = worker;
    if (!component_enabled(search->options, POOL_CUTS))
        return;
    if (cut->scope == SCOPE_GLOBAL)
        array_push(&search->cutting->unshared, cut_retain(cut));
    else if (cut->source == PLUGIN_CUTS)
        array_push(&search->cutting->local.unshared, cut_retain(cut));
}

void cutting_add(Search *search, Cut *const *cuts, int count)
{
    for (int k = 0; k < count; k++)
        book_new_cut(search, cuts[k]);
    relaxation_add_cuts(&search->relaxation, cuts, count);
    cutting_share(search);
}

bool cutting_finish_round(Search *search)
{
    Cutting *cutting = search->cutting;
    CutList chosen = {0};
    int limit = at_root(search) ? ROOT_CUTS_PER_ROUND : NODE_CUTS_PER_ROUND;
    if (search->pricing)
        restricted_select_cuts(search->relaxation.restricted, limit, &cutting->waiting, &chosen);
    else
        select_cuts(search->model, search->values, limit, &cutting->waiting, &chosen);
    if (!at_root(search))
        cut_list_clear(&cutting->waiting);
    hooks_lift(search, &chosen);
    cutting->finished = chosen.count == 0;
    if (chosen.count > 0) {
        cutting->rounds_with_cuts++;
        int age = at_root(search) ? ROOT_SLACK_AGE : search->options->slack_row_age;
        if (relaxation_age_cuts(&search->relaxation, age) > 0)
            relaxation_drop_slack_cuts(&search->relaxation, age);
        cutting_add(search, chosen.items, chosen.count);
    }
    cut_list_free(&chosen);
    return !cutting->finished;
}

void cutting_end_node(Search *search)
{
    if (at_root(search))
        cut_list_clear(&search->cutting->waiting);
    judge_rounds(search, false);
    int age = at_root(search) ? 1 : search->options->slack_row_age;
    int old = relaxation_age_cuts(&search->relaxation, age);
    if (old > (at_root(search) ? 0 : DROP_SHARE * lp_row_count(search->relaxation.lp)))
        relaxation_drop_slack_cuts(&search->relaxation, age);
}

void cutting_share(Search *search)
{
    Cutting *cutting = search->cutting;
    if (!search_is_alone(search)) {
        int known = cutting->unshared.count;
        conflicts_take_cuts(search->conflicts, &cutting->unshared);
        for (int k = known; k < cutting->unshared.count; k++)
            cutting->unshared.items[k]->finder = post_address(search->post).index;
    }
    if (!incumbent_is_confirmed(search))
        return;
    local_cuts_take(&cutting->local, search, &cutting->unshared);
    if (cutting->unshared.count == 0)
        return;
    SharedCuts shared = {search->domain->level, cutting->unshared, local_cuts_path(&cutting->local, search)};
    post_send(search->post, cutting->pool.address, &(Message){.kind = MESSAGE_SHARED_CUTS, .shared = shared});
    cut_list_clear(&cutting->unshared);
}
