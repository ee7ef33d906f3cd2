/* CLP, as C sees it. A call that runs out of memory says so in the meter. */
#pragma once

#include "lp/engine/view.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Clp Clp;

Clp *clp_create(SimplexVectors columns, const double *cost, int rows, const double *row_lower,
                const double *row_upper, SimplexMeter *meter);
void clp_free(Clp *clp);
LpView clp_view(Clp *clp);

void clp_set_seed(Clp *clp, int seed);
void clp_add_rows(Clp *clp, SimplexVectors rows);
void clp_remove_rows(Clp *clp, const int *rows, int count);
SimplexClaim clp_solve(Clp *clp, SimplexSettings settings);
bool clp_find_interior_optimum(Clp *clp, double work_limit);

const double *clp_values(const Clp *clp);
const double *clp_duals(const Clp *clp);
const double *clp_ray(const Clp *clp);

#ifdef __cplusplus
}
#endif
