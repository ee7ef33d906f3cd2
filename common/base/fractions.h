/* Recognising whole numbers and fractions in values that carry a relative rounding error. */
#pragma once

#include "common/base/numerics.h"

static inline bool is_nearly_whole(double value, double error)
{
    return distance_to_integer(value) <= error * fabs(value);
}

/* The least multiplier that makes the value whole, by continued fractions; infinite if it is over the limit.
 */
static inline double least_denominator(double value, double error, double limit)
{
    double previous = 0, current = 1, rest = fabs(value);
    while (current <= limit && !is_nearly_whole(current * value, error)) {
        rest = 1 / (rest - floor(rest));
        double next = floor(rest) * current + previous;
        previous = current;
        current = next;
    }
    return current <= limit ? current : INFINITY;
}
