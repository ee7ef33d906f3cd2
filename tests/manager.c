/* The tree manager, with a test speaking for the master and the workers. */
#include "tests/support/check.h"

#include "tests/support/stage.h"
#include "treemanager/manager.h"

#define MASTER puppet_at(ROLE_MASTER, 0)
#define WORKER(index) puppet_at(ROLE_WORKER, index)
#define MOMENT 0.06 /* long enough for progress to be told */

static void say_ready(int worker)
{
    puppet_says(WORKER(worker), THE_MANAGER, (Message){.kind = MESSAGE_READY});
}

/* Worker 0 has the root, and the others are idle. */
static void begin_search(int workers)
{
    stage_open(workers, LAYOUT_COMPACT, &manager_role);
    stage_begin_epoch();
    for (int worker = 0; worker < workers; worker++)
        say_ready(worker);
}

static const Lease *lease_of(int worker)
{
    return &puppet_last(WORKER(worker), MESSAGE_LEASE)->lease;
}

static WorkerStatus status_of(int worker, int revision, double bound, int open_nodes)
{
    LeaseNumber number = lease_of(worker)->number;
    number.revision = revision;
    return (WorkerStatus){number, bound, open_nodes, INFINITY, {1, 10}, 0};
}

static void say_status(int worker, WorkerStatus status)
{
    puppet_says(WORKER(worker), THE_MANAGER, (Message){.kind = MESSAGE_STATUS, .status = status});
}

static Bytes text_bytes(const char *text)
{
    return (Bytes){(uint8_t *)text, strlen(text)};
}

/* Keeps "kept", and gives one node named "given" for each of the bounds. */
static void say_report(int worker, WorkerStatus status, int parts, const double *bounds)
{
    Report report = {status, text_bytes("kept"), .answers_request = true};
    for (int k = 0; k < parts; k++)
        array_push(&report.given, (Subtree){text_bytes("given"), bounds[k], .open_nodes = 1});
    puppet_says(WORKER(worker), THE_MANAGER, (Message){.kind = MESSAGE_REPORT, .report = report});
    free(report.given.items);
}

static void say_incumbent(double objective)
{
    puppet_says(MASTER, THE_MANAGER, (Message){.kind = MESSAGE_INCUMBENT, .solution = {objective}});
}

static Progress last_progress(void)
{
    return puppet_last(MASTER, MESSAGE_PROGRESS)->progress;
}

static Progress progress_soon(void)
{
    stage_run(MOMENT);
    return last_progress();
}

static int64_t final_count(Counter counter)
{
    puppet_says(MASTER, THE_MANAGER, (Message){.kind = MESSAGE_STOP});
    return puppet_last(MASTER, MESSAGE_FAREWELL)->farewell.statistics.counters[counter];
}

TEST(a_report_replaces_its_lease_and_no_bound_falls)
{
    begin_search(2);
    assert_true(lease_of(0)->subtree.nodes.size == 0 && lease_of(0)->subtree.bound == -INFINITY);
    say_report(0, status_of(0, 0, 10, 5), 0, NULL);
    say_report(0, status_of(0, 1, 12, 3), 3, (double[]){14, 2, 13});
    assert_near(lease_of(1)->subtree.bound, 10, 0);
    say_status(0, status_of(0, 1, 99, 9)); /* of a revision that is gone */
    say_status(1, status_of(1, 0, 12.1, 2));
    assert_true(progress_soon().bound == 12 && last_progress().open_nodes == 3 + 2 + 2);
    say_report(0, status_of(0, 2, INFINITY, 0), 0, NULL);
    assert_near(lease_of(0)->subtree.bound, 13, 0);
    assert_int_equal(final_count(DONATIONS), 3);
    assert_int_equal(final_count(LEASES), 3);
    stage_close();
}

TEST(subtrees_are_leased_by_the_strategy_in_force)
{
    stage_open(2, LAYOUT_COMPACT, &manager_role);
    stage.problem->options.node_selection = SELECT_WORST_BOUND;
    stage.problem->options.later_node_selection = SELECT_BEST_BOUND;
    stage_begin_epoch();
    say_ready(0);
    say_report(0, status_of(0, 0, 20, 1), 4, (double[]){12, 14, 11, 13});
    say_ready(1);
    assert_true(lease_of(1)->subtree.bound == 14 && lease_of(1)->rival.bound == 13);
    assert_near(progress_soon().bound, 11, 0);
    say_incumbent(30);
    say_report(1, status_of(1, 0, INFINITY, 0), 0, NULL);
    assert_near(lease_of(1)->subtree.bound, 11, 0);
    stage_close();
}

TEST(the_bound_holds_for_subtrees_that_another_strategy_has_ranked)
{
    begin_search(2);
    Subtree given[] = {{text_bytes("given"), 11, .open_nodes = 2, .first = {.bound = 40, .depth = 9}},
                       {text_bytes("given"), 12, .open_nodes = 2, .first = {.bound = 30, .depth = 9}},
                       {text_bytes("given"), 13, .open_nodes = 2, .first = {.bound = 20, .depth = 9}}};
    Report report = {status_of(0, 0, 50, 1), text_bytes("kept"), .given = {given, 3, 3}};
    puppet_says(WORKER(0), THE_MANAGER, (Message){.kind = MESSAGE_REPORT, .report = report});
    assert_near(progress_soon().bound, 11, 0);
    say_status(1, status_of(1, 0, 45, 1));
    assert_near(progress_soon().bound, 12, 0);
    stage_close();
}

TEST(a_silent_worker_loses_its_last_reported_lease_and_is_welcome_back)
{
    begin_search(2);
    say_report(0, status_of(0, 0, 10, 5), 0, NULL);
    say_status(0, status_of(0, 1, 20, 4));
    stage_run(0.9 * stage.problem->options.silence_limit);
    puppet_says(WORKER(0), THE_MANAGER, (Message){.kind = MESSAGE_HEARTBEAT});
    stage_run(0.9 * stage.problem->options.silence_limit);
    assert_int_equal(puppet_count(WORKER(0), MESSAGE_REVOKE), 0);
    stage_run(0.2 * stage.problem->options.silence_limit);
    assert_int_equal(puppet_count(WORKER(0), MESSAGE_REVOKE), 1);
    assert_string_equal(lease_of(1)->subtree.nodes.data, "kept");
    assert_true(lease_of(1)->subtree.bound == 10 && progress_soon().bound == 20);

    say_report(0, status_of(0, 1, 30, 1), 1, (double[]){30});
    assert_int_equal(puppet_count(WORKER(0), MESSAGE_REVOKE), 2);
    say_ready(0);
    say_ready(0);
    assert_true(puppet_count(WORKER(0), MESSAGE_LEASE) == 1 && progress_soon().open_nodes == 5);
    stage_run(1.5 * stage.problem->options.silence_limit); /* it has shown that silences can be this long */
    say_report(1, status_of(1, 0, 10, 3), 2, (double[]){11, 12});
    say_ready(0);
    assert_true(puppet_count(WORKER(0), MESSAGE_LEASE) == 2 && lease_of(0)->subtree.bound == 11);
    assert_true(final_count(STALE_REPORTS) == 1 && final_count(LEASES_RECLAIMED) == 1);
    stage_close();
}

TEST(a_report_that_skips_a_revision_does_not_finish_the_search)
{
    begin_search(2);
    say_report(0, status_of(0, 1, INFINITY, 0), 0, NULL);
    assert_false(progress_soon().finished);
    assert_int_equal(final_count(LEASES), 2);
    assert_int_equal(final_count(STALE_REPORTS), 1);
    stage_close();
}

TEST(pruning_counts_only_once_the_master_holds_the_solution)
{
    begin_search(2);
    say_status(0, status_of(0, 0, 3, 2));
    WorkerStatus statuses[] = {status_of(0, 0, 5, 2), status_of(0, 0, 6, 1), status_of(0, 1, INFINITY, 0)};
    statuses[0].incumbent = statuses[1].incumbent = 20;
    statuses[2].incumbent = 8;
    say_status(0, statuses[0]);
    assert_near(progress_soon().bound, 3, 0);
    say_report(0, statuses[1], 1, (double[]){9});
    say_report(0, statuses[2], 0, NULL);
    say_incumbent(20.000001);
    assert_true(progress_soon().bound == 3 && puppet_count(WORKER(1), MESSAGE_LEASE) == 0);
    say_incumbent(20);
    assert_true(progress_soon().bound == 6 && lease_of(1)->subtree.bound == 9);
    say_report(1, status_of(1, 0, INFINITY, 0), 0, NULL);
    assert_false(progress_soon().finished);
    say_incumbent(7);
    assert_true(last_progress().finished);
    stage_close();
}

TEST(a_lease_finished_by_a_solution_that_was_lost_is_searched_again)
{
    begin_search(2);
    WorkerStatus status = status_of(0, 0, INFINITY, 0);
    status.incumbent = 8;
    say_report(0, status, 0, NULL);
    stage_run(2 * stage.problem->options.silence_limit);
    assert_false(progress_soon().finished);
    assert_true(final_count(LEASES) == 2 && final_count(LEASES_RECLAIMED) == 1);
    stage_close();
}

TEST(the_incumbent_drops_queued_subtrees_that_cannot_beat_it)
{
    begin_search(1);
    say_report(0, status_of(0, 0, 1, 1), 3, (double[]){5, 4, 6});
    say_incumbent(5);
    say_report(0, status_of(0, 1, 1, 1), 1, (double[]){5});
    assert_int_equal(progress_soon().open_nodes, 2);
    stage_run(1e6);
    assert_int_equal(WORKER(0)->heard.count, 1);
    stage_close();
}

TEST(progress_is_told_at_a_bounded_rate_but_the_node_limit_at_once)
{
    begin_search(1);
    stage.problem->options.node_limit = 1500;
    WorkerStatus status = status_of(0, 0, 1, 1);
    for (status.effort.nodes = 1; status.effort.nodes < 1000; status.effort.nodes++) {
        say_status(0, status);
        stage_run(0.001);
    }
    assert_in_range(puppet_count(MASTER, MESSAGE_PROGRESS), 15, 22);
    say_report(0, status, 0, NULL);
    assert_int_equal(progress_soon().effort.nodes, 1000);
    int told = puppet_count(MASTER, MESSAGE_PROGRESS);
    stage_run(10);
    status = status_of(0, 1, 1, 1);
    status.effort.nodes = 499;
    say_status(0, status);
    assert_int_equal(puppet_count(MASTER, MESSAGE_PROGRESS), told);
    status.effort.nodes = 500;
    say_status(0, status);
    assert_true(last_progress().effort.nodes == 1500 && last_progress().effort.lp_iterations == 20);
    final_count(LEASES);
    assert_int_equal(puppet_count(MASTER, MESSAGE_PROGRESS), told + 2);
    stage_close();
}

/* Three busy workers, with no request in flight. */
static void begin_with_bounds(double first, double second, double third)
{
    begin_search(3);
    say_report(0, status_of(0, 0, 0, 1), 2, (double[]){0, 0});
    say_status(0, status_of(0, 1, first, 10));
    say_status(1, status_of(1, 0, second, 10));
    say_status(2, status_of(2, 0, third, 10));
    assert_int_equal(puppet_count(WORKER(0), MESSAGE_DONATE), 1);
}

TEST(the_best_donor_is_asked_once_and_the_next_when_it_is_slow)
{
    begin_with_bounds(1.02, 1.01, 1);
    say_report(2, status_of(2, 0, INFINITY, 0), 0, NULL);
    assert_int_equal(puppet_last(WORKER(1), MESSAGE_DONATE)->donate.parts, 1);
    assert_int_equal(puppet_count(WORKER(0), MESSAGE_DONATE), 1);
    for (int k = 0; k < 10; k++)
        stage_run(MOMENT);
    assert_true(puppet_count(WORKER(1), MESSAGE_DONATE) == 1 && puppet_count(WORKER(0), MESSAGE_DONATE) == 2);
    stage_close();
}

TEST(idle_workers_do_not_all_feed_on_the_best_donor)
{
    enum { BUSY = 9, IDLE = 3, NODES_EACH = 100 };
    begin_search(BUSY + IDLE);
    Report report = {status_of(0, 0, 1, NODES_EACH), text_bytes("kept"), .answers_request = true};
    for (int k = 1; k < BUSY; k++)
        array_push(&report.given, (Subtree){text_bytes("given"), 1 + k, .open_nodes = NODES_EACH});
    puppet_says(WORKER(0), THE_MANAGER, (Message){.kind = MESSAGE_REPORT, .report = report});
    free(report.given.items);
    int donors = 0;
    for (int worker = 0; worker < BUSY + IDLE; worker++)
        donors += puppet_count(WORKER(worker), MESSAGE_DONATE) > 0;
    assert_int_equal(donors, IDLE);
    stage_close();
}

TEST(a_worker_with_much_worse_nodes_gets_some_of_the_best)
{
    begin_with_bounds(10, 11, 12);
    say_incumbent(20);
    stage_run(1);
    assert_int_equal(puppet_count(WORKER(0), MESSAGE_DONATE), 1);
    say_status(2, status_of(2, 0, 19, 10));
    stage_run(1);
    assert_int_equal(puppet_count(WORKER(0), MESSAGE_DONATE), 2);
    int64_t serial = lease_of(2)->number.serial;
    say_report(0, status_of(0, 1, 10, 5), 1, (double[]){10.5});
    assert_true(lease_of(2)->number.serial == serial && lease_of(2)->subtree.bound == 10.5);
    assert_int_equal(progress_soon().open_nodes, 5 + 10 + 10 + 1);
    assert_int_equal(final_count(LEASES_TOPPED_UP), 1);
    stage_close();
}

/* Worker 1 has asked for more, and a node of bound 3 is on its way to it. Returns its status from before. */
static WorkerStatus begin_with_an_addition(void)
{
    begin_search(2);
    say_report(0, status_of(0, 0, 1, 9), 1, (double[]){2});
    WorkerStatus status = status_of(1, 0, 5, 1);
    status.wanted = 1;
    say_status(1, status);
    assert_int_equal(puppet_count(WORKER(0), MESSAGE_DONATE), 2);
    say_report(0, status_of(0, 1, 7, 8), 1, (double[]){3});
    assert_true(puppet_count(WORKER(1), MESSAGE_LEASE) == 2 && lease_of(1)->number.grants == 2);
    return status;
}

TEST(an_addition_that_crosses_the_last_report_keeps_the_lease_open)
{
    WorkerStatus status = begin_with_an_addition();
    say_status(1, status); /* which asks for nothing more, since one is on its way */
    assert_int_equal(puppet_count(WORKER(0), MESSAGE_DONATE), 2);
    status.open_nodes = 0, status.bound = INFINITY;
    say_report(1, status, 0, NULL);
    say_report(0, status_of(0, 2, INFINITY, 0), 0, NULL);
    assert_true(progress_soon().bound == 3 && last_progress().open_nodes == 1 && !last_progress().finished);
    say_report(1, status_of(1, 1, INFINITY, 0), 0, NULL);
    assert_true(last_progress().finished);
    stage_close();
}

TEST(a_lost_worker_leaves_its_last_whole_report_and_all_that_came_after)
{
    WorkerStatus status = begin_with_an_addition();
    status.open_nodes = 4;
    say_report(1, status, 0, NULL);
    Report report = {status_of(1, 1, 6, 40), .omits_kept = true};
    puppet_says(WORKER(1), THE_MANAGER, (Message){.kind = MESSAGE_REPORT, .report = report});
    say_report(0, status_of(0, 2, INFINITY, 0), 0, NULL);
    assert_int_equal(progress_soon().open_nodes, 40);
    stage_run(1.1 * stage.problem->options.silence_limit);
    assert_int_equal(puppet_count(WORKER(1), MESSAGE_REVOKE), 1);
    assert_int_equal(progress_soon().open_nodes, 4 + 1);
    stage_close();
}

TEST(a_slow_donor_hears_of_more_idle_workers_that_can_help_it)
{
    begin_search(5);
    assert_int_equal(puppet_last(WORKER(0), MESSAGE_DONATE)->donate.helpers.count, 1);
    stage_run(MOMENT);
    stage_run(MOMENT);
    const DonationRequest *request = &puppet_last(WORKER(0), MESSAGE_DONATE)->donate;
    assert_true(puppet_count(WORKER(0), MESSAGE_DONATE) == 2 && request->parts == 4);
    assert_memory_equal(request->helpers.items, ((int[]){1, 2, 3, 4}), 4 * sizeof(int));
    stage_close();
}

static void say_bound(int worker, double lower)
{
    BoundChange bound = {0, false, stage.problem->model->lower[0] + lower};
    puppet_says(WORKER(worker), THE_MANAGER, (Message){.kind = MESSAGE_BOUNDS, .bounds = {&bound, 1, 1}});
}

TEST(only_bounds_that_are_news_go_on_and_in_one_batch)
{
    begin_search(3);
    say_bound(0, 0), say_bound(0, 2), say_bound(1, 1), say_bound(1, 3);
    stage_run(MOMENT);
    say_bound(2, 3);
    stage_run(MOMENT);
    assert_int_equal(puppet_count(WORKER(2), MESSAGE_BOUNDS), 1);
    assert_int_equal(puppet_last(WORKER(2), MESSAGE_BOUNDS)->bounds.count, 2);
    stage_close();
}

static void observe(int worker, int times)
{
    PseudocostEntries entries = {0};
    for (int k = 0; k < times; k++)
        array_push(&entries,
                   (PseudocostEntry){k % stage.problem->model->columns, {{.count = 1}, {.gain = 2}}});
    puppet_says(WORKER(worker), THE_MANAGER, (Message){.kind = MESSAGE_PSEUDOCOSTS, .pseudocosts = entries});
    array_free(&entries);
}

static double observations_heard(int worker)
{
    double count = 0;
    for (int k = 0; k < WORKER(worker)->heard.count; k++) {
        const Message *message = &WORKER(worker)->heard.items[k];
        for (int e = 0; message->kind == MESSAGE_PSEUDOCOSTS && e < message->pseudocosts.count; e++) {
            const BranchHistory *way = message->pseudocosts.items[e].way;
            assert_near(way[1].gain, 2 * way[0].count, 0);
            count += way[0].count;
        }
    }
    return count;
}

TEST(each_worker_hears_every_observation_of_the_others_once)
{
    begin_search(3);
    observe(0, 7);
    say_report(0, status_of(0, 0, 0, 1), 2, (double[]){0, 0});
    assert_true(observations_heard(0) == 0 && WORKER(1)->heard.items[0].kind == MESSAGE_PSEUDOCOSTS);
    for (int k = 0; k < 100; k++)
        observe(k % 2, k % 2 ? 1000 : 3000);
    assert_true(observations_heard(2) > 100000); /* unasked, since the log is bounded */
    for (int worker = 0; worker < 3; worker++)
        observe(worker, 0);
    assert_near(observations_heard(0), 50000, 0);
    assert_near(observations_heard(1), 150007, 0);
    assert_near(observations_heard(2), 200007, 0);
    stage_close();
}

static bool is_saved_as_outdated(bool search_goes_on, bool worker_answers)
{
    begin_search(1);
    Message save = {.kind = MESSAGE_SAVE, .save = {1, 0, search_goes_on}};
    puppet_says(MASTER, THE_MANAGER, save);
    assert_int_equal(puppet_count(MASTER, MESSAGE_TREE_PART), 0);
    if (worker_answers)
        puppet_says(WORKER(0), THE_MANAGER, save);
    else
        stage_run(4);
    Wire wire = wire_reader(puppet_last(MASTER, MESSAGE_TREE_PART)->part.subtrees);
    Subtree root = {0};
    wire_subtree_record(&wire, &root);
    assert_false(wire.failed);
    free(root.nodes.data);
    stage_close();
    return root.is_outdated;
}

/* The saved cuts may rest on a plugin's fixings that such a root lacks. */
TEST(a_saved_root_is_outdated_unless_its_worker_has_stopped_and_answered)
{
    assert_false(is_saved_as_outdated(false, true));
    assert_true(is_saved_as_outdated(false, false));
    assert_true(is_saved_as_outdated(true, true));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_report_replaces_its_lease_and_no_bound_falls),
        cmocka_unit_test(subtrees_are_leased_by_the_strategy_in_force),
        cmocka_unit_test(the_bound_holds_for_subtrees_that_another_strategy_has_ranked),
        cmocka_unit_test(a_silent_worker_loses_its_last_reported_lease_and_is_welcome_back),
        cmocka_unit_test(a_report_that_skips_a_revision_does_not_finish_the_search),
        cmocka_unit_test(pruning_counts_only_once_the_master_holds_the_solution),
        cmocka_unit_test(a_lease_finished_by_a_solution_that_was_lost_is_searched_again),
        cmocka_unit_test(the_incumbent_drops_queued_subtrees_that_cannot_beat_it),
        cmocka_unit_test(progress_is_told_at_a_bounded_rate_but_the_node_limit_at_once),
        cmocka_unit_test(the_best_donor_is_asked_once_and_the_next_when_it_is_slow),
        cmocka_unit_test(idle_workers_do_not_all_feed_on_the_best_donor),
        cmocka_unit_test(a_worker_with_much_worse_nodes_gets_some_of_the_best),
        cmocka_unit_test(an_addition_that_crosses_the_last_report_keeps_the_lease_open),
        cmocka_unit_test(a_lost_worker_leaves_its_last_whole_report_and_all_that_came_after),
        cmocka_unit_test(a_slow_donor_hears_of_more_idle_workers_that_can_help_it),
        cmocka_unit_test(only_bounds_that_are_news_go_on_and_in_one_batch),
        cmocka_unit_test(each_worker_hears_every_observation_of_the_others_once),
        cmocka_unit_test(a_saved_root_is_outdated_unless_its_worker_has_stopped_and_answered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
