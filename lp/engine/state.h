/* What the files of this folder share. */
#pragma once

#include "lp/engine/lp.h"
#include "lp/engine/simplex.h"

typedef struct {
    DoubleArray values, activities, duals, reduced_costs;
    LpSolution view;
} SolutionStore;

struct Lp {
    const Model *model;
    const Options *options;
    Statistics *statistics;

    ARRAY(Row) rows;
    double *lower, *upper;
    int64_t nonzeros;
    int contradictions; /* columns and rows whose bounds or sides cross */

    Simplex *simplex; /* holds the scaled LP, and the basis */
    SimplexMeter meter;
    double *column_scale, cost_scale;
    DoubleArray row_scale;

    SolutionStore solution;
    DoubleArray farkas;
    bool has_farkas;
    double *combination; /* scratch, one for each column */

    int variant;
    bool in_trials;
    SolutionStore before_trials;
};

static inline void add_multiple(double *dense, SparseVector vector, double multiplier)
{
    for (int k = 0; k < vector.length; k++)
        dense[vector.index[k]] += multiplier * vector.value[k];
}

/* Bounds as CLP may see them: never crossed, and never finite but absurd. */
typedef struct {
    double lower, upper;
} Interval;

Interval screened_interval(double lower, double upper, double scale);
