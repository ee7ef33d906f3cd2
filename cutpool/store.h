/* A bounded collection of cuts, in which no two are multiples of each other. */
#pragma once

#include "common/base/statistics.h"
#include "common/wire/messages.h"

typedef struct CutStore CutStore;

/* Borrows the options, whose pool settings it follows, and the statistics, where it counts. */
CutStore *cut_store_create(const Options *options, Statistics *statistics);
void cut_store_free(CutStore *store);
int cut_store_count(const CutStore *store);
int64_t cut_store_bytes(const CutStore *store);

/* Takes a reference to a cut found at this depth and on this path, and returns true, unless a twin as tight
 * is there or the cut cannot fit. A weaker twin is replaced. A full store makes room by purging its stalest
 * cuts. A local cut is kept for the subtree of its scope, and is served only there. */
bool cut_store_add(CutStore *store, Cut *cut, int depth, PathKeys path);
/* Checks the cuts that the rule names against a point at this depth and on this path, ages and purges them,
 * and appends the most violated, at most `limit`, to `found`. */
void cut_store_separate(CutStore *store, const double *values, int depth, PathKeys path, int limit,
                        CutList *found);
/* From now on a cut with a packed form is kept, and served, without its entries; the function checks it. */
void cut_store_keep_packed(CutStore *store, double (*violation)(void *context, const Cut *cut),
                           void *context);
/* Packs the global cuts for a checkpoint, or adds those that were packed. */
void wire_cut_store(Wire *wire, CutStore *store, int columns);
