#pragma once

#include "lp/search.h"

/* For when several solutions are wanted: submits the LP solution of the node in hand, or one that is as good
 * with fewer nonzero members of sets, and queues nodes that hold all of that node but its discrete choices.
 * Returns false, and queues nothing, where submit_lp_solution() would. */
bool list_and_branch_around(Search *search);
