/* The inequalities of the live view: as text, and on their way through presolve. */
#include "tests/support/check.h"

#include "common/model/builder.h"
#include "master/live/inequality.h"
#include "tests/support/files.h"
#include "tests/support/points.h"
#include "tests/support/presolve_models.h"

static Model *model_with_odd_names(void)
{
    const char *names[] = {"x1", "e", "a-b", "7", "two words", "say\"", "caf\xe9", "x[1,2]"};
    ModelBuilder builder = {0};
    for (int k = 0; k < COUNT_OF(names); k++)
        builder_add_column(&builder, names[k], 0, 0, 1, true);
    return builder_finish(&builder);
}

static void assert_reads_back(const Model *model, const char *text, const char *expected)
{
    Inequality inequality;
    Error error = {0};
    if (!inequality_parse(model, text, &inequality, &error))
        fail_msg("%s: %s", text, error.message);
    char *written = inequality_text(model, inequality, NULL, 100);
    assert_string_equal(written, expected);
    free(written);
    free(inequality.coefficients);
}

TEST(an_inequality_is_read_however_it_is_spelled)
{
    const char *cases[][2] = {
        {"x1+e<=1", "x1 + e <= 1"},
        {" 2x1 - 3 * e\n>= -.5 ", "-2 x1 + 3 e <= 0.5"},
        {"1 + x1 <= e - -2", "x1 - e <= 1"},
        {"0x1 + 2e + 1e1e + x1 + x1 <= 0", "2 x1 + 12 e <= 0"},
        {"\"a-b\" + 7 \"7\" + \"two words\" <= 7", "\"a-b\" + 7 \"7\" + \"two words\" <= 7"},
        {"#5 + caf\xe9 + x[1,2] + #0 <= 2", "x1 + #5 + #6 + x[1,2] <= 2"},
    };
    Model *model = model_with_odd_names();
    for (int k = 0; k < COUNT_OF(cases); k++) {
        assert_reads_back(model, cases[k][0], cases[k][1]);
        assert_reads_back(model, cases[k][1], cases[k][1]);
    }
    model_free(model);
}

TEST(a_long_inequality_shows_the_columns_that_count)
{
    Model *model = model_with_odd_names();
    double ones[] = {1, 1, 1, 1, 1, 1, 1, 1}, values[] = {0, 0.5, 0, 0, 0, 0, 0, 0.75};
    char *text = inequality_text(model, (Inequality){ones, 1}, values, 4);
    assert_string_equal(text, "e + x[1,2] + (6 more) <= 1");
    free(text);
    model_free(model);
}

TEST(a_text_that_is_no_inequality_is_refused_with_its_cause)
{
    const char *cases[][2] = {
        {"", "a number or a column at the end"},
        {"x1 + y <= 1", "no column 'y'"},
        {"x1 < 1", "<= or >= at '< 1'"},
        {"x1 = 1", "<= or >= at '= 1'"},
        {"x1 e <= 1", "at 'e <= 1'"},
        {"x1 <=", "a number or a column at the end"},
        {"0 <= x1 <= 1", "the end at '<= 1'"},
        {"1e999 x1 <= 1", "at most 1e9"},
        {"1.2.3 x1 <= 1", "a number"},
        {"1e-12 x1 <= 1", "smaller than 1e-9"},
        {"x1 <= inf", "no column 'inf'"},
        {"\"x1 <= 1", "closing quote"},
        {"#8 <= 1", "index of a column"},
        {"#-1 <= 1", "index of a column"},
        {"x1 <= x1 + 1", "no column"},
    };
    Model *model = model_with_odd_names();
    for (int k = 0; k < COUNT_OF(cases); k++) {
        Inequality inequality;
        Error error = {0};
        assert_false(inequality_parse(model, cases[k][0], &inequality, &error));
        assert_contains(error.message, cases[k][1]);
        free(inequality.coefficients);
    }
    model_free(model);
}

static double excess(const Model *model, Inequality inequality, const double *values)
{
    double sum = -inequality.rhs;
    for (int column = 0; column < model->columns; column++)
        sum += inequality.coefficients[column] * values[column];
    return sum;
}

/* At every solution of the presolved model, the three forms of the inequality are violated by as much. */
static void assert_forms_agree(const Problem *problem, const Points *points, Inequality inequality,
                               const Cut *cut)
{
    Inequality shown = inequality_from_cut(problem, cut);
    double *restored = NEW(double, problem->original->columns);
    for (int k = 0; k < points->count; k++) {
        problem_restore(problem, point_at(points, k), restored);
        double violation = sparse_dot(cut->entries, point_at(points, k)) - cut->rhs;
        double tolerance = 1e-5 * (1 + fabs(violation));
        assert_near(excess(problem->original, inequality, restored), violation, tolerance);
        assert_near(excess(problem->original, shown, restored), violation, tolerance);
    }
    free(restored);
    free(shown.coefficients);
}

static bool is_searched(const Problem *problem, int original_column)
{
    for (int column = 0; column < problem->model->columns; column++)
        if (problem_original_column(problem, column) == original_column)
            return true;
    return false;
}

static bool can_be_enumerated(const Problem *problem)
{
    const Model *model = problem->model;
    double effort = 1;
    for (int column = 0; column < model->columns; column++)
        effort *= model->integer[column] ? model->upper[column] - model->lower[column] + 1 : model->rows + 2;
    return !problem->infeasible && model->columns > 0 && effort <= 2000;
}

TEST(an_inequality_means_the_same_after_presolve_or_is_refused)
{
    int substituted = 0, refused = 0;
    for (int seed = 0; seed < 600; seed++) {
        Random random = {seed};
        Component reduction = seed % (PRESOLVE_COMPONENTS + 1);
        Model *model = model_for_reduction(&random, reduction);
        Options options = default_options();
        for (Component other = 0; other <= PRESOLVE_COMPONENTS; other++) /* all of them would leave little */
            options.enabled[other] = other == reduction || random_between(&random, 0, 3) == 0;
        Problem *problem = problem_create(model, &options, &(Statistics){0}, (Poll){0});
        Points points = can_be_enumerated(problem) ? feasible_points(problem->model) : (Points){0};
        for (int column = 0; points.count > 0 && column < model->columns; column++) {
            Inequality inequality = {NEW(double, model->columns), random_between(&random, -3, 3)};
            inequality.coefficients[random_between(&random, 0, model->columns - 1)] = -1.5;
            inequality.coefficients[column] = random_between(&random, 1, 4);
            int lost_column;
            Cut *cut = inequality_presolved(problem, inequality, &lost_column);
            refused += !cut;
            if (cut) {
                substituted += !is_searched(problem, column) && cut->entries.length > 1;
                assert_forms_agree(problem, &points, inequality, cut);
                cut_release(cut);
            }
            free(inequality.coefficients);
        }
        array_free(&points.values);
        problem_free(problem);
        model_free(model);
    }
    print_message("# %d substituted, %d refused\n", substituted, refused);
    assert_true(substituted > 20 && refused > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_inequality_is_read_however_it_is_spelled),
        cmocka_unit_test(a_long_inequality_shows_the_columns_that_count),
        cmocka_unit_test(a_text_that_is_no_inequality_is_refused_with_its_cause),
        cmocka_unit_test(an_inequality_means_the_same_after_presolve_or_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
