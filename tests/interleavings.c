/* The whole solver on several ranks, with messages delayed and interleaved by the seed, against enumeration.
 */
#include "tests/support/check.h"

#include "common/options/text.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/random_model.h"

enum { RUNS_PER_MODEL = 5 };

static Statistics solve_under_interleavings(uint64_t seed, int runs, Job job, int fewest_ranks,
                                            int most_ranks)
{
    Statistics total = {0};
    Random random = {seed};
    for (int run = 0; run < runs;) {
        Model *model = run % 3 ? random_hard_model(&random, 30000, 0) : random_hard_model(&random, 3000, 1);
        double optimum = enumerate_optimum(model);
        job.model = model;
        for (int k = 0; k < RUNS_PER_MODEL && run < runs; k++, run++) {
            job.seed = random_bits(&random);
            job.ranks = random_between(&random, fewest_ranks, most_ranks);
            job.options.root_cut_rounds = random_between(&random, 0, 2);
            job.options.kernel = run % 4 == 0 ? KERNEL_ALWAYS : KERNEL_OFF;
            assert_solves_to(&job, optimum, run, &total);
        }
        model_free(model);
    }
    return total;
}

static Job seeded_job(LayoutKind layout)
{
    Job job = {.options = default_options(), .transport = TRANSPORT_SEEDED};
    job.options.layout = layout;
    return job;
}

TEST(compact_workers_share_nodes_and_cuts)
{
    Statistics total = solve_under_interleavings(1, 150, seeded_job(LAYOUT_COMPACT), 2, 9);
    assert_true(total.counters[DONATIONS] > 100 && total.counters[CUTS_FROM_OTHER_WORKERS] > 0);
}

TEST(late_cuts_of_a_split_generator_are_used_only_where_they_hold)
{
    Statistics total = solve_under_interleavings(2, 150, seeded_job(LAYOUT_SPLIT), 5, 12);
    assert_true(total.counters[LATE_CUTS_KEPT] > 0 && total.counters[LATE_CUTS_DROPPED] > 0);
}

TEST(lost_and_silent_ranks_lose_no_solution)
{
    Job job = seeded_job(LAYOUT_COMPACT);
    job.faults = (Faults){.lost_ranks = 1, .stalled_ranks = 1};
    job.options.silence_limit = 0.5;
    Statistics total = solve_under_interleavings(3, 100, job, 3, 6);
    assert_true(total.counters[LEASES_RECLAIMED] > 0);
}

TEST(sub_managers_lose_no_solution)
{
    Job job = seeded_job(LAYOUT_AUTO);
    job.options.group_size = 3;
    job.faults = (Faults){.lost_ranks = 2, .stalled_ranks = 2};
    job.options.silence_limit = 0.5;
    Statistics total = solve_under_interleavings(6, 60, job, 5, 30);
    assert_true(total.counters[LEASES_TOPPED_UP] > 0 && total.counters[LEASES_RECLAIMED] > 0);
}

/* Depth first nobody lags, so a top-up can only answer a request. */
TEST(workers_ask_for_more_before_they_run_out)
{
    Job job = seeded_job(LAYOUT_COMPACT);
    Error error = {0};
    assert_true(options_set(&job.options, "node-selection", "lifo", &error));
    assert_true(solve_under_interleavings(9, 30, job, 2, 4).counters[LEASES_TOPPED_UP] > 0);
}

TEST(scouts_cut_and_fix_while_the_root_is_solved)
{
    Statistics total = solve_under_interleavings(7, 60, seeded_job(LAYOUT_COMPACT), 9, 16);
    assert_true(total.counters[ROOT_BASES_ADOPTED] > 60 && total.counters[SCOUT_ROUNDS] > 60);
    assert_true(total.counters[BOUNDS_FROM_OTHER_WORKERS] > 0);
}

TEST(a_thousand_ranks_solve_a_model)
{
    Statistics total = solve_under_interleavings(8, 1, seeded_job(LAYOUT_AUTO), 1000, 1000);
    assert_true(total.counters[DONATIONS] > 0);
}

TEST(threads_agree_with_enumeration)
{
    Job job = {.options = default_options(), .transport = TRANSPORT_THREADS};
    assert_true(solve_under_interleavings(4, 40, job, 2, 4).counters[DONATIONS] > 0);
}

TEST(more_workers_than_nodes_still_end)
{
    Random random = {5};
    Statistics total = {0};
    for (int trial = 0; trial < 40; trial++) {
        Model *model = random_model(&random, (ModelShape){4, 1, 3, 3});
        Job job = seeded_job((LayoutKind[]){LAYOUT_COMPACT, LAYOUT_SPLIT, LAYOUT_AUTO}[trial % 3]);
        job.options.group_size = 4;
        job.model = model;
        job.seed = random_bits(&random);
        job.ranks = random_between(&random, 20, 50);
        job.options.presolve = false;
        assert_solves_to(&job, enumerate_optimum(model), trial, &total);
        model_free(model);
    }
    assert_true(total.counters[NODES] >= 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(compact_workers_share_nodes_and_cuts),
        cmocka_unit_test(late_cuts_of_a_split_generator_are_used_only_where_they_hold),
        cmocka_unit_test(lost_and_silent_ranks_lose_no_solution),
        cmocka_unit_test(sub_managers_lose_no_solution),
        cmocka_unit_test(workers_ask_for_more_before_they_run_out),
        cmocka_unit_test(scouts_cut_and_fix_while_the_root_is_solved),
        cmocka_unit_test(a_thousand_ranks_solve_a_model),
        cmocka_unit_test(threads_agree_with_enumeration),
        cmocka_unit_test(more_workers_than_nodes_still_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
