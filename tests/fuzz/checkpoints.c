/* Checkpoints. An input's first two bytes pick a real checkpoint and one of its sections. The rest takes the
 * place of that section's payload, and the checksums are made to fit. */
#include "tests/fuzz/searches.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define PATH "input"
enum { CHOICE_BYTES = 2 };

static int search_of(Bytes input)
{
    return input.data[0] % SEARCH_KINDS;
}

static void write_checkpoint(Bytes input)
{
    const CheckpointFile *file = &stopped_search(search_of(input))->file;
    unlink(PATH);
    unlink(PATH ".previous");
    SectionWriter writer = begin_sections(open(PATH, O_WRONLY | O_CREAT, 0600));
    for (int k = 0; k < file->sections.count; k++) {
        Section section = file->sections.items[k];
        if (k == input.data[1] % file->sections.count)
            section.payload = (Bytes){input.data + CHOICE_BYTES, input.size - CHOICE_BYTES};
        write_section(&writer, section.name, section.essential, section.payload);
    }
    end_sections(&writer);
    assert_true(!writer.failure && close(writer.descriptor) == 0);
}

static void make_section_seeds(Seeds *seeds)
{
    for (int kind = 0; kind < SEARCH_KINDS; kind++) {
        const CheckpointFile *file = &stopped_search(kind)->file;
        for (int k = 0; k < file->sections.count; k++) {
            Wire wire = {0};
            wire_raw(&wire, (uint8_t[]){kind, k}, CHOICE_BYTES);
            wire_raw(&wire, file->sections.items[k].payload.data, file->sections.items[k].payload.size);
            array_push(seeds, wire.bytes);
        }
    }
}

static void ignore_line(void *context, CoppiceLogKind kind, const char *line)
{
    (void)context, (void)kind, (void)line;
}

/* An input that begins like a checkpoint is one, so that the container is read too. */
static bool run_inspection(Bytes input)
{
    if (input.size < CHOICE_BYTES || input.data[0] == 'C')
        write_input(PATH, input);
    else
        write_checkpoint(input);
    Coppice *coppice = handle_for(NULL);
    coppice_set_log(coppice, ignore_line, NULL);
    coppice_set_file(coppice, COPPICE_JSON_FILE, "output.json");
    coppice_set_file(coppice, COPPICE_SOLUTION_FILE, "output.sol");
    CoppiceCode code = coppice_inspect(coppice, PATH);
    bool accepted = strstr(coppice_error(coppice), "holds no solution") || assert_code(coppice, code, PATH);
    coppice_free(coppice);
    return accepted;
}

static void make_inspection_seeds(Seeds *seeds)
{
    make_section_seeds(seeds);
    array_push(seeds, read_bytes(stopped_search(PLAIN_SEARCH)->path));
}

/* The roles read their nodes and knowledge only when the search goes on. */
static bool run_resume(Bytes input)
{
    if (input.size < CHOICE_BYTES)
        return false;
    write_checkpoint(input);
    Coppice *coppice = search_handle(search_of(input), PATH);
    coppice_set_option(coppice, "resume", "on");
    bool accepted = coppice_solve(coppice) == COPPICE_OK;
    assert_true(accepted || *coppice_error(coppice));
    assert_null(strstr(coppice_error(coppice), "out of memory"));
    coppice_free(coppice);
    return accepted;
}

const FuzzTarget checkpoint_target = {"checkpoint", run_inspection, make_inspection_seeds};
const FuzzTarget resume_target = {"resume", run_resume, make_section_seeds};
