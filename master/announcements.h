/* What the master tells the search of its solutions. The managers hear at once, since reports wait for it,
 * and the workers at a bounded rate. */
#pragma once

#include "master/state.h"

void announce_incumbent(Master *master);
/* That of a list of several solutions. */
void announce_cutoff(Master *master);
void announce_runner_up(Master *master, const Solution *solution);
/* Leaves it out if the workers have just had news, or are owed some. */
void announce_runner_up_if_due(Master *master, const Solution *solution);
/* For each tick: sends what had to wait. */
void announce_if_due(Master *master);
