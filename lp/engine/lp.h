/* A warm LP: the relaxation of a model, with bounds that change and rows that come and go after the model's.
 * Its verdicts are checked against the unscaled rows and retried with other settings, so callers can prune on
 * them; LP_FAILED says that none could be trusted. Objective values include the model's offset. */
#pragma once

#include "common/base/poll.h"
#include "common/base/statistics.h"
#include "common/model/basis.h"
#include "common/model/model.h"
#include "common/options/options.h"

typedef enum {
    LP_OPTIMAL,
    LP_INFEASIBLE,
    LP_CUT_OFF,   /* no point has an objective of at most the cutoff */
    LP_UNBOUNDED, /* or at least dual infeasible: whether it has a point is not known */
    LP_ITERATION_LIMIT,
    LP_INTERRUPTED, /* by the poll */
    LP_FAILED,
} LpStatus;

#define NO_ITERATION_LIMIT (-1)

typedef struct Lp Lp;

/* Borrows the model, the options and the statistics, where it counts solves, iterations, retries and
 * failures. */
Lp *lp_create(const Model *model, const Options *options, Statistics *statistics, Poll poll);
void lp_free(Lp *lp);

int lp_row_count(const Lp *lp);
Row lp_row(const Lp *lp, int row);
void lp_set_bounds(Lp *lp, int column, double lower, double upper);
/* The entries are borrowed until the rows are removed. New rows are basic. */
void lp_add_rows(Lp *lp, const Row *rows, int count);
/* One flag for each row, false for the model's. The rest keep their order. If only basic rows go, the last
 * solution stays readable. */
void lp_remove_rows(Lp *lp, const bool *remove);

void lp_get_basis(const Lp *lp, BasisStatus *status);
/* Takes any statuses, and repairs them if they are no basis. Costs nothing if they are the current ones. */
void lp_set_basis(Lp *lp, const BasisStatus *status);

/* Solves from nothing, by the method that suits the LP, and ends on a basis. */
LpStatus lp_solve_cold(Lp *lp);
/* For a race: unless the options name a method, each variant takes its own in lp_solve_cold(), and all break
 * ties in their own way. Variant 0 is the usual one. */
void lp_take_variant(Lp *lp, int variant);
/* Solves by the dual simplex method from the current basis. */
LpStatus lp_solve(Lp *lp, double cutoff, int64_t iteration_limit);

/* The last solution, good until the next solve or change of rows. Changes of bounds leave it as it is. */
typedef struct {
    double objective; /* after LP_ITERATION_LIMIT, only an estimate */
    double bound;     /* proved by the duals; may be -INFINITY, and after LP_OPTIMAL is about the objective */
    const double *values, *activities;
    /* reduced_costs = cost - duals·A, so a row held at its lower side has a positive dual. */
    const double *duals, *reduced_costs;
} LpSolution;

const LpSolution *lp_solution(const Lp *lp);
/* After LP_INFEASIBLE: multipliers y of the rows, signed like duals, such that y·Ax cannot reach the sides
 * that they weigh within the bounds; or NULL if the verdict has none. */
const double *lp_farkas_multipliers(const Lp *lp);

/* After LP_OPTIMAL, for a basic column: the multipliers of the rows whose sum is its row of the tableau.
 * Returns false if there is no factorisation to be had. */
bool lp_tableau_multipliers(Lp *lp, int column, double *multipliers);

/* Strong branching. Between begin and end, each lp_solve() starts from the optimal basis and factorisation of
 * the moment of `begin`, and only bounds may change. The caller puts the bounds back before `end`, which
 * restores that basis and that solution. */
void lp_begin_trials(Lp *lp);
void lp_end_trials(Lp *lp);

/* Effort so far, fixed costs of each solve included, in units of roughly a nanosecond; never from the clock.
 */
int64_t lp_work(const Lp *lp);
