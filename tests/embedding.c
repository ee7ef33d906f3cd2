/* Changing a model between solves, watching a solve, and a plugin's own LPs and sub-MIPs. */
#include "tests/support/handles.h"

#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/files.h"
#include "tests/support/random_model.h"

static Model *hard_model(int seed)
{
    return random_hard_model(&(Random){(uint64_t)seed}, 3000, 0);
}

/* Makes one change to both. */
static void change_at_random(Coppice *coppice, Model *model, Random *random)
{
    int column = random_between(random, 0, model->columns - 1),
        row = random_between(random, 0, model->rows - 1);
    double number = random_between(random, -3, 3);
    switch (random_between(random, 0, 3)) {
    case 0:
        model->cost[column] = model_switch_sense(model, number);
        assert_succeeds(coppice, coppice_set_cost(coppice, column, number));
        break;
    case 1:
        assert_succeeds(coppice, coppice_set_bounds(coppice, column, model->lower[column] = number,
                                                    model->upper[column] = number + 2));
        break;
    case 2:
        assert_succeeds(
            coppice, coppice_set_integer(coppice, column, model->integer[column] = column > 1 || number > 0));
        break;
    default:
        model->row_lower[row] = -INFINITY;
        assert_succeeds(coppice, coppice_set_sides(coppice, row, -1e30, model->row_upper[row] += number));
    }
}

TEST(a_model_is_changed_in_place_and_solved_again)
{
    for (int seed = 0; seed < 60; seed++) {
        Random random = {(uint64_t)seed};
        Model *model = random_model(&random, (ModelShape){5, 0, 4, 3});
        Coppice *coppice = handle_with(model, NULL, NULL);
        for (int round = 0; round < 4 && model->rows > 0; round++) {
            const CoppiceModel *view = coppice_model(coppice);
            assert_near(view->cost[0], model_switch_sense(model, model->cost[0]), 0);
            if (round % 2) /* which leaves it in the builder */
                assert_succeeds(coppice, coppice_set_objective(coppice, view->sense, view->constant));
            change_at_random(coppice, model, &random);
            assert_int_equal(coppice_status(coppice), COPPICE_UNKNOWN);
            assert_proves(coppice, model, enumerate_optimum(model), seed);
        }
        coppice_free(coppice);
        model_free(model);
    }
}

static void assert_fails(Coppice *coppice, CoppiceCode code, const char *cause)
{
    assert_int_equal(code, COPPICE_BAD_INPUT);
    assert_contains(coppice_error(coppice), cause);
}

TEST(a_model_is_given_by_rows_in_any_order_and_a_bad_one_changes_nothing)
{
    Coppice *coppice = handle_with(NULL, NULL, NULL);
    int index[] = {1, 0, 1};
    CoppiceModel model = {.columns = 2,
                          .rows = 1,
                          .cost = (double[]){3, 4},
                          .row_lower = (double[]){5},
                          .by_row = {(int[]){0, 3}, index, NULL}};
    assert_succeeds(coppice, coppice_set_model(coppice, &model));
    index[0] = 2;
    assert_fails(coppice, coppice_set_model(coppice, &model), "row 0: the index 2 is out of range");
    model.cost = (double[]){0, NAN};
    assert_fails(coppice, coppice_set_model(coppice, &model), "column 1: the cost");
    assert_fails(coppice, coppice_set_model(coppice, &(CoppiceModel){.reserved = {1}}),
                 "`reserved` is not zero");
    assert_fails(coppice, coppice_set_model(coppice, &(CoppiceModel){.columns = 1000000000}), "too large");
    assert_fails(coppice, coppice_set_cost(coppice, 0, INFINITY), "column x0: the cost");
    assert_fails(coppice, coppice_set_bounds(coppice, 2, 0, 1), "there is no column 2");
    assert_fails(coppice, coppice_set_sides(coppice, 0, NAN, 1), "row r0: a bound is NaN");
    assert_fails(coppice, coppice_join_communicator(coppice, NULL), "must start MPI first");
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_near(coppice_objective(coppice), 10, 1e-9);
    coppice_free(coppice);
}

typedef struct {
    int improvements, patience;
    CoppiceProgress last;
} Watch;

static bool watch(void *context, const CoppiceProgress *progress)
{
    Watch *seen = context;
    assert_true(!progress->improved || (progress->values && progress->objective != seen->last.objective));
    seen->improvements += progress->improved;
    seen->last = *progress;
    return seen->improvements < seen->patience;
}

TEST(a_watcher_sees_each_solution_and_can_cancel)
{
    int cancelled = 0;
    for (int seed = 0; seed < 20; seed++) {
        Model *model = hard_model(seed);
        Coppice *coppice = handle_with(model, NULL, NULL);
        Watch seen = {.patience = 1000, .last.objective = NAN};
        coppice_set_watcher(coppice, watch, &seen);
        assert_proves(coppice, model, enumerate_optimum(model), seed);
        assert_int_equal(seen.improvements, coppice->outcome.incumbents.count);
        assert_int_equal(seen.last.nodes, coppice_nodes(coppice));
        seen = (Watch){.patience = 1, .last.objective = NAN};
        assert_succeeds(coppice, coppice_solve(coppice));
        cancelled += coppice_status(coppice) == COPPICE_INTERRUPTED && coppice_values(coppice);
        coppice_free(coppice);
        model_free(model);
    }
    assert_true(cancelled > 5);
}

/* The solver's own answer for an LP is the reference. */
static const CoppiceLpSolution *assert_lp_agrees(CoppiceCall *call, CoppiceLp *lp, Coppice *twin)
{
    const CoppiceLpSolution *solution = coppice_lp_solve(call, lp, NAN, -1);
    assert_succeeds(twin, coppice_solve(twin));
    assert_int_equal(solution->status, coppice_values(twin) ? COPPICE_LP_OPTIMAL : COPPICE_LP_INFEASIBLE);
    const CoppiceModel *model = coppice_model(twin);
    for (int column = 0; solution->values && column < model->columns; column++) {
        double reduced_cost = model->cost[column];
        for (int k = model->by_column.start[column]; k < model->by_column.start[column + 1]; k++)
            reduced_cost -= model->by_column.value[k] * solution->duals[model->by_column.index[k]];
        assert_near(solution->reduced_costs[column], reduced_cost, 1e-6);
        assert_near(solution->objective, coppice_objective(twin), 1e-6);
    }
    return solution;
}

static CoppiceCode try_lps(CoppiceCall *call, void *optima)
{
    const CoppiceModel *model = coppice_call_model(call);
    CoppiceModel relaxed = *model;
    relaxed.integer = NULL;
    Coppice *twin = handle_with(NULL, NULL, NULL);
    assert_succeeds(twin, coppice_set_model(twin, &relaxed));
    CoppiceLp *lp = coppice_lp_create(call, model, 0, NULL);
    double first = assert_lp_agrees(call, lp, twin)->objective;
    uint8_t basis[128];
    bool added[64] = {false};
    coppice_lp_get_basis(call, lp, basis);

    coppice_lp_add_row(call, lp, 1, 2, 3, (int[]){2, 0, 1}, NULL);
    coppice_add_row(twin, NULL, 1, 2, 3, (int[]){2, 0, 1}, NULL);
    assert_lp_agrees(call, lp, twin);
    added[model->rows] = true;
    coppice_lp_remove_rows(call, lp, added);
    coppice_lp_set_basis(call, lp, basis);
    if (!isnan(first)) {
        ++*(int *)optima;
        assert_int_equal(coppice_lp_solve(call, lp, NAN, -1)->iterations, 0);
        double better = first + (model->sense == COPPICE_MAXIMIZE ? 1 : -1);
        assert_int_equal(coppice_lp_solve(call, lp, better, -1)->status, COPPICE_LP_CUT_OFF);
    }

    int others[64];
    for (int column = 1; column < model->columns; column++)
        others[column - 1] = model->columns - column;
    CoppiceLp *part = coppice_lp_create(call, model, model->columns - 1, others);
    coppice_lp_set_bounds(call, lp, 0, 0, 0);
    assert_int_equal(coppice_lp_solve(call, part, NAN, -1)->status,
                     coppice_lp_solve(call, lp, NAN, -1)->status);
    if (coppice_lp_solve(call, lp, NAN, -1)->values)
        assert_near(coppice_lp_solve(call, part, NAN, -1)->objective,
                    coppice_lp_solve(call, lp, NAN, -1)->objective, 1e-6);
    assert_true(coppice_work(call) > 0);
    coppice_lp_free(part);
    coppice_lp_free(lp);
    coppice_free(twin);
    coppice_prune(call);
    return COPPICE_OK;
}

TEST(auxiliary_lps_agree_with_the_solver)
{
    int optima = 0;
    for (int seed = 0; seed < 40; seed++) {
        Model *model = hard_model(seed);
        Coppice *coppice = handle_with(
            model, &(CoppicePlugin){COPPICE_PLUGIN_HEADER, "lps", .preprocess = try_lps}, &optima);
        assert_succeeds(coppice, coppice_solve(coppice));
        coppice_free(coppice);
        model_free(model);
    }
    assert_true(optima > 20);
}

typedef struct {
    double optimum; /* in the model's sense */
    int limited;
} SubMipTrial;

static CoppiceCode try_sub_mips(CoppiceCall *call, void *state)
{
    SubMipTrial *trial = state;
    const CoppiceModel *model = coppice_call_model(call);
    Coppice *sub = coppice_create();
    assert_succeeds(sub, coppice_set_model(sub, model));
    double better = trial->optimum + (model->sense == COPPICE_MAXIMIZE ? 0.01 : -0.01);
    assert_succeeds(sub, coppice_solve_within(call, sub, better, -1, -1));
    assert_int_equal(coppice_status(sub), COPPICE_INFEASIBLE);
    assert_null(coppice_values(sub));
    assert_succeeds(sub, coppice_solve_within(call, sub, NAN, -1, 1));
    trial->limited += coppice_status(sub) == COPPICE_NODE_LIMIT;
    assert_succeeds(sub, coppice_solve_within(call, sub, trial->optimum, -1, -1));
    assert_int_equal(coppice_status(sub), COPPICE_OPTIMAL);
    assert_true(coppice_submit(call, coppice_values(sub)) && coppice_work(call) > 0);
    coppice_free(sub);
    coppice_prune(call);
    return COPPICE_OK;
}

TEST(sub_mips_keep_to_their_cutoff_and_limits)
{
    SubMipTrial trial = {0};
    for (int seed = 0; seed < 30; seed++) {
        Model *model = hard_model(seed);
        double optimum = enumerate_optimum(model);
        trial.optimum = model_switch_sense(model, optimum);
        Coppice *coppice = handle_with(
            model, &(CoppicePlugin){COPPICE_PLUGIN_HEADER, "subs", .upper_bound = try_sub_mips}, &trial);
        if (isfinite(optimum))
            assert_proves(coppice, model, optimum, seed);
        coppice_free(coppice);
        model_free(model);
    }
    assert_true(trial.limited > 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_model_is_changed_in_place_and_solved_again),
        cmocka_unit_test(a_model_is_given_by_rows_in_any_order_and_a_bad_one_changes_nothing),
        cmocka_unit_test(a_watcher_sees_each_solution_and_can_cancel),
        cmocka_unit_test(auxiliary_lps_agree_with_the_solver),
        cmocka_unit_test(sub_mips_keep_to_their_cutoff_and_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
