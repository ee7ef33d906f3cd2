#pragma once

#include "lp/heuristics/heuristic.h"

/* From an LP solution within the domain's bounds. Any other dive ends with this one. */
void dive_on_entities(const Turn *turn, const double *start);
