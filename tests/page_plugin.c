/* A plugin for tests/page.sh. It draws a solution as a circle, and takes only cuts of five columns as valid.
 */
#include <math.h>

#include "coppice.h"

static CoppiceCode draw(CoppiceCall *call, void *state, const double *values, CoppiceDrawing *drawing)
{
    (void)state, (void)values;
    int columns = coppice_call_model(call)->columns;
    for (int k = 0; k < columns; k++) {
        coppice_draw_vertex(drawing, "</svg><i>", -1, k % 2, cos(k * 6.28 / columns),
                            sin(k * 6.28 / columns));
        coppice_draw_edge(drawing, k - 1, k, k, 0);
    }
    return COPPICE_OK;
}

static CoppiceCode check(CoppiceCall *call, void *state, const CoppiceCut *cut, CoppiceValidity *validity)
{
    (void)call, (void)state;
    *validity = cut->length == 5 && cut->activity > cut->upper ? COPPICE_VALID : COPPICE_INVALID;
    return COPPICE_OK;
}

const CoppicePlugin coppice_plugin = {
    COPPICE_PLUGIN_HEADER,    .name = "circle",           .draw_solution = draw,
    .draw_lp_solution = draw, .check_entered_cut = check,
};
