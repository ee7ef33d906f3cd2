#include "tests/support/check.h"

#include "common/base/clock.h"
#include "tests/support/stage.h"

#define MASTER puppet_at(ROLE_MASTER, 0)
#define MANAGER puppet_at(ROLE_MANAGER, 0)
#define POOL puppet_at(ROLE_POOL, 0)
#define WORKER(index) puppet_at(ROLE_WORKER, index)

static void open_and_begin(int ranks)
{
    stage_open(ranks, LAYOUT_COMPACT, NULL);
    stage_begin_epoch();
}

static void send_number(Puppet *from, Puppet *to, int number)
{
    post_send(from->post, post_address(to->post), &(Message){.kind = MESSAGE_REVOKE, .revoked = {number}});
}

static void send_stop(Puppet *to)
{
    post_send(MASTER->post, post_address(to->post), &(Message){.kind = MESSAGE_STOP});
}

static void take_step(Puppet *puppet, void (*step)(Puppet *))
{
    puppet->next_step = step;
    stage_run(0);
    assert_null(puppet->next_step);
}

static bool polls_stop(Puppet *puppet)
{
    return poll_says_stop(post_poll(puppet->post));
}

/* Layouts */

static void check_layout(LayoutKind kind, int pools, int ranks)
{
    Layout layout = layout_plan(&(Launch){.layout = kind, .cut_pools = pools}, ranks);
    int seated[ROLE_KINDS] = {0};
    for (int rank = 0; rank < ranks; rank++) {
        int roles = 0;
        for (RoleKind role = 0; role < ROLE_KINDS; role++) {
            int index = layout_hosted(&layout, role, rank);
            roles += index >= 0;
            if (index >= 0)
                assert_int_equal(index, seated[role]++);
        }
        assert_true(kind == LAYOUT_SPLIT ? roles == 1 : roles >= 2);
    }
    assert_memory_equal(seated, layout.counts, sizeof seated);
    assert_true(seated[ROLE_WORKER] >= 1 && seated[ROLE_WORKER] == seated[ROLE_GENERATOR]);
    assert_in_range(seated[ROLE_POOL], pools, pools + (kind == LAYOUT_SPLIT));
    if (kind != LAYOUT_SPLIT)
        assert_int_equal(seated[ROLE_WORKER], ranks - (kind == LAYOUT_AUTO && ranks >= 32));
}

TEST(every_layout_seats_each_role_once_and_leaves_no_rank_empty)
{
    for (LayoutKind kind = LAYOUT_AUTO; kind <= LAYOUT_SPLIT; kind++) {
        for (int ranks = 1; ranks <= 70; ranks++) {
            for (int pools = 1; pools <= 9; pools++) {
                bool fits = layout_fits(kind, pools, ranks, &(Error){0});
                assert_int_equal(fits, ranks >= pools + (kind == LAYOUT_SPLIT ? 4 : 0));
                if (fits)
                    check_layout(kind, pools, ranks);
            }
        }
    }
}

TEST(a_layout_that_does_not_fit_ends_every_rank_as_bad_input)
{
    stage_open(3, LAYOUT_COMPACT, NULL);
    stage.launch.layout = LAYOUT_SPLIT;
    Rank *fitting = stage.ranks[0];
    stage.ranks[0] = rank_create(&stage.launch, fitting->transport, fitting->link, 0, 3);
    Error error = stage_close();
    rank_free(fitting, NULL);
    assert_int_equal(error.kind, ERROR_BAD_INPUT);
    assert_non_null(strstr(error.message, "needs 5 ranks"));
}

/* Polls */

static void poll_from_handler(Puppet *puppet)
{
    int heard = POOL->heard.count;
    send_number(puppet, POOL, 0);
    assert_false(polls_stop(puppet));
    assert_false(polls_stop(WORKER(0)));
    assert_int_equal(POOL->heard.count, heard);
}

static void do_nothing(Puppet *puppet)
{
    (void)puppet;
}

static void long_step(Puppet *worker)
{
    int own_ticks = worker->ticks, ticks = MANAGER->ticks;
    POOL->next_step = do_nothing;
    MANAGER->on_message = poll_from_handler;
    send_number(WORKER(1), worker, 1);
    send_number(WORKER(1), MANAGER, 0);
    stage.now += 1;
    assert_false(polls_stop(worker));
    assert_true(MANAGER->heard.count == 1 && POOL->heard.count == 1 && MANAGER->ticks == ticks + 1);
    send_number(WORKER(1), worker, 2);
    assert_false(polls_stop(worker));
    send_number(WORKER(1), worker, 3);
    assert_true(worker->heard.count == 0 && worker->ticks == own_ticks && POOL->next_step);
}

TEST(a_poll_serves_other_roles_runs_no_step_and_keeps_its_own_messages_in_order)
{
    stage_open(2, LAYOUT_COMPACT, NULL);
    stage.problem->options.silence_limit = INFINITY;
    stage_begin_epoch();
    stage.ranks[0]->next_heartbeat = INFINITY;
    take_step(WORKER(0), long_step);
    assert_int_equal(WORKER(0)->heard.count, 3);
    for (int k = 0; k < 3; k++)
        assert_int_equal(WORKER(0)->heard.items[k].revoked.serial, k + 1);
    assert_null(POOL->next_step);
    stage_close();
}

static void step_until_awaited(Puppet *worker)
{
    Message request = {.kind = MESSAGE_DONATE, .donate = {.parts = 1}};
    post_send(MANAGER->post, post_address(worker->post), &request);
    assert_false(polls_stop(worker) || post_holds_plea(worker->post));
    array_push(&request.donate.helpers, 1);
    post_send(MANAGER->post, post_address(worker->post), &request);
    message_clear(&request);
    assert_false(polls_stop(worker) || post_holds_call(worker->post));
    assert_true(post_holds_plea(worker->post));
}

TEST(a_request_for_nodes_is_a_plea_only_if_idle_workers_wait_on_it)
{
    stage_open(2, LAYOUT_COMPACT, NULL);
    stage_begin_epoch();
    take_step(WORKER(0), step_until_awaited);
    assert_false(post_holds_plea(WORKER(0)->post));
    stage_close();
}

static void step_until_stopped(Puppet *worker)
{
    send_number(worker, MANAGER, 0);
    assert_false(polls_stop(worker));
    send_stop(worker);
    send_number(MASTER, worker, 0);
    assert_true(polls_stop(worker));
    assert_int_equal(worker->heard.count + MASTER->heard.count, 0);
}

TEST(a_role_in_a_long_step_is_stopped_after_it_and_then_gets_nothing)
{
    open_and_begin(1);
    take_step(WORKER(0), step_until_stopped);
    int ticks = WORKER(0)->ticks;
    WORKER(0)->next_step = do_nothing;
    stage_run(1);
    assert_true(WORKER(0)->heard.count == 1 && WORKER(0)->heard.items[0].kind == MESSAGE_STOP);
    assert_true(WORKER(0)->next_step && WORKER(0)->ticks == ticks);
    const Message *farewell = puppet_last(MASTER, MESSAGE_FAREWELL);
    assert_int_equal(farewell->from.kind, ROLE_WORKER);
    assert_int_equal(farewell->farewell.statistics.counters[MESSAGES_SENT], 1);
    assert_true(farewell->farewell.statistics.counters[BYTES_SENT] > 0);
    stage_close();
}

static void spend_time(Puppet *puppet)
{
    (void)puppet;
    nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
}

static void poll_a_slow_manager(Puppet *worker)
{
    send_number(worker, MANAGER, 0);
    assert_false(polls_stop(worker));
}

TEST(time_in_a_poll_is_booked_once_to_the_role_that_spent_it)
{
    double started = wall_seconds();
    open_and_begin(1);
    MANAGER->on_message = spend_time;
    take_step(WORKER(0), poll_a_slow_manager);
    double manager = post_statistics(MANAGER->post)->busy_seconds;
    assert_true(manager >= 0.02);
    assert_true(manager + post_statistics(WORKER(0)->post)->busy_seconds <= wall_seconds() - started);
    stage_close();
}

static void poll_for_ten_silences(Puppet *puppet)
{
    for (int k = 0; k < 1000; k++) {
        stage.now += stage.problem->options.silence_limit / 100;
        assert_false(polls_stop(puppet));
    }
}

TEST(only_a_rank_that_works_sends_heartbeats)
{
    open_and_begin(2);
    stage_run(1000);
    assert_int_equal(puppet_count(MANAGER, MESSAGE_HEARTBEAT), 0);
    take_step(puppet_at(ROLE_GENERATOR, 1), poll_for_ten_silences);
    assert_in_range(puppet_count(MANAGER, MESSAGE_HEARTBEAT), 20, 100);
    assert_int_equal(puppet_last(MANAGER, MESSAGE_HEARTBEAT)->from.index, 1);
    stage_close();
}

/* Epochs */

static void restart_and_free_the_problem(Puppet *master)
{
    Problem *old = stage.problem;
    send_number(WORKER(0), MANAGER, 1);
    send_number(WORKER(0), master, 1);
    send_number(master, WORKER(1), 1);
    stage.problem = problem_create(old->original, &old->options, &(Statistics){0}, (Poll){0});
    post_begin_epoch(master->post, stage.problem);
    assert_true(!WORKER(0)->post && !MANAGER->post);
    problem_free(old);
    assert_false(polls_stop(master));
}

TEST(nothing_from_an_old_epoch_reaches_a_new_role)
{
    open_and_begin(3);
    stage.frozen[1] = true;
    take_step(MASTER, restart_and_free_the_problem);
    assert_true(WORKER(0)->creations == 2 && WORKER(1)->creations == 1 && WORKER(2)->creations == 2);
    send_number(WORKER(1), MANAGER, 1);
    send_number(WORKER(1), WORKER(2), 1);
    send_number(WORKER(1), MASTER, 1);
    stage_run(0);
    assert_int_equal(MANAGER->heard.count + WORKER(2)->heard.count + MASTER->heard.count, 0);
    stage_close();
}

TEST(a_message_that_outruns_its_epoch_waits_for_it)
{
    open_and_begin(3);
    stage.frozen[1] = true;
    stage_begin_epoch();
    Parcel *epoch = parcels_pop(&stage.mail[1]);
    send_number(WORKER(2), WORKER(1), 7);
    stage.frozen[1] = false;
    stage_run(0);
    assert_int_equal(WORKER(1)->heard.count, 0);
    parcels_push(&stage.mail[1], epoch);
    stage_run(0);
    assert_true(WORKER(1)->creations == 2 && puppet_last(WORKER(1), MESSAGE_REVOKE)->revoked.serial == 7);
    stage_close();
}

static void restart(Puppet *master)
{
    post_begin_epoch(master->post, stage.problem);
}

static void step_through_a_restart(Puppet *worker)
{
    send_number(worker, MASTER, 0);
    assert_true(polls_stop(worker));
    assert_true(worker->post && worker->creations == 1);
}

TEST(a_restart_from_a_handler_waits_for_the_step_that_it_interrupts)
{
    open_and_begin(1);
    MASTER->on_message = restart;
    take_step(WORKER(0), step_through_a_restart);
    assert_int_equal(WORKER(0)->creations, 2);
    stage_close();
}

/* Queues and failures */

static void flood_the_second_worker(Puppet *puppet)
{
    for (int k = 0; k < 20000; k++) {
        post_send(MANAGER->post, (Address){ROLE_WORKER, 1}, &(Message){.kind = MESSAGE_PSEUDOCOSTS});
        if (k % 1000 == 0)
            send_number(MANAGER, WORKER(1), k);
        assert_false(polls_stop(puppet));
    }
}

TEST(a_role_that_is_not_reading_loses_advice_and_nothing_else)
{
    for (int polling = 0; polling < 2; polling++) {
        open_and_begin(2);
        take_step(WORKER(polling), flood_the_second_worker);
        assert_in_range(puppet_count(WORKER(1), MESSAGE_PSEUDOCOSTS), 1000, 5000);
        assert_int_equal(puppet_count(WORKER(1), MESSAGE_REVOKE), 20);
        stage_close();
    }
}

static void run_out_of_memory(Puppet *puppet)
{
    (void)puppet;
    out_of_memory();
}

static void assert_failure_says(const char *words)
{
    assert_int_equal(puppet_count(MASTER, MESSAGE_FAILURE), 1);
    assert_non_null(strstr(puppet_last(MASTER, MESSAGE_FAILURE)->failure.message, words));
}

/* Does what a transport does, once that rank has ended for lack of memory. */
static void assert_ends_for_lack_of_memory(int rank)
{
    assert_true(stage.ranks[rank]->ended && stage.ranks[rank]->outcome == ERROR_NO_MEMORY);
    for (int other = 0; other < stage.launch.ranks; other++)
        rank_end_for_lack_of_memory(stage.ranks[other]);
    assert_int_equal(stage_close().kind, ERROR_NO_MEMORY);
}

TEST(a_role_out_of_memory_ends_its_rank_and_is_never_called_again)
{
    for (int rank = 0; rank < 2; rank++) {
        open_and_begin(2);
        take_step(WORKER(rank), run_out_of_memory);
        assert_non_null(WORKER(rank)->post); /* so it was not destroyed */
        assert_null(puppet_at(ROLE_GENERATOR, rank)->post);
        assert_ends_for_lack_of_memory(rank);
    }
}

static void poll_a_failing_master(Puppet *worker)
{
    send_number(worker, MASTER, 0);
    assert_true(polls_stop(worker));
}

TEST(a_lack_of_memory_in_a_poll_spares_the_role_that_polls)
{
    open_and_begin(3);
    MASTER->on_message = run_out_of_memory;
    take_step(WORKER(0), poll_a_failing_master);
    assert_null(WORKER(0)->post);
    assert_ends_for_lack_of_memory(0);
}

TEST(a_malformed_message_or_problem_is_a_failure)
{
    for (int whole_problem = 0; whole_problem < 2; whole_problem++) {
        open_and_begin(2);
        if (whole_problem)
            restart(MASTER);
        else
            send_number(MANAGER, WORKER(1), 1);
        stage.mail[1].first->bytes.size--;
        stage_run(0);
        assert_failure_says("malformed");
        assert_int_equal(WORKER(1)->heard.count, 0);
        stage_close();
    }
}

/* The real transports */

enum { NUMBERS = 200 };

static void count_to_the_master(Puppet *worker)
{
    for (int k = 0; k < NUMBERS; k++)
        post_send(worker->post, THE_MASTER, &(Message){.kind = MESSAGE_REVOKE, .revoked = {k}});
}

static void end_when_all_have_counted(Puppet *master)
{
    if (master->heard.count == 3 * NUMBERS)
        post_end_launch(master->post, ERROR_NONE);
}

/* Runs the stage's puppets on ranks of a real transport. */
static Error launch_puppets(TransportKind transport, int seed)
{
    Launch launch = stage.launch;
    launch.transport = transport;
    launch.seed = (uint64_t)seed;
    Post *on_stage = MASTER->post;
    MASTER->next_step = restart;
    Error error = {0};
    launch_roles(&launch, &error);
    MASTER->post = on_stage;
    return error;
}

TEST(messages_between_two_ranks_keep_their_order)
{
    int switches = 0;
    for (int seed = 0; seed < 40; seed++) {
        stage_open(3, LAYOUT_COMPACT, NULL);
        MASTER->on_message = end_when_all_have_counted;
        for (int k = 0; k < 3; k++)
            WORKER(k)->next_step = count_to_the_master;
        assert_int_equal(launch_puppets(seed % 4 ? TRANSPORT_SEEDED : TRANSPORT_THREADS, seed).kind,
                         ERROR_NONE);
        int expected[3] = {0};
        for (int k = 0; k < MASTER->heard.count; k++) {
            const Message *message = &MASTER->heard.items[k];
            assert_int_equal(message->revoked.serial, expected[message->from.index]++);
            switches += k > 0 && message->from.index != message[-1].from.index;
        }
        stage_close();
    }
    assert_true(switches > 2 * 40);
}

TEST(a_seeded_deadlock_is_an_error)
{
    stage_open(4, LAYOUT_COMPACT, NULL);
    assert_non_null(strstr(launch_puppets(TRANSPORT_SEEDED, 1).message, "deadlock"));
    stage_close();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_seats_each_role_once_and_leaves_no_rank_empty),
        cmocka_unit_test(a_layout_that_does_not_fit_ends_every_rank_as_bad_input),
        cmocka_unit_test(a_poll_serves_other_roles_runs_no_step_and_keeps_its_own_messages_in_order),
        cmocka_unit_test(a_request_for_nodes_is_a_plea_only_if_idle_workers_wait_on_it),
        cmocka_unit_test(a_role_in_a_long_step_is_stopped_after_it_and_then_gets_nothing),
        cmocka_unit_test(time_in_a_poll_is_booked_once_to_the_role_that_spent_it),
        cmocka_unit_test(only_a_rank_that_works_sends_heartbeats),
        cmocka_unit_test(nothing_from_an_old_epoch_reaches_a_new_role),
        cmocka_unit_test(a_message_that_outruns_its_epoch_waits_for_it),
        cmocka_unit_test(a_restart_from_a_handler_waits_for_the_step_that_it_interrupts),
        cmocka_unit_test(a_role_that_is_not_reading_loses_advice_and_nothing_else),
        cmocka_unit_test(a_role_out_of_memory_ends_its_rank_and_is_never_called_again),
        cmocka_unit_test(a_lack_of_memory_in_a_poll_spares_the_role_that_polls),
        cmocka_unit_test(a_malformed_message_or_problem_is_a_failure),
        cmocka_unit_test(messages_between_two_ranks_keep_their_order),
        cmocka_unit_test(a_seeded_deadlock_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
