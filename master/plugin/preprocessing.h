/* What a plugin does between the model and the search: `preprocess`, `upper_bound` and `pack`. */
#pragma once

#include "master/plugin/plugin.h"

/* Once, before the first presolve. */
void plugin_prepare_search(MasterPlugin *plugin, Master *master);
/* Runs the three callbacks, unless that has been done: a resume skips them, but may yet have to presolve. */
void plugin_shape_search(MasterPlugin *plugin);
/* Before and after each presolve of the whole model. Both accept a NULL plugin. */
void plugin_shape_presolve(const MasterPlugin *plugin, Options *options, PresolveSettings *settings);
void plugin_brief_problem(const MasterPlugin *plugin, Problem *problem);
