#pragma once

#include "lp/search.h"

/* For when several solutions are wanted, after the LP solution of the node in hand has passed the door:
 * queues nodes that hold all of that node but the discrete choices of this solution. */
void branch_around_solution(Search *search);
