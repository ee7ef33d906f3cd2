#pragma once

#include "lp/rules/rules.h"

/* The reduced costs of an optimal LP, with the bounds that it had and the objective that they prove. */
typedef struct {
    double *reduced_costs, *lower, *upper;
    double bound;
    double cutoff; /* that they were last used with */
} PricedBox;

void priced_box_free(PricedBox *proof);

extern const NodeRule entity_fixing;
