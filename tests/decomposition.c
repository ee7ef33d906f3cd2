/* Decomposition into the integer points of a model's first row, against enumeration. */
#include "tests/support/check.h"

#include <string.h>

#include "common/plugin/instance.h"
#include "master/api/handle.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"

enum { MOST_COLUMNS = 12 };
typedef enum { EXACT, GIVES_UP, BOASTS, BABBLES } Oracle;

static const int all_columns[MOST_COLUMNS] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};

static double activity(const CoppiceModel *model, int row, const double *values)
{
    return sparse_dot(
        (SparseVector){model->columns, all_columns, model->by_row.value + model->by_row.start[row]}, values);
}

static bool advance(const CoppiceModel *model, double *point)
{
    for (int column = 0; column < model->columns; column++) {
        if (++point[column] <= model->upper[column])
            return true;
        point[column] = model->lower[column];
    }
    return false;
}

/* One that gives up looks at every other point only, and so has no bound. */
static CoppiceCode find_cheapest(CoppiceCall *call, void *state, const double *cost, double *bound)
{
    (void)state;
    const CoppiceModel *model = coppice_call_model(call);
    Oracle oracle = (Oracle)coppice_option_number(call, "oracle");
    double point[MOST_COLUMNS], best[MOST_COLUMNS], least = INFINITY;
    memcpy(point, model->lower, (size_t)model->columns * sizeof *point);
    for (bool more = true; more;
         more = advance(model, point) && (oracle != GIVES_UP || advance(model, point))) {
        double sum = sparse_dot((SparseVector){model->columns, all_columns, cost}, point);
        if (sum < least && activity(model, 0, point) <= model->row_upper[0]) {
            least = sum;
            memcpy(best, point, sizeof best);
        }
    }
    coppice_add_extreme_point(call, model->columns, all_columns, best);
    if (oracle != GIVES_UP)
        *bound = oracle == BABBLES ? NAN : least + (oracle == BOASTS);
    return COPPICE_OK;
}

/* Cut k is the model's row k, rounded after a division by 10. */
static CoppiceCode expand_cut(CoppiceCall *call, void *state, const void *packed, size_t size)
{
    (void)state;
    const CoppiceModel *model = coppice_call_model(call);
    int row = (int)coppice_cut_index(packed, size);
    double values[MOST_COLUMNS],
        side = floor((model->row_upper[row] - activity(model, row, model->lower)) / 10);
    for (int column = 0; column < model->columns; column++) {
        values[column] = floor(model->by_row.value[model->by_row.start[row] + column] / 10);
        side += values[column] * model->lower[column];
    }
    coppice_add_cut(call, COPPICE_GLOBAL, -INFINITY, side, model->columns, all_columns, values);
    return COPPICE_OK;
}

static CoppiceCode separate_from_point(CoppiceCall *call, void *state, const CoppiceNode *node, int length,
                                       const int *columns, const double *values)
{
    (void)state;
    const CoppiceModel *model = coppice_call_model(call);
    double point[MOST_COLUMNS] = {0};
    for (int k = 0; k < length; k++)
        point[columns[k]] = values[k];
    for (int column = 0; column < model->columns; column++)
        if (node->values[column] == model->lower[column] && point[column] != model->lower[column])
            return coppice_fail(call, COPPICE_FAILED, "a point of the combination is off the face");
    for (int row = 1; row < model->rows; row++) {
        if (activity(model, row, point) > model->row_upper[row]) {
            coppice_add_indexed_cut(call, COPPICE_GLOBAL, row);
            coppice_count(call, 0, 1);
        }
    }
    return COPPICE_OK;
}

static const CoppicePlugin plugin = {
    COPPICE_PLUGIN_HEADER,
    .name = "points",
    .options = (const CoppicePluginOption[]){{"oracle", "0", "which of them", .most = 3, .whole = true}, {0}},
    .counters = (const char *const[]){"indexed_cuts", NULL},
    .expand_cut = expand_cut,
    .find_extreme_points = find_cheapest,
    .separate_from_point = separate_from_point,
};

static Coppice *handle_for(const Model *model, const char *oracle, int ranks)
{
    Coppice *coppice = coppice_create();
    CoppiceModel view = model_view(model);
    coppice_set_model(coppice, &view);
    model_view_free(&view);
    coppice_set_plugin(coppice, &plugin, NULL);
    coppice_set_option(coppice, "points.oracle", oracle);
    Options *options = &coppice->options;
    options->threads = 1;
    options->simulated_ranks = ranks;
    options->heuristics = options->presolve = false;
    options->root_cut_rounds = 3;
    for (Component component = GOMORY_CUTS; component <= IMPLIED_BOUND_CUTS; component++)
        options->enabled[component] = false;
    return coppice;
}

static Statistics solve_models(const char *oracle)
{
    Statistics total = {0};
    for (int trial = 0; trial < 60; trial++) {
        Model *model = random_hard_model(&(Random){(uint64_t)trial}, 1000, 0);
        Coppice *coppice = handle_for(model, oracle, trial % 4);
        if (coppice_solve(coppice) != COPPICE_OK)
            fail_msg("case %d: %s", trial, coppice_error(coppice));
        assert_near(coppice->outcome.objective, enumerate_optimum(model), 1e-6);
        statistics_add(&total, &coppice->outcome.statistics);
        coppice_free(coppice);
        model_free(model);
    }
    return total;
}

TEST(farkas_cuts_and_cuts_from_points_keep_the_optimum)
{
    Statistics total = solve_models("0");
    assert_true(total.counters[FARKAS_CUTS] > 10 && total.counters[DECOMPOSITIONS] > 10);
    assert_true(total.components[DECOMPOSITION].used > 10 && total.plugin_counters[0] > 10);
    assert_true(total.counters[EXTREME_POINTS_STORED] > 100 && total.counters[EXTREME_POINTS_FROM_POOL] > 0);
}

TEST(there_is_no_farkas_cut_without_a_proved_bound)
{
    Statistics total = solve_models("1");
    assert_true(total.counters[FARKAS_CUTS] == 0 && total.components[DECOMPOSITION].calls > 60);
}

TEST(a_bound_that_a_point_refutes_is_an_error)
{
    Model *model = random_hard_model(&(Random){1}, 1000, 0);
    for (Oracle oracle = BOASTS; oracle <= BABBLES; oracle++) {
        Coppice *coppice = handle_for(model, oracle == BOASTS ? "2" : "3", 0);
        assert_int_equal(coppice_solve(coppice), COPPICE_FAILED);
        assert_non_null(strstr(coppice_error(coppice), "plugin points, in find_extreme_points: its bound"));
        coppice_free(coppice);
    }
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(farkas_cuts_and_cuts_from_points_keep_the_optimum),
        cmocka_unit_test(there_is_no_farkas_cut_without_a_proved_bound),
        cmocka_unit_test(a_bound_that_a_point_refutes_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
