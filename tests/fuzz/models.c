/* Files of models: MPS, LP and the plugins' formats. */
#include "tests/fuzz/targets.h"

#include "common/base/numerics.h"
#include "master/api/handle.h"

static void assert_sound_limits(const double *lower, const double *upper, int count)
{
    for (int k = 0; k < count; k++)
        assert_true(lower[k] < INFINITE_INPUT && upper[k] > -INFINITE_INPUT);
}

static void assert_sound(const Model *model)
{
    assert_true(fabs(model->offset) < INFINITE_INPUT);
    assert_sound_limits(model->lower, model->upper, model->columns);
    assert_sound_limits(model->row_lower, model->row_upper, model->rows);
    for (int column = 0; column < model->columns; column++)
        assert_true(fabs(model->cost[column]) < INFINITE_INPUT && *model->column_names[column]);
    for (int k = 0; k < model_nonzeros(model); k++)
        assert_true(model->by_row.value[k] != 0 && fabs(model->by_row.value[k]) < INFINITE_INPUT);
}

static bool has_crossed_row(const Model *model)
{
    for (int row = 0; row < model->rows; row++)
        if (model->row_lower[row] > model->row_upper[row])
            return true;
    return false;
}

static Bytes written(const Model *model, const char *path)
{
    Error error = {0};
    if (!write_model(model, path, (Warnings){0}, &error))
        fail_msg("%s", error.message);
    return read_bytes(path);
}

/* The texts stand in for the names and entities, which writing may have to spell otherwise. */
static void assert_comes_back(const Model *model, const char *path)
{
    Bytes first = written(model, path);
    Model *again = must_read(path, NULL);
    assert_same_model(again, model, 0);
    Bytes second = written(again, path);
    assert_same_bytes(first, second);
    model_free(again);
    free(first.data);
    free(second.data);
}

static bool run_model_file(const char *path, Bytes input)
{
    Error error = {0};
    WarningLog log;
    Model *model = read_model(write_input(path, input), log_warnings(&log), (Poll){0}, &error);
    assert_verdict(model != NULL, &error, path);
    if (!model) {
        assert_int_equal(log.count, 0);
        return false;
    }
    assert_sound(model);
    assert_comes_back(model, "output.lp");
    if (!has_crossed_row(model))
        assert_comes_back(model, "output.mps");
    model_free(model);
    return true;
}

static bool run_mps(Bytes input)
{
    return run_model_file("input.mps", input);
}

static bool run_lp(Bytes input)
{
    return run_model_file("input.lp", input);
}

static bool run_plugin_file(const CoppicePlugin *plugin, Bytes input)
{
    Coppice *coppice = handle_for(plugin);
    bool accepted = assert_code(coppice, coppice_read_model(coppice, write_input("input", input)), "input");
    if (accepted)
        assert_sound(finished_model(coppice));
    else
        assert_true(coppice_row_count(coppice) == 0 && coppice_column_count(coppice) == 0);
    coppice_free(coppice);
    return accepted;
}

static bool run_spp(Bytes input)
{
    return run_plugin_file(&spp_plugin, input);
}

static bool run_knapsack(Bytes input)
{
    return run_plugin_file(&knapsack_plugin, input);
}

static bool run_routing(Bytes input)
{
    return run_plugin_file(&routing_plugin, input);
}

static bool run_binpack(Bytes input)
{
    return run_plugin_file(&binpack_plugin, input);
}

const FuzzTarget mps_target = {"mps", run_mps, NULL}, lp_target = {"lp", run_lp, NULL};
const FuzzTarget spp_target = {"spp", run_spp, NULL}, knapsack_target = {"knapsack", run_knapsack, NULL};
const FuzzTarget routing_target = {"routing", run_routing, NULL};
const FuzzTarget binpack_target = {"binpack", run_binpack, NULL};
