/* A plugin's separators in the generators, and its packed and local cuts in the pools, against enumeration.
 */
#include "tests/support/handles.h"

#include <time.h>

#include "common/model/builder.h"
#include "tests/support/enumerate.h"

enum { ITEMS = 15, KNAPSACKS = 3 };
enum { CHECKED, GLOBAL_ROUNDS, LOCAL_ROUNDS, MIXED_ROUNDS };

static Model *random_knapsacks(int seed)
{
    Random random = {(uint64_t)seed};
    ModelBuilder builder = {.maximize = true};
    for (int item = 0; item < ITEMS; item++)
        builder_add_column(&builder, NULL, random_between(&random, 40, 60), 0, 1, true);
    for (int row = 0; row < KNAPSACKS; row++) {
        builder_add_row(&builder, NULL, -INFINITY, 25 * ITEMS);
        for (int item = 0; item < ITEMS; item++)
            builder_add_entry(&builder, row, item, random_between(&random, 20, 80));
    }
    return builder_finish(&builder);
}

/* Items that overfill what those fixed at 1 leave of a knapsack, or that overfill all of it. */
typedef struct {
    int count, items[ITEMS];
} Cover;

static bool find_cover(CoppiceCall *call, const CoppiceNode *node, int row, bool local, Cover *cover)
{
    const CoppiceModel *model = coppice_call_model(call);
    const double *weight = model->by_row.value + model->by_row.start[row];
    double room = model->row_upper[row], slack = 0;
    bool taken[ITEMS] = {false};
    *cover = (Cover){0};
    while (room >= 0) {
        int best = -1;
        for (int item = 0; item < ITEMS; item++)
            if (!taken[item] && (best < 0 || node->values[item] > node->values[best]))
                best = item;
        if (best < 0)
            return false;
        taken[best] = true;
        room -= weight[best];
        slack += 1 - node->values[best];
        if (!local || node->lower[best] == 0)
            cover->items[cover->count++] = best;
    }
    return slack < 0.99;
}

static CoppiceCode separate_covers(CoppiceCall *call, int *kinds_seen, const CoppiceNode *node, bool local)
{
    *kinds_seen |= 1 << local;
    coppice_count(call, local ? LOCAL_ROUNDS : GLOBAL_ROUNDS, 1);
    coppice_count(call, MIXED_ROUNDS, *kinds_seen == 3);
    for (int row = 0; row < KNAPSACKS; row++) {
        Cover cover;
        CoppiceScope scope = local ? COPPICE_LOCAL : COPPICE_GLOBAL;
        if (!find_cover(call, node, row, local, &cover) || (!local && node->depth > 2))
            continue;
        if (row > 0)
            coppice_add_packed_cut(call, scope, &cover, sizeof cover);
        else
            coppice_add_cut(call, scope, -INFINITY, cover.count - 1, cover.count, cover.items, NULL);
    }
    return COPPICE_OK;
}

static CoppiceCode global_covers(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    return separate_covers(call, state, node, false);
}

static CoppiceCode local_covers(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    return separate_covers(call, state, node, true);
}

static CoppiceCode expand_cover(CoppiceCall *call, void *state, const void *packed, size_t size)
{
    (void)state, (void)size;
    const Cover *cover = packed;
    coppice_add_cut(call, COPPICE_GLOBAL, -INFINITY, cover->count - 1, cover->count, cover->items, NULL);
    return COPPICE_OK;
}

static CoppiceCode check_cover(CoppiceCall *call, void *state, const void *packed, size_t size,
                               const double *values, double *violation)
{
    (void)state, (void)size;
    const Cover *cover = packed;
    coppice_count(call, CHECKED, 1);
    *violation = 1 - cover->count;
    for (int k = 0; k < cover->count; k++)
        *violation += values[cover->items[k]];
    return COPPICE_OK;
}

static CoppiceCode cut_everywhere(CoppiceCall *call, void *state, const CoppiceNode *node, bool *go_on)
{
    (void)call, (void)state;
    *go_on = node->solves < 4;
    return COPPICE_OK;
}

static CoppiceCode unpack(CoppiceCall *call, const void *data, size_t size, void **kinds_seen)
{
    (void)call, (void)data, (void)size;
    *kinds_seen = coppice_allocate(1, sizeof(int));
    return COPPICE_OK;
}

static const CoppicePlugin coverer = {
    COPPICE_PLUGIN_HEADER,
    "coverer",
    .defaults = (const char *const[]){"heuristics=off", "kernel=off", "strong-branching=off",
                                      "cuts.max-age=1", "cuts.gomory=off", "cuts.mir=off", "cuts.cover=off",
                                      "cuts.zero-half=off", "cuts.flow-cover=off", "cuts.path-mixing=off",
                                      "cuts.cutset=off", "pool.check=all", NULL},
    .counters = (const char *const[]){"checked", "global", "local", "mixed", NULL},
    .unpack = unpack,
    .destroy = free,
    .keep_cutting = cut_everywhere,
    .separators = (const CoppiceSeparator[]){{.name = "global", .separate = global_covers},
                                             {.name = "local", .separate = local_covers},
                                             {0}},
    .expand_cut = expand_cover,
    .check_cut = check_cover,
};

static void solve_knapsacks(Coppice *coppice, int seed, Statistics *total)
{
    Model *model = random_knapsacks(seed);
    CoppiceModel view = model_view(model);
    assert_succeeds(coppice, coppice_set_model(coppice, &view));
    assert_proves(coppice, model, enumerate_optimum(model), seed);
    statistics_add(total, &coppice->outcome.statistics);
    model_view_free(&view);
    model_free(model);
    coppice_free(coppice);
}

TEST(pools_serve_packed_and_local_cuts_only_where_they_hold)
{
    for (int checks = 0; checks < 2; checks++) {
        CoppicePlugin plugin = coverer;
        plugin.check_cut = checks ? check_cover : NULL;
        Statistics total = {0};
        for (int seed = 0; seed < 24; seed++) {
            Coppice *coppice = handle_with(NULL, &plugin, NULL);
            vary_ranks(coppice, seed);
            solve_knapsacks(coppice, seed + 100 * checks, &total);
        }
        assert_true(total.counters[POOL_PACKED_CUTS_SERVED] > 0);
        assert_true(total.counters[POOL_LOCAL_CUTS_SERVED] > 0);
        assert_true(total.components[PLUGIN_CUTS].used > 0);
        assert_int_equal(total.plugin_counters[CHECKED] > 0, checks);
    }
}

TEST(several_generators_deal_out_the_separators)
{
    const int cases[][4] = {{9, 2, 2, 4}, {10, 2, 2, 4}, {6, 5, 1, 2}, {11, 3, 2, 6}, {5, 3, 1, 1}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        Coppice *coppice = handle_with(NULL, &coverer, NULL);
        Model *model = random_knapsacks(k);
        CoppiceModel view = model_view(model);
        assert_succeeds(coppice, coppice_set_model(coppice, &view));
        assert_succeeds(coppice, coppice_set_option(coppice, "layout", "split"));
        set_number(coppice, "simulated-ranks", cases[k][0]);
        set_number(coppice, "generators", cases[k][1]);
        assert_proves(coppice, model, enumerate_optimum(model), k);
        const Outcome *outcome = &coppice->outcome;
        const int64_t *counts = outcome->statistics.plugin_counters;
        assert_int_equal(outcome->role_counts[ROLE_WORKER], cases[k][2]);
        assert_int_equal(outcome->role_counts[ROLE_GENERATOR], cases[k][3]);
        assert_true(counts[GLOBAL_ROUNDS] > 0 && counts[LOCAL_ROUNDS] > 0);
        assert_int_equal(counts[MIXED_ROUNDS] > 0, cases[k][2] == cases[k][3]);
        model_view_free(&view);
        model_free(model);
        coppice_free(coppice);
    }
}

/* Below the root, whose cuts the worker would wait for, it ends only when it is told to. */
static CoppiceCode separate_for_ever(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    (void)state;
    while (node->depth > 0 && !coppice_should_stop(call))
        nanosleep(&(struct timespec){.tv_nsec = 20000}, NULL);
    return COPPICE_OK;
}

TEST(a_newer_lp_solution_interrupts_a_separator)
{
    CoppicePlugin plugin = coverer;
    plugin.separators = (const CoppiceSeparator[]){{.name = "endless", .separate = separate_for_ever}, {0}};
    Statistics total = {0};
    for (int seed = 0; seed < 500 && total.counters[SEPARATORS_INTERRUPTED] < 3; seed++) {
        Coppice *coppice = handle_with(NULL, &plugin, NULL);
        set_number(coppice, "threads", 5);
        assert_succeeds(coppice, coppice_set_option(coppice, "layout", "split"));
        solve_knapsacks(coppice, seed, &total);
    }
    assert_true(total.counters[SEPARATORS_INTERRUPTED] >= 3);
}

TEST(simulated_ranks_repeat_exactly)
{
    Statistics runs[3] = {0};
    for (int run = 0; run < 3; run++) {
        Coppice *coppice = handle_with(NULL, &coverer, NULL);
        set_number(coppice, "simulated-ranks", 4);
        set_number(coppice, "simulation-seed", run / 2);
        solve_knapsacks(coppice, 1, &runs[run]);
    }
    assert_int_equal(runs[0].counters[WORK], runs[1].counters[WORK]);
    assert_int_equal(runs[0].counters[NODES], runs[1].counters[NODES]);
    assert_int_not_equal(runs[0].counters[WORK], runs[2].counters[WORK]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pools_serve_packed_and_local_cuts_only_where_they_hold),
        cmocka_unit_test(several_generators_deal_out_the_separators),
        cmocka_unit_test(a_newer_lp_solution_interrupts_a_separator),
        cmocka_unit_test(simulated_ranks_repeat_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
