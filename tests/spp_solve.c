/* The set partitioning plugin from end to end, under random settings, against enumeration. */
#include <stdio.h>

#include "apps/spp/settings.h"
#include "tests/support/check.h"
#include "tests/support/partitions.h"

extern const CoppicePlugin spp_plugin;

typedef struct {
    long counters[SPP_COUNTERS];
} Tally;

/* From the summary. */
static void tally_line(void *context, CoppiceLogKind kind, const char *line)
{
    (void)kind;
    Tally *tally = context;
    line += strspn(line, " ");
    size_t length = strcspn(line, " ");
    for (int k = 0; k < SPP_COUNTERS; k++)
        if (strlen(spp_plugin.counters[k]) == length && strncmp(line, spp_plugin.counters[k], length) == 0)
            tally->counters[k] += strtol(line + length, NULL, 10);
}

static void set(Coppice *coppice, const char *name, const char *value)
{
    if (coppice_set_option(coppice, name, value) != COPPICE_OK)
        fail_msg("%s", coppice_error(coppice));
}

static Coppice *load(const CoppiceModel *model, Tally *tally)
{
    Coppice *coppice = coppice_create();
    assert_int_equal(coppice_set_plugin(coppice, &spp_plugin, NULL), COPPICE_OK);
    assert_int_equal(coppice_set_model(coppice, model), COPPICE_OK);
    coppice_set_log(coppice, tally_line, tally);
    set(coppice, "threads", "1");
    return coppice;
}

static void assert_solves_to(Coppice *coppice, double optimum)
{
    if (coppice_solve(coppice) != COPPICE_OK)
        fail_msg("%s", coppice_error(coppice));
    assert_int_equal(coppice_status(coppice), isfinite(optimum) ? COPPICE_OPTIMAL : COPPICE_INFEASIBLE);
    if (isfinite(optimum))
        assert_near(coppice_objective(coppice), optimum, 1e-6);
}

static void draw_value(Random *random, const CoppicePluginOption *option, char *value, size_t size)
{
    if (!option->choices) {
        static const int counts[] = {0, 1, 2, 4, 16};
        double share = random_below(random, 11) / 10.0;
        snprintf(value, size, "%g",
                 option->whole ? fmin(counts[random_below(random, 5)], option->most) : share);
        return;
    }
    const char *word = option->choices;
    for (int skips = random_below(random, 60); skips > 0; skips--)
        word = strchr(word, '|') ? strchr(word, '|') + 1 : option->choices;
    snprintf(value, size, "%.*s", (int)strcspn(word, "|"), word);
}

static void scramble_options(Coppice *coppice, Random *random)
{
    static const char *const mostly_on[] = {"spp.odd-holes", "spp.packing-holes", "spp.cover-holes",
                                            "spp.antiholes", "spp.wheels",        "spp.cutting"};
    static const char *const mostly_one[] = {"spp.branching.follow-on", "spp.branching.threshold",
                                             "spp.branching.slack-cliques", "spp.branching.variables"};
    for (int k = 0; k < COUNT_OF(mostly_on); k++)
        set(coppice, mostly_on[k], random_below(random, 2) || k == 5 ? "on" : "off");
    for (int k = 0; k < COUNT_OF(mostly_one); k++)
        set(coppice, mostly_one[k], "1");
    for (const CoppicePluginOption *option = spp_options; option->name; option++) {
        char name[100], value[100];
        snprintf(name, sizeof name, "spp.%s", option->name);
        draw_value(random, option, value, sizeof value);
        if (random_below(random, 3) == 0)
            set(coppice, name, value);
    }
    set(coppice, "kernel", random_below(random, 4) ? "off" : "auto");
    set(coppice, "presolve", random_below(random, 2) ? "off" : "on");
    set(coppice, "cuts.root-rounds", random_below(random, 2) ? "2" : "5");
    set(coppice, "local-trees", random_below(random, 5) ? "0" : "2");
    set(coppice, "branching.candidate-trials", random_below(random, 2) ? "off" : "on");
}

/* Half of the models maximise, with a constant. */
static double turn_round(Partitions *made, int round)
{
    double optimum = enumerate_partitions(&made->model).least;
    if (round % 2 == 0)
        return optimum;
    made->model.sense = COPPICE_MAXIMIZE;
    made->model.constant = 7.5;
    for (int column = 0; column < made->model.columns; column++)
        made->cost[column] = -made->cost[column];
    return 7.5 - optimum;
}

TEST(any_settings_find_the_optimum)
{
    Random random = {1};
    Tally tally = {0};
    int infeasible = 0;
    for (int round = 0; round < 150; round++) {
        Partitions *made = random_partitions(&random, 18, round % 5 > 0, 50 + random_below(&random, 120),
                                             4 + random_below(&random, 3));
        double optimum = turn_round(made, round);
        Coppice *coppice = load(&made->model, &tally);
        scramble_options(coppice, &random);
        if (round % 7 == 0) {
            set(coppice, "simulated-ranks", "6");
            set(coppice, "layout", round % 3 ? "split" : "compact");
        }
        assert_solves_to(coppice, optimum);
        infeasible += isinf(optimum) != 0;
        coppice_free(coppice);
        free(made);
    }
    assert_true(infeasible > 0);
    for (int k = 0; k < SPP_COUNTERS; k++)
        if (tally.counters[k] == 0)
            fail_msg("there were no %s", spp_plugin.counters[k]);
}

TEST(sifting_and_reduced_costs_keep_the_optimum_of_a_wide_matrix)
{
    Random random = {2};
    Tally tally = {0};
    for (int round = 0; round < 40; round++) {
        Partitions *made = random_partitions(&random, 15, 0, 1100, 6 + round % 5);
        for (int column = 0; column < made->model.columns; column++)
            made->cost[column] += round % 3 == 0 ? random_unit(&random) - 20 : 0;
        double optimum = turn_round(made, round);
        Coppice *coppice = load(&made->model, &tally);
        set(coppice, "spp.heuristic.tree", "off");
        assert_solves_to(coppice, optimum);
        coppice_free(coppice);
        free(made);
    }
    assert_true(tally.counters[SPP_SOLUTIONS] > 20);
}

/* Only one kind of candidate, so that its branching rows or bounds fill the tree in which dominance works. */
TEST(each_kind_of_branching_finds_the_optimum_with_dominance_in_the_tree)
{
    /* Slack cliques are rare, so they get two rounds in four. */
    static const char *const kinds[] = {"spp.branching.follow-on", "spp.branching.threshold",
                                        "spp.branching.slack-cliques", "spp.branching.slack-cliques"};
    static const char *const settings[][2] = {{"spp.reduce", "off"},
                                              {"spp.fixing", "maximal"},
                                              {"spp.fixing.share", "0"},
                                              {"spp.sumc", "exhaustive"},
                                              {"spp.heuristic.tree", "off"},
                                              {"spp.branching.follow-on-low", "0"},
                                              {"spp.branching.variables", "1"},
                                              {"branching.candidate-trials", "off"},
                                              {"kernel", "off"},
                                              {"cuts.root-rounds", "3"}};
    Random random = {3};
    Tally tally = {0};
    for (int round = 0; round < 120; round++) {
        Partitions *made = random_partitions(&random, 18, 1, 150, 5);
        double optimum = turn_round(made, round);
        Coppice *coppice = load(&made->model, &tally);
        for (int k = 0; k < COUNT_OF(settings); k++)
            set(coppice, settings[k][0], settings[k][1]);
        set(coppice, kinds[round / 2 % 4], "1");
        assert_solves_to(coppice, optimum);
        coppice_free(coppice);
        free(made);
    }
    assert_true(tally.counters[SPP_FOLLOW_ON_CANDIDATES] > 20 &&
                tally.counters[SPP_THRESHOLD_CANDIDATES] > 20);
    assert_true(tally.counters[SPP_SLACK_CANDIDATES] > 20 && tally.counters[SPP_TREE_FIXINGS] > 1000);
}

TEST(a_list_of_solutions_loses_none_to_dominance)
{
    Random random = {4};
    Tally tally = {0};
    long listed = 0;
    for (int round = 0; round < 30; round++) {
        Partitions *made = random_partitions(&random, 8, 2, 24, 3);
        long count = 2 * enumerate_partitions(&made->model).count;
        partitions_add(made, round % 3 - 1, (bool[8]){0});
        Coppice *coppice = load(&made->model, &tally);
        set(coppice, "best", "10000");
        set(coppice, "spp.heuristic", round % 2 ? "on" : "off");
        assert_int_equal(coppice_solve(coppice), COPPICE_OK);
        assert_int_equal(coppice_listed_count(coppice), count);
        listed += count;
        coppice_free(coppice);
        free(made);
    }
    assert_true(listed > 300);
}

TEST(a_model_may_be_solved_again_with_columns_fixed)
{
    Random random = {5};
    Tally tally = {0};
    for (int round = 0; round < 30; round++) {
        Partitions *made = random_partitions(&random, 14, 2, 70, 4);
        Coppice *coppice = load(&made->model, &tally);
        set(coppice, "spp.heuristic", round % 2 ? "on" : "off");
        assert_solves_to(coppice, enumerate_partitions(&made->model).least);
        /* Column 0 is in the first planted partition, and the last is not. */
        int last = made->model.columns - 1;
        coppice_set_bounds(coppice, 0, 1, 1);
        coppice_set_bounds(coppice, last, 0, 0);
        made->cost[0] -= 1000;
        made->cost[last] += 1000;
        assert_solves_to(coppice, enumerate_partitions(&made->model).least + 1000);
        coppice_free(coppice);
        free(made);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_settings_find_the_optimum),
        cmocka_unit_test(sifting_and_reduced_costs_keep_the_optimum_of_a_wide_matrix),
        cmocka_unit_test(each_kind_of_branching_finds_the_optimum_with_dominance_in_the_tree),
        cmocka_unit_test(a_list_of_solutions_loses_none_to_dominance),
        cmocka_unit_test(a_model_may_be_solved_again_with_columns_fixed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
