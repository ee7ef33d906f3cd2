/* The discrete choices that a solution makes, by which two solutions count as different: the values of the
 * integer columns, indicators included, and of the partial integers up to their thresholds; and which
 * semi-continuous columns and members of sets are nonzero. */
#pragma once

#include "common/model/model.h"

/* The caller frees the array, whose length depends only on the model. */
DoubleArray discrete_choices(const Model *model, const double *values, double tolerance);
/* Sets the flag of each column that the choices may depend on. */
void flag_choice_columns(const Model *model, bool *flags);
/* A member of a set can be nonzero by as little as one likes, so there a solution makes a choice of its own
 * only if it is the best of those whose nonzero members are among its own. */
bool model_has_sets(const Model *model);
