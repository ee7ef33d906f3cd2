/* Tabu search among the choices of one size (after Vasquez and Hao, in Lichtenberger 7.2.3), on a core of the
 * items. A wanted profit counts as one more constraint. Each move is the swap of two items that leaves the
 * least weighted violation, and no choice is visited twice. */
#pragma once

#include "packing.h"

enum { LARGEST_CORE = 160 };

typedef struct Swaps Swaps;

typedef struct {
    int size;
    const int *core;
    const double *penalty; /* for each resource: what a unit of excess costs, in profit */
    double wanted;
    int moves;
    /* Sees each choice that fits, and returns the profit that is wanted from then on. */
    double (*visit)(void *context, const Packing *packing);
    void *context;
} SwapTask;

/* Release with free(). */
Swaps *swaps_create(int resources);
/* Starts from the packing, which need not fit, and moves it. Books its work. */
void swaps_search(CoppiceCall *call, Swaps *swaps, Packing *packing, const SwapTask *task);
