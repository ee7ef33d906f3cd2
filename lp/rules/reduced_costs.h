/* Reduced-cost fixing. An LP with the proved bound z and reduced costs d shows that every point costs at
 * least z + d_j (x_j - l_j) for d_j > 0, so x_j <= l_j + (cutoff - z) / d_j; and likewise from the upper
 * bound. */
#pragma once

#include "lp/search.h"

/* After an optimal LP at the root: keeps its reduced costs, to fix columns everywhere at each new incumbent.
 */
void remember_root_reduced_costs(Search *search);
void fix_by_root_reduced_costs(Search *search);
void root_reduced_costs_free(RootReducedCosts *root);
void wire_root_reduced_costs(Wire *wire, Search *search);
