#pragma once

#include "lp/search.h"

/* Propagates this branch and the other, and tightens the domain by what both imply. Returns how many bounds
 * moved. */
int probe_column(Search *search, BoundChange down);
