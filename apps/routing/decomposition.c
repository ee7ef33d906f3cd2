/* Decomposition into tours (Ralphs, Kopman, Pulleyblank and Trotter). The relaxation is the problem without
 * its capacity. If the LP solution is a mix of its tours and violates a capacity cut, so does one of those,
 * where an overloaded route shows it. */
#include "routing.h"

#include <math.h>
#include <stdlib.h>

enum { STEPS_PER_VERTEX = 4, MOST_VERTICES = 500, MOST_EXACT_CUSTOMERS = 12 };
#define COST_SCALE 1e6

/* Dynamic programming over the set of customers served, the last of them and the count of routes (Held and
 * Karp). `cost` has the depot last. Edges outside the core are free, since a Farkas cut leaves them out. */
static double least_tour_cost(CoppiceCall *call, const Instance *instance, const double *cost)
{
    int count = instance->vertices, depot = count - 1, sets = 1 << depot;
    double *open = coppice_allocate((size_t)sets * count, sizeof *open), best = INFINITY;
    for (int set = 1; set < sets; set++)
        open[set * count + depot] = INFINITY;
    for (int routes = 1; routes <= instance->most_routes; routes++) {
        for (int set = sets - 1; set >= 0; set--)
            for (int last = 0; last < depot; last++)
                open[set * count + last] =
                    set >> last & 1 ? open[(set ^ 1 << last) * count + depot] + cost[depot * count + last]
                                    : INFINITY;
        for (int set = 0; set < sets; set++) {
            double *ends = open + set * count;
            ends[depot] = INFINITY;
            for (int last = 0; last < depot; last++) {
                for (int before = 0; set >> last & 1 && before < depot; before++)
                    ends[last] = fmin(ends[last],
                                      open[(set ^ 1 << last) * count + before] + cost[before * count + last]);
                ends[depot] = fmin(ends[depot], ends[last] + cost[last * count + depot]);
            }
        }
        if (routes >= instance->least_routes)
            best = fmin(best, open[sets * count - 1]);
        coppice_add_work(call, (int64_t)sets * count * count);
    }
    free(open);
    return best;
}

static double prove_bound(CoppiceCall *call, const Routing *routing, const double *cost)
{
    int count = routing->instance->vertices, shift = count - 1 - routing->instance->depot;
    double *matrix = coppice_allocate((size_t)count * count, sizeof *matrix);
    for (int k = 0; k < routing->core.edge_count; k++) {
        int from = (routing->core.edges[k].from + shift) % count,
            to = (routing->core.edges[k].to + shift) % count;
        matrix[from * count + to] = matrix[to * count + from] = cost[k];
    }
    double bound = least_tour_cost(call, routing->instance, matrix);
    free(matrix);
    return isfinite(bound) ? bound : -INFINITY;
}

CoppiceCode find_tours(CoppiceCall *call, void *state, const double *cost, double *bound)
{
    const Routing *routing = state;
    const Graph *core = &routing->core;
    int count = core->vertices;
    if (count > MOST_VERTICES)
        return COPPICE_OK;
    Instance relaxed = *routing->instance;
    relaxed.capacity = relaxed.total_demand + 1;
    relaxed.matrix = coppice_allocate((size_t)count * count, sizeof(int));
    double largest = NEGLIGIBLE;
    for (int k = 0; k < core->edge_count; k++)
        largest = fmax(largest, fabs(cost[k]));
    for (int k = 0; k < count * count; k++) /* keeps the search within the core */
        relaxed.matrix[k] = k % (count + 1) == 0 ? 0 : (int)(2 * COST_SCALE);
    for (int k = 0; k < core->edge_count; k++) {
        Edge edge = core->edges[k];
        relaxed.matrix[edge.from * count + edge.to] = relaxed.matrix[edge.to * count + edge.from] =
            (int)(COST_SCALE * cost[k] / largest);
    }
    Walk walk = search_routes(call, &relaxed, NULL, STEPS_PER_VERTEX * count);
    int *columns = coppice_allocate((size_t)walk.length, sizeof *columns), length = 0;
    for (int k = 0; k < walk.length; k++) {
        columns[length] = edge_between(core, walk.vertex[k], walk.vertex[(k + 1) % walk.length]);
        length += columns[length] >= 0;
    }
    if (walk.length > 0)
        coppice_add_extreme_point(call, length, columns, NULL);
    if (count - 1 <= MOST_EXACT_CUSTOMERS)
        *bound = prove_bound(call, routing, cost);
    free(columns);
    free(walk.vertex);
    free(relaxed.matrix);
    return COPPICE_OK;
}

CoppiceCode separate_from_tour(CoppiceCall *call, void *state, const CoppiceNode *node, int length,
                               const int *columns, const double *values)
{
    (void)values;
    Routing *routing = state;
    Edge *edges = coppice_allocate((size_t)length, sizeof *edges);
    for (int k = 0; k < length; k++)
        edges[k] = routing->core.edges[columns[k]];
    Graph tour = graph_from_edges(routing->core.vertices, edges, length);
    Graph point = support_graph(call, routing, node->values, NEGLIGIBLE);
    coppice_count(call, CUTS_FROM_TOURS, separate_components(call, routing, &tour, &point));
    graph_release(&tour);
    graph_release(&point);
    return COPPICE_OK;
}
