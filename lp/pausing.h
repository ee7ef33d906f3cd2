/* The worker's side of the live view's pauses: it shows the master an LP solution, and takes the cuts that
 * are entered there until it is told to go on. */
#pragma once

#include "lp/search.h"

/* Once separation is over for the LP solution in hand. Returns `next`, or STAGE_PAUSED in its place. */
Stage pause_before(Search *search, Stage next);
void pause_take_answer(Search *search, const FoundCuts *answer);
