/* What one epoch of the search works on. The master makes it; each rank holds one copy, which its roles only
 * read. */
#pragma once

#include "common/base/poll.h"
#include "common/base/statistics.h"
#include "common/domain/cliques.h"
#include "common/model/cut.h"
#include "common/options/options.h"
#include "common/plugin/brief.h"

typedef struct Postsolve Postsolve;

typedef struct {
    Options options;
    Model *original;      /* solutions are judged by this, and travel in its space */
    Model *model;         /* the one searched: its objective, offset included, is on the original's scale */
    Postsolve *postsolve; /* from `model` back to `original` */
    CliqueTable *cliques; /* of `model` */
    bool infeasible;      /* presolve found no solution below its cutoff, so there is nothing to search */
    /* For each column of `model`, the one that it continues in the model that was presolved: the original,
     * or after a restart the last epoch's. */
    int *previous_column;
    double *debug_solution;             /* of `original`: a known optimum that `model` still holds, or NULL */
    const char *removed_debug_solution; /* the name of the reduction that did, or NULL; not packed */
    bool borrows_original;
    bool awaits_tree;   /* the search goes on from a checkpoint, and not from the root */
    PluginBrief plugin; /* which a restart keeps */
} Problem;

/* What is known of the original before presolve. All zeros is nothing. */
typedef struct {
    int columns, rows;
    double *lower, *upper; /* for each column, or NULL; they may cross */
    bool *dropped_rows;    /* or NULL */
    CutList cuts;
    bool infeasible;
} Preprocessing;

/* All zeros asks for nothing special. */
typedef struct {
    /* One flag for each column or row of the original, or NULL. A protected column stays in the model with
     * its meaning, though its bounds may tighten. A protected row stays as it is, and so do its columns. */
    const bool *protected_columns, *protected_rows;
    /* Every column keeps its meaning or is fixed, and no feasible point is lost. */
    bool only_fixes_columns;
    /* Solves an independent part of the model with a small effort. Returns true, and an optimal point, only
     * if it has proved it optimal. */
    bool (*solve_part)(void *context, const Model *part, double *values);
    void *context;
    const double *debug_solution; /* a feasible point of the original, which no reduction may remove */
    Preprocessing preprocessing;
    const Model *lasting_original; /* the same model, if it outlives the problem, which then makes no copy */
} PresolveSettings;

/* Copies the model and presolves it as far as the options allow. One with no integer column is left as it
 * is, so that its duals can be reported. When the poll says stop, it returns what it has. */
Problem *problem_create(const Model *original, const Options *options, Statistics *statistics, Poll poll);
Problem *problem_create_with(const Model *original, const Options *options, PresolveSettings settings,
                             Statistics *statistics, Poll poll);
/* The next epoch's problem: old->model within these bounds and with these cuts (or NULL) as further rows,
 * presolved again. It keeps the cliques, and what was protected. If the bounds or cuts rest on a cutoff,
 * `infeasible` means that there is no better solution. */
Problem *problem_restart(const Problem *old, const double *lower, const double *upper, const CutList *cuts,
                         Statistics *statistics, Poll poll);
void problem_free(Problem *problem);
void wire_problem(Wire *wire, Problem **problem);

/* The column or row of `original` that one of `model` descends from; -1 for a row that was a cut or comes
 * from an entity, and original->columns or more for a column that does. Only a
 * protected one is sure to mean the same. A column that is integer in `model` alone is an implied integer. */
int problem_original_column(const Problem *problem, int column);
int problem_original_row(const Problem *problem, int row);

/* A point of `model` as a point of `original`, and the reverse. The reverse is within the bounds of `model`,
 * but need not be feasible. Restoring is meant for solutions: it rounds substituted integer columns. */
void problem_restore(const Problem *problem, const double *values, double *original_values);
void problem_project(const Problem *problem, const double *original_values, double *values);

/* The one door for solutions, from any source. Rounds the integer columns of a point of `original` in place,
 * and says whether it is then feasible; if so, gives its objective. */
bool problem_admits(const Problem *problem, double *original_values, double *objective);
