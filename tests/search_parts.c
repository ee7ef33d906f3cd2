/* Whole solves of models that are built to need one part of the search, or to strain its numerics. */
#include "tests/support/check.h"

#include <stdio.h>

#include "common/formats/formats.h"
#include "common/model/builder.h"
#include "common/symmetry/symmetry.h"
#include "master/sub_mip.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/files.h"
#include "tests/support/random_model.h"

static Job job_for(const Model *model)
{
    return (Job){.options = default_options(), .model = model, .ranks = 1};
}

/* Covering rows that are the rotations of two patterns round a cycle of equal costs. */
static Model *cyclic_model(Random *random)
{
    ModelBuilder builder = {0};
    int size = random_between(random, 11, 14);
    for (int k = 0; k < size; k++)
        builder_add_column(&builder, NULL, 1, 0, 1, true);
    for (int pattern = 0; pattern < 2; pattern++) {
        int offsets[4], weights[4], demand = random_between(random, 1, 4);
        for (int k = 0; k < 4; k++) {
            offsets[k] = random_between(random, 0, size - 1);
            weights[k] = random_between(random, 1, 3);
        }
        for (int turn = 0; turn < size; turn++) {
            int row = builder_add_row(&builder, NULL, demand, INFINITY);
            for (int k = 0; k < 4; k++)
                builder_add_entry(&builder, row, (turn + offsets[k]) % size, weights[k]);
        }
    }
    return builder_finish(&builder);
}

TEST(orbital_fixing_and_probing_keep_an_optimum_on_any_number_of_workers)
{
    Random random = {1};
    Statistics total = {0};
    for (int trial = 0; trial < 120; trial++) {
        Model *model = cyclic_model(&random);
        Job job = job_for(model);
        job.options.cuts = job.options.heuristics = false;
        job.options.presolve = trial % 2;
        job.options.reliability = trial % 3;
        job.transport = TRANSPORT_SEEDED;
        job.seed = (uint64_t)trial;
        job.ranks = 1 + trial % 4;
        assert_solves_to(&job, enumerate_optimum(model), trial, &total);
        model_free(model);
    }
    assert_true(total.components[ORBITAL_FIXING].found > 0 || !symmetry_is_available());
    assert_true(total.components[NODE_PROBING].found > 0 && total.components[CONFLICTS].found > 0);
}

/* Some columns are far too dear, so that a good incumbent fixes them. */
static Model *model_with_dear_columns(Random *random, double points)
{
    Model *model = random_hard_model(random, points, 0);
    for (int column = 0; column < model->columns; column += 3)
        model->cost[column] *= 0.1 * random_between(random, 2, 9);
    return model;
}

TEST(restarts_keep_the_optimum_on_any_number_of_workers)
{
    Random random = {2};
    Statistics total[2] = {0};
    for (int trial = 0; trial < 80; trial++) {
        Model *model = model_with_dear_columns(&random, 30000);
        Job job = job_for(model);
        job.options.root_cut_rounds = 2;
        job.transport = TRANSPORT_SEEDED;
        job.seed = (uint64_t)trial;
        job.ranks = trial % 2 ? 6 : 1;
        job.options.layout = trial % 4 == 1 ? LAYOUT_SPLIT : LAYOUT_COMPACT;
        assert_solves_to(&job, enumerate_optimum(model), trial, &total[trial % 2]);
        model_free(model);
    }
    assert_true(total[0].components[RESTARTS].found > 0 && total[1].components[RESTARTS].found > 0);
}

TEST(a_restart_in_the_tree_keeps_the_optimum)
{
    Random random = {3};
    Statistics total = {0};
    for (int trial = 0; trial < 40 && total.components[RESTARTS].calls < 4; trial++) {
        Model *model = random_hard_model(&random, 1e22, 0);
        for (int column = 0; column < model->columns; column += 2)
            model->cost[column] *= 0.3;
        Job job = job_for(model);
        job.options.enabled[RESTARTS] = false;
        Outcome plain;
        assert_true(solve(&job, &plain, &(Error){0}));
        job.options = default_options();
        job.options.root_restarts = 0;
        job.options.cuts = job.options.heuristics = job.options.dual_reductions = false;
        job.options.kernel = KERNEL_OFF;
        job.transport = TRANSPORT_SEEDED;
        job.ranks = 1 + trial % 2;
        assert_solves_to(&job, plain.objective, trial, &total);
        outcome_clear(&plain);
        model_free(model);
    }
    assert_true(total.components[RESTARTS].calls >= 4);
}

/* Decimal rows through a planted point, with sides of up to 1e10 and integer columns that have no upper
 * bound. */
static Model *badly_scaled_model(Random *random, double *point)
{
    ModelBuilder builder = {0};
    double coefficient_unit = 0.37 * pow(10, random_between(random, 0, 4)),
           value_unit = pow(10, random_between(random, 0, 3)) / 7;
    for (int columns = random_between(random, 4, 8), column = 0; column < columns; column++) {
        bool integer = column == 0 || random_between(random, 0, 2) > 0;
        point[column] = integer ? random_between(random, 0, 6) : value_unit * random_between(random, 0, 60);
        builder_add_column(&builder, NULL, 0.1 * random_between(random, 1, 30), 0,
                           integer && value_unit > 1 ? 8 : INFINITY, integer);
    }
    for (int rows = random_between(random, 2, 5), row = 0; row < rows; row++) {
        double activity = 0;
        for (int column = 0; column < builder.columns.count; column++) {
            double value =
                random_between(random, 0, 2) > 0 ? coefficient_unit * random_between(random, -20, 20) : 0;
            builder_add_entry(&builder, row, column, value);
            activity += value * point[column];
        }
        int kind = random_between(random, 0, 2);
        builder_add_row(&builder, NULL, kind == 2 ? -INFINITY : activity, kind == 1 ? INFINITY : activity);
    }
    return builder_finish(&builder);
}

TEST(a_badly_scaled_model_gets_a_right_answer_or_an_error)
{
    enum { TRIALS = 1500 };
    int errors = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Random random = {hash_mix(4, (uint64_t)trial / 3)};
        double point[8];
        Model *model = badly_scaled_model(&random, point);
        Job job = job_for(model);
        job.options.presolve = trial % 3 == 0;
        job.options.cuts = job.options.heuristics = trial % 3 < 2;
        job.options.kernel = trial % 3 == 2 ? KERNEL_ALWAYS : KERNEL_AUTO;
        Outcome outcome;
        Error error = {0};
        double planted = model_objective(model, point);
        if (!solve(&job, &outcome, &error)) {
            assert_non_null(strstr(error.message, "tolerances"));
            errors++;
        } else if (outcome.status != STATUS_OPTIMAL || outcome.objective > planted + 1e-5 + 1e-9 * planted) {
            fail_msg("case %d: %s at %.10g, but %.10g is feasible", trial, status_names[outcome.status],
                     outcome.objective, planted);
        }
        outcome_clear(&outcome);
        model_free(model);
    }
    assert_true(errors <= TRIALS / 200);
}

TEST(a_sub_mip_respects_its_cutoff_and_its_limits)
{
    Random random = {5};
    Options options = default_options();
    for (int trial = 0; trial < 20; trial++) {
        Model *model = random_hard_model(&random, 20000, 0);
        double optimum = enumerate_optimum(model);
        SubMip sub_mip = {model,     &options,  trial % 2 ? optimum + 0.01 : optimum - 0.01,
                          INT64_MAX, INT64_MAX, {0}};
        SubMipResult result = solve_sub_mip(&sub_mip);
        assert_true(result.exhausted && result.work > 0);
        assert_int_equal(result.values != NULL, trial % 2 && isfinite(optimum));
        if (result.values)
            assert_near(model_objective(model, result.values), optimum, 1e-6);
        free(result.values);
        model_free(model);
    }
    Model *large = random_hard_model(&random, 1e30, 0);
    for (int trial = 0; trial < 2; trial++) {
        SubMipResult result = solve_sub_mip(
            &(SubMip){large, &options, INFINITY, trial ? 3 : INT64_MAX, trial ? INT64_MAX : 1000000, {0}});
        assert_true(!result.exhausted && result.nodes < 100);
        free(result.values);
    }
    model_free(large);
}

static void name_columns(Model *model)
{
    model->column_names = NEW(char *, model->columns);
    for (int column = 0; column < model->columns; column++)
        assert_true(asprintf(&model->column_names[column], "x%d", column) > 0);
}

static bool solve_with_debug_solution(Job job, const double *values, Error *error)
{
    const char *path = "debug.sol";
    assert_true(write_solution(job.model, path, values, error));
    job.debug_solution_path = path;
    Outcome outcome;
    bool solved = solve(&job, &outcome, error);
    outcome_clear(&outcome);

    return solved;
}

TEST(no_step_removes_a_true_debug_solution)
{
    Random random = {6};
    int followed = 0;
    for (int trial = 0; trial < 200; trial++) {
        Model *model = trial % 2 ? random_hard_model(&random, 1e6, trial % 3)
                                 : random_model(&random, (ModelShape){7, 3, 7, 4});
        name_columns(model);
        Job job = job_for(model);
        Outcome known;
        Error error = {0};
        job.options.heuristics = false;
        job.options.root_cut_rounds = 3;
        assert_true(solve(&job, &known, &error));
        job.options.kernel = trial % 4 == 1 ? KERNEL_ALWAYS : KERNEL_AUTO;
        if (known.values && !solve_with_debug_solution(job, known.values, &error))
            fail_msg("case %d: %s", trial, error.message);
        followed += known.values != NULL;
        outcome_clear(&known);
        model_free(model);
    }
    assert_true(followed > 150);
}

/* A loose tolerance lets in a point that is not integral, so that valid steps stand in for faulty ones. */
TEST(the_step_that_removes_the_debug_solution_is_named)
{
    ModelBuilder builder = {.maximize = true};
    int row = builder_add_row(&builder, NULL, -INFINITY, 3);
    builder_add_entry(&builder, row, builder_add_column(&builder, "x", 3, 0, 1, true), 2);
    builder_add_entry(&builder, row, builder_add_column(&builder, "y", 2, 0, 1, true), 2);
    Model *model = builder_finish(&builder);
    const char *const culprits[] = {"presolve.", "cuts.", "strong-branching"};
    for (int k = 0; k < COUNT_OF(culprits); k++) {
        Job job = job_for(model);
        job.options.integrality_tolerance = 1e-2;
        job.options.heuristics = false;
        job.options.presolve = k == 0;
        job.options.cuts = k < 2;
        Error error = {0};
        assert_false(solve_with_debug_solution(job, (double[]){1, 0.005}, &error));
        if (strstr(error.message, culprits[k]) != error.message)
            fail_msg("%s", error.message);
    }
    Error error = {0};
    assert_false(solve_with_debug_solution(job_for(model), (double[]){1, 1}, &error));
    assert_int_equal(error.kind, ERROR_BAD_INPUT);
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(orbital_fixing_and_probing_keep_an_optimum_on_any_number_of_workers),
        cmocka_unit_test(restarts_keep_the_optimum_on_any_number_of_workers),
        cmocka_unit_test(a_restart_in_the_tree_keeps_the_optimum),
        cmocka_unit_test(a_badly_scaled_model_gets_a_right_answer_or_an_error),
        cmocka_unit_test(a_sub_mip_respects_its_cutoff_and_its_limits),
        cmocka_unit_test(no_step_removes_a_true_debug_solution),
        cmocka_unit_test(the_step_that_removes_the_debug_solution_is_named),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
