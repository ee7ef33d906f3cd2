/* Branch, cut and price on models of which a plugin hides columns and a row, against enumeration. */
#include "tests/support/check.h"

#include <string.h>
#include <unistd.h>

#include "common/base/numerics.h"
#include "master/api/handle.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/files.h"

enum { MOST_COLUMNS = 20, MOST_ROWS = 6 };
enum { BOUNDED, FORBIDDEN, HELD, EVENTS };

/* The whole model, dense. Columns from `core` on are generated, and the last row is lazy. */
typedef struct {
    int columns, core, rows;
    double sense; /* -1 when maximising */
    double cost[MOST_COLUMNS], upper[MOST_COLUMNS], matrix[MOST_ROWS][MOST_COLUMNS];
    double lazy_lower, lazy_upper;
    bool integer[MOST_COLUMNS], gives_bound, is_algorithmic;
    Coppice *interrupted; /* at the pricing call of this number, unless NULL */
    int calls_left;
} Whole;

/* A packed row: sign times the lazy row, or times the sum of the integer columns, is at most the side. */
typedef struct {
    double sign, side;
    int64_t is_sum;
} PackedRow;

static double coefficient(const Whole *whole, const PackedRow *row, int column)
{
    return row->sign * (row->is_sum ? whole->integer[column] : whole->matrix[whole->rows - 1][column]);
}

static int column_of(const CoppiceVariable *variable)
{
    return variable->packed ? *(const int *)variable->packed : (int)variable->index;
}

static double activity(CoppiceCall *call, const Whole *whole, const PackedRow *row, const double *values)
{
    int count = 0;
    const CoppiceVariable *variables = coppice_variables(call, &count);
    double sum = 0;
    for (int column = 0; column < whole->core; column++)
        sum += coefficient(whole, row, column) * values[column];
    for (int k = 0; k < count; k++)
        sum += coefficient(whole, row, column_of(&variables[k])) * variables[k].value;
    return sum;
}

static CoppiceCode pack(CoppiceCall *call, void *whole)
{
    coppice_pack(call, whole, sizeof(Whole));
    return COPPICE_OK;
}

static CoppiceCode unpack(CoppiceCall *call, const void *data, size_t size, void **whole)
{
    (void)call;
    *whole = duplicate(data, size, 1);
    return COPPICE_OK;
}

static CoppiceCode expand_variable(CoppiceCall *call, void *state, const CoppiceVariable *variable)
{
    const Whole *whole = state;
    int column = column_of(variable), rows[MOST_ROWS];
    double values[MOST_ROWS];
    for (int row = 0; row < whole->rows - 1; row++) {
        rows[row] = row;
        values[row] = whole->matrix[row][column];
    }
    coppice_describe_variable(call, whole->cost[column], whole->upper[column], whole->integer[column],
                              whole->rows - 1, rows, values);
    return COPPICE_OK;
}

static CoppiceCode expand_cut(CoppiceCall *call, void *state, const void *packed, size_t size)
{
    (void)size;
    const Whole *whole = state;
    int columns[MOST_COLUMNS];
    double values[MOST_COLUMNS];
    for (int column = 0; column < whole->core; column++) {
        columns[column] = column;
        values[column] = coefficient(whole, packed, column);
    }
    coppice_add_cut(call, COPPICE_GLOBAL, -INFINITY, ((const PackedRow *)packed)->side, whole->core, columns,
                    values);
    return COPPICE_OK;
}

static CoppiceCode cut_coefficients(CoppiceCall *call, void *whole, const void *packed, size_t size,
                                    int count, const CoppiceVariable *variables, double *coefficients)
{
    (void)call;
    for (int k = 0; k < count; k++)
        coefficients[k] = coefficient(whole, packed, column_of(&variables[k]));
    return size == sizeof(PackedRow) ? COPPICE_OK : COPPICE_FAILED;
}

static CoppiceCode check(CoppiceCall *call, void *state, const double *values, bool *feasible)
{
    const Whole *whole = state;
    const PackedRow sides[] = {{1, whole->lazy_upper, false}, {-1, -whole->lazy_lower, false}};
    for (int k = 0; k < 2; k++) {
        if (activity(call, whole, &sides[k], values) > sides[k].side + 1e-6) {
            *feasible = false;
            coppice_add_packed_cut(call, COPPICE_GLOBAL, &sides[k], sizeof *sides);
        }
    }
    return COPPICE_OK;
}

static CoppiceCode separate(CoppiceCall *call, void *whole, const CoppiceNode *node)
{
    return check(call, whole, node->values, &(bool){true});
}

/* A node's data is the set of columns that must be 0. */
static bool is_forbidden(const void *data, int column)
{
    return data && (*(const uint32_t *)data >> column & 1);
}

static CoppiceCode forbid_variables(CoppiceCall *call, void *whole, const void *data, size_t size, int count,
                                    const CoppiceVariable *variables, bool *forbidden)
{
    (void)whole;
    for (int k = 0; k < count; k++) {
        forbidden[k] = is_forbidden(data, column_of(&variables[k]));
        coppice_count(call, FORBIDDEN, forbidden[k]);
    }
    return size == sizeof(uint32_t) ? COPPICE_OK : COPPICE_FAILED;
}

/* In the minimising sense. */
static double reduced_cost(const Whole *whole, const CoppicePricing *pricing, int column)
{
    double cost = pricing->farkas ? 0 : whole->cost[column];
    for (int row = 0; row < whole->rows - 1; row++)
        cost -= pricing->duals[row] * whole->matrix[row][column];
    for (int k = 0; k < pricing->cut_count; k++)
        cost -= pricing->cuts[k].dual * coefficient(whole, pricing->cuts[k].packed, column);
    for (int k = 0; k < pricing->held_count; k++)
        if (column_of(&pricing->held[k]) == column)
            return 0;
    return is_forbidden(pricing->data, column) ? 0 : whole->sense * cost;
}

/* It offers only the best variable, as an oracle would. */
static CoppiceCode price(CoppiceCall *call, void *state, const CoppicePricing *pricing)
{
    Whole *whole = state;
    if (whole->interrupted && --whole->calls_left < 0) {
        if (isinf(whole->interrupted->options.time_limit))
            coppice_interrupt(whole->interrupted);
        while (!coppice_should_stop(call))
            ;
        coppice_set_pricing_bound(call, 0); /* what an unfinished search has seen, and no bound */
        return COPPICE_OK;
    }
    double bound = 0, least = -1e-9;
    int best = -1;
    for (int column = whole->core; column < whole->columns; column++) {
        double cost = reduced_cost(whole, pricing, column);
        bound += smaller(cost, 0) * whole->upper[column];
        best = cost < least ? column : best;
        least = smaller(least, cost);
    }
    if (best >= 0)
        coppice_add_variable(call, whole->is_algorithmic
                                       ? &(CoppiceVariable){.packed = &best, .packed_size = sizeof best}
                                       : &(CoppiceVariable){.index = best});
    if (whole->gives_bound)
        coppice_set_pricing_bound(call, whole->sense * bound);
    coppice_count(call, BOUNDED, whole->gives_bound && best >= 0);
    coppice_count(call, HELD, pricing->held_count);
    return COPPICE_OK;
}

static CoppiceCode branch(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    const Whole *whole = state;
    double total = activity(call, whole, &(PackedRow){1, 0, true}, node->values);
    if (distance_to_integer(total) > 1e-3) {
        coppice_add_candidate(call);
        coppice_add_child(call);
        coppice_add_packed_cut(call, COPPICE_LOCAL, &(PackedRow){1, floor(total), true}, sizeof(PackedRow));
        coppice_add_child(call);
        coppice_add_packed_cut(call, COPPICE_LOCAL, &(PackedRow){-1, -ceil(total), true}, sizeof(PackedRow));
    }
    int count = 0;
    const CoppiceVariable *variables = coppice_variables(call, &count);
    for (int k = 0; k < count; k++) {
        int column = column_of(&variables[k]);
        if (!whole->integer[column] || distance_to_integer(variables[k].value) < 1e-3)
            continue;
        coppice_branch_on_variable(call, &variables[k]);
        if (variables[k].value < 1) { /* a third child, which overlaps the first */
            uint32_t forbidden = (node->data ? *(const uint32_t *)node->data : 0) | 1U << column;
            coppice_add_child(call);
            coppice_set_node_data(call, &forbidden, sizeof forbidden);
        }
    }
    return COPPICE_OK;
}

typedef struct {
    Model *model;
    double optimum; /* in its own sense */
    Whole whole;
    CoppicePlugin plugin;
    Coppice *coppice;
} Case;

static void split_model(Case *item, Random *random)
{
    Model *model = item->model;
    Whole *whole = &item->whole;
    *whole = (Whole){.columns = model->columns,
                     .core = random_between(random, 0, 2) * model->columns / 4,
                     .rows = model->rows,
                     .sense = model->maximize ? -1 : 1,
                     .lazy_lower = model->row_lower[model->rows - 1],
                     .lazy_upper = model->row_upper[model->rows - 1],
                     .gives_bound = random_between(random, 0, 1),
                     .is_algorithmic = random_between(random, 0, 1)};
    for (int column = 0; column < model->columns; column++) {
        model->lower[column] = column < whole->core ? model->lower[column] : 0;
        whole->cost[column] = whole->sense * model->cost[column];
        whole->upper[column] = model->upper[column];
        whole->integer[column] = model->integer[column];
        for (int row = 0; row < model->rows; row++)
            whole->matrix[row][column] = model_column(model, column).value[row];
        if (column < whole->core)
            coppice_add_column(item->coppice, NULL, whole->cost[column], model->lower[column],
                               model->upper[column], model->integer[column]);
    }
    coppice_set_objective(item->coppice, model->maximize ? COPPICE_MAXIMIZE : COPPICE_MINIMIZE, 0);
    for (int row = 0; row < model->rows - 1; row++)
        coppice_add_row(item->coppice, NULL, model->row_lower[row], model->row_upper[row], whole->core,
                        model_row(model, row).entries.index, whole->matrix[row]);
}

static void prepare_case(Case *item, int trial, int most_ranks)
{
    static const char *const counters[] = {"bounded", "forbidden", "held", NULL};
    static const CoppiceSeparator separators[] = {{.name = "lazy", .separate = separate}, {0}};
    Random random = {hash_mix((uint64_t)most_ranks, (uint64_t)trial)};
    item->model = random_hard_model(&random, trial % 4 ? 600 : 100, trial % 4 == 0);
    item->coppice = coppice_create();
    split_model(item, &random);
    item->optimum = model_switch_sense(item->model, enumerate_optimum(item->model));
    item->plugin = (CoppicePlugin){COPPICE_PLUGIN_HEADER,
                                   .name = "hidden",
                                   .counters = counters,
                                   .pack = pack,
                                   .unpack = unpack,
                                   .destroy = free,
                                   .check = check,
                                   .expand_cut = expand_cut,
                                   .price = price,
                                   .expand_variable = expand_variable,
                                   .cut_coefficients = cut_coefficients,
                                   .forbid_variables = forbid_variables};
    item->plugin.branch = trial % 3 ? branch : NULL;
    item->plugin.separators = trial % 2 ? separators : NULL;
    assert_int_equal(coppice_set_plugin(item->coppice, &item->plugin, &item->whole), COPPICE_OK);
    Options *options = &item->coppice->options;
    options->threads = 1;
    options->simulated_ranks = most_ranks > 1 ? random_between(&random, 2, most_ranks) : 0;
    options->layout = options->simulated_ranks >= 5 ? LAYOUT_SPLIT : LAYOUT_COMPACT;
    options->simulation_seed = trial;
    options->pricing_smoothing = 0.4 * random_between(&random, 0, 2);
    options->variable_age = random_between(&random, 1, 3);
    options->objective_step = trial % 4 ? random_between(&random, 0, 1) : 0;
    options->branch_early = random_between(&random, 0, 1);
    options->enabled[RESTRICTED_MASTER] = random_between(&random, 0, 4) == 0;
}

static void solve_case(Case *item, int trial)
{
    if (coppice_solve(item->coppice) != COPPICE_OK)
        fail_msg("case %d: %s", trial, coppice_error(item->coppice));
    if (item->whole.sense * (coppice_bound(item->coppice) - item->optimum) > 1e-4)
        fail_msg("case %d: the bound %g passes the optimum %g", trial, coppice_bound(item->coppice),
                 item->optimum);
}

static void finish_case(Case *item, int trial, Statistics *total)
{
    bool is_feasible = isfinite(item->optimum);
    if (coppice_status(item->coppice) != (is_feasible ? COPPICE_OPTIMAL : COPPICE_INFEASIBLE) ||
        (is_feasible && fabs(coppice_objective(item->coppice) - item->optimum) > 1e-4))
        fail_msg("case %d: %g, but the optimum is %g", trial, coppice_objective(item->coppice),
                 item->optimum);
    statistics_add(total, &item->coppice->outcome.statistics);
    coppice_free(item->coppice);
    model_free(item->model);
}

static Statistics solve_cases(int trials, int most_ranks)
{
    Statistics total = {0};
    for (int trial = 0; trial < trials; trial++) {
        Case item;
        prepare_case(&item, trial, most_ranks);
        solve_case(&item, trial);
        finish_case(&item, trial, &total);
    }
    return total;
}

TEST(pricing_finds_the_optimum_from_infeasible_restricted_lps)
{
    Statistics total = solve_cases(300, 1);
    for (int event = 0; event < EVENTS; event++)
        assert_true(total.plugin_counters[event] > 0);
    assert_true(total.counters[FARKAS_PRICINGS] > 100 && total.counters[VARIABLES_AGED_OUT] > 0);
    assert_true(total.components[RESTRICTED_MASTER].used > 0 &&
                total.components[REDUCED_COST_FIXING].found > 0);
    assert_true(total.components[POOL_CUTS].used > 0);
}

TEST(the_timesheet_tells_lps_from_the_tree)
{
    Case item;
    prepare_case(&item, 1, 1);
    solve_case(&item, 1);
    assert_true(item.coppice->outcome.timesheets[0].seconds[ACTIVITY_LP] > 0);
    finish_case(&item, 1, &(Statistics){0});
}

TEST(variables_travel_with_leases)
{
    assert_true(solve_cases(120, 9).counters[DONATIONS] > 100);
}

TEST(a_worker_outlives_its_variable_generator)
{
    int64_t remote = 0, local = 0;
    for (int trial = 0; trial < 30; trial++) {
        Case item;
        prepare_case(&item, trial, 1);
        Job job = job_outside_solve(item.coppice);
        job.model = finished_model(item.coppice);
        job.transport = TRANSPORT_SEEDED;
        job.seed = (uint64_t)trial;
        job.ranks = 9;
        job.faults.lost_ranks = 3;
        job.options.layout = LAYOUT_SPLIT;
        job.options.silence_limit = 0.05;
        Outcome outcome;
        assert_true(solve(&job, &outcome, &(Error){0}));
        assert_near(item.whole.sense * outcome.objective, item.optimum, 1e-4);
        remote += outcome.by_role[ROLE_PRICER].components[PRICING].calls;
        local += outcome.by_role[ROLE_WORKER].components[PRICING].calls;
        outcome_clear(&outcome);
        coppice_free(item.coppice);
        model_free(item.model);
    }
    assert_true(remote > 0 && local > 0);
}

TEST(pricing_that_is_cut_short_proves_nothing_and_is_resumed)
{
    int interruptions = 0;
    for (int trial = 0; trial < 40; trial++) {
        Case item;
        prepare_case(&item, trial, 1);
        item.whole.interrupted = item.coppice;
        item.whole.calls_left = trial / 2;
        solve_case(&item, trial);
        interruptions += coppice_status(item.coppice) == COPPICE_INTERRUPTED;
        item.whole.interrupted = NULL;
        coppice_set_file(item.coppice, COPPICE_CHECKPOINT_FILE, "saved");
        item.coppice->options.resume = true;
        item.coppice->options.node_limit = 3;
        do
            solve_case(&item, trial);
        while (coppice_status(item.coppice) == COPPICE_NODE_LIMIT);
        finish_case(&item, trial, &(Statistics){0});
        assert_int_equal(unlink("saved"), 0);
        unlink("saved.previous");
    }
    assert_true(interruptions > 20);
}

/* Each run prices twice, which is too little for the root unless the variables of earlier runs are kept. */
TEST(a_checkpoint_keeps_the_variables_of_an_unfinished_root)
{
    int most_runs = 0;
    for (int trial = 0; trial < 8; trial++) {
        Case item;
        prepare_case(&item, trial, 1);
        item.whole.interrupted = item.coppice;
        item.whole.calls_left = 2;
        item.whole.gives_bound = false;
        Options *options = &item.coppice->options;
        options->resume = true;
        options->variable_age = 100;
        options->pricing_smoothing = 0;
        coppice_set_file(item.coppice, COPPICE_CHECKPOINT_FILE, "root");
        int runs = 0;
        do {
            assert_true(++runs <= MOST_COLUMNS);
            solve_case(&item, trial);
        } while (coppice_status(item.coppice) == COPPICE_INTERRUPTED &&
                 !isfinite(coppice_bound(item.coppice)));
        most_runs = (int)larger(most_runs, runs);
        coppice_free(item.coppice);
        model_free(item.model);
        assert_int_equal(unlink("root"), 0);
        unlink("root.previous");
    }
    assert_true(most_runs > 2);
}

TEST(nodes_with_variables_are_unloaded_when_memory_is_short)
{
    Statistics total = {0};
    for (int trial = 0; trial < 40; trial++) {
        Case item;
        prepare_case(&item, trial, 1 + trial % 3);
        item.coppice->options.node_memory = 1000;
        solve_case(&item, trial);
        finish_case(&item, trial, &total);
    }
    assert_true(total.counters[NODES_UNLOADED] > 100);
}

TEST(pricing_that_the_time_limit_cuts_short_leaves_a_valid_bound)
{
    int bounds = 0;
    for (int trial = 0; trial < 12; trial++) {
        Case item;
        prepare_case(&item, trial, 1);
        item.whole.interrupted = item.coppice;
        item.whole.calls_left = 1 + trial;
        item.coppice->options.time_limit = 0.2;
        solve_case(&item, trial);
        bounds += coppice_status(item.coppice) == COPPICE_TIME_LIMIT && isfinite(coppice_bound(item.coppice));
        coppice_free(item.coppice);
        model_free(item.model);
    }
    assert_true(bounds > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pricing_finds_the_optimum_from_infeasible_restricted_lps),
        cmocka_unit_test(the_timesheet_tells_lps_from_the_tree),
        cmocka_unit_test(variables_travel_with_leases),
        cmocka_unit_test(a_worker_outlives_its_variable_generator),
        cmocka_unit_test(pricing_that_is_cut_short_proves_nothing_and_is_resumed),
        cmocka_unit_test(a_checkpoint_keeps_the_variables_of_an_unfinished_root),
        cmocka_unit_test(nodes_with_variables_are_unloaded_when_memory_is_short),
        cmocka_unit_test(pricing_that_the_time_limit_cuts_short_leaves_a_valid_bound),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
