#pragma once

#include "common/base/poll.h"
#include "common/options/options.h"
#include "master/explain/conditions.h"

/* Proposes a small infeasible subset of an infeasible set of linear conditions; empty if the LP fails. A row
 * weighs 1, and a bound `bound_weight`. */
Conditions lightest_proof(const Model *model, const Conditions *set, double bound_weight,
                          const Options *options, Poll poll);
