/* A plugin with every callback of a worker, on models of which it hides rows, against enumeration. */
#include "tests/support/check.h"

#include <string.h>

#include "common/base/numerics.h"
#include "common/plugin/instance.h"
#include "master/api/handle.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/ranking.h"

enum { MOST_COLUMNS = 20 };
enum { REFUSED, FIXED, PRUNED, IMPROVED, GOMORY, LIFTED, COMPARED, CHOSEN, DATA_SEEN, SLACK_SEEN, EVENTS };

static const char *const event_names[EVENTS + 1] = {"refused",   "fixed",     "pruned",   "improved",
                                                    "gomory",    "lifted",    "compared", "chosen",
                                                    "data_seen", "slack_seen"};

/* The hidden row is lower <= weight·x <= upper, with positive weights. */
typedef struct {
    double weight[MOST_COLUMNS], lower, upper;
    bool is_pure, explains;
} Secret;

/* What a branching has promised of a subtree: the sum of the integer columns is in this range. */
typedef struct {
    int depth;
    double least, most;
} Promise;

static const int all_columns[MOST_COLUMNS] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,
                                              10, 11, 12, 13, 14, 15, 16, 17, 18, 19};

static double dot(CoppiceCall *call, const double *a, const double *b)
{
    return sparse_dot((SparseVector){coppice_call_model(call)->columns, all_columns, a}, b);
}

static void add_dense_cut(CoppiceCall *call, CoppiceScope scope, double lower, double upper,
                          const double *values)
{
    coppice_add_cut(call, scope, lower, upper, coppice_call_model(call)->columns, all_columns, values);
}

static CoppiceCode pack(CoppiceCall *call, void *secret)
{
    coppice_pack(call, secret, sizeof(Secret));
    return COPPICE_OK;
}

static CoppiceCode unpack(CoppiceCall *call, const void *data, size_t size, void **secret)
{
    *secret = duplicate(data, size, 1);
    return size == sizeof(Secret) ? COPPICE_OK : coppice_fail(call, COPPICE_FAILED, "%zu bytes", size);
}

static CoppiceCode check(CoppiceCall *call, void *state, const double *values, bool *feasible)
{
    const Secret *secret = state;
    double activity = dot(call, secret->weight, values);
    *feasible = activity >= secret->lower - 1e-6 && activity <= secret->upper + 1e-6;
    coppice_count(call, REFUSED, !*feasible);
    if (!*feasible && secret->explains)
        add_dense_cut(call, COPPICE_GLOBAL, secret->lower, secret->upper, secret->weight);
    return COPPICE_OK;
}

static CoppiceCode fix(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    const Secret *secret = state;
    double room = secret->upper - dot(call, secret->weight, node->lower);
    if (room < -1e-6) {
        coppice_count(call, PRUNED, 1);
        coppice_prune(call);
    }
    for (int k = 0; room >= 0 && k < node->open_count; k++) {
        int column = node->open[k];
        double upper = node->lower[column] + room / secret->weight[column];
        coppice_count(call, FIXED, upper < node->upper[column]);
        coppice_tighten(call, column, -INFINITY, upper);
    }
    if (node->depth == 0)
        coppice_set_node_data(call, &(Promise){0, -INFINITY, INFINITY}, sizeof(Promise));
    return COPPICE_OK;
}

static CoppiceCode round_down(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    (void)state;
    double values[MOST_COLUMNS];
    for (int column = 0; column < coppice_call_model(call)->columns; column++)
        values[column] = floor(node->values[column] + 1e-6);
    if (!coppice_submit(call, values))
        return COPPICE_OK;
    coppice_count(call, IMPROVED, 1);
    const double *cost = coppice_call_model(call)->cost;
    return dot(call, cost, coppice_incumbent(call)) == dot(call, cost, values) ? COPPICE_OK : COPPICE_FAILED;
}

static CoppiceCode cut_thrice(CoppiceCall *call, void *state, const CoppiceNode *node, bool *go_on)
{
    (void)call;
    (void)state;
    *go_on = node->solves <= 3;
    return COPPICE_OK;
}

/* Chvátal's rounding of sum·x <= side, with each column measured from the node's bound that it is at. */
static void add_rounded_cut(CoppiceCall *call, const CoppiceNode *node, double *sum, double side)
{
    double shift = 0;
    for (int column = 0; column < coppice_call_model(call)->columns; column++) {
        bool at_upper = node->values[column] > node->upper[column] - 1e-9;
        double bound = at_upper ? node->upper[column] : node->lower[column];
        side -= sum[column] * bound;
        sum[column] = at_upper ? ceil(sum[column] - 1e-9) : floor(sum[column] + 1e-9);
        shift += sum[column] * bound;
    }
    add_dense_cut(call, COPPICE_LOCAL, -INFINITY, floor(side + 1e-6) + shift, sum);
}

static CoppiceCode gomory(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    const CoppiceTableauRow *row = coppice_tableau_row(call, node->fractional[0]);
    if (!row || !((const Secret *)state)->is_pure)
        return COPPICE_OK;
    for (int k = 0; k < node->fractional_count; k++)
        if (fabs(row->coefficients[node->fractional[k]] - (k == 0)) > 1e-6)
            return coppice_fail(call, COPPICE_FAILED, "that is no row of the tableau");
    double sum[MOST_COLUMNS] = {0}, side = 0;
    for (int k = 0; k < row->row_count; k++) {
        double share = row->multipliers[k] - floor(row->multipliers[k]);
        for (int entry = 0; entry < row->rows[k].length; entry++)
            sum[row->rows[k].columns[entry]] += share * row->rows[k].values[entry];
        side += share * row->rows[k].upper;
    }
    coppice_count(call, GOMORY, 1);
    add_rounded_cut(call, node, sum, side);
    return COPPICE_OK;
}

static CoppiceCode round_secret(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    const Secret *secret = state;
    double sum[MOST_COLUMNS], divisor = 20 + 60 * coppice_random(call);
    for (int column = 0; column < MOST_COLUMNS; column++)
        sum[column] = secret->weight[column] / divisor;
    if (secret->is_pure)
        add_rounded_cut(call, node, sum, secret->upper / divisor);
    return COPPICE_OK;
}

static CoppiceCode lift(CoppiceCall *call, void *state, const CoppiceNode *node, const CoppiceCut *cut)
{
    (void)state;
    if (sparse_dot((SparseVector){cut->length, cut->columns, cut->values}, node->values) <= cut->upper)
        return coppice_fail(call, COPPICE_FAILED, "the cut is not violated");
    coppice_count(call, LIFTED, 1);
    coppice_add_cut(call, COPPICE_GLOBAL, -INFINITY, cut->upper, cut->length, cut->columns, cut->values);
    return COPPICE_OK;
}

static void promise_child(CoppiceCall *call, const double *ones, Promise promise)
{
    coppice_add_child(call);
    add_dense_cut(call, COPPICE_LOCAL, promise.least, promise.most, ones);
    coppice_set_node_data(call, &promise, sizeof promise);
}

static CoppiceCode branch(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    (void)state;
    double ones[MOST_COLUMNS] = {0};
    for (int column = 0; column < coppice_call_model(call)->columns; column++)
        ones[column] = coppice_call_model(call)->integer[column];
    double total = dot(call, ones, node->values);
    const Promise *promise = node->data;
    if (promise &&
        (promise->depth > node->depth || total < promise->least - 1e-5 || total > promise->most + 1e-5))
        return coppice_fail(call, COPPICE_FAILED, "a node has the data of another subtree");
    coppice_count(call, DATA_SEEN, promise && promise->depth > 0);
    for (int k = 0; coppice_cut(call, k); k++)
        coppice_count(call, SLACK_SEEN, coppice_cut(call, k)->activity < coppice_cut(call, k)->upper - 1e-3);
    if (node->fractional_count == 0 || (node->suits_kernel && node->depth > 1))
        return COPPICE_OK;
    if (distance_to_integer(total) > 1e-3) {
        coppice_add_candidate(call);
        promise_child(call, ones, (Promise){node->depth + 1, -INFINITY, floor(total) - 1});
        promise_child(call, ones, (Promise){node->depth + 1, floor(total), floor(total)});
        promise_child(call, ones, (Promise){node->depth + 1, ceil(total), INFINITY});
    }
    const int *pair = node->fractional;
    if (node->fractional_count > 1 &&
        distance_to_integer(node->values[pair[0]] - node->values[pair[1]]) > 1e-3 &&
        coppice_random(call) < 0.5)
        coppice_branch_on_sum(call, 2, pair, (double[]){1, -1});
    for (int k = 0; k < node->fractional_count && coppice_random(call) < 0.7; k++)
        coppice_branch_on_column(call, node->fractional[k]);
    return COPPICE_OK;
}

static CoppiceCode compare(CoppiceCall *call, void *state, const CoppiceCandidate *candidate,
                           const CoppiceCandidate *best, bool *better)
{
    (void)state;
    coppice_count(call, COMPARED, 1);
    *better ^= coppice_random(call) < 0.5;
    return candidate->index > best->index ? COPPICE_OK : COPPICE_FAILED;
}

static CoppiceCode choose_last(CoppiceCall *call, void *state, const CoppiceCandidate *chosen, int *child)
{
    (void)state;
    bool was_open = !chosen->children[*child].pruned;
    coppice_count(call, CHOSEN, 1);
    *child = chosen->child_count - 1;
    return was_open ? COPPICE_OK : COPPICE_FAILED;
}

static CoppicePlugin random_plugin(Random *random)
{
    static const CoppiceSeparator separators[] = {{.name = "rounding", .separate = round_secret}, {0}};
#define PERHAPS(callback) (random_between(random, 0, 2) > 0 ? (callback) : NULL)
    CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, .name = "secret", .counters = event_names, .pack = pack,
                            .unpack = unpack,      .destroy = free,  .check = check};
    plugin.fix = PERHAPS(fix);
    plugin.heuristic = PERHAPS(round_down);
    plugin.keep_cutting = PERHAPS(cut_thrice);
    plugin.separate_with_tableau = PERHAPS(gomory);
    plugin.lift = PERHAPS(lift);
    plugin.branch = PERHAPS(branch);
    plugin.compare = PERHAPS(compare);
    plugin.choose_child = PERHAPS(choose_last);
    plugin.separators = PERHAPS(separators);
    return plugin;
}

/* Gives the handle the model without its last row, which becomes the secret. */
static Secret hide_last_row(Coppice *coppice, const Model *model)
{
    Row row = model_row(model, model->rows - 1);
    Secret secret = {
        .lower = row.lower, .upper = row.upper, .is_pure = model_integer_count(model) == model->columns};
    memcpy(secret.weight, row.entries.value, (size_t)row.entries.length * sizeof(double));
    CoppiceModel view = model_view(model);
    view.rows--;
    view.by_column = (CoppiceMatrix){0};
    assert_int_equal(coppice_set_model(coppice, &view), COPPICE_OK);
    model_view_free(&view);
    return secret;
}

static void vary_options(Options *options, Random *random, int ranks)
{
    options->threads = 1;
    options->simulated_ranks = ranks;
    options->seed = options->simulation_seed = random_between(random, 0, 1000);
    options->layout = ranks >= 5 ? LAYOUT_SPLIT : LAYOUT_COMPACT;
    options->candidate_rule = random_between(random, 0, PRODUCT_OF_GAINS);
    options->kernel = random_between(random, KERNEL_AUTO, KERNEL_ALWAYS);
    options->presolve = random_between(random, 0, 3) > 0;
    options->root_cut_rounds = random_between(random, 0, 3);
    for (Component component = 0; component < COMPONENT_COUNT; component++)
        if (component_descriptions[component].kind == KIND_HEURISTIC && component != PLUGIN_HEURISTIC)
            options->enabled[component] = random_between(random, 0, 9) == 0;
}

static void solve_secret_models(int trials, int most_ranks, Statistics *total)
{
    for (int trial = 0; trial < trials; trial++) {
        Random random = {hash_mix((uint64_t)most_ranks, (uint64_t)trial)};
        Model *model = random_hard_model(&random, trial % 4 ? 8000 : 500, trial % 4 == 0);
        Coppice *coppice = coppice_create();
        Secret secret = hide_last_row(coppice, model);
        secret.explains = !secret.is_pure || trial % 5 > 0;
        CoppicePlugin plugin = random_plugin(&random);
        assert_int_equal(coppice_set_plugin(coppice, &plugin, &secret), COPPICE_OK);
        vary_options(&coppice->options, &random, most_ranks > 1 ? random_between(&random, 2, most_ranks) : 0);
        if (coppice_solve(coppice) != COPPICE_OK)
            fail_msg("case %d: %s", trial, coppice_error(coppice));
        double optimum = model_switch_sense(model, enumerate_optimum(model));
        if (coppice_status(coppice) != (isfinite(optimum) ? COPPICE_OPTIMAL : COPPICE_INFEASIBLE) ||
            (isfinite(optimum) && fabs(coppice_objective(coppice) - optimum) > 1e-4))
            fail_msg("case %d: %g, but the optimum is %g", trial, coppice_objective(coppice), optimum);
        statistics_add(total, &coppice->outcome.statistics);
        coppice_free(coppice);
        model_free(model);
    }
}

TEST(every_callback_fires_and_the_optimum_is_kept)
{
    Statistics total = {0};
    solve_secret_models(400, 1, &total);
    for (int event = 0; event < EVENTS; event++)
        if (total.plugin_counters[event] == 0)
            fail_msg("no %s", event_names[event]);
    assert_true(total.components[PLUGIN_CUTS].used > 0 && total.components[BRANCHING_OBJECTS].found > 0);
    assert_true(total.counters[KERNEL_SUBTREES] > 0 && total.components[GOMORY_CUTS].used > 0);
}

TEST(branching_rows_and_node_data_travel_with_leases)
{
    Statistics total = {0};
    solve_secret_models(200, 7, &total);
    assert_true(total.counters[DONATIONS] > 100 && total.plugin_counters[DATA_SEEN] > 100);
}

TEST(the_best_solutions_respect_lazy_rows_and_branching_rows)
{
    Statistics total = {0};
    for (int trial = 0; trial < 80; trial++) {
        Random random = {hash_mix(99, (uint64_t)trial)};
        Model *model = random_hard_model(&random, trial % 4 ? 4000 : 300, trial % 4 == 0);
        Coppice *coppice = coppice_create();
        Secret secret = hide_last_row(coppice, model);
        secret.explains = !secret.is_pure || trial % 5 > 0;
        CoppicePlugin plugin = random_plugin(&random);
        assert_int_equal(coppice_set_plugin(coppice, &plugin, &secret), COPPICE_OK);
        vary_options(&coppice->options, &random, trial % 3 ? 0 : random_between(&random, 2, 6));
        coppice->options.best_count = random_between(&random, 2, 15);
        if (coppice_solve(coppice) != COPPICE_OK)
            fail_msg("case %d: %s", trial, coppice_error(coppice));
        DoubleArray ranking = enumerate_ranking(model);
        assert_list_matches(&(Job){.options = coppice->options, .model = model}, &coppice->outcome, &ranking,
                            trial);
        int count = coppice_listed_count(coppice);
        for (int k = 0; k < count; k++)
            assert_near(model_switch_sense(model, model_objective(model, coppice_listed_values(coppice, k))),
                        coppice_listed_objective(coppice, k), 1e-9);
        assert_true(!coppice_listed_values(coppice, count) && isnan(coppice_listed_objective(coppice, -1)));
        statistics_add(&total, &coppice->outcome.statistics);
        array_free(&ranking);
        coppice_free(coppice);
        model_free(model);
    }
    assert_true(total.plugin_counters[REFUSED] > 0 && total.plugin_counters[DATA_SEEN] > 0);
}

static CoppiceCode tangent_to_circle(CoppiceCall *call, void *state, const double *values, bool *feasible)
{
    double radius = hypot(values[0], values[1]);
    *feasible = radius <= 1 + 1e-6;
    if (!*feasible && ((const Secret *)state)->explains)
        add_dense_cut(call, COPPICE_GLOBAL, -INFINITY, radius, values);
    return COPPICE_OK;
}

/* Maximises x + y within the unit circle, and gives the error, if any. */
static const char *solve_circle(Coppice *coppice, bool explains, double box)
{
    static const CoppicePlugin circle = {COPPICE_PLUGIN_HEADER, .name = "circle", .pack = pack,
                                         .unpack = unpack,      .destroy = free,  .check = tangent_to_circle};
    Secret secret = {.explains = explains};
    coppice_set_model(coppice, &(CoppiceModel){.columns = 2,
                                               .sense = COPPICE_MAXIMIZE,
                                               .cost = (double[]){1, 1},
                                               .upper = (double[]){box, box},
                                               .by_row.start = (int[]){0}});
    coppice_set_plugin(coppice, &circle, &secret);
    coppice_solve(coppice);
    return coppice_error(coppice);
}

TEST(lazy_rows_alone_can_shape_a_continuous_model)
{
    Coppice *coppice = coppice_create();
    assert_string_equal(solve_circle(coppice, true, 3), "");
    assert_near(coppice_objective(coppice), sqrt(2), 1e-5);
    assert_non_null(strstr(solve_circle(coppice, false, 3), "plugin circle, in check: it refuses"));
    assert_non_null(strstr(solve_circle(coppice, true, INFINITY), "unbounded without the plugin's"));
    coppice_set_file(coppice, COPPICE_DUALS_FILE, "/dev/null");
    assert_non_null(strstr(solve_circle(coppice, true, 3), "generated rows or columns has no duals"));
    coppice_free(coppice);
}

static CoppiceCode branch_in_vain(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    (void)state;
    coppice_add_candidate(call);
    coppice_add_child(call);
    coppice_tighten(call, node->fractional[0], 1, 1);
    coppice_add_child(call);
    return COPPICE_OK;
}

TEST(a_candidate_that_splits_nothing_is_an_error)
{
    const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, .name = "vain", .branch = branch_in_vain};
    Coppice *coppice = coppice_create();
    coppice_read_model(coppice, SAMPLE_DIR "/lseu.mps");
    coppice_set_plugin(coppice, &plugin, NULL);
    assert_int_equal(coppice_solve(coppice), COPPICE_FAILED);
    assert_string_equal(coppice_error(coppice),
                        "plugin vain, in branch: child 1 of candidate 0 is the node itself");
    coppice_free(coppice);
}

/* The state is a solution, by whose cutoff reduced costs fix some of the columns that the root shows as open.
 */
static CoppiceCode submit_and_branch(CoppiceCall *call, void *solution, const CoppiceNode *node)
{
    if (coppice_submit(call, solution))
        for (int k = 0; k < node->open_count; k++)
            coppice_branch_on_column(call, node->open[k]);
    coppice_count(call, 0, coppice_dual_reductions(call));
    coppice_count(call, 1, 1);
    return COPPICE_OK;
}

static CoppiceCode pack_solution(CoppiceCall *call, void *solution)
{
    coppice_pack(call, solution, (size_t)coppice_call_model(call)->columns * sizeof(double));
    return COPPICE_OK;
}

static CoppiceCode unpack_solution(CoppiceCall *call, const void *data, size_t size, void **solution)
{
    (void)call;
    *solution = duplicate(data, size, 1);
    return COPPICE_OK;
}

static Statistics solve_knowing_the_optimum(int local_trees)
{
    const CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER,
                                  .name = "knowing",
                                  .counters = (const char *const[]){"may_discard", "calls", NULL},
                                  .pack = pack_solution,
                                  .unpack = unpack_solution,
                                  .destroy = free,
                                  .branch = submit_and_branch};
    Coppice *coppice = coppice_create();
    coppice->options.threads = 1;
    coppice_read_model(coppice, SAMPLE_DIR "/p0033.mps");
    coppice_add_column(coppice, "dear", 1e4, 0, 1, true);
    assert_int_equal(coppice_solve(coppice), COPPICE_OK);
    double optimum = coppice_objective(coppice);
    double *solution = COPY(coppice_values(coppice), coppice_column_count(coppice));
    coppice_set_plugin(coppice, &plugin, solution);
    coppice->options.heuristics = coppice->options.cuts = false;
    coppice->options.local.most_trees = local_trees;
    if (coppice_solve(coppice) != COPPICE_OK)
        fail_msg("%s", coppice_error(coppice));
    assert_near(coppice_objective(coppice), optimum, 1e-6);
    Statistics statistics = coppice->outcome.statistics;
    coppice_free(coppice);
    free(solution);
    return statistics;
}

TEST(a_solution_submitted_while_branching_may_fix_the_candidates)
{
    Statistics total = solve_knowing_the_optimum(0);
    assert_true(total.components[PLUGIN_BRANCHING].found > 0 && total.plugin_counters[0] > 0);
}

TEST(local_trees_rule_out_a_workers_dual_reductions)
{
    Statistics total = solve_knowing_the_optimum(2);
    assert_true(total.plugin_counters[0] == 0 && total.plugin_counters[1] > 0);
}

static CoppiceCode count_workers(CoppiceCall *call, void *state, const double *values, bool *feasible)
{
    (void)state, (void)values, (void)feasible;
    int workers = coppice_call_workers(call);
    assert_true(workers == 0 || workers == 3);
    coppice_count(call, workers > 0, 1);
    return COPPICE_OK;
}

TEST(workers_know_how_many_they_are_and_the_master_is_none)
{
    Coppice *coppice = coppice_create();
    Model *model = random_hard_model(&(Random){1}, 500, 0);
    hide_last_row(coppice, model);
    CoppicePlugin plugin = {COPPICE_PLUGIN_HEADER, .name = "census", .counters = event_names,
                            .check = count_workers};
    assert_int_equal(coppice_set_plugin(coppice, &plugin, NULL), COPPICE_OK);
    coppice->options.threads = 3;
    assert_int_equal(coppice_solve(coppice), COPPICE_OK);
    const int64_t *calls = coppice->outcome.statistics.plugin_counters;
    assert_true(calls[0] > 0 && calls[1] > 0);
    coppice_free(coppice);
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_callback_fires_and_the_optimum_is_kept),
        cmocka_unit_test(branching_rows_and_node_data_travel_with_leases),
        cmocka_unit_test(the_best_solutions_respect_lazy_rows_and_branching_rows),
        cmocka_unit_test(lazy_rows_alone_can_shape_a_continuous_model),
        cmocka_unit_test(a_candidate_that_splits_nothing_is_an_error),
        cmocka_unit_test(a_solution_submitted_while_branching_may_fix_the_candidates),
        cmocka_unit_test(local_trees_rule_out_a_workers_dual_reductions),
        cmocka_unit_test(workers_know_how_many_they_are_and_the_master_is_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
