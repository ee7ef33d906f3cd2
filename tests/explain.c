/* Explanations of infeasibility, against enumeration. */
#include "tests/support/check.h"

#include <string.h>

#include "common/base/numerics.h"
#include "common/base/random.h"
#include "master/api/handle.h"
#include "master/explain/explain.h"
#include "tests/support/enumerate.h"
#include "tests/support/files.h"

#define assert_ok(call) assert_int_equal(call, COPPICE_OK)

enum { MOST_COLUMNS = 4, NARROW_BOX = 9, WIDE_BOX = 60, NOTHING = -1 };

static Coppice *create_handle(void)
{
    Coppice *coppice = coppice_create();
    assert_ok(coppice_set_option(coppice, "threads", "1"));
    assert_ok(coppice_set_option(coppice, "cutoff", "-1000")); /* which must change nothing */
    return coppice;
}

/* Rows that pass near the middle of the box, so that integrality is often what they miss. */
static Coppice *random_handle(Random *random, int integers, int columns, int rows)
{
    Coppice *coppice = create_handle();
    for (int column = 0; column < columns; column++) {
        int lower = random_between(random, -2, 0);
        assert_ok(coppice_add_column(coppice, NULL, random_between(random, -3, 3), lower,
                                     random_between(random, 1, 3), column < integers));
    }
    for (int row = 0; row < rows; row++) {
        double values[MOST_COLUMNS], side = random_between(random, -5, 5) / 2.0;
        for (int column = 0; column < columns; column++)
            values[column] = random_between(random, -3, 3) * (random_between(random, 0, 3) > 0);
        int kind = random_between(random, 0, 4);
        assert_ok(coppice_add_row(coppice, NULL, kind < 2 ? -INFINITY : side - (kind == 2 ? 0.5 : 2),
                                  kind > 3 ? INFINITY : side + (kind < 2), columns, (int[]){0, 1, 2, 3},
                                  values));
    }
    return coppice;
}

/* Enumerates the set without one member. An integer with no bound stays within the box. */
static bool has_solution(const Model *model, const Conditions *set, int left_out, double box)
{
    Model *copy = model_copy(model);
    for (int row = 0; row < model->rows; row++)
        copy->row_lower[row] = -(copy->row_upper[row] = INFINITY);
    memset(copy->integer, 0, (size_t)model->columns * sizeof *copy->integer);
    for (int k = 0; k < set->count; k++)
        if (k != left_out && set->items[k].kind == COPPICE_INTEGRALITY)
            copy->integer[set->items[k].index] = true;
    for (int column = 0; column < model->columns; column++)
        copy->lower[column] = -(copy->upper[column] = copy->integer[column] ? box : INFINITY);
    double *to[] = {copy->row_lower, copy->row_upper, copy->lower, copy->upper};
    const double *from[] = {model->row_lower, model->row_upper, model->lower, model->upper};
    for (int k = 0; k < set->count; k++) {
        Condition condition = set->items[k];
        if (k != left_out && is_linear(condition))
            to[condition.kind][condition.index] = from[condition.kind][condition.index];
    }
    bool feasible = enumerate_optimum(copy) < INFINITY;
    model_free(copy);
    return feasible;
}

static void assert_claims_hold(const Model *model, const Conditions *set)
{
    assert_false(has_solution(model, set, NOTHING, NARROW_BOX));
    for (int k = 0; k < set->count; k++)
        if (set->items[k].needed)
            assert_true(has_solution(model, set, k, NARROW_BOX) || has_solution(model, set, k, WIDE_BOX));
}

typedef struct {
    int feasible, conflicts, members[COPPICE_INTEGRALITY + 1];
} Tally;

static void check_explanation(Coppice *coppice, Tally *tally)
{
    CoppiceConflict conflict;
    assert_ok(coppice_explain(coppice, &conflict));
    const Model *model = finished_model(coppice);
    bool feasible = enumerate_optimum(model) < INFINITY;
    assert_int_equal(conflict.finding, feasible ? COPPICE_NO_CONFLICT : COPPICE_IRREDUCIBLE_CONFLICT);
    Conditions set = {0};
    for (int k = 0; k < conflict.count; k++) {
        assert_true(conflict.conditions[k].needed);
        array_push(&set, (Condition){conflict.conditions[k].kind, conflict.conditions[k].index, true});
        tally->members[conflict.conditions[k].kind]++;
    }
    if (!feasible)
        assert_claims_hold(model, &set);
    tally->feasible += feasible;
    tally->conflicts += !feasible;
    array_free(&set);
    coppice_free(coppice);
}

static Tally check_random_models(int integers, int columns, int rows, int count)
{
    Random random = {(uint64_t)(integers + 10 * columns)};
    Tally tally = {0};
    for (int k = 0; k < count; k++)
        check_explanation(random_handle(&random, integers, columns, rows), &tally);
    assert_true(tally.feasible > 0 && tally.conflicts > count / 4);
    for (int kind = COPPICE_ROW_LOWER; kind <= COPPICE_COLUMN_UPPER; kind++)
        assert_true(tally.members[kind] > 0);
    return tally;
}

TEST(dropping_any_member_of_a_linear_conflict_leaves_a_solution)
{
    assert_int_equal(check_random_models(0, 4, 9, 200).members[COPPICE_INTEGRALITY], 0);
}

TEST(dropping_any_member_of_an_integer_conflict_leaves_a_solution)
{
    assert_true(check_random_models(3, 3, 4, 100).members[COPPICE_INTEGRALITY] > 20);
    assert_true(check_random_models(2, 3, 5, 100).members[COPPICE_INTEGRALITY] > 10);
}

static bool count_down(void *polls_left)
{
    return --*(int *)polls_left < 0;
}

TEST(whenever_it_is_stopped_the_set_so_far_is_infeasible)
{
    Random random = {7};
    int unfinished = 0;
    for (int k = 0; k < 12; k++) {
        Coppice *coppice = random_handle(&random, k % 2 * 3, 3, 6);
        const Model *model = finished_model(coppice);
        for (int polls = 0, polls_left = -1; polls_left < 0; polls += 1 + polls / 2) {
            polls_left = polls;
            Explanation explanation = explain(model, &coppice->options, (Warnings){0},
                                              (Poll){count_down, &polls_left}, &(Error){0});
            if (explanation.verdict == VERDICT_INFEASIBLE) {
                assert_claims_hold(model, &explanation.conflict);
                unfinished += !array_last(&explanation.conflict).needed;
            }
            array_free(&explanation.conflict);
        }
        coppice_free(coppice);
    }
    assert_true(unfinished > 10);
}

/* The expected statements are each followed by a semicolon. */
static void assert_explained_as(const char *text, const char *expected)
{
    Coppice *coppice = create_handle();
    CoppiceConflict conflict;
    assert_ok(coppice_read_model(coppice, write_text("model.lp", text)));
    assert_ok(coppice_set_file(coppice, COPPICE_CONFLICT_FILE, "conflict.lp"));
    for (int round = 0; round < 2; round++) { /* the conflict's file is its own explanation */
        assert_ok(coppice_explain(coppice, &conflict));
        assert_int_equal(conflict.finding, COPPICE_IRREDUCIBLE_CONFLICT);
        char statements[1024] = "";
        for (int k = 0, length = 0; k < conflict.count; k++)
            length += snprintf(statements + length, sizeof statements - (size_t)length, "%s;",
                               conflict.conditions[k].statement);
        assert_string_equal(statements, expected);
        assert_ok(coppice_read_model(coppice, "conflict.lp"));
        assert_ok(coppice_set_file(coppice, COPPICE_CONFLICT_FILE, NULL));
    }
    coppice_free(coppice);
}

TEST(a_row_or_column_may_conflict_with_itself)
{
    assert_explained_as("min x + y\nst\n r: x + y >= 1\nbounds\n 3 <= y <= 2\nend\n", "y >= 3;y <= 2;");
    assert_explained_as("min x + y\nst\n r: x >= 1\nbounds\n 0.2 <= y <= 0.8\ngeneral\n y\nend\n",
                        "y is integer;y >= 0.2;y <= 0.8;");
    assert_explained_as("min x\nst\n r: x >= 1\n empty: 0 x >= 1\nend\n", "0 >= 1;");
    assert_explained_as("max x\nst\n odd: 2 x - 4 y = 1\ngeneral\n x y\nend\n",
                        "2 x - 4 y >= 1;2 x - 4 y <= 1;x is integer;y is integer;");
}

TEST(an_entity_is_a_member_like_any_other)
{
    assert_explained_as(
        "min x\nst\n x >= 1\n y >= 1\n z <= 9\nsos\n one: S1:: x:1 y:2\n two: S1:: y:1 z:2\nend\n",
        "x >= 1;y >= 1;SOS1 of x, y;");
    assert_explained_as("min x\nst\n x >= 1\n x <= 2\nbounds\n 5 <= x <= 8\nsemi\n x\nend\n",
                        "x >= 1;x <= 2;x = 0 or 5 <= x;");
    assert_explained_as(
        "min x\nst\n x >= 3\n a: b = 1 -> x <= 2\n c: b = 0 -> x <= 1\n d: b = 0 -> x <= 7\nbin\n b\nend\n",
        "x >= 3;b = 1 -> x <= 2;b = 0 -> x <= 1;");
}

TEST(of_two_conflicts_the_short_one_is_shown)
{
    assert_explained_as("min a\nst\n a - b >= 1\n b - c >= 1\n c - d >= 1\n d - e >= 1\n e - a >= -3.5\n"
                        " low: -u - v <= -3\n high: u + v <= 2\nend\n",
                        "-u - v <= -3;u + v <= 2;");
}

TEST(a_long_chain_is_needed_whole)
{
    enum { LINKS = 400 };
    Coppice *coppice = create_handle();
    for (int k = 0; k <= LINKS; k++)
        assert_ok(coppice_add_column(coppice, NULL, 1, 0, LINKS - 1, false));
    for (int k = 0; k < LINKS; k++)
        assert_ok(coppice_add_row(coppice, NULL, 1, 5, 2, (int[]){k, k + 1}, (double[]){-1, 1}));
    CoppiceConflict conflict;
    assert_ok(coppice_explain(coppice, &conflict));
    assert_int_equal(conflict.finding, COPPICE_IRREDUCIBLE_CONFLICT);
    assert_int_equal(conflict.count, LINKS + 2);
    assert_string_equal(conflict.conditions[LINKS - 1].name, "r399");
    coppice_free(coppice);
}

TEST(an_interrupt_is_reported_and_then_forgotten)
{
    Coppice *coppice = create_handle();
    CoppiceConflict conflict;
    assert_ok(coppice_read_model(coppice, write_text("model.lp", "min x\nst\n x + y <= -1\n x >= y\nend\n")));
    coppice_interrupt(coppice);
    assert_ok(coppice_explain(coppice, &conflict));
    assert_int_equal(conflict.limit, COPPICE_INTERRUPTED);
    assert_true(conflict.finding == COPPICE_CONFLICT_SO_FAR || conflict.finding == COPPICE_UNDECIDED);
    assert_ok(coppice_explain(coppice, &conflict));
    assert_int_equal(conflict.limit, COPPICE_UNKNOWN);
    assert_int_equal(conflict.finding, COPPICE_IRREDUCIBLE_CONFLICT);
    coppice_free(coppice);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dropping_any_member_of_a_linear_conflict_leaves_a_solution),
        cmocka_unit_test(dropping_any_member_of_an_integer_conflict_leaves_a_solution),
        cmocka_unit_test(whenever_it_is_stopped_the_set_so_far_is_infeasible),
        cmocka_unit_test(a_row_or_column_may_conflict_with_itself),
        cmocka_unit_test(an_entity_is_a_member_like_any_other),
        cmocka_unit_test(of_two_conflicts_the_short_one_is_shown),
        cmocka_unit_test(a_long_chain_is_needed_whole),
        cmocka_unit_test(an_interrupt_is_reported_and_then_forgotten),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
