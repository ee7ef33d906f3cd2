/* The rules for the choice of a column, priorities, and branching on cliques and slacks. */
#include "tests/support/check.h"

#include "common/base/numerics.h"
#include "common/model/builder.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"

static Job plain_search(const Model *model)
{
    Job job = {.options = default_options(), .model = model, .ranks = 1};
    job.options.presolve = job.options.cuts = job.options.heuristics = false;
    job.options.kernel = KERNEL_OFF;
    return job;
}

TEST(every_rule_agrees_with_enumeration_and_makes_its_own_tree)
{
    Statistics totals[BY_ORDER + 1] = {0};
    for (int trial = 0; trial < 20; trial++) {
        Random random = {hash_mix(1, (uint64_t)trial)};
        Model *model = random_hard_model(&random, 3000, trial % 2);
        for (int column = 0; trial % 4 == 0 && column < model->columns; column += 2)
            array_push(&model->hints,
                       (BranchHint){column, random_between(&random, -1, 2), random_between(&random, -1, 1)});
        double optimum = enumerate_optimum(model);
        for (Branching rule = 0; rule <= BY_ORDER; rule++) {
            Job job = plain_search(model);
            job.options.branching = rule;
            assert_solves_to(&job, optimum, trial, &totals[rule]);
        }
        model_free(model);
    }
    for (Branching rule = 0; rule <= BY_ORDER; rule++)
        for (Branching other = 0; other < rule; other++)
            assert_int_not_equal(totals[rule].counters[LP_ITERATIONS], totals[other].counters[LP_ITERATIONS]);
}

/* One of twelve binaries is chosen, or at most one; others are tied in short rows. */
static Model *model_with_structure(Random *random, bool is_equation)
{
    ModelBuilder builder = {.maximize = true};
    int choice = builder_add_row(&builder, NULL, is_equation ? 1 : -INFINITY, 1);
    for (int rows = 0; rows < 3; rows++)
        builder_add_row(&builder, NULL, -INFINITY, random_between(random, 60, 110) + 0.5);
    for (int column = 0; column < 15; column++) {
        builder_add_column(&builder, NULL, 0, 0, column < 12 ? 1 : 2, true);
        if (column < 12)
            builder_add_entry(&builder, choice, column, 1);
        for (int row = 1; row <= 3; row++) {
            double weight = random_between(random, 1, column < 12 ? 99 : 30);
            builder_add_entry(&builder, row, column, weight);
            builder.columns.items[column].cost += weight + random_between(random, 0, 9);
        }
    }
    for (int column = 12; column < 15; column++) {
        int row = builder_add_row(&builder, NULL, -INFINITY, 3);
        builder_add_entry(&builder, row, column, 1);
        builder_add_entry(&builder, row, random_between(random, 0, column - 1), random_between(random, 1, 2));
    }
    return builder_finish(&builder);
}

TEST(branching_on_sets_cliques_and_slacks_agrees_with_enumeration)
{
    Statistics totals[3] = {0};
    for (int trial = 0; trial < 12; trial++) {
        Random random = {hash_mix(2, (uint64_t)trial)};
        Model *model = model_with_structure(&random, trial % 2);
        double optimum = enumerate_optimum(model);
        for (int k = 0; k < 12; k++) {
            Job job = plain_search(model);
            job.options.branches_on_sets = k % 3 == 0;
            job.options.branches_on_cliques = k % 3 == 1;
            job.options.branches_on_slacks = k % 3 == 2;
            job.options.branching = (Branching)random_between(&random, 0, BY_ORDER);
            job.options.kernel = k >= 9 ? KERNEL_ALWAYS : KERNEL_OFF;
            job.options.cuts = job.options.presolve = k / 3 == 1;
            job.transport = TRANSPORT_SEEDED;
            job.ranks = k / 3 == 2 ? 3 : 1;
            assert_solves_to(&job, optimum, trial, &totals[k % 3]);
        }
        model_free(model);
    }
    assert_true(totals[0].counters[CLIQUE_BRANCHINGS] > 0 && totals[1].counters[CLIQUE_BRANCHINGS] > 0);
    assert_true(totals[2].counters[SLACK_BRANCHINGS] > 0 && totals[2].counters[CLIQUE_BRANCHINGS] == 0);
}

/* The LP has x = y = 1/2. Whichever is set first, to 1 or to 0, the first leaf has the other at the opposite.
 */
static double first_value_of_x(BranchHint for_x, BranchHint for_y)
{
    ModelBuilder builder = {0};
    int sum = builder_add_row(&builder, NULL, 1, 1);
    for (int column = 0; column < 2; column++) {
        builder_add_entry(&builder, sum, builder_add_column(&builder, NULL, 0, 0, 1, true), 1);
        int row = builder_add_row(&builder, NULL, -INFINITY, 0.5);
        builder_add_entry(&builder, row, column, 1);
    }
    int excess = builder_add_column(&builder, NULL, 1, 0, 1, false);
    builder_add_entry(&builder, 1, excess, -1);
    builder_add_entry(&builder, 2, excess, -1);
    array_push(&builder.hints, for_x);
    array_push(&builder.hints, for_y);
    Model *model = builder_finish(&builder);
    Job job = plain_search(model);
    job.options.enabled[STRONG_BRANCHING] = job.options.enabled[NODE_PROBING] = false;
    job.options.enabled[ORBITAL_FIXING] = false;
    job.options.solution_limit = 1;
    Outcome outcome;
    assert_true(solve(&job, &outcome, &(Error){0}));
    double value = outcome.values[0];
    outcome_clear(&outcome);
    model_free(model);
    return value;
}

TEST(priorities_pick_the_column_and_directions_the_child)
{
    for (int direction = -1; direction <= 1; direction += 2) {
        assert_near(first_value_of_x((BranchHint){0, 2, direction}, (BranchHint){1, 1, direction}),
                    direction > 0, 0);
        assert_near(first_value_of_x((BranchHint){0, -1, direction}, (BranchHint){1, 0, direction}),
                    direction < 0, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_rule_agrees_with_enumeration_and_makes_its_own_tree),
        cmocka_unit_test(branching_on_sets_cliques_and_slacks_agrees_with_enumeration),
        cmocka_unit_test(priorities_pick_the_column_and_directions_the_child),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
