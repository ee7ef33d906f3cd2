/* The worker's side of cut generation. A round sends the LP solution to the generator and the pool, and makes
 * tableau cuts meanwhile. Answers gather in a waiting list, late ones too where they are still valid, and the
 * best of the list enter the LP. */
#pragma once

#include "lp/search.h"

Cutting *cutting_create(Search *search);
void cutting_free(Cutting *cutting);

void cutting_begin_node(Search *search);
/* After an optimal, fractional LP. Returns false if it is time to branch instead. */
bool cutting_start_round(Search *search);
bool cutting_must_wait(const Search *search);
/* Returns true if the LP has gained cuts. */
bool cutting_finish_round(Search *search);
/* Before branching: clears the LP of cuts that have long been slack. */
void cutting_end_node(Search *search);

/* Puts a global cut among those that wait. */
void cutting_offer(Search *search, Cut *cut);
/* Adds cuts to the LP, and shares the global ones. */
void cutting_add(Search *search, Cut *const *cuts, int count);

void cutting_receive(Search *search, Address sender, FoundCuts *found);
/* Gives the pool the cuts that have entered the LP, and short conflicts, if they may be shared yet. */
void cutting_share(Search *search);

/* The search has come to a new node at this depth, or has backed up to this depth. */
void cutting_enter_scope(Cutting *cutting, Scope scope);
void cutting_leave_scopes(Cutting *cutting, Scope deepest);
