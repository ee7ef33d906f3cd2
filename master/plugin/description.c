#include "master/plugin/description.h"

#include <stdio.h>

#include "common/base/statistics.h"
#include "common/formats/decimal.h"
#include "common/options/suggest.h"
#include "common/plugin/given.h"

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"
#define LONGEST_NAME 60

static int count_options(const CoppicePlugin *plugin)
{
    int count = 0;
    while (plugin->options && plugin->options[count].name)
        count++;
    return count;
}

static bool takes_any_text(const CoppicePluginOption *option)
{
    return option->choices && !*option->choices;
}

/* As a row of the solver's own table, which has the parsing and the messages. */
static Option as_table_row(const CoppicePluginOption *option, const char *name)
{
    if (!option->choices)
        return (Option){.name = name,
                        .type = option->whole ? OPTION_INT64 : OPTION_REAL,
                        .least = option->least,
                        .most = option->most};
    if (strcmp(option->choices, "on|off") == 0 || strcmp(option->choices, "off|on") == 0)
        return (Option){.name = name, .type = OPTION_SWITCH, .choices = "off|on"};
    return (Option){.name = name, .type = OPTION_CHOICE, .choices = option->choices};
}

OptionText plugin_option_name(const CoppicePlugin *plugin, const CoppicePluginOption *option)
{
    OptionText name;
    snprintf(name.text, sizeof name.text, "%s.%s", plugin->name, option->name);
    return name;
}

OptionText plugin_option_range(const CoppicePluginOption *option)
{
    Option row = as_table_row(option, option->name);
    return takes_any_text(option) ? (OptionText){"any text"} : option_range_text(&row);
}

/* The value as callbacks see it, or NULL with the error set. */
static char *parse_setting(const CoppicePlugin *plugin, const CoppicePluginOption *option, const char *text,
                           Error *error)
{
    if (takes_any_text(option))
        return duplicate_text(text);
    OptionText name = plugin_option_name(plugin, option);
    Option row = as_table_row(option, name.text);
    double value;
    if (!option_parse(&row, text, &value, error))
        return NULL;
    return row.choices ? duplicate_text(option_value_text(&row, value).text)
                       : duplicate_text(format_number(value).text);
}

bool is_plugin_option(const CoppicePlugin *plugin, const char *name)
{
    const char *dot = strchr(name, '.');
    return dot && slices_equal_in_any_case((Slice){name, dot}, slice_of(plugin->name));
}

static bool refuse_name(const CoppicePlugin *plugin, const char *name, Error *error)
{
    int count = count_options(plugin);
    const char **names = NEW(const char *, count);
    for (int k = 0; k < count; k++)
        names[k] = plugin->options[k].name;
    const char *meant = closest_name(name + strlen(plugin->name) + 1, names, count);
    free(names);
    if (meant)
        return fail(error, ERROR_BAD_INPUT, "unknown option '%s'; did you mean '%s.%s'?", name, plugin->name,
                    meant);
    return fail(error, ERROR_BAD_INPUT, "unknown option '%s'", name);
}

bool set_plugin_option(const CoppicePlugin *plugin, PluginBrief *brief, const char *name, const char *value,
                       Error *error)
{
    for (int k = 0; k < brief->settings.count; k++) {
        if (!same_in_any_case(plugin->options[k].name, name + strlen(plugin->name) + 1))
            continue;
        char *setting = parse_setting(plugin, &plugin->options[k], value, error);
        if (setting) {
            free(brief->settings.items[k]);
            brief->settings.items[k] = setting;
        }
        return setting != NULL;
    }
    return refuse_name(plugin, name, error);
}

PluginBrief default_brief(const CoppicePlugin *plugin)
{
    PluginBrief brief = {.name = duplicate_text(plugin->name)};
    for (int k = 0; k < count_options(plugin); k++)
        array_push(&brief.settings,
                   parse_setting(plugin, &plugin->options[k], plugin->options[k].default_value, &(Error){0}));
    return brief;
}

bool apply_plugin_defaults(const CoppicePlugin *plugin, Options *options, Error *error)
{
    for (const char *const *line = plugin->defaults; line && *line; line++) {
        const char *equals = strchr(*line, '=');
        if (!equals)
            return fail(error, ERROR_BAD_INPUT, "'%s' is not NAME=VALUE", *line);
        OptionText name;
        snprintf(name.text, sizeof name.text, "%.*s", (int)(equals - *line), *line);
        if (!options_set(options, name.text, equals + 1, error))
            return false;
    }
    return true;
}

static bool check_option(const CoppicePlugin *plugin, const CoppicePluginOption *option, Error *error)
{
    if (!option->default_value || !option->meaning)
        return fail(error, ERROR_BAD_INPUT, "the option %s needs a default and a meaning", option->name);
    if (!ROOM_IS_CLEAR(option))
        return fail(error, ERROR_BAD_INPUT, "the option %s: " ROOM_IS_USED, option->name);
    if (option->choices && strlen(option->choices) >= sizeof(OptionText))
        return fail(error, ERROR_BAD_INPUT, "the choices of the option %s take over %zu bytes", option->name,
                    sizeof(OptionText) - 1);
    char *setting = parse_setting(plugin, option, option->default_value, error);
    free(setting);
    return error->kind == ERROR_NONE;
}

static bool check_lists(const CoppicePlugin *plugin, Error *error)
{
    for (int k = 0; k < count_options(plugin); k++)
        if (!check_option(plugin, &plugin->options[k], error))
            return false;
    for (int k = 0; k < option_count; k++)
        if (is_plugin_option(plugin, option_table[k].name))
            return fail(error, ERROR_BAD_INPUT, "the solver's option %s has that name", option_table[k].name);
    for (int k = 0; plugin->counters && plugin->counters[k]; k++)
        if (k == MOST_PLUGIN_COUNTERS)
            return fail(error, ERROR_BAD_INPUT, "there are more than %d counters", MOST_PLUGIN_COUNTERS);
    for (const CoppiceSeparator *item = plugin->separators; item && (item->name || item->separate); item++) {
        if (!item->name || !item->separate)
            return fail(error, ERROR_BAD_INPUT, "a separator needs a name and a function");
        if (!ROOM_IS_CLEAR(item))
            return fail(error, ERROR_BAD_INPUT, "the separator %s: " ROOM_IS_USED, item->name);
    }
    Options options = default_options();
    return apply_plugin_defaults(plugin, &options, error);
}

static bool is_name(const char *name)
{
    return name && *name && strlen(name) <= LONGEST_NAME && !name[strspn(name, NAME_LETTERS)];
}

/* An older plugin lacks the last fields, which are then zero. A newer one may not use its further fields. */
static bool copy_fields(const CoppicePlugin *given, CoppicePlugin *copy, Error *error)
{
    if (given->size < offsetof(CoppicePlugin, options) || given->size % sizeof(void *) != 0)
        return fail(error, ERROR_BAD_INPUT,
                    "a plugin gives its size as %zu; begin it with COPPICE_PLUGIN_HEADER", given->size);
    *copy = (CoppicePlugin){0};
    memcpy(copy, given, given->size < sizeof *copy ? given->size : sizeof *copy);
    copy->size = sizeof *copy;
    if (!is_name(copy->name))
        return fail(error, ERROR_BAD_INPUT, "a plugin needs a name of at most %d letters, digits, - and _",
                    LONGEST_NAME);
    for (size_t k = sizeof *copy; k < given->size; k++)
        if (((const char *)given)[k])
            return fail(error, ERROR_BAD_INPUT, "plugin %s has callbacks from a later version of Coppice",
                        copy->name);
    return true;
}

bool accept_plugin(const CoppicePlugin *given, CoppicePlugin *copy, Error *error)
{
    if (given->version != COPPICE_PLUGIN_VERSION)
        return fail(error, ERROR_BAD_INPUT,
                    "the plugin is for version %d of the API, and this is version %d; compile it again, with "
                    "COPPICE_PLUGIN_HEADER",
                    given->version, COPPICE_PLUGIN_VERSION);
    Error cause = {0};
    return copy_fields(given, copy, error) &&
           (check_lists(copy, &cause) || fail(error, cause.kind, "plugin %s: %s", copy->name, cause.message));
}
