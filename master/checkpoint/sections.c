#include "master/checkpoint/sections.h"

#include <math.h>
#include <string.h>

#include "common/wire/lasting.h"
#include "master/checkpoint/keeper.h"
#include "master/checkpoint/soundness.h"
#include "master/plugin/plugin.h"

static void wire_elite(Wire *wire, Master *master)
{
    const Model *model = master->outcome->model;
    int count = master->elite.count;
    wire_count(wire, &count);
    for (int k = 0; k < count && !wire->failed; k++) {
        Solution solution = wire->reading ? (Solution){0} : master->elite.members[k];
        wire_solution(wire, &solution, model);
        if (!wire->reading)
            continue;
        if (wire_require(wire, solution.values && solution_is_sound(&solution, model)))
            elite_admit(&master->elite, &solution, model->columns);
        solution_clear(&solution);
    }
}

static void wire_listed_solutions(Wire *wire, Master *master)
{
    if (wire->reading || master->outcome->listing.solutions.count > 0)
        wire_listing(wire, &master->outcome->listing, master->outcome->model, &master->job->options);
}

/* What the master keeps of the callbacks that a resume skips. Without their cutoff it would take a start that
 * is worse, and call it optimal. */
static void wire_preparation(Wire *wire, Master *master)
{
    MasterPlugin *plugin = master->plugin;
    Keeper *keeper = master->keeper;
    if (!wire_require(wire, plugin || !wire->reading) || !plugin)
        return;
    bool makes_state =
        keeper->preparation_makes_state || (keeper->plugin_lacked_state && plugin->instance.state);
    double cutoff = master->job->options.cutoff;
    wire_revision(wire, 1);
    wire_bool(wire, &makes_state);
    wire_double(wire, &cutoff);
    if (!wire->reading || !wire_require(wire, !isnan(cutoff)))
        return;
    keeper->preparation_makes_state = makes_state && keeper->plugin_lacked_state;
    plugin->narrowed_job = *master->job;
    plugin->narrowed_job.options.cutoff = cutoff;
    master->job = &plugin->narrowed_job;
}

/* A function that packs nothing writes no section. */
static const struct {
    const char *name;
    bool essential; /* to the right answer, so that a release that does not know it must refuse the file */
    void (*wire)(Wire *wire, Master *master);
} sections[] = {
    {"elite", false, wire_elite},
    {"listing", true, wire_listed_solutions},
    {"preparation", true, wire_preparation},
    {"history", false, wire_history},
    {"unchecked cuts", true, wire_unchecked_cuts},
};

void write_master_sections(SectionWriter *writer, Master *master)
{
    for (int k = 0; k < COUNT_OF(sections); k++) {
        Wire wire = {0};
        sections[k].wire(&wire, master);
        if (wire.bytes.size > 0)
            write_section(writer, sections[k].name, sections[k].essential, wire.bytes);
        free(wire.bytes.data);
    }
}

bool read_master_sections(const Checkpoint *checkpoint, Master *master, Error *error)
{
    for (int k = 0; k < COUNT_OF(sections); k++) {
        const Section *section = find_section(&checkpoint->file, sections[k].name);
        if (!section)
            continue;
        Wire wire = wire_reader(section->payload);
        sections[k].wire(&wire, master);
        if (wire.failed)
            return refuse_section(checkpoint->path, sections[k].name, error);
    }
    return true;
}

bool is_master_section(const char *name)
{
    for (int k = 0; k < COUNT_OF(sections); k++)
        if (strcmp(sections[k].name, name) == 0)
            return true;
    return false;
}

bool refuse_section(const char *path, const char *name, Error *error)
{
    return fail(error, ERROR_BAD_INPUT,
                "%s: this release cannot read the checkpoint's section '%s', which may be of a newer format",
                path, name);
}
