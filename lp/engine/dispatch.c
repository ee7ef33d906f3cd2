/* CLP holds the LP and the statuses of its variables, and solves from afar. Its dual method spends more on
 * copying, factorising and checking than a node's few iterations take, so short solves go to the sparse one.
 */
#include <float.h>

#include "common/base/memory.h"
#include "common/base/numerics.h"
#include "lp/engine/clp.h"
#include "lp/engine/sparse/sparse.h"

struct Simplex {
    Clp *clp;
    LpView lp;
    SparseDual *warm;
    SimplexMeter *meter;
    bool solved_warm; /* says who has the last solution */
};

/* CLP may have moved its arrays. A lack of memory unwinds from here, where no C++ frame is left. */
static void return_from_clp(Simplex *simplex)
{
    if (simplex->meter->out_of_memory)
        out_of_memory();
    simplex->lp = clp_view(simplex->clp);
}

Simplex *simplex_create(SimplexVectors columns, const double *cost, int rows, const double *row_lower,
                        const double *row_upper, SimplexMeter *meter)
{
    Simplex *simplex = NEW(Simplex, 1);
    simplex->meter = meter;
    simplex->clp = clp_create(columns, cost, rows, row_lower, row_upper, meter);
    return_from_clp(simplex);
    simplex->warm = sparse_dual_create(&simplex->lp, meter);
    return simplex;
}

void simplex_free(Simplex *simplex)
{
    if (!simplex)
        return;
    sparse_dual_free(simplex->warm);
    clp_free(simplex->clp);
    free(simplex);
}

void simplex_set_seed(Simplex *simplex, int seed)
{
    clp_set_seed(simplex->clp, seed);
}

void simplex_set_bounds(Simplex *simplex, int column, double lower, double upper)
{
    simplex->lp.lower[column] = larger(-DBL_MAX, lower);
    simplex->lp.upper[column] = smaller(DBL_MAX, upper);
}

void simplex_add_rows(Simplex *simplex, SimplexVectors rows)
{
    sparse_dual_forget_lp(simplex->warm);
    clp_add_rows(simplex->clp, rows);
    return_from_clp(simplex);
}

void simplex_remove_rows(Simplex *simplex, const int *rows, int count)
{
    sparse_dual_forget_rows(simplex->warm, rows, count);
    clp_remove_rows(simplex->clp, rows, count);
    return_from_clp(simplex);
}

void simplex_get_basis(const Simplex *simplex, BasisStatus *status)
{
    static const BasisStatus ours[] = {NONBASIC_FREE, BASIC, AT_UPPER, AT_LOWER, NONBASIC_FREE, AT_LOWER};
    const unsigned char *theirs = simplex->lp.status;
    for (int k = 0, count = simplex->lp.columns + simplex->lp.rows; k < count; k++)
        status[k] = ours[theirs[k] & STATUS_MASK];
}

void simplex_set_basis(Simplex *simplex, const BasisStatus *status)
{
    sparse_dual_set_basis(simplex->warm, status);
}

SimplexClaim simplex_solve(Simplex *simplex, SimplexSettings settings)
{
    sparse_dual_forget_lp(simplex->warm);
    simplex->solved_warm = false;
    SimplexClaim claim = clp_solve(simplex->clp, settings);
    return_from_clp(simplex);
    return claim;
}

bool simplex_find_interior_optimum(Simplex *simplex, double work_limit)
{
    sparse_dual_forget_lp(simplex->warm);
    bool found = clp_find_interior_optimum(simplex->clp, work_limit);
    return_from_clp(simplex);
    return found;
}

SimplexClaim simplex_resolve(Simplex *simplex, double cutoff, int64_t iteration_limit, bool careful)
{
    simplex->solved_warm = true;
    SimplexClaim claim = sparse_dual_solve(simplex->warm, cutoff, iteration_limit, careful);
    if (claim != SIMPLEX_UNBOUNDED)
        return claim;
    int64_t spent = sparse_dual_result(simplex->warm).iterations;
    int64_t left = iteration_limit > spent ? iteration_limit - spent : 0;
    double tolerance = careful ? TIGHT_TOLERANCE : USUAL_TOLERANCE;
    claim = simplex_solve(simplex, (SimplexSettings){SIMPLEX_PRIMAL, false, tolerance, left});
    if (claim != SIMPLEX_OPTIMAL)
        return claim;
    /* CLP's primal method may leave nonbasic variables a little off their bounds. */
    claim = sparse_dual_solve(simplex->warm, INFINITY, left, careful);
    simplex->solved_warm = claim != SIMPLEX_UNBOUNDED;
    return simplex->solved_warm ? claim : SIMPLEX_FAILED;
}

const double *simplex_values(const Simplex *simplex)
{
    return simplex->solved_warm ? sparse_dual_result(simplex->warm).values : clp_values(simplex->clp);
}

const double *simplex_duals(const Simplex *simplex)
{
    return simplex->solved_warm ? sparse_dual_result(simplex->warm).duals : clp_duals(simplex->clp);
}

const double *simplex_ray(const Simplex *simplex)
{
    return simplex->solved_warm ? sparse_dual_result(simplex->warm).ray : clp_ray(simplex->clp);
}

bool simplex_inverse_row(Simplex *simplex, int column, double *multipliers)
{
    return sparse_dual_inverse_row(simplex->warm, column, multipliers);
}

void simplex_mark(Simplex *simplex)
{
    sparse_dual_mark(simplex->warm);
}

void simplex_return_to_mark(Simplex *simplex)
{
    sparse_dual_return_to_mark(simplex->warm);
}
