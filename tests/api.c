/* The public API, through coppice.h alone. */
#include "tests/support/check.h"

#include <coppice.h>
#include <jansson.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define assert_ok(call) assert_int_equal(call, COPPICE_OK)

static void assert_refused(const Coppice *coppice, CoppiceCode code, const char *words)
{
    assert_int_equal(code, COPPICE_BAD_INPUT);
    if (!strstr(coppice_error(coppice), words))
        fail_msg("'%s' lacks '%s'", coppice_error(coppice), words);
}

typedef struct {
    char path[64];
} TemporaryFile;

static TemporaryFile temporary_file(const char *extension, const char *text)
{
    TemporaryFile file;
    snprintf(file.path, sizeof file.path, "/tmp/coppice-api-XXXXXX%s", extension);
    int descriptor = mkstemps(file.path, (int)strlen(extension));
    assert_int_equal(write(descriptor, text, strlen(text)), strlen(text));
    close(descriptor);
    return file;
}

/* Maximises 3x + 5y - z + 1, or minimises its negative, with x <= 4, 2y <= 12 and 3x + 2y + z <= 17. The LP
 * gives 36 at (5/3, 6, 0), and integers give 34 at (1, 6, 0). */
static Coppice *small_model(CoppiceSense sense, bool integer)
{
    double sign = sense == COPPICE_MAXIMIZE ? 1 : -1;
    Coppice *coppice = coppice_create();
    assert_ok(coppice_add_column(coppice, "x", 3 * sign, 0, INFINITY, integer));
    assert_ok(coppice_add_column(coppice, "y", 5 * sign, 0, 1e30, integer));
    assert_ok(coppice_add_column(coppice, NULL, -sign, 0, INFINITY, integer));
    assert_ok(coppice_set_objective(coppice, sense, sign));
    assert_ok(coppice_add_row(coppice, NULL, -INFINITY, 4, 1, (int[]){0}, (double[]){1}));
    assert_ok(coppice_add_row(coppice, "twice", -INFINITY, 12, 2, (int[]){1, 1}, (double[]){1, 1}));
    assert_ok(coppice_add_row(coppice, "shared", -INFINITY, 17, 3, (int[]){2, 0, 1}, (double[]){1, 3, 2}));
    return coppice;
}

static void assert_optimum(Coppice *coppice, double optimum)
{
    assert_ok(coppice_solve(coppice));
    assert_int_equal(coppice_status(coppice), COPPICE_OPTIMAL);
    assert_near(coppice_objective(coppice), optimum, 1e-6);
    assert_near(coppice_bound(coppice), optimum, 1e-6);
    assert_near(coppice_gap(coppice), 0, 1e-6);
}

TEST(results_and_duals_are_in_the_models_own_sense)
{
    for (CoppiceSense sense = COPPICE_MINIMIZE; sense <= COPPICE_MAXIMIZE; sense++) {
        double sign = sense == COPPICE_MAXIMIZE ? 1 : -1;
        Coppice *lp = small_model(sense, false), *mip = small_model(sense, true);
        assert_optimum(lp, 36 * sign);
        assert_near(coppice_duals(lp)[0], 0, 1e-9);
        assert_near(coppice_duals(lp)[1], 1.5 * sign, 1e-9);
        assert_near(coppice_reduced_costs(lp)[2], -2 * sign, 1e-9);
        assert_optimum(mip, 34 * sign);
        assert_near(coppice_values(mip)[1], 6, 0);
        assert_null(coppice_duals(mip));
        coppice_free(lp);
        coppice_free(mip);
    }
}

TEST(a_model_can_be_changed_written_read_and_solved_again)
{
    Coppice *coppice = small_model(COPPICE_MAXIMIZE, true);
    assert_optimum(coppice, 34);
    assert_ok(coppice_add_row(coppice, NULL, 2, INFINITY, 1, (int[]){0}, (double[]){1}));
    assert_int_equal(coppice_status(coppice), COPPICE_UNKNOWN);
    assert_true(isnan(coppice_objective(coppice)) && !coppice_values(coppice));
    assert_optimum(coppice, 32);
    TemporaryFile file = temporary_file(".mps", "");
    assert_ok(coppice_write_model(coppice, file.path));
    assert_ok(coppice_set_objective(coppice, COPPICE_MINIMIZE, 100));
    assert_optimum(coppice, 95);
    assert_ok(coppice_read_model(coppice, file.path));
    assert_string_equal(coppice_column_name(coppice, 2), "x2");
    assert_string_equal(coppice_row_name(coppice, 3), "r3");
    assert_null(coppice_row_name(coppice, 4));
    assert_optimum(coppice, 32);
    assert_refused(coppice, coppice_write_model(coppice, file.path), "overwrite");
    remove(file.path);
    coppice_free(coppice);
}

TEST(priorities_are_read_and_written)
{
    Coppice *coppice = small_model(COPPICE_MAXIMIZE, true);
    TemporaryFile given = temporary_file(".ord", "NAME\n UP y 7\nENDATA\n"),
                  written = temporary_file(".ord", "");
    assert_ok(coppice_read_priorities(coppice, given.path));
    assert_ok(coppice_set_priority(coppice, 0, 3, COPPICE_DOWN_FIRST));
    assert_ok(coppice_write_priorities(coppice, written.path));
    FILE *file = fopen(written.path, "r");
    char word[32], words[256] = "";
    for (int length = 0; fscanf(file, "%31s", word) == 1;)
        length += snprintf(words + length, sizeof words - (size_t)length, "%s ", word);
    fclose(file);
    assert_non_null(strstr(words, "UP y 7 "));
    assert_non_null(strstr(words, "DN x 3 "));
    remove(given.path);
    remove(written.path);
    coppice_free(coppice);
}

TEST(a_new_handle_solves_the_empty_model)
{
    Coppice *coppice = coppice_create();
    assert_ok(coppice_join(coppice));
    assert_int_equal(coppice_rank(coppice), 0);
    assert_optimum(coppice, 0);
    coppice_free(coppice);
    coppice_free(NULL);
}

TEST(a_bad_call_changes_nothing)
{
    Coppice *coppice = small_model(COPPICE_MAXIMIZE, true);
    TemporaryFile options = temporary_file("", "node-limit = 0\ngap = wide\n");
    assert_refused(coppice, coppice_add_column(coppice, "w", NAN, 0, 1, false), "column w");
    assert_refused(coppice, coppice_add_column(coppice, NULL, 1, INFINITY, INFINITY, false), "column x3");
    assert_refused(coppice, coppice_add_row(coppice, "r", 9, 9, 2, (int[]){0, 3}, (double[]){1, 1}),
                   "no column 3");
    assert_refused(coppice, coppice_add_row(coppice, "r", 9, 9, 1, (int[]){0}, (double[]){INFINITY}),
                   "entry 0");
    assert_refused(coppice, coppice_add_row(coppice, "r", 9, NAN, 0, NULL, NULL), "NaN");
    assert_refused(coppice, coppice_add_row(coppice, "r", 9, 9, 1, NULL, NULL), "missing");
    assert_refused(coppice, coppice_set_objective(coppice, COPPICE_MINIMIZE, NAN), "constant");
    assert_refused(coppice, coppice_set_option(coppice, "gap", NULL), "value");
    assert_refused(coppice, coppice_set_file(coppice, COPPICE_JSON_FILE, ""), "empty");
    assert_refused(coppice, coppice_read_model(coppice, "/no/such/model.mps"), "/no/such/model.mps");
    assert_refused(coppice, coppice_read_options(coppice, options.path), ":2: gap");
    assert_int_equal(coppice_column_count(coppice), 3);
    assert_int_equal(coppice_row_count(coppice), 3);
    assert_optimum(coppice, 34);
    assert_string_equal(coppice_error(coppice), "");
    remove(options.path);
    coppice_free(coppice);
}

static void count_warnings(void *count, CoppiceLogKind kind, const char *line)
{
    *(int *)count += kind == COPPICE_LOG_WARNING && strstr(line, "row shared is 24");
}

TEST(a_start_is_copied_and_an_infeasible_one_is_a_warning)
{
    Coppice *coppice = small_model(COPPICE_MAXIMIZE, true);
    int warnings = 0;
    double start[] = {4, 6, 0};
    coppice_set_log(coppice, count_warnings, &warnings);
    assert_ok(coppice_set_start(coppice, start));
    assert_optimum(coppice, 34);
    assert_int_equal(warnings, 1);
    start[1] = 1;
    assert_ok(coppice_set_start(coppice, start));
    start[1] = NAN;
    assert_ok(coppice_set_option(coppice, "node-limit", "0"));
    assert_ok(coppice_solve(coppice));
    assert_int_equal(coppice_status(coppice), COPPICE_NODE_LIMIT);
    assert_near(coppice_objective(coppice), 18, 0);
    coppice_free(coppice);
}

static void interrupt_on_the_first_line(void *coppice, CoppiceLogKind kind, const char *line)
{
    if (kind == COPPICE_LOG_PROGRESS && strstr(line, coppice_version()))
        coppice_interrupt(coppice);
}

TEST(an_interrupt_ends_one_solve_only)
{
    Coppice *coppice = coppice_create();
    assert_ok(coppice_set_file(coppice, COPPICE_MODEL_FILE, SAMPLE_DIR "/p0033.mps"));
    coppice_set_log(coppice, interrupt_on_the_first_line, coppice);
    assert_ok(coppice_solve(coppice));
    assert_string_equal(coppice_status_name(coppice_status(coppice)), "interrupted");
    assert_int_equal(coppice_column_count(coppice), 33);
    coppice_set_log(coppice, NULL, NULL);
    assert_optimum(coppice, 3089);
    coppice_free(coppice);
}

static void *solve_in_thread(void *coppice)
{
    coppice_solve(coppice);
    return NULL;
}

TEST(two_solves_share_a_process)
{
    const char *const paths[] = {SAMPLE_DIR "/p0033.mps", SAMPLE_DIR "/lseu.mps"};
    const double optima[] = {3089, 1120};
    Coppice *handles[2];
    pthread_t threads[2];
    for (int k = 0; k < 2; k++) {
        handles[k] = coppice_create();
        assert_ok(coppice_set_option(handles[k], "threads", "2"));
        assert_ok(coppice_read_model(handles[k], paths[k]));
        assert_int_equal(pthread_create(&threads[k], NULL, solve_in_thread, handles[k]), 0);
    }
    for (int k = 0; k < 2; k++) {
        pthread_join(threads[k], NULL);
        assert_int_equal(coppice_status(handles[k]), COPPICE_OPTIMAL);
        assert_near(coppice_objective(handles[k]), optima[k], 1e-6);
        assert_true(coppice_lp_iterations(handles[k]) > 0);
        coppice_free(handles[k]);
    }
}

TEST(the_json_is_valid_when_names_are_not_utf8)
{
    TemporaryFile model =
        temporary_file("\xe9.mps", "NAME caf\xe9\"\nROWS\n N cost\nCOLUMNS\n \xff cost 1\nENDATA\n");
    TemporaryFile result = temporary_file(".json", "");
    Coppice *coppice = coppice_create();
    assert_ok(coppice_read_model(coppice, model.path));
    assert_ok(coppice_set_file(coppice, COPPICE_JSON_FILE, result.path));
    assert_optimum(coppice, 0);
    json_t *json = json_load_file(result.path, 0, NULL);
    const char *status = "", *name = "";
    json_int_t shared_cuts = -1;
    assert_ok(json_unpack(json, "{s:s, s:{s:s}, s:{s:{s:I}}}", "status", &status, "model", "name", &name,
                          "statistics", "counters", "cuts_from_other_workers", &shared_cuts));
    assert_string_equal(status, "optimal");
    assert_string_equal(name, "caf?\"");
    json_decref(json);
    remove(model.path);
    remove(result.path);
    coppice_free(coppice);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_and_duals_are_in_the_models_own_sense),
        cmocka_unit_test(a_model_can_be_changed_written_read_and_solved_again),
        cmocka_unit_test(priorities_are_read_and_written),
        cmocka_unit_test(a_new_handle_solves_the_empty_model),
        cmocka_unit_test(a_bad_call_changes_nothing),
        cmocka_unit_test(a_start_is_copied_and_an_infeasible_one_is_a_warning),
        cmocka_unit_test(an_interrupt_ends_one_solve_only),
        cmocka_unit_test(two_solves_share_a_process),
        cmocka_unit_test(the_json_is_valid_when_names_are_not_utf8),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
