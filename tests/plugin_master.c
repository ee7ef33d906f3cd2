/* A plugin's callbacks on the master, its options, and what happens when it fails. */
#include "tests/support/handles.h"

#include <string.h>

#include "tests/support/checked_solve.h"
#include "tests/support/enumerate.h"
#include "tests/support/files.h"
#include "tests/support/random_model.h"

enum { MOST_COLUMNS = 32 };

typedef struct {
    const Model *model;
    double optimum, best[MOST_COLUMNS];
    double some_objective, some[MOST_COLUMNS];
    int seed;
} Truth;

static void remember(void *context, const double *values)
{
    Truth *truth = context;
    size_t size = (size_t)truth->model->columns * sizeof(double);
    truth->some_objective = model_objective(truth->model, values);
    memcpy(truth->some, values, size);
    if (truth->some_objective < truth->optimum) {
        truth->optimum = truth->some_objective;
        memcpy(truth->best, values, size);
    }
}

static Truth find_truth(const Model *model, int seed)
{
    Truth truth = {.model = model, .optimum = INFINITY, .some_objective = INFINITY, .seed = seed};
    enumerate_solutions(model, remember, &truth);
    return truth;
}

static Model *varied_model(int seed)
{
    Random random = {(uint64_t)seed};
    return seed % 2 ? random_hard_model(&random, 2000, 0) : random_model(&random, (ModelShape){6, 2, 5, 3});
}

/* Keeps one optimum, and little else. */
static CoppiceCode shape_at_random(CoppiceCall *call, void *state)
{
    const Truth *truth = state;
    const CoppiceModel *model = coppice_call_model(call);
    for (int column = 0; column < model->columns; column++) {
        if (isfinite(truth->optimum) && model->integer[column] && coppice_random(call) < 0.3)
            coppice_tighten(call, column, truth->best[column], truth->best[column]);
        if (coppice_random(call) < 0.2)
            coppice_make_base_column(call, column);
    }
    for (int row = 0; row < model->rows; row++) {
        int start = model->by_row.start[row];
        double choice = coppice_random(call);
        if (choice < 0.3) {
            coppice_drop_row(call, row);
            coppice_add_cut(call, COPPICE_GLOBAL, model->row_lower[row], model->row_upper[row],
                            model->by_row.start[row + 1] - start, model->by_row.index + start,
                            model->by_row.value + start);
        } else if (choice < 0.6 && truth->seed % 4 < 2) {
            coppice_make_extra_row(call, row);
        }
    }
    return COPPICE_OK;
}

static CoppiceCode submit_some(CoppiceCall *call, void *state)
{
    const Truth *truth = state;
    if (isfinite(truth->optimum) && truth->seed % 5 < 3) {
        assert_null(coppice_incumbent(call));
        assert_true(coppice_submit(call, truth->some));
        assert_false(coppice_submit(call, truth->some));
        assert_near(coppice_cutoff(call), model_switch_sense(truth->model, truth->some_objective), 1e-6);
    }
    if (isfinite(truth->optimum) && truth->seed % 5 > 1)
        coppice_set_cutoff(call, model_switch_sense(truth->model, truth->optimum));
    return COPPICE_OK;
}

static const CoppicePlugin shaper = {COPPICE_PLUGIN_HEADER, "shaper", .preprocess = shape_at_random,
                                     .upper_bound = submit_some};

TEST(preprocessing_and_extra_rows_keep_the_optimum)
{
    int64_t extra_rows = 0;
    for (int seed = 0; seed < 240; seed++) {
        Model *model = varied_model(seed);
        Truth truth = find_truth(model, seed);
        Coppice *coppice = handle_with(model, &shaper, &truth);
        vary_ranks(coppice, seed);
        set_number(coppice, "presolve", seed % 7 > 0);
        set_number(coppice, "cuts", seed % 11 > 1);
        assert_proves(coppice, model, truth.optimum, seed);
        extra_rows += coppice->outcome.statistics.counters[EXTRA_ROWS_SEPARATED];
        coppice_free(coppice);
        model_free(model);
    }
    assert_true(extra_rows > 100);
}

/* A knapsack whose file has the capacity, and then a weight and a profit for each item. */

typedef struct {
    int count;
    double capacity, weight[MOST_COLUMNS], profit[MOST_COLUMNS];
} Items;

static CoppiceCode read_items(CoppiceCall *call, const char *path, int index, void **state)
{
    CoppiceText *text = coppice_open_text(call, path);
    if (strcmp(coppice_peek_word(text), "Maximize") == 0)
        return coppice_read_text_as_model(text);
    Items *items = *state = coppice_allocate(1, sizeof(Items));
    while (*coppice_peek_word(text) == '#')
        coppice_set_json_text(call, "comment", coppice_read_line(text));
    items->capacity = (double)coppice_read_integer(text, "the capacity", 0, 1000) + index;
    for (; *coppice_peek_word(text) && items->count < MOST_COLUMNS; items->count++) {
        items->weight[items->count] = coppice_read_number(text, "a weight", 0, 1000);
        items->profit[items->count] = coppice_read_number(text, "a profit", 0, 1000);
        if (!coppice_line_has_ended(text))
            return coppice_text_fail(text, "line %d is too long", (int)coppice_text_line(text));
    }
    return COPPICE_OK;
}

static CoppiceCode formulate_items(CoppiceCall *call, void *state, Coppice *model)
{
    const Items *items = state;
    int columns[MOST_COLUMNS];
    coppice_set_objective(model, COPPICE_MAXIMIZE, coppice_option_number(call, "bonus"));
    for (int k = 0; k < items->count; k++)
        coppice_add_column(model, NULL, items->profit[columns[k] = k], 0, 1, true);
    coppice_add_row(model, NULL, -INFINITY, items->capacity, items->count, columns, items->weight);
    if (strcmp(coppice_option_text(call, "fault"), "formulate") == 0)
        coppice_add_row(model, "extra", 0, 1, 1, (int[]){99}, NULL);
    return COPPICE_OK;
}

static bool is_at_fault(CoppiceCall *call, const char *fault)
{
    return strcmp(coppice_option_text(call, "fault"), fault) == 0;
}

static CoppiceCode misbehave(CoppiceCall *call, void *state)
{
    (void)state;
    coppice_submit(call, (double[]){0, 1, 0, 0});
    if (is_at_fault(call, "column"))
        coppice_tighten(call, 4, 0, 0);
    if (is_at_fault(call, "row"))
        coppice_drop_row(call, -1);
    if (is_at_fault(call, "nan"))
        coppice_submit(call, (double[]){0, NAN, 0, 0});
    if (is_at_fault(call, "place"))
        coppice_pack(call, "x", 1);
    if (is_at_fault(call, "fixing"))
        coppice_tighten(call, 0, 0, 0);
    if (is_at_fault(call, "cutoff"))
        coppice_set_cutoff(call, 100);
    return is_at_fault(call, "code") ? COPPICE_FAILED : COPPICE_OK;
}

static CoppiceCode unpack(CoppiceCall *call, const void *data, size_t size, void **state)
{
    (void)data, (void)size, (void)state;
    return is_at_fault(call, "unpack") ? coppice_fail(call, COPPICE_BAD_INPUT, "no %s", "luck") : COPPICE_OK;
}

static CoppiceCode separate(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    (void)state, (void)node;
    coppice_count(call, 0, 1);
    if (is_at_fault(call, "coefficient"))
        coppice_add_cut(call, COPPICE_GLOBAL, 0, 1, 1, (int[]){0}, (double[]){NAN});
    if (is_at_fault(call, "invalid"))
        coppice_add_cut(call, COPPICE_GLOBAL, -INFINITY, 1, 2, (int[]){0, 3}, NULL);
    if (is_at_fault(call, "print"))
        coppice_print(call, "hello");
    return COPPICE_OK;
}

/* Items 0 and 1 do not go together. */
static CoppiceCode check(CoppiceCall *call, void *state, const double *values, bool *feasible)
{
    (void)state;
    *feasible = values[0] + values[1] < 2;
    if (!*feasible)
        coppice_add_cut(call, COPPICE_GLOBAL, -INFINITY, 1, 2, (int[]){0, 1}, NULL);
    return COPPICE_OK;
}

static CoppiceCode print_items(CoppiceCall *call, void *state, const double *values)
{
    (void)state;
    coppice_print(call, "first %g\nlast %g\n", values[0], values[3]);
    coppice_set_json_number(call, "half", 0.5);
    return COPPICE_OK;
}

static const CoppicePlugin packer = {
    COPPICE_PLUGIN_HEADER,
    "packer",
    .options = (const CoppicePluginOption[]){{"bonus", "0", "added to the profit", .most = 10, .whole = true},
                                             {"fault", "none", "what goes wrong", .choices = ""},
                                             {"speed", "fast", "unused", .choices = "slow|fast"},
                                             {0}},
    .defaults = (const char *const[]){"presolve=off", "heuristics=off", "kernel=off", NULL},
    .counters = (const char *const[]){"rounds", NULL},
    .read = read_items,
    .formulate = formulate_items,
    .preprocess = misbehave,
    .print_solution = print_items,
    .unpack = unpack,
    .destroy = free,
    .check = check,
    .separators = (const CoppiceSeparator[]){{.name = "probe", .separate = separate}, {0}},
};

/* Items 0 and 1 would give 19; 0 and 3 give 17. */
#define ITEMS "# four items\n10\n5 10\n5 9\n6 8\n4 7\n"

static void append_line(void *context, CoppiceLogKind kind, const char *line)
{
    (void)kind;
    char *log = context;
    snprintf(log + strlen(log), 8192 - strlen(log), "%s\n", line);
}

static Coppice *packer_on(const char *text, const char *fault)
{
    Coppice *coppice = handle_with(NULL, &packer, NULL);
    assert_succeeds(coppice, coppice_set_file(coppice, COPPICE_MODEL_FILE, write_text("items.txt", text)));
    assert_succeeds(coppice, coppice_set_option(coppice, "packer.fault", fault));
    return coppice;
}

TEST(a_plugin_reads_formulates_and_reports)
{
    char log[8192] = "";
    Coppice *coppice = packer_on(ITEMS, "none");
    coppice_set_log(coppice, append_line, log);
    set_number(coppice, "packer.bonus", 3);
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_near(coppice_objective(coppice), 20, 0);
    assert_contains(log, "\nfirst 1\nlast 1\n\nStatus");
    assert_contains(log, "# four items\n");
    assert_contains(log, "rounds");
    set_number(coppice, "index", 1);
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_near(coppice_objective(coppice), 21, 0);

    assert_succeeds(coppice, coppice_set_file(coppice, COPPICE_MODEL_FILE, NULL));
    assert_succeeds(coppice, coppice_set_bounds(coppice, 0, 0, 0));
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_near(coppice_objective(coppice), 20, 0);
    coppice_free(coppice);
}

TEST(a_plugin_may_pass_a_file_to_the_usual_readers)
{
    Coppice *coppice =
        packer_on("Maximize\n 3 a + 3 b + c + d\nst\n a + c <= 1\nBinary\n a b c d\nEnd\n", "none");
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_near(coppice_objective(coppice), 5, 0);
    set_number(coppice, "index", 1);
    assert_int_equal(coppice_solve(coppice), COPPICE_BAD_INPUT);
    assert_contains(coppice_error(coppice), "holds one problem");
    coppice_free(coppice);
}

TEST(starts_and_checks_go_by_the_formulated_model_and_the_plugin)
{
    char log[8192] = "";
    Coppice *coppice = packer_on(ITEMS, "fixing");
    coppice_set_log(coppice, append_line, log);
    coppice_set_file(coppice, COPPICE_START_FILE, write_text("start.sol", "x0 1\nx3 1\n"));
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_near(coppice_objective(coppice), 17, 0);
    coppice_set_file(coppice, COPPICE_START_FILE, write_text("both.sol", "x0 1\nx1 1\n"));
    log[0] = '\0';
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_near(coppice_objective(coppice), 16, 0);
    assert_contains(log, "the plugin refuses it");

    CoppiceCheck result;
    assert_succeeds(coppice, coppice_read_model(coppice, "items.txt"));
    assert_succeeds(coppice, coppice_check_solution(coppice, "start.sol", &result));
    assert_true(result.feasible);
    assert_succeeds(coppice, coppice_check_solution(coppice, "both.sol", &result));
    assert_false(result.feasible);
    coppice_free(coppice);
}

TEST(a_cutoff_that_leaves_nothing_is_told)
{
    char log[8192] = "";
    Coppice *coppice = packer_on(ITEMS, "cutoff");
    coppice_set_log(coppice, append_line, log);
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_int_equal(coppice_status(coppice), COPPICE_INFEASIBLE);
    assert_null(coppice_values(coppice));
    assert_near(coppice_bound(coppice), 100, 0);
    assert_contains(log, "no solution is as good as the cutoff, 100");
    coppice_free(coppice);
}

TEST(a_bad_file_is_refused_by_line)
{
    const char *const cases[][2] = {
        {"", "items.txt:1: the file ends before the capacity"},
        {"\n\n1.5\n", "items.txt:3: the capacity must be a whole number from 0 to 1000, not '1.5'"},
        {"99999999999999999999\n", "items.txt:1: the capacity must be"},
        {"1e1\r\n5 nan\r\n", "items.txt:2: a profit must be a number from 0 to 1000, not 'nan'"},
        {"10\n5 1\n5\n", "items.txt:3: the file ends before a profit"},
        {"10\n5 1 2\n", "items.txt:2: line 2 is too long"},
        {"Maximize\n x +\nst\n", "items.txt:"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        Coppice *coppice = packer_on(cases[k][0], "none");
        assert_int_equal(coppice_solve(coppice), COPPICE_BAD_INPUT);
        assert_contains(coppice_error(coppice), "plugin packer, in read: ");
        assert_contains(coppice_error(coppice), cases[k][1]);
        coppice_free(coppice);
    }
}

TEST(a_fault_ends_the_solve_with_one_message_and_keeps_the_incumbent)
{
    const char *const cases[][2] = {
        {"formulate", "in formulate: row extra: there is no column 99"},
        {"code", "in preprocess: the callback returned an error"},
        {"column", "in preprocess: coppice_tighten: column 4 is out of range"},
        {"row", "in preprocess: coppice_drop_row: row -1 is out of range"},
        {"nan", "in preprocess: coppice_submit: the value of column 1 is nan"},
        {"place", "in preprocess: coppice_pack: not allowed in this callback"},
        {"fixing", "in preprocess: coppice_tighten: the bound of column 0 removes the debug solution"},
        {"cutoff", "in preprocess: coppice_set_cutoff: it removes the debug solution"},
        {"unpack", "in unpack: no luck"},
        {"coefficient", "in the separator probe: coppice_add_cut: the coefficient of column 0 is nan"},
        {"invalid", "in the separator probe: coppice_add_cut: cut 0 of this call removes the debug solution"},
        {"print", "in the separator probe: coppice_print: not allowed in this callback"},
    };
    for (int k = 0; k < 3 * COUNT_OF(cases); k++) {
        Coppice *coppice = packer_on(ITEMS, cases[k / 3][0]);
        vary_ranks(coppice, k);
        remove("best.sol");
        coppice_set_file(coppice, COPPICE_SOLUTION_FILE, "best.sol");
        coppice_set_file(coppice, COPPICE_DEBUG_SOLUTION_FILE, write_text("debug.sol", "x0 1\nx3 1\n"));
        if (coppice_solve(coppice) == COPPICE_OK)
            fail_msg("the fault %s goes unnoticed in case %d", cases[k / 3][0], k);
        assert_contains(coppice_error(coppice), "plugin packer, ");
        assert_contains(coppice_error(coppice), cases[k / 3][1]);
        assert_int_equal(coppice_status(coppice), COPPICE_UNKNOWN);
        assert_true(k < 3 || (coppice_objective(coppice) >= 9 && remove("best.sol") == 0));
        coppice_free(coppice);
    }
}

static void assert_fails(Coppice *coppice, CoppiceCode code, const char *cause)
{
    assert_int_equal(code, COPPICE_BAD_INPUT);
    assert_contains(coppice_error(coppice), cause);
}

TEST(a_plugins_defaults_go_beneath_the_users_settings)
{
    Coppice *coppice = coppice_create();
    assert_fails(coppice, coppice_set_option(coppice, "packer.speed", "slow"), "unknown option");
    assert_succeeds(coppice, coppice_set_option(coppice, "presolve", "on"));
    assert_succeeds(coppice, coppice_set_plugin(coppice, &packer, NULL));
    assert_true(coppice->options.presolve && !coppice->options.heuristics);
    assert_fails(coppice, coppice_set_option(coppice, "packer.sped", "slow"), "did you mean 'packer.speed'?");
    assert_fails(coppice, coppice_set_option(coppice, "packer.speed", "slwo"), "must be one of slow|fast");
    assert_fails(coppice, coppice_set_option(coppice, "packer.bonus", "0.5"), "a whole number from 0 to 10");
    assert_fails(coppice,
                 coppice_read_options(coppice, write_text("bad", "packer.speed SLOW\nheuristics on\nx 1\n")),
                 "bad:3:");
    assert_string_equal(coppice->plugin.brief.settings.items[2], "fast");
    assert_false(coppice->options.heuristics);
    assert_succeeds(coppice, coppice_read_options(coppice, write_text("good", "packer.speed SLOW\n")));
    assert_string_equal(coppice->plugin.brief.settings.items[2], "slow");

    CoppiceOption option;
    assert_true(coppice_describe_option(coppice, option_count + 2, &option));
    assert_string_equal(option.name, "packer.speed");
    assert_false(coppice_describe_option(coppice, option_count + 3, &option));
    assert_false(coppice_describe_option(NULL, option_count, &option));
    assert_succeeds(coppice, coppice_set_plugin(coppice, NULL, NULL));
    assert_true(coppice->options.heuristics);
    coppice_free(coppice);
}

TEST(a_malformed_plugin_is_refused_and_an_older_one_is_not)
{
    Coppice *coppice = packer_on(ITEMS, "none");
    char long_choices[257] = "a|";
    memset(long_choices + 2, 'b', sizeof long_choices - 3);
    const struct {
        CoppicePlugin plugin;
        const char *cause;
    } cases[] = {
        {{.version = COPPICE_PLUGIN_VERSION + 1}, "is for version"},
        {{.version = COPPICE_PLUGIN_VERSION, .size = 8}, "gives its size as 8"},
        {{COPPICE_PLUGIN_HEADER, .name = "a b"}, "needs a name"},
        {{COPPICE_PLUGIN_HEADER, .name = "cuts"}, "plugin cuts: the solver's option"},
        {{COPPICE_PLUGIN_HEADER, "p", .defaults = (const char *const[]){"gap=x", NULL}},
         "plugin p: gap must"},
        {{COPPICE_PLUGIN_HEADER, "p",
          .options = (const CoppicePluginOption[]){{"o", "c", "", .choices = "a|b"}, {0}}},
         "p.o must"},
        {{COPPICE_PLUGIN_HEADER, "p",
          .options = (const CoppicePluginOption[]){{"o", "a", "", .choices = long_choices}, {0}}},
         "take over 255 bytes"},
        {{COPPICE_PLUGIN_HEADER, "p",
          .options = (const CoppicePluginOption[]){{"o", "0", "", .reserved = {[3] = 1}}, {0}}},
         "the option o: `reserved` is not zero"},
        {{COPPICE_PLUGIN_HEADER, "p", .separators = (const CoppiceSeparator[]){{"s", separate, {1}}, {0}}},
         "the separator s: `reserved` is not zero"},
    };
    for (int k = 0; k < COUNT_OF(cases); k++)
        assert_fails(coppice, coppice_set_plugin(coppice, &cases[k].plugin, NULL), cases[k].cause);
    assert_fails(coppice, coppice_load_plugin(coppice, "absent.so"), "cannot load the plugin absent.so");
    struct {
        CoppicePlugin known;
        const void *further;
    } newer = {packer, &newer};
    newer.known.size = sizeof newer;
    assert_fails(coppice, coppice_set_plugin(coppice, &newer.known, NULL), "a later version");

    CoppicePlugin older = packer;
    older.size = offsetof(CoppicePlugin, check);
    assert_succeeds(coppice, coppice_set_plugin(coppice, &older, NULL));
    assert_succeeds(coppice, coppice_solve(coppice));
    assert_near(coppice_objective(coppice), 19, 0);
    coppice_free(coppice);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(preprocessing_and_extra_rows_keep_the_optimum),
        cmocka_unit_test(a_plugin_reads_formulates_and_reports),
        cmocka_unit_test(a_plugin_may_pass_a_file_to_the_usual_readers),
        cmocka_unit_test(starts_and_checks_go_by_the_formulated_model_and_the_plugin),
        cmocka_unit_test(a_cutoff_that_leaves_nothing_is_told),
        cmocka_unit_test(a_bad_file_is_refused_by_line),
        cmocka_unit_test(a_fault_ends_the_solve_with_one_message_and_keeps_the_incumbent),
        cmocka_unit_test(a_plugins_defaults_go_beneath_the_users_settings),
        cmocka_unit_test(a_malformed_plugin_is_refused_and_an_older_one_is_not),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
