/* The manager and the transports together, on synthetic trees. Under mpirun it runs the MPI test alone. */
#include "tests/support/check.h"

#include "tests/support/toy_search.h"

static Launch seeded_launch(int seed, int ranks)
{
    bool split = ranks >= 5 && seed % 2 == 0;
    return (Launch){.transport = TRANSPORT_SEEDED,
                    .ranks = ranks,
                    .seed = (uint64_t)seed,
                    .layout = split ? LAYOUT_SPLIT : LAYOUT_AUTO,
                    .cut_pools = ranks > 5 ? 2 : 1,
                    .group_size = seed % 4 == 1 ? 3 + seed % 3 : 100};
}

static ToyResult search_to_the_end(Launch launch, ToyTree tree)
{
    ToyResult result = toy_search(launch, tree);
    if (!result.launched)
        fail_msg("seed %d, %d ranks: %s", (int)tree.seed, launch.ranks, result.error.message);
    assert_true(result.progress.finished);
    assert_true(result.progress.bound == INFINITY && result.progress.open_nodes == 0);
    assert_false(result.bound_was_wrong);
    if (tree.prune)
        assert_near(result.incumbent, result.optimum, 0);
    else if (launch.transport != TRANSPORT_MPI)
        assert_int_equal(result.unvisited, 0);
    return result;
}

TEST(every_node_is_searched_under_any_interleaving)
{
    int64_t donations = 0, visits = 0, nodes = 0;
    for (int seed = 0; seed < 300; seed++) {
        ToyResult result = search_to_the_end(seeded_launch(seed, 1 + seed % 13),
                                             (ToyTree){(uint64_t)seed, .depth = 8, .prune = seed % 3 == 0});
        assert_int_equal(result.farewells, result.roles);
        assert_int_equal(result.statistics.counters[LEASES_RECLAIMED], 0);
        assert_int_equal(result.statistics.counters[NODES], result.visits);
        assert_true(result.progress.effort.nodes <= result.visits);
        donations += result.statistics.counters[DONATIONS];
        if (seed % 3 != 0) {
            assert_true(result.progress.effort.nodes >= result.nodes);
            visits += result.visits;
            nodes += result.nodes;
        }
    }
    assert_true(donations > 1000);
    assert_true(visits < 1.02 * (double)nodes);
}

TEST(lost_and_stalled_ranks_cost_no_node_and_no_optimum)
{
    int64_t reclaimed = 0, stale = 0, missing_farewells = 0;
    for (int seed = 0; seed < 600; seed++) {
        Launch launch = seeded_launch(seed, 2 + seed % 11);
        launch.faults = (Faults){.lost_ranks = seed % 5, .stalled_ranks = seed / 5 % 4};
        ToyResult result = search_to_the_end(launch, (ToyTree){(uint64_t)seed, 8, .prune = seed % 3 == 0});
        reclaimed += result.statistics.counters[LEASES_RECLAIMED];
        stale += result.statistics.counters[STALE_REPORTS];
        missing_farewells += result.roles - result.farewells;
    }
    assert_true(reclaimed > 100);
    assert_true(stale > 10);
    assert_true(missing_farewells > 100);
}

TEST(a_restart_leaves_nothing_of_the_old_search)
{
    for (int seed = 0; seed < 200; seed++) {
        Launch launch = seeded_launch(seed, 1 + seed % 9);
        launch.faults.stalled_ranks = seed % 3;
        search_to_the_end(launch, (ToyTree){(uint64_t)seed, 7, .prune = true, .epochs = 3});
    }
}

TEST(the_search_ends_with_more_ranks_than_nodes)
{
    for (int seed = 0; seed < 60; seed++) {
        ToyResult result = search_to_the_end(seeded_launch(seed, 8 + seed), (ToyTree){.depth = seed % 3});
        assert_int_equal(result.visits, result.nodes);
        assert_int_equal(result.farewells, result.roles);
    }
}

TEST(a_thousand_ranks_share_a_tree)
{
    for (int seed = 0; seed < 4; seed++) { /* split, with many levels of managers, split, and with two */
        Launch launch = seeded_launch(seed, 1000);
        launch.faults = (Faults){.lost_ranks = 20, .stalled_ranks = 20};
        ToyResult result = search_to_the_end(launch, (ToyTree){(uint64_t)seed, .depth = 15});
        assert_true(result.statistics.counters[LEASES] > 1000);
    }
}

TEST(groups_under_sub_managers_lose_no_node_when_ranks_are_lost)
{
    int64_t topped_up = 0, reclaimed = 0;
    for (int seed = 0; seed < 150; seed++) {
        Launch launch = {.transport = TRANSPORT_SEEDED,
                         .ranks = 5 + seed % 60,
                         .seed = (uint64_t)seed,
                         .group_size = 3 + seed % 4,
                         .faults = {.lost_ranks = seed % 7, .stalled_ranks = seed % 5}};
        ToyResult result = search_to_the_end(
            launch, (ToyTree){(uint64_t)seed, 10, .prune = seed % 3 == 0, .epochs = 1 + (seed % 6 == 0)});
        topped_up += result.statistics.counters[LEASES_TOPPED_UP];
        reclaimed += result.statistics.counters[LEASES_RECLAIMED];
    }
    assert_true(topped_up > 1000 && reclaimed > 50);
}

TEST(eight_times_the_workers_and_nodes_do_not_triple_the_busiest_managers_load)
{
    enum { SEEDS = 5 }; /* the ratio differs twofold between them, so the median is judged */
    int within = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        int64_t most[2];
        for (int k = 0; k < 2; k++) {
            Launch launch = {
                .transport = TRANSPORT_SEEDED, .ranks = 21 << 3 * k, .seed = seed, .group_size = 20};
            most[k] = search_to_the_end(launch, (ToyTree){.depth = 13 + 3 * k}).most_sent_by_a_manager;
        }
        assert_true(most[0] > 100);
        within += most[1] < 3 * most[0];
    }
    assert_true(within > SEEDS / 2);
}

TEST(one_seed_gives_one_run)
{
    ToyTree tree = {.depth = 9};
    int64_t messages[3];
    for (int k = 0; k < 3; k++)
        messages[k] = toy_search(seeded_launch(1 + k / 2 * 2, 6), tree).statistics.counters[MESSAGES_SENT];
    assert_int_equal(messages[0], messages[1]);
    assert_int_not_equal(messages[0], messages[2]);
}

TEST(one_worker_is_asked_for_nothing_and_stops_at_the_node_limit)
{
    Launch launch = {.transport = TRANSPORT_THREADS, .ranks = 1, .cut_pools = 1};
    ToyResult result = toy_search(launch, (ToyTree){.depth = 12, .node_limit = 100});
    assert_true(result.launched && !result.progress.finished && result.progress.open_nodes > 0);
    assert_int_equal(result.visits, 100);
    assert_int_equal(result.progress.effort.nodes, 100);
    assert_int_equal(result.statistics.counters[LEASES], 1);
    assert_int_equal(result.statistics.counters[DONATIONS], 0);
}

static ToyTree tree_for_real_time(int seed)
{
    return (ToyTree){(uint64_t)seed, .depth = 13, .prune = seed % 3 == 0, .epochs = 1 + seed % 4 / 3};
}

TEST(threads_search_the_whole_tree)
{
    int64_t donations = 0;
    for (int seed = 0; seed < 24; seed++) {
        Launch launch = seeded_launch(seed, 1 + seed % 7);
        launch.transport = TRANSPORT_THREADS;
        donations += search_to_the_end(launch, tree_for_real_time(seed)).statistics.counters[DONATIONS];
    }
    assert_true(donations > 0);
}

TEST(processes_search_the_whole_tree)
{
    World *world = world_join(&(Error){0});
    assert_non_null(world);
    for (int seed = 0; seed < 8; seed++) {
        Launch launch = seeded_launch(seed, world_size(world));
        launch.transport = TRANSPORT_MPI;
        launch.world = world;
        ToyTree tree = tree_for_real_time(seed);
        if (world_rank(world) != 0) {
            assert_true(toy_search(launch, tree).launched);
            continue;
        }
        ToyResult result = search_to_the_end(launch, tree);
        assert_true(tree.prune || result.statistics.counters[NODES] >= result.nodes);
    }
    world_leave(world);
}

int main(void)
{
    const struct CMUnitTest under_mpirun[] = {cmocka_unit_test(processes_search_the_whole_tree)};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_node_is_searched_under_any_interleaving),
        cmocka_unit_test(lost_and_stalled_ranks_cost_no_node_and_no_optimum),
        cmocka_unit_test(a_restart_leaves_nothing_of_the_old_search),
        cmocka_unit_test(the_search_ends_with_more_ranks_than_nodes),
        cmocka_unit_test(a_thousand_ranks_share_a_tree),
        cmocka_unit_test(groups_under_sub_managers_lose_no_node_when_ranks_are_lost),
        cmocka_unit_test(eight_times_the_workers_and_nodes_do_not_triple_the_busiest_managers_load),
        cmocka_unit_test(one_seed_gives_one_run),
        cmocka_unit_test(one_worker_is_asked_for_nothing_and_stops_at_the_node_limit),
        cmocka_unit_test(threads_search_the_whole_tree),
    };
    return world_was_launched() ? cmocka_run_group_tests(under_mpirun, NULL, NULL)
                                : cmocka_run_group_tests(tests, NULL, NULL);
}
