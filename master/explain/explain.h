/* Why is a model infeasible? Finds a set of its conditions that has no solution, and that has one as soon as
 * any member is dropped. */
#pragma once

#include "common/base/error.h"
#include "common/base/poll.h"
#include "common/options/options.h"
#include "master/explain/conditions.h"

typedef struct {
    Verdict verdict;     /* on the whole model */
    Conditions conflict; /* proved infeasible, if the model is; irreducible if every member is `needed` */
} Explanation;

/* The poll is what enforces the time limit. The caller frees the conflict. */
Explanation explain(const Model *model, const Options *options, Warnings log, Poll poll, Error *error);
