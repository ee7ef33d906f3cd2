#include "common/transport/layout.h"

/* From this many ranks on, a prompt manager is worth more than one more worker. */
#define RANKS_TO_SPARE_THE_FIRST 32
#define WORKERS_PER_POOL 16
/* In the split layout the master and the manager come first, then the pools, then each worker with its
 * generators. */
#define FIRST_SPLIT_POOL 2

bool layout_fits(LayoutKind layout, int cut_pools, int ranks, Error *error)
{
    if (ranks < 1)
        return fail(error, ERROR_BAD_INPUT, "a solve needs at least one rank");
    if (cut_pools < 1)
        cut_pools = 1;
    if (layout == LAYOUT_SPLIT && ranks - FIRST_SPLIT_POOL - 2 < cut_pools)
        return fail(error, ERROR_BAD_INPUT,
                    "the split layout with %d cut pool%s needs %lld ranks or more, and there %s %d; "
                    "the compact layout runs on any number",
                    cut_pools, cut_pools == 1 ? "" : "s", FIRST_SPLIT_POOL + 2LL + cut_pools,
                    ranks == 1 ? "is" : "are", ranks);
    if (cut_pools > ranks)
        return fail(error, ERROR_BAD_INPUT, "%d cut pools need as many ranks, and there %s %d", cut_pools,
                    ranks == 1 ? "is" : "are", ranks);
    return true;
}

static int divide_up(int dividend, int divisor)
{
    return (dividend + divisor - 1) / divisor;
}

/* Items are cut into runs whose lengths differ by one at most. */
static int first_of_run(int run, int items, int runs)
{
    return (int)((int64_t)run * items / runs);
}

static int run_of(int item, int items, int runs)
{
    return (int)((((int64_t)item + 1) * runs - 1) / items);
}

/* Managers are numbered like a heap. The first ones manage managers, and the rest share the workers. */
static int upper_managers(const Layout *layout)
{
    return layout->group_size > 0 ? divide_up(layout->counts[ROLE_MANAGER] - 1, layout->group_size) : 0;
}

static int group_count(const Layout *layout)
{
    return layout->counts[ROLE_MANAGER] - upper_managers(layout);
}

static void plan_groups(Layout *layout, int group_size)
{
    int *managers = &layout->counts[ROLE_MANAGER];
    layout->group_size = group_size;
    /* A manager with only one below it would be of no use. */
    while ((int64_t)group_count(layout) * group_size < layout->ranks - *managers ||
           (*managers - 1) % group_size == 1)
        ++*managers;
    layout->counts[ROLE_WORKER] = layout->counts[ROLE_GENERATOR] = layout->ranks - *managers;
}

static void plan_split(Layout *layout, const Launch *launch)
{
    int left = layout->ranks - FIRST_SPLIT_POOL - layout->counts[ROLE_POOL];
    int team = launch->generators <= 1 ? 2 : launch->generators < left ? launch->generators + 1 : left;
    bool has_pricers = launch->plugin && launch->plugin->price && left > team;
    int workers = left / (team + has_pricers);
    layout->kind = LAYOUT_SPLIT;
    layout->counts[ROLE_WORKER] = workers;
    layout->counts[ROLE_GENERATOR] = workers * (team - 1);
    layout->counts[ROLE_PRICER] = has_pricers ? workers : 0;
    layout->counts[ROLE_POOL] = layout->ranks - FIRST_SPLIT_POOL - (team + has_pricers) * workers;
}

static void plan_auto(Layout *layout, const Launch *launch)
{
    int ranks = layout->ranks, group_size = launch->group_size > 0 ? launch->group_size : ranks;
    if (ranks >= RANKS_TO_SPARE_THE_FIRST || ranks > group_size)
        plan_groups(layout, group_size);
    int workers = layout->counts[ROLE_WORKER], *pools = &layout->counts[ROLE_POOL];
    if (launch->cut_pools == 0 || *pools > workers)
        *pools = launch->cut_pools == 0 ? divide_up(workers, WORKERS_PER_POOL) : workers;
}

Layout layout_plan(const Launch *launch, int ranks)
{
    Layout layout = {.kind = LAYOUT_COMPACT,
                     .ranks = ranks,
                     .counts = {[ROLE_MASTER] = 1,
                                [ROLE_MANAGER] = 1,
                                [ROLE_WORKER] = ranks,
                                [ROLE_GENERATOR] = ranks,
                                [ROLE_POOL] = launch->cut_pools > 0 ? launch->cut_pools : 1}};
    if (launch->layout == LAYOUT_SPLIT)
        plan_split(&layout, launch);
    else if (launch->layout == LAYOUT_AUTO)
        plan_auto(&layout, launch);
    if (launch->plugin && launch->plugin->find_extreme_points)
        layout.counts[ROLE_SOLUTION_POOL] = layout.counts[ROLE_POOL];
    return layout;
}

bool layout_has(const Layout *layout, Address address)
{
    return address.index >= 0 && address.index < layout->counts[address.kind];
}

static int generators_per_worker(const Layout *layout)
{
    return layout->counts[ROLE_GENERATOR] / layout->counts[ROLE_WORKER];
}

static int split_rank_of(const Layout *layout, Address address)
{
    int generators = generators_per_worker(layout), team = 1 + generators + (layout->counts[ROLE_PRICER] > 0);
    int first_team = FIRST_SPLIT_POOL + layout->counts[ROLE_POOL];
    switch (address.kind) {
    case ROLE_MANAGER:
        return 1;
    case ROLE_WORKER:
        return first_team + address.index * team;
    case ROLE_GENERATOR:
        return first_team + address.index / generators * team + 1 + address.index % generators;
    case ROLE_PRICER:
        return first_team + address.index * team + team - 1;
    default:
        return FIRST_SPLIT_POOL + address.index;
    }
}

/* A group follows its manager, so that they tend to share a host. Pools are spread over the workers. */
static int compact_rank_of(const Layout *layout, Address address)
{
    int workers = layout->counts[ROLE_WORKER], upper = upper_managers(layout), groups = group_count(layout);
    if (address.kind == ROLE_MANAGER)
        return address.index +
               (address.index > upper ? first_of_run(address.index - upper, workers, groups) : 0);
    bool is_pool = address.kind == ROLE_POOL || address.kind == ROLE_SOLUTION_POOL;
    int worker = is_pool ? first_of_run(address.index, workers, layout->counts[ROLE_POOL]) : address.index;
    return layout->group_size > 0 ? upper + run_of(worker, workers, groups) + 1 + worker : worker;
}

int layout_rank_of(const Layout *layout, Address address)
{
    if (address.kind == ROLE_MASTER)
        return 0;
    return layout->kind == LAYOUT_SPLIT ? split_rank_of(layout, address) : compact_rank_of(layout, address);
}

/* The roles of a kind sit in the order of their indices. */
int layout_hosted(const Layout *layout, RoleKind kind, int rank)
{
    for (int least = 0, most = layout->counts[kind] - 1; least <= most;) {
        int index = least + (most - least) / 2, seat = layout_rank_of(layout, (Address){kind, index});
        if (seat == rank)
            return index;
        if (seat < rank)
            least = index + 1;
        else
            most = index - 1;
    }
    return -1;
}

Address layout_superior(const Layout *layout, Address address)
{
    if (address.kind == ROLE_MANAGER)
        return address.index == 0 ? THE_MASTER
                                  : (Address){ROLE_MANAGER, (address.index - 1) / layout->group_size};
    int worker = address.index / (address.kind == ROLE_GENERATOR ? generators_per_worker(layout) : 1);
    return (Address){ROLE_MANAGER, upper_managers(layout) +
                                       run_of(worker, layout->counts[ROLE_WORKER], group_count(layout))};
}

Crew layout_crew(const Layout *layout, int manager)
{
    int group = manager - upper_managers(layout);
    if (group < 0) {
        int first = manager * layout->group_size + 1, left = layout->counts[ROLE_MANAGER] - first;
        return (Crew){ROLE_MANAGER, first, left < layout->group_size ? left : layout->group_size};
    }
    int workers = layout->counts[ROLE_WORKER], first = first_of_run(group, workers, group_count(layout));
    return (Crew){ROLE_WORKER, first, first_of_run(group + 1, workers, group_count(layout)) - first};
}

Address layout_pool(const Layout *layout, int worker)
{
    return (Address){ROLE_POOL, run_of(worker, layout->counts[ROLE_WORKER], layout->counts[ROLE_POOL])};
}
