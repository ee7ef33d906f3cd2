#pragma once

#include "master/explain/conditions.h"

/* The name of the condition's row, column or entity, which belongs to the model. */
const char *condition_name(const Model *model, Condition condition);
/* Such as "2 x - y <= 14" or "x is integer". A long row is abridged. The caller frees it. */
char *condition_statement(const Model *model, Condition condition);
