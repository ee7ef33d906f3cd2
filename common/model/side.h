/* An end of a range: a column's bound or a row's side. As a bool it is `upper`, or the direction up. */
#pragma once

#include <stdbool.h>

typedef enum { LOWER, UPPER } Side;

static inline double direction_sign(bool up)
{
    return up ? 1 : -1;
}

/* The direction from a bound of this side into the range. */
static inline double inward(Side side)
{
    return direction_sign(side == LOWER);
}
