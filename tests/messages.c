#include "tests/support/check.h"

#include <string.h>

#include "common/base/random.h"
#include "tests/support/example_message.h"
#include "tests/support/toy_search.h"

static Bytes pack(Message message, const Problem *problem)
{
    Wire wire = {0};
    wire_message(&wire, &message, problem);
    message_clear(&message);
    return wire.bytes;
}

static bool unpacks(Bytes bytes, const Problem *problem)
{
    Bytes exact = {COPY(bytes.data, bytes.size), bytes.size}; /* so that a sanitiser sees any overrun */
    Wire wire = wire_reader(exact);
    Message message;
    wire_message(&wire, &message, problem);
    message_clear(&message);
    free(exact.data);
    return !wire.failed;
}

#define assert_same(field) assert_memory_equal(&got->field, &sent->field, sizeof got->field)

static void assert_same_cuts(const CutList *got, const CutList *sent)
{
    assert_true(got->count == 1 && cuts_have_same_entries(got->items[0], sent->items[0]));
    assert_same(items[0]->scope);
}

static void assert_same_contents(const Message *got, const Message *sent)
{
    switch (sent->kind) {
    case MESSAGE_SOLUTION:
        assert_string_equal(got->solution.source, "dive");
        assert_same(solution.objective), assert_same(solution.values[0]);
        assert_same(solution.reduced_costs[0]), assert_non_null(got->solution.duals);
        break;
    case MESSAGE_INCUMBENT:
    case MESSAGE_RUNNER_UP:
        assert_true(got->solution.objective == 4 && !got->solution.duals && !got->solution.reduced_costs);
        break;
    case MESSAGE_LEASE:
        assert_same(lease.number), assert_same(lease.subtree.bound), assert_same(lease.subtree.open_nodes);
        assert_same(lease.subtree.first.estimate), assert_same(lease.subtree.root),
            assert_same(lease.rival.depth);
        assert_string_equal(got->lease.subtree.nodes.data, "nodes");
        break;
    case MESSAGE_REPORT:
        assert_same(report.status), assert_same(report.answers_request), assert_same(report.given.count);
        assert_string_equal(got->report.kept.data, "kept");
        assert_string_equal(got->report.given.items[1].nodes.data, "two");
        break;
    case MESSAGE_PSEUDOCOSTS:
        assert_same(pseudocosts.items[0].column), assert_same(pseudocosts.items[0].way);
        break;
    case MESSAGE_PRICE:
        assert_same(question.number), assert_same(question.farkas), assert_same(question.held.items[0]->hash);
        break;
    case MESSAGE_PRICED:
        assert_same(answer.number), assert_same(answer.bound), assert_same(answer.variables.items[0]->hash);
        break;
    case MESSAGE_EXTREME_POINTS:
        assert_same(extreme.lp_values[0]), assert_same_cuts(&got->extreme.points, &sent->extreme.points);
        break;
    case MESSAGE_LP_POINT:
    case MESSAGE_PAUSED:
        assert_same(point.request), assert_same(point.depth), assert_same(point.values[0]);
        assert_same(point.bounds.items[0].change.value), assert_same(point.bounds.items[0].scope);
        assert_same(point.separators), assert_same_cuts(&got->point.cuts, &sent->point.cuts);
        break;
    case MESSAGE_FOUND_CUTS:
    case MESSAGE_RESUME:
        assert_same(found.request), assert_same(found.last);
        assert_same_cuts(&got->found.cuts, &sent->found.cuts);
        break;
    case MESSAGE_SHARED_CUTS:
        assert_same(shared.depth), assert_same_cuts(&got->shared.cuts, &sent->shared.cuts);
        break;
    case MESSAGE_STINT:
    case MESSAGE_STINT_DONE:
        assert_same(stint.ticket), assert_same(stint.node_limit), assert_same(stint.parts_wanted);
        assert_same(stint.effort), assert_same(stint.incumbent), assert_same(stint.found);
        assert_same(stint.incomplete), assert_same(stint.parts.items[0].bound);
        break;
    case MESSAGE_RESTART:
        assert_same(restart.experience);
        assert_same(restart.in_tree), assert_same(restart.bounds.items[0].value);
        assert_same(restart.pseudocosts.items[0].way),
            assert_same_cuts(&got->restart.cuts, &sent->restart.cuts);
        break;
    case MESSAGE_EXPERIENCE:
        assert_same(experience);
        break;
    case MESSAGE_DONATE:
        assert_same(donate.number), assert_same(donate.parts), assert_same(donate.helpers.items[0]);
        break;
    case MESSAGE_BOUNDS:
        assert_same(bounds.items[0].column), assert_same(bounds.items[0].value);
        break;
    case MESSAGE_ROOT_BASIS:
        assert_string_equal(got->root.data, "root");
        break;
    case MESSAGE_ERRAND:
    case MESSAGE_ERRAND_DONE:
        assert_same(errand.ticket), assert_same(errand.iteration_limit),
            assert_same(errand.trials.items[0].gain);
        assert_same(errand.trials.items[0].value), assert_same(errand.trials.items[0].prunes);
        assert_string_equal(got->errand.node.data, "node");
        break;
    case MESSAGE_PROGRESS:
        assert_same(progress.bound), assert_same(progress.open_nodes);
        assert_same(progress.effort), assert_same(progress.finished);
        break;
    case MESSAGE_SCRATCH:
    case MESSAGE_WARNING:
        assert_string_equal(got->text, "a folder");
        break;
    case MESSAGE_SAVE:
    case MESSAGE_NEXT_PART:
        assert_same(save.number), assert_same(save.spokesman), assert_same(save.search_goes_on);
        break;
    case MESSAGE_KNOWLEDGE:
        assert_same(knowledge.save), assert_same(knowledge.statistics);
        assert_string_equal(got->knowledge.bytes.data, "learned");
        break;
    case MESSAGE_TREE_PART:
        assert_same(part.save), assert_same(part.open_nodes), assert_same(part.effort),
            assert_same(part.last);
        assert_string_equal(got->part.subtrees.data, "subtrees");
        break;
    case MESSAGE_FAILURE:
        assert_same(failure);
        break;
    default: /* the rest have no pointers or padding, and the farewell spans them all */
        assert_same(farewell);
    }
}

TEST(every_kind_of_message_comes_back_as_it_was_sent)
{
    Problem *problem = toy_problem(1);
    for (MessageKind kind = 0; kind < MESSAGE_KINDS; kind++) {
        Bytes bytes = pack(example_message(kind, problem), problem);
        Wire wire = wire_reader(bytes);
        Message got, sent = example_message(kind, problem);
        wire_message(&wire, &got, problem);
        assert_true(!wire.failed && wire.position == bytes.size);
        assert_true(got.kind == kind && got.from.kind == ROLE_POOL && got.from.index == 300);
        assert_same_contents(&got, &sent);
        message_clear(&got);
        message_clear(&sent);
        free(bytes.data);
    }
    problem_free(problem);
}

TEST(a_truncated_message_is_refused_and_a_damaged_one_is_read_safely)
{
    Problem *problem = toy_problem(1);
    Random random = {1};
    int refused = 0;
    for (MessageKind kind = 0; kind < MESSAGE_KINDS; kind++) {
        Bytes bytes = pack(example_message(kind, problem), problem);
        for (size_t size = 0; size < bytes.size; size++)
            assert_false(unpacks((Bytes){bytes.data, size}, problem));
        for (int trial = 0; trial < 500; trial++) {
            uint8_t *byte = &bytes.data[(size_t)(random_unit(&random) * (double)bytes.size)], before = *byte;
            *byte = (uint8_t)random_bits(&random);
            refused += !unpacks(bytes, problem);
            *byte = before;
        }
        assert_int_equal(unpacks(bytes, NULL), kind == MESSAGE_FAILURE);
        free(bytes.data);
    }
    assert_true(refused > 1000);
    problem_free(problem);
}

TEST(a_value_out_of_range_is_refused)
{
    Problem *problem = toy_problem(1);
    const Message wrong[] = {{MESSAGE_SHARED_CUTS, .shared = {.cuts = one_cut(problem->model->columns)}},
                             {MESSAGE_STATUS, .status = {.bound = NAN}},
                             {MESSAGE_STATUS, .status = {.open_nodes = -1}},
                             {MESSAGE_EXPERIENCE, .experience = {.search_work = 1e80}},
                             {MESSAGE_EXPERIENCE, .experience = {.records[RINS].growth = NAN}},
                             {MESSAGE_SOLUTION, .solution = {.values = NULL}}};
    for (int k = 0; k < COUNT_OF(wrong); k++) {
        Bytes bytes = pack(wrong[k], problem);
        assert_false(unpacks(bytes, problem));
        free(bytes.data);
    }
    problem_free(problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_message_comes_back_as_it_was_sent),
        cmocka_unit_test(a_truncated_message_is_refused_and_a_damaged_one_is_read_safely),
        cmocka_unit_test(a_value_out_of_range_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
