/* The BOUNDS section of MPS, and the bounds that hold where it is silent. */
#pragma once

#include "common/formats/mps_lines.h"

typedef struct {
    long line; /* of its first entry, or of its upper bound */
    bool has_lower, has_upper, has_cost, has_integer_bound;
} MpsColumn;

typedef ARRAY(MpsColumn) MpsColumns;

/* A line that does not count is only checked. */
bool mps_read_bound(Draft *draft, MpsColumns *columns, const MpsFields *fields, bool counts);
void mps_apply_default_bounds(Draft *draft, const MpsColumns *columns);
