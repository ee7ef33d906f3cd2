/* Undirected graphs with a value on each edge, their shrinking, and their small cuts. */
#pragma once

#include "instance.h"

#define NEGLIGIBLE 1e-7

typedef struct {
    int to, edge;
} Arc;

typedef struct {
    int vertices, edge_count;
    Edge *edges;
    int *start; /* of each vertex's arcs */
    Arc *arcs;
    double *degree; /* the sum of the values at each vertex */
} Graph;

#define FOR_ARCS(arc, graph, vertex)                                                                         \
    for (const Arc *(arc) = (graph)->arcs + (graph)->start[vertex];                                          \
         (arc) < (graph)->arcs + (graph)->start[(vertex) + 1]; (arc)++)

typedef struct {
    int size;
    int *vertex;
} VertexSet;

/* Takes over the edges. */
Graph graph_from_edges(int vertices, Edge *edges, int edge_count);
void graph_release(Graph *graph);
/* Or -1. */
int edge_between(const Graph *graph, int from, int to);
/* The value of the edges that leave the set. `inside` is all false, before and after. */
double boundary_value(const Graph *graph, VertexSet set, bool *inside);

static inline void mark_set(VertexSet set, bool *marks, bool mark)
{
    for (int k = 0; k < set.size; k++)
        marks[set.vertex[k]] = mark;
}

/* Disjoint sets, as a forest. */
int *singleton_sets(int count);
int set_leader(int *parent, int vertex);

/* A graph whose vertices are classes of another's. */
typedef struct {
    Graph graph;
    int *start, *members;
} Shrunk;

Shrunk shrink_classes(const Graph *graph, int *parent);
void shrunk_release(Shrunk *shrunk);
/* The members of some classes, listed in `room`. */
VertexSet set_of_classes(const Shrunk *shrunk, VertexSet classes, int *room);
/* Makes the ends of one of its edges one class at the next shrinking. */
void join_classes(const Shrunk *shrunk, Edge edge, int *parent);

typedef void CutVisitor(void *context, VertexSet side);

/* Visits each connected component by the edges that have capacity, and then one side of each cut below the
 * limit in that component's Gomory-Hu tree. */
void visit_small_cuts(CoppiceCall *call, const Graph *graph, const double *capacity, double limit,
                      CutVisitor *visit, void *context);
