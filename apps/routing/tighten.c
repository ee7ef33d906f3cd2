/* Tightening (Applegate, Bixby, Chvátal and Cook) moves vertices into and out of a comb's sets to lessen
 * their boundaries. Each set in turn makes its best move, even a bad one, with no vertex moving twice, and
 * keeps the best prefix of those moves. Teeth stay on both sides of the handle, and gain no common vertex. */
#include "routing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PASSES = 3, MOST_IDLE_MOVES = 24, WORK_PER_CANDIDATE = 6, WORK_PER_MEMBER = 20 };
#define DEEPEST_LOSS 1.2

struct Tightener {
    const Graph *graph;
    int most_sets;
    VertexSet *sets;
    int (*parts)[2];     /* how many vertices each tooth has outside the handle, and inside */
    int *teeth, *owners; /* of each vertex: how many hold it, and the sum of their numbers */
    bool *in_handle;

    /* Of the set in hand. */
    int current;
    bool *inside, *is_listed, *has_moved;
    double *link; /* the value of each listed vertex's edges into it */
    VertexSet listed, moved;
};

Tightener *tightener_create(const Graph *graph)
{
    size_t count = (size_t)graph->vertices;
    Tightener *tightener = coppice_allocate(1, sizeof *tightener);
    int *numbers = coppice_allocate(4 * count, sizeof(int));
    bool *flags = coppice_allocate(4 * count, sizeof(bool));
    *tightener = (Tightener){.graph = graph,
                             .teeth = numbers,
                             .owners = numbers + count,
                             .in_handle = flags,
                             .inside = flags + count,
                             .is_listed = flags + 2 * count,
                             .has_moved = flags + 3 * count,
                             .link = coppice_allocate(count, sizeof(double)),
                             .listed = {0, numbers + 2 * count},
                             .moved = {0, numbers + 3 * count}};
    return tightener;
}

static void free_sets(Tightener *tightener)
{
    if (tightener->sets)
        free(tightener->sets[0].vertex);
    free(tightener->sets);
    free((void *)tightener->parts);
}

void tightener_free(Tightener *tightener)
{
    if (!tightener)
        return;
    free_sets(tightener);
    free(tightener->teeth);
    free(tightener->in_handle);
    free(tightener->link);
    free(tightener);
}

static void make_room(Tightener *tightener, int count)
{
    if (count <= tightener->most_sets)
        return;
    free_sets(tightener);
    size_t vertices = (size_t)tightener->graph->vertices;
    int *room = coppice_allocate(count * vertices, sizeof *room);
    tightener->most_sets = count;
    tightener->sets = coppice_allocate((size_t)count, sizeof *tightener->sets);
    tightener->parts = coppice_allocate((size_t)count, sizeof *tightener->parts);
    for (int k = 0; k < count; k++)
        tightener->sets[k].vertex = room + k * vertices;
}

static void count_in_tooth(Tightener *tightener, int tooth, int vertex, int change)
{
    tightener->teeth[vertex] += change;
    tightener->owners[vertex] += change * tooth;
    tightener->parts[tooth][tightener->in_handle[vertex]] += change;
}

static bool may_move(const Tightener *tightener, int vertex)
{
    int current = tightener->current, teeth = tightener->teeth[vertex];
    if (current > 0 && !tightener->inside[vertex])
        return teeth == 0;
    if (current == 0 && teeth != 1)
        return teeth == 0;
    return tightener->parts[current > 0 ? current : tightener->owners[vertex]][tightener->in_handle[vertex]] >
           1;
}

static void list_vertex(Tightener *tightener, int vertex)
{
    if (tightener->is_listed[vertex])
        return;
    tightener->is_listed[vertex] = true;
    tightener->link[vertex] = 0;
    tightener->listed.vertex[tightener->listed.size++] = vertex;
}

static void spread_links(Tightener *tightener, int vertex, int sign)
{
    FOR_ARCS (arc, tightener->graph, vertex) {
        list_vertex(tightener, arc->to);
        tightener->link[arc->to] += sign * tightener->graph->edges[arc->edge].value;
    }
}

static void move_vertex(Tightener *tightener, int vertex)
{
    tightener->inside[vertex] ^= true;
    int sign = tightener->inside[vertex] ? 1 : -1, owner = tightener->owners[vertex];
    spread_links(tightener, vertex, sign);
    if (tightener->current > 0) {
        count_in_tooth(tightener, tightener->current, vertex, sign);
        return;
    }
    tightener->parts[owner][tightener->in_handle[vertex]]--;
    tightener->in_handle[vertex] ^= true;
    tightener->parts[owner][tightener->in_handle[vertex]]++;
}

static double gain_of(const Tightener *tightener, int vertex)
{
    double gain = 2 * tightener->link[vertex] - tightener->graph->degree[vertex];
    return tightener->inside[vertex] ? -gain : gain;
}

/* Of equals the one that was listed last, which follows a path of edges of value 1 to its end. */
static int best_move(const Tightener *tightener, double least_gain)
{
    int best = -1;
    for (int k = tightener->listed.size - 1; k >= 0; k--) {
        int vertex = tightener->listed.vertex[k];
        double gain = gain_of(tightener, vertex);
        if (gain > least_gain && !tightener->has_moved[vertex] && may_move(tightener, vertex)) {
            least_gain = gain + NEGLIGIBLE;
            best = vertex;
        }
    }
    return best;
}

static bool improve_set(CoppiceCall *call, Tightener *tightener, int index)
{
    VertexSet *set = &tightener->sets[index], *moved = &tightener->moved, *listed = &tightener->listed;
    tightener->current = index;
    listed->size = moved->size = 0;
    mark_set(*set, tightener->inside, true);
    for (int k = 0; k < set->size; k++) {
        list_vertex(tightener, set->vertex[k]);
        spread_links(tightener, set->vertex[k], 1);
    }
    /* A tooth cannot do better than 2. */
    double boundary = 0, gain = 0, best = 0;
    for (int k = 0; k < set->size; k++)
        boundary += tightener->graph->degree[set->vertex[k]] - tightener->link[set->vertex[k]];
    int kept = 0;
    while (boundary - best > 2 + NEGLIGIBLE && moved->size - kept < MOST_IDLE_MOVES) {
        int vertex = best_move(tightener, best - gain - DEEPEST_LOSS);
        if (vertex < 0)
            break;
        gain += gain_of(tightener, vertex);
        move_vertex(tightener, vertex);
        tightener->has_moved[vertex] = true;
        moved->vertex[moved->size++] = vertex;
        if (gain > best + NEGLIGIBLE) {
            best = gain;
            kept = moved->size;
        }
    }
    coppice_add_work(call, (WORK_PER_MEMBER + WORK_PER_CANDIDATE * moved->size) * listed->size);
    mark_set(*moved, tightener->has_moved, false);
    while (moved->size > kept)
        move_vertex(tightener, moved->vertex[--moved->size]);
    set->size = 0;
    for (int k = 0; k < listed->size; k++)
        if (tightener->inside[listed->vertex[k]])
            set->vertex[set->size++] = listed->vertex[k];
    mark_set(*set, tightener->inside, false);
    mark_set(*listed, tightener->is_listed, false);
    return kept > 0;
}

static void count_teeth(Tightener *tightener, int count, int change)
{
    for (int tooth = 1; tooth < count; tooth++)
        for (int k = 0; k < tightener->sets[tooth].size; k++)
            count_in_tooth(tightener, tooth, tightener->sets[tooth].vertex[k], change);
}

SetRow tighten_comb(CoppiceCall *call, Tightener *tightener, SetRow comb)
{
    make_room(tightener, comb.count);
    VertexSet *sets = tightener->sets;
    for (int k = 0; k < comb.count; k++) {
        sets[k].size = comb.sets[k].size;
        memcpy(sets[k].vertex, comb.sets[k].vertex, (size_t)sets[k].size * sizeof(int));
    }
    mark_set(sets[0], tightener->in_handle, true);
    count_teeth(tightener, comb.count, 1);
    bool has_gained = true;
    for (int pass = 0; pass < MOST_PASSES && has_gained; pass++) {
        has_gained = false;
        for (int k = comb.count - 1; k >= 0; k--)
            has_gained |= improve_set(call, tightener, k);
    }
    count_teeth(tightener, comb.count, -1);
    mark_set(sets[0], tightener->in_handle, false);
    return (SetRow){.count = comb.count, .sets = sets};
}
