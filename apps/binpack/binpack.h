/* Bin packing by branch and price. Row i asks that item i be in some bin, and each variable is the contents
 * of one bin, packed as its items in increasing order. */
#pragma once

#include "coppice.h"

/* Sizes are whole, in the file's unit over `scale`. */
typedef struct {
    int64_t capacity, scale;
    int count;
    int64_t size[];
} Items;

/* Ryan and Foster's branching. A node's data is the list of these on the way to it. */
typedef struct {
    int first, second, together;
} Pair;

extern const CoppicePlugin binpack_plugin;

CoppiceCode read_items(CoppiceCall *call, const char *path, int index, void **state);
CoppiceCode first_fit(CoppiceCall *call, void *state);
CoppiceCode price_bins(CoppiceCall *call, void *state, const CoppicePricing *pricing);
