/* A worker's branch-and-cut search: a complete serial one, with a queue of its own. The files of lp/ each do
 * one part of the work on this state, and worker.c ties it to the tree manager. */
#pragma once

#include "common/base/random.h"
#include "common/model/sub_mip.h"
#include "common/symmetry/orbital_fixing.h"
#include "common/transport/role.h"
#include "lp/branch/history.h"
#include "lp/conflicts/conflicts.h"
#include "lp/objective.h"
#include "lp/relaxation.h"
#include "lp/tree/queue.h"

/* What the node in hand needs next. */
typedef enum {
    STAGE_SOLVE,           /* propagation and its LP */
    STAGE_AWAIT_CUTS,      /* answers from the generator and the pool */
    STAGE_PAUSED,          /* leave to go on, from the live view */
    STAGE_AWAIT_VARIABLES, /* the answer of the variable generator */
    STAGE_BRANCH,          /* heuristics, then children or the dense kernel */
    STAGE_AWAIT_TRIALS,    /* the answers of the idle workers that strong-branch on it */
    STAGE_KERNEL,          /* another slice of the kernel's search */
    STAGE_CLOSED,          /* nothing: it is pruned, or replaced by its children */
} Stage;

typedef struct {
    double objective; /* infinite while there is none */
    double confirmed; /* the best that the master is known to hold */
    double cutoff;
    double *values; /* in the searched model's space, where they need not be feasible */
} Incumbent;

typedef struct {
    int depth;
    Annex annex;
} PathAnnex;

typedef struct {
    PauseRule rule;
    int64_t request; /* the latest pause */
    Stage next;      /* after it */
} Pausing;

typedef struct Chooser Chooser;
typedef struct Cutting Cutting;
typedef struct DebugSolution DebugSolution;
typedef struct Enforcer Enforcer;
typedef struct Errands Errands;
typedef struct Handoff Handoff;
typedef struct Heuristics Heuristics;
typedef struct Hooks Hooks;
typedef struct LocalBranching LocalBranching;
typedef struct Pricing Pricing;
typedef struct RootReducedCosts RootReducedCosts;

typedef struct {
    Post *post;
    const Problem *problem;
    const Model *model;
    const Options *options;
    Statistics *statistics;
    Poll poll;
    bool heeds_calls; /* until the step ends, so that the poll also says stop when post_holds_call() */
    bool heeds_pleas; /* during heuristics below the root, so that it says stop when post_holds_plea() */
    SubMipSolver solve_sub_mip;
    Random random;
    IntArray integers; /* the integer columns */
    Granularity granularity;

    Domain *domain; /* its level is the depth of the node in hand, except within a dive or a trial */
    Relaxation relaxation;
    ConflictAnalysis *conflicts;
    Symmetry *symmetry;    /* NULL until it is needed */
    OrbitalFixing *orbits; /* NULL if there is no symmetry */
    Pseudocosts pseudocosts;
    Incumbent incumbent;

    NodeQueue queue;
    NodeList unsettled;       /* nodes with nothing to branch on whose LP could not be trusted */
    ARRAY(Ancestor *) path;   /* what the domain's levels stand for, from depth 1 */
    ARRAY(PathAnnex) annexes; /* of the path and the node in hand, from the top */
    PathChanges changes;      /* scratch */

    Node *node; /* in hand */
    Stage stage;
    bool plunged;                        /* it is a child of the node before */
    int node_solves;                     /* of its LP */
    bool ran_heuristics, ran_last_rules; /* at this node */
    double *values;                      /* its LP solution, which dives and trials leave alone */
    double objective;
    IntArray fractional; /* integer columns that are fractional in `values` */

    int64_t node_work, strong_branching_work, probing_work; /* parts of search_work() */
    int64_t other_work; /* what neither the LP nor the domain has counted, such as that of sub-MIPs */

    bool has_had_root;
    bool races_root; /* other workers could use the basis of its first LP, and it theirs */
    WarmStart *root_start;
    double leased_weight; /* of the nodes that came here, less those that were given away */
    int64_t next_restart_look;

    Chooser *chooser;   /* NULL for plain reliability branching */
    Enforcer *enforcer; /* NULL without entities */
    Cutting *cutting;
    DebugSolution *debug;
    Errands *errands;
    Handoff *handoff;
    Heuristics *heuristics;
    LocalBranching *local; /* NULL unless it is switched on */
    Hooks *hooks;          /* NULL without a plugin */
    Pricing *pricing;      /* NULL unless the plugin generates variables */
    RootReducedCosts *root_reduced_costs;
    Pausing pausing;
    bool halted; /* it waits for the master to end the epoch */
} Search;

Search *search_create(Post *post, const Problem *problem, SubMipSolver solve_sub_mip);
void search_free(Search *search);

/* Works on the node in hand, or the next one. Returns false if it has none, or must wait for cuts. */
bool search_step(Search *search);
/* Queues packed nodes, adopts their global bounds, and returns their weight in the tree. Damage ends the
 * solve. */
double search_take_subtree(Search *search, Bytes packed);
void search_close_node(Search *search);
/* Forgets every open node. */
void search_abandon(Search *search);
/* The same, except for what local branching holds. */
void search_drop_nodes(Search *search);
int64_t search_open_count(const Search *search);
double search_bound(const Search *search);
Effort search_effort(const Search *search);
/* Is it the only worker? */
bool search_is_alone(const Search *search);
/* Effort outside the kernel, in the units of lp_work(). */
int64_t search_work(const Search *search);
/* With the kernel's. */
int64_t search_total_work(const Search *search);

/* Propagates the domain, and returns false if it is infeasible. These two learn from their failures. */
bool search_propagate(Search *search);
/* Solves the LP within the domain's bounds and the cutoff. */
LpStatus search_solve_lp(Search *search, int64_t iteration_limit);
/* For a worker with no node of its own: propagates and solves. Returns true if the LP has a fractional
 * optimum, which is then in `values`. */
bool search_solve_relaxation(Search *search);
/* Lists the integer columns that are fractional in the LP solution. */
void search_list_fractional(const Search *search, const double *values, IntArray *fractional);
/* Tells the master why the epoch must end, and waits for that. */
void search_halt(Search *search, const Message *message);
/* Tells the master that no answer can be proved. */
void search_give_up(Search *search, const char *reason);
