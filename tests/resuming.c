/* Searches that are stopped and resumed, on ranks whose messages the seed delays, against enumeration. */
#include "tests/support/check.h"

#include <unistd.h>

#include "common/model/builder.h"
#include "common/model/check.h"
#include "common/symmetry/symmetry.h"
#include "master/checkpoint/contents.h"
#include "tests/support/checked_solve.h"
#include "tests/support/entity_models.h"
#include "tests/support/enumerate.h"
#include "tests/support/files.h"
#include "tests/support/handles.h"
#include "tests/support/random_model.h"

#define CURRENT "checkpoint"
#define PREVIOUS "checkpoint.previous"
#define FEWEST_IN_A_GROUP 3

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
    if (job->options.group_size == FEWEST_IN_A_GROUP) {
        job->options.layout = LAYOUT_AUTO;
        job->ranks = random_between(random, 4, 24);
    }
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

static void add_sub_managers(Job *job)
{
    add_faults(job);
    job->options.group_size = FEWEST_IN_A_GROUP;
}

TEST(a_checkpoint_holds_the_nodes_of_every_manager)
{
    Statistics total = {0};
    assert_true(run_legs_of_models(12, 25, add_sub_managers, &total) >= 20);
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

TEST(a_checkpoint_holds_every_kind_of_entity)
{
    Random random = {13};
    int trees = 0;
    for (int trial = 0; trial < 150; trial++) {
        Model *model = random_entity_model(&random, ALL_KINDS, false);
        Job job = first_job(model);
        job.options.entity_form = trial % 4 ? ENTITIES_DIRECT : ENTITIES_AUTO;
        job.options.heuristics = job.options.cuts = false;
        job.options.node_limit = 1;
        for (bool finished = false; !finished; trees += !finished) {
            Outcome outcome = must_solve(&job);
            finished = outcome.status != STATUS_NODE_LIMIT;
            outcome_clear(&outcome);
        }
        assert_solves_to(&job, optimum_by_choices(model), trial, &(Statistics){0});
        model_free(model);
    }
    assert_true(trees > 30);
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
        if (trial % 3 == 0)
            job.options.group_size = FEWEST_IN_A_GROUP;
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

TEST(local_trees_may_be_switched_off_and_on_between_legs)
{
    Random random = {10};
    int legs = 0;
    for (int trial = 0; trial < 12; trial++) {
        Model *model = random_hard_model(&random, 60000, 0);
        Job job = first_job(model);
        add_local_trees(&job);
        for (bool finished = false; !finished; legs++) {
            retune(&job, &random);
            job.options.node_limit = random_between(&random, 5, 60);
            Outcome outcome = must_solve(&job);
            finished = outcome.status != STATUS_NODE_LIMIT;
            if (finished)
                assert_near(outcome.objective, enumerate_optimum(model), 1e-6);
            outcome_clear(&outcome);
            job.options.local.most_trees = 5 - job.options.local.most_trees;
        }
        model_free(model);
    }
    assert_true(legs >= 24);
}

/* Items go to like machines, and the last column is the largest load. */
static Model *like_machines(Random *random, int items, int machines)
{
    ModelBuilder builder = {0};
    for (int row = 0; row < machines; row++)
        builder_add_row(&builder, NULL, -INFINITY, 0);
    for (int item = 0; item < items; item++) {
        int row = builder_add_row(&builder, NULL, 1, 1), size = random_between(random, 20, 60);
        for (int machine = 0; machine < machines; machine++) {
            int column = builder_add_column(&builder, NULL, 0, 0, 1, true);
            builder_add_entry(&builder, row, column, 1);
            builder_add_entry(&builder, machine, column, size);
        }
    }
    int load = builder_add_column(&builder, NULL, 1, 0, INFINITY, false);
    for (int machine = 0; machine < machines; machine++)
        builder_add_entry(&builder, machine, load, -1);
    return builder_finish(&builder);
}

TEST(a_tree_that_was_branched_on_sets_is_not_pruned_by_symmetry_later)
{
    if (!symmetry_is_available())
        skip();
    Random random = {11};
    for (int trial = 0; trial < 8; trial++) {
        Model *model = like_machines(&random, 6, 4);
        Job job = first_job(model);
        job.options.heuristics = job.options.cuts = false;
        job.options.kernel = KERNEL_OFF;
        Job unbroken = job;
        unbroken.checkpoint_path = NULL;
        unbroken.options.resume = false;
        Outcome expected = must_solve(&unbroken);
        assert_true(expected.statistics.components[ORBITAL_FIXING].found > 0);
        job.options.node_limit = 1;
        for (int leg = 0; leg < 2; leg++) { /* the second must not hide what the first did */
            job.options.branches_on_sets = leg == 0;
            job.options.enabled[ORBITAL_FIXING] = leg == 0 || trial % 2;
            Outcome outcome = must_solve(&job);
            outcome_clear(&outcome);
        }
        job.options.enabled[ORBITAL_FIXING] = true;
        job.options.node_limit = INT64_MAX;
        assert_solves_to(&job, expected.objective, trial, &(Statistics){0});
        outcome_clear(&expected);
        model_free(model);
    }
}

static Coppice *resuming_handle(const Model *model, const CoppicePlugin *plugin, void *state, int nodes)
{
    Coppice *coppice = handle_with(model, plugin, state);
    assert_succeeds(coppice, coppice_set_file(coppice, COPPICE_CHECKPOINT_FILE, CURRENT));
    set_number(coppice, "resume", 1);
    set_number(coppice, "cuts", 0);
    set_number(coppice, "node-limit", nodes);
    return coppice;
}

static CoppiceCode cut_off(CoppiceCall *call, void *cutoff)
{
    coppice_set_cutoff(call, *(double *)cutoff);
    return COPPICE_OK;
}

TEST(the_cutoff_of_a_plugin_still_keeps_out_a_worse_start_after_a_resume)
{
    static const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, "demanding", .upper_bound = cut_off};
    Model *model = random_hard_model(&(Random){12}, 1e9, 0);
    Job job = first_job(model);
    job.checkpoint_path = NULL;
    job.options.resume = false;
    Outcome best = must_solve(&job);
    double cutoff = model_switch_sense(model, best.objective - 0.5);
    for (int leg = 0; leg < 3; leg++) {
        Coppice *coppice = resuming_handle(model, &plugin, &cutoff, leg == 0 ? 1 : 1000000);
        assert_succeeds(coppice, coppice_set_start(coppice, best.values));
        assert_succeeds(coppice, coppice_solve(coppice));
        assert_int_equal(coppice_status(coppice), leg == 0 ? COPPICE_NODE_LIMIT : COPPICE_INFEASIBLE);
        if (leg > 0)
            assert_near(coppice_bound(coppice), cutoff, 1e-5);
        coppice_free(coppice);
    }
    outcome_clear(&best);
    model_free(model);
}

static CoppiceCode make_state(CoppiceCall *call, void *state)
{
    (void)state;
    coppice_set_state(call, NEW(int, 1));
    return COPPICE_OK;
}

static CoppiceCode need_state(CoppiceCall *call, void *state, const double *values)
{
    (void)values;
    return state ? COPPICE_OK : coppice_fail(call, COPPICE_FAILED, "there is no state");
}

TEST(a_state_that_preprocess_makes_is_there_after_a_resume)
{
    static const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, "late", .preprocess = make_state,
                                         .print_solution = need_state, .destroy = free};
    Model *model = random_hard_model(&(Random){12}, 1e9, 0);
    first_job(model);
    for (int leg = 0; leg < 4; leg++) {
        Coppice *coppice = resuming_handle(model, &plugin, NULL, leg < 2 ? 1 : 1000000);
        assert_succeeds(coppice, coppice_solve(coppice));
        assert_true(leg == 1 || coppice_status(coppice) == (leg == 0 ? COPPICE_NODE_LIMIT : COPPICE_OPTIMAL));
        coppice_free(coppice);
    }
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(legs_on_changing_ranks_end_at_the_optimum_and_no_bound_goes_back),
        cmocka_unit_test(a_checkpoint_holds_the_nodes_of_lost_and_silent_ranks),
        cmocka_unit_test(a_checkpoint_holds_the_nodes_of_every_manager),
        cmocka_unit_test(a_checkpoint_holds_the_nodes_of_the_node_file),
        cmocka_unit_test(a_checkpoint_holds_the_nodes_of_local_trees),
        cmocka_unit_test(a_checkpoint_holds_every_kind_of_entity),
        cmocka_unit_test(a_checkpoint_taken_while_the_workers_search_is_a_whole_tree),
        cmocka_unit_test(an_interrupt_in_presolve_an_lp_or_a_restart_loses_no_solution),
        cmocka_unit_test(the_epoch_that_tells_unbounded_from_infeasible_is_resumed_as_such),
        cmocka_unit_test(a_list_of_the_best_solutions_is_the_same_in_legs),
        cmocka_unit_test(a_resume_has_the_pseudocosts_the_pool_and_the_statistics_of_before),
        cmocka_unit_test(local_trees_may_be_switched_off_and_on_between_legs),
        cmocka_unit_test(a_tree_that_was_branched_on_sets_is_not_pruned_by_symmetry_later),
        cmocka_unit_test(the_cutoff_of_a_plugin_still_keeps_out_a_worse_start_after_a_resume),
        cmocka_unit_test(a_state_that_preprocess_makes_is_there_after_a_resume),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
