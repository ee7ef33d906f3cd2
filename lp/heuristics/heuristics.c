/* The schedule. All heuristics draw on one budget, which grows with the work of the search proper, and work
 * that improves the incumbent is largely refunded. The next turn goes to the heuristic that has had the least
 * for what it has found. */
#include "lp/heuristics/heuristic.h"

#include "common/base/clock.h"

// clang-format off
#define FOR_EACH_HEURISTIC(X) \
    X(feasibility_jump) X(propagation_rounding) X(shifting) X(lock_rounding) X(total_rounding) X(octane_search) \
    X(vector_length_diving) X(coefficient_diving) X(fractional_diving) X(pseudocost_diving) X(guided_diving) \
    X(line_search_diving) X(objective_pseudocost_diving) X(root_solution_diving) X(feasibility_pump) \
    X(improving_pump) X(entity_diving) \
    X(rens) X(rins) X(rins_without_incumbent) X(reduced_cost_search) X(rss) X(rss_total_rounding) \
    X(local_rounding) X(local_branching) X(crossover) X(mutation_search)
// clang-format on

#define DECLARATION(name) extern const Heuristic name; /* NOLINT(bugprone-macro-parentheses) */
#define ADDRESS(name) &(name),
FOR_EACH_HEURISTIC(DECLARATION)
extern const Heuristic one_opt;
static const Heuristic *const table[] = {FOR_EACH_HEURISTIC(ADDRESS)};

/* Reading, presolve and separation are not in the worker's count of work, so they are estimated. */
#define SET_UP_WORK 1e6
#define SET_UP_WORK_PER_NONZERO 500.0

/* The share of the search's work that goes into the budget. In the tree a lasting share is raised by one that
 * fades with the time since the incumbent improved. */
#define ROOT_SHARE 0.3
#define LASTING_SHARE 0.02
#define FADING_SHARE 0.15
#define LONG_SEARCH 1e9
#define SHARE_WITHOUT_INCUMBENT 2.0 /* these four are factors */
#define SHARE_IN_SUB_MIP 0.5
static const double share_at[] = {
    [AT_START] = 0.2, [BETWEEN_CUTS] = 0.15, [AFTER_CUTS] = 1, [WHILE_IDLE] = 1};
static const double share_for[] = {
    [EMPHASIS_FEASIBILITY] = 8, [EMPHASIS_BALANCED] = 1, [EMPHASIS_PROOF] = 0.25};
/* A turn may take a share of the work so far; beyond the root of a young search, only of its square root. */
#define TURN_SHARE 0.2
#define YOUNG_SEARCH 1e8
#define SLOW_TURN 3.0

/* An idle worker's turns lengthen as they fail, but a lease may be waiting for it. */
#define IDLE_TURN_SHARE 0.1
#define LONGEST_IDLE_TURN 2e8
#define IDLE_PATIENCE 10.0 /* times the search's work */
#define NODE_INTERVAL_SHARE 0.01

/* An improvement earns this much, and up to the most with the share of the gap that it closes. */
#define LEAST_REWARD 0.4
#define MOST_REWARD 0.9
#define WEIGHT_PER_REWARD 2.0

static Locks *count_locks(const Model *model)
{
    Locks *locks = NEW(Locks, model->columns);
    for (int index = 0; index < model->rows; index++) {
        Row row = model_row(model, index);
        for (int k = 0; k < row.entries.length; k++) {
            int raising = row.entries.value[k] > 0 ? UP : DOWN;
            locks[row.entries.index[k]].way[raising] += isfinite(row.upper);
            locks[row.entries.index[k]].way[1 - raising] += isfinite(row.lower);
        }
    }
    return locks;
}

Heuristics *heuristics_create(Search *search)
{
    Heuristics *heuristics = NEW(Heuristics, 1);
    heuristics->locks = count_locks(search->model);
    heuristics->polished = heuristics->seen_objective = INFINITY;
    return heuristics;
}

void heuristics_free(Heuristics *heuristics)
{
    if (heuristics->global_domain)
        domain_free(heuristics->global_domain);
    free(heuristics->root.values);
    free(heuristics->root.reduced_costs);
    elite_free(&heuristics->elite);
    free(heuristics->locks);
    free(heuristics);
}

void heuristics_note_solution(Search *search, const Solution *solution)
{
    if (search->options->sub_mip.depth == 0 &&
        elite_admit(&search->heuristics->elite, solution, search->problem->original->columns))
        search->heuristics->idle_work /= 2;
}

/* Of all epochs, without the heuristics'. */
static double work_of_search(const Search *search)
{
    const Heuristics *heuristics = search->heuristics;
    return heuristics->experience.search_work + SET_UP_WORK +
           SET_UP_WORK_PER_NONZERO * model_nonzeros(search->model) + (double)search_total_work(search) -
           (heuristics->experience.heuristic_work - heuristics->inherited_work);
}

Experience heuristics_experience(const Search *search)
{
    Experience experience = search->heuristics->experience;
    experience.search_work = work_of_search(search);
    return experience;
}

void heuristics_inherit(Search *search, const Experience *experience)
{
    Heuristics *heuristics = search->heuristics;
    double own_work = heuristics->experience.heuristic_work - heuristics->inherited_work;
    heuristics->experience = *experience;
    heuristics->inherited_work = experience->heuristic_work - own_work;
}

static double eagerness(const Search *search)
{
    double factor = search->options->sub_mip.depth > 0 ? SHARE_IN_SUB_MIP
                    : has_incumbent(search)            ? 1
                                                       : SHARE_WITHOUT_INCUMBENT;
    return factor * share_for[search->options->emphasis];
}

static void earn_budget(Search *search)
{
    Heuristics *heuristics = search->heuristics;
    double work = work_of_search(search), share = ROOT_SHARE;
    if (!has_incumbent(search) || search->incumbent.objective < heuristics->seen_objective)
        heuristics->work_at_improvement = work;
    heuristics->seen_objective = search->incumbent.objective;
    if (search->domain->level == 0)
        heuristics->work_at_root = work;
    else
        share = LASTING_SHARE + FADING_SHARE * heuristics->work_at_improvement / work;
    double fresh_work = work - heuristics->experience.search_work;
    heuristics->experience.budget += eagerness(search) * share * (fresh_work - heuristics->counted_work);
    heuristics->counted_work = fresh_work;
}

static double turn_length(const Search *search, Moment moment)
{
    const Heuristics *heuristics = search->heuristics;
    double work = work_of_search(search),
           measure = smaller(work, larger(sqrt(work * YOUNG_SEARCH), heuristics->work_at_root));
    double length = TURN_SHARE * measure * sqrt(eagerness(search)) * share_at[moment];
    return moment == WHILE_IDLE ? smaller(length + IDLE_TURN_SHARE * heuristics->idle_work, LONGEST_IDLE_TURN)
                                : length;
}

bool has_idle_patience(const Search *search)
{
    return !search->heuristics->root_is_barren &&
           search->heuristics->idle_work < IDLE_PATIENCE * (work_of_search(search) - SET_UP_WORK);
}

void book_idle_work(Search *search, double work)
{
    search->heuristics->experience.heuristic_work += work;
    search->heuristics->experience.budget += work;
    search->heuristics->idle_work += work;
}

/* Each worker but the first has its own likes, so that they search different neighbourhoods. */
static double weight_here(const Search *search, const Heuristic *heuristic)
{
    int worker = post_address(search->post).index;
    Random likes = {hash_mix((uint64_t)worker, heuristic->component)};
    return heuristic->weight * (worker == 0 ? 1 : 0.25 + 1.5 * random_unit(&likes));
}

static bool may_run(const Search *search, const Heuristic *heuristic, Moment moment)
{
    const Options *options = search->options;
    bool takes_long_shots = !has_incumbent(search) || moment == WHILE_IDLE ||
                            options->emphasis == EMPHASIS_FEASIBILITY ||
                            work_of_search(search) >= LONG_SEARCH;
    return component_enabled(options, heuristic->component) && moment >= heuristic->earliest &&
           (moment == AT_START || search->fractional.count > 0 || heuristic->knows_entities) &&
           (!heuristic->needs_incumbent || has_incumbent(search)) &&
           (heuristic->is_cheap || options->sub_mip.depth == 0) &&
           (!heuristic->is_long_shot || takes_long_shots) && (!heuristic->suits || heuristic->suits(search));
}

/* The position in the table of the most deserving, or -1. `tries` counts the turns since the last
 * improvement. */
static int choose(const Search *search, Moment moment, const int *tries)
{
    const double turn_work = turn_length(search, moment);
    int best = -1;
    double least_served = INFINITY;
    for (int k = 0; k < COUNT_OF(table); k++) {
        const HeuristicRecord *record = &search->heuristics->experience.records[table[k]->component];
        double merit = 1 + WEIGHT_PER_REWARD * record->reward;
        double served = (record->work + turn_work) * (1 + record->calls) /
                        (weight_here(search, table[k]) * merit * merit);
        if (served < least_served && tries[k] <= table[k]->varies && may_run(search, table[k], moment)) {
            best = k;
            least_served = served;
        }
    }
    return best;
}

static double reward_for_improving(const Search *search, double before)
{
    double after = search->incumbent.objective, bound = search->heuristics->root.objective;
    if (!(after < before))
        return 0;
    /* A first solution may be any solution. */
    double closed = isfinite(before) ? (before - after) / larger(before - bound, before - after) : 0;
    return LEAST_REWARD + (MOST_REWARD - LEAST_REWARD) * closed;
}

/* Returns true if the incumbent improved. */
static bool give_turn(Search *search, const Heuristic *heuristic, Moment moment)
{
    Experience *experience = &search->heuristics->experience;
    HeuristicRecord *record = &experience->records[heuristic->component];
    const int level = search->domain->level;
    const int64_t work = search_work(search);
    const double started = wall_seconds(), incumbent = search->incumbent.objective;
    const double length = turn_length(search, moment) * (heuristic->is_slow ? SLOW_TURN : 1);
    const Activity activity = post_turn_to(search->post, ACTIVITY_HEURISTICS);
    heuristic->run(&(Turn){search, heuristic->component, record, work + (int64_t)length, NULL});
    post_turn_to(search->post, activity);
    domain_backtrack(search->domain, level);
    search->other_work += search->model->columns + search->model->rows;
    statistics_record_call(search->statistics, heuristic->component, started, 0);

    double spent = (double)(search_work(search) - work), reward = reward_for_improving(search, incumbent);
    record->calls++;
    record->work += spent;
    record->reward += reward;
    record->improvements += reward > 0;
    if (moment == WHILE_IDLE) {
        book_idle_work(search, spent);
    } else {
        experience->heuristic_work += spent;
        experience->budget += reward * spent;
    }
    return reward > 0;
}

static void remember_root(Search *search)
{
    LpSnapshot *root = &search->heuristics->root;
    free(root->values);
    free(root->reduced_costs);
    *root = (LpSnapshot){search->objective, COPY(search->values, search->model->columns),
                         COPY(lp_solution(search->relaxation.lp)->reduced_costs, search->model->columns)};
}

/* Rounds of cuts change the LP solution less and less, so turns between them grow rarer. */
static bool is_time(Search *search, Moment moment)
{
    Heuristics *heuristics = search->heuristics;
    if (moment != BETWEEN_CUTS)
        return true;
    if (search->domain->level > 0 || search->ran_heuristics ||
        search->node_solves < heuristics->next_cut_round)
        return false;
    heuristics->next_cut_round = 2 * search->node_solves + 2;
    return true;
}

static bool is_worth_going_on(Search *search)
{
    return (!search->node || search->node->bound <= search->incumbent.cutoff) && search_propagate(search) &&
           !poll_says_stop(search->poll);
}

/* In the tree they run at intervals that grow with it, from nodes whose LP is still promising. */
static bool suits_node(const Search *search)
{
    const Options *options = search->options;
    if (search->statistics->counters[NODES] < search->heuristics->next_node)
        return false;
    if (!has_incumbent(search))
        return true;
    double improvements = 0, bound = search_bound(search), gap = search->incumbent.objective - bound;
    for (int k = 0; k < COMPONENT_COUNT; k++)
        improvements += search->heuristics->experience.records[k].improvements;
    return search->objective - bound <= options->heuristic_node_gap * gap + EPSILON &&
           gap >= options->heuristic_gap * fabs(search->incumbent.objective) &&
           improvements < options->heuristic_solutions;
}

static bool has_credit(const Search *search, Moment moment)
{
    const Experience *experience = &search->heuristics->experience;
    return moment == WHILE_IDLE || (experience->heuristic_work < share_at[moment] * experience->budget &&
                                    (search->domain->level == 0 || suits_node(search)));
}

/* Each new incumbent is polished, whatever the budget. */
static const Heuristic *next_heuristic(const Search *search, Moment moment, int *tries)
{
    if (search->incumbent.objective < search->heuristics->polished && may_run(search, &one_opt, moment))
        return &one_opt;
    int next = has_credit(search, moment) ? choose(search, moment, tries) : -1;
    if (next < 0)
        return NULL;
    tries[next]++;
    return table[next];
}

static void schedule_next_node(Search *search)
{
    int64_t nodes = search->statistics->counters[NODES];
    search->heuristics->next_node =
        nodes + (int64_t)larger(search->options->heuristic_interval, NODE_INTERVAL_SHARE * (double)nodes);
}

bool run_heuristics(Search *search, Moment moment)
{
    if (!search->options->heuristics || !is_time(search, moment))
        return false;
    if (moment != AT_START && (search->domain->level == 0 || !search->heuristics->root.values))
        remember_root(search);
    earn_budget(search);
    const Lp *lp = search->relaxation.lp;
    const double cutoff = search->incumbent.cutoff;
    int tries[COUNT_OF(table)] = {0};
    bool used_lp = false, ran = false;
    WarmStart *start = NULL;
    for (const Heuristic *next;
         (next = next_heuristic(search, moment, tries)) && is_worth_going_on(search);) {
        if (!ran && moment != AT_START)
            start = relaxation_save(&search->relaxation);
        ran = true;
        int64_t lp_work_before = lp_work(lp);
        if (give_turn(search, next, moment))
            for (int k = 0; k < COUNT_OF(table); k++)
                tries[k] = table[k]->needs_incumbent ? 0 : tries[k];
        /* A solve that was broken off may have done no work, and still have spoilt the LP solution. */
        if (lp_work(lp) > lp_work_before || (search->heeds_pleas && poll_says_stop(search->poll))) {
            relaxation_restore(&search->relaxation, start);
            used_lp = true;
        }
        if (moment == WHILE_IDLE)
            break;
    }
    if (ran)
        schedule_next_node(search);
    else if (moment == WHILE_IDLE)
        search->heuristics->idle_work += turn_length(search, moment);
    warm_start_release(start);
    return used_lp || search->incumbent.cutoff < cutoff || search->domain->infeasible;
}
