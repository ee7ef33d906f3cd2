#pragma once

#include <jansson.h>

#include "master/solve.h"

/* The part of the result that the report has too. */
void put_result(json_t *result, const Job *job, const Outcome *outcome);
/* The result and the statistics as one object, with values in the model's own sense. */
bool write_json(const char *path, const Job *job, const Outcome *outcome, Error *error);
