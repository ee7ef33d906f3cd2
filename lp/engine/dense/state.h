/* The state of the kernel, and what its files offer each other. Columns and variables are the subproblem's.
 */
#pragma once

#include "common/base/random.h"
#include "lp/engine/dense/loops.h"
#include "lp/engine/dense/subproblem.h"

/* An inference or an infeasibility must hold by this many of a row's tolerances, which is what the sparse LP
 * allows. */
#define SAFE_TOLERANCES 5

/* Both are relative to the cost unit. */
#define DUAL_TOLERANCE 2e-11
#define NEGLIGIBLE_COST 2e-8 /* in a proof, a reduced cost this small may be noise */

#define MAX_STEPS 1e6 /* a bound that leaves an integer more values than this is not worth inferring */

/* A long dual step on one row. */
typedef struct {
    int row;
    double sign;   /* 1 if its variable rises to its lower bound, -1 if it falls to its upper */
    int entering;  /* the column; -1 if there is none, and the row cannot be satisfied */
    int flips;     /* columns that go to their other bound, at the start of `passed` */
    double length; /* what the leaving variable's reduced cost becomes, in magnitude */
    double gain;   /* in the objective */
} Step;

typedef struct {
    int variable;
    bool upper, is_decision;
    double before, after;
} TrailEntry;

/* One child of a branching. */
typedef struct {
    int row, column, depth;
    bool up;
    double value;            /* the column's new bound */
    double bound;            /* proved, for the parent */
    double parent_objective; /* these two are for the pseudocosts; a distance of zero means no branching */
    double distance;
} Branch;

/* A child that waits, with its parent's optimal tableau. */
typedef struct {
    Tableau tableau;
    Branch branch;
    int trail_count;
} Sibling;

typedef struct {
    int first_change, change_count;
    double bound;
} NodePath;

typedef struct {
    double unit_gain, weight;   /* the running mean, and the observations behind it */
    double new_gain, new_count; /* sums since the worker last took them */
} Estimate;

/* A fractional row. The pairs are for its children, down and up. */
typedef struct {
    int row;
    double penalty[2]; /* the least gain of the first pivot */
    double gain[2];    /* expected */
    double score;
} Contender;

typedef struct {
    Interval activity;
    Interval
        alarm; /* the row may tighten a column once its least activity is above, or its most below, these */

    bool queued;
} RowState;

typedef struct {
    /* It runs while the work that it is thought to save, and a small allowance, cover its own. */
    bool resting;
    double credit;
    int64_t settled_work; /* the kernel's, when the allowance was last paid */

    int counted; /* changes of the trail that the activities include */
    RowState rows[MAX_ROWS];
    int queue[MAX_ROWS], queue_count;
    int column_start[MAX_COLUMNS + 2];
    IntArray entry_row;
    DoubleArray entry_value;
} Propagation;

typedef enum { NODE_NONE, NODE_UNSOLVED, NODE_SOLVING, NODE_AWAITS_JUDGEMENT } NodeState;

struct Kernel {
    Subproblem problem;

    /* Scratch by the tableau's columns. */
    ALIGNED double row_entries[MAX_COLUMNS];
    double ratio[MAX_COLUMNS], relaxed_ratio[MAX_COLUMNS];
    int passed[MAX_COLUMNS + LIST_SLACK], changed[MAX_COLUMNS + LIST_SLACK];
    /* Scratch by its rows. */
    double scores[MAX_ROWS];
    double fall[MAX_ROWS], rise[MAX_ROWS], multipliers[MAX_ROWS];
    const double *proof_rows[MAX_ROWS];
    /* By the subproblem's columns. */
    double reduced_costs[MAX_COLUMNS]; /* of the last proof */
    double point[MAX_COLUMNS];
    Estimate estimates[MAX_COLUMNS][2];

    int changed_vectors[MAX_ROWS]; /* of the last pivot */
    Contender contenders[MAX_ROWS];

    const Options *options;
    Statistics *statistics;
    const Loops *loops;
    Random random;
    int64_t work, pause_work;
    double entry_work; /* of one entry in a sweep that stays in the first cache */
    double cutoff;

    /* The unpivoted rows in full if that makes proofs faster, and after them the stack of tableaus. */
    char *memory, *memory_end;
    size_t memory_size;
    double *dense_rows;

    Propagation propagation;

    Tableau tableau;
    Branch branch; /* that led to the current node */
    double bound;  /* proved, for the current node */
    double proved; /* by its last duals, which may be less */
    NodeState state;
    bool is_wary; /* of the pseudocosts, until the first backtrack */
    int iterations_left;
    int stalled; /* steps in a row that have gained nothing */
    ARRAY(TrailEntry) trail;
    ARRAY(Sibling) siblings;

    ARRAY(NodePath) doubted;
    BoundChanges changes; /* of the doubted nodes, in the model's columns */
    ARRAY(bool) is_decision;
    PseudocostEntries learnt; /* in subtrees before this one */

    void *block; /* that holds this struct, aligned */
};

/* The work of one pass over a tableau of that size. */
double sweep_work(const Kernel *kernel, int rows, int columns);

/* tableau.c */

/* Builds the tableau of the task's basis in `memory`. Returns false if that cannot be made dual feasible. */
bool tableau_start(Kernel *kernel, Tableau *tableau, char *memory);
/* Builds it anew from the unpivoted rows, on the same basis. On failure it is unusable. */
bool tableau_refresh(Kernel *kernel, Tableau *tableau);
/* The copy goes at the end of the tableau's memory. It may be the same struct. */
void tableau_copy(Kernel *kernel, Tableau *copy, const Tableau *tableau);
/* Makes the weights exact, and fills `fall` and `rise`. */
void tableau_survey(Kernel *kernel, Tableau *tableau);
/* Swaps a row's variable with a column's, in all but the values, the costs and the column's position. */
void tableau_exchange(Kernel *kernel, Tableau *tableau, int row, int column);
/* Moves a nonbasic variable, and with it the basic ones and the objective. */
void tableau_move(Kernel *kernel, Tableau *tableau, int column, double position);
/* Brings it up to date with bounds that have been tightened. Returns how many of them its point violates. */
int tableau_follow_bounds(Kernel *kernel, Tableau *tableau);
/* The last column or row takes its place. */
void tableau_drop_column(Kernel *kernel, Tableau *tableau, int column);
void tableau_drop_row(Kernel *kernel, Tableau *tableau, int row);

static inline void tableau_read_bounds(Tableau *tableau, const Subproblem *problem, int row)
{
    int variable = tableau->basic[row];
    tableau->lower[row] = problem->lower[variable] - problem->tolerance[variable];
    tableau->upper[row] = problem->upper[variable] + problem->tolerance[variable];
}

static inline bool has_room_for_copy(const Kernel *kernel)
{
    const Tableau *tableau = &kernel->tableau;
    return tableau_bytes(tableau->rows, tableau->columns) <= (size_t)(kernel->memory_end - tableau->end);
}

/* simplex.c */

typedef enum {
    SIMPLEX_OPTIMAL,
    SIMPLEX_BLOCKED, /* the step, which is not taken, passes the limit or shows infeasibility */
    SIMPLEX_UNFINISHED,
} SimplexStatus;

/* Finds the step that moves a row's variable by `shortfall`, cut short once it gains more than `allowance`.
 */
void ratio_test(Kernel *kernel, const Tableau *tableau, int row, double shortfall, double allowance,
                Step *step);
SimplexStatus dual_simplex(Kernel *kernel, Tableau *tableau, double objective_limit, int iteration_limit,
                           Step *last);

/* proof.c */

/* Bytes of the dense rows, or 0 if the sparse ones serve better. */
size_t dense_rows_bytes(const Subproblem *problem);
void fill_dense_rows(Kernel *kernel);
/* The bound that the tableau's duals prove, and their reduced costs. */
double proved_bound(Kernel *kernel, const Tableau *tableau);
/* The bound after the step of the last ratio test: INFINITY if that proves infeasibility. */
double proved_bound_after(Kernel *kernel, const Tableau *tableau, const Step *step);
/* Is an objective from the tableau too far from the proved one to be trusted? A leniency of one is strict. */
bool has_drifted(double claimed, double proved, double leniency);

/* propagation.c */

void start_propagation(Kernel *kernel);
/* Draws what follows from the new changes of the trail, and tells the tableau. Returns false if the node is
 * infeasible. */
bool propagate(Kernel *kernel);
/* To be called before the trail is cut back. */
void uncount_changes(Kernel *kernel, int trail_count);
void drop_idle_rows(Kernel *kernel, Tableau *tableau);

/* branching.c */

void load_estimates(Kernel *kernel, const KernelTask *task);
void observe_gain(Kernel *kernel, const Branch *branch, double objective);
/* Moves the new observations to `learnt`. */
void collect_observations(Kernel *kernel);

typedef struct {
    int row; /* -1 if the point is integral */
    bool up_first;
    bool one_sided; /* the first step of the other child looks enough to prune it */
} BranchChoice;

BranchChoice choose_branching(Kernel *kernel);
Branch child_of(const Kernel *kernel, int row, bool up);

/* candidate.c */

/* Writes the tableau's integral point in the model's columns. Returns false if that is not fit to propose. */
bool write_candidate(Kernel *kernel);

/* nodes.c */

void change_bound(Kernel *kernel, int variable, bool upper, double value, bool is_decision);
void undo_changes(Kernel *kernel, int trail_count);
/* Leaves the current node, or else one of its children, to the other engine. */
void doubt_node(Kernel *kernel, const Branch *child);
