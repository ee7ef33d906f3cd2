#include "graph.h"

#include <stdlib.h>

Graph graph_from_edges(int vertices, Edge *edges, int edge_count)
{
    Graph graph = {vertices,
                   edge_count,
                   edges,
                   coppice_allocate((size_t)vertices + 2, sizeof(int)),
                   coppice_allocate(2 * (size_t)edge_count, sizeof(Arc)),
                   coppice_allocate((size_t)vertices, sizeof(double))};
    for (const Edge *edge = edges; edge < edges + edge_count; edge++) {
        graph.start[edge->from + 2]++;
        graph.start[edge->to + 2]++;
        graph.degree[edge->from] += edge->value;
        graph.degree[edge->to] += edge->value;
    }
    for (int vertex = 0; vertex < vertices; vertex++)
        graph.start[vertex + 2] += graph.start[vertex + 1];
    for (int k = 0; k < edge_count; k++) {
        graph.arcs[graph.start[edges[k].from + 1]++] = (Arc){edges[k].to, k};
        graph.arcs[graph.start[edges[k].to + 1]++] = (Arc){edges[k].from, k};
    }
    return graph;
}

void graph_release(Graph *graph)
{
    free(graph->edges);
    free(graph->start);
    free(graph->arcs);
    free(graph->degree);
    *graph = (Graph){0};
}

int edge_between(const Graph *graph, int from, int to)
{
    FOR_ARCS (arc, graph, from) {
        if (arc->to == to)
            return arc->edge;
    }
    return -1;
}

double boundary_value(const Graph *graph, VertexSet set, bool *inside)
{
    double sum = 0;
    mark_set(set, inside, true);
    for (int k = 0; k < set.size; k++) {
        FOR_ARCS (arc, graph, set.vertex[k]) {
            sum += inside[arc->to] ? 0 : graph->edges[arc->edge].value;
        }
    }
    mark_set(set, inside, false);
    return sum;
}

int *singleton_sets(int count)
{
    int *parent = coppice_allocate((size_t)count, sizeof *parent);
    for (int vertex = 0; vertex < count; vertex++)
        parent[vertex] = vertex;
    return parent;
}

int set_leader(int *parent, int vertex)
{
    while (parent[vertex] != vertex)
        vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
}

static Graph merge_edges(const Graph *graph, const Shrunk *shrunk, const int *class_of, int classes)
{
    Edge *edges = coppice_allocate((size_t)graph->edge_count, sizeof *edges);
    int *edge_to = coppice_allocate((size_t)classes, sizeof *edge_to), count = 0;
    for (int from = 0; from < classes; from++) {
        for (int k = shrunk->start[from]; k < shrunk->start[from + 1]; k++) {
            FOR_ARCS (arc, graph, shrunk->members[k]) {
                int to = class_of[arc->to];
                if (to <= from)
                    continue;
                if (edges[edge_to[to]].from != from || edges[edge_to[to]].to != to) {
                    edge_to[to] = count;
                    edges[count++] = (Edge){from, to, 0};
                }
                edges[edge_to[to]].value += graph->edges[arc->edge].value;
            }
        }
    }
    free(edge_to);
    return graph_from_edges(classes, edges, count);
}

Shrunk shrink_classes(const Graph *graph, int *parent)
{
    int count = graph->vertices, classes = 0, *class_of = coppice_allocate((size_t)count, sizeof(int));
    Shrunk shrunk = {.start = coppice_allocate((size_t)count + 2, sizeof(int)),
                     .members = coppice_allocate((size_t)count, sizeof(int))};
    for (int vertex = 0; vertex < count; vertex++)
        if (parent[vertex] == vertex)
            class_of[vertex] = classes++;
    for (int vertex = 0; vertex < count; vertex++) {
        class_of[vertex] = class_of[set_leader(parent, vertex)];
        shrunk.start[class_of[vertex] + 2]++;
    }
    for (int k = 0; k < classes; k++)
        shrunk.start[k + 2] += shrunk.start[k + 1];
    for (int vertex = 0; vertex < count; vertex++)
        shrunk.members[shrunk.start[class_of[vertex] + 1]++] = vertex;
    shrunk.graph = merge_edges(graph, &shrunk, class_of, classes);
    free(class_of);
    return shrunk;
}

void shrunk_release(Shrunk *shrunk)
{
    graph_release(&shrunk->graph);
    free(shrunk->start);
    free(shrunk->members);
}

VertexSet set_of_classes(const Shrunk *shrunk, VertexSet classes, int *room)
{
    VertexSet set = {0, room};
    for (const int *vertex = classes.vertex; vertex < classes.vertex + classes.size; vertex++)
        for (int k = shrunk->start[*vertex]; k < shrunk->start[*vertex + 1]; k++)
            set.vertex[set.size++] = shrunk->members[k];
    return set;
}

void join_classes(const Shrunk *shrunk, Edge edge, int *parent)
{
    parent[set_leader(parent, shrunk->members[shrunk->start[edge.from]])] =
        set_leader(parent, shrunk->members[shrunk->start[edge.to]]);
}
