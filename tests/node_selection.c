/* Every strategy of node selection: its order, and its answers against enumeration. */
#include "tests/support/check.h"

#include "common/base/numerics.h"
#include "lp/tree/queue.h"
#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"

typedef struct {
    double bound;
    float estimate, infeasibility, distance;
    int depth;
} Sketch;

static Node *node_from(Sketch sketch)
{
    Ancestor *parent = ancestor_allocate(sketch.depth, 0);
    Node *node = node_create((Node){.parent = parent,
                                    .bound = sketch.bound,
                                    .estimate = sketch.estimate,
                                    .infeasibility = sketch.infeasibility,
                                    .distance = sketch.distance});
    ancestor_release(parent);
    return node;
}

#define CUTOFF 10.0

/* With a root at 0 and an infeasibility of 5, a unit of infeasibility costs 2 on the way to the cutoff. */
static NodeQueue example_queue(const Options *options, bool has_solution)
{
    static const Sketch sketches[] = {{1, 8, 4, 0.5F, 3}, {2, 2, 3, 0.5F, 4},    {3, 3, 1, 0.5F, 5},
                                      {4, 5, 4, 0.5F, 1}, {5, 0.5F, 3, 0.2F, 7}, {6, 3, 0.5F, 0.9F, 7},
                                      {7, 2, 3, 0.5F, 2}};
    NodeQueue queue = {.options = options, .standing = {.has_solution = has_solution, .root = {0, 5}}};
    for (int k = 0; k < COUNT_OF(sketches); k++)
        queue_push(&queue, node_from(sketches[k]));
    return queue;
}

static double pop_bound(NodeQueue *queue)
{
    Node *node = queue_pop(queue, NULL, CUTOFF);
    double bound = node ? node->bound : INFINITY;
    node_free(node);
    return bound;
}

TEST(each_strategy_takes_its_own_node_first)
{
    const struct {
        NodeSelection strategy;
        double before, after; /* the first solution */
    } cases[] = {
        {SELECT_PLUNGING, 1, 1},         {SELECT_BEST_BOUND, 1, 1},     {SELECT_WORST_BOUND, 7, 7},
        {SELECT_EXTENDED_LIFO, 6, 6},    {SELECT_BREADTH_FIRST, 4, 4},  {SELECT_LEAST_INFEASIBILITY, 6, 6},
        {SELECT_BEST_PROJECTION, 3, 3},  {SELECT_BEST_ESTIMATE, 2, 2},  {SELECT_PERCENTAGE_ERROR, 5, 5},
        {SELECT_MIXED_PROJECTION, 6, 3}, {SELECT_MIXED_ESTIMATE, 6, 2}, {SELECT_MIXED_ERROR, 6, 2}};
    Options options = default_options();
    for (int k = 0; k < 2 * COUNT_OF(cases); k++) {
        options.node_selection = cases[k / 2].strategy;
        NodeQueue queue = example_queue(&options, k % 2);
        assert_near(pop_bound(&queue), k % 2 ? cases[k / 2].after : cases[k / 2].before, 0);
        queue_free(&queue);
    }
    options.node_selection = SELECT_MIXED_ERROR;
    Standing close = {.has_solution = true, .cutoff = 100, .best_bound = 99};
    assert_true(choose_strategy(&options, &close).rank == percentage_error_strategy.rank);
}

TEST(lifo_takes_the_newest_and_the_strategy_changes_at_the_first_solution)
{
    Options options = default_options();
    options.node_selection = SELECT_LIFO;
    options.later_node_selection = SELECT_BREADTH_FIRST;
    NodeQueue queue = example_queue(&options, false);
    assert_true(pop_bound(&queue) >= 5);
    queue_push(&queue, node_from((Sketch){.bound = 9, .depth = 2}));
    assert_near(pop_bound(&queue), 9, 0);
    queue.standing.has_solution = true;
    assert_near(pop_bound(&queue), 4, 0);
    queue_free(&queue);
}

TEST(the_best_bound_has_its_turn_at_intervals)
{
    Options options = default_options();
    options.node_selection = SELECT_WORST_BOUND;
    options.best_bound_interval = 3;
    NodeQueue queue = example_queue(&options, false);
    const double expected[] = {7, 6, 5, 1, 4, 3, 2, INFINITY};
    for (int k = 0; k < COUNT_OF(expected); k++)
        assert_near(smaller(pop_bound(&queue), 99), smaller(expected[k], 99), 0);
    queue_free(&queue);
}

TEST(waiting_nodes_are_not_chosen_while_there_are_candidates)
{
    Options options = default_options();
    options.node_selection = SELECT_WORST_BOUND;
    options.node_partition = PARTITION_BOUND;
    NodeQueue queue = example_queue(&options, false);
    const double expected[] = {4, 3, 2, 1, 6, 5, 7};
    for (int k = 0; k < COUNT_OF(expected); k++)
        assert_near(pop_bound(&queue), expected[k], 0);
    queue_free(&queue);
    options.node_partition = PARTITION_ESTIMATE;
    options.candidate_share = 0;
    queue = example_queue(&options, false);
    assert_near(pop_bound(&queue), 2, 0);
    queue_free(&queue);
}

static void randomise_selection(Options *options, Random *random, int trial)
{
    options->node_selection = trial % NODE_SELECTIONS;
    if (random_between(random, 0, 1))
        return;
    options->later_node_selection = random_between(random, 0, SELECT_SAME);
    options->plunge = random_between(random, PLUNGE_AUTO, PLUNGE_BOUND);
    options->best_bound_interval = 4 * random_between(random, 0, 1);
    options->node_partition = random_between(random, PARTITION_OFF, PARTITION_ESTIMATE);
    options->candidate_share = 0.25 * random_between(random, 0, 4);
}

static void forget_between(DoubleArray *bounds, double lower, double upper)
{
    for (int k = bounds->count - 1; k >= 0; k--)
        if (bounds->items[k] >= lower && bounds->items[k] <= upper)
            bounds->items[k] = bounds->items[--bounds->count];
}

TEST(no_strategy_loses_a_node_or_misstates_the_bound)
{
    for (int trial = 0; trial < 20 * NODE_SELECTIONS; trial++) {
        Random random = {hash_mix(1, (uint64_t)trial)};
        Options options = default_options();
        randomise_selection(&options, &random, trial);
        NodeQueue queue = {.options = &options};
        DoubleArray bounds = {0};
        for (int step = 0; step < 400; step++) {
            int action = random_between(&random, 0, 99);
            if (action < 55) {
                Sketch sketch = {CUTOFF * random_unit(&random), (float)random_unit(&random),
                                 (float)random_unit(&random), 0, random_between(&random, 1, 9)};
                array_push(&bounds, sketch.bound);
                (action % 2 ? queue_push : queue_push_child)(&queue, node_from(sketch));
            } else if (action < 97) {
                double bound = pop_bound(&queue);
                forget_between(&bounds, bound, bound);
            } else if (action == 97) {
                queue_prune(&queue, 0.8 * CUTOFF);
                forget_between(&bounds, 0.8 * CUTOFF, INFINITY);
            } else {
                queue.goes_deep ^= action == 98;
                queue.standing.has_solution |= action == 99;
            }
            double least = INFINITY;
            for (int k = 0; k < bounds.count; k++)
                least = smaller(least, bounds.items[k]);
            assert_true(queue_count(&queue) == bounds.count && queue_bound(&queue) == least);
        }
        array_free(&bounds);
        queue_free(&queue);
    }
}

TEST(every_strategy_agrees_with_enumeration_on_one_worker_and_several)
{
    int64_t nodes[NODE_SELECTIONS] = {0}, donations = 0;
    for (int instance = 0; instance < 8; instance++) {
        Random random = {hash_mix(2, (uint64_t)instance)};
        Model *model =
            instance % 4 ? random_hard_model(&random, 20000, 0) : random_hard_model(&random, 3000, 1);
        double optimum = enumerate_optimum(model);
        for (int trial = 0; trial < 2 * NODE_SELECTIONS; trial++) {
            Job job = {.options = default_options(),
                       .model = model,
                       .transport = TRANSPORT_SEEDED,
                       .ranks = 1,
                       .seed = (uint64_t)trial};
            job.options.cuts = job.options.heuristics = false;
            job.options.kernel = KERNEL_OFF;
            job.options.node_selection = trial % NODE_SELECTIONS;
            if (trial >= NODE_SELECTIONS) {
                randomise_selection(&job.options, &random, trial);
                job.ranks = random_between(&random, 2, 5);
                job.options.kernel = random_between(&random, KERNEL_AUTO, KERNEL_ALWAYS);
            }
            Statistics total = {0};
            assert_solves_to(&job, optimum, 100 * instance + trial, &total);
            nodes[trial % NODE_SELECTIONS] += trial < NODE_SELECTIONS ? total.counters[NODES] : 0;
            donations += total.counters[DONATIONS];
        }
        model_free(model);
    }
    int unlike_the_default = 0;
    for (int k = 0; k < NODE_SELECTIONS; k++)
        unlike_the_default += nodes[k] != nodes[SELECT_PLUNGING];
    assert_true(unlike_the_default >= NODE_SELECTIONS - 3 && donations > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_strategy_takes_its_own_node_first),
        cmocka_unit_test(lifo_takes_the_newest_and_the_strategy_changes_at_the_first_solution),
        cmocka_unit_test(the_best_bound_has_its_turn_at_intervals),
        cmocka_unit_test(waiting_nodes_are_not_chosen_while_there_are_candidates),
        cmocka_unit_test(no_strategy_loses_a_node_or_misstates_the_bound),
        cmocka_unit_test(every_strategy_agrees_with_enumeration_on_one_worker_and_several),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
