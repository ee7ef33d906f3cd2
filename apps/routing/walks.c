/* Between the solver's points, graphs and walks. */
#include "routing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WORK_PER_COLUMN = 5 };

Graph support_graph(CoppiceCall *call, Routing *routing, const double *values, double least)
{
    const Graph *core = &routing->core;
    int count = 0, length = 0;
    const CoppiceVariable *variables = coppice_variables(call, &count);
    Edge *edges = coppice_allocate((size_t)core->edge_count + count, sizeof *edges);
    for (int k = 0; k < core->edge_count; k++)
        if (values[k] >= least)
            edges[length++] = (Edge){core->edges[k].from, core->edges[k].to, values[k]};
    for (int k = 0; k < count; k++)
        if (variables[k].value >= least)
            edges[length++] = indexed_edge(routing->instance, &variables[k]);
    memset(routing->added, 0, sizeof routing->added);
    coppice_add_work(call, WORK_PER_COLUMN * core->edge_count);
    return graph_from_edges(core->vertices, edges, length);
}

Walk walk_of_solution(CoppiceCall *call, Routing *routing, const double *values)
{
    Graph graph = support_graph(call, routing, values, 0.5);
    int depot = routing->instance->depot;
    bool *is_visited = coppice_allocate((size_t)graph.vertices, sizeof *is_visited);
    Walk walk = {0, coppice_allocate(2 * (size_t)graph.vertices, sizeof(int))};
    is_visited[depot] = true;
    FOR_ARCS (first, &graph, depot) {
        if (!is_visited[first->to])
            walk.vertex[walk.length++] = depot;
        for (int vertex = first->to; !is_visited[vertex];) {
            int here = walk.vertex[walk.length++] = vertex;
            is_visited[here] = true;
            FOR_ARCS (arc, &graph, here) {
                vertex = is_visited[arc->to] ? vertex : arc->to;
            }
        }
    }
    if (walk.length == 0)
        walk.vertex[walk.length++] = depot;
    free(is_visited);
    graph_release(&graph);
    return walk;
}

int64_t walk_length(const Instance *instance, Walk walk)
{
    int64_t sum = 0;
    for (int k = 0; k < walk.length; k++)
        sum += distance(instance, walk.vertex[k], walk.vertex[(k + 1) % walk.length]);
    return sum;
}

void submit_walk(CoppiceCall *call, const Routing *routing, Walk walk)
{
    double *values = coppice_allocate((size_t)routing->core.edge_count, sizeof *values);
    CoppiceVariable *variables = coppice_allocate((size_t)walk.length, sizeof *variables);
    int count = 0;
    for (int k = 0; k < walk.length; k++) {
        int from = walk.vertex[k], to = walk.vertex[(k + 1) % walk.length];
        int column = edge_between(&routing->core, from, to);
        if (column >= 0)
            values[column]++;
        else
            variables[count++] =
                (CoppiceVariable){.index = edge_index(routing->instance, from, to), .value = 1};
    }
    if (walk.length > 1)
        coppice_submit_variables(call, values, count, variables);
    free(values);
    free(variables);
    free(walk.vertex);
}
