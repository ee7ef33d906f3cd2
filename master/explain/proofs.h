/* Ways to pick an infeasible subset from a set of linear conditions. Each only proposes one, which rounding
 * may have spoiled, and is empty if there is none. */
#pragma once

#include "common/base/poll.h"
#include "common/options/options.h"
#include "master/explain/conditions.h"

/* Solves the set's LP from nothing. If it is infeasible, `support` gets the conditions that the proof uses,
 * unless it is NULL. */
Verdict test_by_lp(const Model *model, const Conditions *set, const Options *options, Poll poll,
                   Conditions *support);
/* Of an infeasible set. A row weighs 1, and a bound `bound_weight`. */
Conditions lightest_proof(const Model *model, const Conditions *set, double bound_weight,
                          const Options *options, Poll poll);
/* The shortest row of the model that its columns' bounds keep from one of its sides, with those bounds. */
Conditions shortest_unreachable_row(const Model *model, const Options *options);
