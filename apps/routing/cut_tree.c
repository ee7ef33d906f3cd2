/* Gomory-Hu trees by Gusfield's method, with maximum flows by shortest augmenting paths. */
#include "graph.h"

#include <math.h>
#include <stdlib.h>

enum { WORK_PER_REACHED_VERTEX = 25 };

typedef struct {
    CoppiceCall *call;
    const Graph *graph;
    const double *capacity;
    double *flow; /* along each edge; 0 between cuts */
    int *flowing, flowing_count;
    bool *is_flowing, *is_reached;
    VertexSet reached;
    int *entry; /* the edge by which each vertex was reached */
    int *parent, *first_child, *next_sibling;
    double *cut_value; /* between each vertex and its parent */
} CutTree;

static double room(const CutTree *tree, int edge, int from)
{
    return tree->capacity[edge] - (tree->graph->edges[edge].from == from ? 1 : -1) * tree->flow[edge];
}

static bool reach(CutTree *tree, int source, int sink)
{
    VertexSet *reached = &tree->reached;
    mark_set(*reached, tree->is_reached, false);
    reached->size = 1;
    reached->vertex[0] = source;
    tree->is_reached[source] = true;
    bool arrived = false;
    for (int k = 0; k < reached->size && !arrived; k++) {
        FOR_ARCS (arc, tree->graph, reached->vertex[k]) {
            if (tree->is_reached[arc->to] || room(tree, arc->edge, reached->vertex[k]) <= NEGLIGIBLE)
                continue;
            tree->is_reached[arc->to] = true;
            tree->entry[arc->to] = arc->edge;
            reached->vertex[reached->size++] = arc->to;
            arrived |= arc->to == sink;
        }
    }
    coppice_add_work(tree->call, WORK_PER_REACHED_VERTEX * reached->size);
    return arrived;
}

static int reached_from(const CutTree *tree, int vertex)
{
    Edge edge = tree->graph->edges[tree->entry[vertex]];
    return edge.from + edge.to - vertex;
}

/* Leaves the source's side marked as reached. */
static double minimum_cut(CutTree *tree, int source, int sink)
{
    double total = 0;
    while (reach(tree, source, sink)) {
        double amount = INFINITY;
        for (int vertex = sink; vertex != source; vertex = reached_from(tree, vertex))
            amount = fmin(amount, room(tree, tree->entry[vertex], reached_from(tree, vertex)));
        for (int vertex = sink; vertex != source; vertex = reached_from(tree, vertex)) {
            int edge = tree->entry[vertex];
            tree->flow[edge] += tree->graph->edges[edge].to == vertex ? amount : -amount;
            if (!tree->is_flowing[edge])
                tree->flowing[tree->flowing_count++] = edge;
            tree->is_flowing[edge] = true;
        }
        total += amount;
    }
    while (tree->flowing_count > 0) {
        int edge = tree->flowing[--tree->flowing_count];
        tree->flow[edge] = 0;
        tree->is_flowing[edge] = false;
    }
    return total;
}

/* The first vertex is the root, and its own parent. */
static void grow_tree(CutTree *tree, VertexSet component)
{
    int *parent = tree->parent, root = component.vertex[0];
    for (int k = 0; k < component.size; k++) {
        parent[component.vertex[k]] = root;
        tree->first_child[component.vertex[k]] = -1;
    }
    for (int k = 1; k < component.size; k++) {
        int source = component.vertex[k], sink = parent[source];
        double value = tree->cut_value[source] = minimum_cut(tree, source, sink);
        for (int other = 1; other < tree->reached.size; other++)
            if (parent[tree->reached.vertex[other]] == sink)
                parent[tree->reached.vertex[other]] = source;
        if (tree->is_reached[parent[sink]]) {
            parent[source] = parent[sink];
            parent[sink] = source;
            tree->cut_value[source] = tree->cut_value[sink];
            tree->cut_value[sink] = value;
        }
    }
    for (int k = 1; k < component.size; k++) {
        int vertex = component.vertex[k];
        tree->next_sibling[vertex] = tree->first_child[parent[vertex]];
        tree->first_child[parent[vertex]] = vertex;
    }
}

static void list_subtree(const CutTree *tree, int top, VertexSet *side)
{
    side->size = 1;
    side->vertex[0] = top;
    for (int k = 0; k < side->size; k++)
        for (int child = tree->first_child[side->vertex[k]]; child >= 0; child = tree->next_sibling[child])
            side->vertex[side->size++] = child;
}

void visit_small_cuts(CoppiceCall *call, const Graph *graph, const double *capacity, double limit,
                      CutVisitor *visit, void *context)
{
    size_t count = (size_t)graph->vertices, edges = (size_t)graph->edge_count;
    int *numbers = coppice_allocate(7 * count + edges, sizeof(int));
    double *values = coppice_allocate(count + edges, sizeof(double));
    bool *flags = coppice_allocate(2 * count + edges, sizeof(bool)), *is_done = flags + count;
    CutTree tree = {.call = call,
                    .graph = graph,
                    .capacity = capacity,
                    .flow = values + count,
                    .flowing = numbers + 7 * count,
                    .is_flowing = flags + 2 * count,
                    .is_reached = flags,
                    .reached = {0, numbers},
                    .entry = numbers + count,
                    .parent = numbers + 2 * count,
                    .first_child = numbers + 3 * count,
                    .next_sibling = numbers + 4 * count,
                    .cut_value = values};
    VertexSet component = {0, numbers + 5 * count}, side = {0, numbers + 6 * count};
    for (int root = 0; root < graph->vertices; root++) {
        if (is_done[root])
            continue;
        reach(&tree, root, -1);
        for (component.size = 0; component.size < tree.reached.size; component.size++)
            component.vertex[component.size] = tree.reached.vertex[component.size];
        mark_set(component, is_done, true);
        visit(context, component);
        grow_tree(&tree, component);
        for (int k = 1; k < component.size; k++) {
            if (tree.cut_value[component.vertex[k]] < limit) {
                list_subtree(&tree, component.vertex[k], &side);
                visit(context, side);
            }
        }
    }
    free(numbers);
    free(values);
    free(flags);
}
