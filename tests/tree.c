#include "tests/support/check.h"

#include "common/model/builder.h"
#include "lp/objective.h"
#include "lp/tailing_off.h"
#include "lp/tree/queue.h"
#include "tests/support/enumerate.h"
#include "tests/support/random_model.h"

static Model *integer_model(const double *costs, int count, double offset)
{
    ModelBuilder builder = {.offset = offset};
    for (int k = 0; k < count; k++)
        builder_add_column(&builder, NULL, costs[k], 0, 9, true);
    builder_add_row(&builder, NULL, 0, 1);
    return builder_finish(&builder);
}

static BoundChange random_change(Random *random, const Model *model)
{
    return (BoundChange){random_between(random, 0, model->columns - 1), random_between(random, 0, 1),
                         random_between(random, -300, 300)};
}

/* Branches on random open nodes. Every basis holds the same cut. */
static NodeList random_forest(Random *random, const Model *model, int branchings)
{
    Cut *cut = cut_create((SparseVector){1, (int[]){0}, (double[]){2}}, 3, 1, MIR_CUTS);
    NodeList nodes = {0};
    array_push(&nodes, node_create((Node){.decision = random_change(random, model)}));
    for (int k = 0; k < branchings; k++) {
        Node **slot = &nodes.items[random_between(random, 0, nodes.count - 1)], *node = *slot;
        PathChange changes[] = {{node->decision, true}, {random_change(random, model), false}};
        Node child = {.parent = ancestor_create(node->parent, changes, 2),
                      .start = warm_start_create(model, 1, k)};
        child.start->cuts[0] = cut_retain(cut);
        warm_start_status_bits(child.start)[0] = (uint8_t)k;
        child.decision = random_change(random, model);
        child.bound = node->bound + random_unit(random);
        *slot = node_create(child);
        child.decision = opposite_branch(child.decision);
        array_push(&nodes, node_create(child));
        ancestor_release(child.parent);
        warm_start_release(child.start);
        node_free(node);
    }
    cut_release(cut);
    return nodes;
}

static void free_nodes(NodeList *nodes)
{
    for (int k = 0; k < nodes->count; k++)
        node_free(nodes->items[k]);
    array_free(nodes);
}

static void assert_same_node(const Node *a, const Node *b)
{
    assert_true(a->bound == b->bound && a->decision.column == b->decision.column &&
                a->decision.value == b->decision.value);
    assert_int_equal(warm_start_status_bits(a->start)[0], warm_start_status_bits(b->start)[0]);
    assert_true(cuts_have_same_entries(a->start->cuts[0], b->start->cuts[0]) &&
                b->start->cuts[0]->scope == 1);
    const Ancestor *x = a->parent, *y = b->parent;
    for (; x && y; x = x->parent, y = y->parent) {
        assert_true(x->depth == y->depth && x->size == y->size && x->references == y->references);
        assert_memory_equal(x->changes, y->changes, (size_t)x->size);
    }
    assert_true(!x && !y);
}

TEST(a_lease_carries_its_paths_bases_and_cuts_once_each)
{
    Random random = {3};
    Model *model = integer_model((double[]){1, 2, 3}, 3, 0);
    NodeList nodes = random_forest(&random, model, 200), copies = {0};
    BoundChanges global = {0}, global_copy = {0};
    array_push(&global, (BoundChange){2, true, 4});
    Subtree subtree = subtree_pack(model, &global, &nodes);
    assert_true(subtree_unpack(model, subtree.nodes, &global_copy, &copies));
    assert_true(global_copy.count == 1 && global_copy.items[0].value == 4);
    assert_int_equal(copies.count, 201);
    for (int k = 0; k < nodes.count; k++) {
        assert_same_node(nodes.items[k], copies.items[k]);
        assert_ptr_equal(copies.items[k]->start->cuts[0], copies.items[0]->start->cuts[0]);
        assert_true(subtree.bound <= nodes.items[k]->bound);
    }
    free(subtree.nodes.data);
    free_nodes(&nodes);
    free_nodes(&copies);
    array_free(&global);
    array_free(&global_copy);
    model_free(model);
}

TEST(a_cut_short_lease_is_refused_and_a_damaged_one_does_no_harm)
{
    Random random = {4};
    Model *model = integer_model((double[]){1, 2, 3}, 3, 0);
    NodeList nodes = random_forest(&random, model, 12);
    Bytes bytes = subtree_pack(model, &(BoundChanges){0}, &nodes).nodes;
    for (size_t size = 1; size < bytes.size; size++) {
        NodeList copies = {0};
        BoundChanges global = {0};
        assert_false(subtree_unpack(model, (Bytes){bytes.data, size}, &global, &copies));
        assert_int_equal(copies.count, 0);
        free_nodes(&copies);
        array_free(&global);
        uint8_t original = bytes.data[size];
        bytes.data[size] = (uint8_t)random_between(&random, 0, 12);
        subtree_unpack(model, bytes, &global, &copies);
        bytes.data[size] = original;
        free_nodes(&copies);
        array_free(&global);
    }
    free(bytes.data);
    free_nodes(&nodes);
    model_free(model);
}

TEST(an_ancestor_keeps_decisions_apart_from_inferences)
{
    PathChange changes[] = {{{70000, true, -1e12}, true}, {{0, false, 1}, false}};
    Ancestor *ancestor = ancestor_create(NULL, changes, 2);
    PathChanges unpacked = {0};
    assert_true(ancestor_unpack(ancestor, 70001, &unpacked));
    assert_int_equal(unpacked.count, 2);
    assert_true(unpacked.items[0].is_decision && unpacked.items[0].change.upper &&
                unpacked.items[0].change.value == -1e12);
    assert_true(!unpacked.items[1].is_decision && !unpacked.items[1].change.upper &&
                unpacked.items[1].change.value == 1);
    array_free(&unpacked);
    ancestor_release(ancestor);
}

static Node *node_with_bound(double bound)
{
    return node_create((Node){.decision = NO_DECISION, .bound = bound});
}

static void assert_pops(NodeQueue *queue, double cutoff, double bound)
{
    Node *node = queue_pop(queue, NULL, cutoff);
    assert_non_null(node);
    assert_near(node->bound, bound, 0);
    node_free(node);
}

TEST(a_plunge_ends_when_its_bound_is_too_far_from_the_best)
{
    NodeQueue queue = {0};
    queue_push(&queue, node_with_bound(0));
    queue_push(&queue, node_with_bound(11));
    queue_push_child(&queue, node_with_bound(1));
    assert_pops(&queue, 10, 1);
    queue_push_child(&queue, node_with_bound(9));
    assert_pops(&queue, 10, 0);
    assert_pops(&queue, 10, 9);
    assert_null(queue_pop(&queue, NULL, 10));
    queue_free(&queue);
}

TEST(dealing_shares_out_the_best_nodes)
{
    NodeQueue queue = {0};
    for (int k = 9; k >= 0; k--)
        queue_push(&queue, node_with_bound(k));
    NodeList hands[3] = {{0}};
    queue_deal(&queue, hands, 3);
    assert_true(hands[1].count == 3 && hands[1].items[0]->bound == 1 && hands[2].items[2]->bound == 8);
    for (int k = 0; k <= 9; k += 3)
        assert_pops(&queue, INFINITY, k);
    free_nodes(&hands[1]);
    free_nodes(&hands[2]);
    for (int k = 9999; k >= 0; k--)
        queue_push(&queue, node_with_bound(k));
    queue_deal(&queue, hands, 2);
    assert_true(hands[1].count == 1024 && array_last(&hands[1])->bound == 2047);
    assert_int_equal(queue_count(&queue), 10000 - 1024);
    assert_pops(&queue, INFINITY, 0);
    free_nodes(&hands[1]);
    queue_free(&queue);
}

TEST(granularity_is_the_common_step_of_the_costs)
{
    Options options = default_options();
    Model *model = integer_model((double[]){0.75, -1.5, 0, 2.25}, 4, 0.1);
    Granularity granularity = objective_granularity(model, &options);
    assert_near(granularity.step, 0.75, 1e-15);
    assert_near(granular_bound(granularity, 0.2), 0.85, 1e-12);
    assert_near(granular_bound(granularity, 0.8500001), 0.8500001, 1e-12);
    assert_near(cutoff_below(granularity, &options, 1.6), 0.85, 1e-3);
    options.dual_reductions = false;
    assert_near(objective_granularity(model, &options).step, 0, 0);
    options.dual_reductions = true;
    model->integer[0] = false;
    assert_near(objective_granularity(model, &options).step, 0, 0);
    model->integer[0] = true;
    model->cost[0] = sqrt(2);
    assert_near(objective_granularity(model, &options).step, 0, 0);
    model_free(model);
}

typedef struct {
    const Model *model;
    Granularity granularity;
    Options options;
} Lattice;

static void assert_stays_of_interest(void *context, const double *values)
{
    const Lattice *lattice = context;
    double objective = model_objective(lattice->model, values);
    assert_true(granular_bound(lattice->granularity, objective - 1e-3) <= objective + 1e-9);
    assert_true(cutoff_below(lattice->granularity, &lattice->options, objective + 1e-3) >= objective);
    assert_true(cutoff_below(lattice->granularity, &lattice->options, objective) < objective);
}

TEST(granularity_never_skips_a_solution)
{
    Random random = {5};
    int granular = 0;
    for (int trial = 0; trial < 300; trial++) {
        Model *model = random_model(&random, (ModelShape){5, 0, 2, 4});
        Lattice lattice = {.model = model, .options = default_options()};
        lattice.granularity = objective_granularity(model, &lattice.options);
        granular += lattice.granularity.step > 0;
        enumerate_solutions(model, assert_stays_of_interest, &lattice);
        model_free(model);
    }
    assert_true(granular > 280);
}

TEST(each_tailing_off_rule_fires_alone)
{
    Options options = default_options();
    options.tailing_objective_rounds = options.tailing_gap_rounds = 3;
    options.tailing_objective_ratio = 0.33;
    options.tailing_gap_ratio = 0.99;
    DoubleArray shrinking = {(double[]){0, 64, 80, 84, 85}, 5, 5}, steady = {(double[]){0, 1, 2, 3, 4}, 5, 5};
    assert_true(is_tailing_off(&shrinking, INFINITY, &options));
    shrinking.count = 4;
    assert_false(is_tailing_off(&shrinking, INFINITY, &options));
    assert_false(is_tailing_off(&steady, INFINITY, &options));
    assert_false(is_tailing_off(&steady, 10, &options));
    assert_true(is_tailing_off(&steady, 1000, &options));
    options.tailing_gap_rounds = 0;
    assert_false(is_tailing_off(&steady, 1000, &options));
}

TEST(cutting_stalls_on_small_gains_and_sooner_on_dear_ones)
{
    DoubleArray cheap = {(double[]){0, 1, 2, 3, 4, 5}, 6, 6},
                dear = {(double[]){0, 1e9, 2e9, 4e9, 8e9, 16e9}, 6, 6};
    DoubleArray slowing = {(double[]){0, 100, 101, 102, 103, 104}, 6, 6};
    assert_false(has_stalled(&slowing, &cheap));
    assert_true(has_stalled(&slowing, &dear));
    assert_true(has_stalled(&(DoubleArray){(double[]){0, 100, 100, 100.01, 100.01, 100.02}, 6, 6}, &cheap));
    assert_false(has_stalled(&(DoubleArray){(double[]){7, 7, 7, 7, 7, 7}, 6, 6}, &cheap));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lease_carries_its_paths_bases_and_cuts_once_each),
        cmocka_unit_test(a_cut_short_lease_is_refused_and_a_damaged_one_does_no_harm),
        cmocka_unit_test(an_ancestor_keeps_decisions_apart_from_inferences),
        cmocka_unit_test(a_plunge_ends_when_its_bound_is_too_far_from_the_best),
        cmocka_unit_test(dealing_shares_out_the_best_nodes),
        cmocka_unit_test(granularity_is_the_common_step_of_the_costs),
        cmocka_unit_test(granularity_never_skips_a_solution),
        cmocka_unit_test(each_tailing_off_rule_fires_alone),
        cmocka_unit_test(cutting_stalls_on_small_gains_and_sooner_on_dear_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
