/* CLP and the sparse dual method, as one solver. Nothing here is screened or checked: that is the work of the
 * callers in this folder. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/base/poll.h"
#include "common/model/basis.h"

#ifdef __cplusplus
extern "C" {
#endif

#define USUAL_TOLERANCE 1e-7
#define TIGHT_TOLERANCE 1e-9

typedef struct Simplex Simplex;

/* Rows or columns, with their sides or bounds. */
typedef struct {
    int count;
    const int *start, *index;
    const double *value, *lower, *upper;
} SimplexVectors;

/* Shared by all the solvers of one LP, which add their effort to it and poll as it grows. */
typedef struct {
    Poll poll;
    int64_t iterations, work, work_at_poll;
    bool interrupted;
    bool out_of_memory; /* in CLP */
} SimplexMeter;

#define WORK_BETWEEN_POLLS 2000000

/* Returns whether the solve is to stop. */
static inline bool simplex_meter_add(SimplexMeter *meter, int64_t work)
{
    meter->work += work;
    if (meter->work - meter->work_at_poll >= WORK_BETWEEN_POLLS) {
        meter->work_at_poll = meter->work;
        meter->interrupted = meter->interrupted || poll_says_stop(meter->poll);
    }
    return meter->interrupted;
}

/* Crossover is the primal method from the current values, which need not be a vertex. */
typedef enum { SIMPLEX_DUAL, SIMPLEX_PRIMAL, SIMPLEX_CROSSOVER } SimplexMethod;

typedef struct {
    SimplexMethod method;
    bool scale;
    double tolerance;
    int64_t iteration_limit;
} SimplexSettings;

typedef enum {
    SIMPLEX_OPTIMAL,
    SIMPLEX_INFEASIBLE,
    SIMPLEX_CUT_OFF,
    SIMPLEX_UNBOUNDED,
    SIMPLEX_STOPPED, /* by the iteration limit or the poll */
    SIMPLEX_FAILED,
} SimplexClaim;

/* Starts from the slack basis. */
Simplex *simplex_create(SimplexVectors columns, const double *cost, int rows, const double *row_lower,
                        const double *row_upper, SimplexMeter *meter);
void simplex_free(Simplex *simplex);

void simplex_set_seed(Simplex *simplex, int seed);
void simplex_set_bounds(Simplex *simplex, int column, double lower, double upper);
void simplex_add_rows(Simplex *simplex, SimplexVectors rows);
void simplex_remove_rows(Simplex *simplex, const int *rows, int count);
void simplex_get_basis(const Simplex *simplex, BasisStatus *status);
void simplex_set_basis(Simplex *simplex, const BasisStatus *status);

/* A whole solve by CLP, from the current basis. The LP has at least one nonzero. */
SimplexClaim simplex_solve(Simplex *simplex, SimplexSettings settings);
/* Runs the barrier method, unless an iteration would take more than this work. If it returns true, the values
 * are ready for a crossover. */
bool simplex_find_interior_optimum(Simplex *simplex, double work_limit);
/* The dual method, keeping its work areas and factorisation from one call to the next. A careful
 * solve factorises afresh and has tighter tolerances. */
SimplexClaim simplex_resolve(Simplex *simplex, double cutoff, int64_t iteration_limit, bool careful);

const double *simplex_values(const Simplex *simplex);
const double *simplex_duals(const Simplex *simplex);
/* After SIMPLEX_INFEASIBLE: Farkas multipliers, signed against the duals, or NULL. */
const double *simplex_ray(const Simplex *simplex);
/* The row of the inverse basis that belongs to a basic column. */
bool simplex_inverse_row(Simplex *simplex, int column, double *multipliers);

/* Remembers the basis and its factorisation, to come back to until the rows change. */
void simplex_mark(Simplex *simplex);
void simplex_return_to_mark(Simplex *simplex);

#ifdef __cplusplus
}
#endif
