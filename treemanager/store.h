/* The bytes of every subtree that the ledger holds, queued or leased: in memory up to a budget, and beyond it
 * in the node file. */
#pragma once

#include "common/transport/gauge.h"
#include "treemanager/node_file.h"

typedef struct {
    Subtree subtree; /* its bytes are NULL while they are in the file */
    double delay;    /* the ledger's guess at how late it is needed; the largest go to the file first */
    int references;
    int place; /* among those in memory, or -1 */
    NodeFileEntry entry;
} Block;

typedef struct {
    Post *post;
    MemoryGauge gauge;
    double budget, bytes_held;
    ARRAY(Block *) in_memory;
    NodeFile file;
    bool is_crowded; /* far over its budget, as the workers have been told */
    bool has_warned;
} Store;

Store store_create(Post *post, const Options *options);
/* All blocks must have been released. */
void store_free(Store *store);

/* Takes over the bytes. The caller holds the one reference. */
Block *store_put(Store *store, Subtree subtree, double delay);
/* Gives a copy, whose bytes the caller frees. If the file cannot be read, it ends the solve with an error and
 * returns false. */
bool store_read(Store *store, const Block *block, Subtree *copy);
/* Accepts NULL. */
void store_release(Store *store, Block *block);

/* For each tick: tells the workers whether to hold their nodes back, and the master if memory has run out. */
void store_watch_memory(Store *store);
