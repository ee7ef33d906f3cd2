#include "drawing.h"

#include "graph.h"

enum { MOST_SEARCH_STEPS = 2000000 };

CoppiceCode spp_draw_solution(CoppiceCall *call, void *state, const double *values, CoppiceDrawing *drawing)
{
    (void)state;
    const CoppiceModel *model = coppice_call_model(call);
    for (int column = 0, group = 0; column < model->columns; column++) {
        if (values[column] < 0.5)
            continue;
        int centre = coppice_draw_vertex(drawing, NULL, column, 0, NAN, NAN);
        group++;
        FOR_MODEL_ROWS_OF (row, model, column) {
            int leaf = coppice_draw_vertex(drawing, coppice_call_row_name(call, row), -1, group, NAN, NAN);
            coppice_draw_edge(drawing, centre, leaf, -1, group);
        }
    }
    return COPPICE_OK;
}

CoppiceCode spp_draw_lp_solution(CoppiceCall *call, void *state, const double *values,
                                 CoppiceDrawing *drawing)
{
    (void)state;
    const CoppiceModel *model = coppice_call_model(call);
    int *fractional = SPP_NEW(int, model->columns), count = 0;
    for (int column = 0; column < model->columns; column++)
        if (values[column] > SPP_TOLERANCE && values[column] < 1 - SPP_TOLERANCE)
            fractional[count++] = column;
    SppGraph graph = spp_graph(model, values, count, fractional);
    for (int node = 0; node < graph.nodes; node++) {
        coppice_draw_vertex(drawing, NULL, graph.column[node], 0, NAN, NAN);
        FOR_BITS (other, spp_neighbours(&graph, node), graph.words)
            if (other < node)
                coppice_draw_edge(drawing, other, node, -1, 0);
    }
    spp_graph_free(&graph);
    free(fractional);
    return COPPICE_OK;
}

/* Is it proved, within the steps that are left, that no stable set of the candidates weighs more than `room`?
 * The set either leaves out the heaviest candidate, or takes it and none of its neighbours. */
static bool stable_sets_fit(const SppGraph *graph, SppNodeSet candidates, double room, int *steps_left)
{
    while (room >= 0 && --*steps_left > 0) {
        if (spp_set_value(graph, candidates.bits) <= room)
            return true;
        int heaviest = spp_next_bit(candidates.bits, graph->words, 0);
        spp_clear_bit(candidates.bits, heaviest);
        SppNodeSet beside = candidates;
        for (int word = 0; word < graph->words; word++)
            beside.bits[word] &= ~spp_neighbours(graph, heaviest)[word];
        *steps_left -= graph->words;
        if (!stable_sets_fit(graph, beside, room - graph->value[heaviest], steps_left))
            return false;
    }
    return false;
}

CoppiceCode spp_check_entered_cut(CoppiceCall *call, void *state, const CoppiceCut *cut,
                                  CoppiceValidity *validity)
{
    (void)state;
    const CoppiceModel *model = coppice_call_model(call);
    double *weights = SPP_NEW(double, model->columns), total = 0;
    int *support = SPP_NEW(int, cut->length), count = 0, steps_left = MOST_SEARCH_STEPS;
    for (int k = 0; k < cut->length; k++) {
        if (cut->values[k] > 0) { /* the others can only lower the left side */
            total += weights[cut->columns[k]] = cut->values[k];
            support[count++] = cut->columns[k];
        }
    }
    SppGraph graph = spp_graph(model, weights, count, support);
    SppNodeSet all = {{0}};
    for (int node = 0; node < graph.nodes; node++)
        spp_set_bit(all.bits, node);
    if (graph.nodes == count && stable_sets_fit(&graph, all, cut->upper + 1e-12 * total, &steps_left))
        *validity = COPPICE_VALID;
    spp_graph_free(&graph);
    free(support);
    free(weights);
    return COPPICE_OK;
}
