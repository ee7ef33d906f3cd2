/* The region that a local tree searches, and the row that excludes exactly that region. */
#pragma once

#include "lp/search.h"

/* In the searched model's columns. */
typedef struct {
    const double *centre;
    int radius;
    double fixing;
    const Cut *own_row; /* in place of the Hamming distance, or NULL; its sum is always integral */
    int64_t node_limit, stall_limit;
} TreePlan;

typedef struct {
    Cut *row, *inverse;
    BoundChanges fixings;
} Region;

/* Fixes columns at which the centre agrees with `lp_values`. Returns false, with nothing to free, if the row
 * would be empty. */
bool region_create(Search *search, const TreePlan *plan, const double *lp_values, Region *region);
void region_free(Region *region);
