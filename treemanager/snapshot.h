/* The manager's side of checkpoints: it sends the master the ledger as it stood at one instant, a part at a
 * time while the search goes on, and takes it back in the same way on a resume. */
#pragma once

#include "treemanager/ledger.h"

typedef struct Courier Courier;

/* Borrows the ledger. If it `awaits_tree`, the ledger means nothing until the last part has come. */
Courier *courier_create(Ledger *ledger, bool awaits_tree);
/* Before the ledger is freed. */
void courier_free(Courier *courier);
bool courier_awaits_tree(const Courier *courier);

/* Passes over messages that are not about checkpoints. */
void courier_handle(Courier *courier, Message *message);
void courier_tick(Courier *courier);
