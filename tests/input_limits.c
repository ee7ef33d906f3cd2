/* The limits on inputs, made small so that a file can stand on either side of each. input_limits.sh has the
 * real ones. */
#include "tests/support/check.h"

#include <fcntl.h>
#include <unistd.h>

#include "common/formats/text.h"
#include "master/checkpoint/file.h"
#include "tests/support/files.h"

#define LONG_LINE (3 * TEXT_BYTES_BETWEEN_POLLS + 5)

static Error error_within(const InputLimits *limits, const char *path)
{
    Error error = {0};
    Text text;
    if (text_open_within(&text, path, limits, (Poll){0}, &error))
        model_free(read_model_from_text(&text, (Warnings){0}));
    text_close(&text);
    return error;
}

static void assert_just_within(Limit limit, int64_t amount, const char *path, const char *message)
{
    InputLimits limits = input_limits;
    limits.most[limit] = amount;
    assert_string_equal(error_within(&limits, path).message, "");
    limits.most[limit]--;
    Error error = error_within(&limits, path);
    assert_int_equal(error.kind, ERROR_BAD_INPUT);
    assert_string_equal(error.message, message);
}

TEST(a_model_is_refused_at_the_line_where_it_outgrows_a_limit)
{
    write_text("a.mps", "ROWS\n N z\n L c\n L d\nCOLUMNS\n x c 1 d 1\n y c 1\n w d 1\nENDATA\n");
    assert_just_within(LIMIT_ROWS, 2, "a.mps", "a.mps:4: the model is too large; the limit is 1 rows");
    assert_just_within(LIMIT_COLUMNS, 3, "a.mps", "a.mps:8: the model is too large; the limit is 2 columns");
    assert_just_within(LIMIT_NONZEROS, 4, "a.mps",
                       "a.mps:8: the model is too large; the limit is 3 nonzeros");
    write_text("a.lp", "min x\nst\n x + y\n + w <= 1\n x >= 0\nbounds\n v <= 1\nend\n");
    assert_just_within(LIMIT_ROWS, 2, "a.lp", "a.lp:5: the model is too large; the limit is 1 rows");
    assert_just_within(LIMIT_COLUMNS, 4, "a.lp", "a.lp:7: the model is too large; the limit is 3 columns");
    assert_just_within(LIMIT_NONZEROS, 4, "a.lp", "a.lp:5: the model is too large; the limit is 3 nonzeros");
}

static void put_long_line(FILE *file, const void *context)
{
    (void)context;
    fprintf(file, "min\n%*s\nend\n", LONG_LINE, "x");
}

TEST(lines_and_files_are_measured_unpacked)
{
    assert_true(write_atomically("a.lp", put_long_line, NULL, &(Error){0}) &&
                write_atomically("a.gz", put_long_line, NULL, &(Error){0}));
    assert_just_within(LIMIT_LINE_BYTES, LONG_LINE, "a.lp",
                       "a.lp:2: the line is too large; the limit is 786436 bytes");
    assert_just_within(LIMIT_LINE_BYTES, LONG_LINE, "a.gz",
                       "a.gz:2: the line is too large; the limit is 786436 bytes");
    assert_just_within(LIMIT_FILE_BYTES, LONG_LINE + 9, "a.lp",
                       "a.lp: the file is too large; the limit is 786445 bytes, unpacked");
    assert_just_within(LIMIT_FILE_BYTES, LONG_LINE + 9, "a.gz",
                       "a.gz: the file is too large; the limit is 786445 bytes, unpacked");
    InputLimits limits = input_limits;
    limits.unsuspected_bytes = 0;
    assert_string_equal(error_within(&limits, "a.lp").message, "");
    assert_contains(error_within(&limits, "a.gz").message, "a.gz: the gzip data unpacks too far");
}

static Error fault_of_claim(uint64_t size)
{
    enum { SIZE_AT = 44, CHAIN_AT = 56, BYTES = 60 };
    SectionWriter writer = begin_sections(open("claim", O_RDWR | O_CREAT | O_TRUNC, 0600));
    write_section(&writer, "problem", true, (Bytes){0});
    uint8_t bytes[BYTES];
    assert_int_equal(pread(writer.descriptor, bytes, sizeof bytes, 0), BYTES);
    close(writer.descriptor);
    memcpy(bytes + SIZE_AT, &(uint64_t){htole64(size)}, sizeof size);
    memcpy(bytes + CHAIN_AT, &(uint32_t){htole32(crc32(0, bytes, CHAIN_AT))}, sizeof(uint32_t));
    write_bytes("claim", bytes, sizeof bytes);
    CheckpointFile file;
    Error fault = {0};
    checkpoint_file_open(&file, "claim", &fault);
    checkpoint_file_close(&file);
    return fault;
}

TEST(a_checkpoint_may_claim_any_size)
{
    assert_contains(fault_of_claim((uint64_t)input_limits.most[LIMIT_FILE_BYTES]).message, "is cut short");
    assert_contains(fault_of_claim(UINT64_MAX).message, "claim: the file is too large");
}

/* As in a checkpoint or a message. */
TEST(a_packed_model_that_claims_a_billion_columns_gets_none)
{
    Wire claim = {0};
    wire_int(&claim, &(int){1}); /* the revision */
    for (int k = 0; k < 100; k++)
        wire_int(&claim, &(int){1000000000});
    Wire wire = wire_reader(claim.bytes);
    Model *model = NULL;
    wire_model(&wire, &model);
    assert_true(wire.failed && model->columns == 0 && model->rows == 0);
    model_free(model);
    free(claim.bytes.data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_model_is_refused_at_the_line_where_it_outgrows_a_limit),
        cmocka_unit_test(lines_and_files_are_measured_unpacked),
        cmocka_unit_test(a_checkpoint_may_claim_any_size),
        cmocka_unit_test(a_packed_model_that_claims_a_billion_columns_gets_none),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
