/* Trees that outgrow their memory: the node file, deeper search, and the limit. */
#include "tests/support/check.h"

#include <sys/stat.h>
#include <unistd.h>

#include "common/transport/gauge.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/files.h"
#include "tests/support/ranking.h"
#include "treemanager/node_file.h"

enum { TINY_BUDGET = 4096 };

static Job cramped_job(const Model *model, Random *random, int ranks)
{
    Job job = {.options = default_options(),
               .model = model,
               .transport = TRANSPORT_SEEDED,
               .ranks = ranks,
               .seed = random_bits(random),
               .scratch_path = "scratch"};
    job.options.node_memory = TINY_BUDGET;
    job.options.heuristics = false;
    job.options.root_cut_rounds = random_between(random, 0, 1);
    job.options.kernel = KERNEL_OFF;
    job.options.node_selection = SELECT_BEST_BOUND;
    return job;
}

/* Each solve must leave the scratch folder empty. */
static Statistics solve_cramped(uint64_t seed, int count, void (*vary)(Job *job, Random *random))
{
    Statistics total = {0};
    for (int trial = 0; trial < count; trial++) {
        Random random = {hash_mix(seed, (uint64_t)trial)};
        Model *model = random_hard_model(&random, 100000, 0);
        Job job = cramped_job(model, &random, 1);
        vary(&job, &random);
        assert_int_equal(mkdir("scratch", S_IRWXU), 0);
        assert_solves_to(&job, enumerate_optimum(model), trial, &total);
        assert_int_equal(rmdir("scratch"), 0);
        model_free(model);
    }
    return total;
}

static void vary_strategy(Job *job, Random *random)
{
    if (random_between(random, 0, 1))
        return;
    job->options.node_selection = random_between(random, 0, NODE_SELECTIONS - 1);
    job->options.node_partition = random_between(random, PARTITION_OFF, PARTITION_ESTIMATE);
    job->options.kernel = random_between(random, KERNEL_AUTO, KERNEL_ALWAYS);
}

TEST(nodes_come_back_from_the_file_and_an_incumbent_drops_whole_blocks)
{
    Statistics total = solve_cramped(1, 30, vary_strategy);
    assert_true(total.counters[NODE_FILE_BYTES_READ] > 10 * (int64_t)TINY_BUDGET &&
                total.counters[BLOCKS_DROPPED] > 10);
    assert_true(total.counters[EXCHANGES] > 10 && total.counters[DEEP_SEARCHES] == 0);
}

static void lose_ranks(Job *job, Random *random)
{
    vary_strategy(job, random);
    job->ranks = random_between(random, 3, 5);
    job->faults = (Faults){.lost_ranks = 1, .stalled_ranks = 1};
    job->options.silence_limit = 0.5;
}

TEST(the_file_keeps_the_nodes_of_lost_ranks)
{
    Statistics total = solve_cramped(2, 25, lose_ranks);
    assert_true(total.counters[NODE_FILE_BYTES_READ] > 0 && total.counters[LEASES_RECLAIMED] > 0);
}

static void shrink_file(Job *job, Random *random)
{
    job->ranks = random_between(random, 1, 2);
    job->options.node_file_limit = random_between(random, 0, 1) << 15;
}

TEST(a_full_file_turns_the_search_deeper)
{
    assert_true(solve_cramped(3, 15, shrink_file).counters[DEEP_SEARCHES] > 5);
}

TEST(the_best_solutions_survive_the_file)
{
    ListTally tally = {0};
    for (int trial = 0; trial < 8; trial++) {
        Random random = {hash_mix(4, (uint64_t)trial)};
        Model *model = random_hard_model(&random, 30000, 0);
        DoubleArray ranking = enumerate_ranking(model);
        Job job = cramped_job(model, &random, 1 + trial % 2);
        job.scratch_path = ".";
        job.options.best_count = 20;
        assert_lists(&job, &ranking, trial, &tally);
        array_free(&ranking);
        model_free(model);
    }
    assert_true(tally.statistics.counters[NODE_FILE_BYTES_READ] > 0);
}

TEST(a_folder_that_cannot_hold_the_file_is_refused_or_warned_of)
{
    Random random = {5};
    Model *model = random_hard_model(&random, 1e7, 0);
    WarningLog log;
    Job job = cramped_job(model, &random, 1);
    job.warnings = log_warnings(&log);
    job.scratch_path = write_text("plain", "");
    Outcome outcome;
    Error error = {0};
    assert_true(!solve(&job, &outcome, &error) && error.kind == ERROR_BAD_INPUT);
    assert_contains(error.message, "plain: cannot be the scratch folder");
    outcome_clear(&outcome);
    job.scratch_path = NULL;
    setenv("TMPDIR", "missing", 1);
    assert_true(solve(&job, &outcome, &(Error){0}) && outcome.status == STATUS_OPTIMAL);
    unsetenv("TMPDIR");
    assert_contains(log.text, "missing: cannot create the node file");
    assert_true(log.count == 1 && outcome.statistics.counters[DEEP_SEARCHES] > 0);
    outcome_clear(&outcome);
    model_free(model);
}

TEST(a_limit_that_nothing_fits_ends_the_solve)
{
    Random random = {6};
    Model *model = random_hard_model(&random, 1e7, 0);
    Job job = {.options = default_options(), .model = model, .ranks = 2};
    job.options.memory_limit = 1 << 16;
    Outcome outcome;
    assert_true(solve(&job, &outcome, &(Error){0}));
    assert_string_equal(status_names[outcome.status], "memory_limit");
    outcome_clear(&outcome);
    model_free(model);
}

TEST(the_file_reuses_its_pages_and_notices_damage)
{
    NodeFile file = {.folder = duplicate_text("."), .limit = INFINITY};
    Bytes written = {NEW(uint8_t, 50000), 50000}, read = {NEW(uint8_t, written.size), written.size};
    NodeFileEntry entries[2] = {0};
    Error error = {0};
    for (int round = 0; round < 20; round++) {
        for (size_t k = 0; k < written.size; k++)
            written.data[k] = (uint8_t)hash_mix((uint64_t)round, k);
        node_file_erase(&file, &entries[round % 2]);
        assert_true(node_file_write(&file, written, &entries[round % 2], &error));
        assert_true(node_file_read(&file, &entries[round % 2], read, &error));
        assert_memory_equal(read.data, written.data, written.size);
    }
    assert_int_equal(file.page_count, 2 * entries[0].pages.count);
    assert_int_equal(pwrite(file.descriptor, "damage", 6, 100), 6);
    assert_false(node_file_read(&file, &entries[0], read, &error));
    assert_contains(error.message, "damaged");
    for (int k = 0; k < 2; k++)
        node_file_erase(&file, &entries[k]);
    node_file_close(&file);
    free(written.data);
    free(read.data);
}

TEST(the_least_limit_of_the_cgroups_above_counts)
{
    const char *folders[] = {"job", "job/step", "memory", "memory/old"};
    for (int k = 0; k < COUNT_OF(folders); k++)
        assert_int_equal(mkdir(folders[k], S_IRWXU), 0);
    write_text("job/memory.max", "5000000000\n");
    write_text("job/step/memory.max", "max\n");
    write_text("memory/memory.limit_in_bytes", "9223372036854771712\n");
    write_text("memory/old/memory.limit_in_bytes", "300000\n");
    assert_near(cgroup_memory(write_text("groups", "0::/job/step\n"), "."), 5e9, 0);
    assert_near(cgroup_memory(write_text("groups", "5:cpu:/job\n4:memory:/old\n"), "."), 3e5, 0);
    assert_true(isinf(cgroup_memory(write_text("groups", "0::/\n"), ".")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nodes_come_back_from_the_file_and_an_incumbent_drops_whole_blocks),
        cmocka_unit_test(the_file_keeps_the_nodes_of_lost_ranks),
        cmocka_unit_test(a_full_file_turns_the_search_deeper),
        cmocka_unit_test(the_best_solutions_survive_the_file),
        cmocka_unit_test(a_folder_that_cannot_hold_the_file_is_refused_or_warned_of),
        cmocka_unit_test(a_limit_that_nothing_fits_ends_the_solve),
        cmocka_unit_test(the_file_reuses_its_pages_and_notices_damage),
        cmocka_unit_test(the_least_limit_of_the_cgroups_above_counts),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
