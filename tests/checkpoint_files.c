/* The container of a checkpoint: what is damage, and what a later or an earlier release makes of a file. */
#include "tests/support/check.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "common/model/basis.h"
#include "common/presolve/postsolve.h"
#include "common/wire/lasting.h"
#include "master/checkpoint/contents.h"
#include "master/solve.h"
#include "tests/support/files.h"

static Bytes text_bytes(const char *text)
{
    return (Bytes){(uint8_t *)text, strlen(text)};
}

static Verdict verdict_on(const uint8_t *bytes, size_t size)
{
    write_bytes("trial", bytes, size);
    CheckpointFile file;
    Error fault = {0};
    Verdict verdict = checkpoint_file_open(&file, "trial", &fault);
    checkpoint_file_close(&file);
    if (verdict != CHECKPOINT_GOOD)
        assert_contains(fault.message, "trial: ");
    return verdict;
}

TEST(every_flipped_bit_every_truncation_and_every_lost_section_is_found)
{
    enum { FORMAT_AT = 8, FIRST_SECTION_AT = 12, SECTION_BYTES = 48 + 3 };
    SectionWriter writer = begin_sections(open("sound", O_RDWR | O_CREAT | O_TRUNC, 0600));
    write_section(&writer, NODES_SECTION, true, text_bytes("one"));
    write_section(&writer, NODES_SECTION, true, text_bytes("two"));
    write_section(&writer, "other", false, text_bytes("kept in memory"));
    end_sections(&writer);
    uint8_t bytes[512];
    size_t size = (size_t)pread(writer.descriptor, bytes, sizeof bytes, 0);
    close(writer.descriptor);
    assert_int_equal(verdict_on(bytes, size), CHECKPOINT_GOOD);
    for (size_t at = 0; at < size; at++) {
        assert_int_equal(verdict_on(bytes, at), at > 0 ? CHECKPOINT_DAMAGED : CHECKPOINT_EMPTY);
        bytes[at] ^= 1 << at % 8;
        assert_int_equal(verdict_on(bytes, size),
                         at == FORMAT_AT + 1 ? CHECKPOINT_REFUSED : CHECKPOINT_DAMAGED);
        bytes[at] ^= 1 << at % 8;
    }
    memmove(bytes + FIRST_SECTION_AT, bytes + FIRST_SECTION_AT + SECTION_BYTES,
            size - FIRST_SECTION_AT - SECTION_BYTES);
    assert_int_equal(verdict_on(bytes, size - SECTION_BYTES), CHECKPOINT_DAMAGED);
}

/* Copies a real checkpoint with one more section. */
static Verdict verdict_with_unknown_section(bool essential, Error *fault)
{
    CheckpointFile file;
    assert_int_equal(checkpoint_file_open(&file, "real", fault), CHECKPOINT_GOOD);
    SectionWriter writer = begin_sections(open("later", O_WRONLY | O_CREAT | O_TRUNC, 0600));
    write_section(&writer, "novelty", essential, text_bytes("from a later release"));
    for (const Section *section = file.sections.items; section < file.sections.items + file.sections.count;
         section++) {
        Bytes payload;
        assert_true(reread_section(&file, section, &payload));
        write_section(&writer, section->name, section->essential, payload);
        free(payload.data);
    }
    end_sections(&writer);
    close(writer.descriptor);
    checkpoint_file_close(&file);
    Checkpoint checkpoint;
    Verdict verdict = checkpoint_open(&checkpoint, "later", fault);
    checkpoint_close(&checkpoint);
    return verdict;
}

static void make_real_checkpoint(void)
{
    unlink("real");
    Job job = {.options = default_options(),
               .model_path = SAMPLE_DIR "/lseu.mps",
               .checkpoint_path = "real",
               .ranks = 1};
    job.options.node_limit = 5;
    Outcome outcome;
    Error error = {0};
    assert_true(solve(&job, &outcome, &error));
    outcome_clear(&outcome);
}

TEST(an_unknown_section_is_skipped_unless_it_is_essential)
{
    make_real_checkpoint();
    Error error = {0};
    assert_int_equal(verdict_with_unknown_section(false, &error), CHECKPOINT_GOOD);
    assert_int_equal(verdict_with_unknown_section(true, &error), CHECKPOINT_REFUSED);
    assert_contains(error.message, "'novelty'");
}

static Verdict verdict_on_contents(const Contents *contents)
{
    SectionWriter writer = begin_sections(open("rewritten", O_WRONLY | O_CREAT | O_TRUNC, 0600));
    write_contents(&writer, contents);
    end_sections(&writer);
    close(writer.descriptor);
    Checkpoint checkpoint;
    Verdict verdict = checkpoint_open(&checkpoint, "rewritten", &(Error){0});
    checkpoint_close(&checkpoint);
    return verdict;
}

TEST(senseless_numbers_are_refused_though_the_checksums_hold)
{
    make_real_checkpoint();
    Checkpoint real;
    assert_int_equal(checkpoint_open(&real, "real", &(Error){0}), CHECKPOINT_GOOD);
    Contents *contents = &real.contents;
    Model *model = contents->problem->model;
    if (!contents->incumbent.values)
        contents->incumbent.values = NEW(double, contents->original->columns);
    double *numbers[] = {model->cost, model->lower, model->by_row.value, contents->incumbent.values,
                         &contents->standing.seconds};
    for (int k = 0; k < COUNT_OF(numbers); k++) {
        double sound = *numbers[k];
        *numbers[k] = k % 2 ? INFINITY : NAN;
        assert_int_equal(verdict_on_contents(contents), CHECKPOINT_REFUSED);
        *numbers[k] = sound;
    }
    assert_int_equal(verdict_on_contents(contents), CHECKPOINT_GOOD);
    contents->standing.effort.nodes = INT64_MAX;
    assert_int_equal(verdict_on_contents(contents), CHECKPOINT_REFUSED);
    checkpoint_close(&real);
}

/* These go into a checkpoint as numbers, so their lists may grow only at the end. */
_Static_assert(ENTITY_SEMICONTINUOUS == 0 && ENTITY_PARTIAL_INTEGER == 1 && ENTITY_SOS1 == 2 &&
                   ENTITY_SOS2 == 3 && ENTITY_INDICATOR == 4,
               "format 1 numbers the kinds of entity");
_Static_assert(STEP_SOLVE == 0 && STEP_REDEFINE == 1 && STEP_TAKE_OVER == 2 && STEP_SWITCH == 3,
               "format 1 numbers the steps of postsolve");
_Static_assert(BASIC == 0 && AT_LOWER == 1 && AT_UPPER == 2 && NONBASIC_FREE == 3,
               "format 1 numbers the places in a basis");
_Static_assert(COPPICE_TREE_ACTIVE == 0 && COPPICE_TREE_SEARCHED == 1 && COPPICE_TREE_ABORTED == 2,
               "format 1 numbers the states of a local tree");

static void pack_option(Wire *wire, char *name, char *choice, double value)
{
    wire_text(wire, &name);
    wire_text(wire, &choice);
    wire_double(wire, &value);
}

TEST(a_cut_is_kept_when_its_separator_is_gone)
{
    Cut *cut = cut_create((SparseVector){1, (int[]){0}, (double[]){1}}, 2, SCOPE_GLOBAL, GOMORY_CUTS),
        *read = NULL;
    Wire wire = {0};
    wire_cut(&wire, &cut, 1);
    char *name = memmem(wire.bytes.data, wire.bytes.size, "gomory", strlen("gomory"));
    assert_non_null(name);
    *name = 'h';
    Wire reader = wire_reader(wire.bytes);
    wire_cut(&reader, &read, 1);
    assert_true(!reader.failed && read->rhs == cut->rhs && read->source == POOL_CUTS);
    cut_release(cut);
    cut_release(read);
    free(wire.bytes.data);
}

TEST(options_and_components_are_found_by_name_when_their_lists_have_changed)
{
    Wire wire = {0};
    wire_count(&wire, &(int){4});
    pack_option(&wire, "long-forgotten", "", -5);
    pack_option(&wire, "gap", "", 0.25);
    pack_option(&wire, "kernel", "always", 17);
    pack_option(&wire, "layout", "long-forgotten", LAYOUT_SPLIT);
    wire_int(&wire, &(int){COVER_CUTS});
    wire_text(&wire, &(char *){"cuts.gomory"});
    wire_int(&wire, &(int){COMPONENT_COUNT + 7});
    wire_text(&wire, &(char *){"cuts.unheard-of"});

    Wire reader = wire_reader(wire.bytes);
    Options options;
    Component moved = 0, unknown = 0;
    wire_options(&reader, &options);
    wire_component_name(&reader, &moved);
    wire_component_name(&reader, &unknown);
    assert_true(!reader.failed && options.gap == 0.25 &&
                options.reliability == default_options().reliability);
    assert_true(options.kernel == KERNEL_ALWAYS && options.layout == LAYOUT_AUTO);
    assert_true(moved == GOMORY_CUTS && unknown == COMPONENT_COUNT);
    free(wire.bytes.data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_flipped_bit_every_truncation_and_every_lost_section_is_found),
        cmocka_unit_test(an_unknown_section_is_skipped_unless_it_is_essential),
        cmocka_unit_test(senseless_numbers_are_refused_though_the_checksums_hold),
        cmocka_unit_test(a_cut_is_kept_when_its_separator_is_gone),
        cmocka_unit_test(options_and_components_are_found_by_name_when_their_lists_have_changed),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
