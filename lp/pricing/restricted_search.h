/* The heuristic of a priced search: a sub-MIP over the columns that the LP has. With none missing there, it
 * is the whole solver, with presolve, cuts and the dense kernel. */
#pragma once

#include "lp/search.h"

/* All zeros before the first call. */
typedef struct {
    int64_t work, calls, improvements;
    int64_t variables_seen;
} RestrictedSearch;

/* Runs if there are new variables and its share of the work allows. */
void search_restricted_master(Search *search, RestrictedSearch *record);
