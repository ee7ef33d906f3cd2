#include "packing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ADAPTATIONS = 20 }; /* of the relevances, about, between which several items are taken at once */

static int by_score(const void *first, const void *second)
{
    const Ranked *a = first, *b = second;
    return a->score != b->score ? (a->score < b->score) - (a->score > b->score) : a->item - b->item;
}

void sort_by_score(Ranked *ranking, int count)
{
    qsort(ranking, (size_t)count, sizeof *ranking, by_score);
}

Packing packing_create(const Knapsack *knapsack)
{
    return (Packing){.knapsack = knapsack,
                     .values = NEW(double, knapsack->items),
                     .slack = NEW(double, knapsack->resources),
                     .ranking = NEW(Ranked, knapsack->items),
                     .relevance = NEW(double, knapsack->resources)};
}

void packing_free(Packing *packing)
{
    free(packing->values);
    free(packing->slack);
    free(packing->ranking);
    free(packing->relevance);
}

void packing_flip(Packing *packing, int item)
{
    const Knapsack *knapsack = packing->knapsack;
    const double *weights = weights_of(knapsack, item);
    double change = 1 - 2 * packing->values[item];
    packing->values[item] += change;
    packing->profit += change * knapsack->profit[item];
    for (int resource = 0; resource < knapsack->resources; resource++)
        packing->slack[resource] -= change * weights[resource];
}

void packing_set(Packing *packing, const double *values)
{
    const Knapsack *knapsack = packing->knapsack;
    memcpy(packing->slack, knapsack->capacity, (size_t)knapsack->resources * sizeof(double));
    packing->profit = 0;
    for (int item = 0; item < knapsack->items; item++) {
        packing->values[item] = 0;
        if (values && values[item] > 1 - INTEGRALITY)
            packing_flip(packing, item);
    }
}

static bool can_add(const Packing *packing, int item)
{
    if (packing->values[item] > 0)
        return false;
    const double *weights = weights_of(packing->knapsack, item);
    for (int resource = 0; resource < packing->knapsack->resources; resource++)
        if (weights[resource] > packing->slack[resource])
            return false;
    return true;
}

static bool overflows(const Packing *packing)
{
    for (int resource = 0; resource < packing->knapsack->resources; resource++)
        if (packing->slack[resource] < 0)
            return true;
    return false;
}

/* Returns how many it has added. */
static int add_best(Packing *packing, int most, const double *fixed)
{
    int added = 0;
    for (int k = 0; k < packing->knapsack->items && added < most; k++) {
        int item = packing->ranking[k].item;
        if ((!fixed || isnan(fixed[item])) && can_add(packing, item)) {
            packing_flip(packing, item);
            added++;
        }
    }
    return added;
}

void packing_complete(Packing *packing)
{
    for (int k = packing->knapsack->items - 1; k >= 0 && overflows(packing); k--)
        if (packing->values[packing->ranking[k].item] > 0)
            packing_flip(packing, packing->ranking[k].item);
    add_best(packing, packing->knapsack->items, NULL);
}

/* Ranks by profit over the weights summed with these relevances, which is (7.7). */
static void rank_by_efficiency(Packing *packing, const double *relevance)
{
    const Knapsack *knapsack = packing->knapsack;
    for (int item = 0; item < knapsack->items; item++) {
        double price = 0;
        for (int resource = 0; resource < knapsack->resources; resource++)
            price += relevance[resource] * weights_of(knapsack, item)[resource];
        packing->ranking[item] = (Ranked){price > 0 ? knapsack->profit[item] / price : INFINITY, item};
    }
    sort_by_score(packing->ranking, knapsack->items);
}

/* A resource that is used up has no say, since nothing that needs it fits. */
static double inverse_of(double amount)
{
    return amount > 0 ? 1 / amount : 0;
}

void pack_greedily(Packing *packing, Efficiency efficiency, bool is_dual)
{
    const Knapsack *knapsack = packing->knapsack;
    packing_set(packing, NULL);
    for (int item = 0; item < knapsack->items; item++)
        packing_flip(packing, item);
    for (int resource = 0; resource < knapsack->resources; resource++)
        packing->relevance[resource] = efficiency == BY_SCARCITY ? fmax(-packing->slack[resource], 0)
                                       : efficiency == BY_RELATIVE_WEIGHT
                                           ? inverse_of(knapsack->capacity[resource])
                                           : 1;
    rank_by_efficiency(packing, packing->relevance);
    if (!is_dual)
        packing_set(packing, NULL);
    packing_complete(packing);
}

void pack_adaptively(Packing *packing, const double *fixed)
{
    const Knapsack *knapsack = packing->knapsack;
    packing_set(packing, fixed);
    do {
        for (int resource = 0; resource < knapsack->resources; resource++)
            packing->relevance[resource] = inverse_of(packing->slack[resource]);
        rank_by_efficiency(packing, packing->relevance);
    } while (add_best(packing, 1 + knapsack->items / ADAPTATIONS, fixed) > 0);
}

void pack_by_lp(Packing *packing, const double *values, const double *reduced_costs)
{
    /* A reduced cost is positive at 1 and negative at 0, so the sum keeps the order of the values. */
    for (int item = 0; item < packing->knapsack->items; item++)
        packing->ranking[item] = (Ranked){values[item] + (reduced_costs ? reduced_costs[item] : 0), item};
    sort_by_score(packing->ranking, packing->knapsack->items);
    packing_set(packing, NULL);
    packing_complete(packing);
}
