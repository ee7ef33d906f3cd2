/* Whole solves of models with entities, against enumeration. */
#include "tests/support/check.h"

#include "common/entities/declare.h"
#include "common/entities/entities.h"
#include "common/model/choices.h"
#include "tests/support/checked_solve.h"
#include "tests/support/entity_models.h"

/* ENTITY_TRIALS multiplies the number of models, for a longer run. */
static int scaled(int count)
{
    const char *factor = getenv("ENTITY_TRIALS");
    return count * (factor ? (int)strtol(factor, NULL, 10) : 1);
}

/* The trials go through every pair of a branching rule and an order of nodes. */
static Job random_job(Random *random, const Model *model, int trial)
{
    Job job = {.options = default_options(), .model = model, .ranks = 1};
    Options *options = &job.options;
    if (trial % 5 == 0)
        return job;
    options->seed = trial;
    options->branching = (Branching)(trial % (BY_ORDER + 1));
    options->node_selection = (NodeSelection)(trial / (BY_ORDER + 1) % NODE_SELECTIONS);
    options->entity_form =
        random_between(random, 0, 1) ? ENTITIES_DIRECT : (EntityForm)random_between(random, 0, 2);
    options->presolve = random_between(random, 0, 1);
    options->cuts = random_between(random, 0, 1);
    options->heuristics = random_between(random, 0, 1);
    options->kernel = random_between(random, 0, 2) == 0 ? KERNEL_ALWAYS : KERNEL_AUTO;
    options->branches_on_sets = random_between(random, 0, 3) == 0;
    options->branches_on_slacks = random_between(random, 0, 3) == 0;
    for (int k = 0; k < COMPONENT_COUNT; k++)
        options->enabled[k] = random_between(random, 0, 5) > 0;
    if (random_between(random, 0, 4) == 0) {
        job.transport = TRANSPORT_SEEDED;
        job.ranks = random_between(random, 2, 4);
        job.seed = (uint64_t)trial;
    }
    return job;
}

static void assert_unbounded(const Job *job, int trial)
{
    Outcome outcome;
    Error error = {0};
    if (!solve(job, &outcome, &error) || outcome.status != STATUS_UNBOUNDED)
        fail_msg("case %d: %s, but it is unbounded %s", trial, status_names[outcome.status], error.message);
    outcome_clear(&outcome);
}

static double relaxed_optimum(const Model *model)
{
    Model relaxed = *model;
    relaxed.entities = (Entities){0};
    return optimum_by_choices(&relaxed);
}

typedef struct {
    Statistics total;
    int binding; /* models whose optimum the entities change */
    int unbounded;
    int bounded_by_entities;
} Tally;

static Tally solve_random_models(unsigned kinds, bool open, int count)
{
    Tally tally = {0};
    for (int trial = 0; trial < scaled(count); trial++) {
        Random random = {hash_mix(2 * kinds + open, (uint64_t)trial)};
        Model *model = random_entity_model(&random, kinds, open);
        double optimum = optimum_by_choices(model), relaxed = relaxed_optimum(model);
        Job job = random_job(&random, model, trial);
        if (optimum == -INFINITY)
            assert_unbounded(&job, trial);
        else
            assert_solves_to(&job, optimum, trial, &tally.total);
        tally.binding += optimum > relaxed + 1e-3;
        tally.unbounded += optimum == -INFINITY;
        tally.bounded_by_entities += relaxed == -INFINITY && optimum > -INFINITY;
        model_free(model);
    }
    assert_true(tally.binding > count / 10 && tally.total.counters[ENTITY_BRANCHINGS] > 0);
    return tally;
}

TEST(each_kind_alone_agrees_with_enumeration)
{
    for (EntityKind kind = 0; kind < MODEL_ENTITY_KINDS; kind++)
        solve_random_models(KIND(kind), false, 150);
}

TEST(mixed_kinds_agree_with_enumeration)
{
    Tally tally = solve_random_models(ALL_KINDS, false, 450);
    assert_true(tally.total.components[SOS_CUTS].used > 0 && tally.total.components[ENTITY_DIVING].found > 0);
    assert_true(tally.total.counters[KERNEL_NODES] > 0);
}

TEST(an_unbounded_relaxation_proves_nothing_by_itself)
{
    Tally tally = solve_random_models(ALL_KINDS, true, 450);
    assert_true(tally.unbounded > 10 && tally.bounded_by_entities > 10);
}

typedef struct {
    const Model *model;
    ARRAY(DoubleArray) choices;
    DoubleArray objectives;
} Ranking;

static void rank_solution(void *context, const double *values)
{
    Ranking *ranking = context;
    DoubleArray choices = discrete_choices(ranking->model, values, DEFAULT_TOLERANCE);
    double objective = model_objective(ranking->model, values);
    for (int k = 0; k < ranking->choices.count; k++) {
        int same = 0;
        while (same < choices.count && choices.items[same] == ranking->choices.items[k].items[same])
            same++;
        if (same == choices.count) {
            ranking->objectives.items[k] = smaller(ranking->objectives.items[k], objective);
            array_free(&choices);
            return;
        }
    }
    array_push(&ranking->choices, choices);
    array_push(&ranking->objectives, objective);
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Returns the length of the list. */
static int assert_lists_the_best(const Job *job, int trial)
{
    Ranking ranking = {.model = job->model};
    array_reserve(&ranking.objectives, 1);
    enumerate_choices(job->model, rank_solution, &ranking);
    double *expected = ranking.objectives.items;
    qsort(expected, (size_t)ranking.objectives.count, sizeof *expected, ascending);
    int count = 0;
    while (count < ranking.objectives.count &&
           (job->options.all_optimal ? expected[count] <= expected[0] + DEFAULT_TOLERANCE
                                     : count < job->options.best_count))
        count++;
    Outcome outcome;
    Error error = {0};
    if (!solve(job, &outcome, &error) || outcome_listed_count(&outcome) != count)
        fail_msg("case %d: %d solutions, not %d %s", trial, outcome_listed_count(&outcome), count,
                 error.message);
    for (int k = 0; k < count; k++)
        if (fabs(outcome_listed(&outcome, k).objective - expected[k]) > 1e-4)
            fail_msg("case %d: solution %d has %.9g, not %.9g", trial, k,
                     outcome_listed(&outcome, k).objective, expected[k]);
    outcome_clear(&outcome);
    for (int k = 0; k < ranking.choices.count; k++)
        array_free(&ranking.choices.items[k]);
    array_free(&ranking.choices);
    array_free(&ranking.objectives);
    return count;
}

TEST(the_k_best_and_all_optimal_solutions_agree_with_enumeration)
{
    int long_lists[2] = {0, 0};
    for (int trial = 0; trial < scaled(360); trial++) {
        Random random = {hash_mix(99, (uint64_t)trial)};
        int kind = trial % (MODEL_ENTITY_KINDS + 1);
        Model *model =
            random_entity_model(&random, kind == MODEL_ENTITY_KINDS ? ALL_KINDS : KIND(kind), false);
        Job job = random_job(&random, model, trial);
        job.options.all_optimal = random_between(&random, 0, 1);
        job.options.best_count = job.options.all_optimal ? 1 : random_between(&random, 2, 12);
        for (int column = 0; job.options.all_optimal && column < model->columns; column++)
            model->cost[column] *= !model->integer[column]; /* for ties */
        long_lists[job.options.all_optimal] += assert_lists_the_best(&job, trial) > 1;
        model_free(model);
    }
    assert_true(long_lists[0] > 50 && long_lists[1] > 10);
}

/* Four plants with curves of seven pieces meet one demand. At an optimum all but one are at a breakpoint. */
enum { PLANTS = 4, POINTS = 8 };

static double least_cost(double y[PLANTS][POINTS], double demand)
{
    double best = INFINITY;
    for (int between = 0; between < PLANTS; between++) {
        for (int code = 0; code < POINTS * POINTS * POINTS; code++) {
            double left = demand, cost = 0;
            for (int plant = 0, digits = code; plant < PLANTS; plant++) {
                if (plant == between)
                    continue;
                left -= (plant + 1) * (digits % POINTS);
                cost += y[plant][digits % POINTS];
                digits /= POINTS;
            }
            double place = left / (between + 1);
            int piece = (int)clamp(floor(place), 0, POINTS - 2);
            if (place >= 0 && place <= POINTS - 1)
                best = smaller(best, cost + y[between][piece] +
                                         (place - piece) * (y[between][piece + 1] - y[between][piece]));
        }
    }
    return best;
}

TEST(piecewise_linear_costs_agree_with_enumeration_in_deep_trees)
{
    Statistics total = {0};
    for (int trial = 0; trial < scaled(80); trial++) {
        Random random = {hash_mix(7, (uint64_t)trial)};
        ModelBuilder builder = {0};
        double x[PLANTS][POINTS], y[PLANTS][POINTS], demand = 10 + 50 * random_unit(&random);
        int row = builder_add_row(&builder, "demand", demand, demand);
        for (int plant = 0; plant < PLANTS; plant++) {
            for (int k = 0; k < POINTS; k++) {
                x[plant][k] = (plant + 1) * k;
                y[plant][k] = 10 * sqrt(x[plant][k]) + x[plant][k] + 8 * random_unit(&random);
            }
            int column = builder_add_column(&builder, "x", 0, 0, INFINITY, false);
            builder_add_entry(&builder, row, column, 1);
            declare_piecewise(&builder, (Piecewise){"f", column, POINTS, x[plant], y[plant], -1});
        }
        Model *model = builder_finish(&builder);
        Job job = random_job(&random, model, trial);
        job.options.branches_on_sets = trial % 2;
        assert_solves_to(&job, least_cost(y, demand), trial, &total);
        model_free(model);
    }
    assert_true(total.counters[ENTITY_BRANCHINGS] > 200 && total.counters[CHAIN_BRANCHINGS] > 0);
}

enum { WIDE_COLUMNS = 36, WIDE_ROWS = 5 };

/* Knapsack rows over binaries and continuous columns, a third of which are in no entity. */
static Model *wide_model(Random *random)
{
    ModelBuilder builder = {.maximize = true};
    for (int row = 0; row < WIDE_ROWS; row++)
        builder_add_row(&builder, NULL, -INFINITY, random_between(random, 500, 900));
    for (int column = 0; column < WIDE_COLUMNS; column++) {
        bool binary = column % 3 == 0 || column >= 2 * WIDE_COLUMNS / 3;
        builder_add_column(&builder, NULL, random_between(random, -60, 30), 0, binary ? 1 : 3, binary);
        for (int row = 0; row < WIDE_ROWS; row++) {
            double weight = random_between(random, 1, 99);
            builder_add_entry(&builder, row, column, weight);
            builder.columns.items[column].cost += weight;
        }
    }
    for (int count = 0; count < 14; count++) {
        int binary = 3 * random_between(random, 0, 5),
            members[] = {binary + 1, binary + 2, binary + 4, binary + 8};
        double weights[] = {1, 2, 3, 4};
        EntityKind kind = (EntityKind)random_between(random, 0, MODEL_ENTITY_KINDS - 1);
        if (kind == ENTITY_SEMICONTINUOUS) {
            builder.columns.items[binary + 1].lower = 1.5;
            declare_semicontinuous(&builder, binary + 1);
        } else if (kind == ENTITY_PARTIAL_INTEGER) {
            entities_add(&builder.entities, (Entity){.kind = kind, .column = binary + 2, .upper = 2});
        } else if (kind == ENTITY_INDICATOR) {
            declare_indicator(&builder, NULL, binary, count % 2, (Row){{3, members, weights}, -INFINITY, 2});
        } else {
            declare_set(&builder, (Entity){.kind = kind, .length = 4, .index = members, .value = weights});
        }
    }
    return builder_finish(&builder);
}

/* Too large to enumerate, so the reference is a plain search, which the tests above vouch for. */
TEST(restarts_conflicts_and_sub_mips_keep_the_optimum)
{
    Statistics total = {0};
    for (int trial = 0; trial < scaled(12); trial++) {
        Random random = {hash_mix(8, (uint64_t)trial)};
        Model *model = wide_model(&random);
        Job job = {.options = default_options(), .model = model, .ranks = 1};
        job.options.entity_form = ENTITIES_BINARIES;
        job.options.presolve = job.options.cuts = job.options.heuristics = false;
        Outcome plain;
        assert_true(solve(&job, &plain, &(Error){0}));
        job.options = default_options();
        job.options.emphasis = EMPHASIS_FEASIBILITY;
        job.options.entity_form = trial % 3 == 0 ? ENTITIES_AUTO : ENTITIES_DIRECT;
        job.start = trial % 2 ? plain.values : NULL;
        job.transport = TRANSPORT_SEEDED;
        job.ranks = trial % 4 == 2 ? 3 : 1;
        assert_solves_to(&job, plain.objective, trial, &total);
        outcome_clear(&plain);
        model_free(model);
    }
    const ComponentStatistics *of = total.components;
    assert_true(of[RESTARTS].calls > 0 && of[CONFLICTS].used > 0 && of[DUAL_PROOFS].used > 0);
    assert_true(of[RINS].found + of[RENS].found > 0);
}

static bool excludes(const BoundChanges *child, const double *values)
{
    for (int k = 0; k < child->count; k++) {
        BoundChange bound = child->items[k];
        if (bound.upper ? values[bound.column] > bound.value : values[bound.column] < bound.value)
            return true;
    }
    return false;
}

/* The weighted mean alone returns the parent for the first, and divides by zero for the second. */
TEST(both_children_of_a_set_exclude_the_point)
{
    const double points[][3] = {{0.9, 0, 0.1}, {1, 0, -1}, {0.1, 0, 0.9}}, lower[] = {-1, -1, -1},
                 upper[] = {1, 1, 1};
    Split split = {0};
    for (int k = 0; k < 2 * COUNT_OF(points); k++) {
        Entity set = {.kind = k % 2 ? ENTITY_SOS1 : ENTITY_SOS2,
                      .length = 3,
                      .index = (int[]){0, 1, 2},
                      .value = (double[]){1, 2, 3}};
        entity_split(&set, (Box){lower, upper, EPSILON}, points[k / 2], &split);
        assert_true(excludes(&split.child[0], points[k / 2]) && excludes(&split.child[1], points[k / 2]));
    }
    split_free(&split);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_children_of_a_set_exclude_the_point),
        cmocka_unit_test(each_kind_alone_agrees_with_enumeration),
        cmocka_unit_test(mixed_kinds_agree_with_enumeration),
        cmocka_unit_test(an_unbounded_relaxation_proves_nothing_by_itself),
        cmocka_unit_test(the_k_best_and_all_optimal_solutions_agree_with_enumeration),
        cmocka_unit_test(restarts_conflicts_and_sub_mips_keep_the_optimum),
        cmocka_unit_test(piecewise_linear_costs_agree_with_enumeration_in_deep_trees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
