/* Extra rows are in the formulated model but not in the searched one. They come in as cuts where they are
 * violated, so the search treats them as it does the constraints that a plugin's `check` enforces. */
#pragma once

#include "common/plugin/instance.h"

/* The plugin as the search must see it: with a `check`, if there are extra rows. */
CoppicePlugin plugin_for_brief(const CoppicePlugin *plugin, const PluginBrief *brief);
/* Appends the extra rows that a point of the formulated model violates, as cuts of the searched model, and
 * returns how many there are. The list may be NULL. */
int separate_extra_rows(PluginInstance *instance, const double *original_values, CutList *cuts);
