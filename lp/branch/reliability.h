/* The parts of reliability branching that other workers can take over. */
#pragma once

#include "lp/branch/branch.h"

/* The most promising of the fractional columns that strong branching would try. The caller frees the list. */
TrialList list_unreliable_columns(Search *search, int most);
/* After an optimal LP: fills in the trials, and drops those that the poll leaves no time for. It changes no
 * bound of the node. */
void make_trials(Search *search, TrialList *list, int64_t iteration_limit);
