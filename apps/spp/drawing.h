/* What the set partitioning solver adds to the report and the live view. */
#pragma once

#include "coppice.h"

/* Each column of the partition, joined to its rows. */
CoppiceCode spp_draw_solution(CoppiceCall *call, void *state, const double *values, CoppiceDrawing *drawing);
/* The fractional intersection graph. */
CoppiceCode spp_draw_lp_solution(CoppiceCall *call, void *state, const double *values,
                                 CoppiceDrawing *drawing);
/* Proves an inequality valid if every stable set of the intersection graph satisfies it, as with cliques, odd
 * holes and wheels. One that fails this may still hold for every partition, so it is left unchecked. */
CoppiceCode spp_check_entered_cut(CoppiceCall *call, void *state, const CoppiceCut *cut,
                                  CoppiceValidity *validity);
