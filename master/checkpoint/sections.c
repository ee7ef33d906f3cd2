#include "master/checkpoint/sections.h"

#include <string.h>

#include "master/state.h"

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
        if (wire_require(wire, solution.values != NULL))
            elite_admit(&master->elite, &solution, model->columns);
        solution_clear(&solution);
    }
}

static void wire_listed_solutions(Wire *wire, Master *master)
{
    if (wire->reading || master->outcome->listing.solutions.count > 0)
        wire_listing(wire, &master->outcome->listing, master->outcome->model, &master->job->options);
}

/* A function that packs nothing writes no section. */
static const struct {
    const char *name;
    bool essential; /* to the right answer, so that a release that does not know it must refuse the file */
    void (*wire)(Wire *wire, Master *master);
} sections[] = {
    {"elite", false, wire_elite},
    {"listing", true, wire_listed_solutions},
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
