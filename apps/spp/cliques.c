/* Star and row cliques. Both extend a clique by candidates that are adjacent to all of it: in every maximal
 * way if they are few, and else greedily. */
#include "separation.h"

typedef struct {
    SppSeparation *separation;
    SppCounter family;
    int count;
    int columns[SPP_MOST_NODES];
    double ones[SPP_MOST_NODES];
} Clique;

static Clique *clique_create(SppSeparation *separation, SppCounter family)
{
    Clique *clique = SPP_NEW(Clique, 1);
    clique->separation = separation;
    clique->family = family;
    for (int node = 0; node < separation->graph->nodes; node++)
        clique->ones[node] = 1;
    return clique;
}

static void keep_neighbours(const SppGraph *graph, SppNodeSet *kept, const SppNodeSet *set, int node)
{
    for (int word = 0; word < graph->words; word++)
        kept->bits[word] = set->bits[word] & spp_neighbours(graph, node)[word];
}

static void offer_clique(const Clique *clique, double value)
{
    spp_offer(clique->separation, &(SppCut){clique->family, clique->count, clique->columns, clique->ones, 1},
              value - 1);
}

/* Bron and Kerbosch. A clique that a passed node would extend is not maximal. */
static void enumerate(Clique *clique, double value, SppNodeSet *candidates, SppNodeSet *passed)
{
    SppSeparation *separation = clique->separation;
    const SppGraph *graph = separation->graph;
    double within_reach = value + spp_set_value(graph, candidates->bits);
    separation->work += 50 + 4 * graph->words;
    if (spp_next_bit(candidates->bits, graph->words, 0) < 0 &&
        spp_next_bit(passed->bits, graph->words, 0) < 0)
        offer_clique(clique, value);
    FOR_BITS (node, candidates->bits, graph->words) {
        if (within_reach <= 1 + separation->settings->least_violation || spp_separation_ends(separation))
            return;
        SppNodeSet next_candidates = {0}, next_passed = {0};
        keep_neighbours(graph, &next_candidates, candidates, node);
        keep_neighbours(graph, &next_passed, passed, node);
        clique->columns[clique->count++] = graph->column[node];
        enumerate(clique, value + graph->value[node], &next_candidates, &next_passed);
        clique->count--;
        spp_clear_bit(candidates->bits, node);
        spp_set_bit(passed->bits, node);
        within_reach -= graph->value[node];
    }
}

/* The nodes are in order of falling value. */
static double grow_greedily(Clique *clique, SppNodeSet *candidates, SppNodeSet *passed)
{
    const SppGraph *graph = clique->separation->graph;
    double gain = 0;
    FOR_BITS (node, candidates->bits, graph->words) {
        clique->columns[clique->count++] = graph->column[node];
        gain += graph->value[node];
        keep_neighbours(graph, candidates, candidates, node);
        keep_neighbours(graph, passed, passed, node);
        clique->separation->work += 10 + 2 * graph->words;
    }
    return gain;
}

static void extend_clique(Clique *clique, double value, SppNodeSet *candidates, SppNodeSet *passed)
{
    const SppSeparation *separation = clique->separation;
    if (spp_count_bits(candidates->bits, separation->graph->words) <=
        separation->settings->enumeration_limit) {
        enumerate(clique, value, candidates, passed);
        return;
    }
    value += grow_greedily(clique, candidates, passed);
    value += grow_greedily(clique, passed, candidates);
    offer_clique(clique, value);
}

static int next_centre(const SppSeparation *separation, const SppNodeSet *left, const int *degree)
{
    int order = separation->settings->star_order, best = -1;
    FOR_BITS (node, left->bits, separation->graph->words)
        if (best < 0 || (order == STAR_LEAST_DEGREE && degree[node] < degree[best]) ||
            (order == STAR_MOST_DEGREE && degree[node] > degree[best]))
            best = node;
    return best;
}

/* Every clique with a node lies within its star. Once those are known, the node leaves the graph. */
void spp_separate_star_cliques(SppSeparation *separation)
{
    const SppGraph *graph = separation->graph;
    Clique *clique = clique_create(separation, SPP_STAR_CLIQUES);
    SppNodeSet left = {0}, removed = {0}, candidates = {0}, passed = {0};
    int *degree = SPP_NEW(int, graph->nodes);
    for (int node = 0; node < graph->nodes; node++) {
        spp_set_bit(left.bits, node);
        degree[node] = spp_count_bits(spp_neighbours(graph, node), graph->words);
    }
    for (int step = 0; step < graph->nodes && !spp_separation_ends(separation); step++) {
        int centre = next_centre(separation, &left, degree);
        keep_neighbours(graph, &candidates, &left, centre);
        keep_neighbours(graph, &passed, &removed, centre);
        FOR_BITS (node, candidates.bits, graph->words)
            degree[node]--;
        clique->columns[0] = graph->column[centre];
        clique->count = 1;
        extend_clique(clique, graph->value[centre], &candidates, &passed);
        spp_clear_bit(left.bits, centre);
        spp_set_bit(removed.bits, centre);
        separation->work += 2 * (graph->nodes - step);
    }
    free(degree);
    free(clique);
}

/* The values in a row add up to one, so any node that extends it gives a violated clique. */
void spp_separate_row_cliques(SppSeparation *separation)
{
    const SppGraph *graph = separation->graph;
    Clique *clique = clique_create(separation, SPP_ROW_CLIQUES);
    for (int k = 0; k < graph->row_count && !spp_separation_ends(separation); k++) {
        const uint64_t *row = spp_row_nodes(graph, graph->rows[k]);
        SppNodeSet candidates, passed = {0};
        memset(&candidates, -1, sizeof candidates);
        clique->count = 0;
        FOR_BITS (node, row, graph->words) {
            clique->columns[clique->count++] = graph->column[node];
            keep_neighbours(graph, &candidates, &candidates, node);
        }
        extend_clique(clique, spp_set_value(graph, row), &candidates, &passed);
    }
    free(clique);
}
