/* Blossoms and combs. Let each tooth T have a part A in the handle H and a part B outside it, let no edge
 * join the parts of two teeth, and let r be the least number of entries into a set. Then
 *
 *     x(boundary of T) + x(A:B) >= r(A) + r(B) + r(T),
 *
 * and so the boundaries of H and the teeth have at least the sum of those sides. Every boundary is even, so
 * an odd sum is rounded up. For a tour each tooth counts 3.
 *
 * Where the teeth are edges, the best handle is a cut of a Gomory-Hu tree (Letchford, Reinelt and Theis).
 * That is exact for blossoms, and gives combs in graphs where sets with a boundary of 2 have been shrunk. */
#include "routing.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SHRINKINGS = 12, LEAST_SHRINKINGS = 2, ENOUGH_COMBS = 40, MOST_TEETH = 41 };
#define CHANCE_OF_SHRINKING 0.4
#define CHANCE_WITH_PARTNER 0.5 /* in one pass, which varies the order */
#define PROMISING_SLACK 0.4     /* of a comb that is worth tightening */

typedef struct {
    CoppiceCall *call;
    Routing *routing;
    Graph point;
    Tightener *tightener;
    Shrunk shrunk;
    double *tooth_slack; /* for each edge of the shrunk graph */
    bool *in_handle;     /* for its vertices */
    int *room;           /* for the sets of a comb, and then for the parts of a tooth */
    int found;
} Combs;

static Combs begin_combs(CoppiceCall *call, Routing *routing, const CoppiceNode *node)
{
    size_t count = (size_t)routing->instance->vertices;
    Combs combs = {.call = call,
                   .routing = routing,
                   .point = support_graph(call, routing, node->values, NEGLIGIBLE),
                   .in_handle = coppice_allocate(count, sizeof(bool)),
                   .room = coppice_allocate((MOST_TEETH + 3) * count, sizeof(int))};
    combs.tooth_slack = coppice_allocate((size_t)combs.point.edge_count, sizeof(double));
    return combs;
}

static CoppiceCode end_combs(Combs *combs)
{
    tightener_free(combs->tightener);
    graph_release(&combs->point);
    free(combs->tooth_slack);
    free(combs->in_handle);
    free(combs->room);
    return COPPICE_OK;
}

static int64_t comb_side(const Combs *combs, SetRow comb)
{
    const Instance *instance = combs->routing->instance;
    bool *inside = combs->routing->inside;
    int *room = combs->room + (MOST_TEETH + 1) * instance->vertices;
    int64_t side = 0;
    mark_set(comb.sets[0], inside, true);
    for (const VertexSet *tooth = comb.sets + 1; tooth < comb.sets + comb.count; tooth++) {
        VertexSet parts[2] = {{0, room}, {0, room + instance->vertices}};
        for (int k = 0; k < tooth->size; k++) {
            VertexSet *part = &parts[inside[tooth->vertex[k]]];
            part->vertex[part->size++] = tooth->vertex[k];
        }
        if (parts[0].size > 0 && parts[1].size > 0 && tooth->size < instance->vertices)
            side += least_entries(instance, parts[0]) + least_entries(instance, parts[1]) +
                    least_entries(instance, *tooth);
    }
    mark_set(comb.sets[0], inside, false);
    return side + side % 2;
}

static double comb_slack(const Combs *combs, SetRow comb)
{
    double slack = -(double)comb.side;
    for (int k = 0; k < comb.count; k++)
        slack += boundary_value(&combs->point, comb.sets[k], combs->routing->inside);
    return slack;
}

/* An edge would join the parts of two teeth if they shared a vertex on each side of the handle. */
static bool teeth_are_apart(const Combs *combs, SetRow comb)
{
    uint64_t *teeth_of = coppice_allocate((size_t)combs->point.vertices, sizeof *teeth_of);
    bool *inside = combs->routing->inside, are_apart = true;
    mark_set(comb.sets[0], inside, true);
    for (int tooth = 1; tooth < comb.count; tooth++) {
        uint64_t met[2] = {0};
        for (int k = 0; k < comb.sets[tooth].size; k++) {
            int vertex = comb.sets[tooth].vertex[k];
            met[inside[vertex]] |= teeth_of[vertex];
            teeth_of[vertex] |= UINT64_C(1) << tooth;
        }
        are_apart &= (met[0] & met[1]) == 0;
    }
    mark_set(comb.sets[0], inside, false);
    free(teeth_of);
    return are_apart;
}

static void try_comb(Combs *combs, SetRow comb)
{
    if (!combs->tightener)
        combs->tightener = tightener_create(&combs->point);
    SetRow tight = tighten_comb(combs->call, combs->tightener, comb);
    tight.side = comb_side(combs, tight);
    comb.side = comb_side(combs, comb);
    if (comb_slack(combs, tight) < comb_slack(combs, comb))
        comb = tight;
    if (comb_slack(combs, comb) > -LEAST_VIOLATION || !teeth_are_apart(combs, comb) ||
        !add_set_row(combs->call, combs->routing, comb))
        return;
    bool is_blossom = true;
    for (int k = 1; k < comb.count; k++)
        is_blossom &= comb.sets[k].size == 2;
    coppice_count(combs->call, is_blossom ? BLOSSOM_CUTS : COMB_CUTS, 1);
    combs->found++;
}

/* Each edge that leaves the handle is a tooth if that is cheaper, but for one that makes their number odd.
 * Returns that number, or 0 if the comb is hopeless. */
static int choose_teeth(const Combs *combs, VertexSet handle, int *teeth)
{
    const Graph *graph = &combs->shrunk.graph;
    double slack = -1, least_change = INFINITY;
    int count = 0, changed = -1;
    for (int k = 0; k < handle.size; k++) {
        FOR_ARCS (arc, graph, handle.vertex[k]) {
            double plain = graph->edges[arc->edge].value, as_tooth = combs->tooth_slack[arc->edge];
            if (combs->in_handle[arc->to])
                continue;
            slack += fmin(plain, as_tooth);
            if (as_tooth < plain && count == MOST_TEETH)
                return 0;
            if (as_tooth < plain)
                teeth[count++] = arc->edge;
            if (fabs(plain - as_tooth) < least_change) {
                least_change = fabs(plain - as_tooth);
                changed = arc->edge;
            }
        }
    }
    if (slack + (count % 2 ? 0 : least_change) > PROMISING_SLACK)
        return 0;
    if (count % 2)
        return count;
    for (int k = 0; k < count; k++) {
        if (teeth[k] == changed) {
            teeth[k] = teeth[count - 1];
            return count - 1;
        }
    }
    teeth[count] = changed;
    return count + 1;
}

static void try_handle(void *context, VertexSet handle)
{
    Combs *combs = context;
    const Shrunk *shrunk = &combs->shrunk;
    int teeth[MOST_TEETH];
    if (handle.size < 2)
        return;
    mark_set(handle, combs->in_handle, true);
    int count = choose_teeth(combs, handle, teeth);
    mark_set(handle, combs->in_handle, false);
    if (count < 3)
        return;
    VertexSet sets[MOST_TEETH + 1] = {set_of_classes(shrunk, handle, combs->room)};
    for (int k = 0; k < count; k++) {
        Edge edge = shrunk->graph.edges[teeth[k]];
        sets[k + 1] = set_of_classes(shrunk, (VertexSet){2, (int[]){edge.from, edge.to}},
                                     sets[k].vertex + sets[k].size);
    }
    try_comb(combs, (SetRow){.count = count + 1, .sets = sets});
}

/* A tooth whose side is even is of no use. */
static double slack_as_tooth(const Combs *combs, Edge edge)
{
    const Instance *instance = combs->routing->instance;
    const Shrunk *shrunk = &combs->shrunk;
    VertexSet tooth = set_of_classes(shrunk, (VertexSet){2, (int[]){edge.from, edge.to}}, combs->room);
    int first = shrunk->start[edge.from + 1] - shrunk->start[edge.from];
    int64_t side = least_entries(instance, tooth) +
                   least_entries(instance, (VertexSet){first, tooth.vertex}) +
                   least_entries(instance, (VertexSet){tooth.size - first, tooth.vertex + first});
    double value = shrunk->graph.degree[edge.from] + shrunk->graph.degree[edge.to] - edge.value;
    return side % 2 ? fmax(value - (double)side, 0) : INFINITY;
}

static void find_handles(Combs *combs)
{
    const Graph *graph = &combs->shrunk.graph;
    double *capacity = coppice_allocate((size_t)graph->edge_count, sizeof *capacity);
    for (int k = 0; k < graph->edge_count; k++) {
        combs->tooth_slack[k] = slack_as_tooth(combs, graph->edges[k]);
        capacity[k] = fmin(graph->edges[k].value, combs->tooth_slack[k]);
    }
    visit_small_cuts(combs->call, graph, capacity, 1 + PROMISING_SLACK, try_handle, combs);
    free(capacity);
}

/* Is there a vertex with edges of value 1 in all to the ends of this edge? With it, they are a tooth. */
static bool has_partner(const Graph *graph, Edge edge)
{
    for (int end = 0; end < 2; end++) {
        int here = end ? edge.from : edge.to, there = end ? edge.to : edge.from;
        FOR_ARCS (arc, graph, here) {
            int other = edge_between(graph, there, arc->to);
            double value = graph->edges[arc->edge].value + (other >= 0 ? graph->edges[other].value : 0);
            if (arc->to != there && value > 1 - LEAST_VIOLATION)
                return true;
        }
    }
    return false;
}

/* Shrinks edges of value 1 that have a partner, which seldom loses a comb, and others by chance. */
static bool shrink_further(Combs *combs, int *parent, double chance)
{
    const Shrunk *shrunk = &combs->shrunk;
    const Graph *graph = &shrunk->graph;
    bool *is_joined = coppice_allocate((size_t)graph->vertices, sizeof *is_joined), any = false;
    int first = (int)(coppice_random(combs->call) * graph->edge_count);
    for (int k = 0; k < graph->edge_count; k++) {
        Edge edge = graph->edges[(first + k) % graph->edge_count];
        if (edge.value < 1 - LEAST_VIOLATION || is_joined[edge.from] || is_joined[edge.to] ||
            graph->degree[edge.from] + graph->degree[edge.to] > 4 + LEAST_VIOLATION ||
            !(has_partner(graph, edge) ? coppice_random(combs->call) < CHANCE_WITH_PARTNER || !any
                                       : coppice_random(combs->call) < chance))
            continue;
        any = is_joined[edge.from] = is_joined[edge.to] = true;
        join_classes(shrunk, edge, parent);
    }
    free(is_joined);
    shrunk_release(&combs->shrunk);
    combs->shrunk = shrink_classes(&combs->point, parent);
    return any;
}

CoppiceCode separate_combs(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    if (!coppice_option_number(call, "combs"))
        return COPPICE_OK;
    Combs combs = begin_combs(call, state, node);
    int *parent = singleton_sets(combs.point.vertices);
    combs.shrunk = shrink_classes(&combs.point, parent);
    for (int level = 0; level < MOST_SHRINKINGS && !coppice_should_stop(call); level++) {
        find_handles(&combs);
        if (level + 1 >= LEAST_SHRINKINGS && combs.found >= ENOUGH_COMBS)
            break;
        bool has_shrunk = level > 0 && shrink_further(&combs, parent, CHANCE_OF_SHRINKING);
        while (shrink_further(&combs, parent, 0))
            has_shrunk = true;
        if (!has_shrunk && level > 1)
            break;
    }
    shrunk_release(&combs.shrunk);
    free(parent);
    return end_combs(&combs);
}

/* The combs that hold the LP solution in place are often a few vertices away from violated ones. */
CoppiceCode tighten_lp_combs(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    Combs combs = begin_combs(call, state, node);
    const CoppiceCut *cut = NULL;
    for (int k = 0; (cut = coppice_cut(call, k)); k++) {
        if (!cut->packed || cut->activity < cut->upper - PROMISING_SLACK)
            continue;
        OpenRow open =
            open_set_row(call, ((const Routing *)state)->instance->vertices, cut->packed, cut->packed_size);
        if (open.row.count > 1)
            try_comb(&combs, open.row);
        close_set_row(&open);
    }
    return end_combs(&combs);
}
