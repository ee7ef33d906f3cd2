/* The heuristics, each alone and under the schedule, within whole solves that are checked against
 * enumeration. */
#include "tests/support/check.h"

#include <malloc.h>

#include "common/model/check.h"
#include "lp/heuristics/elite.h"
#include "lp/heuristics/restriction.h"
#include "master/start.h"
#include "master/sub_mip.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/random_model.h"

static bool is_heuristic(Component component)
{
    return component_descriptions[component].kind == KIND_HEURISTIC && component != PLUGIN_HEURISTIC &&
           component != RESTRICTED_MASTER && component != ENTITY_DIVING;
}

/* Presolve, cuts and strong branching would leave little to find in a small model. */
static Options bare_options(Emphasis emphasis)
{
    Options options = default_options();
    options.presolve = options.cuts = options.enabled[STRONG_BRANCHING] = false;
    options.kernel = KERNEL_OFF;
    options.emphasis = emphasis;
    return options;
}

static int64_t heuristic_calls(const Statistics *statistics)
{
    int64_t calls = 0;
    for (Component component = 0; component < COMPONENT_COUNT; component++)
        calls += is_heuristic(component) ? statistics->components[component].calls : 0;
    return calls;
}

TEST(each_heuristic_alone_improves_the_incumbent)
{
    enum { MODELS = 60, IMPROVEMENTS = 3 };
    Statistics total = {0};
    for (int trial = 0; trial < MODELS; trial++) {
        Random random = {hash_mix(1, (uint64_t)trial)};
        Model *model = random_hard_model(&random, trial % 3 ? 20000 : 2000, trial % 3 == 0);
        double optimum = enumerate_optimum(model);
        for (Component alone = 0; alone < COMPONENT_COUNT; alone++) {
            if (!is_heuristic(alone) || alone == START_REPAIR || total.components[alone].used >= IMPROVEMENTS)
                continue;
            Job job = {.options = bare_options(EMPHASIS_FEASIBILITY), .model = model, .ranks = 1};
            for (Component other = 0; other < COMPONENT_COUNT; other++)
                job.options.enabled[other] &= other == alone || !is_heuristic(other);
            assert_solves_to(&job, optimum, trial, &total);
        }
        model_free(model);
    }
    for (Component component = 0; component < COMPONENT_COUNT; component++)
        if (is_heuristic(component) && component != START_REPAIR && total.components[component].used == 0)
            fail_msg("%s improved nothing", component_descriptions[component].name);
}

TEST(all_heuristics_together_agree_with_enumeration_on_awkward_models)
{
    Statistics total = {0};
    for (int trial = 0; trial < 600; trial++) {
        Random random = {hash_mix(2, (uint64_t)trial)};
        Model *model = random_model(
            &random, (ModelShape){.integers = 6, .continuous = trial % 3, .rows = 5, .range = 4});
        Job job = {.options = bare_options(EMPHASIS_FEASIBILITY), .model = model, .ranks = 1};
        for (Component component = 0; component < COMPONENT_COUNT; component++)
            job.options.enabled[component] &= random_between(&random, 0, 2) == 0;
        assert_solves_to(&job, enumerate_optimum(model), trial, &total);
        model_free(model);
    }
    assert_true(heuristic_calls(&total) > 600);
}

static Statistics statistics_of(const Job *job)
{
    Outcome outcome;
    assert_true(solve(job, &outcome, &(Error){0}));
    Statistics statistics = outcome.statistics;
    outcome_clear(&outcome);
    return statistics;
}

static int64_t calls_with(const Model *model, Options options)
{
    options.node_limit = 500;
    Statistics statistics = statistics_of(&(Job){.options = options, .model = model, .ranks = 1});
    return heuristic_calls(&statistics);
}

TEST(the_emphasis_and_the_rule_for_the_tree_shift_the_effort)
{
    Model *model = random_hard_model(&(Random){3}, 1e12, 2);
    Options eager = bare_options(EMPHASIS_FEASIBILITY), seldom = eager, near_enough = eager,
            satisfied = eager;
    seldom.heuristic_interval = 1000;
    near_enough.heuristic_gap = 1000;
    satisfied.heuristic_solutions = 0;
    int64_t most = calls_with(model, eager), usual = calls_with(model, bare_options(EMPHASIS_BALANCED));
    assert_true(most > usual && usual > calls_with(model, bare_options(EMPHASIS_PROOF)));
    assert_true(calls_with(model, seldom) < most);
    assert_true(calls_with(model, near_enough) < most);
    assert_true(calls_with(model, satisfied) < most);
    model_free(model);
}

TEST(workers_without_a_subtree_run_heuristics)
{
    Statistics total = {0};
    for (int trial = 0; trial < 20 && total.counters[IDLE_TURNS] < 20; trial++) {
        Random random = {hash_mix(4, (uint64_t)trial)};
        Model *model = random_hard_model(&random, 20000, 0);
        Job job = {.options = bare_options(EMPHASIS_BALANCED),
                   .model = model,
                   .transport = TRANSPORT_SEEDED,
                   .ranks = 5,
                   .seed = (uint64_t)trial};
        assert_solves_to(&job, enumerate_optimum(model), trial, &total);
        model_free(model);
    }
    assert_true(total.counters[IDLE_TURNS] > 0);
}

static RestrictionResult solve_restriction(Restriction *restriction, int64_t work_limit)
{
    Options options = default_options();
    return restriction_solve(
        restriction, solve_sub_mip,
        (SubMip){.options = &options, .cutoff = INFINITY, .node_limit = INT64_MAX, .work_limit = work_limit});
}

/* The allocator's own caches account for the allowance. Under a sanitizer, the leak check does this job. */
TEST(the_memory_of_a_sub_mip_is_freed_when_it_ends)
{
    enum { WARM_UP = 10, SOLVES = 60, ALLOWANCE = 16384 };
    Model *model = random_hard_model(&(Random){5}, 1e30, 2);
    size_t in_use = 0;
    for (int k = 0; k < SOLVES; k++) {
        in_use = k == WARM_UP ? mallinfo2().uordblks : in_use;
        Restriction restriction = restriction_create(model, model->lower, model->upper);
        assert_false(solve_restriction(&restriction, 1000000).exhausted);
        restriction_free(&restriction);
    }
    assert_true(mallinfo2().uordblks <= in_use + ALLOWANCE);
    model_free(model);
}

/* Maximise x + 2y + z over 0..10, around (0, 4, 10). */
TEST(the_distance_counts_general_integers_from_either_side)
{
    ModelBuilder builder = {0};
    for (int column = 0; column < 3; column++)
        builder_add_column(&builder, NULL, column == 1 ? -2 : -1, 0, 10, true);
    Model *model = builder_finish(&builder);
    const double centre[] = {0, 4, 10};
    Restriction ball = restriction_create(model, model->lower, model->upper);
    restriction_limit_distance(&ball, centre, 0.8);
    assert_true(solve_restriction(&ball, INT64_MAX).found);
    assert_true(ball.values[0] == 2 && ball.values[1] == 10 && ball.values[2] == 10);
    Restriction nearest = restriction_create(model, (double[]){1, 0, 0}, (double[]){10, 10, 7});
    restriction_minimise_distance(&nearest, centre);
    assert_true(solve_restriction(&nearest, INT64_MAX).found);
    assert_true(nearest.values[0] == 1 && nearest.values[1] == 4 && nearest.values[2] == 7);
    restriction_free(&ball);
    restriction_free(&nearest);
    model_free(model);
}

/* Choose exactly three of six items, the later the dearer; a continuous column must cover their number. */
static Model *choice_model(void)
{
    ModelBuilder builder = {0};
    int three = builder_add_row(&builder, NULL, 3, 3), cover = builder_add_row(&builder, NULL, -INFINITY, 0);
    for (int item = 0; item < 6; item++) {
        builder_add_entry(&builder, three, builder_add_column(&builder, NULL, 1 + item, 0, 1, true), 1);
        builder_add_entry(&builder, cover, item, 1);
    }
    builder_add_entry(&builder, cover, builder_add_column(&builder, NULL, 1, 0, 100, false), -1);
    return builder_finish(&builder);
}

static double objective_of_start(const double *start, bool may_repair)
{
    Model *model = choice_model();
    Job job = {.options = default_options(), .model = model, .start = start, .ranks = 1};
    job.options.enabled[START_REPAIR] = may_repair;
    Outcome outcome;
    assert_true(solve(&job, &outcome, &(Error){0}));
    assert_near(outcome.objective, 9, 1e-9);
    IncumbentRecord first = outcome.incumbents.items[0];
    double objective = strcmp(first.source, "start-repair") == 0 ? first.objective : INFINITY;
    outcome_clear(&outcome);
    model_free(model);
    return objective;
}

TEST(a_start_is_completed_or_repaired_and_keeps_what_it_can)
{
    assert_near(objective_of_start((double[]){0, 0, 0, 1, 1, 1, 0}, true), 4 + 5 + 6 + 3, 1e-9);
    assert_near(objective_of_start((double[]){0, 0, 0, 0, 0, 1, 0}, true), 1 + 2 + 6 + 3, 1e-9);
    assert_near(objective_of_start((double[]){0, NAN, NAN, NAN, NAN, 1, NAN}, true), 2 + 3 + 6 + 3, 1e-9);
    double three_of_four = objective_of_start((double[]){0, 0, 1, 1, 1, 1, 50}, true);
    assert_true(three_of_four >= 3 + 4 + 5 + 3 && three_of_four <= 4 + 5 + 6 + 3);
    assert_near(objective_of_start((double[]){0, 0, 0, 1, 1, 1, 0}, false), INFINITY, 0);
}

TEST(a_random_start_is_repaired_if_and_only_if_the_model_is_feasible)
{
    Options options = default_options();
    int infeasible = 0;
    for (int trial = 0; trial < 200; trial++) {
        Random random = {hash_mix(6, (uint64_t)trial)};
        Model *model =
            random_model(&random, (ModelShape){.integers = 5, .continuous = 1, .rows = 4, .range = 4});
        double *start = NEW(double, model->columns);
        for (int column = 0; column < model->columns; column++)
            start[column] = random_between(&random, 0, 4) ? random_between(&random, -10, 10) / 2.0 : NAN;
        bool repaired = repair_start(model, &options, start, &(Statistics){0}, (Poll){0});
        assert_int_equal(repaired, isfinite(enumerate_optimum(model)) != 0);
        assert_true(!repaired || worst_violation(model, start, 2e-6, 1e-6).kind == VIOLATION_NONE);
        infeasible += !repaired;
        free(start);
        model_free(model);
    }
    assert_in_range(infeasible, 1, 100);
}

TEST(the_pool_keeps_the_best_distinct_solutions_in_order)
{
    Elite elite = {0};
    for (int k = 0; k < 40; k++) {
        double value = k * 7 % 20;
        bool admitted = elite_admit(&elite, &(Solution){.objective = value, .values = &value}, 1);
        assert_true(k < ELITE_SIZE ? admitted : k < 20 || !admitted);
    }
    assert_int_equal(elite.count, ELITE_SIZE);
    for (int k = 0; k < ELITE_SIZE; k++)
        assert_near(elite.members[k].values[0], k, 0);
    elite_free(&elite);
}

TEST(the_primal_integral_weighs_each_incumbent_by_how_long_it_stood)
{
    Outcome outcome = {.seconds = 10};
    assert_near(primal_integral(&outcome), 10, 0);
    array_push(&outcome.incumbents, (IncumbentRecord){1, 5, NULL});
    array_push(&outcome.incumbents, (IncumbentRecord){3, -6, NULL});
    array_push(&outcome.incumbents, (IncumbentRecord){7, -8, NULL});
    assert_near(primal_integral(&outcome), 1 + 2 + 4 * 0.25, 1e-12);
    outcome_clear(&outcome);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_heuristic_alone_improves_the_incumbent),
        cmocka_unit_test(all_heuristics_together_agree_with_enumeration_on_awkward_models),
        cmocka_unit_test(the_emphasis_and_the_rule_for_the_tree_shift_the_effort),
        cmocka_unit_test(workers_without_a_subtree_run_heuristics),
        cmocka_unit_test(the_memory_of_a_sub_mip_is_freed_when_it_ends),
        cmocka_unit_test(the_distance_counts_general_integers_from_either_side),
        cmocka_unit_test(a_start_is_completed_or_repaired_and_keeps_what_it_can),
        cmocka_unit_test(a_random_start_is_repaired_if_and_only_if_the_model_is_feasible),
        cmocka_unit_test(the_pool_keeps_the_best_distinct_solutions_in_order),
        cmocka_unit_test(the_primal_integral_weighs_each_incumbent_by_how_long_it_stood),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
