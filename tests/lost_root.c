/* A plugin that breaks ties at the root in its own way on each worker, while the root's worker is lost. */
#include "tests/support/check.h"

#include "common/model/builder.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"

enum { PAIRS = 9, KNAPSACKS = 2, MODELS = 10, RUNS_PER_MODEL = 15 };

/* Each item comes twice, and only one of the two may be taken. */
static Model *model_of_twins(Random *random)
{
    ModelBuilder builder = {.maximize = true};
    for (int pair = 0; pair < PAIRS; pair++) {
        int weights[KNAPSACKS] = {random_between(random, 10, 99), random_between(random, 10, 99)};
        int profit = weights[0] + weights[1] + random_between(random, 0, 9);
        for (int column = 2 * pair; column < 2 * pair + 2; column++) {
            builder_add_column(&builder, NULL, profit, 0, 1, true);
            for (int row = 0; row < KNAPSACKS; row++)
                builder_add_entry(&builder, row, column, weights[row]);
            builder_add_entry(&builder, KNAPSACKS + pair, column, 1);
        }
    }
    for (int row = 0; row < KNAPSACKS + PAIRS; row++)
        builder_add_row(&builder, NULL, -INFINITY, row < KNAPSACKS ? random_between(random, 200, 300) : 1);
    return builder_finish(&builder);
}

static CoppiceCode close_twins(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    (void)state;
    for (int first = 0; node->depth == 0 && first < 2 * PAIRS; first += 2)
        if (node->upper[first] + node->upper[first + 1] == 2 && coppice_dual_reductions(call)) {
            coppice_tighten(call, first + (coppice_random(call) < 0.5), 0, 0);
            coppice_count(call, 0, 1);
        }
    return COPPICE_OK;
}

TEST(the_fixings_of_two_workers_are_never_combined)
{
    const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, .name = "twins",
                                  .counters = (const char *const[]){"closed", NULL}, .fix = close_twins};
    Job job = {.options = default_options(),
               .plugin = &plugin,
               .transport = TRANSPORT_SEEDED,
               .ranks = 9,
               .faults = {.stalled_ranks = 6}};
    job.options.layout = LAYOUT_SPLIT;
    job.options.silence_limit = 0.004; /* below the delay of many messages */
    job.options.heuristics = job.options.cuts = job.options.enabled[RESTARTS] = false;
    job.options.kernel = KERNEL_OFF;
    Statistics total = {0};
    Random random = {1};
    for (int run = 0; run < MODELS * RUNS_PER_MODEL;) {
        Model *model = model_of_twins(&random);
        double optimum = enumerate_optimum(model);
        job.model = model;
        for (int k = 0; k < RUNS_PER_MODEL; k++, run++) {
            job.seed = random_bits(&random);
            assert_solves_to(&job, optimum, run, &total);
        }
        model_free(model);
    }
    assert_true(total.plugin_counters[0] > 0 && total.counters[LEASES_RECLAIMED] > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_fixings_of_two_workers_are_never_combined)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
