/* The race for the first LP of an epoch. Several workers solve it, by different methods, and the master sends
 * every worker the basis of the first to finish. A basis only advises. */
#pragma once

#include "lp/search.h"

#define RACERS 8 /* the first workers; the others wait for a basis */

/* As relaxation_solve(), except that while the race is on a basis that comes interrupts it. */
LpStatus race_solve(Search *search, double cutoff, int64_t iteration_limit);
void race_take_basis(Search *search, Bytes root);
