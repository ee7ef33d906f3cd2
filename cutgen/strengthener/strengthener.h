/* Turns a sum of the LP's rows into the most efficacious cut that its methods find. */
#pragma once

#include "cutgen/strengthener/knapsack.h"

typedef enum { BY_ROUNDING = 1, BY_COVER = 2, BY_FLOW_COVER = 4, BY_ANY_METHOD = 7 } Methods;

/* All zeros is ready for use. */
typedef struct {
    Knapsack knapsack;
    Draft draft;
    /* Work areas of the methods. */
    Ranking ranking, cover;
    DoubleArray sums;
    Origins origins;
    ARRAY(struct Arc) arcs;
} Strengthener;

/* A cut from the base, or NULL. The node's bounds are used only if the global ones give none. The work is
 * added to the draft's. */
Cut *strengthen(Strengthener *strengthener, Base base, Methods methods, Component source);
void strengthener_free(Strengthener *strengthener);

/* The methods. Each writes the draft if it finds a violated inequality for the knapsack. */
bool draft_rounding(Strengthener *strengthener);
bool draft_lifted_cover(Strengthener *strengthener);
/* Fills `origins` to suit a flow cover of the base, if it has one, and says whether they are the nearest. */
bool choose_flow_cover(Strengthener *strengthener, const Base *base, bool *is_nearest);
/* Writes the draft, violated or not, if the equation base = 0 has more than the least demand. */
bool draft_dicut(Strengthener *strengthener, const LpView *view, const LinearSum *base, double least_demand);
