/* Prices every edge outside the core. With a weight w for each set of a row, from its dual, and a potential p
 * for each vertex, an edge's reduced cost is
 *
 *     cost - p[from] - p[to] + 2 (the sum of w over the sets that hold both ends).
 *
 * Only branching rows have negative weights. With those left out of the potentials, the first three terms are
 * a lower bound, which dismisses nearly every edge. */
#include "routing.h"

#include <math.h>
#include <stdlib.h>

enum { WORK_PER_EDGE = 2, WORK_PER_MEMBERSHIP = 4, VERTICES_PER_POLL = 256 };
#define ATTRACTIVE (-1e-9)

typedef struct {
    int set_count;
    double *weight;
    double *potential, *hopeful_potential;
    int *start, *sets; /* that hold each vertex */
} Duals;

CoppiceCode expand_edge(CoppiceCall *call, void *state, const CoppiceVariable *variable)
{
    const Routing *routing = state;
    const Instance *instance = routing->instance;
    Edge edge = indexed_edge(instance, variable);
    if (variable->packed || variable->index / instance->vertices >= edge.to ||
        edge_between(&routing->core, edge.to, edge.from) >= 0)
        return coppice_fail(call, COPPICE_BAD_INPUT,
                            "a variable is no edge outside the core; was routing.neighbours the same?");
    coppice_describe_variable(call, distance(instance, edge.from, edge.to),
                              most_uses(instance, edge.from, edge.to), true, 2, (int[]){edge.from, edge.to},
                              NULL);
    return COPPICE_OK;
}

static void weigh_set(Duals *duals, VertexSet set, bool by_inside, double weight)
{
    for (const int *vertex = set.vertex; vertex < set.vertex + set.size; vertex++) {
        duals->potential[*vertex] += by_inside ? 0 : weight;
        duals->hopeful_potential[*vertex] += (by_inside ? 0 : weight) - fmin(weight, 0);
        duals->sets[duals->start[*vertex + 1]++] = duals->set_count;
    }
    duals->weight[duals->set_count++] = weight;
}

static Duals gather_duals(CoppiceCall *call, const CoppicePricing *pricing, int vertices)
{
    OpenRow *rows = coppice_allocate((size_t)pricing->cut_count, sizeof *rows);
    Duals duals = {.potential = coppice_allocate((size_t)vertices, sizeof(double)),
                   .hopeful_potential = coppice_allocate((size_t)vertices, sizeof(double)),
                   .start = coppice_allocate((size_t)vertices + 2, sizeof(int))};
    size_t sets = 0;
    for (int cut = 0; cut < pricing->cut_count; cut++) {
        rows[cut] = open_set_row(call, vertices, pricing->cuts[cut].packed, pricing->cuts[cut].packed_size);
        SetRow row = rows[cut].row;
        for (const VertexSet *set = row.sets; set < row.sets + row.count; set++, sets++)
            for (int k = 0; k < set->size; k++)
                duals.start[set->vertex[k] + 2]++;
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
        duals.start[vertex + 2] += duals.start[vertex + 1];
        duals.potential[vertex] = duals.hopeful_potential[vertex] = pricing->duals[vertex];
    }
    duals.weight = coppice_allocate(sets, sizeof(double));
    duals.sets = coppice_allocate((size_t)duals.start[vertices + 1], sizeof(int));
    for (int cut = 0; cut < pricing->cut_count; cut++) {
        double weight = rows[cut].row.at_most ? pricing->cuts[cut].dual : -pricing->cuts[cut].dual;
        for (int k = 0; k < rows[cut].row.count; k++)
            weigh_set(&duals, rows[cut].row.sets[k], rows[cut].by_inside[k], weight);
        close_set_row(&rows[cut]);
    }
    free(rows);
    return duals;
}

static bool is_held(const CoppicePricing *pricing, int64_t index)
{
    for (int k = 0; k < pricing->held_count; k++)
        if (pricing->held[k].index == index)
            return true;
    return false;
}

/* Offers the best edge from this vertex to a later one, and returns the most that such edges can gain.
 * `shared` has the weight of each set that holds the vertex, and 0 for the others. */
static double price_vertex(CoppiceCall *call, const Routing *routing, const CoppicePricing *pricing,
                           const Duals *duals, int from, const double *shared)
{
    const Instance *instance = routing->instance;
    const double *hopeful = duals->hopeful_potential;
    double least = 0, gain = 0, scale = pricing->farkas ? 0 : 1;
    int64_t best = -1, work = WORK_PER_EDGE * (instance->vertices - from);
    for (int to = from + 1; to < instance->vertices; to++) {
        double cost = scale * distance(instance, from, to);
        if (cost >= hopeful[from] + hopeful[to] || routing->inside[to])
            continue;
        cost -= duals->potential[from] + duals->potential[to];
        for (int k = duals->start[to]; k < duals->start[to + 1]; k++)
            cost += 2 * shared[duals->sets[k]];
        work += WORK_PER_MEMBERSHIP * (1 + duals->start[to + 1] - duals->start[to]);
        if (cost >= ATTRACTIVE || is_held(pricing, edge_index(instance, from, to)))
            continue;
        gain += cost * most_uses(instance, from, to);
        if (cost < least) {
            least = cost;
            best = edge_index(instance, from, to);
        }
    }
    if (best >= 0)
        coppice_add_variable(call, &(CoppiceVariable){.index = best});
    coppice_add_work(call, work);
    return from == instance->depot ? gain : fmax(gain, 2 * least);
}

static void mark_surroundings(Routing *routing, const Duals *duals, int vertex, double *shared, bool mark)
{
    FOR_ARCS (arc, &routing->core, vertex) {
        routing->inside[arc->to] = mark;
    }
    for (int k = duals->start[vertex]; k < duals->start[vertex + 1]; k++)
        shared[duals->sets[k]] = mark ? duals->weight[duals->sets[k]] : 0;
}

CoppiceCode price_edges(CoppiceCall *call, void *state, const CoppicePricing *pricing)
{
    Routing *routing = state;
    tabulate_distances(routing->instance);
    Duals duals = gather_duals(call, pricing, routing->instance->vertices);
    double *shared = coppice_allocate((size_t)duals.set_count, sizeof *shared), bound = 0;
    for (int from = 0; from < routing->instance->vertices; from++) {
        if ((from + 1) % VERTICES_PER_POLL == 0 && coppice_should_stop(call)) {
            bound = -INFINITY;
            break;
        }
        mark_surroundings(routing, &duals, from, shared, true);
        bound += price_vertex(call, routing, pricing, &duals, from, shared);
        mark_surroundings(routing, &duals, from, shared, false);
    }
    coppice_set_pricing_bound(call, bound);
    free(shared);
    free(duals.weight);
    free(duals.potential);
    free(duals.hopeful_potential);
    free(duals.start);
    free(duals.sets);
    return COPPICE_OK;
}
