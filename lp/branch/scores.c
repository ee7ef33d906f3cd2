#include "lp/branch/scores.h"

#define LEAST_PIVOT 1e-9
#define DUAL_ALLOWANCE 1e-4 /* Beale's θ: what a row with no dual is taken to charge for being tightened */

static int nearer_child(const Candidate *candidate)
{
    return candidate->split.distance[DOWN] < candidate->split.distance[UP] ? DOWN : UP;
}

static Verdict by_largest_fraction(Search *search, const Candidate *candidate)
{
    return (Verdict){candidate_fraction(candidate), -fabs(search->model->cost[candidate->split.column]),
                     nearer_child(candidate)};
}

static Verdict by_smallest_fraction(Search *search, const Candidate *candidate)
{
    return (Verdict){-candidate_fraction(candidate), fabs(search->model->cost[candidate->split.column]),
                     nearer_child(candidate)};
}

static Verdict by_order(Search *search, const Candidate *candidate)
{
    (void)search;
    return (Verdict){-candidate->split.column, 0, nearer_child(candidate)};
}

/* A set costs as much as its dearest member, and the child that clears that member goes first. */
static Verdict by_cost(Search *search, const Candidate *candidate)
{
    double cost[2] = {0, 0};
    for (int way = DOWN; way <= UP; way++)
        for (int k = 0; k < candidate->split.child[way].count; k++)
            cost[way] =
                larger(cost[way], fabs(search->model->cost[candidate->split.child[way].items[k].column]));
    return (Verdict){larger(cost[DOWN], cost[UP]), candidate_fraction(candidate),
                     cost[UP] > cost[DOWN] ? UP : DOWN};
}

static Verdict by_pseudocost(Search *search, const Candidate *candidate)
{
    double gain[2] = {candidate_gain(search, candidate, DOWN), candidate_gain(search, candidate, UP)};
    return (Verdict){branching_score(&search->pseudocosts, candidate->split.column, gain, (double[]){0, 0}),
                     candidate_fraction(candidate), gain[DOWN] < gain[UP] ? DOWN : UP};
}

/* What it costs for one nonbasic column or row to make the move: infinite if it can only go the other way.
 * `rate` is the progress for each unit that it rises. By Tomlin, an integer goes at least a whole unit. */
static double entering_cost(BasisStatus status, double rate, double reduced_cost, double move, bool integer)
{
    if (status == BASIC || fabs(rate) < LEAST_PIVOT || status == (rate > 0 ? AT_UPPER : AT_LOWER))
        return INFINITY;
    return fabs(reduced_cost) * larger(move / fabs(rate), integer);
}

/* Driebeek's penalty: the rise of the objective in the first dual pivot. With multipliers m, the tableau row
 * says that the sum of (m·A)x is the sum of m times the activities. */
static double penalty(Search *search, BoundChange bound, double move)
{
    const Model *model = search->model;
    Lp *lp = search->relaxation.lp;
    const LpSolution *solution = lp_solution(lp);
    const BasisStatus *status = relaxation_basis(&search->relaxation);
    int rows = lp_row_count(lp);
    double *multipliers = NEW(double, rows), *tableau = NEW(double, model->columns);
    bool has_row = status[bound.column] == BASIC && lp_tableau_multipliers(lp, bound.column, multipliers);
    for (int index = 0; has_row && index < rows; index++) {
        SparseVector entries = lp_row(lp, index).entries;
        for (int k = 0; multipliers[index] != 0 && k < entries.length; k++)
            tableau[entries.index[k]] += multipliers[index] * entries.value[k];
    }
    double least = has_row ? INFINITY : fabs(solution->reduced_costs[bound.column]) * move;
    double scale = has_row ? (bound.upper ? -1 : 1) / tableau[bound.column] : 0;
    for (int column = 0; has_row && column < model->columns; column++)
        if (!domain_is_fixed(search->domain, column))
            least =
                smaller(least, entering_cost(status[column], -scale * tableau[column],
                                             solution->reduced_costs[column], move, model->integer[column]));
    for (int index = 0; has_row && index < rows; index++)
        if (lp_row(lp, index).lower < lp_row(lp, index).upper)
            least = smaller(least, entering_cost(status[model->columns + index], scale * multipliers[index],
                                                 solution->duals[index], move, false));
    search->other_work += model_nonzeros(model) + model->columns + rows;
    free(multipliers);
    free(tableau);
    return least;
}

/* Beale's estimate: each row of the column charges its dual for the shift, and a little more if that tightens
 * it. */
static double degradation(Search *search, BoundChange bound, double move)
{
    const Model *model = search->model;
    const double *duals = lp_solution(search->relaxation.lp)->duals;
    SparseVector entries = model_column(model, bound.column);
    double rate = 0;
    for (int k = 0; k < entries.length; k++) {
        int row = entries.index[k];
        bool tightens =
            isfinite(((entries.value[k] > 0) == bound.upper ? model->row_lower : model->row_upper)[row]);
        rate += fabs(entries.value[k]) * (fabs(duals[row]) + (tightens ? DUAL_ALLOWANCE : 0));
    }
    return rate * move;
}

/* A child costs as much as the dearest of its bounds. The dearest child decides, and the other goes first. */
static Verdict by_dearest_child(Search *search, const Candidate *candidate,
                                double (*estimate)(Search *search, BoundChange bound, double move))
{
    double cost[2] = {0, 0};
    for (int way = DOWN; way <= UP; way++) {
        for (int k = 0; k < candidate->split.child[way].count; k++) {
            BoundChange bound = candidate->split.child[way].items[k];
            double move = bound_excess(bound, search->values);
            if (move > EPSILON)
                cost[way] = larger(cost[way], estimate(search, bound, move));
        }
    }
    return (Verdict){larger(cost[DOWN], cost[UP]), candidate_fraction(candidate),
                     cost[DOWN] < cost[UP] ? DOWN : UP};
}

static Verdict by_penalty(Search *search, const Candidate *candidate)
{
    return by_dearest_child(search, candidate, penalty);
}

static Verdict by_degradation(Search *search, const Candidate *candidate)
{
    return by_dearest_child(search, candidate, degradation);
}

Verdict judge_candidate(Search *search, const Candidate *candidate)
{
    static Verdict (*const rules[])(Search *, const Candidate *) = {
        [BY_RELIABILITY] = by_pseudocost,
        [BY_LARGEST_FRACTION] = by_largest_fraction,
        [BY_SMALLEST_FRACTION] = by_smallest_fraction,
        [BY_COST] = by_cost,
        [BY_PSEUDOCOST] = by_pseudocost,
        [BY_PENALTY] = by_penalty,
        [BY_DEGRADATION] = by_degradation,
        [BY_ORDER] = by_order,
    };
    return rules[search->options->branching](search, candidate);
}
