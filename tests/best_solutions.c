/* Cutoffs, targets, the k best and all optimal solutions, against enumeration. */
#include "tests/support/check.h"

#include "common/model/builder.h"
#include "common/model/check.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/files.h"
#include "tests/support/random_model.h"
#include "tests/support/ranking.h"

static Job random_job(Random *random, const Model *model, int ranks)
{
    Job job = {.options = default_options(), .model = model, .transport = TRANSPORT_SEEDED, .ranks = ranks};
    job.seed = random_bits(random);
    if (random_between(random, 0, 2) == 0)
        return job;
    job.options.presolve = random_between(random, 0, 1);
    job.options.cuts = random_between(random, 0, 1);
    job.options.heuristics = random_between(random, 0, 3) == 0;
    job.options.kernel = random_between(random, KERNEL_AUTO, KERNEL_ALWAYS);
    job.options.node_selection = random_between(random, 0, NODE_SELECTIONS - 1);
    job.options.enabled[PROPAGATION] = random_between(random, 0, 3) > 0;
    return job;
}

static void choose_goal(Options *options, Random *random, const DoubleArray *ranking, const Model *model)
{
    options->all_optimal = random_between(random, 0, 2) == 0;
    if (options->all_optimal) {
        options->all_optimal_cap = random_between(random, 0, 3) ? 300 : 2;
        options->absolute_gap = random_between(random, 0, 1) ? DEFAULT_TOLERANCE : 7.3137;
    } else {
        options->best_count = random_between(random, 2, 25);
    }
    if (ranking->count > 0 && random_between(random, 0, 4) == 0)
        options->cutoff = model_switch_sense(
            model, ranking->items[random_between(random, 0, 20) % ranking->count] + 0.0137);
}

TEST(lists_of_tiny_models_agree_with_enumeration)
{
    const ModelShape shapes[] = {{9, 0, 5, 1}, {5, 0, 4, 5}, {4, 2, 4, 3}};
    ListTally tally = {0};
    for (int trial = 0; trial < 900; trial++) {
        Random random = {hash_mix(1, (uint64_t)trial)};
        Model *model = random_model(&random, shapes[trial % COUNT_OF(shapes)]);
        for (int column = 0; trial % 4 == 0 && column < model->columns; column += 2)
            model->cost[column] *= !model->integer[column]; /* for ties */
        DoubleArray ranking = enumerate_ranking(model);
        Job job = random_job(&random, model, trial % 5 ? 1 : 3);
        choose_goal(&job.options, &random, &ranking, model);
        assert_lists(&job, &ranking, trial, &tally);
        array_free(&ranking);
        model_free(model);
    }
    assert_true(tally.solutions > 3000 && tally.ties > 300 && tally.capped > 5);
}

static ListTally list_hard_models(uint64_t seed, int count, Job setting)
{
    ListTally tally = {0};
    for (int trial = 0; trial < count; trial++) {
        Random random = {hash_mix(seed, (uint64_t)trial)};
        Model *model = trial % 3 ? random_hard_model(&random, 20000, 0) : random_hard_model(&random, 2000, 1);
        DoubleArray ranking = enumerate_ranking(model);
        Job job = random_job(&random, model, setting.ranks);
        job.transport = setting.transport;
        job.faults = setting.faults;
        job.options.layout = setting.options.layout;
        job.options.silence_limit = setting.faults.lost_ranks ? 0.5 : job.options.silence_limit;
        choose_goal(&job.options, &random, &ranking, model);
        assert_lists(&job, &ranking, trial, &tally);
        array_free(&ranking);
        model_free(model);
    }
    return tally;
}

TEST(deep_lists_agree_with_enumeration_and_use_every_part)
{
    Statistics total = list_hard_models(2, 60, (Job){.ranks = 1}).statistics;
    assert_true(total.counters[KERNEL_NODES] > 0);
    const Component parts[] = {MIR_CUTS, VECTOR_LENGTH_DIVING, REDUCED_COST_FIXING, DUAL_PROOFS,
                               PRESOLVE_ROWS};
    for (int k = 0; k < COUNT_OF(parts); k++)
        if (total.components[parts[k]].calls == 0)
            fail_msg("%s never ran", component_descriptions[parts[k]].name);
}

/* Costs that differ widely let the cutoff fix many columns at the root. */
TEST(a_restart_keeps_every_listed_solution)
{
    ListTally tally = {0};
    for (int trial = 0; trial < 40; trial++) {
        Random random = {hash_mix(9, (uint64_t)trial)};
        Model *model = random_hard_model(&random, 10000, 0);
        for (int column = 0; column < model->columns; column += 3)
            model->cost[column] *= column % 2 ? 4 : -1;
        DoubleArray ranking = enumerate_ranking(model);
        Job job = {.options = default_options(),
                   .model = model,
                   .transport = TRANSPORT_SEEDED,
                   .ranks = 1 + trial % 2};
        job.options.best_count = 6;
        if (ranking.count > 8)
            job.options.cutoff = model_switch_sense(model, ranking.items[8]);
        assert_lists(&job, &ranking, trial, &tally);
        array_free(&ranking);
        model_free(model);
    }
    assert_true(tally.statistics.components[RESTARTS].calls > 5);
}

TEST(several_workers_make_the_same_lists)
{
    Job split = {.options.layout = LAYOUT_SPLIT, .transport = TRANSPORT_SEEDED, .ranks = 9};
    assert_true(list_hard_models(3, 25, split).statistics.counters[DONATIONS] > 20);
    list_hard_models(4, 10, (Job){.transport = TRANSPORT_THREADS, .ranks = 3});
}

TEST(a_lost_rank_takes_no_listed_solution_with_it)
{
    Job faulty = {.transport = TRANSPORT_SEEDED, .ranks = 4, .faults = {.lost_ranks = 2, .stalled_ranks = 1}};
    assert_true(list_hard_models(5, 30, faulty).statistics.counters[LEASES_RECLAIMED] > 0);
}

TEST(a_list_survives_resumes_on_any_number_of_ranks)
{
    int resumes = 0;
    int64_t bytes_read = 0;
    for (int trial = 0; trial < 10; trial++) {
        Random random = {hash_mix(8, (uint64_t)trial)};
        Model *model = random_hard_model(&random, 20000, 0);
        DoubleArray ranking = enumerate_ranking(model);
        Job job = random_job(&random, model, 1);
        choose_goal(&job.options, &random, &ranking, model);
        job.checkpoint_path = "list.checkpoint";
        job.scratch_path = ".";
        job.options.resume = true;
        job.options.kernel = KERNEL_OFF;
        job.options.node_limit = 30;
        job.options.node_memory = trial % 2 ? 4096 : 0;
        Outcome outcome = {0};
        for (int endings = 0; endings < 2; resumes++) { /* the last resumes a finished search */
            outcome_clear(&outcome);
            job.ranks = random_between(&random, 1, 3);
            Error error = {0};
            if (!solve(&job, &outcome, &error))
                fail_msg("case %d: %s", trial, error.message);
            if (outcome.status != STATUS_NODE_LIMIT && ++endings)
                assert_list_matches(&job, &outcome, &ranking, trial);
        }
        bytes_read += outcome.statistics.counters[NODE_FILE_BYTES_READ];
        outcome_clear(&outcome);
        job.options.best_count++;
        assert_false(solve(&job, &outcome, &(Error){0}));
        outcome_clear(&outcome);
        assert_int_equal(remove(job.checkpoint_path), 0);
        array_free(&ranking);
        model_free(model);
    }
    assert_true(resumes > 35 && bytes_read > 0);
}

/* Presolve would merge the twins, and symmetry would keep one of each orbit. */
static Model *choose_two_of_six(double upper)
{
    ModelBuilder builder = {0};
    int row = builder_add_row(&builder, NULL, 2, INFINITY);
    for (int k = 0; k < 6; k++)
        builder_add_entry(&builder, row, builder_add_column(&builder, NULL, 1, 0, 1, true), 1);
    builder_add_column(&builder, NULL, 0, 0, upper, true);
    return builder_finish(&builder);
}

TEST(symmetric_optima_are_all_written)
{
    Model *model = choose_two_of_six(1);
    Job job = {.options = default_options(), .model = model, .ranks = 1, .solution_path = "out.sol"};
    job.options.all_optimal = true;
    Outcome outcome;
    assert_true(solve(&job, &outcome, &(Error){0}) && outcome.status == STATUS_OPTIMAL);
    assert_int_equal(outcome_listed_count(&outcome), 15 * 2);
    for (int k = 0; k < outcome_listed_count(&outcome); k++) {
        char path[32] = "out.sol";
        if (k > 0)
            snprintf(path, sizeof path, "out.%d.sol", k + 1);
        double values[7];
        assert_true(read_solution(model, path, values, (Warnings){0}, &(Error){0}));
        assert_memory_equal(values, outcome_listed(&outcome, k).values, sizeof values);
    }
    outcome_clear(&outcome);
    model_free(model);
}

TEST(endless_optima_stop_at_the_cap_with_a_warning)
{
    Model *model = choose_two_of_six(INFINITY);
    WarningLog log;
    Job job = {.options = default_options(), .model = model, .ranks = 1, .warnings = log_warnings(&log)};
    job.options.all_optimal = true;
    job.options.all_optimal_cap = 100;
    Outcome outcome;
    assert_true(solve(&job, &outcome, &(Error){0}) && outcome.status == STATUS_SOLUTION_LIMIT);
    assert_true(outcome_listed_count(&outcome) == 100 && outcome.objective == 2 && outcome.bound == 2);
    assert_contains(log.text, "cap of 100");
    outcome_clear(&outcome);
    model_free(model);
}

TEST(a_cutoff_admits_only_what_is_as_good_in_either_sense)
{
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
        Random random = {hash_mix(6, (uint64_t)trial)};
        Model *model = trial % 10 ? random_model(&random, (ModelShape){trial % 10 == 1 ? 1 : 5, 2, 4, 3})
                                  : random_hard_model(&random, 5000, 0);
        for (int column = 0; trial % 10 == 1 && column < model->columns; column++) { /* an LP */
            model->lower[column] = model->integer[column] ? model->upper[column] : model->lower[column];
            model->integer[column] = false;
        }
        double optimum = enumerate_optimum(model), shift = random_between(&random, -1, 1) * 0.01;
        Job job = random_job(&random, model, 1 + trial % 3);
        job.options.cutoff = model_switch_sense(model, optimum + shift);
        job.options.gap = trial % 4 == 0 ? 0.1 : 0;
        assert_solves_to(&job, shift < 0 ? INFINITY : optimum, trial, &(Statistics){0});
        refused += shift < 0 && isfinite(optimum);
        model_free(model);
    }
    assert_true(refused > 50);
}

TEST(a_target_or_a_number_of_solutions_ends_the_search_early)
{
    int early = 0;
    for (int trial = 0; trial < 20; trial++) {
        Random random = {hash_mix(7, (uint64_t)trial)};
        Model *model = random_hard_model(&random, 20000, 0);
        DoubleArray ranking = enumerate_ranking(model);
        Job job = {.options = default_options(), .model = model, .ranks = 1};
        job.options.heuristics = false;
        double target = ranking.count > 10 && trial % 2 ? ranking.items[ranking.count / 2] : INFINITY;
        job.options.target = model_switch_sense(model, target);
        job.options.best_count = trial % 2 ? 1 : 1000;
        job.options.solution_limit = trial % 2 ? INT64_MAX : 5;
        Outcome outcome;
        assert_true(solve(&job, &outcome, &(Error){0}));
        assert_true(outcome.objective <= target + 1e-6);
        if (trial % 2 == 0 && ranking.count > 10)
            assert_in_range(outcome_listed_count(&outcome), 5, 8);
        early += trial % 2 && outcome.status == STATUS_SOLUTION_LIMIT;
        outcome_clear(&outcome);
        array_free(&ranking);
        model_free(model);
    }
    assert_true(early >= 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_of_tiny_models_agree_with_enumeration),
        cmocka_unit_test(deep_lists_agree_with_enumeration_and_use_every_part),
        cmocka_unit_test(a_restart_keeps_every_listed_solution),
        cmocka_unit_test(several_workers_make_the_same_lists),
        cmocka_unit_test(a_lost_rank_takes_no_listed_solution_with_it),
        cmocka_unit_test(a_list_survives_resumes_on_any_number_of_ranks),
        cmocka_unit_test(symmetric_optima_are_all_written),
        cmocka_unit_test(endless_optima_stop_at_the_cap_with_a_warning),
        cmocka_unit_test(a_cutoff_admits_only_what_is_as_good_in_either_sense),
        cmocka_unit_test(a_target_or_a_number_of_solutions_ends_the_search_early),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
