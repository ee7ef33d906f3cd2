/* Unscaled LPs made from the current one, each in a solver of its own, for when the warm one is in doubt. */
#pragma once

#include "common/model/builder.h"
#include "lp/engine/state.h"

/* Of a violation. It is large so that the solver's tolerance on reduced costs leaves less error in the Farkas
 * multipliers than a proof allows on an unbounded column. */
#define ELASTIC_COST 1e4

typedef enum {
    SAME_LP,
    ELASTIC_LP,   /* the least total violation of the rows; its columns begin with the LP's */
    RECESSION_LP, /* the best direction, within a unit box, in which points can go on for ever */
} AuxiliaryKind;

/* Costs are multiplied by lp->cost_scale. */
Simplex *auxiliary_simplex(Lp *lp, AuxiliaryKind kind);
Simplex *simplex_from_builder(Lp *lp, ModelBuilder *builder);

/* The iterations after which a solver is taken to be stuck. */
int64_t patience(const Lp *lp);
SimplexClaim run_simplex(Lp *lp, Simplex *simplex, SimplexMethod method, bool scale, double tolerance);
