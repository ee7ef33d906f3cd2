/* Tests of what a program or a plugin gives to the library. */
#pragma once

#include <stdint.h>

#include "common/base/memory.h"
#include "common/base/numerics.h"

static inline bool is_coefficient(double value)
{
    return fabs(value) < INFINITE_INPUT;
}

/* Bounds that cross only make the model infeasible. */
static inline bool are_bounds(double lower, double upper)
{
    return lower < INFINITE_INPUT && upper > -INFINITE_INPUT;
}

static inline bool are_zeros(const int64_t *words, int count)
{
    for (int k = 0; k < count; k++)
        if (words[k] != 0)
            return false;
    return true;
}

/* A later release can put fields in a public struct's room only if no program has left anything there. */
#define ROOM_IS_CLEAR(given) are_zeros((given)->reserved, COUNT_OF((given)->reserved))
#define ROOM_IS_USED "`reserved` is not zero: the struct is not initialised, or is of a later release"
