/* A choice of items, and the greedy heuristics that make one (Lichtenberger 7.2.1 and 8.2.1). */
#pragma once

#include "knapsack.h"

#define INTEGRALITY 1e-6

typedef struct {
    double score;
    int item;
} Ranked;

/* The highest score first. */
void sort_by_score(Ranked *ranking, int count);

typedef struct {
    const Knapsack *knapsack;
    double *values; /* 1 for a chosen item, else 0 */
    double *slack;  /* by resource */
    double profit;
    Ranked *ranking;   /* of all the items, for the greedy steps */
    double *relevance; /* by resource; scratch */
} Packing;

Packing packing_create(const Knapsack *knapsack);
void packing_free(Packing *packing);
/* Chooses the items whose value is about 1; or none for NULL. */
void packing_set(Packing *packing, const double *values);
void packing_flip(Packing *packing, int item);

/* Takes out the last items of the ranking until the rest fit, and then adds all that fit, in order. */
void packing_complete(Packing *packing);

/* The relevance of a resource: 1 (7.4), the inverse of its capacity (7.5), or its excess demand (7.6). */
typedef enum { BY_TOTAL_WEIGHT, BY_RELATIVE_WEIGHT, BY_SCARCITY, EFFICIENCY_COUNT } Efficiency;

/* The primal heuristic begins with no item, and the dual one with all. */
void pack_greedily(Packing *packing, Efficiency efficiency, bool is_dual);
/* Toyoda's: the relevances follow what is left of each resource. `fixed` is NULL, or has 0, 1 or NaN for each
 * item. */
void pack_adaptively(Packing *packing, const double *fixed);
/* In the order of an LP solution. Reduced costs, if there are any, break its ties. */
void pack_by_lp(Packing *packing, const double *values, const double *reduced_costs);
/* Bertsimas and Demir's (7.2.2): fixes what the LP has at 1 or below gamma, then its least fraction, and so
 * on until none is left. */
void pack_by_fixing(CoppiceCall *call, Packing *packing, double gamma);
/* Lee and Guignard's (7.2.3): packs adaptively, fixes items at which that agrees with the LP by a large
 * reduced cost, and does both again on the rest. */
void pack_by_agreement(CoppiceCall *call, Packing *packing);
