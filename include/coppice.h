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
 */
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

/* The log: the progress table and the summary, and warnings. Lines come without a line ending, in the thread
 * that called the library. The function may call only coppice_interrupt() and coppice_request_save(). */
typedef enum { COPPICE_LOG_PROGRESS, COPPICE_LOG_WARNING } CoppiceLogKind;
typedef void CoppiceLog(void *context, CoppiceLogKind kind, const char *line);

void coppice_set_log(Coppice *coppice, CoppiceLog *log, void *context);

/* MPI. */

/* Collective. If mpirun or srun started this process, makes the handle solve across the job; otherwise does
 * nothing. If MPI is not yet running, this starts it and coppice_free() ends it. MPI cannot start twice, so a
 * program that needs it for longer starts it itself. */
CoppiceCode coppice_join(Coppice *coppice);
/* 0 unless the handle has joined. */
int coppice_rank(const Coppice *coppice);

/* Options. */

typedef struct {
    const char *name, *meaning;
    char default_value[256], range[256];
} CoppiceOption;

CoppiceCode coppice_set_option(Coppice *coppice, const char *name, const char *value);
/* From a file of NAME = VALUE lines, where # starts a comment. A bad file changes nothing. */
CoppiceCode coppice_read_options(Coppice *coppice, const char *path);
/* Describes option 0, 1 and so on; false past the last. */
bool coppice_describe_option(int index, CoppiceOption *option);
/* For a front end's messages: the name that a mistyped word was most likely meant to be, or NULL. */
const char *coppice_closest_name(const char *word, const char *const *names, int count);

/* The model. Changing it discards the result and a start given by coppice_set_start(). */

typedef enum { COPPICE_MINIMIZE, COPPICE_MAXIMIZE } CoppiceSense;

/* Replaces the model by an MPS or LP file, which may be gzipped. A bad file changes nothing. */
CoppiceCode coppice_read_model(Coppice *coppice, const char *path);
/* The format goes by the extension: .mps or .lp, and then perhaps .gz. */
CoppiceCode coppice_write_model(Coppice *coppice, const char *path);

/* Sets the sense, and the constant term of the objective. Costs keep their values. */
CoppiceCode coppice_set_objective(Coppice *coppice, CoppiceSense sense, double constant);
/* Names should differ from each other. NULL names column 7 "x7", and row 7 "r7". */
CoppiceCode coppice_add_column(Coppice *coppice, const char *name, double cost, double lower, double upper,
                               bool integer);
/* lower <= the sum of values[k] times column columns[k] <= upper. Entries for one column are added up. */
CoppiceCode coppice_add_row(Coppice *coppice, const char *name, double lower, double upper, int length,
                            const int *columns, const double *values);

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
} CoppiceModel;

typedef struct {
    bool feasible; /* within the options' tolerances */
    double objective;
    char worst_violation[512]; /* in words; empty if there is none */
} CoppiceCheck;

/* Checks a solution file against the model. An infeasible solution is a finding, not an error. */
CoppiceCode coppice_check_solution(Coppice *coppice, const char *path, CoppiceCheck *check);

/* Solving. */

typedef enum {
    COPPICE_MODEL_FILE, /* each solve reads it, within its time limit, in place of the handle's model */
    COPPICE_START_FILE, /* a solution to start from */
    COPPICE_DEBUG_SOLUTION_FILE, /* a known optimum: the solve fails at the first step that removes it */
    COPPICE_SOLUTION_FILE,       /* the best solution, replaced atomically as better ones are found */
    COPPICE_DUALS_FILE,          /* duals and reduced costs, for a model with no integer column */
    COPPICE_JSON_FILE,           /* the result and the statistics */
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
 * solve, or else the next, as COPPICE_INTERRUPTED. The second brings the solution file up to date. */
void coppice_interrupt(Coppice *coppice);
void coppice_request_save(Coppice *coppice);

/* The result of the last solve. */

typedef enum {
    COPPICE_UNKNOWN, /* nothing was solved, or the solve failed */
    COPPICE_OPTIMAL,
    COPPICE_INFEASIBLE,
    COPPICE_UNBOUNDED,
    COPPICE_TIME_LIMIT,
    COPPICE_NODE_LIMIT,
    COPPICE_SOLUTION_LIMIT,
    COPPICE_INTERRUPTED,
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
/* One for each row, and one for each column. NULL except at the optimum of a model with no integer column. */
const double *coppice_duals(const Coppice *coppice);
const double *coppice_reduced_costs(const Coppice *coppice);

int64_t coppice_nodes(const Coppice *coppice);
int64_t coppice_lp_iterations(const Coppice *coppice);
double coppice_seconds(const Coppice *coppice);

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

/* The node in hand. A cut generator has no duals, reduced costs or data, and a pool has only the values. */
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
} CoppiceCut;

/* What strong branching found in one child of a candidate. */
typedef struct {
    bool pruned;
    double objective; /* an estimate, since the LP may have been cut short */
    int fractional_count;
} CoppiceChild;

typedef struct {
    int index; /* in the order in which the candidates were added */
    int child_count;
    const CoppiceChild *children;
} CoppiceCandidate;

typedef CoppiceCode CoppiceNodeCallback(CoppiceCall *call, void *state, const CoppiceNode *node);

typedef struct {
    const char *name;
    CoppiceNodeCallback *separate;
} CoppiceSeparator;

/* The user sets it as PLUGIN.NAME. */
typedef struct {
    const char *name, *default_value, *meaning;
    const char *choices; /* such as "on|off"; NULL for a number */
    double least, most;
    bool whole;
} CoppicePluginOption;

typedef struct {
    int version; /* COPPICE_PLUGIN_VERSION */
    size_t size; /* sizeof(CoppicePlugin), so that later versions can add fields */
    const char *name;
    /* Each list may be NULL, and ends with a zeroed item. */
    const CoppicePluginOption *options;
    const char *const *defaults; /* "NAME=VALUE" for the solver's options, where the user sets no other */
    const char *const *counters; /* at most 32 names for coppice_count(), shown in the summary and JSON */

    /* The master calls these once, in this order, before the search. */

    /* Reads problem `index` of a file into a new state. By default the file is an MPS or LP model. */
    CoppiceCode (*read)(CoppiceCall *call, const char *path, int index, void **state);
    /* Adds the columns and rows to an empty handle. By default the model is the one that was read or built.
     */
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

    /* Every other role, when it starts and after each restart: makes its state, by default NULL. */
    CoppiceCode (*unpack)(CoppiceCall *call, const void *data, size_t size, void **state);
    /* Every role: frees a state that `read` or `unpack` made. */
    void (*destroy)(void *state);

    /* Workers and the master, for every point that satisfies the model, from any source: clears `feasible`
     * if it breaks a constraint that the model leaves out. It should then add that constraint as a global
     * cut. It may be called from within coppice_submit(). */
    CoppiceCode (*check)(CoppiceCall *call, void *state, const double *values, bool *feasible);

    /* A worker calls these at a node whose LP solution is fractional, in this order, except within the dense
     * kernel. Each may submit solutions and set the node's data. */

    /* After each LP. May tighten the node's bounds, as long as one of its best solutions is left. */
    CoppiceNodeCallback *fix;
    /* After the root's first LP, and at each node when its cuts are done. */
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
     * the option `candidate-rule`. Changes nothing else. */
    CoppiceCode (*compare)(CoppiceCall *call, void *state, const CoppiceCandidate *candidate,
                           const CoppiceCandidate *best, bool *better);
    /* Picks the child to dive into. `child` holds the one with the best objective. Changes nothing else. */
    CoppiceCode (*choose_child)(CoppiceCall *call, void *state, const CoppiceCandidate *chosen, int *child);

    /* Cut generators call these for each LP solution, side by side if a worker has several. They may add
     * cuts, and a long one should watch coppice_should_stop(). The list ends with a zeroed item. */
    const CoppiceSeparator *separators;

    /* Any role but the master: adds the one cut that these bytes from coppice_add_packed_cut() stand for. */
    CoppiceCode (*expand_cut)(CoppiceCall *call, void *state, const void *packed, size_t size);
    /* A pool, which keeps only the bytes: by how much do the values violate the cut? By default it is
     * expanded to find out. Changes nothing else. */
    CoppiceCode (*check_cut)(CoppiceCall *call, void *state, const void *packed, size_t size,
                             const double *values, double *violation);
} CoppicePlugin;

/* The first fields of every plugin. One in a shared library is exported under the name coppice_plugin. */
#define COPPICE_PLUGIN_HEADER .version = COPPICE_PLUGIN_VERSION, .size = sizeof(CoppicePlugin)

/* Services for every callback. */

/* Ends the solve with this message, and returns the code. */
CoppiceCode coppice_fail(CoppiceCall *call, CoppiceCode code, const char *format, ...) COPPICE_PRINTF(3, 4);
/* NULL until it has been formulated. */
const CoppiceModel *coppice_call_model(CoppiceCall *call);
/* One of the plugin's options, by its name without the prefix. "on" counts as 1 and "off" as 0. */
const char *coppice_option_text(CoppiceCall *call, const char *name);
double coppice_option_number(CoppiceCall *call, const char *name);
/* Adds to a counter, given by its place in `counters`. */
void coppice_count(CoppiceCall *call, int counter, int64_t amount);
/* Keeps the rank's other roles running. True once the solve is ending, or in a separator once a newer LP
 * solution has come. Call it every few milliseconds in a long callback. */
bool coppice_should_stop(CoppiceCall *call);
/* Uniform in [0, 1), from the seed and the role. */
double coppice_random(CoppiceCall *call);
/* Effort, in units of about a nanosecond. A budget in these, unlike one in seconds, repeats exactly. The
 * first gives the role's total so far, with all that the second has booked. */
int64_t coppice_work(CoppiceCall *call);
void coppice_add_work(CoppiceCall *call, int64_t work);

/* Services for the callbacks that say so. Entries for one column are added up. */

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
typedef enum { COPPICE_GLOBAL, COPPICE_LOCAL } CoppiceScope;

void coppice_add_cut(CoppiceCall *call, CoppiceScope scope, double lower, double upper, int length,
                     const int *columns, const double *values);
void coppice_add_packed_cut(CoppiceCall *call, CoppiceScope scope, const void *packed, size_t size);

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

/* In `branch`. A candidate has two or more children, which together hold a best solution of the node. After
 * coppice_add_child(), bounds, cuts and node data go to that child, where the cuts are branching rows. */
void coppice_add_candidate(CoppiceCall *call);
void coppice_add_child(CoppiceCall *call);
/* Whole candidates, for a column or a sum that is integral in every solution: child 0 rounds its LP value
 * down, and child 1 up. */
void coppice_branch_on_column(CoppiceCall *call, int column);
void coppice_branch_on_sum(CoppiceCall *call, int length, const int *columns, const double *values);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
