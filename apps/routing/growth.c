#include "routing.h"

#include <math.h>
#include <stdlib.h>

enum { WORK_PER_NEIGHBOUR = 8 };

Growth growth_create(const Instance *instance, const Graph *graph)
{
    size_t count = (size_t)graph->vertices;
    return (Growth){.instance = instance,
                    .graph = graph,
                    .set = {0, coppice_allocate(count, sizeof(int))},
                    .frontier = {0, coppice_allocate(count, sizeof(int))},
                    .link = coppice_allocate(count, sizeof(double)),
                    .is_seen = coppice_allocate(count, sizeof(bool))};
}

void growth_release(Growth *growth)
{
    free(growth->set.vertex);
    free(growth->frontier.vertex);
    free(growth->link);
    free(growth->is_seen);
}

static void take_vertex(Growth *growth, int vertex)
{
    const Instance *instance = growth->instance;
    growth->set.vertex[growth->set.size++] = vertex;
    growth->boundary += growth->graph->degree[vertex] - 2 * growth->link[vertex];
    growth->demand += instance->demand[vertex];
    FOR_ARCS (arc, growth->graph, vertex) {
        if (!growth->is_seen[arc->to] && (instance->is_tsp || arc->to != instance->depot)) {
            growth->is_seen[arc->to] = true;
            growth->link[arc->to] = 0;
            growth->frontier.vertex[growth->frontier.size++] = arc->to;
        }
        growth->link[arc->to] += growth->graph->edges[arc->edge].value;
    }
}

void growth_start(Growth *growth, int seed)
{
    mark_set(growth->set, growth->is_seen, false);
    mark_set(growth->frontier, growth->is_seen, false);
    growth->set.size = growth->frontier.size = 0;
    growth->boundary = growth->link[seed] = growth->link[growth->instance->depot] = 0;
    growth->demand = 0;
    growth->is_seen[seed] = true;
    take_vertex(growth, seed);
}

bool growth_step(CoppiceCall *call, Growth *growth)
{
    const Instance *instance = growth->instance;
    VertexSet *frontier = &growth->frontier;
    double best = -INFINITY, weight = growth->demand_weight / (double)instance->capacity;
    int chosen = -1;
    for (int k = 0; k < frontier->size; k++) {
        int vertex = frontier->vertex[k];
        double score = growth->link[vertex] + weight * (double)instance->demand[vertex];
        if (growth->noise > 0 && score + growth->noise > best)
            score += growth->noise * coppice_random(call);
        if (score > best) {
            best = score;
            chosen = k;
        }
    }
    coppice_add_work(call, WORK_PER_NEIGHBOUR * (frontier->size + 2));
    if (chosen < 0)
        return false;
    int vertex = frontier->vertex[chosen];
    frontier->vertex[chosen] = frontier->vertex[--frontier->size];
    take_vertex(growth, vertex);
    return true;
}
