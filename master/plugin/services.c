/* The services for the master's callbacks that do not shape the search. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/base/plain.h"
#include "master/plugin/plugin.h"

void coppice_print(CoppiceCall *call, const char *format, ...)
{
    const MasterPlugin *plugin = master_behind(call, __func__, 0);
    if (!plugin || !plugin->job->log.receive)
        return;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0) {
        call_misuse(call, __func__, "the text cannot be formatted");
        return;
    }
    char *text = NEW(char, (size_t)length + 1);
    va_start(arguments, format);
    format_list_plainly(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    char *rest = text;
    do
        plugin->job->log.receive(plugin->job->log.context, strsep(&rest, "\n"));
    while (rest && *rest);
    free(text);
}

static void set_value(CoppiceCall *call, const char *service, const char *name, double number,
                      const char *text)
{
    MasterPlugin *plugin = master_behind(call, service, 0);
    if (!name || !*name)
        call_misuse(call, service, "the value has no name");
    else if (plugin)
        plugin_outcome_set(&plugin->outcome->plugin, name, number, text);
}

void coppice_set_json_number(CoppiceCall *call, const char *name, double value)
{
    set_value(call, __func__, name, value, NULL);
}

void coppice_set_json_text(CoppiceCall *call, const char *name, const char *text)
{
    set_value(call, __func__, name, NAN, text);
}

void coppice_set_state(CoppiceCall *call, void *state)
{
    MasterPlugin *plugin = master_behind(call, __func__, 0);
    if (plugin && plugin->instance.state) {
        call_misuse(call, __func__, "the master has a state already");
    } else if (plugin) {
        plugin->instance.state = state;
        plugin->owns_state = true;
    }
}

void coppice_pack(CoppiceCall *call, const void *data, size_t size)
{
    MasterPlugin *plugin = master_behind(call, __func__, MAY_PACK);
    if (size > 0 && !data)
        call_misuse(call, __func__, "there are no bytes");
    else if (size > 0 && plugin)
        wire_raw(&plugin->packed, (void *)data, size);
}
