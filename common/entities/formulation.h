/* The model that is searched for one with entities. An entity whose columns have moderate bounds can be
 * written with binaries and rows, which presolve, cuts, conflicts and the kernel all work on. The others
 * stay, to be branched on directly, and an indicator that stays bounds one column: its row's slack. */
#pragma once

#include "common/model/model.h"
#include "common/options/options.h"
#include "common/presolve/postsolve.h"

/* The result begins with the model's own columns and rows. `record` is filled with nothing but the steps that
 * give the further columns their values at a solution. */
Model *formulate_entities(const Model *model, const Options *options, bool may_add_binaries,
                          Postsolve *record);
