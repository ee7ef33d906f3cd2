/* Presolve on models written by hand: what it must find, what it must leave, and its contract with callers.
 */
#include "tests/support/check.h"

#include <string.h>

#include "common/base/numerics.h"
#include "common/model/builder.h"
#include "common/model/check.h"
#include "common/presolve/problem.h"
#include "tests/support/enumerate.h"

enum { MOST_COLUMNS = 6, MOST_ROWS = 4, CHAIN = 20000 };

/* Rows and columns end at the first that is all zeros. */
typedef struct {
    struct {
        double cost, lower, upper;
        bool integer;
    } columns[MOST_COLUMNS + 1];
    struct {
        double lower, entries[MOST_COLUMNS], upper;
    } rows[MOST_ROWS + 1];
} Case;

static Model *model_of(const Case *written)
{
    ModelBuilder builder = {0};
    for (int k = 0; written->columns[k].lower != written->columns[k].upper; k++)
        builder_add_column(&builder, NULL, written->columns[k].cost, written->columns[k].lower,
                           written->columns[k].upper, written->columns[k].integer);
    for (int row = 0; written->rows[row].lower != 0 || written->rows[row].upper != 0; row++) {
        builder_add_row(&builder, NULL, written->rows[row].lower, written->rows[row].upper);
        for (int k = 0; k < builder.columns.count; k++)
            builder_add_entry(&builder, row, k, written->rows[row].entries[k]);
    }
    return builder_finish(&builder);
}

/* With one reduction, or with all for COMPONENT_COUNT. */
static Problem *presolved(const Case *written, Component reduction, PresolveSettings settings)
{
    Options options = default_options();
    for (int other = 0; other <= PRESOLVE_COMPONENTS && reduction != COMPONENT_COUNT; other++)
        options.enabled[other] = other == (int)reduction;
    Model *model = model_of(written);
    Problem *problem = problem_create_with(model, &options, settings, NULL, (Poll){0});
    model_free(model);
    return problem;
}

static void expect_size(const Case *written, Component reduction, int rows, int columns)
{
    Problem *problem = presolved(written, reduction, (PresolveSettings){0});
    assert_int_equal(problem->model->rows, rows);
    assert_int_equal(problem->model->columns, columns);
    assert_near(enumerate_optimum(problem->model), enumerate_optimum(problem->original), 1e-9);
    problem_free(problem);
}

TEST(a_covering_row_that_contains_another_goes)
{
    expect_size(&(Case){{{1, 0, 1, true}, {1, 0, 1, true}, {1, 0, 1, true}},
                        {{1, {1, 1}, INFINITY}, {1, {1, 1, 1}, INFINITY}}},
                PRESOLVE_ROWS, 1, 3);
}

TEST(stuffing_leaves_one_item_which_is_a_slack)
{
    expect_size(&(Case){{{-9, 0, 2, false}, {-5, 0, 4, false}, {-1, 0, 2, false}, {-7, 0, 1, true}},
                        {{-INFINITY, {1, 1, 1, 2}, 5}}},
                PRESOLVE_SINGLETON_COLUMNS, 1, 1);
}

TEST(a_column_that_costs_more_than_the_penalty_is_fixed)
{
    expect_size(
        &(Case){{{7, 0, 5, true}, {1, 0, 5, true}, {3, 0, INFINITY, false}}, {{9, {2, 1, 1}, INFINITY}}},
        PRESOLVE_DUAL_FIXING, 1, 2);
}

TEST(probing_finds_equivalent_columns)
{
    expect_size(&(Case){{{1, 0, 1, true}, {-3, 0, 1, true}, {1, 0, 1, true}},
                        {{0.5, {1, -1}, INFINITY}, {-INFINITY, {1, 1, -1}, 1}}},
                PRESOLVE_PROBING, 2, 1);
    expect_size(&(Case){{{1, 0, 1, true}, {-3, 0, 1, true}, {1, 0, 1, true}},
                        {{-INFINITY, {1, 1}, 1}, {-INFINITY, {0, -1, -1}, -1}, {-0.5, {1, 0, -1}, INFINITY}}},
                PRESOLVE_PROBING, 3, 1);
}

TEST(a_triangle_of_conflicts_becomes_one_row)
{
    expect_size(&(Case){{{-1, 0, 1, true}, {-2, 0, 1, true}, {-3, 0, 1, true}},
                        {{-INFINITY, {1, 1}, 1}, {-INFINITY, {0, 1, 1}, 1}, {-INFINITY, {1, 0, 1}, 1}}},
                PRESOLVE_CLIQUE_MERGING, 1, 3);
}

TEST(an_implied_bound_shrinks_a_big_m_and_is_not_left_behind)
{
    Case written = {{{-3, 0, INFINITY, false}, {-2, 0, INFINITY, false}, {5, 0, 1, true}},
                    {{-INFINITY, {1, 1}, 10}, {-INFINITY, {1, 0, -1e6}, 1}, {-INFINITY, {-1, 2}, 4}}};
    Problem *problem = presolved(&written, COMPONENT_COUNT, (PresolveSettings){0});
    assert_int_equal(problem->model->columns, 3);
    assert_near(model_row(problem->model, 1).entries.value[1], -9, 1e-9);
    assert_true(isinf(problem->model->upper[0]) && isinf(problem->model->upper[1]));
    problem_free(problem);
}

TEST(the_control_of_a_variable_bound_is_not_substituted)
{
    Case choice = {{{3, 0, 1, true}, {1, 0, 1, true}, {2, 0, 1, true}, {-1, 0, 5, false}},
                   {{1, {1, 1, 1}, 1}, {-INFINITY, {-5, 0, 0, 1}, 0}}};
    expect_size(&choice, PRESOLVE_IMPLIED_FREE, 2, 4);
    choice.columns[3].integer = true;
    expect_size(&choice, PRESOLVE_IMPLIED_FREE, 1, 3);
}

TEST(what_rounding_leaves_of_a_row_proves_nothing)
{
    Case written = {{{-1, 0, 1, true}}, {{7e-13, {1e-12}, 7e-13}}};
    Problem *problem = presolved(&written, COMPONENT_COUNT, (PresolveSettings){0});
    assert_false(problem->infeasible);
    assert_near(problem->model->offset, -1, 0);
    problem_free(problem);
}

TEST(an_unbounded_column_is_left_for_the_lp)
{
    Case written = {{{-1, 0, INFINITY, false}, {1, 0, 1, true}}, {{1, {1, 1}, INFINITY}}};
    Problem *problem = presolved(&written, COMPONENT_COUNT, (PresolveSettings){0});
    assert_false(problem->infeasible);
    assert_int_equal(problem->model->columns, 1);
    assert_true(problem->model->cost[0] < 0 && isinf(problem->model->upper[0]));
    problem_free(problem);
}

/* Each column can always rise to one more than the other. */
TEST(dual_fixing_does_not_creep_along_a_ray)
{
    Model *model = model_of(&(Case){{{-1, 0, INFINITY, true}, {-1, 0, INFINITY, true}}, {{-1, {1, -1}, 1}}});
    Options options = default_options();
    Statistics statistics = {0};
    problem_free(problem_create(model, &options, &statistics, (Poll){0}));
    assert_in_range(statistics.components[PRESOLVE_DUAL_FIXING].found, 1, 1000);
    model_free(model);
}

TEST(a_model_with_no_integer_column_is_left_as_it_is)
{
    expect_size(&(Case){{{1, 0, 1, false}, {1, 0, 1, false}}, {{-INFINITY, {1, 1}, 5}}}, COMPONENT_COUNT, 1,
                2);
}

TEST(a_start_moves_to_the_column_that_dominates)
{
    Case written = {{{1, 0, 1, true}, {2, 0, 1, true}, {1, 0, 1, true}}, {{1, {1, 1}, 1}, {1, {1, 1, 1}, 2}}};
    Problem *problem = presolved(&written, PRESOLVE_PARALLEL_COLUMNS, (PresolveSettings){0});
    double values[MOST_COLUMNS];
    assert_int_equal(problem->model->columns, 2);
    problem_project(problem, (double[]){0, 1, 0}, values);
    assert_int_equal(worst_violation(problem->model, values, 0, 0).kind, VIOLATION_NONE);
    problem_free(problem);
}

static bool answer_with(void *context, const Model *part, double *values)
{
    assert_int_equal(part->columns, 2);
    memcpy(values, context, 2 * sizeof *values);
    return true;
}

TEST(the_callers_solver_settles_a_part_unless_its_answer_is_infeasible)
{
    Case written = {
        {{-1, 0, 9, false}, {-3, 0, 9, true}, {-1, 0, 9, false}, {-1, 0, 9, false}, {-2, 0, 9, true}},
        {{-INFINITY, {1, 2}, 7}, {-INFINITY, {0, 0, 1, 2, 3}, 7}}};
    for (int wrong = 0; wrong <= 1; wrong++) {
        PresolveSettings settings = {.solve_part = answer_with, .context = (double[]){1, 3 + wrong}};
        Problem *problem = presolved(&written, PRESOLVE_COMPONENTS, settings);
        assert_int_equal(problem->model->columns, wrong ? 5 : 3);
        assert_near(problem->model->offset, wrong ? 0 : -10, 0);
        problem_free(problem);
    }
}

TEST(a_problem_that_is_cut_short_is_refused)
{
    Case written = {{{1, 0, 9, false}, {-3, 0, 9, true}, {1, 0, 1, true}},
                    {{7, {1, 2}, 7}, {-INFINITY, {0, 1, -5}, 1}}};
    Problem *problem = presolved(&written, PRESOLVE_DOUBLETONS, (PresolveSettings){0});
    Wire writer = {0};
    wire_problem(&writer, &problem);
    problem_free(problem);
    for (size_t size = 0; size <= writer.bytes.size; size++) {
        Wire reader = wire_reader((Bytes){writer.bytes.data, size});
        wire_problem(&reader, &problem);
        assert_int_equal(reader.failed, size < writer.bytes.size);
        problem_free(problem);
    }
    free(writer.bytes.data);
}

static bool stop_at_zero(void *polls_left)
{
    return --*(int *)polls_left <= 0;
}

/* x[k] <= x[k + 1] from a first that is 1, and one row through them all. */
static Model *chain_model(void)
{
    ModelBuilder builder = {0};
    int total = builder_add_row(&builder, NULL, 0, INFINITY);
    for (int k = 0; k < CHAIN; k++) {
        builder_add_column(&builder, NULL, 1, k == 0, 1, true);
        builder_add_entry(&builder, total, k, k % 2 ? 1 : -1);
        if (k == 0)
            continue;
        int row = builder_add_row(&builder, NULL, 0, INFINITY);
        builder_add_entry(&builder, row, k - 1, -1);
        builder_add_entry(&builder, row, k, 1);
    }
    return builder_finish(&builder);
}

TEST(a_long_chain_takes_linear_work_and_can_be_stopped_anywhere)
{
    Model *model = chain_model();
    Options options = default_options();
    double *ones = NEW(double, CHAIN), *restored = NEW(double, CHAIN), objective;
    for (int k = 0; k < CHAIN; k++)
        ones[k] = 1;
    int left = CHAIN;
    /* Polls come at fixed amounts of work, and scanning the long row at each link would take thousands. */
    for (int polls = 1; left > 0; polls++) {
        assert_true(polls < 50);
        Problem *problem = problem_create(model, &options, NULL, (Poll){stop_at_zero, &(int){polls}});
        left = problem->model->columns;
        assert_true(!problem->infeasible && (polls > 1 || left > 0));
        problem_restore(problem, ones, restored);
        assert_true(problem_admits(problem, restored, &objective));
        assert_near(model_objective(problem->model, ones), CHAIN, 0);
        problem_free(problem);
    }
    free(ones);
    free(restored);
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_covering_row_that_contains_another_goes),
        cmocka_unit_test(stuffing_leaves_one_item_which_is_a_slack),
        cmocka_unit_test(a_column_that_costs_more_than_the_penalty_is_fixed),
        cmocka_unit_test(probing_finds_equivalent_columns),
        cmocka_unit_test(a_triangle_of_conflicts_becomes_one_row),
        cmocka_unit_test(an_implied_bound_shrinks_a_big_m_and_is_not_left_behind),
        cmocka_unit_test(the_control_of_a_variable_bound_is_not_substituted),
        cmocka_unit_test(what_rounding_leaves_of_a_row_proves_nothing),
        cmocka_unit_test(an_unbounded_column_is_left_for_the_lp),
        cmocka_unit_test(dual_fixing_does_not_creep_along_a_ray),
        cmocka_unit_test(a_model_with_no_integer_column_is_left_as_it_is),
        cmocka_unit_test(a_start_moves_to_the_column_that_dominates),
        cmocka_unit_test(the_callers_solver_settles_a_part_unless_its_answer_is_infeasible),
        cmocka_unit_test(a_problem_that_is_cut_short_is_refused),
        cmocka_unit_test(a_long_chain_takes_linear_work_and_can_be_stopped_anywhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
