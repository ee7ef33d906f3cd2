/* The master's incumbent and its pool of good solutions: what comes in, and who hears of it. */
#pragma once

#include "master/state.h"

void take_solution(Master *master, Solution *solution);
/* Before the search: takes the solution if it is feasible and the best so far, and says whether it was. */
bool offer_solution(Master *master, Solution *solution);
/* Before the search, once the cutoff has been tightened. */
void drop_unwanted_incumbent(Master *master);
/* Uses up the start, which is repaired if it is infeasible. */
void try_start(Master *master);
void announce_incumbent(Master *master);
/* For each tick: the workers may not have heard of it yet. */
void announce_incumbent_if_due(Master *master);
void announce_runner_up(Master *master, const Solution *solution);
