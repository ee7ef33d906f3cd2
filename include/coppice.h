/* Coppice: a parallel branch-and-cut solver for mixed-integer linear programs.
 *
 * A handle holds a model, options and the result of its last solve. Handles share nothing, so several can
 * solve at once in different threads; each one is for one thread at a time, except where noted. The library
 * copies what it is given, never prints or exits, and installs no signal handler. A pointer that it returns
 * is valid until the handle's model is next changed or solved, or the handle is freed.
 *
 * Rows and columns are numbered from 0. Objectives, bounds and duals are in the model's own sense. An absent
 * bound is INFINITY or -INFINITY, or any value of at least 1e20 in size.
 *
 * A solve runs on threads, unless coppice_join() has joined an MPI job. A collective function must then be
 * called by every rank; only rank 0 needs a model, options and files, and only it has the log and the result.
 *
 * Later releases add functions, values of enums, and fields. So initialise a struct as a whole and by the
 * names of its fields, which leaves `reserved` zero, and be ready for a value that is not listed here. */
#ifndef COPPICE_H
#define COPPICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#define COPPICE_PRINTF(format_place, first) __attribute__((format(printf, format_place, first)))
#else
#define COPPICE_PRINTF(format_place, first)
#endif

typedef struct Coppice Coppice;

/* These are also the exit statuses of the program. After COPPICE_FAILED for lack of memory, the handle can
 * only be freed. */
typedef enum { COPPICE_OK = 0, COPPICE_FAILED = 1, COPPICE_BAD_INPUT = 2 } CoppiceCode;

const char *coppice_version(void);

/* A handle with an empty model and the default options, or NULL for lack of memory. */
Coppice *coppice_create(void);
/* Accepts NULL. Collective once the handle has joined an MPI job. */
void coppice_free(Coppice *coppice);
/* Why the last call that returns a code failed; empty if it did not. */
const char *coppice_error(const Coppice *coppice);

/* The log: the progress table and the summary, warnings, and a notice with the live view's address. Lines
 * come without a line ending, in the thread that called the library. The function may call only
 * coppice_interrupt() and coppice_request_save(). */
typedef enum { COPPICE_LOG_PROGRESS = 0, COPPICE_LOG_WARNING = 1, COPPICE_LOG_NOTICE = 2 } CoppiceLogKind;
typedef void CoppiceLog(void *context, CoppiceLogKind kind, const char *line);

void coppice_set_log(Coppice *coppice, CoppiceLog *log, void *context);

/* How a solve stands. NaN is for what there is none of yet. */
typedef struct {
    double seconds, objective, bound, gap;
    int64_t nodes, open_nodes, lp_iterations;
    const double *values; /* the best solution, or NULL */
    bool improved;        /* since the last call */
} CoppiceProgress;

/* Called like the log: for each better solution, ten times a second during the search, and at its end.
 * Returning false ends the solve as COPPICE_INTERRUPTED. */
typedef bool CoppiceWatcher(void *context, const CoppiceProgress *progress);

void coppice_set_watcher(Coppice *coppice, CoppiceWatcher *watcher, void *context);

/* MPI. */

/* Collective. If mpirun or srun started this process, makes the handle solve across the job; otherwise does
 * nothing. If MPI is not yet running, this starts it and coppice_free() ends it. MPI cannot start twice, so a
 * program that needs it for longer starts it itself. */
CoppiceCode coppice_join(Coppice *coppice);
/* The same for the ranks of one communicator, in a program that has started MPI. Pass the address of the
 * MPI_Comm. The handle works on a duplicate of it. */
CoppiceCode coppice_join_communicator(Coppice *coppice, const void *communicator);
/* 0 unless the handle has joined. */
int coppice_rank(const Coppice *coppice);

/* Options. */

typedef struct {
    const char *name, *meaning;
    char default_value[256], range[256];
    int64_t reserved[8];
} CoppiceOption;

CoppiceCode coppice_set_option(Coppice *coppice, const char *name, const char *value);
/* From a file of NAME = VALUE lines, where # starts a comment. A bad file changes nothing. */
CoppiceCode coppice_read_options(Coppice *coppice, const char *path);
/* Describes option 0, 1 and so on; false past the last. With a plugin, the solver's options have the defaults
 * that it gives them, and its own follow. The handle may be NULL. */
bool coppice_describe_option(const Coppice *coppice, int index, CoppiceOption *option);
/* For a front end's messages: the name that a mistyped word was most likely meant to be, or NULL. */
const char *coppice_closest_name(const char *word, int count, const char *const *names);

/* The model. Changing it discards the result and a start given by coppice_set_start(). */

typedef enum { COPPICE_MINIMIZE = 0, COPPICE_MAXIMIZE = 1 } CoppiceSense;

/* Replaces the model by an MPS or LP file, which may be gzipped. A bad file changes nothing. */
CoppiceCode coppice_read_model(Coppice *coppice, const char *path);
/* The format goes by the extension: .mps or .lp, and then perhaps .gz. */
CoppiceCode coppice_write_model(Coppice *coppice, const char *path);

/* Sets the sense, and the constant term of the objective. Costs keep their values. */
CoppiceCode coppice_set_objective(Coppice *coppice, CoppiceSense sense, double constant);
/* Names should differ from each other. NULL names column 7 "x7", and row 7 "r7". */
CoppiceCode coppice_add_column(Coppice *coppice, const char *name, double cost, double lower, double upper,
                               bool integer);
/* lower <= the sum of values[k] times column columns[k] <= upper. Entries for one column are added up, and
 * NULL values are all 1. */
CoppiceCode coppice_add_row(Coppice *coppice, const char *name, double lower, double upper, int length,
                            const int *columns, const double *values);

/* Entities: discrete conditions beyond integrality, which need no bounds. */

/* The column is either 0, or between the threshold and its upper bound; for a negative threshold, its lower
 * bound. An integer column is then semi-integer. A fixed cost other than 0 is added to the objective when the
 * column is in that range: it appends a binary column, NAME_used, which is then 1. */
CoppiceCode coppice_set_semicontinuous(Coppice *coppice, int column, double threshold, double fixed_cost);
/* The column, which needs a lower bound, is an integer wherever it is below the limit, an integer. */
CoppiceCode coppice_set_partial_integer(Coppice *coppice, int column, double limit);
/* A special ordered set. Of type 1, at most one of the columns is nonzero; of type 2, at most two, which are
 * neighbours in the order of the weights. NULL weights are 1, 2 and so on. */
CoppiceCode coppice_add_sos(Coppice *coppice, const char *name, int type, int length, const int *columns,
                            const double *weights);
/* The same, with the columns' entries in a row as their weights. */
CoppiceCode coppice_add_sos_by_row(Coppice *coppice, const char *name, int type, int length,
                                   const int *columns, int reference_row);
/* A constraint as in coppice_add_row() that holds only if a binary column has this value. It has no number
 * among the rows. */
CoppiceCode coppice_add_indicator(Coppice *coppice, const char *name, int binary, bool value, double lower,
                                  double upper, int length, const int *columns, const double *values);

enum { COPPICE_OBJECTIVE = -1 };

/* Adds a piecewise linear function of a column to a row, or to COPPICE_OBJECTIVE. Its graph joins the points
 * (x[k], y[k]) in order, and the column stays between the first x and the last. The x do not fall; where two
 * are equal, the function takes any value between their y. This appends `count` columns and two rows. */
CoppiceCode coppice_add_piecewise(Coppice *coppice, const char *name, int row, int column, int count,
                                  const double *x, const double *y);

typedef enum { COPPICE_DOWN_FIRST = -1, COPPICE_EITHER_FIRST = 0, COPPICE_UP_FIRST = 1 } CoppiceDirection;

/* Columns of higher priority are branched on first; the default is 0. A set has the highest of its members'.
 * These keep the result. */
CoppiceCode coppice_set_priority(Coppice *coppice, int column, int priority, CoppiceDirection direction);
/* In CPLEX's .ord format. A bad file changes nothing. */
CoppiceCode coppice_read_priorities(Coppice *coppice, const char *path);
CoppiceCode coppice_write_priorities(Coppice *coppice, const char *path);

int coppice_column_count(const Coppice *coppice);
int coppice_row_count(const Coppice *coppice);
/* NULL for an index out of range. */
const char *coppice_column_name(const Coppice *coppice, int column);
const char *coppice_row_name(const Coppice *coppice, int row);

/* Vector k has the entries start[k] to start[k + 1] - 1, by increasing index. */
typedef struct {
    const int *start, *index;
    const double *value;
} CoppiceMatrix;

typedef struct {
    int columns, rows;
    CoppiceSense sense;
    double constant;
    const double *cost, *lower, *upper;
    const bool *integer;
    const double *row_lower, *row_upper;
    CoppiceMatrix by_row, by_column;
    int entity_count; /* sets, semi-continuous columns and the like, which the arrays relax */
    int64_t reserved[16];
} CoppiceModel;

/* The handle's model, or NULL for lack of memory. */
const CoppiceModel *coppice_model(Coppice *coppice);
/* Replaces the model by a copy of this one, with numbered names and no entities: the leanest way to give a
 * large one. Only one of the two matrices is needed, its indices may come in any order, and NULL values are
 * all 1. Without `lower`, `upper` or `integer`, the columns are from 0, unbounded above, or continuous. */
CoppiceCode coppice_set_model(Coppice *coppice, const CoppiceModel *model);

/* These change the model in place. */
CoppiceCode coppice_set_cost(Coppice *coppice, int column, double cost);
CoppiceCode coppice_set_bounds(Coppice *coppice, int column, double lower, double upper);
CoppiceCode coppice_set_integer(Coppice *coppice, int column, bool integer);
CoppiceCode coppice_set_sides(Coppice *coppice, int row, double lower, double upper);

typedef struct {
    bool feasible; /* within the options' tolerances */
    double objective;
    char worst_violation[512]; /* in words; empty if there is none */
    int64_t reserved[8];
} CoppiceCheck;

/* Checks a solution file against the model. An infeasible solution is a finding, not an error. */
CoppiceCode coppice_check_solution(Coppice *coppice, const char *path, CoppiceCheck *check);

/* Solving. */

typedef enum {
    COPPICE_MODEL_FILE = 0, /* each solve reads it, within its time limit, in place of the handle's model */
    COPPICE_START_FILE = 1, /* a solution to start from */
    COPPICE_DEBUG_SOLUTION_FILE = 2, /* a known optimum: the solve fails at the first step that removes it */
    COPPICE_PRIORITIES_FILE = 3,     /* read into the model, as by coppice_read_priorities() */
    COPPICE_SOLUTION_FILE = 4,       /* the best solution, replaced atomically as better ones are found */
    COPPICE_DUALS_FILE = 5,          /* duals and reduced costs, for a model with no integer column */
    COPPICE_CONFLICT_FILE = 6,       /* what coppice_explain() finds, as a model: .lp or .mps */
    COPPICE_REPORT_FILE = 7,         /* a page of HTML on the search, rewritten at each checkpoint */
    COPPICE_JSON_FILE = 8,           /* the result and the statistics */
    COPPICE_CHECKPOINT_FILE = 9, /* all that the search has earned; the option `resume` continues from it */
    COPPICE_SCRATCH_FOLDER = 10, /* for the node file, on the tree manager's host; else $TMPDIR or /var/tmp */
} CoppiceFile;

/* NULL for none. The files are opened by coppice_solve(), which checks the outputs before it searches. */
CoppiceCode coppice_set_file(Coppice *coppice, CoppiceFile file, const char *path);
/* A value for each column of the handle's model, in place of a start file; NULL for none. A start that is
 * infeasible, or has NaN for unknown values, causes a warning and is repaired if that is easy. A model file
 * replaces the model, and so discards this start. */
CoppiceCode coppice_set_start(Coppice *coppice, const double *values);

/* Collective. Gives COPPICE_OK for any status, a limit included, and the same code on every rank. */
CoppiceCode coppice_solve(Coppice *coppice);
/* On rank 0, in place of coppice_solve(), when there is nothing to solve after all: the other ranks' call
 * returns this code. Does nothing unless the handle has joined. */
void coppice_skip_solve(Coppice *coppice, CoppiceCode code);

/* These two may be called from a signal handler or any thread, and act on rank 0. The first ends the running
 * solve, or else the next, as COPPICE_INTERRUPTED. The second brings the solution file and the checkpoint
 * up to date. */
void coppice_interrupt(Coppice *coppice);
void coppice_request_save(Coppice *coppice);

/* Describes a checkpoint in the log, and writes its solution and its summary to the handle's solution file
 * and JSON file, if those are set. It needs no model, and a solve may be writing the checkpoint meanwhile. */
CoppiceCode coppice_inspect(Coppice *coppice, const char *path);

/* The result of the last solve. */

typedef enum {
    COPPICE_UNKNOWN = 0, /* nothing was solved, or the solve failed */
    COPPICE_OPTIMAL = 1,
    COPPICE_INFEASIBLE = 2,
    COPPICE_UNBOUNDED = 3,
    COPPICE_TIME_LIMIT = 4,
    COPPICE_NODE_LIMIT = 5,
    COPPICE_MEMORY_LIMIT = 6,
    COPPICE_SOLUTION_LIMIT = 7,
    COPPICE_INTERRUPTED = 8,
} CoppiceStatus;

CoppiceStatus coppice_status(const Coppice *coppice);
/* As in the JSON, such as "time_limit". */
const char *coppice_status_name(CoppiceStatus status);

/* NaN where there is none. The gap is |objective - bound| / |objective|. */
double coppice_objective(const Coppice *coppice);
double coppice_bound(const Coppice *coppice);
double coppice_gap(const Coppice *coppice);

/* The best solution, or NULL. For an unbounded model it is some feasible point. */
const double *coppice_values(const Coppice *coppice);
/* With the option `best` or `all-optimal`, the solutions that were listed, best first; otherwise the best
 * one, if there is one. An index out of range gives NaN or NULL. */
int coppice_listed_count(const Coppice *coppice);
double coppice_listed_objective(const Coppice *coppice, int index);
const double *coppice_listed_values(const Coppice *coppice, int index);
/* One for each row, and one for each column. NULL except at the optimum of a model with no integer column. */
const double *coppice_duals(const Coppice *coppice);
const double *coppice_reduced_costs(const Coppice *coppice);

int64_t coppice_nodes(const Coppice *coppice);
int64_t coppice_lp_iterations(const Coppice *coppice);
double coppice_seconds(const Coppice *coppice);
/* The cuts that were entered in the live view and that nothing has checked. The bound and the status hold
 * only if these are valid. */
int64_t coppice_unchecked_cuts(const Coppice *coppice);

/* Why a model is infeasible. */

typedef enum {
    COPPICE_ROW_LOWER = 0,
    COPPICE_ROW_UPPER = 1,
    COPPICE_COLUMN_LOWER = 2,
    COPPICE_COLUMN_UPPER = 3,
    COPPICE_INTEGRALITY = 4,
    COPPICE_ENTITY = 5, /* an SOS, an indicator, or a semi-continuous or partly integer column */
} CoppiceConditionKind;

typedef struct {
    CoppiceConditionKind kind;
    int index;             /* of the row, column or entity */
    const char *name;      /* likewise */
    const char *statement; /* such as "2 x - y <= 14"; a long row is abridged */
    bool needed;           /* the others are known to have a solution */
    int64_t reserved[4];
} CoppiceCondition;

typedef enum {
    COPPICE_UNDECIDED = 0,            /* a limit came before it was known whether the model has a solution */
    COPPICE_NO_CONFLICT = 1,          /* it has one */
    COPPICE_CONFLICT_SO_FAR = 2,      /* the conditions have none, but some of them may not be needed */
    COPPICE_IRREDUCIBLE_CONFLICT = 3, /* they have none, and each is needed */
} CoppiceFinding;

typedef struct {
    CoppiceFinding finding;
    CoppiceStatus limit; /* COPPICE_TIME_LIMIT or COPPICE_INTERRUPTED if one was met; else COPPICE_UNKNOWN */
    int count;
    const CoppiceCondition *conditions; /* valid until the next such call, at most */
    int64_t reserved[8];
} CoppiceConflict;

/* Looks for a small set of the model's conditions that contradict each other, and writes it to the conflict
 * file. It heeds the model file, the time limit and interrupts, but no plugin. Not collective. */
CoppiceCode coppice_explain(Coppice *coppice, CoppiceConflict *conflict);

/* Plugins.
 *
 * A plugin is a struct of callbacks, all optional. Each role that calls it (the master, and every worker, cut
 * generator and cut pool) has a state of its own, so a plugin needs no locks and must keep nothing in
 * globals. Callbacks see the model as the plugin formulated it, whatever presolve and restarts have done. If
 * it has any that run in the search, presolve makes no dual reductions and symmetry is not used.
 *
 * Each callback gets a call, which is good until it returns, as is all that it reads through it. A callback
 * that returns an error, or misuses a service, ends the solve on every rank with one message. The best
 * solution so far is kept. */

#define COPPICE_PLUGIN_VERSION 1

typedef struct CoppiceCall CoppiceCall;

/* The node in hand. A cut generator has no duals, reduced costs or data. */
typedef struct {
    int depth;  /* 0 at the root */
    int solves; /* of its LP so far */
    const double *lower, *upper;
    int open_count; /* the columns that are not fixed */
    const int *open;
    double objective; /* of the LP solution that follows */
    const double *values, *reduced_costs;
    const double *duals; /* 0 for a row that presolve has removed */
    int fractional_count;
    const int *fractional;
    const void *data; /* from coppice_set_node_data() here or nearest above; else NULL */
    size_t data_size;
    bool suits_kernel; /* for `branch`: the dense kernel takes this node if there is no candidate */
} CoppiceNode;

/* A row beyond the model's: the sum of values[k] times column columns[k] is at most `upper`. It leaves out
 * the columns that are fixed for the whole search. */
typedef struct {
    int length;
    const int *columns;
    const double *values;
    double upper, activity;
    bool local, branching;
    const void *packed; /* if it came from coppice_add_packed_cut(); else NULL */
    size_t packed_size;
    int64_t reserved[4];
} CoppiceCut;

/* What strong branching found in one child of a candidate. */
typedef struct {
    bool pruned;
    double objective; /* an estimate, since the LP may have been cut short */
    int fractional_count;
    int64_t reserved[4];
} CoppiceChild;

typedef struct {
    int index; /* in the order in which the candidates were added */
    int child_count;
    const CoppiceChild *children;
} CoppiceCandidate;

typedef enum {
    COPPICE_TREE_ACTIVE = 0,
    COPPICE_TREE_SEARCHED = 1,
    COPPICE_TREE_ABORTED = 2
} CoppiceLocalTreeState;

/* A tree of local branching. */
typedef struct {
    int index; /* in the order of creation */
    CoppiceLocalTreeState state;
    int radius, fixed_columns;
    int64_t nodes, nodes_since_improvement, open_nodes;
    double objective; /* of the last incumbent that was found in it; NaN if none was */
} CoppiceLocalTree;

typedef CoppiceCode CoppiceTreeCallback(CoppiceCall *call, void *state, const CoppiceLocalTree *tree);
typedef struct CoppiceDrawing CoppiceDrawing;
typedef enum { COPPICE_UNCHECKED = 0, COPPICE_VALID = 1, COPPICE_INVALID = 2 } CoppiceValidity;

/* A variable that the plugin generates beyond the model's columns, with 0 as its lower bound. An indexed one
 * is a member of a known set, and an algorithmic one has bytes that say all about it. The same index or bytes
 * are the same variable on every rank. */
typedef struct {
    int64_t index; /* from 0; unused if there are bytes */
    const void *packed;
    size_t packed_size;
    double value;
    int64_t reserved[2];
} CoppiceVariable;

typedef struct {
    const void *packed;
    size_t packed_size;
    double dual;
    int64_t reserved[2];
} CoppiceCutDual;

/* A variable's reduced cost is its cost, less each dual times its coefficient in that row or cut. It is
 * attractive if that is negative, or positive when maximising. */
typedef struct {
    bool farkas; /* the LP is infeasible and the duals are a ray, so every cost counts as 0 */
    int depth;
    const void *data; /* the node's, or NULL */
    size_t data_size;
    double cutoff;
    const double *duals; /* one for each row of the model */
    int cut_count;
    const CoppiceCutDual *cuts;
    /* Variables that are attractive, but that the LP has and holds back by an upper bound: look past them. */
    int held_count;
    const CoppiceVariable *held;
} CoppicePricing;

typedef CoppiceCode CoppiceNodeCallback(CoppiceCall *call, void *state, const CoppiceNode *node);

typedef struct {
    const char *name;
    CoppiceNodeCallback *separate;
    int64_t reserved[4];
} CoppiceSeparator;

/* The user sets it as PLUGIN.NAME. */
typedef struct {
    const char *name, *default_value, *meaning;
    const char *choices; /* such as "on|off", in up to 255 bytes; "" for any text; NULL for a number */
    double least, most;
    bool whole;
    bool output_only; /* it says only what the master writes; no other option may change on a resume */
    int64_t reserved[4];
} CoppicePluginOption;

typedef struct {
    int version; /* COPPICE_PLUGIN_VERSION */
    size_t size; /* sizeof(CoppicePlugin), so that later versions can add fields */
    const char *name;
    /* Each list may be NULL, and ends with a zeroed item. */
    const CoppicePluginOption *options;
    const char *const *defaults; /* "NAME=VALUE" for the solver's options, where the user sets no other */
    const char *const *counters; /* at most 32 names for coppice_count(), shown in the summary and JSON */

    /* The master calls these in this order, at most once in a solve. One that resumes from a checkpoint may
     * skip `preprocess`, `upper_bound` and `pack`, and so has no state or JSON that they would make. */

    /* Reads problem `index` of a file into a new state, which lasts until the model is replaced. By default
     * the file is an MPS or LP model. */
    CoppiceCode (*read)(CoppiceCall *call, const char *path, int index, void **state);
    /* Adds the columns and rows to an empty handle. It is not called if there is a model already: one that
     * the program has built, an MPS or LP file, or what an earlier solve formulated. */
    CoppiceCode (*formulate)(CoppiceCall *call, void *state, Coppice *model);
    /* Shrinks what is searched, keeping some optimal solution unless it has submitted one: it may tighten
     * bounds, drop rows, add cuts and submit solutions. Solutions are still judged by the whole model. */
    CoppiceCode (*preprocess)(CoppiceCall *call, void *state);
    /* May submit solutions, set a cutoff, and do all that `preprocess` may. */
    CoppiceCode (*upper_bound)(CoppiceCall *call, void *state);
    /* Gives coppice_pack() what the other roles need beyond the model, since they read no files. */
    CoppiceCode (*pack)(CoppiceCall *call, void *state);
    /* After the search, if there is a solution: describes it with coppice_print(). */
    CoppiceCode (*print_solution)(CoppiceCall *call, void *state, const double *values);

    /* Every other role that has callbacks to make, when it starts and after each restart: makes its state, by
     * default NULL. */
    CoppiceCode (*unpack)(CoppiceCall *call, const void *data, size_t size, void **state);
    /* Every role: frees a state that `read` or `unpack` made. */
    void (*destroy)(void *state);

    /* Workers and the master, for every point that satisfies the model, from any source: clears `feasible`
     * if it breaks a constraint that the model leaves out. It should then add that constraint as a global
     * cut. It may be called from within coppice_submit(). */
    CoppiceCode (*check)(CoppiceCall *call, void *state, const double *values, bool *feasible);

    /* A worker calls these at a node whose LP solution is fractional, in this order, except within the dense
     * kernel. With entities or generated variables, the node may list no fractional column. Each may submit
     * solutions and set the node's data. */

    /* After each LP; with `price`, once that has added nothing. May tighten the node's bounds, as long as one
     * of its best solutions is left; or all within the cutoff, unless coppice_dual_reductions(). */
    CoppiceNodeCallback *fix;
    /* At each node when its cuts are done; without `price`, also after the root's first LP. */
    CoppiceNodeCallback *heuristic;
    /* Before each round of cuts. `go_on` holds the solver's own choice; false goes on to branch. */
    CoppiceCode (*keep_cutting)(CoppiceCall *call, void *state, const CoppiceNode *node, bool *go_on);
    /* In each round. May add cuts, and read the tableau. */
    CoppiceNodeCallback *separate_with_tableau;
    /* For each of the plugin's cuts that is about to enter the LP. Cuts that it adds replace that one. */
    CoppiceCode (*lift)(CoppiceCall *call, void *state, const CoppiceNode *node, const CoppiceCut *cut);
    /* May add candidates. With none, the solver branches in its own way. It is also called at an integral
     * LP solution that `check` has refused without a cut. */
    CoppiceNodeCallback *branch;
    /* After strong branching on a candidate: should it replace the best so far? `better` holds the answer of
     * the option `branching.candidate-rule`. Changes nothing else. */
    CoppiceCode (*compare)(CoppiceCall *call, void *state, const CoppiceCandidate *candidate,
                           const CoppiceCandidate *best, bool *better);
    /* Picks the child to dive into. `child` holds the one with the best objective. Changes nothing else. */
    CoppiceCode (*choose_child)(CoppiceCall *call, void *state, const CoppiceCandidate *chosen, int *child);

    /* Cut generators call these for each LP solution, side by side if a worker has several. They may add
     * cuts, and a long one should watch coppice_should_stop(). The list ends with a zeroed item. */
    const CoppiceSeparator *separators;

    /* Any role: adds the one cut that these bytes from coppice_add_packed_cut() stand for. */
    CoppiceCode (*expand_cut)(CoppiceCall *call, void *state, const void *packed, size_t size);
    /* A pool, which keeps only the bytes: by how much do the values violate the cut? By default it is
     * expanded to find out. Changes nothing else. */
    CoppiceCode (*check_cut)(CoppiceCall *call, void *state, const void *packed, size_t size,
                             const double *values, double *violation);

    /* The events of local branching, which the option `local-trees` turns on. They all go to one worker. Each
     * may submit solutions, and create and abort trees. Once no tree is active, the rest is searched. */

    /* At the root, when its cuts are done. By default the first tree is round the incumbent. */
    CoppiceNodeCallback *initial_solution;
    CoppiceTreeCallback *tree_created;
    /* After each node of a tree, or each batch of them from the dense kernel or another worker. */
    CoppiceTreeCallback *new_node;
    /* It was searched to its end, or aborted. By default the options say whether another follows. */
    CoppiceTreeCallback *tree_finished;

    /* For the report and the live view, the master calls these at any time after `pack`. They only read. */

    /* The report's picture of a solution. */
    CoppiceCode (*draw_solution)(CoppiceCall *call, void *state, const double *values,
                                 CoppiceDrawing *drawing);
    /* The graph of an LP solution at which the search has paused. */
    CoppiceCode (*draw_lp_solution)(CoppiceCall *call, void *state, const double *values,
                                    CoppiceDrawing *drawing);
    /* Does every solution satisfy this inequality, which the user has entered? */
    CoppiceCode (*check_entered_cut)(CoppiceCall *call, void *state, const CoppiceCut *cut,
                                     CoppiceValidity *validity);

    /* Column generation. With `price` the model's columns are only a core. A node is then pruned only after
     * pricing, and the solver's own presolve, cuts and heuristics are confined to sub-MIPs. */

    /* A worker or its variable generator, after each LP: adds attractive variables that the node's data
     * allows. To add none says that there are none, unless coppice_should_stop() is true. So does adding only
     * those that the LP has, whose reduced costs are off by its tolerance: a heuristic should ask for 1e-6.
     */
    CoppiceCode (*price)(CoppiceCall *call, void *state, const CoppicePricing *pricing);
    /* Any role: calls coppice_describe_variable(). The variable may come from a user's solution file. */
    CoppiceCode (*expand_variable)(CoppiceCall *call, void *state, const CoppiceVariable *variable);
    /* Any role: fills in the coefficients, which are 0 at first, of these variables in a packed cut or
     * branching row. `expand_cut` must give such a cut an upper side. Other cuts have no generated variables.
     */
    CoppiceCode (*cut_coefficients)(CoppiceCall *call, void *state, const void *packed, size_t size,
                                    int count, const CoppiceVariable *variables, double *coefficients);
    /* A worker, at a node or in a child that has data: flags the variables that must be 0 there. */
    CoppiceCode (*forbid_variables)(CoppiceCall *call, void *state, const void *data, size_t size, int count,
                                    const CoppiceVariable *variables, bool *forbidden);

    /* Decomposition. In each round of cuts a worker tries to write the LP solution as a convex combination of
     * extreme points of a relaxation, which holds every solution of the problem. */

    /* Adds points of least cost, whatever the model's sense. If it can prove that no point of the whole
     * relaxation costs less than some bound, it sets that, and the solver may make a Farkas cut of it. */
    CoppiceCode (*find_extreme_points)(CoppiceCall *call, void *state, const double *cost, double *bound);
    /* For each point of the combination, by its nonzeros: may add cuts that the LP solution violates. */
    CoppiceCode (*separate_from_point)(CoppiceCall *call, void *state, const CoppiceNode *node, int length,
                                       const int *columns, const double *values);
} CoppicePlugin;

/* What a shared library defines, for coppice_load_plugin(). */
extern const CoppicePlugin coppice_plugin;

/* The first fields of every plugin. */
#define COPPICE_PLUGIN_HEADER .version = COPPICE_PLUGIN_VERSION, .size = sizeof(CoppicePlugin)

/* Gives the handle a plugin, or none for NULL. Under MPI every rank needs the same one. The plugin is
 * borrowed, and so is `state`, which is the master's unless `read` makes another. From here on its options
 * can be set, and coppice_read_model() and coppice_check_solution() go through it too. */
CoppiceCode coppice_set_plugin(Coppice *coppice, const CoppicePlugin *plugin, void *state);
/* The same for the plugin of a shared library. If that fails on a rank other than 0, the rank may still call
 * coppice_solve(), which then fails everywhere, and tells rank 0 why. */
CoppiceCode coppice_load_plugin(Coppice *coppice, const char *path);

/* Services for every callback. */

/* Ends the solve with this message, and returns the code. */
CoppiceCode coppice_fail(CoppiceCall *call, CoppiceCode code, const char *format, ...) COPPICE_PRINTF(3, 4);
/* NULL until it has been formulated. */
const CoppiceModel *coppice_call_model(CoppiceCall *call);
/* Names stay on the master; elsewhere, and for an index out of range, these give "". */
const char *coppice_call_column_name(CoppiceCall *call, int column);
const char *coppice_call_row_name(CoppiceCall *call, int row);
/* One of the plugin's options, by its name without the prefix. "on" counts as 1 and "off" as 0. */
const char *coppice_option_text(CoppiceCall *call, const char *name);
double coppice_option_number(CoppiceCall *call, const char *name);
/* Adds to a counter, given by its place in `counters`. */
void coppice_count(CoppiceCall *call, int counter, int64_t amount);
/* Keeps the rank's other roles running. True once the solve is ending, or in a separator once a newer LP
 * solution has come. Call it every few milliseconds in a long callback. */
bool coppice_should_stop(CoppiceCall *call);
/* May it discard solutions because another is as good? Not if several are wanted, if there is a debug
 * solution, or if the option `dual-reductions` is off; nor on a worker while `local-trees` is on. */
bool coppice_dual_reductions(CoppiceCall *call);
/* Zeroed memory, to be released with free(). It is never NULL: lack of memory ends the solve from within. */
void *coppice_allocate(size_t count, size_t size);
/* Uniform in [0, 1), from the seed and the role. */
double coppice_random(CoppiceCall *call);
/* Effort, in units of about a nanosecond. A budget in these, unlike one in seconds, repeats exactly. The
 * first gives the role's total so far, with all that the second has booked. */
int64_t coppice_work(CoppiceCall *call);
void coppice_add_work(CoppiceCall *call, int64_t work);
/* How many workers share the search, so that a budget for all of it can be divided; 0 on the master. */
int coppice_call_workers(CoppiceCall *call);

/* Services for the master's callbacks. */

/* Writes whole lines to the log. */
void coppice_print(CoppiceCall *call, const char *format, ...) COPPICE_PRINTF(2, 3);
/* Sets a value in the JSON's object for the plugin. The summary shows it too. */
void coppice_set_json_number(CoppiceCall *call, const char *name, double value);
void coppice_set_json_text(CoppiceCall *call, const char *name, const char *text);
/* For a master whose state is NULL, as when no file was read: gives it one, for this solve. */
void coppice_set_state(CoppiceCall *call, void *state);
/* In `pack`: appends bytes to those that `unpack` gets. */
void coppice_pack(CoppiceCall *call, const void *data, size_t size);

/* In `draw_solution` and `draw_lp_solution`. A vertex or an edge may stand for a column, which gives it a
 * value and lets it be picked for a cut; -1 is for none. Groups other than 0 have colours. A NULL label is
 * the column's name. Unless every vertex has coordinates other than NaN, the page lays them out. Vertices are
 * numbered from 0; past 2,000 they are left out, with their edges, and the number is -1. */
int coppice_draw_vertex(CoppiceDrawing *drawing, const char *label, int column, int group, double x,
                        double y);
void coppice_draw_edge(CoppiceDrawing *drawing, int from, int to, int column, int group);

/* In `preprocess` and `upper_bound`, where coppice_prune() says that no better solution is left. The search
 * passes over these and the bounds and cuts if several solutions are wanted, and an LP over all but the
 * cutoff. */

/* The row follows from the other rows, bounds and cuts that are searched. */
void coppice_drop_row(CoppiceCall *call, int row);
/* An extra row stays out of the LP until it is violated, and leaves it when it has been slack for a while.
 * The other rows are the base. If the LP is unbounded without them, all extra rows join the base. */
void coppice_make_extra_row(CoppiceCall *call, int row);
/* A base column stays in the LP even if it is fixed. The others are extra, and are then removed. */
void coppice_make_base_column(CoppiceCall *call, int column);
/* Only solutions with an objective at least this good are wanted, as with the option `cutoff`. A worse
 * incumbent is dropped. */
void coppice_set_cutoff(CoppiceCall *call, double objective);

/* A tokeniser for `read`. The file may be gzipped, and have any line endings and Unicode encoding. Words are
 * separated by blanks and line endings. The first fault fails the call, with the file, the line and `what`
 * was expected. From then on, or once the solve is ending, the text is not good, and reads give "" or
 * `least`. The text is closed when the callback returns. */
typedef struct CoppiceText CoppiceText;

CoppiceText *coppice_open_text(CoppiceCall *call, const char *path);
bool coppice_text_is_good(const CoppiceText *text);
/* A word lasts until the next is read or peeked at. Peeking gives "" at the end of the file. */
const char *coppice_read_word(CoppiceText *text, const char *what);
const char *coppice_peek_word(CoppiceText *text);
int64_t coppice_read_integer(CoppiceText *text, const char *what, int64_t least, int64_t most);
double coppice_read_number(CoppiceText *text, const char *what, double least, double most);
/* What is left of the line, trimmed; the next read begins on the next line. */
const char *coppice_read_line(CoppiceText *text);
/* Is there no further word on the line of the last one? */
bool coppice_line_has_ended(CoppiceText *text);
/* The line of the last word that was read or peeked at, from 1. */
int64_t coppice_text_line(const CoppiceText *text);
/* Fails the call as bad input at that line, and returns COPPICE_BAD_INPUT. */
CoppiceCode coppice_text_fail(CoppiceText *text, const char *format, ...) COPPICE_PRINTF(2, 3);
/* Takes the whole text as an MPS or LP model, in place of `formulate`. */
CoppiceCode coppice_read_text_as_model(CoppiceText *text);

/* Auxiliary LPs and sub-MIPs, for every callback. They run in its thread, book their work to it, and watch
 * coppice_should_stop(). */

/* It may be kept in the state between calls. */
typedef struct CoppiceLp CoppiceLp;

typedef enum {
    COPPICE_LP_OPTIMAL = 0,
    COPPICE_LP_INFEASIBLE = 1,
    COPPICE_LP_CUT_OFF = 2,
    COPPICE_LP_UNBOUNDED = 3,
    COPPICE_LP_ITERATION_LIMIT = 4,
    COPPICE_LP_INTERRUPTED = 5,
    COPPICE_LP_FAILED = 6,
} CoppiceLpStatus;

/* Good until the LP is next solved, or its rows change. The arrays are NULL unless it is optimal or at the
 * iteration limit. reduced_costs = cost - duals times the matrix. */
typedef struct {
    CoppiceLpStatus status;
    double objective, bound; /* the bound is proved by the duals */
    const double *values, *activities, *duals, *reduced_costs;
    int64_t iterations;
} CoppiceLpSolution;

/* A basis has one of these for each column, and then for each row. */
enum { COPPICE_BASIC = 0, COPPICE_AT_LOWER = 1, COPPICE_AT_UPPER = 2, COPPICE_NONBASIC_FREE = 3 };

/* The relaxation of a model as coppice_set_model() takes it, or NULL if that is malformed. With a list of
 * `count` columns, column k of the LP is columns[k], and the others are left out. The whole of
 * coppice_call_model() is borrowed, for this solve; anything else is copied. */
CoppiceLp *coppice_lp_create(CoppiceCall *call, const CoppiceModel *model, int count, const int *columns);
/* Accepts NULL. */
void coppice_lp_free(CoppiceLp *lp);
void coppice_lp_set_bounds(CoppiceCall *call, CoppiceLp *lp, int column, double lower, double upper);
void coppice_lp_add_row(CoppiceCall *call, CoppiceLp *lp, double lower, double upper, int length,
                        const int *columns, const double *values);
/* A flag for each row, which is false for the model's. The rest keep their order. */
void coppice_lp_remove_rows(CoppiceCall *call, CoppiceLp *lp, const bool *remove);
void coppice_lp_get_basis(CoppiceCall *call, const CoppiceLp *lp, uint8_t *basis);
/* Statuses that are no basis are repaired. */
void coppice_lp_set_basis(CoppiceCall *call, CoppiceLp *lp, const uint8_t *basis);
/* By the dual simplex method from the last basis. It gives up once no point can reach the cutoff, or at the
 * limit on iterations; NaN and -1 are for none. With no basis yet, it solves to the end by the method that
 * suits the LP's shape, which is sifting for a wide one. */
const CoppiceLpSolution *coppice_lp_solve(CoppiceCall *call, CoppiceLp *lp, double cutoff,
                                          int64_t iteration_limit);

/* Solves another handle's model, with that handle's options and no files; read the result from it. Either
 * limit ends it as COPPICE_NODE_LIMIT, and is -1 for none. It is COPPICE_INFEASIBLE if no solution reaches
 * the cutoff, which is NaN for none. A failure is left in that handle. */
CoppiceCode coppice_solve_within(CoppiceCall *call, Coppice *sub_mip, double cutoff, int64_t node_limit,
                                 int64_t work_limit);

/* Services for the callbacks that say so. Entries for one column are added up, and NULL values are all 1. */

/* On the master and on workers: the best solution known there, or NULL; and the objective that a solution
 * must reach to be of use, which is infinite while any will do. */
const double *coppice_incumbent(CoppiceCall *call);
double coppice_cutoff(CoppiceCall *call);
/* Offers a value for each column. Returns whether that is feasible and the best so far. */
bool coppice_submit(CoppiceCall *call, const double *values);
/* Bounds that are no tighter change nothing, and crossed ones prune the node. */
void coppice_tighten(CoppiceCall *call, int column, double lower, double upper);
void coppice_prune(CoppiceCall *call);
/* Kept for the node's subtree, on whichever worker it is searched. */
void coppice_set_node_data(CoppiceCall *call, const void *data, size_t size);

/* A local cut holds only in the subtree of the node in hand. */
typedef enum { COPPICE_GLOBAL = 0, COPPICE_LOCAL = 1 } CoppiceScope;

void coppice_add_cut(CoppiceCall *call, CoppiceScope scope, double lower, double upper, int length,
                     const int *columns, const double *values);
void coppice_add_packed_cut(CoppiceCall *call, CoppiceScope scope, const void *packed, size_t size);

/* A member of a known set of cuts. It is a packed cut whose bytes the second function turns back into the
 * index; for other bytes that gives -1. */
void coppice_add_indexed_cut(CoppiceCall *call, CoppiceScope scope, int64_t index);
int64_t coppice_cut_index(const void *packed, size_t size);
/* In `find_extreme_points`. */
void coppice_add_extreme_point(CoppiceCall *call, int length, const int *columns, const double *values);

/* On a worker: cut 0, 1 and so on, or NULL past the last. The LP's come first, branching rows among them.
 * In `branch` there follow those that have just been dropped as slack. */
const CoppiceCut *coppice_cut(CoppiceCall *call, int index);
/* For a basic column, its row of the tableau: the sum of `coefficients` times the columns is the sum of
 * `multipliers` times the activities of the LP's rows. Returns NULL for a column that is not basic. */
typedef struct {
    const double *coefficients; /* one for each column; 0 for those fixed for the whole search */
    int row_count;
    const double *multipliers;
    const CoppiceCut *rows; /* as presolve has left them, each turned to face the side that is tight */
} CoppiceTableauRow;

const CoppiceTableauRow *coppice_tableau_row(CoppiceCall *call, int column);

/* In `branch`. A candidate has two or more children, which together hold what `fix` must leave. After
 * coppice_add_child(), bounds, cuts and node data go to that child, where the cuts are branching rows. */
void coppice_add_candidate(CoppiceCall *call);
void coppice_add_child(CoppiceCall *call);
/* Whole candidates, for a column or a sum that is integral in every solution: child 0 rounds its LP value
 * down, and child 1 up. */
void coppice_branch_on_column(CoppiceCall *call, int column);
void coppice_branch_on_sum(CoppiceCall *call, int length, const int *columns, const double *values);

/* In the events of local branching. */

typedef struct {
    const double *centre; /* a value for each column, feasible or not; NULL for the incumbent */
    int radius;           /* the most binary columns that may differ from it */
    double fixing;        /* the share of them to fix, drawn from those where it agrees with the root's LP */
    int64_t node_limit;   /* at which it is aborted; 0 or -1 for none */
    int64_t stall_limit;  /* the same, for nodes without an improvement */
    /* If there are entries, their sum is at most `upper`, in place of the radius. The columns are integer
     * ones, and the values whole numbers, or NULL for 1. */
    int length;
    const int *columns;
    const double *values;
    double upper;
    int64_t reserved[8];
} CoppiceNeighbourhood;

/* The one that the options describe, to be changed and passed on. */
CoppiceNeighbourhood coppice_neighbourhood(CoppiceCall *call);
/* Returns the tree's index; or -1 if `local-trees` allows no more, or its row has no column that is open. */
int coppice_create_local_tree(CoppiceCall *call, const CoppiceNeighbourhood *neighbourhood);
/* Does nothing to a tree that is no longer active. */
void coppice_abort_local_tree(CoppiceCall *call, int index);
/* Tree 0, 1 and so on, or NULL past the last. */
const CoppiceLocalTree *coppice_local_tree(CoppiceCall *call, int index);

/* Services for column generation. */

/* The generated variables that are not 0 in the LP solution or the solution that the callback is given. */
const CoppiceVariable *coppice_variables(CoppiceCall *call, int *count);
/* As coppice_submit(), with generated variables. NULL values are all 0. */
bool coppice_submit_variables(CoppiceCall *call, const double *values, int count,
                              const CoppiceVariable *variables);
/* In `expand_variable`: its column in the model's rows. NULL values are all 1. */
void coppice_describe_variable(CoppiceCall *call, double cost, double upper, bool integer, int length,
                               const int *rows, const double *values);
/* In `price`. */
void coppice_add_variable(CoppiceCall *call, const CoppiceVariable *variable);
/* In `price`: no solution of the node within the cutoff gains more than this from the variables that are not
 * held, as the sum of reduced cost times value. That gives a Lagrangian bound before pricing has ended. */
void coppice_set_pricing_bound(CoppiceCall *call, double bound);
/* In `branch`: a whole candidate, for one of coppice_variables(). */
void coppice_branch_on_variable(CoppiceCall *call, const CoppiceVariable *variable);

/* For a program, after a solve: the generated variables of the best solution. */
const CoppiceVariable *coppice_solution_variables(Coppice *coppice, int *count);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
