/* A model that a program or a plugin gives as arrays. */
#pragma once

#include "common/base/error.h"
#include "common/model/model.h"
#include "common/plugin/given.h"
#include "coppice.h"

bool check_objective(CoppiceSense sense, double constant, Error *error);
/* A copy without names, of the listed columns or of all for NULL. Returns NULL if it is malformed. */
Model *model_from_given(const CoppiceModel *given, int count, const int *columns, Error *error);
