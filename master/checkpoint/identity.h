/* Is a checkpoint of this job's search: the same model and plugin, and options that keep its meaning? */
#pragma once

#include "master/checkpoint/contents.h"
#include "master/master.h"

/* Once the model is loaded. All zeros without a plugin. */
PluginIdentity identify_plugin(const Master *master);

/* Each fails as bad input, in the master's error. */
bool check_same_instance(Master *master, const PluginIdentity *plugin, const Checkpoint *saved);
bool check_same_meaning(Master *master, const PluginIdentity *plugin, const Checkpoint *source);
