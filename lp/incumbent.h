/* Solutions, found here or announced by the master, and the cutoff that follows from them. */
#pragma once

#include "lp/search.h"

#define NODE_SOURCE "relaxation" /* of a solution that is the optimum of a node's LP */

/* Passes a point of the searched model through the door, and sends it to the master if it is the best yet.
 * Returns its objective, or infinity if it is not feasible. */
double submit_solution(Search *search, const double *values, const char *source);
/* The same for a point of the original model, which presolve need not have kept. */
double submit_original_solution(Search *search, const double *values, const char *source);
/* The first, with generated variables. */
double submit_priced_solution(Search *search, const double *values, const Assignments *variables,
                              const char *source);
/* The first, booked to a heuristic. Returns true if the incumbent improved. */
bool submit_heuristic_solution(Search *search, const double *values, Component heuristic);
/* For an integral optimum of an LP. Returns true if nothing better can be had from that LP. */
bool submit_lp_solution(Search *search, const double *values, const char *source);

void lower_cutoff(Search *search, double cutoff);
void adopt_incumbent(Search *search, const Solution *solution);
/* Does the master hold a solution as good as the one that this worker prunes by? Until it does, what was
 * derived here must not reach other workers. */
bool incumbent_is_confirmed(const Search *search);
