/* The core of edges. A tour's are chosen by alpha-nearness (Helsgaun): by how much an edge would lengthen the
 * shortest spanning tree, under vertex penalties that make that tree most like a tour (Held and Karp). A
 * fleet's are the shortest at each customer, and all those at the depot. All arithmetic is in integers, so
 * that every machine chooses the same. */
#include "routing.h"

#include <stdlib.h>
#include <string.h>

enum { PRECISION = 128, MOST_ASCENT_STEPS = 200, TOUR_NEIGHBOURS = 7, FLEET_NEIGHBOURS = 12 };
enum { VERTICES_PER_POLL = 1024 };
#define ASCENT_WORK INT64_C(200000000) /* in pairs of vertices */

typedef struct {
    CoppiceCall *call;
    const Instance *instance;
    int64_t *penalty;
    int *order, *parent; /* a parent comes before its children */
    int64_t *link;       /* the cost of the edge to the parent */
    int *degree;
} SpanningTree;

static int64_t penalised(const SpanningTree *tree, int from, int to)
{
    return PRECISION * (int64_t)distance(tree->instance, from, to) + tree->penalty[from] + tree->penalty[to];
}

static bool is_stopped(CoppiceCall *call, int vertex)
{
    return vertex % VERTICES_PER_POLL == 1 && coppice_should_stop(call);
}

/* Prim's method. The last vertex gets a second edge, which makes a 1-tree; returns its bound on a tour. */
static int64_t span(SpanningTree *tree)
{
    int count = tree->instance->vertices, *order = tree->order, last = 0, second = -1;
    int64_t bound = 0;
    for (int vertex = 0; vertex < count; vertex++) {
        order[vertex] = vertex;
        tree->link[vertex] = INT64_MAX;
        tree->degree[vertex] = 0;
        bound -= 2 * tree->penalty[vertex];
    }
    for (int done = 1; done < count && !is_stopped(tree->call, done); done++) {
        int nearest = done;
        int64_t least = INT64_MAX;
        for (int k = done; k < count; k++) {
            int64_t cost = penalised(tree, last, order[k]);
            if (cost < tree->link[order[k]]) {
                tree->link[order[k]] = cost;
                tree->parent[order[k]] = last;
            }
            if (tree->link[order[k]] < least) {
                least = tree->link[order[k]];
                nearest = k;
            }
        }
        last = order[nearest];
        memmove(order + done + 1, order + done, (size_t)(nearest - done) * sizeof *order);
        order[done] = last;
        bound += least;
        tree->degree[last]++;
        tree->degree[tree->parent[last]]++;
    }
    for (int vertex = 0; vertex < count; vertex++)
        if (vertex != last && vertex != tree->parent[last] &&
            (second < 0 || penalised(tree, last, vertex) < penalised(tree, last, second)))
            second = vertex;
    if (second < 0)
        return bound;
    tree->degree[last]++;
    tree->degree[second]++;
    return bound + penalised(tree, last, second);
}

/* Subgradient steps that shrink geometrically, each mixed with the one before. */
static void ascend(SpanningTree *tree)
{
    size_t count = (size_t)tree->instance->vertices;
    int64_t steps = ASCENT_WORK / (int64_t)(count * count), best = span(tree);
    int64_t step = llabs(best) / (int64_t)count / 8, *kept = coppice_allocate(count, sizeof *kept);
    int *previous = coppice_allocate(count, sizeof *previous);
    steps = steps < MOST_ASCENT_STEPS ? steps : MOST_ASCENT_STEPS;
    for (int64_t k = 0; k < steps && step > 0; k++, step -= 4 * step / (steps + 4)) {
        for (size_t vertex = 0; vertex < count; vertex++) {
            tree->penalty[vertex] += step * (2 * (tree->degree[vertex] - 2) + previous[vertex]) / 3;
            previous[vertex] = tree->degree[vertex] - 2;
        }
        int64_t bound = span(tree);
        if (bound > best) {
            best = bound;
            memcpy(kept, tree->penalty, count * sizeof *kept);
        }
    }
    memcpy(tree->penalty, kept, count * sizeof *kept);
    span(tree);
    free(kept);
    free(previous);
}

/* The dearest edge on the tree's path from one vertex to each other. */
static void find_bottlenecks(const SpanningTree *tree, int from, int64_t *dearest)
{
    int count = tree->instance->vertices;
    for (int vertex = 0; vertex < count; vertex++)
        dearest[vertex] = INT64_MAX;
    dearest[from] = INT64_MIN;
    for (int vertex = from; vertex != tree->order[0]; vertex = tree->parent[vertex])
        dearest[tree->parent[vertex]] =
            dearest[vertex] > tree->link[vertex] ? dearest[vertex] : tree->link[vertex];
    for (int k = 1; k < count; k++) {
        int vertex = tree->order[k];
        int64_t above = dearest[tree->parent[vertex]];
        if (dearest[vertex] == INT64_MAX)
            dearest[vertex] = above > tree->link[vertex] ? above : tree->link[vertex];
    }
}

typedef struct {
    int64_t nearness, cost;
    int vertex;
} Neighbour;

static bool is_nearer(Neighbour a, Neighbour b)
{
    return a.nearness != b.nearness ? a.nearness < b.nearness : a.cost < b.cost;
}

/* Of equals, those that follow the vertex are taken, so that no vertex is everyone's choice. */
static void choose_neighbours(const SpanningTree *tree, int from, const int64_t *dearest, int wanted,
                              Neighbour *nearest)
{
    int count = tree->instance->vertices;
    for (int k = 0; k + 1 < count; k++) {
        int to = (from + 1 + k) % count, place = k < wanted ? k : wanted;
        Neighbour neighbour = {penalised(tree, from, to) - dearest[to], penalised(tree, from, to), to};
        for (; place > 0 && is_nearer(neighbour, nearest[place - 1]); place--)
            nearest[place] = nearest[place - 1];
        nearest[place] = neighbour;
    }
}

static int compare_indices(const void *first, const void *second)
{
    int64_t a = *(const int64_t *)first, b = *(const int64_t *)second;
    return (a > b) - (a < b);
}

static Graph graph_of_indices(const Instance *instance, int64_t *indices, size_t count)
{
    qsort(indices, count, sizeof *indices, compare_indices);
    Edge *edges = coppice_allocate(count, sizeof *edges);
    int length = 0;
    for (size_t k = 0; k < count; k++)
        if (k == 0 || indices[k] != indices[k - 1])
            edges[length++] = indexed_edge(instance, &(CoppiceVariable){.index = indices[k]});
    return graph_from_edges(instance->vertices, edges, length);
}

Graph choose_core(CoppiceCall *call, Instance *instance)
{
    size_t count = (size_t)instance->vertices, length = 0;
    int wanted = (int)coppice_option_number(call, "neighbours");
    wanted = wanted > 0 ? wanted : instance->is_tsp ? TOUR_NEIGHBOURS : FLEET_NEIGHBOURS;
    wanted = wanted < instance->vertices ? wanted : instance->vertices - 1;
    tabulate_distances(instance);
    int *numbers = coppice_allocate(3 * count, sizeof *numbers);
    int64_t *costs = coppice_allocate(3 * count, sizeof *costs), *dearest = costs + 2 * count;
    int64_t *indices = coppice_allocate(count * (wanted + 1) + instance->fixed_count, sizeof *indices);
    Neighbour *nearest = coppice_allocate((size_t)wanted + 1, sizeof *nearest);
    SpanningTree tree = {call, instance, costs, numbers, numbers + count, costs + count, numbers + 2 * count};
    if (instance->is_tsp)
        ascend(&tree);
    for (int from = 0; from < instance->vertices && !coppice_should_stop(call); from++) {
        if (instance->is_tsp)
            find_bottlenecks(&tree, from, dearest);
        else if (from != instance->depot)
            indices[length++] = edge_index(instance, from, instance->depot);
        choose_neighbours(&tree, from, dearest, wanted, nearest);
        for (int k = 0; k < wanted; k++)
            indices[length++] = edge_index(instance, from, nearest[k].vertex);
    }
    for (int k = 0; k < instance->fixed_count; k++)
        indices[length++] = edge_index(instance, instance->fixed[k].from, instance->fixed[k].to);
    Graph core = graph_of_indices(instance, indices, length);
    free(numbers);
    free(costs);
    free(indices);
    free(nearest);
    return core;
}
