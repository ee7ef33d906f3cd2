/* Everything that the roles say to each other. Objective values are in the internal, minimising sense.
 * Between two ranks messages keep their order; one from another epoch than the receiver's never reaches a
 * role. */
#pragma once

#include "common/base/error.h"
#include "common/base/timesheet.h"
#include "common/domain/pseudocosts.h"
#include "common/model/bound.h"
#include "common/model/cut.h"
#include "common/model/outlook.h"
#include "common/model/variable.h"
#include "common/presolve/problem.h"
#include "common/wire/pricing.h"

typedef enum {
    ROLE_MASTER,
    ROLE_MANAGER,
    ROLE_WORKER,
    ROLE_GENERATOR,
    ROLE_POOL,
    ROLE_PRICER,
    ROLE_SOLUTION_POOL,
    ROLE_KINDS
} RoleKind;

/* With g generators to a worker, generator k serves worker k / g. */
typedef struct {
    RoleKind kind;
    int index;
} Address;

#define THE_MASTER ((Address){ROLE_MASTER, 0})
#define THE_MANAGER ((Address){ROLE_MANAGER, 0}) /* the one above any others */

typedef struct {
    double objective;
    double *values; /* one for each column of the original model */
    char *source;   /* what found it, for the log */
    /* Only for the optimum of a model with no integer column, and otherwise NULL. */
    double *duals, *reduced_costs;
    Assignments variables; /* that a plugin has generated */
} Solution;

/* A self-contained set of open nodes. Only workers look inside; no bytes at all stand for the root. */
typedef struct {
    Bytes nodes;
    double bound;
    int64_t open_nodes;
    Outlook first; /* of the node that its sender would take first, if that is known */
    RootOutlook root;
    bool is_outdated; /* a worker may have gone further with it than this shows */
} Subtree;

/* Each report moves its lease to the next revision, on both sides, without an answer. */
typedef struct {
    int64_t serial, revision;
    int64_t grants; /* the subtrees that have been sent under this serial, or that the holder has taken in */
} LeaseNumber;

/* Begins a lease, or under the same serial adds to it, even if its holder has just reported it finished. */
typedef struct {
    LeaseNumber number;
    Subtree subtree;
    Outlook rival; /* the first of what the queue still holds */
} Lease;

typedef struct {
    int64_t nodes, lp_iterations;
} Effort;

static inline Effort effort_plus(Effort a, Effort b)
{
    return (Effort){a.nodes + b.nodes, a.lp_iterations + b.lp_iterations};
}

static inline Effort effort_minus(Effort a, Effort b)
{
    return (Effort){a.nodes - b.nodes, a.lp_iterations - b.lp_iterations};
}

/* What the holder of a lease has left: a worker, or a manager with all below it. */
typedef struct {
    LeaseNumber number;
    double bound; /* of its open nodes and the one in hand; infinite if there are none */
    int64_t open_nodes;
    double incumbent; /* the objective that it has pruned by, or infinity */
    Effort effort;    /* since the last report */
    int wanted;       /* more subtrees, since it is running out */
} WorkerStatus;

/* Replaces a lease, in one step, by the nodes that the worker keeps and those that it gives away. If it keeps
 * none, the lease is finished and the worker is idle. */
typedef struct {
    WorkerStatus status; /* describes the kept nodes, under the number that the report replaces */
    Bytes kept;
    bool omits_kept; /* so the manager goes on with its copy, which covers the given nodes as well */
    ARRAY(Subtree) given;
    bool answers_request; /* to a MESSAGE_DONATE, even if it had nothing to give */
} Report;

typedef struct {
    LeaseNumber number; /* only the serial is compared */
    int parts;          /* how many subtrees are wanted */
    IntArray helpers;   /* idle workers, to which it may give errands until it answers */
} DonationRequest;

/* Strong branching on one column. */
typedef struct {
    int column;
    double value; /* in the LP solution */
    /* Only in the answer. */
    double gain[2]; /* down, up */
    bool prunes;    /* a child seems to be of no interest */
} ColumnTrial;

typedef ARRAY(ColumnTrial) TrialList;

/* Trials for an idle worker; or in the answer, those that it has made. An answer only advises. */
typedef struct {
    int64_t ticket;
    Bytes node; /* a subtree of that one, with its optimal basis */
    int64_t iteration_limit;
    TrialList trials;
} Errand;

typedef struct {
    double bound; /* of all open nodes; infinite when there are none */
    int64_t open_nodes;
    Effort effort; /* of this epoch */
    bool finished;
} Progress;

typedef struct {
    BoundChange change;
    Scope scope;
} ScopedBound;

/* Item k names the node at depth k + 1 on a path, by a hash that all workers in its subtree share. */
typedef ARRAY(uint64_t) PathKeys;

/* An LP solution to separate. */
typedef struct {
    int64_t request;        /* increases with each point of a worker */
    int depth;              /* the scope of the node in hand */
    int branchings, solves; /* its depth and its LPs, as a plugin counts them */
    PathKeys path;          /* only for a pool that serves subtrees */
    double *values;
    ARRAY(ScopedBound)
    bounds;                /* those tighter than the model's, global ones first, each tighter than the last */
    Assignments variables; /* the generated ones that are not 0 */
    CutList cuts;          /* rows of the LP beyond the model's */
    bool separators[COMPONENT_COUNT]; /* the ones that are worth running here */
} LpPoint;

typedef struct {
    int64_t request; /* of the point that they cut off, to whose path their scopes refer */
    bool last;       /* no more will come from this sender for this point */
    CutList cuts;
} FoundCuts;

/* Cuts that have proved useful, for the pool to keep. */
typedef struct {
    int depth;
    CutList cuts;
    PathKeys path; /* to which the scopes of the local ones refer */
} SharedCuts;

typedef struct {
    double calls, improvements, work, reward;
    double growth; /* the logarithm of the scale of its neighbourhoods */
} HeuristicRecord;

#define LARGEST_GROWTH 5.0 /* checkpoints hold as much, so it must not fall */

/* What the schedule of heuristics has learned. All zeros is none. */
typedef struct {
    double search_work, heuristic_work, budget;
    HeuristicRecord records[COMPONENT_COUNT];
} Experience;

/* By the heuristics' names, so it may go into a checkpoint. */
void wire_experience(Wire *wire, Experience *experience);

/* What the next epoch starts from. It may rest on the sender's incumbent, which it has sent before. */
typedef struct {
    bool in_tree;
    BoundChanges bounds;
    CutList cuts;
    PseudocostEntries pseudocosts;
    Experience experience;
} Restart;

/* Some open nodes of a local tree, for a short search; or in the answer, what is left of them. */
typedef struct {
    int64_t ticket;
    ARRAY(Subtree) parts;
    int64_t node_limit;
    int parts_wanted; /* back, at least */

    /* Only in the answer. */
    Effort effort;
    double incumbent; /* the objective that it has pruned by, or infinity */
    double found;     /* that of the last incumbent that it found itself, or infinity */
    bool incomplete;  /* it has dropped a node that it could not settle */
} Stint;

typedef struct {
    int64_t number;
    int spokesman; /* the one role of its kind that is to send what it has learned */
    bool search_goes_on;
} SaveRequest;

/* What a role has for a checkpoint. Only roles of its kind look inside the bytes. */
typedef struct {
    int64_t save; /* the request that it answers */
    Statistics statistics;
    Bytes bytes;
} Knowledge;

/* Some of the ledger's subtrees, on their way to or from a checkpoint. */
typedef struct {
    int64_t save;
    Bytes subtrees; /* one record after another */
    int64_t open_nodes;
    Effort effort; /* of the sender's own workers, that led to its tree in this epoch */
    bool last;
} TreePart;

/* On the original model's columns. */
typedef struct {
    CutList points;
    double *lp_values; /* that a worker wants points for, or NULL */
} ExtremePoints;

/* What a worker and its manager say to each other, a manager also says to the one above it. */
typedef enum {
    MESSAGE_SOLUTION,   /* worker to master */
    MESSAGE_INCUMBENT,  /* master to workers and manager: the master holds this solution */
    MESSAGE_RUNNER_UP,  /* master to workers: a good solution for their pools, though not the best */
    MESSAGE_UNBOUNDED,  /* worker to master: the root LP is unbounded, or at least has no dual solution */
    MESSAGE_RESTART,    /* worker to master */
    MESSAGE_EXPERIENCE, /* master to workers, after a restart */
    MESSAGE_UNSETTLED,  /* worker to master: the presolved model has a node that rounding errors keep open */
    MESSAGE_ROOT_LOST,  /* worker to master: another has fixed columns at the root, and gone silent */
    MESSAGE_LIMIT,     /* worker to master: it alone has reached the limit on nodes, or a sub-MIP's on work */
    MESSAGE_READY,     /* worker to manager: it has no lease, at the start or after MESSAGE_REVOKE */
    MESSAGE_LEASE,     /* manager to worker */
    MESSAGE_STATUS,    /* worker to manager, at a bounded rate */
    MESSAGE_HEARTBEAT, /* to manager, sent by the loop for a worker or its generator while they work */
    MESSAGE_DONATE,    /* manager to worker, which answers with a report once it has nodes to spare */
    MESSAGE_REPORT,    /* worker to manager */
    MESSAGE_REVOKE,    /* manager to worker: this lease has gone to another */
    MESSAGE_PSEUDOCOSTS, /* worker to manager: its new observations; manager to worker: other workers' */
    MESSAGE_BOUNDS,      /* the same for bounds that hold everywhere */
    MESSAGE_ROOT_BASIS,  /* worker to master, which passes the first on to all workers */
    MESSAGE_ERRAND,      /* a worker that is about to branch to an idle one */
    MESSAGE_ERRAND_DONE, /* the answer */
    MESSAGE_PROGRESS,    /* manager to master */
    MESSAGE_LP_POINT,    /* worker to its generator and its pool, each of which ends its answer with `last` */
    MESSAGE_FOUND_CUTS,  /* generator or pool to worker */
    MESSAGE_SHARED_CUTS, /* worker to pool, and pool to pool */
    MESSAGE_PRICE,       /* worker to its variable generator */
    MESSAGE_PRICED,      /* the answer */
    MESSAGE_EXTREME_POINTS, /* worker to the solution pool, and back */
    MESSAGE_STINT,          /* the worker that steers local branching to an idle one */
    MESSAGE_STINT_DONE,     /* the answer */
    MESSAGE_CUTOFF,         /* master to workers and manager: no worse solution can enter its list */
    MESSAGE_SCRATCH,        /* master to manager: the folder for the node file */
    MESSAGE_CROWDED,        /* manager to workers: whether it is out of room for their nodes */
    MESSAGE_MEMORY_LIMIT,   /* worker or manager to master: its rank is past the limit */
    MESSAGE_WARNING,        /* any to master, for the log */
    MESSAGE_TIMESHEET,      /* to master, sent by the loop if the master has asked for them */
    MESSAGE_PAUSE_RULE,     /* master to workers */
    MESSAGE_PAUSED,         /* worker to master: it waits at this LP point */
    MESSAGE_RESUME,         /* master to that worker: cuts that were entered; it goes on after the `last` */
    MESSAGE_SAVE,           /* master to all; worker to manager: its lease is up to date */
    MESSAGE_KNOWLEDGE,      /* all to master, in answer to MESSAGE_SAVE; the other way on a resume */
    MESSAGE_TREE_PART,      /* manager to master; the other way on a resume */
    MESSAGE_NEXT_PART,      /* in answer to any part but the last */
    MESSAGE_STOP,           /* master to all: the epoch is ending */
    MESSAGE_FAREWELL,       /* all to master, in answer to MESSAGE_STOP */
    MESSAGE_FAILURE,        /* any to master: the solve cannot go on */
    MESSAGE_KINDS,
} MessageKind;

typedef struct {
    Statistics statistics; /* of the role that says farewell, or of all that are still on the rank */
    Timesheet timesheet;   /* of its rank */
} Statement;

typedef struct {
    MessageKind kind;
    Address from; /* filled in by post_send() */
    union {
        Solution solution; /* SOLUTION, INCUMBENT, RUNNER_UP */
        Lease lease;
        WorkerStatus status;
        DonationRequest donate;
        Report report;
        LeaseNumber revoked;
        PseudocostEntries pseudocosts;
        BoundChanges bounds;
        Bytes root; /* a subtree of the root alone, with the optimal basis of its first LP */
        Errand errand;
        Progress progress;
        LpPoint point;
        FoundCuts found;
        SharedCuts shared;
        Restart restart;
        PricingQuestion question;
        PricingAnswer answer;
        ExtremePoints extreme;
        Stint stint;
        Experience experience;
        Statement farewell, statement;
        PauseRule pause_rule;
        double cutoff;
        bool is_crowded;
        char *text;       /* SCRATCH, WARNING */
        SaveRequest save; /* SAVE, NEXT_PART */
        Knowledge knowledge;
        TreePart part;
        Error failure;
    };
} Message;

/* The problem gives the lengths of arrays and the range of indices. */
void wire_message(Wire *wire, Message *message, const Problem *problem);
void wire_subtree_record(Wire *wire, Subtree *subtree);
void wire_statistics(Wire *wire, Statistics *statistics);
void wire_solution(Wire *wire, Solution *solution, const Model *original);
/* Frees what unpacking allocated. A handler keeps a part by moving it out and leaving zeros. */
void message_clear(Message *message);
void solution_clear(Solution *solution);
void stint_clear(Stint *stint);
void errand_clear(Errand *errand);
void report_clear(Report *report);
void lp_point_clear(LpPoint *point);
