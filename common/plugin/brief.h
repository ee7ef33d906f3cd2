/* What the master tells the other roles of its plugin. All zeros stands for none. */
#pragma once

#include "common/wire/wire.h"

typedef struct {
    char *name;
    ARRAY(char *) settings; /* the value of each of its options, in their order */
    Bytes data;             /* from its `pack` */
    IntArray extra_rows;    /* of the original model, which the searched one leaves out */
} PluginBrief;

PluginBrief plugin_brief_copy(const PluginBrief *brief);
void plugin_brief_free(PluginBrief *brief);
void wire_plugin_brief(Wire *wire, PluginBrief *brief);
