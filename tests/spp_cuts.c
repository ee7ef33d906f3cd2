/* Each family of set partitioning cuts against enumeration. The models come from graphs: a row for each edge,
 * a column for each node, and a slack column for each row, so that the solutions are the stable sets. */
#include "apps/spp/separation.h"
#include "tests/support/check.h"
#include "tests/support/partitions.h"

enum { MOST_NODES = 14, MOST_EDGES = MOST_NODES * MOST_NODES / 2, MOST_COLUMNS = MOST_NODES + MOST_EDGES };

typedef struct {
    int nodes, edges;
    unsigned edge[MOST_EDGES]; /* as a set of nodes */
    double values[MOST_COLUMNS];
    Partitions *made;
    int row_start[MOST_EDGES + 1], row_columns[3 * MOST_EDGES];
    SppLifter *lifter;
    int all[MOST_COLUMNS];
    int found[SPP_COUNTERS], with_hubs[SPP_COUNTERS], lifted[SPP_COUNTERS];
    double most_violation;
} Bench;

static void join(Bench *bench, int first, int second)
{
    bench->edge[bench->edges++] = 1U << first | 1U << second;
}

static void formulate(Bench *bench)
{
    bench->made = partitions_create(bench->edges);
    for (int column = 0; column < bench->nodes + bench->edges; column++) {
        bool covers[MOST_EDGES] = {0};
        for (int row = 0; row < bench->edges; row++)
            covers[row] =
                column < bench->nodes ? bench->edge[row] >> column & 1 : column == bench->nodes + row;
        partitions_add(bench->made, 1, covers);
        bench->all[column] = column;
    }
    for (int row = 0; row < bench->edges; row++) {
        bench->values[bench->nodes + row] = 1;
        for (int node = 0; node < bench->nodes; node++)
            bench->values[bench->nodes + row] -= bench->edge[row] >> node & 1 ? bench->values[node] : 0;
    }
    for (int row = 0, end = 0; row < bench->edges; row++) {
        for (int node = 0; node < bench->nodes; node++)
            if (bench->edge[row] >> node & 1)
                bench->row_columns[end++] = node;
        bench->row_columns[end++] = bench->nodes + row;
        bench->row_start[row + 1] = end;
    }
    bench->made->model.by_row = (CoppiceMatrix){bench->row_start, bench->row_columns, NULL};
    bench->lifter = spp_lifter_create(&bench->made->model);
}

static void clear(Bench *bench)
{
    spp_lifter_free(bench->lifter);
    free(bench->made);
    bench->edges = 0;
}

static bool is_at_one(const Bench *bench, unsigned stable, int column)
{
    return column < bench->nodes ? stable >> column & 1 : (bench->edge[column - bench->nodes] & stable) == 0;
}

/* Over the stable sets that extend this one by nodes from `next` on. */
static double most_activity(const Bench *bench, const CoppiceCut *cut, unsigned stable, int next)
{
    double most = 0;
    for (int k = 0; k < cut->length; k++)
        most += is_at_one(bench, stable, cut->columns[k]) ? cut->values[k] : 0;
    for (int node = next; node < bench->nodes; node++) {
        bool fits = true;
        FOR_MODEL_ROWS_OF (row, &bench->made->model, node)
            fits &= (bench->edge[row] & stable) == 0;
        if (fits)
            most = fmax(most, most_activity(bench, cut, stable | 1U << node, node + 1));
    }
    return most;
}

/* Returns the columns gained. */
static int check_lifting(const Bench *bench, const CoppiceCut *cut)
{
    const CoppiceModel *model = &bench->made->model;
    CoppiceNode node = {.lower = (double[MOST_COLUMNS]){0},
                        .upper = model->upper,
                        .open_count = model->columns,
                        .open = bench->all,
                        .values = bench->values,
                        .reduced_costs = model->cost};
    SppLifter *lifter = spp_lifter_create(model);
    int gained = spp_lift_cut(lifter, &node, cut, MOST_COLUMNS);
    CoppiceCut lifted = {.length = lifter->count, .columns = lifter->columns, .values = lifter->weights};
    assert_int_equal(lifter->count, cut->length + gained);
    assert_true(most_activity(bench, &lifted, 0, 0) <= cut->upper);
    spp_lifter_free(lifter);
    return gained;
}

static void check_cut(void *context, const SppCut *found)
{
    Bench *bench = context;
    int columns[MOST_COLUMNS];
    double weights[MOST_COLUMNS], violation = 0;
    CoppiceCut cut = {
        .length = found->count, .columns = found->items, .values = found->weights, .upper = found->side};
    if (!found->weights) {
        cut = (CoppiceCut){.columns = columns, .values = weights};
        cut.length = spp_expand_hole(&bench->made->model, found, bench->made->model.columns, bench->all,
                                     columns, weights, &cut.upper);
    }
    for (int k = 0; k < cut.length; k++)
        violation += cut.values[k] * bench->values[cut.columns[k]];
    violation -= cut.upper;
    assert_true(violation > 0);
    assert_true(most_activity(bench, &cut, 0, 0) <= cut.upper);
    bench->most_violation = fmax(bench->most_violation, violation);
    bench->found[found->family]++;
    bench->with_hubs[found->family] += cut.length > 2 * cut.upper + 1;
    if (found->weights)
        bench->lifted[found->family] += check_lifting(bench, &cut) > 0;
}

/* Returns the largest violation. */
static double separate(Bench *bench, void (*separator)(SppSeparation *), SppSettings settings)
{
    int fractional[MOST_COLUMNS], count = 0;
    for (int column = 0; column < bench->made->model.columns; column++)
        if (bench->values[column] > SPP_TOLERANCE && bench->values[column] < 1 - SPP_TOLERANCE)
            fractional[count++] = column;
    SppGraph graph = spp_graph(&bench->made->model, bench->values, count, fractional);
    bench->most_violation = 0;
    separator(&(SppSeparation){.graph = &graph,
                               .settings = &settings,
                               .lifter = bench->lifter,
                               .random = (uint64_t)bench->edges,
                               .receive = check_cut,
                               .context = bench});
    spp_graph_free(&graph);
    return bench->most_violation;
}

static SppSettings thorough(void)
{
    return (SppSettings){.odd_holes = true,
                         .packing_holes = true,
                         .enumeration_limit = 64,
                         .deepest_level = 10,
                         .most_hubs = 100};
}

/* Sparse graphs have holes, and dense ones antiholes. */
static void make_random_graph(Bench *bench, Random *random)
{
    static const double levels[] = {0, 0.25, 1.0 / 3, 1.0 / 3, 0.4, 0.5, 0.5, 0.5};
    double density = 0.15 + 0.65 * random_unit(random);
    bench->nodes = 7 + random_below(random, MOST_NODES - 6);
    for (int node = 0; node < bench->nodes; node++) {
        bench->values[node] = levels[random_below(random, COUNT_OF(levels))];
        for (int other = 0; other < node; other++)
            if (other + 1 == node || random_unit(random) < density)
                join(bench, node, other);
    }
    formulate(bench);
}

TEST(every_cut_is_violated_and_valid_before_and_after_lifting)
{
    static void (*const separators[])(SppSeparation *) = {spp_separate_star_cliques, spp_separate_row_cliques,
                                                          spp_separate_holes,        spp_separate_cover_holes,
                                                          spp_separate_antiholes,    spp_separate_wheels};
    Random random = {1};
    Bench bench = {0};
    for (int round = 0; round < 150; round++) {
        SppSettings settings = thorough();
        settings.enumeration_limit = round % 2 ? 1 : 16;
        settings.star_order = settings.after_hole = round % 3;
        make_random_graph(&bench, &random);
        for (int k = 0; k < COUNT_OF(separators); k++)
            separate(&bench, separators[k], settings);
        clear(&bench);
    }
    for (int family = SPP_STAR_CLIQUES; family <= SPP_WHEELS; family++) {
        assert_true(bench.found[family] > 30);
        assert_true(family == SPP_PACKING_HOLES || family == SPP_COVER_HOLES || bench.lifted[family] > 0);
    }
    assert_in_range(bench.with_hubs[SPP_ODD_HOLES], 10, bench.found[SPP_ODD_HOLES]);
    assert_in_range(bench.with_hubs[SPP_ANTIHOLES], 10, bench.found[SPP_ANTIHOLES]);
}

static double heaviest_clique(const Bench *bench)
{
    double heaviest = 1;
    for (unsigned set = 1; set < 1U << bench->nodes; set++) {
        int size = __builtin_popcount(set), edges = 0;
        double value = 0;
        for (int k = 0; k < bench->edges; k++)
            edges += (bench->edge[k] & ~set) == 0;
        for (int node = 0; node < bench->nodes; node++)
            value += set >> node & 1 ? bench->values[node] : 0;
        heaviest = 2 * edges == size * (size - 1) ? fmax(heaviest, value) : heaviest;
    }
    return heaviest;
}

TEST(the_star_method_finds_the_most_violated_clique)
{
    Random random = {2};
    Bench bench = {0};
    for (int round = 0; round < 60; round++) {
        SppSettings settings = thorough();
        settings.star_order = round % 3;
        make_random_graph(&bench, &random);
        assert_near(separate(&bench, spp_separate_star_cliques, settings), heaviest_clique(&bench) - 1, 1e-9);
        clear(&bench);
    }
}

/* The heaviest stable set beside the second hub takes none of the first. */
TEST(lifting_weighs_stable_sets_with_no_hub_too)
{
    Bench bench = {.nodes = 9};
    for (int node = 0; node < 7; node++) {
        join(&bench, node, (node + 1) % 7);
        join(&bench, node, node < 3 ? 7 : 8);
    }
    formulate(&bench);
    spp_lifter_begin(bench.lifter, 3);
    for (int node = 0; node < 7; node++)
        spp_lifter_add(bench.lifter, node, 1);
    assert_int_equal(spp_lifting_coefficient(bench.lifter, 7), 1);
    spp_lifter_add(bench.lifter, 7, 1);
    assert_int_equal(spp_lifting_coefficient(bench.lifter, 8), 1);
    clear(&bench);
}

TEST(an_antihole_of_seven_is_found)
{
    Bench bench = {.nodes = 7};
    for (int node = 0; node < 7; node++) {
        bench.values[node] = 1.0 / 3;
        join(&bench, node, (node + 2) % 7);
        join(&bench, node, (node + 3) % 7);
    }
    formulate(&bench);
    assert_near(separate(&bench, spp_separate_star_cliques, thorough()), 0, 0);
    assert_near(separate(&bench, spp_separate_antiholes, thorough()), 1.0 / 3, 1e-9);
    clear(&bench);
}

/* The first wheel of Eső's section 6.3: a clique of four, with two edges drawn out to three. */
TEST(a_wheel_is_found_where_no_clique_or_hole_is_violated)
{
    static const int edges[][2] = {{0, 1}, {0, 2}, {1, 2}, {2, 3}, {0, 4},
                                   {4, 5}, {5, 3}, {3, 6}, {6, 7}, {7, 1}};
    Bench bench = {.nodes = 8};
    for (int node = 0; node < 8; node++)
        bench.values[node] = node < 4 ? 1.0 / 3 : 0.5;
    for (int k = 0; k < COUNT_OF(edges); k++)
        join(&bench, edges[k][0], edges[k][1]);
    formulate(&bench);
    assert_near(separate(&bench, spp_separate_star_cliques, thorough()), 0, 0);
    assert_near(separate(&bench, spp_separate_holes, thorough()), 0, 0);
    assert_near(separate(&bench, spp_separate_wheels, thorough()), 1.0 / 3, 1e-9);
    clear(&bench);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_cut_is_violated_and_valid_before_and_after_lifting),
        cmocka_unit_test(the_star_method_finds_the_most_violated_clique),
        cmocka_unit_test(lifting_weighs_stable_sets_with_no_hub_too),
        cmocka_unit_test(an_antihole_of_seven_is_found),
        cmocka_unit_test(a_wheel_is_found_where_no_clique_or_hole_is_violated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
