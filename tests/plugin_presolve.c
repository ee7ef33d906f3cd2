/* Where a plugin meets presolve and the start of an epoch. */
#include "tests/support/handles.h"

#include <string.h>

#include "tests/support/files.h"

static CoppiceCode make_rows_extra(CoppiceCall *call, void *state)
{
    (void)state;
    for (int row = 0; row < coppice_call_model(call)->rows; row++)
        coppice_make_extra_row(call, row);
    return COPPICE_OK;
}

TEST(extra_rows_join_the_base_if_the_lp_is_unbounded_without_them)
{
    const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, "sparing", .preprocess = make_rows_extra};
    const struct {
        const char *rows;
        CoppiceStatus status;
    } cases[] = {{"2 x + 3 y <= 13\n 3 x + y <= 10", COPPICE_OPTIMAL},
                 {"2 x - 3 y <= 13", COPPICE_UNBOUNDED},
                 {"x - y >= 1\n y - x >= 1", COPPICE_INFEASIBLE}};
    for (int k = 0; k < 3 * COUNT_OF(cases); k++) {
        char text[128];
        snprintf(text, sizeof text, "Maximize\n x + y\nSubject To\n %s\nGeneral\n x y\nEnd\n",
                 cases[k / 3].rows);
        Coppice *coppice = handle_with(NULL, &plugin, NULL);
        vary_ranks(coppice, k);
        assert_succeeds(coppice, coppice_read_model(coppice, write_text("model.lp", text)));
        assert_succeeds(coppice, coppice_solve(coppice));
        assert_int_equal(coppice_status(coppice), cases[k / 3].status);
        assert_true(cases[k / 3].status != COPPICE_OPTIMAL || coppice_objective(coppice) == 5);
        coppice_free(coppice);
    }
}

static CoppiceCode prove_zeros_optimal(CoppiceCall *call, void *state)
{
    (void)state;
    coppice_submit(call, (double[]){0});
    coppice_prune(call);
    return COPPICE_OK;
}

static void keep_presolve_line(void *log, CoppiceLogKind kind, const char *line)
{
    (void)kind;
    WarningLog *lines = log;
    if (strstr(line, "Presolved"))
        snprintf(lines->text, sizeof lines->text, "%s", line);
}

TEST(a_proof_by_preprocessing_is_not_logged_as_infeasibility)
{
    const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, "prover", .preprocess = prove_zeros_optimal};
    Coppice *coppice = handle_with(NULL, &plugin, NULL);
    WarningLog log = {0};
    coppice_set_log(coppice, keep_presolve_line, &log);
    coppice_add_column(coppice, NULL, 1, 0, 5, true);
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_int_equal(coppice_status(coppice), COPPICE_OPTIMAL);
    assert_contains(log.text, "to no better solution");
    coppice_free(coppice);
}

TEST(a_plugin_outside_the_search_allows_columns_that_it_never_made)
{
    const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, .name = "bystander"};
    Coppice *coppice = handle_with(NULL, &plugin, NULL);
    coppice_add_column(coppice, NULL, -1, 0, INFINITY, false);
    coppice_add_column(coppice, NULL, 2, 0, INFINITY, false);
    coppice_add_column(coppice, NULL, 1, 0, 1, true);
    for (int value = 0; value < 2; value++)
        coppice_add_indicator(coppice, NULL, 2, value, -INFINITY, 3 + 2 * value, 2, (int[]){0, 1},
                              (double[]){1, -1});
    set_number(coppice, "presolve", false);
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_near(coppice_objective(coppice), -4, 1e-6);
    coppice_free(coppice);
}

static CoppiceCode make_first_column_base(CoppiceCall *call, void *is_wanted)
{
    if (*(const bool *)is_wanted)
        coppice_make_base_column(call, 0);
    return COPPICE_OK;
}

TEST(a_base_column_outlasts_presolve_though_it_is_fixed)
{
    const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, "keeper", .preprocess = make_first_column_base};
    for (int is_base = 0; is_base <= 1; is_base++) {
        Coppice *coppice = handle_with(NULL, &plugin, &(bool){is_base});
        WarningLog log = {0};
        coppice_set_log(coppice, keep_presolve_line, &log);
        coppice_add_column(coppice, NULL, 1, 2, 2, true);
        assert_succeeds(coppice, coppice_solve(coppice));
        assert_contains(log.text, is_base ? " 1 column" : " 0 columns");
        coppice_free(coppice);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(extra_rows_join_the_base_if_the_lp_is_unbounded_without_them),
        cmocka_unit_test(a_proof_by_preprocessing_is_not_logged_as_infeasibility),
        cmocka_unit_test(a_plugin_outside_the_search_allows_columns_that_it_never_made),
        cmocka_unit_test(a_base_column_outlasts_presolve_though_it_is_fixed),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
