/* Numbers that mean something. A reader refuses those that would upset what is done with them. */
#pragma once

#include <float.h>
#include <math.h>

#include "common/wire/wire.h"

/* Beyond any real count, and yet many of them can be added up. */
#define LARGEST_TOTAL (INT64_C(1) << 53)

/* A count of nodes, iterations or the like. */
static inline void wire_total(Wire *wire, int64_t *total)
{
    wire_int64(wire, total);
    if (!wire_require(wire, *total >= 0 && *total <= LARGEST_TOTAL))
        *total = 0;
}

/* A limit on such a count, which is INT64_MAX for none. */
static inline void wire_limit(Wire *wire, int64_t *limit)
{
    wire_int64(wire, limit);
    wire_require(wire, *limit >= 0);
}

/* Bounds and objectives are compared and sorted, which a NaN would upset. */
static inline void wire_comparable(Wire *wire, double *value)
{
    wire_double(wire, value);
    wire_require(wire, !isnan(*value));
}

static inline void wire_within(Wire *wire, double *value, double least, double most)
{
    wire_double(wire, value);
    wire_require(wire, *value >= least && *value <= most);
}

static inline void wire_seconds(Wire *wire, double *seconds)
{
    wire_within(wire, seconds, 0, DBL_MAX);
}
