/* Learning from infeasible and cut-off nodes, dives and trials. Call the analysis before backtracking, with
 * the domain as it was when it or the LP failed. What is learned goes into the domain, and holds everywhere
 * given the domain's cutoff. Afterwards the domain may have pending global bounds, or be infeasible at level
 * 0. Where what it learns is not used, the analysis skips most calls by itself. */
#pragma once

#include "common/base/statistics.h"
#include "common/domain/domain.h"
#include "common/options/options.h"

typedef struct ConflictAnalysis ConflictAnalysis;

/* Borrows all three. In the statistics, `found` counts constraints learned and `used` their deductions. */
ConflictAnalysis *conflicts_create(Domain *domain, const Options *options, Statistics *statistics);
void conflicts_free(ConflictAnalysis *analysis);

/* Keeps the cost of propagating what was learned in proportion to all the work of the LP so far. */
void conflicts_review_cost(ConflictAnalysis *analysis, int64_t lp_work);

/* After domain_tighten() or domain_propagate() has returned false. */
void conflicts_analyse_propagation(ConflictAnalysis *analysis);

/* The rows of an LP. Only those with a multiplier are asked for. */
typedef struct {
    int count;
    Row (*row)(const void *context, int index, Scope *scope);
    const void *context;
} ScopedRows;

/* The multipliers are signed as in lp.h, and may be NULL. They need not be right: a proof is checked before
 * it is used, and rows of local scope are left out of it. */
void conflicts_analyse_infeasible_lp(ConflictAnalysis *analysis, ScopedRows rows, const double *multipliers);
/* For an LP that was cut off, or whose optimum is above the cutoff, which is the domain's or a larger one. */
void conflicts_analyse_cut_off_lp(ConflictAnalysis *analysis, ScopedRows rows, const double *duals,
                                  double cutoff);

/* How much a branching on this column, this way, has had to do with recent conflicts. The average over the
 * integer columns is 1, or 0 before the first conflict. */
double conflict_score(const ConflictAnalysis *analysis, int column, bool up);

/* Appends the short conflicts on binaries that were learned since the last call, as global cuts. They rest on
 * the cutoff, so they may leave the worker only after its incumbent has. */
void conflicts_take_cuts(ConflictAnalysis *analysis, CutList *cuts);
/* Learns another worker's cut, if it is global and its source is CONFLICTS. */
void conflicts_add_cut(ConflictAnalysis *analysis, const Cut *cut);
