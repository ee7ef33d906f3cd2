/* Iterative refinement of an optimal point that is to become a solution. */
#pragma once

#include "lp/engine/state.h"

/* A row with terms of 1e8 passes the LP's check with a rounding error that a solution may not have. If every
 * integer column is fixed and a row is that far off, corrects the continuous columns. */
void refine_point(Lp *lp);
