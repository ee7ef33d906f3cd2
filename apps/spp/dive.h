/* The inner loop of Eső's heuristic: fix columns by what the LP suggests, call Reduce(), and solve again. */
#pragma once

#include "settings.h"

/* Returns whether the parts at one are then a solution. The parts must hold an LP solution to begin with, and
 * the costs must be its reduced costs. It gives up at a total of work, as coppice_work() counts it. */
bool spp_dive(CoppiceCall *call, const SppSettings *settings, SppMatrix *matrix, double cutoff,
              int64_t work_limit);
