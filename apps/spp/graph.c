#include "graph.h"

static void choose_nodes(SppGraph *graph, const double *values, int count, const int *fractional)
{
    SppRanked *order = SPP_NEW(SppRanked, count);
    for (int k = 0; k < count; k++)
        order[k] = (SppRanked){-values[fractional[k]], fractional[k]};
    spp_sort(order, count);
    graph->nodes = spp_min(count, SPP_MOST_NODES);
    graph->words = spp_words_for(graph->nodes);
    graph->column = SPP_NEW(int, graph->nodes);
    graph->value = SPP_NEW(double, graph->nodes);
    for (int node = 0; node < graph->nodes; node++) {
        graph->column[node] = order[node].item;
        graph->value[node] = -order[node].key;
    }
    free(order);
}

static void list_rows(SppGraph *graph)
{
    const CoppiceModel *model = graph->model;
    graph->rows = SPP_NEW(int, model->rows);
    graph->row_place = SPP_NEW(int, model->rows);
    memset(graph->row_place, -1, (size_t)model->rows * sizeof(int));
    for (int node = 0; node < graph->nodes; node++)
        FOR_MODEL_ROWS_OF (row, model, graph->column[node])
            if (graph->row_place[row] < 0) {
                graph->row_place[row] = graph->row_count;
                graph->rows[graph->row_count++] = row;
            }
    graph->row_nodes = SPP_NEW(uint64_t, (size_t)graph->row_count * (size_t)graph->words);
    for (int node = 0; node < graph->nodes; node++)
        FOR_MODEL_ROWS_OF (row, model, graph->column[node])
            spp_set_bit(spp_set_at(graph->row_nodes, graph->words, graph->row_place[row]), node);
}

SppGraph spp_graph(const CoppiceModel *model, const double *values, int count, const int *fractional)
{
    SppGraph graph = {.model = model};
    choose_nodes(&graph, values, count, fractional);
    list_rows(&graph);
    graph.neighbours = SPP_NEW(uint64_t, graph.nodes * graph.words);
    for (int node = 0; node < graph.nodes; node++) {
        uint64_t *neighbours = spp_set_at(graph.neighbours, graph.words, node);
        FOR_MODEL_ROWS_OF (row, model, graph.column[node])
            for (int word = 0; word < graph.words; word++)
                neighbours[word] |= spp_row_nodes(&graph, row)[word];
        spp_clear_bit(neighbours, node);
    }
    return graph;
}

void spp_graph_free(SppGraph *graph)
{
    free(graph->column);
    free(graph->value);
    free(graph->neighbours);
    free(graph->rows);
    free(graph->row_place);
    free(graph->row_nodes);
}

double spp_set_value(const SppGraph *graph, const uint64_t *set)
{
    double sum = 0;
    FOR_BITS (node, set, graph->words)
        sum += graph->value[node];
    return sum;
}
