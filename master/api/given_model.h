/* A model that a program or a plugin gives as arrays. */
#pragma once

#include "common/base/error.h"
#include "common/base/numerics.h"
#include "common/model/model.h"
#include "coppice.h"

static inline bool is_coefficient(double value)
{
    return fabs(value) < INFINITE_INPUT;
}

/* Bounds that cross only make the model infeasible. */
static inline bool are_bounds(double lower, double upper)
{
    return lower < INFINITE_INPUT && upper > -INFINITE_INPUT;
}

/* A copy without names, of the listed columns or of all for NULL. Returns NULL if it is malformed. */
Model *model_from_given(const CoppiceModel *given, int count, const int *columns, Error *error);
