/* The pool role, behind a post that only records what is sent. */
#include "tests/support/check.h"

#include "common/base/numerics.h"
#include "common/base/random.h"
#include "cutpool/pool.h"
#include "cutpool/store.h"

#define COLUMNS 12

struct Post {
    int index, pools;
    Statistics statistics;
    Model model;
    Problem problem;
    void *role;
    int answers, passed_on[6];
    CutList found;
};

Address post_address(const Post *post)
{
    return (Address){ROLE_POOL, post->index};
}

int post_role_count(const Post *post, RoleKind kind)
{
    assert_int_equal(kind, ROLE_POOL);
    return post->pools;
}

int post_ranks_in_process(const Post *post)
{
    (void)post;
    return 1;
}

int post_ranks_on_host(const Post *post)
{
    (void)post;
    return 1;
}

const CoppicePlugin *post_plugin(const Post *post)
{
    (void)post;
    return NULL;
}

Poll post_poll(Post *post)
{
    (void)post;
    return (Poll){0};
}

bool post_holds_advice(const Post *post)
{
    (void)post;
    return false;
}

Statistics *post_statistics(Post *post)
{
    return &post->statistics;
}

void post_send(Post *post, Address to, const Message *message)
{
    if (message->kind == MESSAGE_SHARED_CUTS) {
        assert_int_equal(to.kind, ROLE_POOL);
        post->passed_on[to.index] += message->shared.cuts.count;
        return;
    }
    assert_int_equal(message->kind, MESSAGE_FOUND_CUTS);
    assert_true(to.kind == ROLE_WORKER && to.index == 4 && message->found.last);
    assert_int_equal(message->found.request, ++post->answers);
    cut_list_clear(&post->found);
    for (int k = 0; k < message->found.cuts.count; k++)
        array_push(&post->found, cut_retain(message->found.cuts.items[k]));
}

static Post *open_pool(Options options)
{
    Post *post = NEW(Post, 1);
    *post = (Post){.index = 1, .pools = 6, .model = {.columns = COLUMNS}};
    post->problem = (Problem){.model = &post->model, .options = options};
    post->role = pool_role.create(post, &post->problem);
    return post;
}

static void close_pool(Post *post)
{
    pool_role.handle(post->role, &(Message){.kind = MESSAGE_STOP});
    pool_role.destroy(post->role);
    cut_list_free(&post->found);
    free(post);
}

static Options with_rule(PoolCheckRule rule)
{
    Options options = default_options();
    options.pool_check = rule;
    return options;
}

static void share(Post *post, RoleKind sender, Cut *cut, int depth)
{
    Message message = {.kind = MESSAGE_SHARED_CUTS, .from = {sender, 0}, .shared = {.depth = depth}};
    array_push(&message.shared.cuts, cut);
    pool_role.handle(post->role, &message);
    cut_list_free(&message.shared.cuts);
}

/* Asks about the point with this value in every column, and returns the number of cuts in the answer. */
static int ask(Post *post, double value, int depth)
{
    double values[COLUMNS];
    for (int column = 0; column < COLUMNS; column++)
        values[column] = value;
    int request = post->answers + 1;
    Message message = {.kind = MESSAGE_LP_POINT,
                       .from = {ROLE_WORKER, 4},
                       .point = {.request = request, .depth = depth, .values = values}};
    pool_role.handle(post->role, &message);
    assert_int_equal(post->answers, request);
    return post->found.count;
}

/* Each seed has a direction of its own, and the cut is tight where all values are `level`. */
static Cut *make_cut(int seed, double factor, double level)
{
    Random random = {(uint64_t)seed};
    int index[COLUMNS], length = random_between(&random, 2, COLUMNS);
    double value[COLUMNS], sum = 0;
    for (int k = 0; k < length; k++) {
        index[k] = k;
        value[k] = factor * (0.1 + random_unit(&random));
        sum += value[k];
    }
    return cut_create((SparseVector){length, index, value}, level * sum, SCOPE_GLOBAL, MIR_CUTS);
}

static int64_t counted(const Post *post, Counter counter)
{
    return post->statistics.counters[counter];
}

TEST(the_most_violated_cuts_come_back_with_their_origin)
{
    Post *post = open_pool(default_options());
    assert_int_equal(ask(post, 1, 0), 0);
    double efficacies[400], ones[COLUMNS];
    for (int column = 0; column < COLUMNS; column++)
        ones[column] = 1;
    for (int k = 0; k < COUNT_OF(efficacies); k++) {
        Cut *cut = make_cut(k, 1, k / 200.0);
        cut->finder = 7;
        efficacies[k] = cut_efficacy(cut, ones);
        share(post, ROLE_WORKER, cut, 0);
    }
    int served = ask(post, 1, 0), as_good = 0;
    assert_in_range(served, 50, 199);
    double least = INFINITY;
    for (int k = 0; k < served; k++) {
        assert_true(post->found.items[k]->finder == 7 && post->found.items[k]->source == MIR_CUTS);
        least = smaller(least, cut_efficacy(post->found.items[k], ones));
    }
    for (int k = 0; k < COUNT_OF(efficacies); k++)
        as_good += efficacies[k] >= least;
    assert_int_equal(as_good, served);
    assert_int_equal(counted(post, POOL_CUTS_SERVED), served);
    assert_int_equal(counted(post, POOL_CUTS_CHECKED), COUNT_OF(efficacies));
    assert_int_equal(post->statistics.components[POOL_CUTS].calls, 2);
    close_pool(post);
}

TEST(of_scaled_twins_only_the_tightest_stays)
{
    Post *post = open_pool(default_options());
    Random random = {5};
    for (int pass = 0; pass < 4; pass++)
        for (int seed = 0; seed < 90; seed++)
            share(post, ROLE_WORKER,
                  make_cut(seed, exp(10 * random_unit(&random) - 5), (double[]){2, 1, 1, 3}[pass]), 0);
    assert_int_equal(counted(post, POOL_CUTS_STORED), 90);
    assert_int_equal(counted(post, POOL_DUPLICATES), 270);
    pool_role.tick(post->role, 0);
    assert_int_equal(post->passed_on[0], 180);
    assert_int_equal(ask(post, 1.5, 0), 90);
    assert_int_equal(ask(post, 1, 0), 0);
    share(post, ROLE_WORKER, make_cut(0, -1, 1), 0); /* the opposite side is no twin */
    assert_int_equal(ask(post, 0, 0), 1);
    close_pool(post);
}

/* Pool 1 is below pool 0, and above pools 4 and 5. */
TEST(global_cuts_spread_to_neighbours_in_bounded_batches)
{
    Post *post = open_pool(default_options());
    Cut *local = make_cut(1, 1, 0);
    local->scope = 3;
    share(post, ROLE_WORKER, local, 3);
    share(post, ROLE_WORKER, make_cut(2, 1, 0), 0);
    share(post, ROLE_POOL, make_cut(3, 1, 0), 0);
    pool_role.tick(post->role, 1);
    assert_memory_equal(post->passed_on, ((int[]){1, 0, 0, 0, 2, 2}), sizeof post->passed_on);
    assert_int_equal(ask(post, 1, 5), 2);
    for (int seed = 4; seed < 1000; seed++)
        share(post, ROLE_WORKER, make_cut(seed, 1, 0), 0);
    pool_role.tick(post->role, 1.001);
    assert_int_equal(post->passed_on[0], 1);
    pool_role.tick(post->role, 2);
    assert_int_equal(post->passed_on[0], 1 + 200);
    close_pool(post);
}

TEST(a_pool_that_is_switched_off_still_answers)
{
    Options options = default_options();
    options.enabled[POOL_CUTS] = false;
    Post *post = open_pool(options);
    share(post, ROLE_WORKER, make_cut(1, 1, 0), 0);
    assert_int_equal(ask(post, 1, 0), 0);
    close_pool(post);
}

TEST(a_cut_is_purged_after_a_run_of_satisfied_checks)
{
    Options options = with_rule(POOL_CHECK_ALL);
    options.pool_max_age = 4;
    Post *post = open_pool(options);
    share(post, ROLE_WORKER, make_cut(1, 1, 1), 0);
    for (int run = 3; run <= 4; run++) {
        for (int k = 0; k < run; k++)
            ask(post, 0, 0);
        assert_int_equal(ask(post, 2, 0), run == 3);
    }
    assert_int_equal(counted(post, POOL_CUTS_PURGED), 1);
    share(post, ROLE_WORKER, make_cut(1, 1, 1), 0);
    assert_int_equal(ask(post, 2, 0), 1);
    close_pool(post);
}

TEST(each_rule_checks_the_cuts_that_it_names)
{
    for (PoolCheckRule rule = POOL_CHECK_ALL; rule <= POOL_CHECK_BOTH; rule++) {
        bool by_depth = rule == POOL_CHECK_SHALLOWER || rule == POOL_CHECK_BOTH;
        bool by_age = rule == POOL_CHECK_RECENT || rule == POOL_CHECK_BOTH;
        Post *post = open_pool(with_rule(rule));
        for (int seed = 0; seed < 80; seed++)
            share(post, ROLE_WORKER, make_cut(seed, 1, 1), seed % 2 ? 3 : 6);
        assert_int_equal(ask(post, 2, 3), by_depth ? 40 : 80);
        for (int k = 0; k < 20; k++)
            ask(post, 0, 6);
        assert_int_equal(ask(post, 2, 6) < 40, by_age);
        for (int k = 0; k < 20; k++)
            ask(post, 2, 6);
        assert_int_equal(post->found.count, 80);
        close_pool(post);
    }
}

TEST(a_full_store_keeps_to_its_limits_and_to_its_useful_cuts)
{
    Random random = {9};
    for (int round = 0; round < 60; round++) {
        Options options = with_rule(POOL_CHECK_ALL);
        options.pool_max_cuts = round % 2 ? 1000 : random_between(&random, 0, 40);
        options.pool_max_bytes = round % 2 ? random_between(&random, 0, 9000) : 1 << 20;
        Statistics statistics = {0};
        CutStore *store = cut_store_create(&options, &statistics);
        CutList found = {0};
        for (int seed = 0; seed < 200; seed++) {
            Cut *cut = make_cut(seed, 1, seed == 0 ? -1 : 1);
            cut_store_add(store, cut, 0, (PathKeys){0});
            cut_release(cut);
            cut_list_clear(&found);
            cut_store_separate(store, (double[COLUMNS]){0}, 0, (PathKeys){0}, 10, &found);
            assert_true(cut_store_count(store) <= options.pool_max_cuts);
            assert_true(cut_store_bytes(store) <= options.pool_max_bytes);
        }
        const int64_t *counters = statistics.counters;
        assert_int_equal(counters[POOL_CUTS_STORED] - counters[POOL_CUTS_PURGED], cut_store_count(store));
        if (options.pool_max_cuts > 1 && options.pool_max_bytes > 1000)
            assert_true(found.count == 1 && counters[POOL_CUTS_PURGED] > 100);
        cut_list_free(&found);
        cut_store_free(store);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_most_violated_cuts_come_back_with_their_origin),
        cmocka_unit_test(of_scaled_twins_only_the_tightest_stays),
        cmocka_unit_test(global_cuts_spread_to_neighbours_in_bounded_batches),
        cmocka_unit_test(a_pool_that_is_switched_off_still_answers),
        cmocka_unit_test(a_cut_is_purged_after_a_run_of_satisfied_checks),
        cmocka_unit_test(each_rule_checks_the_cuts_that_it_names),
        cmocka_unit_test(a_full_store_keeps_to_its_limits_and_to_its_useful_cuts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
