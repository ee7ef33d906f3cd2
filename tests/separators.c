/* Each separator, for several rounds at the root and down a random path, on models that suit it. Every cut is
 * checked against every feasible point within its scope. */
#include "tests/support/check.h"

#include "common/base/numerics.h"
#include "common/model/builder.h"
#include "tests/support/cut_loop.h"
#include "tests/support/enumerate.h"
#include "tests/support/random_model.h"

enum { DEPTH = 3, ROUNDS = 3 };

static bool one_in(Random *random, int n)
{
    return random_between(random, 1, n) == 1;
}

static Model *general_model(Random *random)
{
    return random_model(random, one_in(random, 2) ? (ModelShape){4, 2, 5, 5} : (ModelShape){6, 0, 5, 3});
}

static double random_unit_size(Random *random)
{
    const double units[] = {1, 1, 1, 0.1, 0.37, 1e-3, 1e4};
    return units[random_between(random, 0, COUNT_OF(units) - 1)];
}

/* Binary or general knapsacks, some with negative weights or a continuous overflow. */
static Model *knapsack_model(Random *random)
{
    ModelBuilder builder = {.maximize = true};
    bool general = one_in(random, 3), mixed = one_in(random, 2);
    int items = general ? 4 : 8;
    for (int item = 0; item < items; item++) {
        double lower = general ? random_between(random, -2, 1) : 0;
        builder_add_column(&builder, NULL, random_between(random, 1, 30), lower,
                           lower + (general ? random_between(random, 1, 4) : 1), true);
    }
    if (mixed)
        builder_add_column(&builder, NULL, -random_between(random, 2, 9), 0, one_in(random, 2) ? INFINITY : 7,
                           false);
    for (int row = 0, rows = random_between(random, 1, 2); row < rows; row++) {
        double unit = random_unit_size(random), rhs = 0;
        for (int item = 0; item < items; item++) {
            int weight = random_between(random, -4, one_in(random, 3) ? 60 : 15);
            builder_add_entry(&builder, row, item, unit * weight);
            rhs += weight * (builder.columns.items[item].lower + builder.columns.items[item].upper) / 2;
        }
        if (mixed)
            builder_add_entry(&builder, row, items, -unit);
        builder_add_row(&builder, NULL, -INFINITY, unit * (floor(rhs) + random_between(random, -8, 8)));
    }
    return builder_finish(&builder);
}

/* A flow of at most capacity * (a new integer column, or its complement), perhaps shifted. */
static int add_arc(ModelBuilder *builder, Random *random, double cost, double capacity)
{
    double shift = one_in(random, 4) ? random_between(random, -3, 3) : 0;
    const double uppers[] = {INFINITY, 1e9, shift + capacity};
    int flow = builder_add_column(builder, NULL, cost, shift, uppers[random_between(random, 0, 2)], false);
    bool negated = one_in(random, 4), general = !negated && one_in(random, 6);
    int open = builder_add_column(builder, NULL, (negated ? -1 : 1) * random_between(random, 1, 30), 0,
                                  1 + general, true);
    int row = builder_add_row(builder, NULL, -INFINITY, shift + negated * capacity);
    builder_add_entry(builder, row, flow, 1);
    builder_add_entry(builder, row, open, negated ? capacity : -capacity);
    return flow;
}

static Model *flow_model(Random *random)
{
    ModelBuilder builder = {0};
    double unit = random_unit_size(random), demand = unit * random_between(random, -4, 14);
    int node = builder_add_row(&builder, NULL, one_in(random, 3) ? demand : -INFINITY, demand);
    for (int arc = 0; arc < 3; arc++) {
        int flow =
            add_arc(&builder, random, random_between(random, -9, 2), random_between(random, 4, 30) / 2.0);
        builder_add_entry(&builder, node, flow, one_in(random, 3) ? -unit : unit);
    }
    int extra = builder_add_column(&builder, NULL, random_between(random, -9, 9), 0, 1, true);
    builder_add_entry(&builder, node, extra, unit * random_between(random, -6, 6));
    return builder_finish(&builder);
}

/* Three nodes, each in its own units. An arc may have an end outside, and a node may leak or buy in batches.
 */
static Model *network_model(Random *random)
{
    enum { SITES = 3, ARCS = 4 };
    ModelBuilder builder = {0};
    double units[SITES], demands[SITES] = {0};
    for (int node = 0; node < SITES; node++)
        units[node] = random_unit_size(random) * (one_in(random, 2) ? 1 : -1);
    for (int node = 0; node < SITES; node++)
        builder_add_row(&builder, NULL, 0, 0);
    for (int arc = 0; arc < ARCS; arc++) {
        int tail = random_between(random, 0, SITES),
            head = (tail + random_between(random, 1, SITES)) % (SITES + 1);
        int flow = add_arc(&builder, random, random_unit(random), random_between(random, 6, 40) / 2.0);
        double planted = builder.columns.items[flow].lower + random_between(random, 0, 3);
        for (int end = 0; end < 2; end++) {
            int node = end ? head : tail, sign = end ? 1 : -1;
            if (node == SITES)
                continue;
            builder_add_entry(&builder, node, flow, sign * units[node]);
            demands[node] += sign * units[node] * planted;
        }
    }
    for (int node = 0; node < SITES; node++) {
        if (one_in(random, 4)) {
            int lower = random_between(random, -2, 0);
            int batches =
                builder_add_column(&builder, NULL, random_between(random, 1, 9), lower, lower + 2, true);
            builder_add_entry(&builder, node, batches, units[node] * random_between(random, -6, 6));
        }
        builder.rows.items[node].lower = demands[node];
        builder.rows.items[node].upper = one_in(random, 4) ? INFINITY : demands[node];
    }
    return builder_finish(&builder);
}

/* Stock at the start, and in each period a batch that may be bought. */
static Model *lot_sizing_model(Random *random)
{
    enum { PERIODS = 3 };
    ModelBuilder builder = {0};
    double unit = random_unit_size(random);
    for (int period = 0; period <= PERIODS; period++)
        builder_add_column(&builder, NULL, period ? random_unit(random) : random_between(random, 1, 5), 0,
                           INFINITY, false);
    for (int period = 0; period < PERIODS; period++) {
        double demand = unit * random_between(random, 1, 9);
        int row = builder_add_row(&builder, NULL, demand, one_in(random, 2) ? demand : INFINITY);
        int batch =
            builder_add_column(&builder, NULL, random_between(random, 5, 40), 0, 1 + one_in(random, 4), true);
        builder_add_entry(&builder, row, period, unit);
        builder_add_entry(&builder, row, period + 1, -unit);
        builder_add_entry(&builder, row, batch, unit * random_between(random, 8, 40));
    }
    return builder_finish(&builder);
}

/* Stable sets of literals, with a few conflicts among three at once. */
static Model *graph_model(Random *random)
{
    enum { VERTICES = 9 };
    ModelBuilder builder = {.maximize = true};
    bool negated[VERTICES];
    for (int vertex = 0; vertex < VERTICES; vertex++) {
        negated[vertex] = one_in(random, 4);
        builder_add_column(&builder, NULL, (negated[vertex] ? -1 : 1) * random_between(random, 5, 9), 0, 1,
                           true);
    }
    for (int row = 0, rows = random_between(random, 9, 22); row < rows; row++) {
        int vertex = random_between(random, 0, VERTICES - 1), rhs = 1;
        for (int size = 2 + one_in(random, 6); size > 0; size--) {
            vertex = (vertex + random_between(random, 1, 4)) % VERTICES;
            bool negative = negated[vertex] != one_in(random, 15);
            builder_add_entry(&builder, row, vertex, negative ? -1 : 1);
            rhs -= negative;
        }
        builder_add_row(&builder, NULL, -INFINITY, rhs);
    }
    return builder_finish(&builder);
}

/* One binary column opens several bounded flows at once. */
static Model *facility_model(Random *random)
{
    ModelBuilder builder = {0};
    double unit = random_unit_size(random);
    int row = builder_add_row(&builder, NULL, -INFINITY, unit * random_between(random, 0, 2));
    builder_add_entry(&builder, row,
                      builder_add_column(&builder, NULL, random_between(random, 5, 40), 0, 1, true),
                      -unit * random_between(random, 10, 40));
    for (int flow = 0; flow < 3; flow++) {
        double sign = one_in(random, 3) ? -1 : 1, far = sign * random_between(random, 2, 6);
        int column = builder_add_column(&builder, NULL, sign * random_between(random, -9, 3), smaller(0, far),
                                        larger(0, far), one_in(random, 2));
        builder_add_entry(&builder, row, column, sign * unit * random_between(random, 1, 2));
    }
    return builder_finish(&builder);
}

/* The same feasible points, but some integer columns have a bound only as a row, and a huge one or none of
 * their own. */
static Model *with_hidden_bounds(const Model *model, Random *random)
{
    ModelBuilder builder = {0};
    for (int row = 0; row < model->rows; row++)
        builder_add_row(&builder, NULL, model->row_lower[row], model->row_upper[row]);
    for (int column = 0; column < model->columns; column++) {
        double lower = model->lower[column], upper = model->upper[column];
        if (model->integer[column] && one_in(random, 3)) {
            builder_add_entry(&builder, builder_add_row(&builder, NULL, lower, upper), column, 1);
            double far = one_in(random, 3) ? 1e9 : INFINITY;
            lower = one_in(random, 3) ? lower : -far;
            upper = one_in(random, 3) ? upper : far;
        }
        builder_add_column(&builder, NULL, model->cost[column], lower, upper, model->integer[column]);
        SparseVector entries = model_column(model, column);
        for (int k = 0; k < entries.length; k++)
            builder_add_entry(&builder, entries.index[k], column, entries.value[k]);
    }
    return builder_finish(&builder);
}

typedef struct {
    long cuts, local_cuts, global_cuts_in_tree, later_cuts;
} Tally;

typedef struct {
    Problem *problem;
    CutLoop loop;
    DoubleArray solutions;
    double *lower, *upper;
    int seed;
} Trial;

static void record(void *context, const double *values)
{
    Trial *trial = context;
    for (int column = 0; column < trial->problem->model->columns; column++)
        array_push(&trial->solutions, values[column]);
}

/* What perfect probing would learn from a random literal. */
static void add_implications(Trial *trial, Random *random)
{
    const Model *model = trial->problem->model;
    Literal literal = random_between(random, 0, 2 * model->columns - 1);
    for (int column = 0; column < model->columns; column++) {
        if (!model_is_binary(model, literal_column(literal)) || model_is_binary(model, column))
            continue;
        double least = INFINITY, most = -INFINITY;
        for (int start = 0; start < trial->solutions.count; start += model->columns) {
            const double *values = trial->solutions.items + start;
            if (values[literal_column(literal)] == literal_value(literal)) {
                least = smaller(least, values[column]);
                most = larger(most, values[column]);
            }
        }
        /* Far values may be due to the box that the enumeration keeps to. */
        if (larger(fabs(least), fabs(most)) > 1e-3 * ENUMERATION_BOX)
            continue;
        cliques_add_implication(trial->problem->cliques, literal, (BoundChange){column, false, least});
        cliques_add_implication(trial->problem->cliques, literal, (BoundChange){column, true, most});
    }
}

static bool is_within(const LpPoint *point, Scope scope, const double *values)
{
    for (int k = 0; k < point->bounds.count && point->bounds.items[k].scope <= scope; k++) {
        BoundChange bound = point->bounds.items[k].change;
        if ((bound.upper ? 1 : -1) * (values[bound.column] - bound.value) > 0)
            return false;
    }
    return true;
}

static void check_cut(const Trial *trial, const Cut *cut)
{
    const LpPoint *point = &trial->loop.point;
    assert_true(cut_efficacy(cut, point->values) > 1e-5 && cut->scope <= point->depth);
    double least = INFINITY, most = 0;
    for (int k = 0; k < cut->entries.length; k++) {
        assert_true(k == 0 || cut->entries.index[k] > cut->entries.index[k - 1]);
        least = smaller(least, fabs(cut->entries.value[k]));
        most = larger(most, fabs(cut->entries.value[k]));
    }
    assert_true(most <= 1.01e6 * least);
    for (int start = 0; start < trial->solutions.count; start += trial->problem->model->columns) {
        const double *values = trial->solutions.items + start;
        double size = 0;
        for (int k = 0; k < cut->entries.length; k++)
            size += fabs(values[cut->entries.index[k]]);
        if (cut_efficacy(cut, values) > 1e-7 + 1e-12 * size && is_within(point, cut->scope, values))
            fail_msg("seed %d: %s cuts off a solution by %g", trial->seed,
                     component_descriptions[cut->source].name, cut_efficacy(cut, values));
    }
}

/* Tightens some column's bound to a whole number near its value, for the subtree at this depth. */
static void tighten_a_bound(Trial *trial, Random *random, Scope scope)
{
    int column = random_between(random, 0, trial->problem->model->columns - 1);
    double value = trial->loop.point.values[column];
    bool upper = one_in(random, 2);
    double bound = upper ? ceil(value - 1) : floor(value + 1);
    if (bound < trial->lower[column] || bound > trial->upper[column] ||
        bound == (upper ? trial->upper : trial->lower)[column])
        return;
    (upper ? trial->upper : trial->lower)[column] = bound;
    lp_set_bounds(trial->loop.lp, column, trial->lower[column], trial->upper[column]);
    array_push(&trial->loop.point.bounds, (ScopedBound){{column, upper, bound}, scope});
}

static void descend(Trial *trial, Random *random, Tally *tally)
{
    CutLoop *loop = &trial->loop;
    CutList found = {0};
    for (int depth = 0; depth <= DEPTH; depth++) {
        loop->point.depth = depth;
        if (depth > 0 || one_in(random, 4))
            tighten_a_bound(trial, random, depth);
        for (int round = random_between(random, 0, ROUNDS); round < ROUNDS + (depth == DEPTH); round++) {
            if (lp_solve(loop->lp, INFINITY, NO_ITERATION_LIMIT) != LP_OPTIMAL)
                break;
            cut_loop_separate(loop, &found);
            if (found.count == 0)
                break;
            for (int k = 0; k < found.count; k++) {
                check_cut(trial, found.items[k]);
                tally->cuts++;
                tally->later_cuts += loop->point.cuts.count > 0;
                tally->local_cuts += found.items[k]->scope != SCOPE_GLOBAL;
                tally->global_cuts_in_tree += depth > 0 && found.items[k]->scope == SCOPE_GLOBAL;
            }
            cut_loop_add(loop, &found);
        }
    }
    array_free(&found);
}

/* COMPONENT_COUNT stands for all the separators together. */
static Tally run_trials(Component separator, Model *(*generate)(Random *random), int trials)
{
    Tally tally = {0};
    Options options = default_options();
    options.presolve = false;
    for (int seed = 0; seed < trials; seed++) {
        Random random = {hash_mix(separator, seed)};
        Statistics statistics = {0};
        Model *model = generate(&random);
        Model *posed = one_in(&random, 4) ? with_hidden_bounds(model, &random) : model_copy(model);
        Trial trial = {.problem = problem_create(posed, &options, &statistics, (Poll){0}), .seed = seed};
        const Model *searched = trial.problem->model;
        trial.lower = COPY(searched->lower, searched->columns);
        trial.upper = COPY(searched->upper, searched->columns);
        if (enumerate_solutions(model, record, &trial) > 0) {
            if (one_in(&random, 2))
                add_implications(&trial, &random);
            trial.loop = cut_loop_create(trial.problem, &statistics);
            for (Component other = 0; separator != COMPONENT_COUNT && other < COMPONENT_COUNT; other++)
                trial.loop.point.separators[other] = other == separator;
            descend(&trial, &random, &tally);
            cut_loop_free(&trial.loop);
        }
        array_free(&trial.solutions);
        free(trial.lower);
        free(trial.upper);
        problem_free(trial.problem);
        model_free(posed);
        model_free(model);
    }
    return tally;
}

static void check_separator(Component separator, Model *(*generate)(Random *random), int trials,
                            bool has_local_cuts)
{
    Tally tally = run_trials(separator, generate, trials);
    assert_true(tally.cuts > trials / 10 && tally.later_cuts > 0 && tally.global_cuts_in_tree > 0);
    assert_true(!has_local_cuts || tally.local_cuts > 0);
}

TEST(gomory_cuts_keep_every_solution)
{
    check_separator(GOMORY_CUTS, general_model, 1000, true);
    check_separator(GOMORY_CUTS, knapsack_model, 300, true);
}

TEST(mir_cuts_keep_every_solution)
{
    check_separator(MIR_CUTS, general_model, 1000, true);
    check_separator(MIR_CUTS, flow_model, 300, true);
}

TEST(cover_cuts_keep_every_solution)
{
    check_separator(COVER_CUTS, knapsack_model, 1500, true);
}

TEST(flow_cover_cuts_keep_every_solution)
{
    check_separator(FLOW_COVER_CUTS, flow_model, 1000, true);
}

TEST(path_mixing_cuts_keep_every_solution)
{
    check_separator(PATH_MIXING_CUTS, lot_sizing_model, 1000, false);
}

TEST(cutset_cuts_keep_every_solution)
{
    check_separator(CUTSET_CUTS, network_model, 400, false);
    check_separator(CUTSET_CUTS, flow_model, 400, false);
}

/* One unit goes along a row of nodes, by arcs that may skip some and could carry far more. */
static Model *shortest_path_model(Random *random, double *shortest)
{
    enum { SITES = 30, LONGEST_HOP = 3 };
    ModelBuilder builder = {0};
    double distance[SITES] = {0};
    for (int node = 0; node < SITES; node++) {
        double demand = (node == SITES - 1) - (node == 0);
        builder_add_row(&builder, NULL, demand, demand);
    }
    for (int head = 1; head < SITES; head++) {
        distance[head] = INFINITY;
        for (int tail = head - 1; tail >= 0 && tail >= head - LONGEST_HOP; tail--) {
            int length = random_between(random, 1, 20), row = builder_add_row(&builder, NULL, -INFINITY, 0);
            int flow = builder_add_column(&builder, NULL, 0, 0, INFINITY, false);
            builder_add_entry(&builder, tail, flow, -1);
            builder_add_entry(&builder, head, flow, 1);
            builder_add_entry(&builder, row, flow, 1);
            builder_add_entry(&builder, row, builder_add_column(&builder, NULL, length, 0, 1, true), -1000);
            distance[head] = smaller(distance[head], distance[tail] + length);
        }
    }
    *shortest = distance[SITES - 1];
    return builder_finish(&builder);
}

TEST(cutset_cuts_alone_prove_a_shortest_path)
{
    Options options = default_options();
    options.presolve = false;
    for (uint64_t seed = 0; seed < 10; seed++) {
        double shortest;
        Statistics statistics = {0};
        Model *model = shortest_path_model(&(Random){seed}, &shortest);
        Problem *problem = problem_create(model, &options, &statistics, (Poll){0});
        CutLoop loop = cut_loop_create(problem, &statistics);
        for (Component other = 0; other < COMPONENT_COUNT; other++)
            loop.point.separators[other] = other == CUTSET_CUTS;
        CutList found = {0};
        for (int known = -1; known < loop.point.cuts.count; cut_loop_add(&loop, &found)) {
            known = loop.point.cuts.count;
            assert_int_equal(lp_solve(loop.lp, INFINITY, NO_ITERATION_LIMIT), LP_OPTIMAL);
            cut_loop_separate(&loop, &found);
        }
        assert_near(lp_solution(loop.lp)->objective, shortest, 2e-3 * shortest);
        array_free(&found);
        cut_loop_free(&loop);
        problem_free(problem);
        model_free(model);
    }
}

TEST(clique_cuts_keep_every_solution)
{
    check_separator(CLIQUE_CUTS, graph_model, 1000, false);
}

TEST(odd_cycle_cuts_keep_every_solution)
{
    check_separator(ODD_CYCLE_CUTS, graph_model, 1000, false);
}

TEST(zero_half_cuts_keep_every_solution)
{
    check_separator(ZERO_HALF_CUTS, graph_model, 500, false);
    check_separator(ZERO_HALF_CUTS, general_model, 1000, false);
}

TEST(implied_bound_cuts_keep_every_solution)
{
    check_separator(IMPLIED_BOUND_CUTS, facility_model, 1000, false);
}

TEST(cuts_derived_from_other_separators_cuts_keep_every_solution)
{
    check_separator(COMPONENT_COUNT, general_model, 500, true);
    check_separator(COMPONENT_COUNT, knapsack_model, 300, true);
    check_separator(COMPONENT_COUNT, flow_model, 200, true);
    check_separator(COMPONENT_COUNT, network_model, 100, true);
    check_separator(COMPONENT_COUNT, lot_sizing_model, 200, true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gomory_cuts_keep_every_solution),
        cmocka_unit_test(mir_cuts_keep_every_solution),
        cmocka_unit_test(cover_cuts_keep_every_solution),
        cmocka_unit_test(flow_cover_cuts_keep_every_solution),
        cmocka_unit_test(path_mixing_cuts_keep_every_solution),
        cmocka_unit_test(cutset_cuts_keep_every_solution),
        cmocka_unit_test(cutset_cuts_alone_prove_a_shortest_path),
        cmocka_unit_test(clique_cuts_keep_every_solution),
        cmocka_unit_test(odd_cycle_cuts_keep_every_solution),
        cmocka_unit_test(zero_half_cuts_keep_every_solution),
        cmocka_unit_test(implied_bound_cuts_keep_every_solution),
        cmocka_unit_test(cuts_derived_from_other_separators_cuts_keep_every_solution),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
