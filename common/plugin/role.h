/* The plugin of a cut generator or a pool, whose failure goes to the master. */
#pragma once

#include "common/plugin/instance.h"
#include "common/transport/role.h"

/* The rank has a plugin. This unpacks it. */
PluginInstance role_plugin_start(Post *post, const Problem *problem);
