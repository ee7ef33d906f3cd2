/* Checks of what a solver claims, against the unscaled rows and the current bounds. */
#pragma once

#include "lp/engine/state.h"

#define FEASIBILITY_SHARE 0.5 /* of the user's tolerance; the rest is left for rounding and postsolve */

bool integers_are_fixed(const Lp *lp);
/* From the solution's values: sets its activities and objective, and says whether the point is feasible. */
bool evaluate_point(Lp *lp);
/* From the solution's duals: sets its reduced costs and bound. Duals of an impossible sign become zero. */
void evaluate_duals(Lp *lp);
/* Does lp->farkas prove infeasibility? Multipliers of an impossible sign become zero. */
bool farkas_proves_infeasibility(Lp *lp);
