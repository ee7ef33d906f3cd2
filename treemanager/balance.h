/* Load balance: who gets the queue's subtrees, and whom to ask for more. */
#pragma once

#include "treemanager/ledger.h"

/* The next to get a subtree, or -1: the idle first, then those that are running out, or that lag. */
int next_to_serve(const Ledger *ledger);
/* By quantity: asks the best donors for what the crew wants, and for so many subtrees more. */
void ask_for_subtrees(Ledger *ledger, int more, double now);
/* How many subtrees the crew wants that it cannot supply itself. */
int shortfall(const Ledger *ledger);
/* By quality: marks the members that lag. */
void compare_bounds(Ledger *ledger, double now);
