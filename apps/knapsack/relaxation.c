/* The heuristics that solve a series of LPs. */
#include "packing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { AGREEMENT_ROUNDS = 4 };

/* Fixes the items at 1 and those below the threshold. Returns the least fraction of the others, or -1. */
static int fix_settled_items(CoppiceCall *call, CoppiceLp *lp, int items, const double *values,
                             double threshold)
{
    int least = -1;
    for (int item = 0; item < items; item++) {
        if (values[item] > 1 - INTEGRALITY)
            coppice_lp_set_bounds(call, lp, item, 1, 1);
        else if (values[item] < fmax(threshold, INTEGRALITY))
            coppice_lp_set_bounds(call, lp, item, 0, 0);
        else if (least < 0 || values[item] < values[least])
            least = item;
    }
    return least;
}

void pack_by_fixing(CoppiceCall *call, Packing *packing, double gamma)
{
    CoppiceLp *lp = coppice_lp_create(call, coppice_call_model(call), 0, NULL);
    packing_set(packing, NULL);
    for (int round = 0; lp; round++) {
        const CoppiceLpSolution *solution = coppice_lp_solve(call, lp, NAN, -1);
        if (solution->status != COPPICE_LP_OPTIMAL)
            break;
        if (round == 0) /* for its ranking, by which the result is filled up */
            pack_by_lp(packing, solution->values, solution->reduced_costs);
        packing_set(packing, solution->values);
        int least =
            fix_settled_items(call, lp, packing->knapsack->items, solution->values, round == 0 ? gamma : 0);
        if (least < 0)
            break;
        if (round > 0)
            coppice_lp_set_bounds(call, lp, least, 0, 0);
    }
    coppice_lp_free(lp);
    packing_complete(packing);
}

/* Fixes half of the free items at which the packing agrees with the LP: those of the largest reduced costs.
 */
static void fix_agreed_items(CoppiceCall *call, CoppiceLp *lp, const CoppiceLpSolution *solution,
                             Packing *packing, double *fixed)
{
    int agreed = 0;
    for (int item = 0; item < packing->knapsack->items; item++)
        if (isnan(fixed[item]) && fabs(solution->values[item] - packing->values[item]) < INTEGRALITY)
            packing->ranking[agreed++] = (Ranked){fabs(solution->reduced_costs[item]), item};
    sort_by_score(packing->ranking, agreed);
    for (int k = 0; k < agreed / 2; k++) {
        int item = packing->ranking[k].item;
        fixed[item] = packing->values[item];
        coppice_lp_set_bounds(call, lp, item, fixed[item], fixed[item]);
    }
}

void pack_by_agreement(CoppiceCall *call, Packing *packing)
{
    size_t items = (size_t)packing->knapsack->items;
    CoppiceLp *lp = coppice_lp_create(call, coppice_call_model(call), 0, NULL);
    double *fixed = NEW(double, items), *best = NEW(double, items), best_profit = 0;
    for (size_t item = 0; item < items; item++)
        fixed[item] = NAN;
    for (int round = 0; lp; round++) {
        pack_adaptively(packing, fixed);
        if (packing->profit > best_profit) {
            best_profit = packing->profit;
            memcpy(best, packing->values, items * sizeof *best);
        }
        const CoppiceLpSolution *solution =
            round < AGREEMENT_ROUNDS ? coppice_lp_solve(call, lp, NAN, -1) : NULL;
        if (!solution || solution->status != COPPICE_LP_OPTIMAL)
            break;
        fix_agreed_items(call, lp, solution, packing, fixed);
    }
    packing_set(packing, best);
    coppice_lp_free(lp);
    free(fixed);
    free(best);
}
