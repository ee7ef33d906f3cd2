/* Local branching as exact search, steered by the options, against enumeration. */
#include "tests/support/check.h"

#include "common/model/builder.h"
#include "lp/local/region.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/random_model.h"

enum { RUNS_PER_MODEL = 6 };

typedef struct {
    const Region *region;
    long inside, outside;
} Census;

static bool satisfies(const Cut *row, const double *values)
{
    return sparse_dot(row->entries, values) <= row->rhs;
}

static void count_point(void *context, const double *values)
{
    Census *census = context;
    bool inside = satisfies(census->region->row, values);
    for (int k = 0; k < census->region->fixings.count; k++)
        inside &= values[census->region->fixings.items[k].column] == census->region->fixings.items[k].value;
    assert_true(inside != satisfies(census->region->inverse, values));
    census->inside += inside;
    census->outside += !inside;
}

TEST(the_inverse_row_holds_at_exactly_the_points_outside_the_region)
{
    Random random = {1};
    Options options = default_options();
    Census census = {0};
    int fixings = 0;
    for (int trial = 0; trial < 200; trial++) {
        Model *model = random_hard_model(&random, 500, 0);
        Search search = {.model = model, .options = &options, .random = {random_bits(&random)}};
        search.domain = domain_create(model, NULL, options.feasibility_tolerance);
        double centre[16], weights[16];
        for (int column = 0; column < model->columns; column++) {
            array_push(&search.integers, column);
            centre[column] = model->lower[column] + random_between(&random, 0, 1);
            weights[column] = random_between(&random, -3, 3);
        }
        Cut *own_row = cut_create((SparseVector){model->columns, search.integers.items, weights},
                                  random_between(&random, -4, 4) / 2.0, 0, BRANCHING_OBJECTS);
        TreePlan plan = {centre, random_between(&random, 0, 4), random_unit(&random),
                         .own_row = trial % 2 ? own_row : NULL};
        Region region;
        if (region_create(&search, &plan, centre, &region)) {
            census.region = &region;
            enumerate_solutions(model, count_point, &census);
            fixings += region.fixings.count;
            region_free(&region);
        }
        cut_release(own_row);
        array_free(&search.integers);
        domain_free(search.domain);
        model_free(model);
    }
    assert_true(census.inside > 500 && census.outside > 500 && fixings > 200);
}

/* Without heuristics the first incumbents are poor, so that a region that is wrongly excluded shows. */
static void draw_options(Random *random, Options *options)
{
    options->local = (LocalTreeOptions){.most_trees = random_between(random, 1, 12),
                                        .at_once = random_between(random, 0, 3),
                                        .radius = random_between(random, 1, 5),
                                        .least_radius = 1,
                                        .most_radius = 7,
                                        .radius_factor = random_between(random, 1, 3) / 2.0,
                                        .fixing = random_between(random, 0, 2) * 0.15,
                                        .fixing_step = 0.1,
                                        .most_fixing = 0.8,
                                        .node_limit = random_between(random, 3, 60),
                                        .stall_limit = random_between(random, 3, 60),
                                        .retries = 4};
    options->heuristics = random_between(random, 0, 3) == 0;
    options->presolve = random_between(random, 0, 1);
    options->root_cut_rounds = random_between(random, 0, 2);
    options->kernel = random_between(random, 0, 1) ? KERNEL_ALWAYS : KERNEL_OFF;
}

static Statistics solve_with_trees(uint64_t seed, int runs, Job job, int fewest_ranks, int most_ranks)
{
    Statistics total = {0};
    Random random = {seed};
    for (int run = 0; run < runs;) {
        int kind = random_between(&random, 0, 5);
        Model *model = kind == 0   ? random_model(&random, (ModelShape){8, 1, 4, 2})
                       : kind == 1 ? random_hard_model(&random, 2000, 1)
                                   : random_hard_model(&random, 30000, 0);
        double optimum = enumerate_optimum(model);
        job.model = model;
        for (int k = 0; k < RUNS_PER_MODEL; k++, run++) {
            job.seed = random_bits(&random);
            job.ranks = random_between(&random, fewest_ranks, most_ranks);
            draw_options(&random, &job.options);
            assert_solves_to(&job, optimum, run, &total);
        }
        model_free(model);
    }
    const int64_t *counters = total.counters;
    assert_true(counters[LOCAL_TREES_SEARCHED] > runs / 4 && counters[LOCAL_TREES_ABORTED] > runs / 4);
    assert_true(counters[LOCAL_TREE_FIXINGS] > runs && counters[LOCAL_TREE_NODES] < counters[NODES]);
    return total;
}

static Job job_on(TransportKind transport, LayoutKind layout)
{
    Job job = {.options = default_options(), .transport = transport};
    job.options.layout = layout;
    return job;
}

TEST(one_worker_agrees_with_enumeration)
{
    solve_with_trees(2, 360, job_on(TRANSPORT_THREADS, LAYOUT_COMPACT), 1, 1);
}

TEST(trees_on_several_workers_agree_with_enumeration)
{
    assert_true(
        solve_with_trees(3, 150, job_on(TRANSPORT_SEEDED, LAYOUT_COMPACT), 2, 6).counters[STINTS_LENT] > 100);
    assert_true(solve_with_trees(4, 60, job_on(TRANSPORT_SEEDED, LAYOUT_SPLIT), 7, 10).counters[STINTS_LENT] >
                30);
    assert_true(
        solve_with_trees(5, 36, job_on(TRANSPORT_THREADS, LAYOUT_COMPACT), 2, 3).counters[STINTS_LENT] > 0);
}

TEST(stints_cross_the_groups_of_sub_managers)
{
    Job job = job_on(TRANSPORT_SEEDED, LAYOUT_AUTO);
    job.options.group_size = 3;
    assert_true(solve_with_trees(7, 48, job, 8, 14).counters[STINTS_LENT] > 30);
}

TEST(a_stint_on_a_lost_or_silent_rank_is_taken_back)
{
    Job job = job_on(TRANSPORT_SEEDED, LAYOUT_COMPACT);
    job.faults = (Faults){.lost_ranks = 1, .stalled_ranks = 1};
    job.options.silence_limit = 0.5;
    Statistics total = solve_with_trees(6, 120, job, 3, 6);
    assert_true(total.counters[STINTS_RECLAIMED] > 0 && total.counters[LEASES_RECLAIMED] > 0);
}

/* Each item comes three times, so the model has many symmetries that no Hamming ball shares. */
static Model *model_of_triplets(Random *random)
{
    ModelBuilder builder = {.maximize = true};
    for (int item = 0; item < 5; item++) {
        int weights[2] = {random_between(random, 10, 99), random_between(random, 10, 99)};
        int profit = weights[0] + weights[1] + random_between(random, 0, 9);
        for (int copy = 0; copy < 3; copy++) {
            builder_add_column(&builder, NULL, profit, 0, 1, true);
            builder_add_entry(&builder, 0, 3 * item + copy, weights[0]);
            builder_add_entry(&builder, 1, 3 * item + copy, weights[1]);
        }
    }
    for (int row = 0; row < 2; row++)
        builder_add_row(&builder, NULL, -INFINITY, random_between(random, 300, 450));
    return builder_finish(&builder);
}

TEST(orbits_are_not_fixed_under_the_rows_of_local_branching)
{
    Random random = {8};
    Statistics total = {0};
    for (int trial = 0; trial < 40; trial++) {
        Model *model = model_of_triplets(&random);
        Job job = job_on(TRANSPORT_THREADS, LAYOUT_COMPACT);
        job.model = model;
        job.ranks = 1;
        job.options.heuristics = job.options.presolve = job.options.cuts = false;
        job.options.kernel = KERNEL_OFF;
        job.options.local.most_trees = trial % 4;
        job.options.local.radius = random_between(&random, 1, 4);
        Statistics one = {0};
        assert_solves_to(&job, enumerate_optimum(model), trial,
                         job.options.local.most_trees > 0 ? &one : &total);
        assert_int_equal(one.components[ORBITAL_FIXING].found, 0);
        model_free(model);
    }
    assert_true(total.components[ORBITAL_FIXING].found > 0);
}

TEST(a_tree_that_outgrows_the_memory_for_nodes_is_aborted)
{
    Random random = {7};
    Statistics total = {0};
    Model *model = random_hard_model(&random, 30000, 0);
    Job job = job_on(TRANSPORT_THREADS, LAYOUT_COMPACT);
    job.model = model;
    job.ranks = 1;
    job.options.local.most_trees = 1;
    job.options.cuts = false;
    job.options.kernel = KERNEL_OFF;
    double optimum = enumerate_optimum(model);
    assert_solves_to(&job, optimum, 0, &total);
    assert_int_equal(total.counters[LOCAL_TREES_SEARCHED], 1);
    job.options.node_memory = 1;
    assert_solves_to(&job, optimum, 1, &total);
    assert_int_equal(total.counters[LOCAL_TREES_ABORTED], 1);
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_inverse_row_holds_at_exactly_the_points_outside_the_region),
        cmocka_unit_test(one_worker_agrees_with_enumeration),
        cmocka_unit_test(trees_on_several_workers_agree_with_enumeration),
        cmocka_unit_test(stints_cross_the_groups_of_sub_managers),
        cmocka_unit_test(a_stint_on_a_lost_or_silent_rank_is_taken_back),
        cmocka_unit_test(orbits_are_not_fixed_under_the_rows_of_local_branching),
        cmocka_unit_test(a_tree_that_outgrows_the_memory_for_nodes_is_aborted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
