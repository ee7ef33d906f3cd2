/* A warm LP that tests subsets of some linear conditions. */
#pragma once

#include "common/base/poll.h"
#include "common/options/options.h"
#include "master/explain/conditions.h"

typedef struct SubsetLp SubsetLp;

/* Borrows the model and the options. */
SubsetLp *subset_lp_create(const Model *model, const Conditions *set, const Options *options, Poll poll);
void subset_lp_free(SubsetLp *subset_lp); /* accepts NULL */

/* False if it has none, or if the LP fails. */
bool subset_lp_has_point(SubsetLp *subset_lp, const Conditions *subset);
