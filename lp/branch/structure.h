/* Structure in the rows that can be branched on in place of single columns. */
#pragma once

#include "lp/branch/object.h"

/* As the options ask: SOS3 rows, chains of binaries, and long cliques. */
Entities recognise_sets(const Problem *problem);
/* The short rows whose activity is an integer in every solution. */
IntArray rows_with_integer_slack(const Model *model);
/* Adds a split of the one whose activity is most fractional, if any is. */
bool add_slack_branching(const Search *search, const IntArray *rows, BranchObjects *objects);
