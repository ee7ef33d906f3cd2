/* The master's part in looking for more, or less, than one optimum: a cutoff, a target, or a list. */
#pragma once

#include "master/state.h"

/* Before the search: fails on options that contradict each other. */
bool check_goals(const Job *job, Error *error);
/* Makes the options of an epoch suit what it looks for. */
void adapt_to_goals(const Master *master, Options *options);
/* At the start of an epoch. */
void announce_goals(Master *master);
/* Takes a feasible solution into the list. Returns true if its choices are new there. */
bool add_to_list(Master *master, const Solution *solution);
bool has_reached_target(const Master *master);
/* Once the status is known. */
void conclude_goals(Master *master);
