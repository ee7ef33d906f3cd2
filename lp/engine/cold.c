/* The choice of a method for the first LP. CLP's barrier is too slow on large LPs to be chosen by shape. */
#include "lp/engine/cold.h"

#include <limits.h>
#include <math.h>

#include "common/base/random.h"
#include "lp/engine/auxiliary.h"
#include "lp/engine/sifting.h"

#define SIFTING_COLUMNS_PER_ROW 30
#define SIFTING_LEAST_COLUMNS 5000
#define PRIMAL_VIOLATED_SHARE 0.01
#define BARRIER_ITERATION_WORK 4e8 /* the most that may pass between polls */

static BasisStatus resting_place(const Lp *lp, int column)
{
    return isfinite(lp->lower[column]) ? AT_LOWER : isfinite(lp->upper[column]) ? AT_UPPER : NONBASIC_FREE;
}

static void start_from_slacks(Lp *lp)
{
    BasisStatus *basis = NEW(BasisStatus, lp->model->columns + lp->rows.count);
    for (int column = 0; column < lp->model->columns; column++)
        basis[column] = resting_place(lp, column);
    simplex_set_basis(lp->simplex, basis);
    free(basis);
}

/* Is the slack basis almost feasible, and further from being optimal, as in packing problems? */
static bool slack_basis_suits_primal(const Lp *lp)
{
    double *point = lp->combination;
    int attractive = 0, violated = 0;
    for (int column = 0; column < lp->model->columns; column++) {
        BasisStatus place = resting_place(lp, column);
        double cost = lp->model->cost[column];
        point[column] = place == AT_LOWER ? lp->lower[column] : place == AT_UPPER ? lp->upper[column] : 0;
        attractive += (cost < 0 && place != AT_UPPER) || (cost > 0 && place != AT_LOWER);
    }
    for (int index = 0; index < lp->rows.count; index++) {
        Row row = lp->rows.items[index];
        double activity = sparse_dot(row.entries, point);
        violated += activity < row.lower - USUAL_TOLERANCE || activity > row.upper + USUAL_TOLERANCE;
    }
    return violated < attractive && violated <= PRIMAL_VIOLATED_SHARE * lp->rows.count;
}

/* As in covering and partitioning problems: with unit entries, unit ranges and no negative cost, the slack
 * basis is dual feasible and the bases stay well behaved. The warm method is then the faster. */
static bool suits_warm_method(const Lp *lp)
{
    for (int column = 0; column < lp->model->columns; column++)
        if (lp->upper[column] - lp->lower[column] > 1 || lp->model->cost[column] < 0)
            return false;
    for (int index = 0; index < lp->rows.count; index++) {
        SparseVector entries = lp->rows.items[index].entries;
        for (int k = 0; k < entries.length; k++)
            if (fabs(entries.value[k]) != 1)
                return false;
    }
    return true;
}

static RootLpMethod method_for_shape(const Lp *lp)
{
    int columns = lp->model->columns;
    if (columns >= SIFTING_LEAST_COLUMNS && columns / lp->rows.count >= SIFTING_COLUMNS_PER_ROW)
        return ROOT_LP_SIFTING;
    return slack_basis_suits_primal(lp) ? ROOT_LP_PRIMAL : ROOT_LP_DUAL;
}

void lp_take_variant(Lp *lp, int variant)
{
    lp->variant = variant;
    simplex_set_seed(lp->simplex, (int)(hash_mix((uint64_t)lp->options->seed, (uint64_t)variant) % INT_MAX));
}

/* Those that the shape does not suggest come first. */
static RootLpMethod method_for_variant(const Lp *lp)
{
    RootLpMethod usual = method_for_shape(lp);
    RootLpMethod methods[] = {usual, usual == ROOT_LP_DUAL ? ROOT_LP_PRIMAL : ROOT_LP_DUAL, ROOT_LP_BARRIER,
                              usual == ROOT_LP_SIFTING ? ROOT_LP_PRIMAL : usual};
    return methods[lp->variant % COUNT_OF(methods)];
}

SimplexClaim solve_from_nothing(Lp *lp)
{
    RootLpMethod method =
        lp->options->root_lp == ROOT_LP_AUTO ? method_for_variant(lp) : lp->options->root_lp;
    start_from_slacks(lp);
    if (method == ROOT_LP_BARRIER && !simplex_find_interior_optimum(lp->simplex, BARRIER_ITERATION_WORK))
        method = ROOT_LP_DUAL;
    static const struct {
        Counter counter;
        SimplexMethod finish;
    } ways[] = {[ROOT_LP_DUAL] = {FIRST_LPS_BY_DUAL, SIMPLEX_DUAL},
                [ROOT_LP_PRIMAL] = {FIRST_LPS_BY_PRIMAL, SIMPLEX_PRIMAL},
                [ROOT_LP_BARRIER] = {FIRST_LPS_BY_BARRIER, SIMPLEX_CROSSOVER},
                [ROOT_LP_SIFTING] = {FIRST_LPS_BY_SIFTING, SIMPLEX_PRIMAL}};
    lp->statistics->counters[ways[method].counter]++;
    if (lp->options->root_lp == ROOT_LP_AUTO && method == ROOT_LP_DUAL && suits_warm_method(lp))
        return simplex_resolve(lp->simplex, INFINITY, patience(lp), false);
    if (method == ROOT_LP_SIFTING)
        sift(lp);
    return run_simplex(lp, lp->simplex, ways[method].finish, false, USUAL_TOLERANCE);
}
