/* A plugin that steers local branching at random, against enumeration. */
#include "tests/support/handles.h"

#include <string.h>

#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/files.h"

enum { MOST_COLUMNS = 20, MOST_TREES = 8 };
enum { CREATED, OWN_ROWS, NEW_NODES, ABORTS, FINISHED, IMPROVED, EVENTS };
static const char *const event_names[EVENTS + 1] = {"created", "own_rows", "new_nodes",
                                                    "aborts",  "finished", "improved"};

/* What the events have told of each tree. */
typedef struct {
    bool created[MOST_TREES], finished[MOST_TREES];
    int64_t nodes[MOST_TREES];
} Diary;

static CoppiceCode unpack(CoppiceCall *call, const void *data, size_t size, void **diary)
{
    (void)call, (void)data, (void)size;
    *diary = NEW(Diary, 1);
    return COPPICE_OK;
}

static double draw(CoppiceCall *call, int least, int most)
{
    return least + floor(coppice_random(call) * (most - least + 1));
}

static void create_random_tree(CoppiceCall *call)
{
    const CoppiceModel *model = coppice_call_model(call);
    double centre[MOST_COLUMNS], values[MOST_COLUMNS];
    int columns[MOST_COLUMNS];
    for (int column = 0; column < model->columns; column++) {
        columns[column] = model->columns - 1 - column;
        centre[column] = draw(call, (int)model->lower[column], (int)model->upper[column]);
        values[column] = draw(call, -2, 2);
    }
    CoppiceNeighbourhood wanted = coppice_neighbourhood(call);
    wanted.centre = draw(call, 0, 1) ? centre : NULL;
    wanted.radius = (int)draw(call, 1, 6);
    wanted.fixing = draw(call, 0, 2) / 5;
    wanted.node_limit = draw(call, 0, 1) ? 0 : 30;
    if (draw(call, 0, 1)) {
        wanted.length = model->columns;
        wanted.columns = columns;
        wanted.values = draw(call, 0, 3) ? values : NULL;
        wanted.upper = draw(call, -8, 2) / 2;
    }
    coppice_count(call, OWN_ROWS, coppice_create_local_tree(call, &wanted) >= 0 && wanted.length > 0);
}

static CoppiceCode initial_solution(CoppiceCall *call, void *diary, const CoppiceNode *node)
{
    (void)node;
    memset(diary, 0, sizeof(Diary));
    assert_null(coppice_local_tree(call, 0));
    create_random_tree(call);
    return COPPICE_OK;
}

static CoppiceCode tree_created(CoppiceCall *call, void *state, const CoppiceLocalTree *tree)
{
    Diary *diary = state;
    assert_true(!diary->created[tree->index] && tree->nodes == 0 && isnan(tree->objective));
    diary->created[tree->index] = true;
    coppice_count(call, CREATED, 1);
    if (tree->index < 2)
        create_random_tree(call);
    return COPPICE_OK;
}

static CoppiceCode new_node(CoppiceCall *call, void *state, const CoppiceLocalTree *tree)
{
    Diary *diary = state;
    assert_true(diary->created[tree->index] && !diary->finished[tree->index]);
    assert_true(tree->nodes > diary->nodes[tree->index] && tree->nodes_since_improvement <= tree->nodes);
    diary->nodes[tree->index] = tree->nodes;
    coppice_count(call, NEW_NODES, 1);
    const CoppiceLocalTree *victim = coppice_local_tree(call, (int)draw(call, 0, 40));
    if (victim && victim->state == COPPICE_TREE_ACTIVE) {
        coppice_abort_local_tree(call, victim->index);
        assert_int_equal(victim->state, COPPICE_TREE_ABORTED);
        coppice_count(call, ABORTS, 1);
    }
    return COPPICE_OK;
}

static CoppiceCode tree_finished(CoppiceCall *call, void *state, const CoppiceLocalTree *tree)
{
    Diary *diary = state;
    assert_true(diary->created[tree->index] && !diary->finished[tree->index]);
    assert_true(tree->state != COPPICE_TREE_ACTIVE && tree->open_nodes == 0);
    diary->finished[tree->index] = true;
    coppice_count(call, FINISHED, 1);
    coppice_count(call, IMPROVED, !isnan(tree->objective));
    create_random_tree(call);
    return COPPICE_OK;
}

static const CoppicePlugin random_steering = {
    COPPICE_PLUGIN_HEADER,
    .name = "steering",
    .counters = event_names,
    .unpack = unpack,
    .destroy = free,
    .initial_solution = initial_solution,
    .tree_created = tree_created,
    .new_node = new_node,
    .tree_finished = tree_finished,
};

static Coppice *handle_for_trees(const Model *model, const CoppicePlugin *plugin)
{
    Coppice *coppice = handle_with(model, plugin, NULL);
    set_number(coppice, "local-trees", MOST_TREES);
    set_number(coppice, "cuts.root-rounds", 1);
    assert_succeeds(coppice, coppice_set_option(coppice, "heuristics", "off"));
    return coppice;
}

TEST(any_steering_keeps_the_optimum)
{
    Statistics total = {0};
    for (int seed = 0; seed < 150; seed++) {
        Model *model = random_hard_model(&(Random){hash_mix(1, (uint64_t)seed)}, 8000, 0);
        Coppice *coppice = handle_for_trees(model, &random_steering);
        vary_ranks(coppice, seed);
        set_number(coppice, "seed", seed);
        assert_succeeds(coppice, coppice_set_option(coppice, "kernel", seed % 2 ? "always" : "off"));
        assert_proves(coppice, model, enumerate_optimum(model), seed);
        statistics_add(&total, &coppice->outcome.statistics);
        coppice_free(coppice);
        model_free(model);
    }
    for (int event = 0; event < EVENTS; event++)
        if (total.plugin_counters[event] < 20)
            fail_msg("too few %s", event_names[event]);
    assert_int_equal(total.plugin_counters[CREATED], total.counters[LOCAL_TREES]);
    assert_true(total.counters[LOCAL_TREES_SEARCHED] > 100 && total.counters[STINTS_LENT] > 100);
}

/* The runs are shorter than the trees, so the search ends only if their nodes are kept. */
TEST(trees_go_on_after_each_checkpoint)
{
    int64_t legs = 0, searched = 0;
    for (int seed = 0; seed < 12; seed++) {
        Model *model = random_hard_model(&(Random){hash_mix(2, (uint64_t)seed)}, 30000, 0);
        Coppice *coppice = handle_for_trees(model, NULL);
        set_number(coppice, "local-trees.radius", 4);
        vary_ranks(coppice, seed);
        remove("saved");
        assert_succeeds(coppice, coppice_set_file(coppice, COPPICE_CHECKPOINT_FILE, "saved"));
        assert_succeeds(coppice, coppice_set_option(coppice, "resume", "on"));
        for (int leg = 1; leg == 1 || coppice_status(coppice) == COPPICE_NODE_LIMIT; leg++, legs++) {
            assert_true(leg < 1000);
            set_number(coppice, "node-limit", 10);
            assert_succeeds(coppice, coppice_solve(coppice));
        }
        assert_in_range(coppice->outcome.statistics.counters[LOCAL_TREES], 0, MOST_TREES);
        searched += coppice->outcome.statistics.counters[LOCAL_TREES_SEARCHED];
        assert_proves(coppice, model, enumerate_optimum(model), seed);
        coppice_free(coppice);
        model_free(model);
    }
    assert_true(legs > 40 && searched > 12);
}

static CoppiceCode create_fractional_row(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    (void)state, (void)node;
    coppice_create_local_tree(
        call, &(CoppiceNeighbourhood){.length = 1, .columns = (int[]){2}, .values = (double[]){0.5}});
    return COPPICE_OK;
}

static CoppiceCode create_later_tree(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    (void)state, (void)node;
    coppice_create_local_tree(call, &(CoppiceNeighbourhood){.reserved = {1}});
    return COPPICE_OK;
}

static CoppiceCode abort_missing_tree(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    (void)state, (void)node;
    coppice_abort_local_tree(call, 3);
    return COPPICE_OK;
}

static void assert_misuse(CoppicePlugin plugin, const char *message)
{
    Model *model = random_hard_model(&(Random){3}, 8000, 0);
    Coppice *coppice = handle_for_trees(model, &plugin);
    assert_int_not_equal(coppice_solve(coppice), COPPICE_OK);
    assert_contains(coppice_error(coppice), message);
    coppice_free(coppice);
    model_free(model);
}

TEST(a_misused_service_ends_the_solve_with_its_reason)
{
    assert_misuse(
        (CoppicePlugin){COPPICE_PLUGIN_HEADER, .name = "bad", .initial_solution = create_fractional_row},
        "0.5 is not whole");
    assert_misuse(
        (CoppicePlugin){COPPICE_PLUGIN_HEADER, .name = "bad", .initial_solution = create_later_tree},
        "`reserved` is not zero");
    assert_misuse(
        (CoppicePlugin){COPPICE_PLUGIN_HEADER, .name = "bad", .initial_solution = abort_missing_tree},
        "no tree 3");
    assert_misuse((CoppicePlugin){COPPICE_PLUGIN_HEADER, .name = "bad", .fix = abort_missing_tree},
                  "coppice_abort_local_tree");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_steering_keeps_the_optimum),
        cmocka_unit_test(trees_go_on_after_each_checkpoint),
        cmocka_unit_test(a_misused_service_ends_the_solve_with_its_reason),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
