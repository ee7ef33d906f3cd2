#pragma once

#include "common/model/sub_mip.h"
#include "master/outcome.h"

/* All that a solve within a solve has cost. */
int64_t sub_mip_work(const Model *model, const Outcome *outcome);
/* A SubMipSolver. A solve that fails or is unbounded gives no solution and is not exhausted. */
SubMipResult solve_sub_mip(const SubMip *sub_mip);
/* For presolve's independent components. The context is a SubMip with the options and the poll. */
bool solve_independent_part(void *context, const Model *part, double *values);
