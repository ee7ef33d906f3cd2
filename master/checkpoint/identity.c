#include "master/checkpoint/identity.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "common/options/text.h"
#include "master/gaps.h"
#include "master/log.h"
#include "master/plugin/plugin.h"
#include "master/state.h"

/* The saved tree has been pruned, or its model reduced, on the strength of these. */
static const char *const binding_options[] = {
    "feasibility-tolerance",
    "integrality-tolerance",
    "presolve",
    "dual-reductions",
    "cutoff",
    "best",
    "all-optimal",
    "all-optimal.max-solutions",
    "index",
    "pricing.objective-step",
};

/* Of its contents, gzipped or not. A pipe cannot be read again, and gives 0. */
static int64_t file_checksum(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    gzFile input = gzopen(path, "rbe");
    if (!input && errno == ENOMEM)
        out_of_memory();
    if (!input)
        return 0;
    uLong checksum = 0;
    Bytef chunk[1 << 14];
    for (int size; (size = gzread(input, chunk, sizeof chunk)) > 0;)
        checksum = crc32(checksum, chunk, (uInt)size);
    int cause;
    gzerror(input, &cause);
    gzclose(input);
    if (cause == Z_MEM_ERROR)
        out_of_memory();
    return (int64_t)checksum;
}

PluginIdentity identify_plugin(const Master *master)
{
    const MasterPlugin *plugin = master->plugin;
    if (!plugin)
        return (PluginIdentity){0};
    PluginIdentity identity = {.name = duplicate_text(plugin->callbacks.name)};
    for (int k = 0; k < plugin->brief.settings.count; k++) {
        const char *name = plugin->callbacks.options[k].name;
        if (!plugin->callbacks.options[k].output_only)
            array_push(&identity.settings, (PluginSetting){duplicate_text(name),
                                                           duplicate_text(plugin->brief.settings.items[k])});
    }
    if (plugin->callbacks.read && master->job->model_path)
        identity.input_checksum = file_checksum(master->job->model_path);
    return identity;
}

/* Without its hints for branching, which are tuning. */
static Bytes pack_essence(const Model *model)
{
    Model bare = *model, *packed = &bare;
    bare.hints = (BranchHints){0};
    Wire wire = {0};
    wire_model(&wire, &packed);
    return wire.bytes;
}

static bool are_one_model(const Model *a, const Model *b)
{
    Bytes first = pack_essence(a), second = pack_essence(b);
    bool same = first.size == second.size && memcmp(first.data, second.data, first.size) == 0;
    free(first.data);
    free(second.data);
    return same;
}

static const char *name_or_none(const char *name)
{
    return name && *name ? name : "none";
}

bool check_same_instance(Master *master, const PluginIdentity *plugin, const Checkpoint *saved)
{
    const PluginIdentity *theirs = &saved->contents.plugin;
    const Model *model = saved->contents.original;
    if (strcmp(theirs->name, plugin->name ? plugin->name : "") != 0)
        return fail(master->error, ERROR_BAD_INPUT, "%s: the checkpoint is of another plugin: %s, and not %s",
                    saved->path, name_or_none(theirs->name), name_or_none(plugin->name));
    if (!are_one_model(model, master->outcome->model))
        return fail(master->error, ERROR_BAD_INPUT,
                    "%s: the checkpoint is of another model, with %d rows, %d columns and %d nonzeros",
                    saved->path, model->rows, model->columns, model_nonzeros(model));
    if (theirs->input_checksum && plugin->input_checksum && theirs->input_checksum != plugin->input_checksum)
        return fail(master->error, ERROR_BAD_INPUT,
                    "%s: the checkpoint is of another model: the plugin read a file that differs from %s",
                    saved->path, master->job->model_path);
    return true;
}

static bool refuse_change(Master *master, const Checkpoint *saved, const char *name, const char *before,
                          const char *now)
{
    return fail(master->error, ERROR_BAD_INPUT,
                "%s: the saved search rests on %s = %s, which cannot become %s on a resume", saved->path,
                name, before, now);
}

/* Which of a plugin's options are mere tuning is not known. */
static bool settings_are_kept(Master *master, const PluginIdentity *plugin, const Checkpoint *saved)
{
    const PluginIdentity *theirs = &saved->contents.plugin;
    for (int old = 0; old < theirs->settings.count; old++) {
        for (int k = 0; k < plugin->settings.count; k++) {
            PluginSetting before = theirs->settings.items[old], now = plugin->settings.items[k];
            if (strcmp(before.name, now.name) != 0 || strcmp(before.value, now.value) == 0)
                continue;
            Error full_name;
            snprintf(full_name.message, sizeof full_name.message, "%s.%s", plugin->name, now.name);
            return refuse_change(master, saved, full_name.message, *before.value ? before.value : "nothing",
                                 *now.value ? now.value : "nothing");
        }
    }
    return true;
}

static bool is_binding(const Option *option)
{
    for (int k = 0; k < COUNT_OF(binding_options); k++)
        if (strcmp(binding_options[k], option->name) == 0)
            return true;
    return false;
}

bool check_same_meaning(Master *master, const PluginIdentity *plugin, const Checkpoint *source)
{
    const Contents *saved = &source->contents;
    const Options *options = &master->job->options;
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        double before = option_load(option, &saved->options), now = option_load(option, options);
        if (before != now && is_binding(option))
            return refuse_change(master, source, option->name, option_value_text(option, before).text,
                                 option_value_text(option, now).text);
    }
    bool is_narrower =
        options->gap < saved->options.gap || options->absolute_gap < saved->options.absolute_gap;
    if (is_narrower && saved->incumbent.values &&
        provable_bound(options, saved->incumbent.objective) > saved->standing.pruned_bound)
        return fail(master->error, ERROR_BAD_INPUT,
                    "%s: the saved search was pruned with gap = %s and absolute-gap = %s, which cannot be "
                    "narrowed on a resume",
                    source->path, number_cell(saved->options.gap, 9).text,
                    number_cell(saved->options.absolute_gap, 9).text);
    if (options->all_optimal &&
        (options->gap != saved->options.gap || options->absolute_gap != saved->options.absolute_gap))
        return fail(master->error, ERROR_BAD_INPUT,
                    "%s: the gaps say which solutions all-optimal lists, and cannot change on a resume",
                    source->path);
    if (master->debug_solution && saved->problem && !saved->problem->debug_solution)
        return fail(master->error, ERROR_BAD_INPUT, "%s: the saved search did not follow a debug solution",
                    source->path);
    return settings_are_kept(master, plugin, source);
}
