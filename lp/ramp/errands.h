/* Strong branching near the root, shared out among workers that are still idle. What they find guides the
 * choice, but prunes nothing until the node's own worker has seen it for itself. */
#pragma once

#include "lp/search.h"

Errands *errands_create(void);
void errands_free(Errands *errands);

/* Takes over the list of the workers that may be asked, in place of the last. */
void errands_set_helpers(Errands *errands, IntArray *helpers);
bool errands_have_helpers(const Errands *errands);

/* At a node that is about to be branched on: if it pays, sends the helpers their trials, makes its own and
 * returns true. It does so once for each LP solution. */
bool errands_send(Search *search);
bool errands_were_sent(const Search *search); /* for the LP solution in hand */
bool errands_must_wait(const Search *search);
void errands_take_answer(Errands *errands, const Errand *answer);
/* What was found of a column at the LP solution in hand, or NULL. */
const ColumnTrial *errands_find(const Search *search, int column);

/* The helper's side, on a worker that has no nodes. Leaves the trials that it has made. */
void errand_run(Search *search, Errand *errand);
