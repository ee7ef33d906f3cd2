/* One iteration of the dual method, with steepest-edge pricing. */
#include "lp/engine/sparse/state.h"

#define DOUBTFUL_PIVOT 1e-6 /* taken only from fresh factors */
#define LEAST_WEIGHT 1e-4
#define LEAST_GUESS 0.25 /* of a true weight */

/* Work, for each of the things named. */
#define ITERATION_WORK INT64_C(400)
#define INFEASIBLE_ROW_WORK INT64_C(2)
#define ROW_ENTRY_WORK INT64_C(5)
#define COLUMN_ENTRY_WORK INT64_C(6)

/* Returns a position, or -1 if the basis is feasible. */
int sparse_choose_leaving(SparseDual *dual)
{
    int best = -1, count = 0;
    double best_score = 0;
    for (int word = 0, words = bits_words(dual->rows); word < words; word++)
        for (uint64_t rest = dual->infeasible[word]; rest != 0; rest &= rest - 1) {
            int position = 64 * word + __builtin_ctzll(rest);
            const Basic *basic = &dual->basics[position];
            double violation = violation_of(basic);
            count++;
            if (violation * violation > best_score * basic->weight) {
                best_score = violation * violation / basic->weight;
                best = position;
            }
        }
    dual->meter->work += INFEASIBLE_ROW_WORK * count;
    return best;
}

/* Along the first of the two columns last solved for. */
void sparse_move_basics(SparseDual *dual, double step)
{
    const PackedPairs solved = dual->solved;
    for (int k = 0; k < solved.count; k++) {
        dual->basics[solved.index[k]].value -= step * solved.value[k][0];
        note_feasibility(dual, solved.index[k]);
    }
    dual->meter->work += COLUMN_ENTRY_WORK * solved.count;
    dual->longest_step = larger(fabs(step), dual->longest_step);
}

/* Brings the reduced cost of this entry of the pivot row to zero. */
void sparse_step_duals(SparseDual *dual, int position, int entry)
{
    const Packed row = dual->pivot_row;
    double *reduced_costs = dual->reduced_costs, step = reduced_costs[row.index[entry]] / row.value[entry];
    for (int k = 0; step != 0 && k < row.count; k++)
        reduced_costs[row.index[k]] -= step * row.value[k];
    reduced_costs[row.index[entry]] = 0;
    reduced_costs[dual->variable_at.items[position]] = -step;
}

static void flip_passed(SparseDual *dual)
{
    bool flipped = false;
    for (int k = 0; k < dual->passed.count; k++) {
        int variable = dual->pivot_row.index[dual->passed.items[k].entry];
        if (dual->reduced_costs[variable] * dual->direction[variable] >= -HARRIS_SHARE * dual->tolerance)
            continue;
        double change = dual->direction[variable] * range_of(dual, variable);
        dual->objective += dual->reduced_costs[variable] * change;
        dual->longest_step = larger(range_of(dual, variable), dual->longest_step);
        sparse_load_column(dual, variable, change);
        put_at_bound(dual, variable, change > 0);
        flipped = true;
    }
    if (flipped) {
        dual->meter->work += factor_solve(&dual->factor, &dual->solved, false);
        sparse_move_basics(dual, 1);
    }
}

/* Solves for the entering column and the row of the inverse together. Returns that row's squared norm, which
 * is its exact weight. */
static double solve_for_exchange(SparseDual *dual, int entering)
{
    const Packed inverse = dual->inverse;
    double norm = 0;
    sparse_load_column(dual, entering, 1);
    for (int k = 0; k < inverse.count; k++) {
        double value = inverse.value[k];
        factor_load(&dual->factor, inverse.index[k], (Pair){0, value});
        norm += value * value;
    }
    dual->meter->work += factor_solve(&dual->factor, &dual->solved, true);
    return norm;
}

/* Changes the basis, the values and the weights; or asks for fresh factors, if these have lost accuracy. */
void sparse_exchange(SparseDual *dual, int position, int entry, bool to_upper)
{
    int entering = dual->pivot_row.index[entry], leaving = dual->variable_at.items[position];
    double norm = solve_for_exchange(dual, entering), pivot = dual->pivot_row.value[entry];
    bool updated = factor_update(&dual->factor, position, pivot);
    if (!updated && dual->factor.updates > 0) {
        sparse_fall_back_to(dual, HAS_MATRIX);
        return;
    }
    put_at_bound(dual, leaving, to_upper);
    double step = (dual->basics[position].value - dual->values[leaving]) / pivot;
    dual->weight_of.items[leaving] = larger(norm, LEAST_WEIGHT);
    double weight = norm / (pivot * pivot), cross = 2 / pivot;
    for (int k = 0; k < dual->solved.count; k++) {
        Basic *basic = &dual->basics[dual->solved.index[k]];
        Pair both = dual->solved.value[k];
        basic->weight = larger(basic->weight + both[0] * (both[0] * weight - cross * both[1]), LEAST_WEIGHT);
    }
    sparse_move_basics(dual, step);
    dual->basics[position] = (Basic){dual->values[entering] + step, dual->lower[entering],
                                     dual->upper[entering], larger(weight, LEAST_WEIGHT)};
    note_feasibility(dual, position);
    dual->variable_at.items[position] = entering;
    dual->status[entering] = STATUS_BASIC;
    dual->direction[entering] = 0;
    /* The entering variable stays priced until the next start, since it may soon leave again. */
    if (range_of(dual, leaving) > 0 && !dual->pricing.is_priced[leaving])
        dual->meter->work += pricing_toggle(&dual->pricing, leaving);
    dual->iterations++;
    dual->meter->iterations++;
    simplex_meter_add(dual->meter, ITERATION_WORK + ROW_ENTRY_WORK * dual->pivot_row.count);
    dual->update_work += factor_update_entries(&dual->factor);
    sparse_fall_back_to(dual, updated ? HAS_FACTORS : HAS_MATRIX);
}

/* A weight is only a guess after a jump or for a new row, but the row of the inverse shows the true one.
 * Returns false if the row was chosen by a guess that is far too low. */
static bool confirm_weight(SparseDual *dual, int position)
{
    double norm = 0, *weight = &dual->basics[position].weight;
    for (int k = 0; k < dual->inverse.count; k++)
        norm += dual->inverse.value[k] * dual->inverse.value[k];
    if (!(*weight < LEAST_GUESS * norm))
        return true;
    *weight = norm;
    return false;
}

/* Returns false if the row proves the LP infeasible. */
bool sparse_dual_step(SparseDual *dual, int position)
{
    const Basic *basic = &dual->basics[position];
    bool to_upper = basic->value > basic->upper;
    double sign = to_upper ? 1 : -1;
    double violation = to_upper ? basic->value - basic->upper : basic->lower - basic->value;
    sparse_solve_for_row(dual, position);
    if (!confirm_weight(dual, position))
        return true;
    dual->meter->work += pricing_multiply(&dual->pricing, &dual->inverse, &dual->pivot_row);
    int entry = sparse_choose_entering(dual, sign, violation);
    if (entry < 0) {
        unpack(&dual->inverse, -sign, dual->ray, dual->rows);
        return false;
    }
    double pivot = dual->pivot_row.value[entry];
    if (fabs(pivot) < DOUBTFUL_PIVOT && dual->factor.updates > 0) {
        sparse_fall_back_to(dual, HAS_MATRIX);
        return true;
    }
    int entering = dual->pivot_row.index[entry];
    if (dual->reduced_costs[entering] * dual->direction[entering] < -NEGLIGIBLE_ENTRY)
        shift_cost(dual, entering, -dual->reduced_costs[entering]);
    double step = fabs(dual->reduced_costs[entering] / pivot);
    dual->stalled += step <= HARRIS_SHARE * dual->tolerance;
    dual->objective += step * violation;
    sparse_step_duals(dual, position, entry);
    flip_passed(dual);
    sparse_exchange(dual, position, entry, to_upper);
    return true;
}
