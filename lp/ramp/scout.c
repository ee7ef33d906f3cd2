#include "lp/ramp/scout.h"

#include "lp/cutting.h"
#include "lp/ramp/race.h"
#include "lp/rules/probing.h"
#include "lp/rules/reduced_costs.h"

enum { PROBING_SLICE_WORK = 1000000 };

static bool is_racer(const Search *search)
{
    return post_address(search->post).index < RACERS;
}

/* A plugin's fixings may each keep another of several optima, so only one worker may make them. */
static bool may_deduce(const Search *search)
{
    return !search->hooks && !model_is_lp(search->problem->original);
}

static ScoutTask race(Scout *scout, Search *search)
{
    /* The worker that has the root takes variant 0. Variant RACERS + 1 is 1 with another seed. */
    int index = post_address(search->post).index;
    if (!scout->has_begun)
        lp_take_variant(search->relaxation.lp, index > 0 ? index : RACERS + 1);
    scout->has_begun = true;
    post_turn_to(search->post, ACTIVITY_LP);
    if (search->races_root && !search->domain->infeasible &&
        race_solve(search, INFINITY, NO_ITERATION_LIMIT) == LP_INTERRUPTED)
        return SCOUT_RACES;
    if (!may_deduce(search))
        return SCOUT_IS_DONE;
    cutting_begin_node(search);
    return SCOUT_SEPARATES;
}

static ScoutTask stop_separating(Search *search)
{
    cutting_end_node(search);
    return SCOUT_PROBES;
}

static ScoutTask separate(Search *search)
{
    int64_t work = search_work(search);
    bool is_fractional = search_solve_relaxation(search);
    search->node_work += search_work(search) - work;
    if (!is_fractional)
        return poll_says_stop(search->poll) ? SCOUT_SEPARATES : SCOUT_IS_DONE;
    remember_root_reduced_costs(search);
    post_turn_to(search->post, ACTIVITY_CUTS);
    return cutting_start_round(search) ? SCOUT_AWAITS_CUTS : stop_separating(search);
}

static ScoutTask take_cuts(Search *search)
{
    post_turn_to(search->post, ACTIVITY_CUTS);
    search->statistics->counters[SCOUT_ROUNDS]++;
    return cutting_finish_round(search) ? SCOUT_SEPARATES : stop_separating(search);
}

static ScoutTask probe_some(Scout *scout, Search *search)
{
    const Domain *domain = search->domain;
    int64_t limit = search_work(search) + PROBING_SLICE_WORK;
    while (scout->next_column < search->integers.count && search_work(search) < limit) {
        if (!component_enabled(search->options, NODE_PROBING) || !search_propagate(search))
            return SCOUT_IS_DONE;
        int column = search->integers.items[scout->next_column];
        scout->next_column += post_role_count(search->post, ROLE_WORKER);
        if (domain->upper[column] - domain->lower[column] == 1)
            probe_column(search, (BoundChange){column, true, domain->lower[column]});
    }
    return scout->next_column < search->integers.count ? SCOUT_PROBES : SCOUT_IS_DONE;
}

/* Probing needs no LP, so those that do not race begin with it. */
Scout scout_create(const Search *search)
{
    ScoutTask task = is_racer(search) ? SCOUT_RACES : may_deduce(search) ? SCOUT_PROBES : SCOUT_IS_DONE;
    return (Scout){.task = search->races_root ? task : SCOUT_IS_DONE,
                   .next_column = post_address(search->post).index};
}

bool scout_awaits_basis(const Search *search)
{
    return search->races_root && !is_racer(search);
}

bool scout_step(Scout *scout, Search *search)
{
    if (scout->task == SCOUT_AWAITS_CUTS && cutting_must_wait(search))
        return false;
    post_turn_to(search->post, ACTIVITY_SETUP);
    scout->task = scout->task == SCOUT_RACES         ? race(scout, search)
                  : scout->task == SCOUT_SEPARATES   ? separate(search)
                  : scout->task == SCOUT_AWAITS_CUTS ? take_cuts(search)
                                                     : probe_some(scout, search);
    return true;
}
