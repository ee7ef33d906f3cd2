#include "master/checkpoint/contents.h"

#include <math.h>
#include <string.h>

#include "common/wire/lasting.h"
#include "common/wire/quantities.h"
#include "master/checkpoint/sections.h"
#include "master/checkpoint/soundness.h"

static void wire_standing(Wire *wire, Contents *contents)
{
    SavedStanding *standing = &contents->standing;
    wire_revision(wire, 1);
    wire_text(wire, &contents->version);
    wire_text(wire, &contents->status);
    bool *flags[] = {&standing->finished,          &standing->has_tree,
                     &standing->exhausted,         &standing->relaxation_unbounded,
                     &standing->seeks_feasibility, &standing->distrusts_presolve};
    for (int k = 0; k < COUNT_OF(flags); k++)
        wire_bool(wire, flags[k]);
    double *bounds[] = {&standing->bound, &standing->open_bound, &standing->pruned_bound,
                        &standing->proved_bound};
    for (int k = 0; k < COUNT_OF(bounds); k++)
        wire_comparable(wire, bounds[k]);
    wire_seconds(wire, &standing->seconds);
    int64_t *counts[] = {&standing->open_nodes, &standing->effort.nodes, &standing->effort.lp_iterations,
                         &standing->runs};
    for (int k = 0; k < COUNT_OF(counts); k++)
        wire_total(wire, counts[k]);
}

static void wire_given_options(Wire *wire, Contents *contents)
{
    wire_options(wire, &contents->options);
}

static void wire_models(Wire *wire, Contents *contents)
{
    bool has_problem = contents->problem != NULL;
    wire_bool(wire, &has_problem);
    wire_require(wire, has_problem || !contents->standing.has_tree);
    if (has_problem)
        wire_problem(wire, &contents->problem);
    if (has_problem && wire->reading && !wire->failed)
        wire_require(wire, problem_is_sound(contents->problem));
    if (!has_problem || contents->standing.seeks_feasibility) /* whose problem has lost the objective */
        wire_model(wire, &contents->original);
    else if (wire->reading)
        contents->original = contents->problem->original;
}

static void wire_plugin(Wire *wire, Contents *contents)
{
    wire_revision(wire, 1);
    PluginIdentity *plugin = &contents->plugin;
    wire_text(wire, &plugin->name);
    wire_array(wire, &plugin->settings);
    for (int k = 0; k < plugin->settings.count; k++) {
        wire_text(wire, &plugin->settings.items[k].name);
        wire_text(wire, &plugin->settings.items[k].value);
    }
    wire_int64(wire, &plugin->input_checksum);
}

void plugin_identity_free(PluginIdentity *identity)
{
    for (int k = 0; k < identity->settings.count; k++) {
        free(identity->settings.items[k].name);
        free(identity->settings.items[k].value);
    }
    free(identity->settings.items);
    free(identity->name);
}

static void wire_names(Wire *wire, Contents *contents)
{
    Model *model = contents->original;
    bool has_names = model->column_names != NULL;
    wire_text(wire, &model->name);
    wire_bool(wire, &has_names);
    if (has_names && wire->reading)
        model->column_names = NEW(char *, model->columns);
    for (int column = 0; has_names && column < model->columns; column++)
        wire_text(wire, &model->column_names[column]);
}

static void wire_incumbent(Wire *wire, Contents *contents)
{
    wire_solution(wire, &contents->incumbent, contents->original);
    if (wire->reading)
        wire_require(wire, solution_is_sound(&contents->incumbent, contents->original));
}

static const char *role_name(int kind)
{
    return role_names[kind];
}

static void wire_role_statistics(Wire *wire, Contents *contents)
{
    int kinds = ROLE_KINDS;
    wire_count(wire, &kinds);
    for (int k = 0; k < kinds; k++) {
        int kind = wire_name(wire, k, role_name, ROLE_KINDS);
        wire_statistics_by_name(wire, kind < ROLE_KINDS ? &contents->by_role[kind] : &(Statistics){0});
    }
}

static void wire_knowledge(Wire *wire, Contents *contents)
{
    int kinds = ROLE_KINDS;
    wire_count(wire, &kinds);
    for (int k = 0; k < kinds; k++) {
        int kind = wire_name(wire, k, role_name, ROLE_KINDS);
        Bytes unwanted = {0};
        bool is_wanted = kind < ROLE_KINDS && !(wire->reading && contents->knowledge[kind].data);
        wire_bytes(wire, is_wanted ? &contents->knowledge[kind] : &unwanted);
        free(unwanted.data);
    }
}

/* Every checkpoint has these. Each may rest on those above it. */
static const struct {
    const char *name;
    void (*wire)(Wire *wire, Contents *contents);
} parts[] = {
    {"standing", wire_standing},   {"options", wire_given_options}, {"problem", wire_models},
    {"names", wire_names},         {"incumbent", wire_incumbent},   {"statistics", wire_role_statistics},
    {"knowledge", wire_knowledge}, {"plugin", wire_plugin},
};

void write_contents(SectionWriter *writer, const Contents *contents)
{
    for (int k = 0; k < COUNT_OF(parts); k++) {
        Wire wire = {0};
        parts[k].wire(&wire, (Contents *)contents);
        write_section(writer, parts[k].name, true, wire.bytes);
        free(wire.bytes.data);
    }
}

static bool is_known(const char *name)
{
    for (int k = 0; k < COUNT_OF(parts); k++)
        if (strcmp(parts[k].name, name) == 0)
            return true;
    return strcmp(name, NODES_SECTION) == 0 || is_master_section(name);
}

/* The checksums hold by now, so what cannot be read was written by another release. */
static bool read_contents(Checkpoint *checkpoint, Error *fault)
{
    const CheckpointFile *file = &checkpoint->file;
    for (int k = 0; k < file->sections.count; k++)
        if (file->sections.items[k].essential && !is_known(file->sections.items[k].name))
            return refuse_section(checkpoint->path, file->sections.items[k].name, fault);
    for (int k = 0; k < COUNT_OF(parts); k++) {
        const Section *section = find_section(file, parts[k].name);
        Wire wire = wire_reader(section ? section->payload : (Bytes){0});
        parts[k].wire(&wire, &checkpoint->contents);
        if (!wire_require(&wire, wire.position == wire.bytes.size))
            return refuse_section(checkpoint->path, parts[k].name, fault);
    }
    return true;
}

Verdict checkpoint_open(Checkpoint *checkpoint, const char *path, Error *fault)
{
    *checkpoint = (Checkpoint){.path = path};
    Verdict verdict = checkpoint_file_open(&checkpoint->file, path, fault);
    return verdict == CHECKPOINT_GOOD && !read_contents(checkpoint, fault) ? CHECKPOINT_REFUSED : verdict;
}

void checkpoint_close(Checkpoint *checkpoint)
{
    Contents *contents = &checkpoint->contents;
    free(contents->version);
    free(contents->status);
    if (!contents->problem || contents->original != contents->problem->original)
        model_free(contents->original);
    problem_free(contents->problem);
    plugin_identity_free(&contents->plugin);
    solution_clear(&contents->incumbent);
    for (int kind = 0; kind < ROLE_KINDS; kind++)
        free(contents->knowledge[kind].data);
    checkpoint_file_close(&checkpoint->file);
    *checkpoint = (Checkpoint){0};
}
