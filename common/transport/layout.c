#include "common/transport/layout.h"

#include "common/transport/launch.h"

/* From this many ranks on, a prompt manager is worth more than one more worker. */
#define RANKS_TO_SPARE_THE_FIRST 32
/* In the split layout the master and the manager come first, then the pools, then each worker with its
 * generators. */
#define FIRST_SPLIT_POOL 2

bool layout_fits(LayoutKind layout, int cut_pools, int ranks, Error *error)
{
    if (ranks < 1 || cut_pools < 1)
        return fail(error, ERROR_BAD_INPUT, "a solve needs at least one rank and one cut pool");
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

Layout layout_plan(LayoutKind kind, int cut_pools, int generators, const CoppicePlugin *plugin, int ranks)
{
    int workers = kind == LAYOUT_AUTO && ranks >= RANKS_TO_SPARE_THE_FIRST ? ranks - 1 : ranks;
    int team = 2; /* a worker and its cut generators */
    bool has_pricers = false;
    if (kind == LAYOUT_SPLIT) {
        int left = ranks - FIRST_SPLIT_POOL - cut_pools;
        if (generators > 1)
            team = generators < left ? generators + 1 : left;
        has_pricers = plugin && plugin->price && left > team;
        workers = left / (team + has_pricers);
        cut_pools = ranks - FIRST_SPLIT_POOL - (team + has_pricers) * workers;
    }
    return (Layout){.kind = kind == LAYOUT_SPLIT ? LAYOUT_SPLIT : LAYOUT_COMPACT,
                    .ranks = ranks,
                    .counts = {[ROLE_MASTER] = 1,
                               [ROLE_MANAGER] = 1,
                               [ROLE_WORKER] = workers,
                               [ROLE_GENERATOR] = workers * (team - 1),
                               [ROLE_POOL] = cut_pools,
                               [ROLE_PRICER] = has_pricers ? workers : 0,
                               [ROLE_SOLUTION_POOL] = plugin && plugin->find_extreme_points}};
}

bool layout_has(const Layout *layout, Address address)
{
    return address.index >= 0 && address.index < layout->counts[address.kind];
}

/* The roles of one kind sit in rows of `width` ranks, which begin at first, first + stride, and so on. */
typedef struct {
    int first, stride, width;
} Seats;

static Seats seats_of(const Layout *layout, RoleKind kind)
{
    bool split = layout->kind == LAYOUT_SPLIT;
    int pools = layout->counts[ROLE_POOL], workers = layout->counts[ROLE_WORKER];
    int generators = workers > 0 ? layout->counts[ROLE_GENERATOR] / workers : 1;
    int team = 1 + generators + (layout->counts[ROLE_PRICER] > 0);
    switch (kind) {
    case ROLE_MANAGER:
        return (Seats){split, 1, 1};
    case ROLE_PRICER:
        return (Seats){FIRST_SPLIT_POOL + pools + team - 1, team, 1};
    case ROLE_POOL:
    case ROLE_SOLUTION_POOL:
        return split ? (Seats){FIRST_SPLIT_POOL, 1, 1} : (Seats){0, layout->ranks / pools, 1};
    case ROLE_WORKER:
        return split ? (Seats){FIRST_SPLIT_POOL + pools, team, 1} : (Seats){layout->ranks - workers, 1, 1};
    case ROLE_GENERATOR:
        return split ? (Seats){FIRST_SPLIT_POOL + pools + 1, team, generators}
                     : (Seats){layout->ranks - workers, 1, 1};
    default:
        return (Seats){0, 1, 1};
    }
}

int layout_rank_of(const Layout *layout, Address address)
{
    Seats seats = seats_of(layout, address.kind);
    return seats.first + address.index / seats.width * seats.stride + address.index % seats.width;
}

int layout_hosted(const Layout *layout, RoleKind kind, int rank)
{
    Seats seats = seats_of(layout, kind);
    int offset = rank - seats.first;
    Address nearest = {kind, offset / seats.stride * seats.width + offset % seats.stride};
    return layout_has(layout, nearest) && layout_rank_of(layout, nearest) == rank ? nearest.index : -1;
}
