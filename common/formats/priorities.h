/* Branching priorities and directions in CPLEX's .ord format. */
#pragma once

#include "common/base/error.h"
#include "common/model/model.h"

/* Adds to the model's hints. A bad file changes nothing. */
bool read_priorities(Model *model, const char *path, Warnings warnings, Error *error);
bool write_priorities(const Model *model, const char *path, Error *error);
