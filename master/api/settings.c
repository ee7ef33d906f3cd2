/* The public API: options. The handle remembers what the user has set, since a plugin's defaults go beneath
 * that whenever the plugin comes. */
#include <stdio.h>
#include <string.h>

#include "master/api/handle.h"
#include "master/plugin/description.h"

static bool assign(Coppice *coppice, const char *name, const char *value, Error *error)
{
    HeldPlugin *held = &coppice->plugin;
    if (held->brief.name && is_plugin_option(&held->callbacks, name))
        return set_plugin_option(&held->callbacks, &held->brief, name, value, error);
    return options_set(&coppice->options, name, value, error);
}

/* What was set for an earlier plugin is passed over. */
void reapply_settings(Coppice *coppice)
{
    HeldPlugin *held = &coppice->plugin;
    coppice->options = default_options();
    plugin_brief_free(&held->brief);
    if (held->callbacks.name) {
        held->brief = default_brief(&held->callbacks);
        apply_plugin_defaults(&held->callbacks, &coppice->options, &(Error){0});
    }
    for (int k = 0; k < coppice->settings.count; k++)
        assign(coppice, coppice->settings.items[k].name, coppice->settings.items[k].value, &(Error){0});
}

void forget_settings(Coppice *coppice, int kept)
{
    while (coppice->settings.count > kept) {
        Setting setting = coppice->settings.items[--coppice->settings.count];
        free(setting.name);
        free(setting.value);
    }
}

static bool add_setting(void *context, const char *name, const char *value, Error *error)
{
    Coppice *coppice = context;
    if (!assign(coppice, name, value, error))
        return false;
    array_push(&coppice->settings, (Setting){duplicate_text(name), duplicate_text(value)});
    return true;
}

/* Keeps the list short in a program that sets an option before each of many solves. */
static void forget_overridden(Coppice *coppice)
{
    Setting *settings = coppice->settings.items, last = array_last(&coppice->settings);
    for (int k = 0; k < coppice->settings.count - 1; k++) {
        if (strcmp(settings[k].name, last.name) == 0) {
            Setting overridden = settings[k];
            memmove(settings + k, settings + k + 1, (size_t)(coppice->settings.count - k - 1) * sizeof last);
            array_last(&coppice->settings) = overridden;
            forget_settings(coppice, coppice->settings.count - 1);
            return;
        }
    }
}

static void set_option(Coppice *coppice, const void *arguments)
{
    const char *const *name_and_value = arguments;
    if (!name_and_value[0] || !name_and_value[1])
        fail(&coppice->error, ERROR_BAD_INPUT, "an option needs a name and a value");
    else if (add_setting(coppice, name_and_value[0], name_and_value[1], &coppice->error))
        forget_overridden(coppice);
}

CoppiceCode coppice_set_option(Coppice *coppice, const char *name, const char *value)
{
    return run_call(coppice, set_option, (const char *[]){name, value});
}

static void read_options(Coppice *coppice, const void *path)
{
    int before = coppice->settings.count;
    if (require_path(coppice, path) && !read_settings(path, add_setting, coppice, &coppice->error)) {
        forget_settings(coppice, before);
        reapply_settings(coppice);
    }
}

CoppiceCode coppice_read_options(Coppice *coppice, const char *path)
{
    return run_call(coppice, read_options, path);
}

static void describe(CoppiceOption *option, const char *name, const char *meaning, const char *initial,
                     const char *range)
{
    *option = (CoppiceOption){.name = name, .meaning = meaning};
    snprintf(option->default_value, sizeof option->default_value, "%s", initial);
    snprintf(option->range, sizeof option->range, "%s", range);
}

static void describe_solver_option(const CoppicePlugin *plugin, const Option *row, CoppiceOption *option)
{
    Options options = default_options();
    apply_plugin_defaults(plugin, &options, &(Error){0});
    describe(option, row->name, row->meaning, option_value_text(row, option_load(row, &options)).text,
             option_range_text(row).text);
}

bool coppice_describe_option(const Coppice *coppice, int index, CoppiceOption *option)
{
    static const HeldPlugin none;
    const HeldPlugin *held = coppice ? &coppice->plugin : &none;
    if (index < 0 || index >= option_count + held->brief.settings.count)
        return false;
    if (index < option_count) {
        describe_solver_option(&held->callbacks, &option_table[index], option);
        return true;
    }
    const CoppicePluginOption *own = &held->callbacks.options[index - option_count];
    describe(option, held->option_names[index - option_count].text, own->meaning, own->default_value,
             plugin_option_range(own).text);
    return true;
}
