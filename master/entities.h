/* The master's checks of a model with entities. Each fails as bad input. */
#pragma once

#include "common/base/error.h"
#include "common/presolve/problem.h"

/* A column may have been changed since its entity was declared. */
bool check_entities(const Model *model, Error *error);
/* A plugin that watches the search cannot be shown columns that are not the model's. */
bool check_columns_are_known(const Problem *problem, Error *error);
