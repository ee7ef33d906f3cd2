/* The routes enter a set of customers at least once (a subtour cut), and as often as its demand needs
 * vehicles (a rounded capacity cut). The first kind is separated exactly, and the second by search. */
#include "routing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GROWTH_PASSES = 6, ENOUGH_CUTS = 20, MOST_SEEDS = 200 };
#define GROWTH_NOISE 0.3

typedef struct {
    CoppiceCall *call;
    Routing *routing;
    const Graph *point;
    const Shrunk *shrunk;
    VertexSet set; /* room for any */
    int found;
} Separator;

static Separator begin_separator(CoppiceCall *call, Routing *routing, const Graph *point)
{
    return (Separator){call, routing, point,
                       .set = {0, coppice_allocate((size_t)point->vertices, sizeof(int))}};
}

int64_t least_entries(const Instance *instance, VertexSet set)
{
    if (instance->total_demand <= instance->capacity)
        return 1;
    int64_t demand = 0;
    bool has_depot = false;
    for (int k = 0; k < set.size; k++) {
        demand += instance->demand[set.vertex[k]];
        has_depot |= set.vertex[k] == instance->depot;
    }
    return vehicles_for(instance, has_depot ? instance->total_demand - demand : demand);
}

static void try_set(Separator *separator, VertexSet set)
{
    Routing *routing = separator->routing;
    if (set.size == 0 || set.size == separator->point->vertices)
        return;
    int64_t side = 2 * least_entries(routing->instance, set);
    if (boundary_value(separator->point, set, routing->inside) < (double)side - LEAST_VIOLATION &&
        add_set_row(separator->call, routing, (SetRow){.side = side, .count = 1, .sets = &set})) {
        coppice_count(separator->call, side > 2 ? CAPACITY_CUTS : SUBTOUR_CUTS, 1);
        separator->found++;
    }
}

static void try_classes(void *context, VertexSet classes)
{
    Separator *separator = context;
    try_set(separator, set_of_classes(separator->shrunk, classes, separator->set.vertex));
}

int separate_components(CoppiceCall *call, Routing *routing, const Graph *graph, const Graph *point)
{
    const Instance *instance = routing->instance;
    int *parent = singleton_sets(graph->vertices);
    for (const Edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++)
        if (instance->is_tsp || (edge->from != instance->depot && edge->to != instance->depot))
            parent[set_leader(parent, edge->from)] = set_leader(parent, edge->to);
    Shrunk shrunk = shrink_classes(graph, parent);
    Separator separator = begin_separator(call, routing, point);
    separator.shrunk = &shrunk;
    for (int component = 0; component < shrunk.graph.vertices; component++)
        try_classes(&separator, (VertexSet){1, &component});
    shrunk_release(&shrunk);
    free(separator.set.vertex);
    free(parent);
    return separator.found;
}

/* Joins classes in pairs, where an edge has half the value of either's boundary. Moving one of them across a
 * cut to the other then adds nothing to it (Padberg and Rinaldi), so a violated cut is left if there is one,
 * unless that is the class itself. */
static bool join_heavy_edges(Separator *separator, int *parent)
{
    const Shrunk *shrunk = separator->shrunk;
    const Graph *graph = &shrunk->graph;
    bool *is_joined = coppice_allocate((size_t)graph->vertices, sizeof *is_joined), any = false;
    for (Edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        double degree = fmin(graph->degree[edge->from], graph->degree[edge->to]);
        if (2 * edge->value < degree - NEGLIGIBLE || is_joined[edge->from] || is_joined[edge->to])
            continue;
        any = is_joined[edge->from] = is_joined[edge->to] = true;
        join_classes(shrunk, *edge, parent);
        if (graph->degree[edge->from] + graph->degree[edge->to] - 2 * edge->value < 2 - LEAST_VIOLATION)
            try_classes(separator, (VertexSet){2, (int[]){edge->from, edge->to}});
    }
    free(is_joined);
    return any;
}

CoppiceCode separate_subtours(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    Graph point = support_graph(call, state, node->values, NEGLIGIBLE);
    separate_components(call, state, &point, &point);
    int *parent = singleton_sets(point.vertices);
    Shrunk shrunk = shrink_classes(&point, parent);
    Separator separator = begin_separator(call, state, &point);
    separator.shrunk = &shrunk;
    while (join_heavy_edges(&separator, parent)) {
        shrunk_release(&shrunk);
        shrunk = shrink_classes(&point, parent);
    }
    double *capacity = coppice_allocate((size_t)shrunk.graph.edge_count, sizeof *capacity);
    for (int k = 0; k < shrunk.graph.edge_count; k++)
        capacity[k] = shrunk.graph.edges[k].value;
    visit_small_cuts(call, &shrunk.graph, capacity, 2 - LEAST_VIOLATION, try_classes, &separator);
    free(capacity);
    free(separator.set.vertex);
    free(parent);
    shrunk_release(&shrunk);
    graph_release(&point);
    return COPPICE_OK;
}

/* The growing set at some size, with one vertex added or dropped. With the depot it stands for the other
 * customers. */
typedef struct {
    double violation;
    int size, toggled;
} Variant;

static void consider(Variant *best, const Instance *instance, double boundary, int64_t demand,
                     Variant variant)
{
    if (2 * (double)demand + (2 - boundary - best->violation) * (double)instance->capacity <= 0)
        return; /* spares most divisions */
    variant.violation = 2 * (double)vehicles_for(instance, demand) - boundary;
    if (variant.violation > best->violation)
        *best = variant;
}

static void consider_variants(Variant *best, const Growth *growth)
{
    const Instance *instance = growth->instance;
    const double *degree = growth->graph->degree, *link = growth->link;
    int size = growth->set.size;
    consider(best, instance, growth->boundary, growth->demand, (Variant){.size = size, .toggled = -1});
    for (int k = 0; k < growth->frontier.size; k++) {
        int vertex = growth->frontier.vertex[k];
        consider(best, instance, growth->boundary + degree[vertex] - 2 * link[vertex],
                 growth->demand + instance->demand[vertex], (Variant){.size = size, .toggled = vertex});
    }
    for (int k = 0; k + 1 < size; k++) {
        int vertex = growth->set.vertex[k];
        if (link[vertex] < 1)
            consider(best, instance, growth->boundary - degree[vertex] + 2 * link[vertex],
                     growth->demand - instance->demand[vertex], (Variant){.size = size, .toggled = vertex});
    }
    if (size + 1 < instance->vertices)
        consider(best, instance, growth->boundary + degree[instance->depot] - 2 * link[instance->depot],
                 instance->total_demand - growth->demand,
                 (Variant){.size = size, .toggled = instance->depot});
}

static void try_variant(Separator *separator, const Growth *growth, Variant *variant)
{
    VertexSet *set = &separator->set;
    set->size = 0;
    for (int k = 0; k < variant->size; k++)
        if (growth->set.vertex[k] != variant->toggled)
            set->vertex[set->size++] = growth->set.vertex[k];
    if (variant->toggled >= 0 && set->size == variant->size)
        set->vertex[set->size++] = variant->toggled;
    try_set(separator, *set);
    *variant = (Variant){.violation = LEAST_VIOLATION, .toggled = -1};
}

/* Gives the most violated set for each count of vehicles along the way. */
static void grow_from(Separator *separator, Growth *growth, int seed)
{
    int64_t capacity = growth->instance->capacity, next_load = capacity + capacity / 2;
    Variant best = {.violation = LEAST_VIOLATION, .toggled = -1};
    growth_start(growth, seed);
    do {
        consider_variants(&best, growth);
        if (growth->demand > next_load) {
            try_variant(separator, growth, &best);
            next_load += capacity;
        }
    } while (growth_step(separator->call, growth));
    try_variant(separator, growth, &best);
}

CoppiceCode separate_capacities(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    const Instance *instance = ((Routing *)state)->instance;
    if (instance->total_demand <= instance->capacity)
        return COPPICE_OK;
    Graph point = support_graph(call, state, node->values, NEGLIGIBLE);
    Separator separator = begin_separator(call, state, &point);
    Growth growth = growth_create(instance, &point);
    for (int pass = 0; pass < GROWTH_PASSES && separator.found < ENOUGH_CUTS && !coppice_should_stop(call);
         pass++) {
        growth.demand_weight = pass % 2;
        growth.noise = pass < 2 ? NEGLIGIBLE : GROWTH_NOISE;
        for (int seed = 0; seed < point.vertices; seed++)
            if (seed != instance->depot && coppice_random(call) * point.vertices < MOST_SEEDS)
                grow_from(&separator, &growth, seed);
    }
    growth_release(&growth);
    free(separator.set.vertex);
    graph_release(&point);
    return COPPICE_OK;
}
