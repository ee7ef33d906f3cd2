/* Seeded tiny models with entities, and their optima by trying every discrete choice. */
#pragma once

#include "common/base/random.h"
#include "common/model/model.h"

#define KIND(kind) (1U << (kind))
#define ALL_KINDS (KIND(MODEL_ENTITY_KINDS) - 1)

/* With up to four entities of these kinds, which overlap, on columns that may be integer or negative. If
 * `open`, some continuous columns lack a bound, and the model may be unbounded. */
Model *random_entity_model(Random *random, unsigned kinds, bool open);

/* Fixes the integers and picks one case of each entity in every way, solves the LP that is left, and visits
 * its optimum. An absent bound counts as 1e7. It shares no code with the entities. */
void enumerate_choices(const Model *model, void (*visit)(void *context, const double *values), void *context);
/* INFINITY if the model is infeasible, and -INFINITY if it is unbounded. */
double optimum_by_choices(const Model *model);
