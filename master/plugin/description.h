/* What a plugin declares: its version, its name, its options and its counters. */
#pragma once

#include "common/options/text.h"
#include "common/plugin/brief.h"
#include "coppice.h"

/* Checks the plugin, and copies it into a struct of this version's size. */
bool accept_plugin(const CoppicePlugin *given, CoppicePlugin *copy, Error *error);
/* With its name, and its options at their defaults. */
PluginBrief default_brief(const CoppicePlugin *plugin);
/* Sets the solver's options that it has defaults for. */
bool apply_plugin_defaults(const CoppicePlugin *plugin, Options *options, Error *error);

/* Does the name begin with the plugin's, and a full stop? */
bool is_plugin_option(const CoppicePlugin *plugin, const char *name);
bool set_plugin_option(const CoppicePlugin *plugin, PluginBrief *brief, const char *name, const char *value,
                       Error *error);
OptionText plugin_option_name(const CoppicePlugin *plugin, const CoppicePluginOption *option);
OptionText plugin_option_range(const CoppicePluginOption *option);
