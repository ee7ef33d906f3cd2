/* Texts that name the columns of a model: solutions and starts, priorities, and entered inequalities. */
#include "tests/fuzz/targets.h"

#include <string.h>

#include "common/formats/priorities.h"
#include "common/model/builder.h"
#include "master/live/inequality.h"

/* With names that can be taken for something else. */
static Model *awkward_model(void)
{
    static const char *const names[] = {"x", "y", "z", "a b", "7", "UP", "NAME", "#h", "d1", "e1", "é"};
    ModelBuilder builder = {0};
    builder_add_row(&builder, "row", 0, 1);
    for (int k = 0; k < COUNT_OF(names); k++)
        builder_add_column(&builder, names[k], k + 1, 0, 10, true);
    return builder_finish(&builder);
}

/* Such a solution may name variables that the plugin generates. */
static bool run_priced_solution(const CoppicePlugin *plugin, const char *instance, const char *path)
{
    Coppice *coppice = handle_for(plugin);
    assert_int_equal(coppice_read_model(coppice, write_text("instance", instance)), COPPICE_OK);
    CoppiceCheck check;
    CoppiceCode code = coppice_check_solution(coppice, path, &check);
    assert_true(code == COPPICE_OK ? check.feasible == !*check.worst_violation : code == COPPICE_BAD_INPUT);
    coppice_free(coppice);
    return code == COPPICE_OK;
}

static bool run_solution(Bytes input)
{
    Model *model = awkward_model();
    double *values = NEW(double, model->columns), *again = NEW(double, model->columns);
    Error error = {0};
    bool accepted = read_solution(model, write_input("input", input), values, (Warnings){0}, &error);
    if (assert_verdict(accepted, &error, "input")) {
        assert_true(write_solution(model, "output", values, &error) &&
                    read_solution(model, "output", again, (Warnings){0}, &error));
        for (int column = 0; column < model->columns; column++)
            assert_true(isfinite(values[column]) && again[column] == values[column]);
    }
    free(values);
    free(again);
    model_free(model);
    if (!memchr(input.data, '@', input.size))
        return accepted;
    accepted |= run_priced_solution(&binpack_plugin, "3 10\n4\n5\n6\n", "input");
    return run_priced_solution(&routing_plugin,
                               "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION 1 0 0 2 3 0 3 3 4",
                               "input") ||
           accepted;
}

static bool run_priorities(Bytes input)
{
    Model *model = awkward_model(), *again = awkward_model();
    Error error = {0};
    bool accepted = read_priorities(model, write_input("input", input), (Warnings){0}, &error);
    if (assert_verdict(accepted, &error, "input"))
        assert_true(write_priorities(model, "output", &error) &&
                    read_priorities(again, "output", (Warnings){0}, &error));
    assert_same_bytes((Bytes){(uint8_t *)model->hints.items, model->hints.count * sizeof(BranchHint)},
                      (Bytes){(uint8_t *)again->hints.items, again->hints.count * sizeof(BranchHint)});
    model_free(model);
    model_free(again);
    return accepted;
}

/* It is written with ten digits. A sum of terms may be larger than any number that can be entered. */
static void assert_inequality_comes_back(const Model *model, Inequality inequality)
{
    char *text = inequality_text(model, inequality, NULL, model->columns);
    Inequality again;
    Error error = {0};
    if (inequality_parse(model, text, &again, &error)) {
        assert_near(again.rhs, inequality.rhs, 1e-9 * fabs(inequality.rhs));
        for (int k = 0; k < model->columns; k++)
            assert_near(again.coefficients[k], inequality.coefficients[k],
                        1e-9 * fabs(again.coefficients[k]));
    } else {
        assert_contains(error.message, "at most 1e9");
    }
    free(again.coefficients);
    free(text);
}

static bool run_inequality(Bytes input)
{
    Model *model = awkward_model();
    char *text = input_as_text(input);
    Inequality inequality;
    Error error = {0};
    bool accepted = inequality_parse(model, text, &inequality, &error);
    assert_true(accepted ? error.kind == ERROR_NONE : error.kind == ERROR_BAD_INPUT && *error.message);
    if (accepted)
        assert_inequality_comes_back(model, inequality);
    free(inequality.coefficients);
    free(text);
    model_free(model);
    return accepted;
}

const FuzzTarget solution_target = {"solution", run_solution, NULL};
const FuzzTarget priorities_target = {"priorities", run_priorities, NULL};
const FuzzTarget inequality_target = {"inequality", run_inequality, NULL};
