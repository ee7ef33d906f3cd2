/* Ground truth by brute force, sharing no code with the solver. Integer columns must be bounded. */
#pragma once

#include "common/model/model.h"

/* Visits every feasible point of a pure integer model. With continuous columns it visits, for each integer
 * point, every vertex of what is left (some more than once), so keep those to three or so. An absent bound
 * counts as ENUMERATION_BOX. Returns the number of visits. */
long enumerate_solutions(const Model *model, void (*visit)(void *context, const double *values),
                         void *context);

/* The least objective, in the internal sense, or INFINITY if the model is infeasible. */
double enumerate_optimum(const Model *model);

#define ENUMERATION_BOX 1e7

typedef struct {
    const Model *model;
    double objective;
} Least;

/* A visitor whose context is a Least. */
void keep_least(void *context, const double *values);
