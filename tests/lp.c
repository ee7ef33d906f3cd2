/* Each verdict of the LP engine is held against a certificate worked out here, or against enumeration. */
#include "tests/support/check.h"

#include <pthread.h>

#include "common/base/numerics.h"
#include "common/formats/formats.h"
#include "common/model/builder.h"
#include "tests/support/enumerate.h"
#include "tests/support/lp_fixture.h"
#include "tests/support/random_model.h"

#define SPARE_ROWS 12

static Model *sample(const char *name)
{
    char path[1024];
    Error error = {0};
    snprintf(path, sizeof path, "%s/%s.mps", SAMPLE_DIR, name);
    Model *model = read_model(path, (Warnings){0}, (Poll){0}, &error);
    if (!model)
        fail_msg("%s", error.message);
    return model;
}

TEST(tiny_lps_agree_with_enumeration)
{
    Random random = {1};
    Fixture fixture = {0};
    for (int round = 0; round < 1500; round++) {
        Model *model =
            random_model(&random, (ModelShape){.integers = 2, .continuous = 1, .rows = 5, .range = 6});
        for (int column = 0; column < model->columns; column++)
            model->integer[column] = false;
        open_lp(&fixture, model, (RootLpMethod)(round % 5));
        certified(&fixture,
                  round % 5 ? lp_solve_cold(fixture.lp) : lp_solve(fixture.lp, INFINITY, NO_ITERATION_LIMIT),
                  INFINITY);
        assert_near(lp_solution(fixture.lp)->objective, enumerate_optimum(model), TOLERANCE);
        close_lp(&fixture);
    }
    assert_true(fixture.verdicts[LP_INFEASIBLE] > 20);
}

TEST(each_root_method_ends_on_an_optimal_basis)
{
    static const char *const names[] = {"afiro", "brandy", "e226", "finnis", "p0201", "p0548"};
    int64_t iterations[ROOT_LP_SIFTING + 1] = {0};
    for (int k = 0; k < COUNT_OF(names); k++) {
        for (RootLpMethod method = ROOT_LP_DUAL; method <= ROOT_LP_SIFTING; method++) {
            Fixture fixture = {0};
            open_lp(&fixture, sample(names[k]), method);
            assert_int_equal(certified(&fixture, lp_solve_cold(fixture.lp), INFINITY), LP_OPTIMAL);
            assert_int_equal(check_tableau_rows(&fixture, 10), 10);
            iterations[method] += fixture.statistics.counters[LP_ITERATIONS];
            assert_int_equal(solve(&fixture, INFINITY, 0), LP_OPTIMAL);
            close_lp(&fixture);
        }
    }
    for (RootLpMethod method = ROOT_LP_PRIMAL; method <= ROOT_LP_SIFTING; method++)
        assert_int_not_equal(iterations[method], iterations[ROOT_LP_DUAL]);
}

/* Fixes a column, narrows it, or sets it free again. */
static void change_bounds(Fixture *fixture, Random *random, int column)
{
    double lower = fixture->model->lower[column], upper = fixture->model->upper[column];
    double near = clamp(rint(clamp(lp_solution(fixture->lp)->values[column], -1e3, 1e3)) +
                            random_between(random, -1, 1),
                        lower, upper);
    int kind = random_between(random, 0, 5);
    set_bounds(fixture, column, kind == 0 || kind == 1 ? near : lower, kind == 0 || kind == 2 ? near : upper);
}

static void run_trials(Fixture *fixture, Random *random)
{
    BasisStatus *before = current_basis(fixture);
    double objective = lp_solution(fixture->lp)->objective;
    lp_begin_trials(fixture->lp);
    for (int trial = random_between(random, 0, 6); trial > 0; trial--) {
        int column = random_between(random, 0, fixture->model->columns - 1);
        double lower = fixture->lower[column], upper = fixture->upper[column];
        change_bounds(fixture, random, column);
        solve(fixture, objective + 20 * random_unit(random), random_between(random, 0, 8));
        set_bounds(fixture, column, lower, upper);
    }
    lp_end_trials(fixture->lp);
    BasisStatus *after = current_basis(fixture);
    assert_memory_equal(before, after, fixture->model->columns + lp_row_count(fixture->lp));
    assert_true(lp_solution(fixture->lp)->objective == objective);
    assert_optimal_vertex(fixture);
    free(before);
    free(after);
}

/* Tightened copies of the model's rows come, and any of them go. */
static void change_rows(Fixture *fixture, Random *random)
{
    int first = fixture->model->rows, count = lp_row_count(fixture->lp);
    if (first > 0 && count < first + SPARE_ROWS && random_between(random, 0, 1)) {
        Row row = model_row(fixture->model, random_between(random, 0, first - 1));
        double side = clamp(sparse_dot(row.entries, lp_solution(fixture->lp)->values), -1e4, 1e4) - 0.25;
        lp_add_rows(fixture->lp, &(Row){row.entries, -INFINITY, larger(rint(4 * side) / 4, row.lower)}, 1);
        return;
    }
    bool *remove = NEW(bool, count);
    for (int row = first; row < count; row++)
        remove[row] = random_between(random, 0, 1);
    lp_remove_rows(fixture->lp, remove);
    free(remove);
}

static void shuffle_basis(Fixture *fixture, Random *random)
{
    int count = fixture->model->columns + lp_row_count(fixture->lp);
    BasisStatus *basis = current_basis(fixture);
    for (int k = random_between(random, 0, 1) ? 3 : count; k > 0; k--) {
        int a = random_between(random, 0, count - 1), b = random_between(random, 0, count - 1);
        BasisStatus status =
            random_between(random, 0, 5) ? basis[a] : random_between(random, BASIC, NONBASIC_FREE);
        basis[a] = basis[b];
        basis[b] = status;
    }
    lp_set_basis(fixture->lp, basis);
    free(basis);
}

static void assert_agrees_with_cold_solve(const Fixture *fixture, LpStatus status)
{
    Statistics statistics = {0};
    Lp *fresh = lp_create(fixture->model, &fixture->options, &statistics, (Poll){0});
    for (int column = 0; column < fixture->model->columns; column++)
        lp_set_bounds(fresh, column, fixture->lower[column], fixture->upper[column]);
    for (int index = fixture->model->rows; index < lp_row_count(fixture->lp); index++) {
        Row row = lp_row(fixture->lp, index);
        lp_add_rows(fresh, &row, 1);
    }
    assert_int_equal(lp_solve_cold(fresh), status);
    double objective = lp_solution(fresh)->objective;
    assert_near(lp_solution(fixture->lp)->objective, objective, TOLERANCE * (1 + fabs(objective)));
    lp_free(fresh);
}

static void wander(Fixture *fixture, Random *random, int steps)
{
    for (int step = 0; step < steps; step++) {
        for (int k = random_between(random, 0, 3); k > 0; k--)
            change_bounds(fixture, random, random_between(random, 0, fixture->model->columns - 1));
        if (random_between(random, 0, 3) == 0)
            change_rows(fixture, random);
        if (random_between(random, 0, 5) == 0)
            shuffle_basis(fixture, random);
        if (random_between(random, 0, 3) == 0)
            solve(fixture, lp_solution(fixture->lp)->objective,
                  random_between(random, NO_ITERATION_LIMIT, 3));
        LpStatus status = solve(fixture, INFINITY, NO_ITERATION_LIMIT);
        if (step % 10 == 0)
            assert_agrees_with_cold_solve(fixture, status);
        if (status == LP_OPTIMAL && random_between(random, 0, 2) == 0)
            run_trials(fixture, random);
        if (status == LP_OPTIMAL)
            check_tableau_rows(fixture, 2);
        for (int column = 0; status == LP_INFEASIBLE && column < fixture->model->columns; column++)
            if (random_between(random, 0, 1))
                set_bounds(fixture, column, fixture->model->lower[column], fixture->model->upper[column]);
    }
}

TEST(verdicts_hold_through_long_runs_of_changes)
{
    static const char *const names[] = {"afiro", "p0033", "lseu", "p0201", "p0548"};
    Random random = {2};
    Fixture fixture = {0};
    for (int round = 0; round < 150; round++) {
        ModelShape shape = {.integers = 25, .continuous = 15, .rows = 25, .range = 9};
        open_lp(&fixture, round < COUNT_OF(names) ? sample(names[round]) : random_model(&random, shape),
                ROOT_LP_AUTO);
        wander(&fixture, &random, round < COUNT_OF(names) ? 300 : 60);
        close_lp(&fixture);
    }
    assert_true(fixture.verdicts[LP_OPTIMAL] > 1000 && fixture.verdicts[LP_INFEASIBLE] > 200);
    assert_true(fixture.verdicts[LP_CUT_OFF] > 200 && fixture.verdicts[LP_ITERATION_LIMIT] > 200);
    /* Retries would hide a warm method that had stopped working. */
    assert_true(100 * fixture.statistics.counters[LP_RETRIES] < fixture.statistics.counters[LP_SOLVES]);
}

TEST(the_solution_outlives_the_removal_of_basic_rows)
{
    Fixture fixture = {0};
    open_lp(&fixture, sample("p0033"), ROOT_LP_AUTO);
    int rows = fixture.model->rows;
    SparseVector entries = model_row(fixture.model, 0).entries;
    lp_add_rows(fixture.lp, (Row[]){{entries, -INFINITY, 99}, {model_row(fixture.model, 1).entries, -99, 99}},
                2);
    assert_int_equal(solve(&fixture, INFINITY, NO_ITERATION_LIMIT), LP_OPTIMAL);
    bool *remove = NEW(bool, rows + 2);
    remove[rows] = true;
    lp_remove_rows(fixture.lp, remove);
    assert_int_equal(lp_row_count(fixture.lp), rows + 1);
    assert_optimal_vertex(&fixture);
    assert_int_equal(check_tableau_rows(&fixture, 3), 3);
    free(remove);
    close_lp(&fixture);
}

/* Columns x and y in [0, upper]; y is in no row, and there are `rows` copies of lower <= entry * x <= 5. */
static Model *odd_model(double cost, double upper, int rows, double entry, double lower)
{
    ModelBuilder builder = {0};
    builder_add_column(&builder, NULL, cost, 0, upper, false);
    builder_add_column(&builder, NULL, cost, 0, upper, false);
    for (int row = 0; row < rows; row++)
        builder_add_entry(&builder, builder_add_row(&builder, NULL, lower, 5), 0, entry);
    return builder_finish(&builder);
}

TEST(odd_lps_never_reach_an_assertion_in_clp)
{
    static const struct {
        double cost, upper, entry, lower;
        int rows;
        LpStatus status;
        double objective;
    } cases[] = {
        {-1, 2, 0, 0, 0, LP_OPTIMAL, -4},           {-1, INFINITY, 0, 0, 0, LP_UNBOUNDED, 0},
        {-1, 2, 0, 0, 2, LP_OPTIMAL, -4},           {-1, INFINITY, 0, 1, 1, LP_INFEASIBLE, 0},
        {-1, INFINITY, 1, 0, 2, LP_UNBOUNDED, 0},   {-1, INFINITY, -1, 1, 2, LP_INFEASIBLE, 0},
        {1e30, 9, 1, 2, 2, LP_OPTIMAL, 2e30},       {-1e-30, 1, 1, 0, 1, LP_OPTIMAL, 0},
        {1, -1, 1, 0, 1, LP_INFEASIBLE, 0},         {1, 9, 1, 6, 1, LP_INFEASIBLE, 0},
        {1, 9, 1e25, 0, 1, LP_OPTIMAL, 0},          {-1, 1e15, 1, 0, 1, LP_OPTIMAL, -1e15 - 5},
        {1, INFINITY, 1e-9, 1, 1, LP_OPTIMAL, 1e9},
    };
    for (int k = 0; k < 5 * COUNT_OF(cases); k++) {
        Fixture fixture = {0};
        int index = k / 5;
        open_lp(&fixture,
                odd_model(cases[index].cost, cases[index].upper, cases[index].rows, cases[index].entry,
                          cases[index].lower),
                (RootLpMethod)(k % 5));
        LpStatus status =
            k % 5 ? lp_solve_cold(fixture.lp) : lp_solve(fixture.lp, INFINITY, NO_ITERATION_LIMIT);
        if (status != cases[index].status)
            fail_msg("case %d by method %d has status %d", index, k % 5, status);
        if (status == LP_OPTIMAL)
            assert_near(lp_solution(fixture.lp)->objective, cases[index].objective,
                        1e-9 * (1 + fabs(cases[index].objective)));
        close_lp(&fixture);
    }
    Fixture fixture = {0};
    open_lp(&fixture, builder_finish(&(ModelBuilder){.offset = 3}), ROOT_LP_AUTO);
    assert_int_equal(certified(&fixture, lp_solve_cold(fixture.lp), INFINITY), LP_OPTIMAL);
    lp_begin_trials(fixture.lp);
    assert_int_equal(solve(&fixture, 2, 5), LP_CUT_OFF);
    lp_end_trials(fixture.lp);
    close_lp(&fixture);
}

/* x - y >= 1e-4 and x <= (1 + 5e-12) y meet at y = 2e7. */
TEST(nearly_parallel_rows_that_meet_far_away_are_not_called_infeasible)
{
    ModelBuilder builder = {0};
    for (int column = 0; column < 2; column++)
        builder_add_column(&builder, NULL, 0, -INFINITY, INFINITY, false);
    builder_add_row(&builder, NULL, 1e-4, INFINITY);
    builder_add_row(&builder, NULL, -INFINITY, 0);
    for (int row = 0; row < 2; row++) {
        builder_add_entry(&builder, row, 0, 1);
        builder_add_entry(&builder, row, 1, -1 - row * 5e-12);
    }
    Fixture fixture = {0};
    open_lp(&fixture, builder_finish(&builder), ROOT_LP_AUTO);
    assert_int_not_equal(lp_solve_cold(fixture.lp), LP_INFEASIBLE);
    close_lp(&fixture);
}

TEST(crossed_bounds_are_infeasible_only_while_they_last)
{
    Fixture fixture = {0};
    open_lp(&fixture, sample("p0033"), ROOT_LP_AUTO);
    set_bounds(&fixture, 3, 1, 0);
    assert_int_equal(lp_solve(fixture.lp, INFINITY, NO_ITERATION_LIMIT), LP_INFEASIBLE);
    assert_null(lp_farkas_multipliers(fixture.lp));
    set_bounds(&fixture, 3, 0, 1);
    assert_int_equal(solve(&fixture, INFINITY, NO_ITERATION_LIMIT), LP_OPTIMAL);
    close_lp(&fixture);
}

TEST(every_method_stops_for_the_poll_and_can_go_on)
{
    for (int method = ROOT_LP_AUTO; method <= ROOT_LP_SIFTING; method++) {
        Fixture fixture = {.polls_left = 1};
        open_lp(&fixture, sample("e226"), (RootLpMethod)method);
        assert_int_equal(method == ROOT_LP_AUTO ? lp_solve(fixture.lp, INFINITY, NO_ITERATION_LIMIT)
                                                : lp_solve_cold(fixture.lp),
                         LP_INTERRUPTED);
        assert_int_equal(solve(&fixture, INFINITY, NO_ITERATION_LIMIT), LP_OPTIMAL);
        close_lp(&fixture);
    }
}

/* Rows and columns in units far apart, with few bounds: many are infeasible or unbounded. */
static Model *wild_model(Random *random)
{
    ModelBuilder builder = {0};
    double units[10];
    int columns = random_between(random, 1, COUNT_OF(units));
    for (int column = 0; column < columns; column++) {
        int kind = random_between(random, 0, 5);
        units[column] = pow(10, random_between(random, -2, 2));
        builder_add_column(&builder, NULL, units[column] * random_between(random, -3, 9),
                           kind == 0 ? -INFINITY : 0, kind < 3 ? INFINITY : kind / units[column], false);
    }
    for (int rows = random_between(random, 1, 8); rows > 0; rows--) {
        double unit = pow(10, random_between(random, -2, 2)), side = unit * random_between(random, -2, 9);
        int row = builder_add_row(&builder, NULL, random_between(random, 0, 2) ? -INFINITY : side, side);
        for (int column = 0; column < columns; column++)
            builder_add_entry(&builder, row, column,
                              unit * units[column] * random_between(random, -4, 4) *
                                  random_between(random, 0, 1));
    }
    return builder_finish(&builder);
}

TEST(all_methods_tell_infeasible_from_unbounded)
{
    Random random = {6};
    Fixture fixture = {0};
    for (int round = 0; round < 300; round++) {
        Model *model = wild_model(&random);
        LpStatus first = LP_FAILED;
        for (RootLpMethod method = ROOT_LP_DUAL; method <= ROOT_LP_SIFTING; method++) {
            open_lp(&fixture, model_copy(model), method);
            LpStatus status = lp_solve_cold(fixture.lp);
            first = method == ROOT_LP_DUAL ? status : first;
            assert_int_equal(status, first);
            if (status == LP_UNBOUNDED)
                fixture.verdicts[status]++;
            else
                certified(&fixture, status, INFINITY);
            close_lp(&fixture);
        }
        model_free(model);
    }
    assert_true(fixture.verdicts[LP_UNBOUNDED] > 100 && fixture.verdicts[LP_INFEASIBLE] > 100);
    assert_true(fixture.statistics.counters[LP_RETRIES] > 0);
}

/* No assertions here: they belong to the main thread. */
static void *solve_and_dive(void *context)
{
    Fixture *fixture = context;
    lp_solve_cold(fixture->lp);
    for (int column = 0; column < fixture->model->columns; column += 5) {
        set_bounds(fixture, column, fixture->lower[column], fixture->lower[column]);
        lp_solve(fixture->lp, INFINITY, NO_ITERATION_LIMIT);
    }
    return NULL;
}

TEST(lps_on_different_threads_take_the_same_work)
{
    for (RootLpMethod method = ROOT_LP_DUAL; method <= ROOT_LP_SIFTING; method++) {
        Fixture fixtures[2] = {0};
        pthread_t thread;
        open_lp(&fixtures[0], sample("p0201"), method);
        open_lp(&fixtures[1], sample("p0201"), method);
        assert_int_equal(pthread_create(&thread, NULL, solve_and_dive, &fixtures[0]), 0);
        solve_and_dive(&fixtures[1]);
        assert_int_equal(pthread_join(thread, NULL), 0);
        assert_true(lp_work(fixtures[0].lp) > 0 && lp_work(fixtures[0].lp) == lp_work(fixtures[1].lp));
        close_lp(&fixtures[0]);
        close_lp(&fixtures[1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiny_lps_agree_with_enumeration),
        cmocka_unit_test(each_root_method_ends_on_an_optimal_basis),
        cmocka_unit_test(verdicts_hold_through_long_runs_of_changes),
        cmocka_unit_test(the_solution_outlives_the_removal_of_basic_rows),
        cmocka_unit_test(odd_lps_never_reach_an_assertion_in_clp),
        cmocka_unit_test(nearly_parallel_rows_that_meet_far_away_are_not_called_infeasible),
        cmocka_unit_test(crossed_bounds_are_infeasible_only_while_they_last),
        cmocka_unit_test(every_method_stops_for_the_poll_and_can_go_on),
        cmocka_unit_test(all_methods_tell_infeasible_from_unbounded),
        cmocka_unit_test(lps_on_different_threads_take_the_same_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
