/* What the master's plugin adds to the page. A callback that fails leaves its error with the master. */
#pragma once

#include <jansson.h>

#include "coppice.h"
#include "master/master.h"

/* Each gives a drawing, or NULL. */
json_t *picture_of_solution(Master *master);
json_t *graph_of_lp_solution(Master *master, const double *values);

/* Of coefficients·x <= rhs, with a coefficient for each column. */
CoppiceValidity validity_of_cut(Master *master, const double *coefficients, double rhs, double activity);
