/* Splitting the node in hand. A rule chooses the column; this makes the children. */
#pragma once

#include "lp/search.h"

typedef struct {
    int column; /* or -1 if the rule tightened the domain instead, so that the LP is to be solved again */
    double bound[2]; /* proved for the children, down and up, or -INFINITY */
    double gain[2];  /* expected of them */
} BranchChoice;

typedef struct {
    /* Picks one of search->fractional. It leaves the LP's basis and solution as they were. */
    BranchChoice (*choose)(Search *search);
} BranchRule;

extern const BranchRule reliability_branching;

/* After an optimal, fractional LP. Returns STAGE_CLOSED or STAGE_SOLVE. */
Stage branch(Search *search);
/* The same once a rule has chosen. `first` is the child to search first, or -1 for the likelier. */
Stage branch_as_chosen(Search *search, BranchChoice choice, int first);
/* For when the LP failed, or its solution is integral but no use: any split makes progress. `values` may be
 * NULL. With nothing left to split, a node that is not infeasible joins the unsettled ones. */
void branch_without_guidance(Search *search, WarmStart *start, const double *values);
bool pseudocosts_are_reliable(const Search *search, int column);
bool may_strong_branch(const Search *search);
/* For the LP of a child in strong branching. */
int64_t trial_iteration_limit(const Search *search);
/* Updates the pseudocosts from the LP of a child, just solved. Returns its gain. */
double observe_branching(Search *search, BoundChange decision, double distance, double parent_objective,
                         LpStatus status);
