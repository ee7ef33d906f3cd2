/* Entities through the public API. */
#include "tests/support/files.h"
#include "tests/support/handles.h"

static Coppice *with_columns(int count, double cost, double lower, double upper)
{
    Coppice *coppice = handle_with(NULL, NULL, NULL);
    for (int k = 0; k < count; k++)
        assert_succeeds(coppice, coppice_add_column(coppice, NULL, cost, lower, upper, false));
    return coppice;
}

static double optimum_of(Coppice *coppice)
{
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_int_equal(coppice_status(coppice), COPPICE_OPTIMAL);
    return coppice_objective(coppice);
}

static void assert_bad(const Coppice *coppice, CoppiceCode code, const char *words)
{
    assert_int_equal(code, COPPICE_BAD_INPUT);
    assert_contains(coppice_error(coppice), words);
}

/* Lots of at least 5 at 1 a unit plus 4 each, or any amount at 3 a unit. */
TEST(a_fixed_cost_is_paid_only_for_a_lot)
{
    Coppice *coppice = with_columns(2, 1, 0, INFINITY);
    assert_succeeds(coppice, coppice_set_cost(coppice, 1, 3));
    assert_succeeds(coppice, coppice_add_row(coppice, NULL, 0, INFINITY, 2, (int[]){0, 1}, (double[]){1, 1}));
    assert_succeeds(coppice, coppice_set_semicontinuous(coppice, 0, 5, 4));
    assert_string_equal(coppice_column_name(coppice, 2), "x0_used");
    for (int demand = 0; demand <= 8; demand++) {
        assert_succeeds(coppice, coppice_set_sides(coppice, 0, demand, INFINITY));
        assert_near(optimum_of(coppice), fmin(3 * demand, 4 + fmax(demand, 5)), 1e-9);
    }
    coppice_free(coppice);
}

TEST(a_function_with_a_jump_can_stand_in_a_row)
{
    Coppice *coppice = with_columns(1, -1, -INFINITY, INFINITY);
    const double x[] = {-2, 0, 3, 3, 6}, y[] = {0, 4, 1, 5, 8}, limits[] = {0.5, 2, 6, 9},
                 furthest[] = {-1.75, 3, 4, 6};
    assert_succeeds(coppice, coppice_add_row(coppice, NULL, -INFINITY, 0, 0, NULL, NULL));
    assert_succeeds(coppice, coppice_add_piecewise(coppice, "f", 0, 0, COUNT_OF(x), x, y));
    for (int k = 0; k < COUNT_OF(limits); k++) {
        assert_succeeds(coppice, coppice_set_sides(coppice, 0, -INFINITY, limits[k]));
        assert_near(optimum_of(coppice), -furthest[k], 1e-9);
    }
    coppice_free(coppice);
}

/* The reference row puts the worthless column between the other two. */
TEST(a_reference_row_orders_a_set_and_entities_survive_changes)
{
    Coppice *coppice = with_columns(3, -1, 0, 2.5);
    const int all[] = {0, 1, 2};
    assert_succeeds(coppice, coppice_set_cost(coppice, 2, 0));
    assert_succeeds(coppice, coppice_add_row(coppice, NULL, -INFINITY, 99, 3, all, (double[]){1, 7, 4}));
    assert_near(optimum_of(coppice), -5, 1e-9);
    assert_succeeds(coppice, coppice_add_sos_by_row(coppice, "s", 2, 3, all, 0));
    assert_near(optimum_of(coppice), -2.5, 1e-9);
    assert_null(coppice_duals(coppice));
    assert_succeeds(coppice, coppice_set_partial_integer(coppice, 0, 3));
    assert_succeeds(coppice, coppice_add_column(coppice, "b", -9, 0, 1, true));
    assert_succeeds(coppice, coppice_add_indicator(coppice, NULL, 3, true, -INFINITY, 1, 2, (int[]){1, 1},
                                                   (double[]){1, 1}));
    assert_near(optimum_of(coppice), -11, 1e-9);
    const char *const faults[][2] = {
        {"x0 1\nx1 0.5\n", "SOS2 s has two nonzero members that are not neighbours"},
        {"x0 1.5\n", "partial integer x0 is 1.5"},
        {"x1 2\nb 1\n", "indicator i2 is switched on"}};
    for (int k = 0; k < COUNT_OF(faults); k++) {
        CoppiceCheck check;
        assert_succeeds(coppice,
                        coppice_check_solution(coppice, write_text("solution", faults[k][0]), &check));
        assert_contains(check.worst_violation, faults[k][1]);
    }
    assert_succeeds(coppice, coppice_set_integer(coppice, 3, false));
    assert_bad(coppice, coppice_solve(coppice), "column b switches an indicator");
    coppice_free(coppice);
}

TEST(a_start_that_breaks_an_entity_is_repaired)
{
    Coppice *coppice = with_columns(2, 1, 0, INFINITY);
    assert_succeeds(coppice, coppice_add_row(coppice, NULL, 2, INFINITY, 2, (int[]){0, 1}, (double[]){1, 2}));
    assert_succeeds(coppice, coppice_set_semicontinuous(coppice, 1, 3, 0));
    assert_succeeds(coppice, coppice_set_start(coppice, (double[]){0, 1}));
    assert_near(optimum_of(coppice), 2, 1e-9);
    assert_string_equal(coppice->outcome.incumbents.items[0].source, "start-repair");
    coppice_free(coppice);
}

static CoppiceCode forbid_first_column(CoppiceCall *call, void *state, const double *values, bool *feasible)
{
    (void)state;
    *feasible = values[0] < 1e-6;
    if (!*feasible)
        coppice_add_cut(call, COPPICE_GLOBAL, -INFINITY, 0, 1, (int[]){0}, (double[]){1});
    return COPPICE_OK;
}

TEST(a_plugin_sees_only_the_columns_of_the_model)
{
    const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, .name = "forbid", .check = forbid_first_column};
    Coppice *coppice = with_columns(3, -1, 0, 4);
    assert_succeeds(coppice, coppice_set_plugin(coppice, &plugin, NULL));
    assert_succeeds(coppice, coppice_set_cost(coppice, 0, -2));
    assert_succeeds(coppice, coppice_add_sos(coppice, NULL, 1, 3, (int[]){0, 1, 2}, NULL));
    assert_near(optimum_of(coppice), -4, 1e-9);
    assert_succeeds(coppice, coppice_add_column(coppice, NULL, 0, 0, 1, true));
    assert_succeeds(coppice, coppice_add_column(coppice, NULL, 1, 0, INFINITY, false));
    assert_succeeds(coppice, coppice_add_indicator(coppice, NULL, 3, true, -INFINITY, 1, 2, (int[]){1, 4},
                                                   (double[]){1, 1}));
    assert_bad(coppice, coppice_solve(coppice), "with this plugin");
    coppice_free(coppice);
}

static CoppiceCode allow_one_lot(CoppiceCall *call, void *state, const double *values, bool *feasible)
{
    (void)call, (void)state;
    *feasible = values[0] < 1e-6 || values[1] < 1e-6;
    return COPPICE_OK;
}

TEST(a_point_that_is_refused_without_a_cut_is_left_by_splitting_an_entity)
{
    const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, .name = "one", .check = allow_one_lot};
    Coppice *coppice = with_columns(2, -1, 0, 3);
    assert_succeeds(coppice, coppice_set_plugin(coppice, &plugin, NULL));
    assert_succeeds(coppice, coppice_set_cost(coppice, 1, -2));
    for (int column = 0; column < 2; column++)
        assert_succeeds(coppice, coppice_set_semicontinuous(coppice, column, 3, 0));
    assert_near(optimum_of(coppice), -6, 1e-9);
    coppice_free(coppice);
}

TEST(bad_entities_are_refused_by_name_and_change_nothing)
{
    Coppice *coppice = with_columns(2, 1, -INFINITY, 4);
    const double rising[] = {1, 2, 3}, unsorted[] = {1, 3, 2};
    assert_bad(coppice, coppice_add_piecewise(coppice, "f", COPPICE_OBJECTIVE, 0, 3, unsorted, rising),
               "function f: breakpoint 2");
    assert_bad(coppice, coppice_add_piecewise(coppice, "f", 0, 0, 3, rising, rising), "no row 0");
    assert_bad(coppice, coppice_add_sos(coppice, "s", 1, 2, (int[]){0, 2}, NULL),
               "set s: there is no column 2");
    assert_bad(coppice, coppice_add_sos(coppice, "s", 1, 2, (int[]){1, 1}, NULL), "x1 is a member twice");
    assert_bad(coppice, coppice_add_sos(coppice, "s", 3, 2, (int[]){0, 1}, NULL), "1 or 2");
    assert_bad(coppice, coppice_add_indicator(coppice, "i", 0, true, 0, 0, 0, NULL, NULL),
               "x0 is not a binary");
    assert_bad(coppice, coppice_set_semicontinuous(coppice, 0, NAN, 0), "column x0");
    assert_bad(coppice, coppice_set_partial_integer(coppice, 0, 2), "needs a lower bound");
    assert_bad(coppice, coppice_set_priority(coppice, -1, 0, COPPICE_UP_FIRST), "no column -1");
    assert_int_equal(coppice_model(coppice)->entity_count, 0);
    assert_int_equal(coppice_column_count(coppice), 2);
    coppice_free(coppice);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fixed_cost_is_paid_only_for_a_lot),
        cmocka_unit_test(a_function_with_a_jump_can_stand_in_a_row),
        cmocka_unit_test(a_reference_row_orders_a_set_and_entities_survive_changes),
        cmocka_unit_test(a_start_that_breaks_an_entity_is_repaired),
        cmocka_unit_test(a_plugin_sees_only_the_columns_of_the_model),
        cmocka_unit_test(a_point_that_is_refused_without_a_cut_is_left_by_splitting_an_entity),
        cmocka_unit_test(bad_entities_are_refused_by_name_and_change_nothing),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
