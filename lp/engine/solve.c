/* From a solver's claim to a verdict: check it, and if it does not hold try again in another way. */
#include "common/base/numerics.h"
#include "lp/engine/auxiliary.h"
#include "lp/engine/cold.h"
#include "lp/engine/proofs.h"
#include "lp/engine/refinement.h"

#define ABSOLUTE_DUALITY_GAP 1e-6
#define RELATIVE_DUALITY_GAP 1e-8
#define RAY_TOLERANCE 1e-9 /* of a row along a ray, relative to its terms */
#define RAY_GAIN 1e-7      /* of the objective along a ray, relative to its terms */

typedef struct {
    SimplexMethod method;
    bool scale, from_slacks;
    double tolerance;
} Retry;

static const Retry retries[] = {
    {SIMPLEX_DUAL, false, false, USUAL_TOLERANCE}, {SIMPLEX_PRIMAL, false, false, TIGHT_TOLERANCE},
    {SIMPLEX_DUAL, true, true, USUAL_TOLERANCE},   {SIMPLEX_PRIMAL, true, true, TIGHT_TOLERANCE},
    {SIMPLEX_DUAL, false, true, TIGHT_TOLERANCE},
};

static void read_multipliers(const Lp *lp, const Simplex *simplex, const double *from, double factor,
                             double *to)
{
    bool scaled = simplex == lp->simplex;
    for (int row = 0; row < lp->rows.count; row++)
        to[row] = from[row] * factor * (scaled ? lp->row_scale.items[row] : 1);
}

static void read_solution(Lp *lp, const Simplex *simplex)
{
    const double *values = simplex_values(simplex);
    bool scaled = simplex == lp->simplex;
    for (int column = 0; column < lp->model->columns; column++)
        lp->solution.values.items[column] = values[column] * (scaled ? lp->column_scale[column] : 1);
    read_multipliers(lp, simplex, simplex_duals(simplex), 1 / lp->cost_scale, lp->solution.duals.items);
}

/* What the solution in hand proves, or LP_FAILED. */
static LpStatus judge_solution(Lp *lp, double cutoff, bool may_be_optimal)
{
    const LpSolution *solution = &lp->solution.view;
    bool feasible = evaluate_point(lp);
    evaluate_duals(lp);
    if (solution->bound > cutoff)
        return LP_CUT_OFF;
    double allowed =
        ABSOLUTE_DUALITY_GAP + RELATIVE_DUALITY_GAP * fabs(solution->objective - lp->model->offset);
    return may_be_optimal && feasible && solution->objective - solution->bound <= allowed ? LP_OPTIMAL
                                                                                          : LP_FAILED;
}

static LpStatus judge(Lp *lp, const Simplex *simplex, SimplexClaim claim, double cutoff)
{
    if (lp->meter.interrupted)
        return LP_INTERRUPTED;
    if (claim == SIMPLEX_FAILED || claim == SIMPLEX_UNBOUNDED)
        return LP_FAILED;
    if (claim == SIMPLEX_INFEASIBLE && simplex_ray(simplex)) {
        read_multipliers(lp, simplex, simplex_ray(simplex), -1, lp->farkas.items);
        if (farkas_proves_infeasibility(lp))
            return LP_INFEASIBLE;
    }
    read_solution(lp, simplex);
    return judge_solution(lp, cutoff, claim == SIMPLEX_OPTIMAL);
}

/* The duals of the elastic LP are Farkas multipliers, if there are any. */
static bool elastic_lp_proves_infeasibility(Lp *lp)
{
    Simplex *elastic = auxiliary_simplex(lp, ELASTIC_LP);
    for (int attempt = 0; attempt < 2 && !lp->has_farkas && !lp->meter.interrupted; attempt++) {
        run_simplex(lp, elastic, attempt == 0 ? SIMPLEX_DUAL : SIMPLEX_PRIMAL, attempt == 0, TIGHT_TOLERANCE);
        read_multipliers(lp, elastic, simplex_duals(elastic), 1 / ELASTIC_COST, lp->farkas.items);
        farkas_proves_infeasibility(lp);
    }
    simplex_free(elastic);
    return lp->has_farkas;
}

static bool improves_for_ever(const Lp *lp, const double *direction)
{
    double *ray = lp->combination, gain = 0, size = 0;
    for (int column = 0; column < lp->model->columns; column++) {
        bool open = isinf(direction[column] > 0 ? lp->upper[column] : lp->lower[column]);
        ray[column] = open && fabs(direction[column]) > RAY_TOLERANCE * RAY_TOLERANCE ? direction[column] : 0;
        gain -= lp->model->cost[column] * ray[column];
        size += fabs(lp->model->cost[column] * ray[column]);
    }
    for (int index = 0; index < lp->rows.count; index++) {
        Row row = lp->rows.items[index];
        double slope = sparse_dot(row.entries, ray);
        if (isfinite(slope > 0 ? row.upper : row.lower) &&
            fabs(slope) * lp->row_scale.items[index] > RAY_TOLERANCE)
            return false;
    }
    return gain > RAY_GAIN * size && gain * lp->cost_scale > RAY_TOLERANCE;
}

static bool recession_lp_has_a_ray(Lp *lp)
{
    Simplex *recession = auxiliary_simplex(lp, RECESSION_LP);
    bool found = false;
    for (int attempt = 0; attempt < 2 && !found && !lp->meter.interrupted; attempt++)
        found = run_simplex(lp, recession, SIMPLEX_DUAL, attempt == 0, TIGHT_TOLERANCE) == SIMPLEX_OPTIMAL &&
                improves_for_ever(lp, simplex_values(recession));
    simplex_free(recession);
    return found;
}

static void pass_basis(const Lp *lp, const Simplex *from, Simplex *to)
{
    BasisStatus *basis = NEW(BasisStatus, lp->model->columns + lp->rows.count);
    simplex_get_basis(from, basis);
    simplex_set_basis(to, basis);
    free(basis);
}

static LpStatus retry_unscaled(Lp *lp, Retry retry, double cutoff, SimplexClaim *claim)
{
    lp->statistics->counters[LP_RETRIES]++;
    Simplex *copy = auxiliary_simplex(lp, SAME_LP);
    if (!retry.from_slacks)
        pass_basis(lp, lp->simplex, copy);
    *claim = run_simplex(lp, copy, retry.method, retry.scale, retry.tolerance);
    LpStatus status = judge(lp, copy, *claim, cutoff);
    if (status == LP_FAILED && *claim == SIMPLEX_OPTIMAL && retry.scale) {
        *claim = run_simplex(lp, copy, SIMPLEX_DUAL, false, TIGHT_TOLERANCE);
        status = judge(lp, copy, *claim, cutoff);
    }
    if (status != LP_FAILED)
        pass_basis(lp, copy, lp->simplex);
    simplex_free(copy);
    return status;
}

static LpStatus recover(Lp *lp, double cutoff)
{
    lp->statistics->counters[LP_RETRIES]++;
    SimplexClaim claim = run_simplex(lp, lp->simplex, SIMPLEX_DUAL, false, TIGHT_TOLERANCE);
    LpStatus status = judge(lp, lp->simplex, claim, cutoff);
    bool sought_proofs = false;
    for (int k = 0; k < COUNT_OF(retries) && status == LP_FAILED; k++) {
        status = retry_unscaled(lp, retries[k], cutoff, &claim);
        if (status != LP_FAILED || sought_proofs || (claim == SIMPLEX_OPTIMAL && k + 1 < COUNT_OF(retries)))
            continue;
        sought_proofs = true;
        if (elastic_lp_proves_infeasibility(lp))
            return LP_INFEASIBLE;
        if (recession_lp_has_a_ray(lp))
            return LP_UNBOUNDED;
    }
    return lp->meter.interrupted ? LP_INTERRUPTED : status;
}

/* With no entry in any row, each column goes to the bound that its cost prefers. */
static LpStatus solve_without_entries(Lp *lp, double cutoff)
{
    int columns = lp->model->columns;
    for (int index = 0; index < lp->rows.count; index++) {
        Row row = lp->rows.items[index];
        lp->farkas.items[index] = (row.lower > USUAL_TOLERANCE) - (row.upper < -USUAL_TOLERANCE);
        lp->solution.duals.items[index] = 0;
    }
    if (farkas_proves_infeasibility(lp))
        return LP_INFEASIBLE;
    BasisStatus *basis = NEW(BasisStatus, columns + lp->rows.count);
    bool unbounded = false;
    for (int column = 0; column < columns; column++) {
        double cost = lp->model->cost[column];
        bool up = cost < 0 || (cost == 0 && isinf(lp->lower[column]));
        double value = up ? lp->upper[column] : lp->lower[column];
        unbounded |= isinf(value) && cost != 0;
        basis[column] = isinf(value) ? NONBASIC_FREE : up ? AT_UPPER : AT_LOWER;
        lp->solution.values.items[column] = isinf(value) ? 0 : value;
    }
    simplex_set_basis(lp->simplex, basis);
    free(basis);
    return unbounded ? LP_UNBOUNDED : judge_solution(lp, cutoff, true);
}

static LpStatus solve_warm(Lp *lp, double cutoff, int64_t iteration_limit)
{
    bool limited = iteration_limit != NO_ITERATION_LIMIT;
    for (int attempt = 0; attempt < 2; attempt++) {
        bool careful = attempt > 0;
        double scaled_cutoff = careful ? INFINITY : (cutoff - lp->model->offset) * lp->cost_scale;
        int64_t iterations = limited ? iteration_limit : patience(lp);
        lp->statistics->counters[LP_RETRIES] += careful;
        SimplexClaim claim = simplex_resolve(lp->simplex, scaled_cutoff, iterations, careful);
        LpStatus status = judge(lp, lp->simplex, claim, cutoff);
        if (status != LP_FAILED)
            return status;
        if (claim == SIMPLEX_STOPPED && limited)
            return LP_ITERATION_LIMIT;
    }
    return recover(lp, cutoff);
}

static LpStatus solve_cold(Lp *lp)
{
    SimplexClaim claim = solve_from_nothing(lp);
    /* The warm method confirms an optimum, and makes sure that it is a vertex. */
    if (claim == SIMPLEX_OPTIMAL && !lp->meter.interrupted)
        return solve_warm(lp, INFINITY, NO_ITERATION_LIMIT);
    LpStatus status = judge(lp, lp->simplex, claim, INFINITY);
    return status == LP_FAILED ? recover(lp, INFINITY) : status;
}

static LpStatus solve(Lp *lp, bool cold, double cutoff, int64_t iteration_limit)
{
    lp->meter.interrupted = lp->has_farkas = false;
    lp->meter.iterations = 0;
    if (lp->in_trials)
        simplex_return_to_mark(lp->simplex);
    LpStatus status = lp->contradictions > 0 ? LP_INFEASIBLE
                      : lp->nonzeros == 0    ? solve_without_entries(lp, cutoff)
                      : cold                 ? solve_cold(lp)
                                             : solve_warm(lp, cutoff, iteration_limit);
    if (status == LP_OPTIMAL)
        refine_point(lp);
    if (status == LP_INFEASIBLE)
        lp->solution.view.objective = lp->solution.view.bound = INFINITY;
    if (status == LP_UNBOUNDED || status == LP_INTERRUPTED || status == LP_FAILED)
        lp->solution.view.bound = -INFINITY;
    lp->statistics->counters[LP_SOLVES]++;
    lp->statistics->counters[LP_ITERATIONS] += lp->meter.iterations;
    lp->statistics->counters[LP_FAILURES] += status == LP_FAILED;
    return status;
}

LpStatus lp_solve_cold(Lp *lp)
{
    return solve(lp, true, INFINITY, NO_ITERATION_LIMIT);
}

LpStatus lp_solve(Lp *lp, double cutoff, int64_t iteration_limit)
{
    return solve(lp, false, cutoff, iteration_limit);
}
