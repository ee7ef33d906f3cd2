/* What the options `gap` and `absolute-gap` mean for a solution's objective, in the internal sense. */
#pragma once

#include "master/outcome.h"

/* By how much the bound may fall short of it. */
double gap_allowance(const Options *options, double objective);
bool gap_is_closed(const Options *options, double objective, double bound);
/* Workers prune nodes that are within the gaps of a solution, so a search that has used this one proves no
 * more than the bound given here. */
double provable_bound(const Options *options, double objective);
