/* Wheels, after Cheng and Cunningham. Spokes lead from a hub to an odd number of ends, which rim paths join
 * in a cycle so that every face is odd. With E and O the ends of the even and odd spokes, 2k + 1 in all, and
 * W all the nodes,
 *
 *     x(W) + x(E) + (k - 1) x(hub) <= (|W| + |E|) / 2 - 1,
 *     x(W) + x(O) + k x(hub) <= (|W| + |O| - 1) / 2.
 *
 * Give each edge the length 1 - x(u) - x(v). Twice the slack of the first is the length of all paths, less
 * x(v) for each end in E and 1 - x(v) for each in O, less 1 - x(hub); the second has E and O exchanged, and
 * x(hub) last. So the best wheel is a shortest odd cycle through the ends, each taken with a parity. Paths
 * may be walks, since a stable set is also one of any wheel that maps into the graph.
 *
 * The search is confined to the nodes nearest each of a few hubs. */
#include "separation.h"

enum { REACH = 32, ENDS = 2 * REACH, MOST_HUBS = 12 };
#define EDGE_TOLL 1e-7 /* keeps walks short among those of equal length */

typedef struct {
    int nodes;
    double length[ENDS][ENDS];
} SmallGraph;

/* Shortest walks from one node. Node v with an even or odd number of edges is state 2v or 2v + 1. */
typedef struct {
    double distance[2 * ENDS];
    int previous[2 * ENDS];
} Walks;

typedef struct {
    SppSeparation *separation;
    int node[REACH];        /* the hub first */
    SmallGraph near, faces; /* the nodes of the second are the states of the first */
    Walks from[REACH];
    int doubled; /* the parity of the ends that count twice */
} Wheels;

static void find_walks(const SmallGraph *graph, int source, Walks *walks)
{
    int states = 2 * graph->nodes;
    bool settled[2 * ENDS] = {0};
    for (int state = 0; state < 2 * ENDS; state++) {
        walks->distance[state] = state == 2 * source ? 0 : INFINITY;
        walks->previous[state] = -1;
    }
    for (int nearest = 2 * source; nearest >= 0;) {
        int from = nearest;
        double least = 1; /* a longer walk is in no violated wheel */
        settled[from] = true;
        for (int node = 0; node < graph->nodes; node++) {
            int state = 2 * node + 1 - from % 2;
            double distance = walks->distance[from] + graph->length[from / 2][node];
            if (distance < walks->distance[state]) {
                walks->distance[state] = distance;
                walks->previous[state] = from;
            }
        }
        nearest = -1;
        for (int state = 0; state < states; state++)
            if (!settled[state] && walks->distance[state] < least)
                least = walks->distance[nearest = state];
    }
}

static double edge_length(const SppGraph *graph, int first, int second)
{
    if (!spp_has_bit(spp_neighbours(graph, first), second))
        return INFINITY;
    return fmax(0, 1 - graph->value[first] - graph->value[second]) + EDGE_TOLL;
}

static void gather_near(Wheels *wheels, int hub, double *distance)
{
    const SppGraph *graph = wheels->separation->graph;
    SppNodeSet taken = {0};
    int count = 0;
    for (int node = 0; node < graph->nodes; node++)
        distance[node] = node == hub ? 0 : INFINITY;
    for (int nearest = hub; nearest >= 0 && count < REACH;) {
        int from = wheels->node[count++] = nearest;
        spp_set_bit(taken.bits, from);
        nearest = -1;
        for (int node = 0; node < graph->nodes; node++) {
            distance[node] = fmin(distance[node], distance[from] + edge_length(graph, from, node));
            if (!spp_has_bit(taken.bits, node) &&
                distance[node] < (nearest < 0 ? INFINITY : distance[nearest]))
                nearest = node;
        }
    }
    wheels->near.nodes = count;
    for (int first = 0; first < count; first++)
        for (int second = 0; second < count; second++)
            wheels->near.length[first][second] =
                edge_length(graph, wheels->node[first], wheels->node[second]);
    for (int source = 0; source < count; source++)
        find_walks(&wheels->near, source, &wheels->from[source]);
}

static double value_near(const Wheels *wheels, int place)
{
    return wheels->separation->graph->value[wheels->node[place]];
}

/* The state at which the rim from one end reaches the next, so that their face is odd. */
static int rim_state(int from, int to)
{
    return to / 2 * 2 + (1 + from + to) % 2;
}

static double spoke_length(const Wheels *wheels, int end)
{
    double value = value_near(wheels, end / 2);
    return wheels->from[0].distance[end] - (end % 2 == wheels->doubled ? value : 1 - value);
}

/* A face has half of each of its spokes. Its length is negative only if an odd cycle is violated. */
static void measure_faces(Wheels *wheels)
{
    int ends = wheels->faces.nodes = 2 * wheels->near.nodes;
    for (int from = 0; from < ends; from++)
        for (int to = 0; to < ends; to++) {
            double length = wheels->from[from / 2].distance[rim_state(from, to)] +
                            (spoke_length(wheels, from) + spoke_length(wheels, to)) / 2;
            bool apart = from / 2 != to / 2 && from / 2 != 0 && to / 2 != 0;
            wheels->faces.length[from][to] = apart ? fmax(0, length) + EDGE_TOLL : INFINITY;
        }
}

/* Counts the nodes strictly within a walk, and returns their number. */
static int count_inner_nodes(const Walks *walks, int last, int *weight)
{
    int count = 0;
    for (int state = walks->previous[last]; walks->previous[state] >= 0;
         state = walks->previous[state], count++)
        weight[state / 2]++;
    return count;
}

static bool offer_wheel(const Wheels *wheels, const Walks *cycle, int last)
{
    int weight[REACH] = {0}, size = 1, ends = 0;
    for (int state = last; cycle->previous[state] >= 0; state = cycle->previous[state], ends++) {
        int to = state / 2, from = cycle->previous[state] / 2, times = 1 + (to % 2 == wheels->doubled);
        weight[to / 2] += times;
        size += times + count_inner_nodes(&wheels->from[0], to, weight) +
                count_inner_nodes(&wheels->from[from / 2], rim_state(from, to), weight);
    }
    weight[0] += ends / 2 + wheels->doubled;
    SppSeparation *separation = wheels->separation;
    SppNodeSet members = {0};
    double activity = 0;
    spp_lifter_begin(separation->lifter, (size + wheels->doubled) / 2 - 1);
    for (int place = 0; place < wheels->near.nodes; place++)
        if (weight[place] > 0) {
            spp_lifter_add(separation->lifter, separation->graph->column[wheels->node[place]], weight[place]);
            spp_set_bit(members.bits, wheels->node[place]);
            activity += weight[place] * value_near(wheels, place);
        }
    return activity > separation->lifter->side + SPP_TOLERANCE &&
           spp_offer_lifted(separation, SPP_WHEELS, members.bits, activity);
}

static void search_rims(Wheels *wheels)
{
    double allowed = wheels->doubled ? value_near(wheels, 0) : 1 - value_near(wheels, 0);
    measure_faces(wheels);
    for (int end = 2; end < wheels->faces.nodes; end++) {
        Walks cycle;
        find_walks(&wheels->faces, end, &cycle);
        wheels->separation->work += 3 * wheels->faces.nodes * wheels->faces.nodes;
        if (cycle.distance[2 * end + 1] < allowed && offer_wheel(wheels, &cycle, 2 * end + 1))
            return;
    }
}

void spp_separate_wheels(SppSeparation *separation)
{
    const SppGraph *graph = separation->graph;
    Wheels *wheels = SPP_NEW(Wheels, 1);
    double *distance = SPP_NEW(double, graph->nodes);
    wheels->separation = separation;
    int stride = (graph->nodes + MOST_HUBS - 1) / MOST_HUBS;
    for (int hub = stride > 0 ? (int)(separation->random % (uint64_t)stride) : 0;
         hub < graph->nodes && !spp_separation_ends(separation); hub += stride) {
        gather_near(wheels, hub, distance);
        for (wheels->doubled = 0; wheels->doubled < 2; wheels->doubled++)
            search_rims(wheels);
    }
    free(distance);
    free(wheels);
}
