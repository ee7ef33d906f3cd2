/* Round trips through our writers and readers, and through CoinUtils'. */
#include "tests/support/check.h"

#include "common/base/random.h"
#include "common/model/builder.h"
#include "tests/support/coin_files.h"
#include "tests/support/files.h"

static const char *const samples[] = {"afiro", "brandy", "finnis", "lseu", "p0033", "p0201", "p0548"};

static Model *round_trip(const Model *model, const char *path, WarningLog *log)
{
    Error error = {0};
    if (!write_model(model, path, log_warnings(log), &error))
        fail_msg("%s", error.message);
    return must_read(path, NULL);
}

static double random_value(Random *random)
{
    if (random_between(random, 0, 1))
        return random_between(random, -2, 2);
    return ldexp(random_unit(random) - 0.5,
                 random_between(random, 0, 2) ? 1 : random_between(random, -300, 60));
}

static void random_interval(Random *random, double *lower, double *upper)
{
    double a = random_value(random), b = random_between(random, 0, 5) ? random_value(random) : a;
    *lower = random_between(random, 0, 3) ? fmin(a, b) : -INFINITY;
    *upper = random_between(random, 0, 3) ? fmax(a, b) : INFINITY;
}

/* With free, ranged and empty rows, unused columns, and numbers that need all their digits. */
static Model *awkward_model(Random *random)
{
    ModelBuilder builder = {.maximize = random_between(random, 0, 1), .offset = random_value(random)};
    double lower, upper;
    for (int left = random_between(random, 0, 12); left > 0; left--) {
        random_interval(random, &lower, &upper);
        bool crossed = isfinite(lower) && isfinite(upper) && random_between(random, 0, 9) == 0;
        builder_add_column(&builder, NULL, random_value(random), crossed ? upper : lower,
                           crossed ? lower : upper, random_between(random, 0, 1));
    }
    for (int left = random_between(random, 0, 12); left > 0; left--) {
        random_interval(random, &lower, &upper);
        int row = builder_add_row(&builder, NULL, lower, upper), density = random_between(random, 0, 3);
        for (int column = 0; column < builder.columns.count; column++)
            if (random_between(random, 1, 3) <= density)
                builder_add_entry(&builder, row, column, random_value(random));
    }
    return builder_finish(&builder);
}

TEST(random_models_come_back_bit_for_bit)
{
    static const char *const paths[] = {"a.mps", "a.lp", "a.MPS.gz", "a.lp.gz"};
    Random random = {1};
    for (int trial = 0; trial < 400; trial++) {
        WarningLog log;
        Model *model = awkward_model(&random),
              *again = round_trip(model, paths[trial % COUNT_OF(paths)], &log);
        assert_same_model(again, model, 0);
        model_free(model);
        model_free(again);
    }
}

static Model *model_named(const char *const *names, int count)
{
    ModelBuilder builder = {.name = duplicate_text("my model"), .objective_name = duplicate_text("cost")};
    for (int k = 0; k < count; k++) {
        builder_add_column(&builder, names[k], k % 2, 0, k % 3, true);
        builder_add_entry(&builder, builder_add_row(&builder, names[k], 1, INFINITY), k, 2);
    }
    return builder_finish(&builder);
}

static void assert_names_become(const char *path, const char *const *names, const char *const *expected,
                                int count)
{
    WarningLog log;
    Model *model = model_named(names, count), *again = round_trip(model, path, &log);
    assert_int_equal(log.count, names != expected);
    assert_same_model(again, model, 0);
    assert_string_equal(again->name, "my model");
    for (int k = 0; k < count; k++) {
        assert_string_equal(again->column_names[k], expected[k]);
        assert_string_equal(again->row_names[k], expected[k]);
    }
    model_free(model);
    model_free(again);
}

TEST(names_that_a_format_can_carry_are_kept)
{
    static const char *const lp[] = {"x(1,2)", "größe", "e1", "d2", "a.b#c", "inflow", "RHS"};
    static const char *const mps[] = {"1",      "x[a-b]", "*z*", "RHS", "ENDATA",
                                      "MARKER", "INTORG", "end", "inf"};
    assert_names_become("a.lp", lp, lp, COUNT_OF(lp));
    assert_names_become("a.mps", mps, mps, COUNT_OF(mps));
}

TEST(other_names_are_changed_with_one_warning_and_stay_distinct)
{
    static const char *const names[] = {"a b", "a_b", "1", "End", "x[-1]", "$y", "", "cost", "cost"};
    static const char *const lp[] = {"a_b_1", "a_b", "_1", "_End", "x__1_", "$y", "_", "cost", "cost_9"};
    static const char *const mps[] = {"a_b_1", "a_b", "1", "End", "x[-1]", "_$y", "_", "cost", "cost_9"};
    assert_names_become("a.lp", names, lp, COUNT_OF(names));
    assert_names_become("a.mps", names, mps, COUNT_OF(names));
}

TEST(characters_that_a_reader_would_rewrite_are_kept_out_of_names)
{
    static const char *const names[] = {"x≤1",     "≥y",       "a\u00a0b", "c\u2212d",
                                        "e\ufeff", "f\u2009à", "\xe9\xa0g"};
    static const char *const lp[] = {"x_1", "_y", "a_b", "c_d", "e_", "f_à", "\xe9_g"};
    static const char *const mps[] = {"x≤1", "≥y", "a_b", "c_d", "e_", "f_à", "\xe9_g"};
    assert_names_become("a.lp", names, lp, COUNT_OF(names));
    assert_names_become("a.mps", names, mps, COUNT_OF(names));
}

TEST(what_cannot_be_written_is_refused)
{
    Model *model = must_read(write_text("a.lp", "min x\nst\n c: 2 <= x <= 1\nend"), NULL);
    Error crossed = {0}, unknown = {0};
    assert_false(write_model(model, "a.mps", (Warnings){0}, &crossed));
    assert_contains(crossed.message, "the sides of the row 'c' cross");
    assert_false(write_model(model, "a.txt", (Warnings){0}, &unknown));
    assert_contains(unknown.message, "must end in .mps or .lp");
    model_free(model);
}

/* CoinUtils' parsing of numbers may be off in the last place. */
static void assert_readers_agree(const char *path)
{
    Model *ours = must_read(path, NULL), *theirs = coin_read_model(path);
    assert_non_null(theirs);
    assert_true(model_nonzeros(ours) > 0);
    assert_same_model(ours, theirs, 1e-14);
    for (int column = 0; column < ours->columns; column++)
        assert_string_equal(ours->column_names[column], theirs->column_names[column]);
    model_free(ours);
    model_free(theirs);
}

TEST(coinutils_agrees_on_its_samples_whoever_writes_them)
{
    for (int k = 0; k < COUNT_OF(samples); k++) {
        char path[512];
        snprintf(path, sizeof path, "%s/%s.mps", SAMPLE_DIR, samples[k]);
        assert_readers_agree(path);
        Model *model = must_read(path, NULL);
        for (int format = 0; format < 2; format++) {
            const char *copy = format ? "a.lp" : "a.mps";
            assert_true(write_model(model, copy, (Warnings){0}, &(Error){0}));
            assert_readers_agree(copy);
            coin_convert(path, copy);
            assert_readers_agree(copy);
        }
        model_free(model);
    }
}

TEST(coinutils_agrees_on_ranges_markers_and_the_objective_constant)
{
    static const char *const paths[] = {SAMPLE_DIR "/exmip1.mps", SAMPLE_DIR "/e226.mps"};
    for (int k = 0; k < COUNT_OF(paths); k++) {
        assert_readers_agree(paths[k]);
        Model *model = must_read(paths[k], NULL);
        assert_true(write_model(model, "a.mps", (Warnings){0}, &(Error){0}));
        assert_readers_agree("a.mps");
        model_free(model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_models_come_back_bit_for_bit),
        cmocka_unit_test(names_that_a_format_can_carry_are_kept),
        cmocka_unit_test(other_names_are_changed_with_one_warning_and_stay_distinct),
        cmocka_unit_test(characters_that_a_reader_would_rewrite_are_kept_out_of_names),
        cmocka_unit_test(what_cannot_be_written_is_refused),
        cmocka_unit_test(coinutils_agrees_on_its_samples_whoever_writes_them),
        cmocka_unit_test(coinutils_agrees_on_ranges_markers_and_the_objective_constant),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
