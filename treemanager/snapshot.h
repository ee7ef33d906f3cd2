/* A manager's side of checkpoints: it sends the master its ledger as that stood at one instant, a part at a
 * time while the search goes on. On a resume the first manager takes the whole tree back in the same way.
 *
 * A manager above others passes the request down, grants them nothing until each has taken its snapshot, and
 * then takes its own. So a subtree that moves between managers is in one snapshot at least. */
#pragma once

#include "treemanager/ledger.h"

typedef struct Courier Courier;

/* Borrows the ledger. If it `awaits_tree`, the ledger means nothing until the last part has come. */
Courier *courier_create(Ledger *ledger, bool awaits_tree);
/* Before the ledger is freed. */
void courier_free(Courier *courier);
bool courier_awaits_tree(const Courier *courier);
bool courier_holds_grants(const Courier *courier);

/* Passes over messages that are not about checkpoints. */
void courier_handle(Courier *courier, Message *message);
void courier_tick(Courier *courier);
