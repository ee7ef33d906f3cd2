#include "tests/support/check.h"

#include "common/formats/formats.h"
#include "common/model/builder.h"
#include "common/model/check.h"
#include "lp/engine/dense/state.h"
#include "tests/support/enumerate.h"
#include "tests/support/kernel_task.h"
#include "tests/support/random_model.h"

#define ENDLESS INT64_MAX

static bool one_in(Random *random, int n)
{
    return random_between(random, 1, n) == 1;
}

/* Linear programs */

typedef struct {
    bool degenerate; /* small whole numbers, many of them tied */
    int decades;     /* over which the rows and the columns are scaled */
} LpKind;

static double random_number(Random *random, LpKind kind)
{
    return kind.degenerate ? random_between(random, -1, 1) : 20 * random_unit(random) - 10;
}

static double random_scale(Random *random, LpKind kind)
{
    return pow(10, kind.decades * (random_unit(random) - 0.5));
}

/* Feasible, with some columns free or half bounded. `point` and `unit` get a solution and the columns'
 * scales. */
static Model *random_lp(Random *random, LpKind kind, int columns, double *point, double *unit)
{
    ModelBuilder builder = {0};
    for (int column = 0; column < columns; column++) {
        unit[column] = random_scale(random, kind);
        point[column] = unit[column] * random_number(random, kind);
        double lower = point[column] - unit[column] * fabs(random_number(random, kind));
        double upper = point[column] + unit[column] * fabs(random_number(random, kind));
        bool is_free = one_in(random, 8);
        builder_add_column(&builder, NULL,
                           is_free && one_in(random, 2) ? 0 : random_number(random, kind) / unit[column],
                           is_free || one_in(random, 10) ? -INFINITY : lower,
                           is_free || one_in(random, 10) ? INFINITY : upper, false);
    }
    for (int row = 0, rows = random_between(random, 1, 45), sparsity = random_between(random, 1, 4);
         row < rows; row++) {
        double scale = random_scale(random, kind), activity = 0;
        for (int column = 0; column < columns; column++) {
            double value = one_in(random, sparsity) ? scale * random_number(random, kind) / unit[column] : 0;
            builder_add_entry(&builder, row, column, value);
            activity += value * point[column];
        }
        double slack = one_in(random, 8) ? 0 : 3 * scale * fabs(random_number(random, kind));
        int sides = random_between(random, 0, 2);
        builder_add_row(&builder, NULL, sides == 0 ? -INFINITY : activity - slack,
                        sides == 1 ? INFINITY : activity + slack);
    }
    return builder_finish(&builder);
}

/* Cuts off the LP's optimum, and at times every point, in a way that leaves its basis dual feasible. */
static void tighten(TaskHolder *holder, Random *random, LpKind kind, const double *unit)
{
    const double *values = lp_solution(holder->lp)->values;
    for (int column = 0; column < holder->task.model->columns; column++) {
        if (!one_in(random, 5))
            continue;
        double value = values[column] + unit[column] * random_number(random, kind) / 2;
        value = clamp(value, holder->lower[column], holder->upper[column]);
        if (value > values[column] || one_in(random, 4))
            holder->lower[column] = value;
        if (value < values[column])
            holder->upper[column] = value;
    }
}

typedef struct {
    int optimal, infeasible, doubted;
} Tally;

static void compare_lp(Kernel *kernel, const TaskHolder *holder, double expected, Tally *tally)
{
    const Model *model = holder->task.model;
    double tolerance = 1e-6 * (1 + fabs(expected));
    assert_true(kernel_load(kernel, &holder->task));
    if (kernel_search(kernel, INFINITY, ENDLESS) == KERNEL_CANDIDATE) {
        assert_true(isfinite(expected));
        assert_near(model_objective(model, kernel_candidate(kernel)), expected, tolerance);
        assert_near(kernel_bound(kernel), expected, tolerance);
        assert_int_equal(worst_violation(model, kernel_candidate(kernel), 1e-6, 0).kind, VIOLATION_NONE);
        tally->optimal++;
        assert_true(kernel_load(kernel, &holder->task));
        assert_int_equal(kernel_search(kernel, expected - 10 * tolerance, ENDLESS), KERNEL_FINISHED);
    } else if (kernel_open_count(kernel) == 0) {
        assert_true(expected == INFINITY);
        tally->infeasible++;
    }
    tally->doubted += kernel_open_count(kernel);
}

static void compare_with_clp(LpKind kind)
{
    enum { MOST_COLUMNS = 50, VERSIONS = 3 };
    Options options[VERSIONS];
    Kernel *kernels[VERSIONS];
    Statistics statistics = {0};
    for (int version = 0; version < VERSIONS; version++) {
        options[version] = default_options();
        options[version].kernel_vectors = (VectorSet)(VECTORS_PORTABLE + version);
        kernels[version] = kernel_create(&options[version], &statistics);
    }
    Tally tally = {0};
    for (uint64_t seed = 0; seed < 500; seed++) {
        Random random = {seed};
        double point[MOST_COLUMNS] = {0}, unit[MOST_COLUMNS] = {0};
        Model *model = random_lp(&random, kind, random_between(&random, 1, MOST_COLUMNS), point, unit);
        TaskHolder *holder = holder_create(model, &options[0]);
        if (holder_solve(holder) == LP_OPTIMAL) {
            tighten(holder, &random, kind, unit);
            BasisStatus *old_basis = COPY(holder->basis, model->columns + model->rows);
            holder->task.basis = old_basis;
            LpStatus status = holder_solve(holder);
            double expected = status == LP_OPTIMAL ? lp_solution(holder->lp)->objective : INFINITY;
            for (int version = 0; version < VERSIONS && status != LP_FAILED; version++)
                if (kernel_supports(options[version].kernel_vectors))
                    compare_lp(kernels[version], holder, expected, &tally);
            free(old_basis);
        }
        holder_free(holder);
        model_free(model);
    }
    for (int version = 0; version < VERSIONS; version++)
        kernel_free(kernels[version]);
    assert_true(tally.optimal > 150 && tally.infeasible > 20 && 100 * tally.doubted <= tally.optimal);
    assert_true(statistics.counters[KERNEL_ITERATIONS] > 1000);
}

TEST(every_version_agrees_with_clp)
{
    compare_with_clp((LpKind){0});
}

TEST(every_version_agrees_with_clp_on_degenerate_lps)
{
    compare_with_clp((LpKind){.degenerate = true});
}

TEST(every_version_agrees_with_clp_on_badly_scaled_lps)
{
    compare_with_clp((LpKind){.decades = 6});
}

/* Whole searches */

typedef enum { UNDISTURBED, ABANDON, REJECT, CORRUPT, STARVE } Disturbance;

#define MOST_MODEL_COLUMNS 201

typedef struct {
    double lower[MOST_MODEL_COLUMNS], upper[MOST_MODEL_COLUMNS];
    double bound;
} OpenNode;

/* A small worker: it queues the nodes that the kernel leaves open, and loads each in turn. */
typedef struct {
    Kernel *kernel;
    TaskHolder *holder;
    Random random;
    Disturbance disturbance;
    int patience; /* the mean number of pauses before it abandons a subtree */
    double best, optimum;
    ARRAY(OpenNode) queue;
    int requeued;
    int pauses_within_nodes, inferences, dropped_rows;
} Driver;

static OpenNode node_of(const TaskHolder *holder, double bound)
{
    OpenNode node = {.bound = bound};
    assert_true(holder->task.model->columns <= MOST_MODEL_COLUMNS);
    memcpy(node.lower, holder->lower, (size_t)holder->task.model->columns * sizeof(double));
    memcpy(node.upper, holder->upper, (size_t)holder->task.model->columns * sizeof(double));
    return node;
}

static void queue_node(void *context, const KernelNode *node)
{
    Driver *driver = context;
    OpenNode open = node_of(driver->holder, node->bound);
    for (int k = 0; k < node->change_count; k++) {
        BoundChange change = node->changes[k];
        assert_true(change.value >= open.lower[change.column] && change.value <= open.upper[change.column]);
        driver->inferences += !node->is_decision[k];
        (change.upper ? open.upper : open.lower)[change.column] = change.value;
    }
    array_push(&driver->queue, open);
    driver->requeued++;
}

static double cutoff_of(const Driver *driver)
{
    return driver->best - 1e-6;
}

static void judge(Driver *driver)
{
    const Model *model = driver->holder->task.model;
    const double *values = kernel_candidate(driver->kernel);
    bool feasible = worst_violation(model, values, 1e-6, 1e-6).kind == VIOLATION_NONE;
    assert_true(feasible || driver->disturbance == CORRUPT);
    bool accepted = feasible && !(driver->disturbance == REJECT && one_in(&driver->random, 2));
    if (accepted)
        driver->best = smaller(driver->best, model_objective(model, values));
    kernel_judge_candidate(driver->kernel, accepted);
}

static void corrupt(Tableau *tableau, Random *random)
{
    if (tableau->rows == 0 || tableau->columns == 0)
        return;
    int row = random_between(random, 0, tableau->rows - 1),
        column = random_between(random, 0, tableau->columns - 1);
    double *victims[] = {&tableau_column(tableau, column)[row], &tableau->value[row], &tableau->cost[column],
                         &tableau->objective};
    *victims[random_between(random, 0, COUNT_OF(victims) - 1)] += 6 * random_unit(random) - 3;
}

static void search_subtree(Driver *driver)
{
    Kernel *kernel = driver->kernel;
    assert_true(kernel_load(kernel, &driver->holder->task));
    if (driver->disturbance == STARVE)
        kernel->memory_end = kernel->tableau.end + (kernel->tableau.end - (char *)kernel->tableau.value);
    for (KernelEvent event = KERNEL_PAUSED; event != KERNEL_FINISHED;) {
        event = kernel_search(kernel, cutoff_of(driver), 0);
        driver->pauses_within_nodes += kernel->state == NODE_SOLVING;
        driver->dropped_rows += kernel->tableau.rows < kernel->problem.rows;
        if (event == KERNEL_CANDIDATE)
            judge(driver);
        else if (driver->disturbance == ABANDON && one_in(&driver->random, driver->patience))
            break;
        else if (driver->disturbance == CORRUPT && one_in(&driver->random, 2))
            corrupt(&kernel->tableau, &driver->random);
    }
    int first = driver->queue.count;
    kernel_visit_open_nodes(kernel, queue_node, driver);
    assert_int_equal(driver->queue.count - first, kernel_open_count(kernel));
    double bound = driver->best;
    for (int k = 0; k < driver->queue.count; k++) {
        assert_true(k < first || driver->queue.items[k].bound >= kernel_bound(kernel));
        bound = smaller(bound, driver->queue.items[k].bound);
    }
    assert_true(bound <= driver->optimum + 1e-5);
}

static void search_model(Driver *driver, const Model *model, double optimum, const Options *options)
{
    TaskHolder *holder = driver->holder = holder_create(model, options);
    driver->best = INFINITY;
    driver->optimum = optimum;
    array_push(&driver->queue, node_of(holder, -INFINITY));
    while (driver->queue.count > 0) {
        OpenNode node = driver->queue.items[--driver->queue.count];
        memcpy(holder->lower, node.lower, (size_t)model->columns * sizeof(double));
        memcpy(holder->upper, node.upper, (size_t)model->columns * sizeof(double));

        holder->task.bound = node.bound;
        holder->task.is_wary = one_in(&driver->random, 2);
        if (node.bound <= cutoff_of(driver) && holder_solve(holder) == LP_OPTIMAL)
            search_subtree(driver);
    }
    assert_near(driver->best, driver->optimum, 1e-5);
    holder_free(holder);
}

/* Returns how many nodes were queued again. */
static int compare_with_enumeration(Disturbance disturbance, int models, Statistics *statistics)
{
    static const ModelShape shapes[] = {{.integers = 11, .rows = 9, .range = 1},
                                        {.integers = 6, .rows = 6, .range = 7},
                                        {.integers = 5, .continuous = 2, .rows = 5, .range = 3}};
    Driver driver = {.random = {disturbance}, .disturbance = disturbance, .patience = 3};
    Options options = default_options();
    for (int version = VECTORS_PORTABLE; version <= VECTORS_AVX512; version++) {
        options.kernel_vectors = (VectorSet)version;
        driver.kernel = kernel_create(&options, statistics);
        for (int k = 0; k < models / 3; k++) {
            Model *model = random_model(&driver.random, shapes[k % COUNT_OF(shapes)]);
            search_model(&driver, model, enumerate_optimum(model), &options);
            model_free(model);
        }
        kernel_free(driver.kernel);
    }
    array_free(&driver.queue);
    return driver.requeued;
}

TEST(searches_agree_with_enumeration)
{
    Statistics statistics = {0};
    assert_int_equal(compare_with_enumeration(UNDISTURBED, 4500, &statistics), 0);
    assert_true(statistics.counters[KERNEL_NODES] > 10000);
}

TEST(the_open_nodes_of_an_abandoned_search_hold_the_optimum)
{
    Statistics statistics = {0};
    assert_true(compare_with_enumeration(ABANDON, 1200, &statistics) > 1000);
}

TEST(the_node_of_a_rejected_candidate_stays_open)
{
    Statistics statistics = {0};
    assert_true(compare_with_enumeration(REJECT, 600, &statistics) > 300);
}

TEST(a_corrupt_tableau_is_refreshed_and_never_prunes)
{
    Statistics statistics = {0};
    compare_with_enumeration(CORRUPT, 3000, &statistics);
    assert_true(statistics.counters[KERNEL_REFRESHES] > 300);
}

TEST(nodes_that_do_not_fit_the_stack_stay_open)
{
    Statistics statistics = {0};
    assert_true(compare_with_enumeration(STARVE, 900, &statistics) > 100);
}

static Model *read_sample(const char *path)
{
    Error error = {0};
    Model *model = read_model(path, (Warnings){0}, (Poll){0}, &error);
    if (!model)
        fail_msg("%s", error.message);
    return model;
}

TEST(real_models_are_solved_in_pieces)
{
    static const struct {
        const char *path;
        double optimum;
    } samples[] = {
        {SAMPLE_DIR "/p0033.mps", 3089}, {SAMPLE_DIR "/lseu.mps", 1120}, {SAMPLE_DIR "/p0201.mps", 7615}};
    Driver driver = {.disturbance = ABANDON, .patience = 500};
    Options options = default_options();
    Statistics statistics = {0};
    driver.kernel = kernel_create(&options, &statistics);
    for (int k = 0; k < COUNT_OF(samples); k++) {
        Model *model = read_sample(samples[k].path);
        search_model(&driver, model, samples[k].optimum, &options);
        model_free(model);
    }
    assert_true(driver.requeued > 0 && driver.inferences > 0 && driver.dropped_rows > 0 &&
                driver.pauses_within_nodes > 0);
    assert_int_equal(statistics.counters[KERNEL_DOUBTS], 0);
    kernel_free(driver.kernel);
    array_free(&driver.queue);
}

/* Single tasks */

typedef struct {
    Options options;
    Statistics statistics;
    Model *model;
    TaskHolder *holder;
    Kernel *kernel;
} Fixture;

/* Takes the model, and solves its LP. */
static void set_up(Fixture *fixture, Model *model)
{
    *fixture = (Fixture){.options = default_options(), .model = model};
    fixture->holder = holder_create(model, &fixture->options);
    fixture->kernel = kernel_create(&fixture->options, &fixture->statistics);
    assert_int_equal(holder_solve(fixture->holder), LP_OPTIMAL);
}

static void tear_down(Fixture *fixture)
{
    kernel_free(fixture->kernel);
    holder_free(fixture->holder);
    model_free(fixture->model);
}

/* Minimises the sum of the columns, with each pair of neighbours summing to `side` at least. */
static Model *chain(int columns, double side)
{
    ModelBuilder builder = {0};
    for (int column = 0; column < columns; column++)
        builder_add_column(&builder, NULL, 1, 0, 1, true);
    for (int row = 0; row + 1 < columns; row++) {
        builder_add_row(&builder, NULL, side, INFINITY);
        builder_add_entry(&builder, row, row, 1);
        builder_add_entry(&builder, row, row + 1, 1);
    }
    return builder_finish(&builder);
}

TEST(fixed_columns_and_idle_rows_are_not_measured)
{
    Fixture fixture;
    set_up(&fixture, chain(6, 1));
    fixture.holder->lower[1] = 1;
    fixture.holder->upper[5] = 0;
    KernelSize size = kernel_measure(&fixture.holder->task);
    assert_true(size.columns == 4 && size.rows == 3 && size.nonzeros == 5);
    tear_down(&fixture);
}

TEST(a_task_that_is_too_large_is_refused)
{
    Fixture fixture;
    set_up(&fixture, chain(MAX_ROWS + 2, 1));
    assert_true(isinf(kernel_pivot_work(fixture.kernel, kernel_measure(&fixture.holder->task))));
    assert_false(kernel_load(fixture.kernel, &fixture.holder->task));
    assert_int_equal(kernel_open_count(fixture.kernel), 0);
    tear_down(&fixture);
}

TEST(propagation_refutes_a_node_without_a_pivot)
{
    Fixture fixture;
    set_up(&fixture, chain(2, 1.5));
    assert_true(kernel_load(fixture.kernel, &fixture.holder->task));
    change_bound(fixture.kernel, 0, true, 0, true);
    assert_false(propagate(fixture.kernel));
    tear_down(&fixture);
}

TEST(pseudocosts_are_handed_over_once_and_by_the_models_columns)
{
    enum { FIXED = 20 };
    Fixture fixture;
    set_up(&fixture, read_sample(SAMPLE_DIR "/lseu.mps"));
    for (int column = 0; column < FIXED; column++)
        fixture.holder->upper[column] = fixture.holder->lower[column] =
            rint(lp_solution(fixture.holder->lp)->values[column]);
    assert_int_equal(holder_solve(fixture.holder), LP_OPTIMAL);
    assert_true(kernel_load(fixture.kernel, &fixture.holder->task));
    kernel_search(fixture.kernel, INFINITY, ENDLESS);
    assert_true(kernel_load(fixture.kernel, &fixture.holder->task));
    PseudocostEntries entries = {0};
    kernel_take_pseudocosts(fixture.kernel, &entries);
    int count = entries.count;
    double gain = 0;
    for (int k = 0; k < count; k++) {
        assert_in_range(entries.items[k].column, FIXED, fixture.model->columns - 1);
        gain += entries.items[k].way[0].gain + entries.items[k].way[1].gain;
    }
    kernel_take_pseudocosts(fixture.kernel, &entries);
    assert_true(gain > 0 && entries.count == count);
    array_free(&entries);
    tear_down(&fixture);
}

/* Searches until the task's own node is branched on. No child has been solved by then, so all are trials. */
static int count_columns_tried(Kernel *kernel)
{
    while (kernel->siblings.count == 0)
        assert_int_equal(kernel_search(kernel, INFINITY, 0), KERNEL_PAUSED);
    PseudocostEntries entries = {0};
    kernel_take_pseudocosts(kernel, &entries);
    int count = entries.count;
    array_free(&entries);
    return count;
}

TEST(known_columns_are_tried_out_only_in_the_first_dive_of_a_wary_task)
{
    Fixture fixture;
    set_up(&fixture, read_sample(SAMPLE_DIR "/lseu.mps"));
    KernelTask task = fixture.holder->task;
    double ones[MOST_MODEL_COLUMNS];
    for (int column = 0; column < MOST_MODEL_COLUMNS; column++)
        ones[column] = 1;
    task.observations[0] = task.observations[1] = task.unit_gain[0] = task.unit_gain[1] = ones;
    for (int is_wary = 0; is_wary <= 1; is_wary++) {
        task.is_wary = is_wary;
        assert_true(kernel_load(fixture.kernel, &task));
        assert_int_equal(count_columns_tried(fixture.kernel) > 0, is_wary);
    }
    kernel_search(fixture.kernel, 1119, 1000000);
    assert_false(fixture.kernel->is_wary);
    tear_down(&fixture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_version_agrees_with_clp),
        cmocka_unit_test(every_version_agrees_with_clp_on_degenerate_lps),
        cmocka_unit_test(every_version_agrees_with_clp_on_badly_scaled_lps),
        cmocka_unit_test(searches_agree_with_enumeration),
        cmocka_unit_test(the_open_nodes_of_an_abandoned_search_hold_the_optimum),
        cmocka_unit_test(the_node_of_a_rejected_candidate_stays_open),
        cmocka_unit_test(a_corrupt_tableau_is_refreshed_and_never_prunes),
        cmocka_unit_test(nodes_that_do_not_fit_the_stack_stay_open),
        cmocka_unit_test(real_models_are_solved_in_pieces),
        cmocka_unit_test(fixed_columns_and_idle_rows_are_not_measured),
        cmocka_unit_test(a_task_that_is_too_large_is_refused),
        cmocka_unit_test(propagation_refutes_a_node_without_a_pivot),
        cmocka_unit_test(pseudocosts_are_handed_over_once_and_by_the_models_columns),
        cmocka_unit_test(known_columns_are_tried_out_only_in_the_first_dive_of_a_wary_task),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
