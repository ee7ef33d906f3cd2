/* A model as both formats write it. The bounds of a semi-continuous column are those of its range, and the
 * last rows are those of the indicators, in order, each with one side or as an equation. */
#pragma once

#include "common/base/error.h"
#include "common/model/model.h"

/* Refuses what no format can hold, and warns of advice that is left out. */
bool check_spellable(const Model *model, bool holds_set_priorities, const char *path, Warnings warnings,
                     Error *error);
Model *spell_out(const Model *model);
