/* Chained Lin-Kernighan: sequences of 2-opt moves and Or-opt moves lead to a local optimum, from which a
 * double bridge among nearby vertices kicks the tour. A result that is worse is undone. */
#include "routing.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEEPEST = 12,
    WIDEST = 5,
    LONGEST_SEGMENT = 3,
    KICK_WALK = 40,
    KICKS_PER_POLL = 16,
    TRIES_PER_POLL = 1024
};
enum { WORK_PER_STEP = 100, WORK_PER_SWAP = 2 };
#define FIXED_EDGE_BONUS INT64_C(10000000000)

typedef struct {
    int first, length;
} Reversal;

typedef struct {
    const Instance *instance;
    const Graph *graph;
    Graph fixed;
    int count, *order, *position;
    int *queue, queue_head, queued;
    bool *is_queued;
    int best_length; /* of the best prefix of the sequence in hand */
    Edge added[DEEPEST];
    int64_t best_gain, work, tries;
} Tour;

static int64_t cost(const Tour *tour, int from, int to)
{
    bool is_fixed = tour->fixed.edge_count > 0 && edge_between(&tour->fixed, from, to) >= 0;
    return distance(tour->instance, from, to) - (is_fixed ? FIXED_EDGE_BONUS : 0);
}

static int beside(const Tour *tour, int vertex, bool forward)
{
    int place = tour->position[vertex] + (forward ? 1 : -1);
    return tour->order[place < 0 ? tour->count - 1 : place == tour->count ? 0 : place];
}

static void reverse(Tour *tour, Reversal part)
{
    int count = tour->count, left = part.first % count, right = (part.first + part.length - 1) % count;
    for (int k = 0; k < part.length / 2; k++) {
        int a = tour->order[left], b = tour->order[right];
        tour->order[left] = b;
        tour->order[right] = a;
        tour->position[b] = left;
        tour->position[a] = right;
        left = left + 1 == count ? 0 : left + 1;
        right = (right == 0 ? count : right) - 1;
    }
    tour->work += WORK_PER_SWAP * part.length / 2;
}

/* Replaces the edges ab and cd, which run the same way, by ac and bd. */
static Reversal exchange(Tour *tour, int a, int b, int c, int d)
{
    bool forward = beside(tour, a, true) == b;
    int count = tour->count, first = tour->position[forward ? b : a], last = tour->position[forward ? c : d];
    int length = (last - first + count) % count + 1;
    Reversal part = 2 * length <= count ? (Reversal){first, length} : (Reversal){last + 1, count - length};
    reverse(tour, part);
    return part;
}

static void wake(Tour *tour, int vertex)
{
    if (!tour->is_queued[vertex])
        tour->queue[(tour->queue_head + tour->queued++) % tour->count] = vertex;
    tour->is_queued[vertex] = true;
}

typedef struct {
    int joined, freed;
    int64_t gain;
} Step;

static bool was_added(const Tour *tour, int depth, int a, int b)
{
    for (const Edge *edge = tour->added; edge < tour->added + depth; edge++)
        if ((edge->from == a && edge->to == b) || (edge->from == b && edge->to == a))
            return true;
    return false;
}

static int list_steps(const Tour *tour, int base, int end, int64_t gain, int depth, Step *steps)
{
    int count = 0, width = depth == 0 ? WIDEST : depth == 1 ? 3 : 1;
    bool forward = beside(tour, base, true) == end;
    FOR_ARCS (arc, tour->graph, end) {
        Step step = {arc->to, 0, gain - cost(tour, end, arc->to)};
        if (step.gain <= tour->best_gain || arc->to == base)
            continue;
        step.freed = beside(tour, arc->to, !forward);
        if (step.freed == end || was_added(tour, depth, step.joined, step.freed))
            continue;
        step.gain += cost(tour, step.joined, step.freed);
        int place = count < width ? count++ : width;
        for (; place > 0 && steps[place - 1].gain < step.gain; place--)
            steps[place] = steps[place - 1];
        steps[place] = step;
    }
    return count;
}

/* The tour's edge from `base` to `end` counts as removed in the gain so far. */
static void deepen(Tour *tour, int base, int end, int64_t gain, int depth)
{
    Step steps[WIDEST + 1];
    int count = list_steps(tour, base, end, gain, depth, steps);
    tour->work += WORK_PER_STEP;
    for (const Step *step = steps; step < steps + count; step++) {
        Reversal part = exchange(tour, base, end, step->freed, step->joined);
        tour->added[depth] = (Edge){end, step->joined, 0};
        if (step->gain - cost(tour, step->freed, base) > tour->best_gain) {
            tour->best_gain = step->gain - cost(tour, step->freed, base);
            tour->best_length = depth + 1;
        }
        if (depth + 1 < DEEPEST)
            deepen(tour, base, step->freed, step->gain, depth + 1);
        if (tour->best_length > depth) {
            wake(tour, end);
            wake(tour, step->joined);
            wake(tour, step->freed);
            return;
        }
        reverse(tour, part);
        if (tour->best_gain > 0)
            return;
    }
}

/* Tries to put the segment between `first`'s neighbour in the graph and the vertex beside that. */
static int64_t move_segment(Tour *tour, const int *segment, int length, bool forward)
{
    int first = segment[0], last = segment[length - 1];
    int before = beside(tour, first, !forward), after = beside(tour, last, forward);
    int64_t saved = cost(tour, before, first) + cost(tour, last, after) - cost(tour, before, after);
    FOR_ARCS (arc, tour->graph, first) {
        for (int flipped = 0; flipped < 2 && cost(tour, first, arc->to) < saved; flipped++) {
            int other = beside(tour, arc->to, forward != flipped);
            int c = flipped ? other : arc->to, d = flipped ? arc->to : other;
            bool touches = d == before;
            for (int k = 0; k < length; k++)
                touches |= segment[k] == c || segment[k] == d;
            int64_t gain = saved + cost(tour, c, d) - cost(tour, first, arc->to) - cost(tour, last, other);
            if (touches || gain <= 0)
                continue;
            exchange(tour, before, first, c, d);
            exchange(tour, before, c, after, last);
            if (!flipped)
                exchange(tour, c, last, first, d);
            const int ends[] = {before, after, last, c, d};
            for (size_t k = 0; k < sizeof ends / sizeof *ends; k++)
                wake(tour, ends[k]);
            return gain;
        }
    }
    return 0;
}

static int64_t improve_at(Tour *tour, int base)
{
    for (int forward = 0; forward < 2; forward++) {
        int end = beside(tour, base, forward), segment[LONGEST_SEGMENT] = {base};
        tour->best_gain = tour->best_length = 0;
        deepen(tour, base, end, cost(tour, base, end), 0);
        if (tour->best_gain > 0)
            return tour->best_gain;
        for (int length = 1; length <= LONGEST_SEGMENT && length + 4 <= tour->count; length++) {
            if (length > 1)
                segment[length - 1] = beside(tour, segment[length - 2], forward);
            int64_t gain = move_segment(tour, segment, length, forward);
            if (gain > 0)
                return gain;
        }
    }
    return 0;
}

static int64_t descend(CoppiceCall *call, Tour *tour)
{
    int64_t total = 0;
    while (tour->queued > 0 && (++tour->tries % TRIES_PER_POLL != 0 || !coppice_should_stop(call))) {
        int base = tour->queue[tour->queue_head];
        tour->queue_head = (tour->queue_head + 1) % tour->count;
        tour->queued--;
        tour->is_queued[base] = false;
        int64_t gain = improve_at(tour, base);
        if (gain > 0)
            wake(tour, base);
        total += gain;
    }
    return total;
}

/* Cuts the tour after four vertices of a random walk, and turns ABCD into ADCB. Returns the gain. */
static int64_t kick(CoppiceCall *call, Tour *tour)
{
    const Graph *graph = tour->graph;
    int cuts[4], vertex = (int)(coppice_random(call) * tour->count), ends[4][2];
    for (int k = 0; k < 4; k++) {
        for (int step = 0; step < KICK_WALK && graph->start[vertex + 1] > graph->start[vertex]; step++) {
            int arcs = graph->start[vertex + 1] - graph->start[vertex];
            vertex = graph->arcs[graph->start[vertex] + (int)(coppice_random(call) * arcs)].to;
        }
        int place = k;
        for (; place > 0 && cuts[place - 1] > tour->position[vertex]; place--)
            cuts[place] = cuts[place - 1];
        cuts[place] = tour->position[vertex];
    }
    if (cuts[0] == cuts[1] || cuts[1] == cuts[2] || cuts[2] == cuts[3])
        return 0;
    int64_t gain = 0;
    for (int k = 0; k < 4; k++) {
        wake(tour, ends[k][0] = tour->order[cuts[k]]);
        wake(tour, ends[k][1] = beside(tour, ends[k][0], true));
    }
    for (int k = 0; k < 4; k++)
        gain += cost(tour, ends[k][0], ends[k][1]) - cost(tour, ends[k][0], ends[(k + 2) % 4][1]);
    for (int k = 0; k < 3; k++)
        reverse(tour, (Reversal){cuts[k] + 1, cuts[k + 1] - cuts[k]});
    reverse(tour, (Reversal){cuts[0] + 1, cuts[3] - cuts[0]});
    return gain;
}

typedef struct {
    Edge edge;
    int64_t cost;
} RankedEdge;

static int compare_edges(const void *first, const void *second)
{
    const RankedEdge *a = first, *b = second;
    if (a->edge.value != b->edge.value)
        return a->edge.value > b->edge.value ? -1 : 1;
    return (a->cost > b->cost) - (a->cost < b->cost);
}

/* Takes the best edges that leave a set of paths. */
static Graph greedy_paths(const Tour *tour)
{
    const Graph *graph = tour->graph;
    RankedEdge *ranked = coppice_allocate((size_t)graph->edge_count, sizeof *ranked);
    for (int k = 0; k < graph->edge_count; k++)
        ranked[k] = (RankedEdge){graph->edges[k], cost(tour, graph->edges[k].from, graph->edges[k].to)};
    qsort(ranked, (size_t)graph->edge_count, sizeof *ranked, compare_edges);
    int *parent = singleton_sets(tour->count), *degree = coppice_allocate((size_t)tour->count, sizeof(int));
    Edge *edges = coppice_allocate((size_t)tour->count, sizeof *edges);
    int count = 0;
    for (int k = 0; k < graph->edge_count; k++) {
        int from = ranked[k].edge.from, to = ranked[k].edge.to;
        if (degree[from] == 2 || degree[to] == 2 || set_leader(parent, from) == set_leader(parent, to))
            continue;
        parent[set_leader(parent, from)] = set_leader(parent, to);
        degree[from]++;
        degree[to]++;
        edges[count++] = (Edge){from, to, 1};
    }
    free(ranked);
    free(parent);
    free(degree);
    return graph_from_edges(tour->count, edges, count);
}

/* From the end of each path, on to the nearest end of another. */
static void build_tour(Tour *tour)
{
    Graph paths = greedy_paths(tour);
    for (int place = 0, last = 0; place < tour->count; place++) {
        int next = -1;
        FOR_ARCS (arc, &paths, last) {
            next = place > 0 && !tour->is_queued[arc->to] ? arc->to : next;
        }
        for (int end = next < 0 ? 0 : tour->count; end < tour->count; end++)
            if (!tour->is_queued[end] && paths.degree[end] < 2 &&
                (next < 0 || cost(tour, last, end) < cost(tour, last, next)))
                next = end;
        last = tour->order[place] = next;
        tour->position[next] = place;
        wake(tour, next);
    }
    graph_release(&paths);
}

Walk search_tours(CoppiceCall *call, const Instance *instance, const Graph *graph, int64_t kicks)
{
    size_t count = (size_t)instance->vertices;
    int *numbers = coppice_allocate(3 * count, sizeof(int)), *kept = coppice_allocate(2 * count, sizeof(int));
    Edge *fixed = coppice_allocate((size_t)instance->fixed_count, sizeof *fixed);
    for (int k = 0; k < instance->fixed_count; k++)
        fixed[k] = instance->fixed[k];
    Tour tour = {.instance = instance,
                 .graph = graph,
                 .fixed = graph_from_edges(instance->vertices, fixed, instance->fixed_count),
                 .count = instance->vertices,
                 .order = numbers,
                 .position = numbers + count,
                 .queue = numbers + 2 * count,
                 .is_queued = coppice_allocate(count, sizeof(bool))};
    build_tour(&tour);
    descend(call, &tour);
    memcpy(kept, numbers, 2 * count * sizeof(int));
    for (int64_t k = 0; k < kicks && (k % KICKS_PER_POLL != 0 || !coppice_should_stop(call)); k++) {
        int64_t gain = kick(call, &tour);
        if (gain + descend(call, &tour) >= 0)
            memcpy(kept, numbers, 2 * count * sizeof(int));
        else
            memcpy(numbers, kept, 2 * count * sizeof(int));
    }
    coppice_add_work(call, tour.work);
    graph_release(&tour.fixed);
    free(numbers);
    free(tour.is_queued);
    return (Walk){tour.count, kept};
}
