/* The generator role, driven by hand through a post that records what it sends. */
#include "tests/support/check.h"

#include "common/formats/formats.h"
#include "cutgen/generator.h"
#include "lp/engine/lp.h"

struct Post {
    Statistics statistics;
    ARRAY(FoundCuts) answers;
    int polls;
    bool stopping;
};

static const Address worker = {ROLE_WORKER, 3};

Address post_address(const Post *post)
{
    (void)post;
    return (Address){ROLE_GENERATOR, worker.index};
}

int post_role_count(const Post *post, RoleKind kind)
{
    (void)post;
    (void)kind;
    return 1;
}

int post_generators_per_worker(const Post *post)
{
    (void)post;
    return 1;
}

const CoppicePlugin *post_plugin(const Post *post)
{
    (void)post;
    return NULL;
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

static bool should_stop(void *context)
{
    Post *post = context;
    post->polls++;
    return post->stopping;
}

Poll post_poll(Post *post)
{
    return (Poll){should_stop, post};
}

void post_send(Post *post, Address to, const Message *message)
{
    assert_true(message->kind == MESSAGE_FOUND_CUTS && to.kind == worker.kind && to.index == worker.index);
    FoundCuts answer = {message->found.request, message->found.last, {0}};
    for (int k = 0; k < message->found.cuts.count; k++)
        array_push(&answer.cuts, cut_retain(message->found.cuts.items[k]));
    array_push(&post->answers, answer);
}

typedef struct {
    Post post;
    Problem *problem;
    double *values; /* the LP optimum */
    void *role;
} Fixture;

static int set_up(void **state)
{
    Fixture *fixture = *state = NEW(Fixture, 1);
    Model *model = read_model(SAMPLE_DIR "/p0033.mps", (Warnings){0}, (Poll){0}, &(Error){0});
    assert_non_null(model);
    Options options = default_options();
    options.presolve = false;
    Statistics statistics = {0};
    fixture->problem = problem_create(model, &options, &statistics, (Poll){0});
    Lp *lp = lp_create(fixture->problem->model, &options, &statistics, (Poll){0});
    assert_int_equal(lp_solve_cold(lp), LP_OPTIMAL);
    fixture->values = COPY(lp_solution(lp)->values, fixture->problem->model->columns);
    fixture->role = generator_role.create(&fixture->post, fixture->problem);
    lp_free(lp);
    model_free(model);
    return 0;
}

static int tear_down(void **state)
{
    Fixture *fixture = *state;
    generator_role.destroy(fixture->role);
    for (int k = 0; k < fixture->post.answers.count; k++)
        cut_list_free(&fixture->post.answers.items[k].cuts);
    array_free(&fixture->post.answers);
    problem_free(fixture->problem);
    free(fixture->values);
    free(fixture);
    return 0;
}

static void send_point(Fixture *fixture, int64_t request, bool wanted)
{
    Message message = {.kind = MESSAGE_LP_POINT, .from = worker, .point.request = request};
    message.point.values = COPY(fixture->values, fixture->problem->model->columns);
    for (int component = 0; component < COMPONENT_COUNT; component++)
        message.point.separators[component] = wanted;
    int polls = fixture->post.polls;
    generator_role.handle(fixture->role, &message);
    assert_int_equal(fixture->post.polls, polls);
    message_clear(&message);
}

static int64_t calls(const Fixture *fixture)
{
    int64_t total = 0;
    for (int component = 0; component < COMPONENT_COUNT; component++)
        total += fixture->post.statistics.components[component].calls;
    return total;
}

static int run_until_idle(Fixture *fixture)
{
    int steps = 0;
    while (generator_role.step(fixture->role))
        steps++;
    return steps;
}

static void each_step_runs_one_separator_and_the_last_answer_says_so(void **state)
{
    Fixture *fixture = *state;
    assert_false(generator_role.step(fixture->role));
    send_point(fixture, 7, true);
    int steps = run_until_idle(fixture);
    const Post *post = &fixture->post;
    assert_true(steps > 1 && calls(fixture) == steps && post->answers.count > 1);
    for (int k = 0; k < post->answers.count; k++) {
        FoundCuts answer = post->answers.items[k];
        assert_true(answer.request == 7 && answer.last == (k == post->answers.count - 1));
        assert_true(answer.last || answer.cuts.count > 0);
        for (int cut = 0; cut < answer.cuts.count; cut++) {
            assert_true(cut_efficacy(answer.cuts.items[cut], fixture->values) > 0);
            assert_int_equal(answer.cuts.items[cut]->source, answer.cuts.items[0]->source);
        }
    }
    assert_int_equal(post->statistics.components[GOMORY_CUTS].calls, 0);
    assert_int_equal(post->statistics.counters[POINTS_SEPARATED], 1);
}

static void a_point_that_asks_for_nothing_is_still_answered(void **state)
{
    Fixture *fixture = *state;
    send_point(fixture, 1, false);
    assert_int_equal(run_until_idle(fixture), 1);
    assert_true(calls(fixture) == 0 && fixture->post.answers.count == 1 &&
                fixture->post.answers.items[0].last);
}

static void a_separator_that_is_switched_off_does_not_run(void **state)
{
    Fixture *fixture = *state;
    fixture->problem->options.enabled[COVER_CUTS] = false;
    send_point(fixture, 1, true);
    run_until_idle(fixture);
    assert_int_equal(fixture->post.statistics.components[COVER_CUTS].calls, 0);
    assert_true(fixture->post.statistics.components[MIR_CUTS].found > 0);
}

static void a_newer_point_replaces_an_unfinished_one(void **state)
{
    Fixture *fixture = *state;
    const Post *post = &fixture->post;
    send_point(fixture, 1, true);
    assert_true(generator_role.step(fixture->role));
    int earlier = post->answers.count;
    send_point(fixture, 2, true);
    run_until_idle(fixture);
    for (int k = earlier; k < post->answers.count; k++)
        assert_int_equal(post->answers.items[k].request, 2);
    assert_true(array_last(&post->answers).last);
    send_point(fixture, 3, true);
    assert_int_equal(post->statistics.counters[POINTS_SUPERSEDED], 1);
    assert_int_equal(post->statistics.counters[POINTS_SEPARATED], 1);
}

static void separators_give_up_when_the_poll_says_stop(void **state)
{
    Fixture *fixture = *state;
    fixture->post.stopping = true;
    send_point(fixture, 1, true);
    run_until_idle(fixture);
    assert_true(fixture->post.polls > 0 && fixture->post.answers.count == 1);
    assert_int_equal(fixture->post.answers.items[0].cuts.count, 0);
}

#define WITH_FIXTURE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(each_step_runs_one_separator_and_the_last_answer_says_so),
        WITH_FIXTURE(a_point_that_asks_for_nothing_is_still_answered),
        WITH_FIXTURE(a_separator_that_is_switched_off_does_not_run),
        WITH_FIXTURE(a_newer_point_replaces_an_unfinished_one),
        WITH_FIXTURE(separators_give_up_when_the_poll_says_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
