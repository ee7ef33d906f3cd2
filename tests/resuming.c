/* Searches that are stopped and resumed, on ranks whose messages the seed delays, against enumeration. */
#include "tests/support/check.h"

#include <unistd.h>

#include "common/model/check.h"
#include "master/checkpoint/contents.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/files.h"
#include "tests/support/random_model.h"

#define CURRENT "checkpoint"
#define PREVIOUS "checkpoint.previous"

static Job first_job(const Model *model)
{
    unlink(CURRENT);
    unlink(PREVIOUS);
    Job job = {.options = default_options(),
               .model = model,
               .checkpoint_path = CURRENT,
               .transport = TRANSPORT_SEEDED};
    job.options.resume = true;
    job.ranks = 1;
    return job;
}

static void retune(Job *job, Random *random)
{
    bool split = random_between(random, 0, 3) == 0;
    job->seed = random_bits(random);
    job->ranks = split ? random_between(random, 5, 9) : random_between(random, 1, 4);
    job->options.layout = split ? LAYOUT_SPLIT : LAYOUT_COMPACT;
    job->options.kernel = random_between(random, 0, 3) == 0 ? KERNEL_ALWAYS : KERNEL_OFF;
    job->options.root_cut_rounds = random_between(random, 0, 2);
    job->options.heuristics = random_between(random, 0, 5) == 0;
}

static Outcome must_solve(const Job *job)
{
    Outcome outcome;
    Error error = {0};
    if (!solve(job, &outcome, &error))
        fail_msg("%s", error.message);
    return outcome;
}

static SavedStanding saved_standing(void)
{
    Checkpoint checkpoint;
    Error error = {0};
    if (checkpoint_open(&checkpoint, CURRENT, &error) != CHECKPOINT_GOOD)
        fail_msg("%s", error.message);
    SavedStanding standing = checkpoint.contents.standing;
    checkpoint_close(&checkpoint);
    return standing;
}

/* Runs legs of a few nodes until the search is finished, and returns how many ended with a tree. */
static int run_legs(Job job, Random *random, double optimum, Statistics *total)
{
    SavedStanding before = {.bound = -INFINITY};
    int legs = 0;
    while (!before.finished) {
        retune(&job, random);
        job.options.node_limit = random_between(random, 1, 20 + 5 * (int)before.runs);
        Outcome outcome = must_solve(&job);
        SavedStanding now = saved_standing();
        assert_true(now.bound >= before.bound && now.bound <= optimum + 1e-6);
        assert_true(now.effort.nodes >= before.effort.nodes && now.runs == before.runs + 1);
        if (job.ranks == 1 && job.options.kernel == KERNEL_OFF && !now.finished) /* the limit is this run's */
            assert_int_equal(outcome.effort.nodes, before.effort.nodes + job.options.node_limit);
        legs += now.has_tree && now.effort.nodes > 1;
        before = now;
        outcome_clear(&outcome);
    }
    assert_solves_to(&job, optimum, legs, total);
    assert_int_equal(saved_standing().runs, before.runs); /* a finished search is not written again */
    return legs;
}

static int run_legs_of_models(uint64_t seed, int models, void (*adjust)(Job *job), Statistics *total)
{
    Random random = {seed};
    int legs = 0;
    for (int trial = 0; trial < models; trial++) {
        Model *model = trial % 3 ? random_hard_model(&random, 60000, 0) : random_hard_model(&random, 3000, 1);
        Job job = first_job(model);
        if (adjust)
            adjust(&job);
        legs += run_legs(job, &random, enumerate_optimum(model), total);
        model_free(model);
    }
    return legs;
}

TEST(legs_on_changing_ranks_end_at_the_optimum_and_no_bound_goes_back)
{
    Statistics total = {0};
    assert_true(run_legs_of_models(1, 30, NULL, &total) >= 40);
    assert_true(total.counters[KERNEL_NODES] > 0 && total.counters[DONATIONS] > 0);
}

static void add_faults(Job *job)
{
    job->faults = (Faults){.lost_ranks = 1, .stalled_ranks = 1};
    job->options.silence_limit = 0.5;
}

TEST(a_checkpoint_holds_the_nodes_of_lost_and_silent_ranks)
{
    Statistics total = {0};
    assert_true(run_legs_of_models(2, 20, add_faults, &total) >= 20);
    assert_true(total.counters[LEASES_RECLAIMED] > 0);
}

static void starve_of_memory(Job *job)
{
    job->options.node_memory = 600;
}

TEST(a_checkpoint_holds_the_nodes_of_the_node_file)
{
    Statistics total = {0};
    assert_true(run_legs_of_models(3, 10, starve_of_memory, &total) >= 10);
    assert_true(total.counters[NODE_FILE_BYTES_WRITTEN] > 0);
}

static void add_local_trees(Job *job)
{
    job->options.local.most_trees = 5;
    job->options.local.radius = 3;
}

TEST(a_checkpoint_holds_the_nodes_of_local_trees)
{
    Statistics total = {0};
    assert_true(run_legs_of_models(4, 12, add_local_trees, &total) >= 12);
    assert_true(total.counters[LOCAL_TREES] > 0);
}

/* The last checkpoint that was taken on the way is the one before the final one. */
TEST(a_checkpoint_taken_while_the_workers_search_is_a_whole_tree)
{
    Random random = {5};
    int trees = 0, without_optimum = 0;
    for (int trial = 0; trial < 40; trial++) {
        Model *model = random_hard_model(&random, 60000, 0);
        double optimum = enumerate_optimum(model);
        Job job = first_job(model);
        retune(&job, &random);
        job.options.checkpoint_interval = 0.15 * random_unit(&random);
        Outcome outcome = must_solve(&job);
        outcome_clear(&outcome);
        if (rename(PREVIOUS, CURRENT) == 0) {
            trees += saved_standing().open_nodes > 1;
            retune(&job, &random);
            job.options.checkpoint_interval = INFINITY;
            outcome = must_solve(&job);
            assert_near(outcome.objective, optimum, 1e-6);
            without_optimum += outcome.solutions > 0;
            outcome_clear(&outcome);
        }
        model_free(model);
    }
    assert_true(trees >= 5 && without_optimum > 0);
}

static bool count_down(void *polls_left)
{
    return --*(int *)polls_left < 0;
}

/* Returns the last outcome. Counts the checkpoints that were written between epochs. */
static Outcome interrupt_at_ever_later_polls(Job job, Random *random, int *between_epochs)
{
    for (int patience = 1;; patience += 1 + patience / 2) {
        int polls_left = random_between(random, 0, patience);
        job.poll = (Poll){count_down, &polls_left};
        retune(&job, random);
        Outcome outcome = must_solve(&job);
        if (outcome.status != STATUS_INTERRUPTED)
            return outcome;
        *between_epochs += !saved_standing().has_tree;
        outcome_clear(&outcome);
    }
}

TEST(an_interrupt_in_presolve_an_lp_or_a_restart_loses_no_solution)
{
    Random random = {6};
    int between_epochs = 0, infeasible = 0;
    for (int trial = 0; trial < 40; trial++) {
        Model *model =
            trial % 4 ? random_model(&random, (ModelShape){7, 2, 6, 3}) : random_hard_model(&random, 3000, 1);
        Job job = first_job(model);
        job.options.presolve = trial % 3 > 0;
        Outcome outcome = interrupt_at_ever_later_polls(job, &random, &between_epochs);
        assert_near(outcome.objective, enumerate_optimum(model), 1e-4 + 1e-9 * fabs(outcome.objective));
        infeasible += outcome.status == STATUS_INFEASIBLE;
        outcome_clear(&outcome);
        model_free(model);
    }
    assert_true(between_epochs >= 20 && infeasible > 0);
}

TEST(the_epoch_that_tells_unbounded_from_infeasible_is_resumed_as_such)
{
    const char *texts[] = {
        "Maximize\n x + y\nSubject To\n 2 x - 3 y <= 1\n 3 y - 2 x <= 4\nGenerals\n x y\nEnd\n",
        "Maximize\n x\nSubject To\n x - y - a <= 1\n a + b = 1\n b + c = 1\n a + c = 1\nBinaries\n a b "
        "c\nEnd\n"};
    Random random = {7};
    for (int trial = 0; trial < 16; trial++) {
        Model *model = must_read(write_text("ray.lp", texts[trial % 2]), NULL);
        Job job = first_job(model);
        job.options.presolve = false;
        for (int again = 0; again < 2; again++) {
            Outcome outcome = interrupt_at_ever_later_polls(job, &random, &(int){0});
            assert_int_equal(outcome.status, trial % 2 ? STATUS_INFEASIBLE : STATUS_UNBOUNDED);
            outcome_clear(&outcome);
        }
        model_free(model);
    }
}

TEST(a_list_of_the_best_solutions_is_the_same_in_legs)
{
    Random random = {8};
    int legs = 0;
    for (int trial = 0; trial < 6; trial++) {
        Model *model = random_hard_model(&random, 20000, 0);
        Job job = first_job(model), unbroken = job;
        unbroken.options.best_count = job.options.best_count = 6;
        unbroken.options.resume = false;
        unbroken.checkpoint_path = NULL;
        Outcome expected = must_solve(&unbroken);
        legs += run_legs(job, &random, expected.objective, &(Statistics){0});
        Outcome got = must_solve(&job);
        assert_int_equal(got.listing.solutions.count, expected.listing.solutions.count);
        for (int k = 0; k < got.listing.solutions.count; k++)
            assert_near(got.listing.solutions.items[k]->objective,
                        expected.listing.solutions.items[k]->objective, 1e-6);
        outcome_clear(&got);
        outcome_clear(&expected);
        model_free(model);
    }
    assert_true(legs >= 6);
}

TEST(a_resume_has_the_pseudocosts_the_pool_and_the_statistics_of_before)
{
    Model *model = random_hard_model(&(Random){9}, 1e12, 0);
    Job job = first_job(model);
    job.options.kernel = KERNEL_OFF;
    job.options.heuristics = job.options.enabled[RESTARTS] = false;
    job.options.node_limit = 300;
    Outcome first = must_solve(&job), second = must_solve(&job);
    const Statistics *before = &first.statistics, *after = &second.statistics;
    assert_true(first.status == STATUS_NODE_LIMIT && after->counters[NODES] == 2 * before->counters[NODES]);
    assert_int_equal(after->components[PRESOLVE_ROWS].calls, before->components[PRESOLVE_ROWS].calls);
    int64_t trials = before->components[STRONG_BRANCHING].calls;
    assert_true(trials > 0 && after->components[STRONG_BRANCHING].calls - trials < trials / 2);
    assert_true(before->counters[POOL_CUTS_STORED] > 0 &&
                after->counters[POOL_CUTS_STORED] >=
                    2 * before->counters[POOL_CUTS_STORED] - before->counters[POOL_CUTS_PURGED]);
    outcome_clear(&first);
    outcome_clear(&second);
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(legs_on_changing_ranks_end_at_the_optimum_and_no_bound_goes_back),
        cmocka_unit_test(a_checkpoint_holds_the_nodes_of_lost_and_silent_ranks),
        cmocka_unit_test(a_checkpoint_holds_the_nodes_of_the_node_file),
        cmocka_unit_test(a_checkpoint_holds_the_nodes_of_local_trees),
        cmocka_unit_test(a_checkpoint_taken_while_the_workers_search_is_a_whole_tree),
        cmocka_unit_test(an_interrupt_in_presolve_an_lp_or_a_restart_loses_no_solution),
        cmocka_unit_test(the_epoch_that_tells_unbounded_from_infeasible_is_resumed_as_such),
        cmocka_unit_test(a_list_of_the_best_solutions_is_the_same_in_legs),
        cmocka_unit_test(a_resume_has_the_pseudocosts_the_pool_and_the_statistics_of_before),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
