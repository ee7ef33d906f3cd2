/* The LP of a matrix. Each is built afresh from what is left, and starts from the statuses of the last one.
 * The costs are reduced costs from then on, so that start is dual feasible whatever has been removed. */
#pragma once

#include "matrix.h"

/* Is it worth solving by sifting? */
bool spp_is_wide(const SppMatrix *matrix);

/* Compresses the matrix, solves its LP and shifts the costs by the duals. Returns whether the parts now hold
 * an optimum. If no solution can reach the cutoff, it may instead mark the matrix as infeasible. */
bool spp_solve_relaxation(CoppiceCall *call, SppMatrix *matrix, double cutoff);

/* Searches a compressed matrix for that much work, and fixes the best solution's columns to one. */
void spp_solve_as_mip(CoppiceCall *call, SppMatrix *matrix, double cutoff, int64_t work);

/* The basic columns and others of least cost, `wanted` in all if there are as many, by increasing index. */
int spp_cheapest_columns(const SppMatrix *matrix, int wanted, int *columns);

double *spp_ones(int count);
