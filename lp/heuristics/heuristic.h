/* What a heuristic is, and what all of them share. */
#pragma once

#include "lp/heuristics/elite.h"
#include "lp/heuristics/heuristics.h"

/* How many rows a move of each column, down and up, could violate. */
typedef struct {
    int way[2];
} Locks;

/* An LP solution that outlives the LP's next solve. */
typedef struct {
    double objective;
    double *values, *reduced_costs; /* NULL before the first LP */
} LpSnapshot;

struct Heuristics {
    Locks *locks;
    LpSnapshot root;       /* or, on a worker that has not seen the root, the first node that it saw */
    Domain *global_domain; /* for fixing columns regardless of the node in hand; NULL until it is needed */
    double polished;       /* the objective of the incumbent that 1-opt saw last */
    Elite elite;

    Experience experience;
    double inherited_work; /* the part of the experience's heuristic work that earlier epochs did */
    double counted_work;   /* the part of this epoch's search that has gone into the budget */
    double work_at_root, work_at_improvement, seen_objective;
    int next_cut_round;
    int64_t next_node;
    double idle_work;    /* since the last improvement */
    bool root_is_barren; /* its LP has no fractional optimum for an idle worker to start from */
};

/* One call of a heuristic. */
typedef struct {
    Search *search;
    Component component;
    HeuristicRecord *record;
    int64_t work_limit;             /* for search_work() */
    const Options *sub_mip_options; /* in place of the search's, or NULL */
} Turn;

typedef struct {
    Component component;
    double weight; /* its claim on the effort, until it shows what it can do */
    Moment earliest;
    bool needs_incumbent;
    bool is_cheap;       /* enough to run within a sub-MIP */
    bool is_long_shot;   /* so it waits until the search is long, or lacks an incumbent */
    bool is_slow;        /* to get anywhere, so that its turns are longer, and therefore rarer */
    bool knows_entities; /* so it can start from an integral LP solution that violates some */
    bool varies;         /* from call to call, so a second try at one node makes sense */
    bool (*suits)(const Search *search); /* optional */
    /* Starts from search->values, the LP solution. It may leave the domain at a deeper level, and the LP in
     * any basis. */
    void (*run)(const Turn *turn);
} Heuristic;

/* Work on an idle worker costs the search nothing, but is given up when it has long been in vain. */
bool has_idle_patience(const Search *search);
void book_idle_work(Search *search, double work);

static inline int64_t work_left(const Turn *turn)
{
    return turn->work_limit - search_work(turn->search);
}

static inline bool turn_is_over(const Turn *turn)
{
    return work_left(turn) <= 0 || poll_says_stop(turn->search->poll);
}

static inline bool has_incumbent(const Search *search)
{
    return isfinite(search->incumbent.objective);
}

static inline bool lacks_incumbent(const Search *search)
{
    return !has_incumbent(search);
}

static inline bool has_continuous_columns(const Search *search)
{
    return search->integers.count < search->model->columns;
}

static inline const int *column_locks(const Search *search, int column)
{
    return search->heuristics->locks[column].way;
}

static inline bool fix_column(Domain *domain, int column, double value)
{
    return domain_tighten(domain, (BoundChange){column, false, value}, BY_DECISION) &&
           domain_tighten(domain, (BoundChange){column, true, value}, BY_DECISION);
}

static inline bool is_globally_fixed(const Search *search, int column)
{
    return search->domain->global_lower[column] == search->domain->global_upper[column];
}
