#include "common/plugin/brief.h"

#include <limits.h>

#include "common/wire/lasting.h"

PluginBrief plugin_brief_copy(const PluginBrief *brief)
{
    Wire writer = {0};
    wire_plugin_brief(&writer, (PluginBrief *)brief);
    Wire reader = wire_reader(writer.bytes);
    PluginBrief copy = {0};
    wire_plugin_brief(&reader, &copy);
    free(writer.bytes.data);
    return copy;
}

void plugin_brief_free(PluginBrief *brief)
{
    for (int k = 0; k < brief->settings.count; k++)
        free(brief->settings.items[k]);
    free(brief->settings.items);
    free(brief->name);
    free(brief->data.data);
    array_free(&brief->extra_rows);
    *brief = (PluginBrief){0};
}

void wire_plugin_brief(Wire *wire, PluginBrief *brief)
{
    wire_revision(wire, 1);
    bool present = brief->name != NULL;
    wire_bool(wire, &present);
    if (!present)
        return;
    wire_text(wire, &brief->name);
    wire_array(wire, &brief->settings);
    for (int k = 0; k < brief->settings.count; k++)
        wire_text(wire, &brief->settings.items[k]);
    wire_bytes(wire, &brief->data);
    wire_array(wire, &brief->extra_rows);
    for (int k = 0; k < brief->extra_rows.count; k++)
        wire_index(wire, &brief->extra_rows.items[k], INT_MAX);
}
