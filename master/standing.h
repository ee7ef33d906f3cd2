/* How the solve stands: what it has proved, and whether it has met a limit. */
#pragma once

#include "master/state.h"

void take_progress(Master *master, const Progress *progress);
/* The outcome, brought up to date unless the solve has concluded. */
Outcome *master_standing(Master *master);
/* What the search has proved, whether or not it also met a limit. */
Status proved_status(const Master *master);
/* Takes the master, so that it can serve as a poll. */
bool master_has_reached_limit(void *context);
bool solve_is_over(Master *master);
/* Has a rank run out of memory? It polls, so that a long presolve is not taken for a lost master. */
bool launch_has_failed(const Master *master);
