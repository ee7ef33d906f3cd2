/* The node loop of branch, cut and price. An LP that lacks columns proves nothing, so a node is pruned only
 * once pricing has found no more, or by a Lagrangian bound. Cuts, branching and the tree are the usual ones.
 */
#pragma once

#include "lp/search.h"

/* Sets search->pricing, if the plugin prices. */
void priced_search_create(Search *search);
void priced_search_free(Pricing *pricing);

/* After node_begin() has restored the LP. */
void pricing_begin_node(Search *search);
/* In place of node_advance(). */
Stage pricing_advance(Search *search);
/* For a variable generator on another rank. One that stays silent is done without, until it answers. */
bool pricing_must_wait(const Search *search);
void pricing_receive(Search *search, PricingAnswer *answer);
/* The variables of a new incumbent join the LP when it next takes any. */
void pricing_note_incumbent(Search *search, const Assignments *variables);
/* For a checkpoint: the LP's variables, of which a node that is still being priced has no record. Those that
 * are read join the LP at the next node. */
void wire_priced_columns(Wire *wire, Search *search);
/* How many integer variables are fractional in the LP's solution. It offers that solution to the door if
 * neither they nor that many of the model's columns are. */
int pricing_examine_trial(Search *search, int fractional_columns);
