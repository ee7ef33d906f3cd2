/* What all files share: encodings, compression, numbers and atomic output. */
#include "tests/support/check.h"

#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <uchar.h>
#include <unistd.h>

#include "common/base/random.h"
#include "common/formats/decimal.h"
#include "tests/support/files.h"

#define SMALL_LP "min\n 2.5 x\nend\n"
#define SMALL_MPS "ROWS\n N z\nCOLUMNS\n x z 2.5\nENDATA\n"
#define SMALL_MODEL "min 2.5 x + 0; x in [0, inf]"
#define MANY_TERMS 100000

static void put_text(FILE *file, const void *text)
{
    fputs(text, file);
}

static void replace_with(const char *path, const char *text)
{
    Error error = {0};
    if (!check_writable(path, &error) || !write_atomically(path, put_text, text, &error))
        fail_msg("%s", error.message);
}

TEST(line_endings_and_marks_do_not_matter)
{
    assert_reads_as(write_text("a.lp", "\xef\xbb\xbfmin\r\n 2.5\xc2\xa0x\r\nend\r\n\x1a"), SMALL_MODEL, "");
    assert_reads_as(write_text("a.mps", "ROWS\r N z\rCOLUMNS\r x z 2.5\rENDATA"), SMALL_MODEL, "");
    assert_refused(write_text("a.mps", "ROWS\r\n N z\rCOLUMNS\r\n\r\n x y 1\n"), 5, "not declared");
}

TEST(utf16_is_read_in_either_byte_order_with_or_without_its_mark)
{
    static const char16_t text[] = u"\ufeffmin\r\n é中𝑥\r\nend";
    char swapped[sizeof text];
    swab(text, swapped, sizeof text);
    for (int k = 0; k < 4; k++) {
        size_t skipped = k < 2 ? 0 : sizeof *text;
        write_bytes("a.lp", (k % 2 ? swapped : (const char *)text) + skipped,
                    sizeof text - sizeof *text - skipped);
        assert_reads_as("a.lp", "min 1 é中𝑥 + 0; é中𝑥 in [0, inf]", "");
    }
    static const char16_t half_a_pair[] = u"\ufeffmin \\ \xd835\n 2.5 x\nend";
    write_bytes("a.lp", half_a_pair, sizeof half_a_pair - sizeof *text);
    assert_reads_as("a.lp", SMALL_MODEL, "");
}

TEST(the_content_decides_the_format)
{
    assert_reads_as(write_text("plain", "\\ note\n" SMALL_LP), SMALL_MODEL, "");
    assert_reads_as(write_text("a.LP", "* note\n" SMALL_MPS), SMALL_MODEL, "");
    assert_reads_as(write_text("a.mps.gz", SMALL_LP), SMALL_MODEL, "");
    replace_with("a.GZ", SMALL_MPS);
    assert_int_equal(rename("a.GZ", "a.txt"), 0);
    assert_reads_as("a.txt", SMALL_MODEL, "");
    assert_refused(write_text("a.txt", "\nhello\n"), 2, "neither MPS");
}

TEST(missing_empty_and_binary_files_are_refused)
{
    static const char *const cases[][2] = {{"absent.lp", "absent.lp: cannot read: No such"},
                                           {".", "directory"}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        Error error = {0};
        assert_null(read_model(cases[k][0], (Warnings){0}, (Poll){0}, &error));
        assert_int_equal(error.kind, ERROR_BAD_INPUT);
        assert_contains(error.message, cases[k][1]);
    }
    assert_refused(write_text("a.mps", ""), 1, "empty");
    write_bytes("a.lp", "min\n x\0\nend", 11);
    assert_refused("a.lp", 2, "NUL byte");
    write_bytes("a.mps", "BZh91AY&SY\0", 11);
    assert_refused("a.mps", 1, "bzip2");
    write_bytes("a.lp", U"\ufeffmin", 16);
    assert_refused("a.lp", 1, "UTF-32");
}

static void assert_each_beginning_is_refused(const char *bytes, size_t size)
{
    for (size_t length = 0; length < size; length++) {
        write_bytes("cut", bytes, length);
        Error error = {0};
        assert_null(read_model("cut", (Warnings){0}, (Poll){0}, &error));
        assert_int_equal(error.kind, ERROR_BAD_INPUT);
    }
}

TEST(a_file_cut_anywhere_is_refused)
{
    const char *lp = "max\n z: 2 x + y\nst\n c: -1 <= x - y <= 15\nbounds\n x <= 25\ngeneral\n x\nend";
    const char *mps =
        "NAME a\nROWS\n N z\n L c\nCOLUMNS\n x z 25 c 1\nRHS\n r c 15\nBOUNDS\n UP b x 4\nENDATA";
    assert_each_beginning_is_refused(lp, strlen(lp));
    assert_each_beginning_is_refused(mps, strlen(mps));
}

TEST(damaged_gzip_is_refused_even_if_all_its_text_is_there)
{
    replace_with("a.gz", SMALL_LP);
    char bytes[256];
    int file = open("a.gz", O_RDONLY);
    size_t size = (size_t)read(file, bytes, sizeof bytes);
    close(file);
    assert_in_range(size, 20, sizeof bytes - 1);
    assert_each_beginning_is_refused(bytes, size);
    write_bytes("a.gz", bytes, size - 1);
    assert_refused("a.gz", 4, "gzip data is truncated");
    bytes[size - 6] ^= 1; /* in the checksum */
    write_bytes("a.gz", bytes, size);
    assert_refused("a.gz", 1, "gzip data is corrupt");
}

static void put_long_lp(FILE *file, const void *context)
{
    (void)context;
    fputs("min", file);
    for (int k = 0; k < MANY_TERMS; k++)
        fprintf(file, "+2x%d", k);
    fputs("\nend", file);
}

static void put_long_mps(FILE *file, const void *context)
{
    (void)context;
    fputs("ROWS\n N z\nCOLUMNS\n", file);
    for (int k = 0; k < MANY_TERMS; k++)
        fprintf(file, " %d z 2\n", k);
    fputs("ENDATA", file);
}

static bool count_down(void *polls_left)
{
    return --*(int *)polls_left < 0;
}

TEST(a_long_file_stops_at_any_poll_without_an_error)
{
    for (int format = 0; format < 2; format++) {
        Error error = {0};
        assert_true(write_atomically("long", format ? put_long_lp : put_long_mps, NULL, &error));
        Model *model = NULL;
        int allowed = 0;
        for (; !model; allowed++) {
            int left = allowed;
            model = read_model("long", (Warnings){0}, (Poll){count_down, &left}, &error);
            assert_int_equal(error.kind, ERROR_NONE);
            assert_int_equal(left, model ? 0 : -1);
        }
        assert_true(allowed > 4);
        assert_int_equal(model->columns, MANY_TERMS);
        model_free(model);
    }
}

TEST(numbers_are_rounded_as_the_c_library_rounds_them)
{
    Random random = {1};
    for (int trial = 0; trial < 100000; trial++) {
        char text[64];
        int digits = random_between(&random, 1, 24), point = random_between(&random, 0, digits);
        for (int k = 0; k <= digits; k++)
            text[k] = (char)(k == point ? '.' : '0' + random_between(&random, 0, 9));
        int reach = trial % 4 ? 25 : 340;
        snprintf(text + digits + 1, 8, "e%d", random_between(&random, -reach, reach));
        double value;
        assert_true(parse_number(slice_of(text), &value));
        assert_near(value, strtod(text, NULL), 0);
        assert_near(strtod(format_number(-value).text, NULL), -value, 0);
    }
    assert_string_equal(format_number(-0.05).text, "-0.05");
    assert_string_equal(format_number(1200).text, "1200");
}

TEST(a_distant_digit_breaks_a_tie)
{
    char text[1100];
    double value;
    snprintf(text, sizeof text, "9007199254740993.%01000d", 0);
    assert_true(parse_number(slice_of(text), &value) && value == 0x1p53);
    snprintf(text, sizeof text, "9007199254740993.%01000d", 1);
    assert_true(parse_number(slice_of(text), &value) && value == 0x1p53 + 2);
}

static void assert_no_temporary_file(void)
{
    glob_t found;
    assert_int_equal(glob(".*.tmp", 0, NULL, &found), GLOB_NOMATCH);
    globfree(&found);
}

TEST(replacing_keeps_links_and_permissions)
{
    assert_true(mkdir("inner", 0700) == 0 && symlink("../target", "inner/link") == 0);
    replace_with("inner/link", "first");
    assert_int_equal(chmod("target", 0662), 0);
    replace_with("inner/link", "second");
    struct stat status;
    assert_true(lstat("inner/link", &status) == 0 && S_ISLNK(status.st_mode));
    assert_true(stat("target", &status) == 0 && (status.st_mode & ALLPERMS) == 0662);
    assert_file_holds("target", "second");
    assert_no_temporary_file();
}

TEST(a_write_that_fails_leaves_the_old_file)
{
    write_text("kept", "old");
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max}), 0);
    Error plain = {0}, gzipped = {0};
    bool written = write_atomically("kept", put_long_lp, NULL, &plain) ||
                   write_atomically("kept.gz", put_long_lp, NULL, &gzipped);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_false(written);
    assert_contains(plain.message, "kept: cannot write: File too large");
    assert_int_equal(access("kept.gz", F_OK), -1);
    assert_file_holds("kept", "old");
    assert_no_temporary_file();
}

TEST(a_pipe_is_written_in_place)
{
    assert_int_equal(mkfifo("pipe", 0600), 0);
    int pipe = open("pipe", O_RDONLY | O_NONBLOCK);
    replace_with("pipe", "through");
    char text[16] = "";
    assert_int_equal(read(pipe, text, sizeof text), 7);
    close(pipe);
}

TEST(standard_output_is_continued_when_it_is_a_file)
{
    fflush(stdout);
    int usual = dup(STDOUT_FILENO), log = creat("log", 0600);
    dup2(log, STDOUT_FILENO);
    fputs("before ", stdout);
    bool written = write_atomically("/dev/stdout", put_text, "middle", &(Error){0});
    fputs(" after", stdout);
    fflush(stdout);
    dup2(usual, STDOUT_FILENO);
    close(usual);
    close(log);
    assert_true(written);
    assert_file_holds("log", "before middle after");
}

TEST(a_path_that_cannot_be_written_is_bad_input)
{
    assert_int_equal(symlink("loop", "loop"), 0);
    static const char *const paths[] = {"absent/a", ".", "", "loop"};
    for (int k = 0; k < COUNT_OF(paths); k++) {
        Error error = {0};
        assert_false(check_writable(paths[k], &error));
        assert_int_equal(error.kind, ERROR_BAD_INPUT);
    }
    assert_true(check_writable("new", &(Error){0}));
    assert_int_equal(access("new", F_OK), -1);
    assert_no_temporary_file();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_endings_and_marks_do_not_matter),
        cmocka_unit_test(utf16_is_read_in_either_byte_order_with_or_without_its_mark),
        cmocka_unit_test(the_content_decides_the_format),
        cmocka_unit_test(missing_empty_and_binary_files_are_refused),
        cmocka_unit_test(a_file_cut_anywhere_is_refused),
        cmocka_unit_test(damaged_gzip_is_refused_even_if_all_its_text_is_there),
        cmocka_unit_test(a_long_file_stops_at_any_poll_without_an_error),
        cmocka_unit_test(numbers_are_rounded_as_the_c_library_rounds_them),
        cmocka_unit_test(a_distant_digit_breaks_a_tie),
        cmocka_unit_test(replacing_keeps_links_and_permissions),
        cmocka_unit_test(a_write_that_fails_leaves_the_old_file),
        cmocka_unit_test(a_pipe_is_written_in_place),
        cmocka_unit_test(standard_output_is_continued_when_it_is_a_file),
        cmocka_unit_test(a_path_that_cannot_be_written_is_bad_input),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
