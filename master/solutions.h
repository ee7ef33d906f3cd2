/* The master's incumbent and its pool of good solutions. */
#pragma once

#include "master/state.h"

void take_solution(Master *master, Solution *solution);
/* Before the search: takes the solution if it is feasible and the best so far, and says whether it was. */
bool offer_solution(Master *master, Solution *solution);
/* Before the search, once the cutoff has been tightened. */
void drop_unwanted_incumbent(Master *master);
/* Uses up the start, which is repaired if it is infeasible. */
void try_start(Master *master);
