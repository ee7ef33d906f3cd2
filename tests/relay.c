/* What the master has for all ranks, on its way along their tree; and the tree of managers. */
#include "tests/support/check.h"

#include "tests/support/stage.h"

#define MASTER puppet_at(ROLE_MASTER, 0)
#define WORKER(index) puppet_at(ROLE_WORKER, index)
enum { RANKS = 100 };

static void send_numbers(int first, int end)
{
    for (int number = first; number < end; number++) {
        post_send_to_all(MASTER->post, ROLE_WORKER, &(Message){.kind = MESSAGE_CUTOFF, .cutoff = number});
        stage_run(0.01);
    }
}

static void let_pass(double seconds)
{
    for (int moment = 0; moment < 10 * seconds; moment++)
        stage_run(0.1);
}

static void assert_running_ranks_have(int count)
{
    for (int rank = 0; rank < RANKS; rank++) {
        if (stage.frozen[rank])
            continue;
        assert_int_equal(WORKER(rank)->heard.count, count);
        for (int number = 0; number < count; number++)
            assert_near(WORKER(rank)->heard.items[number].cutoff, number, 0);
    }
}

TEST(no_rank_sends_more_than_a_few_copies)
{
    stage_open(RANKS, LAYOUT_COMPACT, NULL);
    stage_begin_epoch();
    send_numbers(0, 9);
    let_pass(10);
    assert_running_ranks_have(9);
    for (int rank = 0; rank < RANKS; rank++) {
        assert_in_range(stage.ranks[rank]->timesheet.messages, 1, 10 * (RELAY_FANOUT + 1));
        assert_null(stage.ranks[rank]->relay.kept.first);
    }
    stage_close();
}

TEST(parcels_go_round_stalled_ranks_once_and_in_order)
{
    stage_open(RANKS, LAYOUT_COMPACT, NULL);
    stage.frozen[1] = stage.frozen[9] = stage.frozen[80] = true; /* each is below the one before */
    stage_begin_epoch();
    send_numbers(0, 3);
    assert_int_equal(WORKER(79)->creations, 0);
    let_pass(4);
    assert_running_ranks_have(3);
    assert_null(stage.ranks[0]->relay.kept.first);
    send_numbers(3, 5); /* with no wait this time */
    assert_running_ranks_have(5);
    memset(stage.frozen, 0, sizeof stage.frozen);
    let_pass(1);
    assert_running_ranks_have(5);
    assert_int_equal(stage.ranks[0]->relay.recipients.count, RELAY_FANOUT);
    stage_close();
}

TEST(what_a_rank_takes_with_it_when_it_dies_is_sent_again)
{
    stage_open(RANKS, LAYOUT_COMPACT, NULL);
    stage_begin_epoch();
    let_pass(1);
    stage.frozen[20] = true;
    send_numbers(0, 2);
    stage.frozen[2] = true;
    parcels_clear(&stage.mail[20]);
    stage.frozen[20] = false;
    let_pass(4);
    assert_running_ranks_have(2);
    stage_close();
}

static void check_groups(int ranks, int group_size)
{
    Layout layout = layout_plan(&(Launch){.group_size = group_size}, ranks);
    int members[ROLE_KINDS] = {0};
    for (int manager = 0; manager < layout.counts[ROLE_MANAGER]; manager++) {
        Crew crew = layout_crew(&layout, manager);
        assert_in_range(crew.count, 1, group_size);
        for (int member = 0; member < crew.count; member++)
            assert_int_equal(layout_superior(&layout, crew_member(crew, member)).index, manager);
        members[crew.kind] += crew.count;
    }
    assert_int_equal(members[ROLE_WORKER], layout.counts[ROLE_WORKER]);
    assert_int_equal(members[ROLE_MANAGER], layout.counts[ROLE_MANAGER] - 1);
    for (int rank = 0; layout.group_size > 0 && rank < ranks; rank++)
        assert_int_not_equal(layout_hosted(&layout, ROLE_MANAGER, rank) < 0,
                             layout_hosted(&layout, ROLE_WORKER, rank) < 0);
    for (int worker = 16; worker < layout.counts[ROLE_WORKER]; worker++)
        assert_true(layout_pool(&layout, worker).index > layout_pool(&layout, worker - 16).index);
}

TEST(no_manager_or_pool_serves_more_than_its_share)
{
    for (int ranks = 1; ranks < 200; ranks++)
        for (int group_size = 3; group_size < 12; group_size++)
            check_groups(ranks, group_size);
    check_groups(1024, 100);
    check_groups(20000, 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_rank_sends_more_than_a_few_copies),
        cmocka_unit_test(parcels_go_round_stalled_ranks_once_and_in_order),
        cmocka_unit_test(what_a_rank_takes_with_it_when_it_dies_is_sent_again),
        cmocka_unit_test(no_manager_or_pool_serves_more_than_its_share),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
