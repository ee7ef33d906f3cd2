/* The manager's side of checkpoints: it sends the master the ledger as it stood at one instant, a part at a
 * time while the search goes on, and takes it back in the same way on a resume. */
#pragma once

#include "treemanager/ledger.h"

typedef struct Snapshot Snapshot;

/* Borrows the ledger. If it `awaits_tree`, the ledger means nothing until the last part has come. */
Snapshot *snapshot_create(Ledger *ledger, bool awaits_tree);
/* Before the ledger is freed. */
void snapshot_free(Snapshot *snapshot);
bool snapshot_awaits_tree(const Snapshot *snapshot);

/* Passes over messages that are not about checkpoints. */
void snapshot_handle(Snapshot *snapshot, Message *message);
void snapshot_tick(Snapshot *snapshot);
