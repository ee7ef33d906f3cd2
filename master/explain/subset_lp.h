/* A warm LP that tests subsets of some linear conditions. */
#pragma once

#include "common/base/poll.h"
#include "common/options/options.h"
#include "master/explain/conditions.h"

typedef struct SubsetLp SubsetLp;

/* Borrows the model and the options. */
SubsetLp *subset_lp_create(const Model *model, const Conditions *set, const Options *options, Poll poll);
void subset_lp_free(SubsetLp *subset_lp); /* accepts NULL */

Verdict subset_lp_test(SubsetLp *subset_lp, const Conditions *subset);
/* After a test that found the subset infeasible: the conditions that the proof uses, or all of them. */
Conditions subset_lp_support(const SubsetLp *subset_lp, const Conditions *subset);
