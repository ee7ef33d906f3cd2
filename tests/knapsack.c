/* The knapsack plugin, on seeded problems, against enumeration and against the solver without it. */
#include "tests/support/handles.h"

#include "common/model/builder.h"
#include "tests/support/enumerate.h"
#include "tests/support/files.h"

extern const CoppicePlugin knapsack_plugin;
enum { GREEDY_SOLUTIONS, TABU_RUNS, SPLITS };

/* Chu and Beasley's kind; or if it is odd, with decimals, zeros and items that cannot fit. */
static Model *random_knapsack(Random *random, int items, int resources, bool is_odd)
{
    ModelBuilder builder = {.maximize = true};
    double unit = is_odd ? 0.1 : 1;
    for (int item = 0; item < items; item++)
        builder_add_column(&builder, NULL, unit * random_between(random, 0, 50), 0, 1, true);
    double tightness = random_between(random, 1, 3) / 4.0;
    for (int resource = 0; resource < resources; resource++) {
        int demand = 0;
        for (int item = 0; item < items; item++) {
            int weight = is_odd && random_between(random, 0, 3) == 0 ? 0 : random_between(random, 1, 99);
            builder_add_entry(&builder, resource, item, unit * weight);
            builder.columns.items[item].cost += unit * floor((double)weight / resources);
            demand += weight;
        }
        bool is_scarce = is_odd && random_between(random, 0, 9) == 0;
        builder_add_row(&builder, NULL, -INFINITY,
                        is_scarce ? random_between(random, 0, 5) : unit * floor(tightness * demand));
    }
    return builder_finish(&builder);
}

static void set(Coppice *coppice, const char *name, const char *value)
{
    assert_succeeds(coppice, coppice_set_option(coppice, name, value));
}

static void draw_options(Coppice *coppice, Random *random)
{
    set(coppice, "knapsack.split", random_between(random, 0, 3) ? "on" : "off");
    set(coppice, "knapsack.start", random_between(random, 0, 1) ? "all" : "none");
    set(coppice, "knapsack.centres", random_between(random, 0, 1) ? "greedy" : "incumbent");
    set(coppice, "heuristics", random_between(random, 0, 1) ? "on" : "off");
    set(coppice, "kernel", random_between(random, 0, 1) ? "always" : "off");
    set_number(coppice, "knapsack.cut-levels", random_between(random, 0, 2));
    set_number(coppice, "local-trees", 6 * random_between(random, 0, 1));
    set_number(coppice, "local-trees.radius", 3);
    set_number(coppice, "local-trees.node-limit", 15);
    set(coppice, "local-trees.fixing", "0.2");
}

TEST(every_configuration_agrees_with_enumeration)
{
    Statistics total = {0};
    for (int seed = 0; seed < 240; seed++) {
        Random random = {hash_mix(1, (uint64_t)seed)};
        int items = seed < 30 ? 1 + seed / 6 : 14;
        Model *model = random_knapsack(&random, items, random_between(&random, 1, 6), seed % 2);
        Coppice *coppice = handle_with(model, &knapsack_plugin, NULL);
        vary_ranks(coppice, seed);
        if (seed % 5 > 0)
            draw_options(coppice, &random);
        assert_proves(coppice, model, enumerate_optimum(model), seed);
        statistics_add(&total, &coppice->outcome.statistics);
        coppice_free(coppice);
        model_free(model);
    }
    assert_true(total.plugin_counters[SPLITS] > 50 && total.plugin_counters[TABU_RUNS] > 50);
    assert_true(total.counters[LOCAL_TREES_SEARCHED] > 20 && total.counters[LOCAL_TREES_ABORTED] > 20);
}

static double optimum_without_plugin(const Model *model)
{
    Coppice *coppice = handle_with(model, NULL, NULL);
    assert_succeeds(coppice, coppice_solve(coppice));
    double optimum = coppice_objective(coppice);
    coppice_free(coppice);
    return optimum;
}

/* One heavy item is worth a little more than many light ones, but it is the LP's last choice. */
TEST(the_optimum_may_have_far_fewer_items_than_the_lp)
{
    ModelBuilder builder = {.maximize = true};
    for (int item = 0; item < 22; item++) {
        builder_add_column(&builder, NULL, item < 20 ? 11 : item == 20 ? 1000 : 880, 0, 1, true);
        builder_add_entry(&builder, 0, item, item < 20 ? 10 : item == 20 ? 1000 : 900);
    }
    builder_add_row(&builder, NULL, -INFINITY, 1000);
    Model *model = builder_finish(&builder);
    Coppice *coppice = handle_with(model, &knapsack_plugin, NULL);
    set(coppice, "knapsack.start", "none");
    set(coppice, "heuristics", "off");
    set(coppice, "presolve", "off");
    assert_proves(coppice, model, -1000, 0);
    assert_int_equal(coppice->outcome.statistics.plugin_counters[SPLITS], 1);
    coppice_free(coppice);
    model_free(model);
}

/* Solves with the plugin's heuristics off, but for the option given. */
static Coppice *solve_root_with(const Model *model, const char *name, const char *value)
{
    Coppice *coppice = handle_with(model, &knapsack_plugin, NULL);
    set(coppice, "knapsack.start", "none");
    set(coppice, "knapsack.rounding", "off");
    set(coppice, "knapsack.tabu", "off");
    set(coppice, "kernel", "off");
    set(coppice, name, value);
    set_number(coppice, "node-limit", 1);
    for (int component = 0; component < COMPONENT_COUNT; component++)
        if (component_descriptions[component].kind == KIND_HEURISTIC && component != PLUGIN_HEURISTIC)
            set(coppice, component_descriptions[component].name, "off");
    assert_succeeds(coppice, coppice_solve(coppice));
    return coppice;
}

TEST(each_heuristic_alone_comes_near_the_optimum)
{
    const struct {
        const char *name, *value;
        double share;
    } heuristics[] = {{"knapsack.start", "primal", 0.9},   {"knapsack.start", "dual", 0.9},
                      {"knapsack.start", "adaptive", 0.9}, {"knapsack.start", "fixing", 0.96},
                      {"knapsack.start", "hybrid", 0.93},  {"knapsack.rounding", "on", 0.96},
                      {"knapsack.tabu", "on", 0.999}};
    for (int seed = 0; seed < 4; seed++) {
        Model *model = random_knapsack(&(Random){hash_mix(2, (uint64_t)seed)}, 50, 4, false);
        double optimum = optimum_without_plugin(model);
        Coppice *coppice = solve_root_with(model, "knapsack.split", "on");
        assert_null(coppice_values(coppice));
        coppice_free(coppice);
        for (int k = 0; k < COUNT_OF(heuristics); k++) {
            coppice = solve_root_with(model, heuristics[k].name, heuristics[k].value);
            if (!(coppice_objective(coppice) >= heuristics[k].share * optimum))
                fail_msg("seed %d: %s=%s gives %g of %g", seed, heuristics[k].name, heuristics[k].value,
                         coppice_objective(coppice), optimum);
            coppice_free(coppice);
        }
        model_free(model);
    }
}

/* More resources than one vector holds, and cores that are mostly chosen or mostly not. */
TEST(tabu_search_beats_rounding_with_many_resources)
{
    for (int seed = 0; seed < 3; seed++) {
        Model *model = random_knapsack(&(Random){hash_mix(3, (uint64_t)seed)}, 80, 35, false);
        Coppice *rounded = solve_root_with(model, "knapsack.rounding", "on"),
                *searched = solve_root_with(model, "knapsack.tabu", "on");
        assert_true(coppice_objective(searched) > coppice_objective(rounded));
        coppice_free(rounded);
        coppice_free(searched);
        model_free(model);
    }
}

TEST(cuts_come_at_the_chosen_levels_only)
{
    Model *model = random_knapsack(&(Random){4}, 30, 4, false);
    double optimum = optimum_without_plugin(model);
    const int levels[] = {0, 1000, 4};
    int64_t calls[3][2];
    for (int k = 0; k < 3; k++) {
        Coppice *coppice = handle_with(model, &knapsack_plugin, NULL);
        set(coppice, "kernel", "off");
        set(coppice, "restarts", "off");
        set_number(coppice, "knapsack.cut-levels", levels[k]);
        assert_proves(coppice, model, -optimum, k);
        calls[k][0] = coppice->outcome.statistics.components[COVER_CUTS].calls;
        calls[k][1] = coppice->outcome.statistics.components[GOMORY_CUTS].calls;
        coppice_free(coppice);
    }
    for (int kind = 0; kind < 2; kind++)
        assert_true(calls[0][kind] == 0 && calls[1][kind] > 0 && calls[2][kind] > calls[1][kind]);
    model_free(model);
}

TEST(a_model_that_is_no_knapsack_is_refused)
{
    Model *model = random_knapsack(&(Random){5}, 5, 2, false);
    Coppice *coppice = handle_with(model, &knapsack_plugin, NULL);
    assert_succeeds(coppice, coppice_set_bounds(coppice, 1, 0, 2));
    assert_int_equal(coppice_solve(coppice), COPPICE_BAD_INPUT);
    assert_contains(coppice_error(coppice), "no knapsack");
    coppice_free(coppice);
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_configuration_agrees_with_enumeration),
        cmocka_unit_test(the_optimum_may_have_far_fewer_items_than_the_lp),
        cmocka_unit_test(each_heuristic_alone_comes_near_the_optimum),
        cmocka_unit_test(tabu_search_beats_rounding_with_many_resources),
        cmocka_unit_test(cuts_come_at_the_chosen_levels_only),
        cmocka_unit_test(a_model_that_is_no_knapsack_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
