/* Runs a plugin's separators in a cut generator, and checks the extra rows. */
#pragma once

#include "common/transport/role.h"

typedef struct PluginSeparation PluginSeparation;

/* A worker's generators deal out the routines among them, and this one is number `share` of `shares`. NULL if
 * it gets none. The others accept NULL. */
PluginSeparation *plugin_separation_create(Post *post, const Problem *problem, int share, int shares);
void plugin_separation_free(PluginSeparation *separation);

/* The point is borrowed until the next. */
void plugin_separation_begin(PluginSeparation *separation, const LpPoint *point);
bool plugin_separation_is_due(const PluginSeparation *separation);
/* Appends the cuts of the next routine that is due. */
void plugin_separate_next(PluginSeparation *separation, CutList *found);
