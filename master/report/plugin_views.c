#include "master/report/plugin_views.h"

#include "master/report/drawing.h"
#include "master/state.h"

json_t *picture_of_solution(Master *master)
{
    (void)master;
    return NULL;
}

json_t *graph_of_lp_solution(Master *master, const double *values)
{
    CoppiceDrawing *drawing = drawing_create(master->outcome->model, values);
    draw_fractional_columns(drawing, master->job->options.integrality_tolerance);
    return drawing_finish(drawing);
}

CoppiceValidity validity_of_cut(Master *master, const double *coefficients, double rhs)
{
    (void)master, (void)coefficients, (void)rhs;
    return COPPICE_UNCHECKED;
}
