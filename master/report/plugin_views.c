#include "master/report/plugin_views.h"

#include "master/plugin/plugin.h"
#include "master/report/drawing.h"
#include "master/state.h"

typedef CoppiceCode Draw(CoppiceCall *call, void *state, const double *values, CoppiceDrawing *drawing);

static json_t *drawn_by(Master *master, Draw *draw, const char *hook, const double *values)
{
    CoppiceDrawing *drawing = drawing_create(master->outcome->model, values);
    CoppiceCall call = master_call_begin(master->plugin, hook, 0);
    CALL_FUNCTION(&call, draw, master->plugin->instance.state, values, drawing);
    master_call_free(&call);
    return drawing_finish(drawing);
}

json_t *picture_of_solution(Master *master)
{
    Draw *draw = master->plugin ? master->plugin->callbacks.draw_solution : NULL;
    return draw ? drawn_by(master, draw, "draw_solution", master->outcome->values) : NULL;
}

json_t *graph_of_lp_solution(Master *master, const double *values)
{
    Draw *draw = master->plugin ? master->plugin->callbacks.draw_lp_solution : NULL;
    if (draw)
        return drawn_by(master, draw, "draw_lp_solution", values);
    CoppiceDrawing *drawing = drawing_create(master->outcome->model, values);
    draw_fractional_columns(drawing, master->job->options.integrality_tolerance);
    return drawing_finish(drawing);
}

CoppiceValidity validity_of_cut(Master *master, const double *coefficients, double rhs, double activity)
{
    MasterPlugin *plugin = master->plugin;
    CoppiceValidity validity = COPPICE_UNCHECKED;
    if (!plugin || !plugin->callbacks.check_entered_cut)
        return validity;
    IntArray columns = {0};
    DoubleArray values = {0};
    for (int column = 0; column < master->outcome->model->columns; column++) {
        if (coefficients[column] != 0) {
            array_push(&columns, column);
            array_push(&values, coefficients[column]);
        }
    }
    CoppiceCut cut = {.length = columns.count,
                      .columns = columns.items,
                      .values = values.items,
                      .upper = rhs,
                      .activity = activity};
    CoppiceCall call = master_call_begin(plugin, "check_entered_cut", 0);
    CALL(&call, check_entered_cut, plugin->instance.state, &cut, &validity);
    master_call_free(&call);
    array_free(&columns);
    array_free(&values);
    return validity;
}
