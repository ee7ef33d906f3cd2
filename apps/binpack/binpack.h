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

static inline int compare_items(const void *first, const void *second)
{
    return *(const int *)first - *(const int *)second;
}

extern const CoppicePlugin binpack_plugin;

CoppiceCode read_items(CoppiceCall *call, const char *path, int index, void **state);
/* These two submit a packing of items that each fit a bin. The second may also prove it optimal. */
void first_fit(CoppiceCall *call, const Items *items);
void cut_stock(CoppiceCall *call, const Items *items);
/* Flags the items of the bin of greatest value, if that is above 1. Returns the value, or 1, or NaN if the
 * solve is ending. */
double most_valuable_bin(CoppiceCall *call, const Items *items, const double *values, bool *in_bin);
CoppiceCode price_bins(CoppiceCall *call, void *state, const CoppicePricing *pricing);
