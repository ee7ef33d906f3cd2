/* Bounds on a column that depend on an integer column, from the model's rows and the implication graph. */
#pragma once

#include "common/model/side.h"
#include "common/presolve/problem.h"

/* x[column] is at least (LOWER) or at most (UPPER) slope * x[control] + constant, everywhere. */
typedef struct {
    int column, control;
    Side side;
    double slope, constant;
} VariableBound;

typedef ARRAY(VariableBound) VariableBounds;

/* Negative if the point violates the bound. */
static inline double variable_bound_slack(const VariableBound *bound, const double *values)
{
    return inward(bound->side) *
           (values[bound->column] - bound->slope * values[bound->control] - bound->constant);
}

/* No bounded column is binary, and every control of a bound on an integer column is. */
VariableBounds find_variable_bounds(const Problem *problem);
