/* Odd holes by the level graphs of Hoffman and Padberg. Two adjacent nodes on one level of a breadth-first
 * search close an odd hole with their paths to the root, if no edge joins those paths. An antihole is a hole
 * of the complement. */
#include "separation.h"

enum { MOST_LEVELS = 100, LEAST_ROOTS = 5, MOST_ROOTS = 50, NODES_PER_ROOT = 20 };

typedef struct Levels Levels;
struct Levels {
    SppSeparation *separation;
    uint64_t *neighbours; /* in the graph or its complement */
    double sign;          /* 1 to seek the paths of most value, -1 of least */
    bool (*examine)(const Levels *levels);
    SppNodeSet on_level[MOST_LEVELS + 1];
    double gain[SPP_MOST_NODES]; /* of the best path to each node from where the search began */
    int below[SPP_MOST_NODES];
    int hole[2 * MOST_LEVELS + 1], length;
};

static const uint64_t *adjacent(const Levels *levels, int node)
{
    return spp_set_at(levels->neighbours, levels->separation->graph->words, node);
}

static void add_neighbours(const Levels *levels, SppNodeSet *set, int node)
{
    for (int word = 0; word < levels->separation->graph->words; word++)
        set->bits[word] |= adjacent(levels, node)[word];
}

/* The node that shares the most value of neighbours with the root, among these. */
static int closest_stranger(const SppGraph *graph, int root, const SppNodeSet *strangers)
{
    int best = root;
    double most = 0;
    FOR_BITS (node, strangers->bits, graph->words) {
        SppNodeSet common = {0};
        for (int word = 0; word < graph->words; word++)
            common.bits[word] = spp_neighbours(graph, root)[word] & spp_neighbours(graph, node)[word];
        double value = graph->value[node] * spp_set_value(graph, common.bits);
        if (value > most) {
            most = value;
            best = node;
        }
    }
    return best;
}

/* The complement of a sparse graph has only two levels, and so no antihole beyond five. An antihole has just
 * two nodes that are not adjacent to its root, so all others of those are left out. */
static SppNodeSet beyond_antihole(const Levels *levels, int root)
{
    const SppGraph *graph = levels->separation->graph;
    SppNodeSet strangers = {0}, partners = {0};
    add_neighbours(levels, &strangers, root);
    int first = closest_stranger(graph, root, &strangers);
    for (int word = 0; word < graph->words; word++)
        partners.bits[word] = strangers.bits[word] & spp_neighbours(graph, first)[word];
    spp_clear_bit(strangers.bits, first);
    spp_clear_bit(strangers.bits, closest_stranger(graph, root, &partners));
    levels->separation->work += 30 * graph->nodes;
    return strangers;
}

/* Returns the deepest level. */
static int build_levels(Levels *levels, int root)
{
    int words = levels->separation->graph->words, level = 0;
    SppNodeSet seen = {0};
    if (levels->neighbours != levels->separation->graph->neighbours)
        seen = beyond_antihole(levels, root);
    spp_set_bit(seen.bits, root);
    levels->on_level[0] = (SppNodeSet){0};
    spp_set_bit(levels->on_level[0].bits, root);
    for (; level < levels->separation->settings->deepest_level; level++) {
        SppNodeSet next = {0};
        FOR_BITS (node, levels->on_level[level].bits, words)
            add_neighbours(levels, &next, node);
        for (int word = 0; word < words; word++) {
            next.bits[word] &= ~seen.bits[word];
            seen.bits[word] |= next.bits[word];
        }
        if (spp_next_bit(next.bits, words, 0) < 0)
            break;
        levels->on_level[level + 1] = next;
    }
    return level;
}

/* From the nodes reached so far to those of the level above that are not blocked. */
static SppNodeSet step_up(Levels *levels, const SppNodeSet *reached, int level, const SppNodeSet *blocked)
{
    const SppGraph *graph = levels->separation->graph;
    SppNodeSet above = {0}, steps = {0};
    FOR_BITS (node, reached->bits, graph->words) {
        for (int word = 0; word < graph->words; word++)
            steps.bits[word] = adjacent(levels, node)[word] & levels->on_level[level].bits[word] &
                               (level == 0 ? UINT64_MAX : ~blocked->bits[word]);
        FOR_BITS (next, steps.bits, graph->words) {
            double gain = levels->gain[node] + levels->sign * graph->value[next];
            if (!spp_has_bit(above.bits, next) || gain > levels->gain[next]) {
                spp_set_bit(above.bits, next);
                levels->gain[next] = gain;
                levels->below[next] = node;
            }
            levels->separation->work += 8;
        }
        levels->separation->work += 20 + 2 * graph->words;
    }
    return above;
}

/* Writes the best path from a node to the root, with the node of level k at path[k * stride]. */
static bool climb(Levels *levels, int start, int level, const SppNodeSet *blocked, int *path, int stride)
{
    SppNodeSet reached = {0};
    spp_set_bit(reached.bits, start);
    levels->gain[start] = 0;
    for (int k = level - 1; k >= 0; k--)
        reached = step_up(levels, &reached, k, blocked);
    int node = spp_next_bit(reached.bits, levels->separation->graph->words, 0);
    for (int k = 0; k <= level && node >= 0; k++, node = levels->below[node])
        path[k * stride] = node;
    return node >= 0;
}

/* The root is in the middle of the hole's list, and the two nodes are its ends. */
static bool close_hole(Levels *levels, int first, int second, int level)
{
    int *root = levels->hole + level;
    SppNodeSet blocked = {0};
    add_neighbours(levels, &blocked, second);
    if (!climb(levels, first, level, &blocked, root, -1))
        return false;
    blocked = (SppNodeSet){0};
    for (int k = 1; k <= level; k++)
        add_neighbours(levels, &blocked, root[-k]);
    levels->length = 2 * level + 1;
    return climb(levels, second, level, &blocked, root, 1);
}

/* Returns whether it found a cut. */
static bool search_level(Levels *levels, int level)
{
    SppSeparation *separation = levels->separation;
    int words = separation->graph->words;
    bool found = false;
    FOR_BITS (first, levels->on_level[level].bits, words)
        FOR_BITS (second, adjacent(levels, first), words) {
            if (spp_separation_ends(separation) || (found && separation->settings->after_hole != FOUND_GO_ON))
                return found;
            if (spp_has_bit(levels->on_level[level].bits, second) && close_hole(levels, first, second, level))
                found |= levels->examine(levels);
        }
    return found;
}

/* Sorting by exponential variates times the degree draws the roots with chances inverse to the degree. */
static void search_level_graphs(SppSeparation *separation, uint64_t *neighbours, double sign,
                                bool (*examine)(const Levels *))
{
    const SppGraph *graph = separation->graph;
    Levels *levels = SPP_NEW(Levels, 1);
    levels->separation = separation;
    levels->neighbours = neighbours;
    levels->sign = sign;
    levels->examine = examine;
    SppRanked *roots = SPP_NEW(SppRanked, graph->nodes);
    int count = 0;
    for (int node = 0; node < graph->nodes; node++) {
        int degree = spp_count_bits(adjacent(levels, node), graph->words);
        separation->random = separation->random * UINT64_C(6364136223846793005) + 1;
        if (degree >= 2)
            roots[count++] =
                (SppRanked){-degree * log(ldexp((double)(separation->random >> 32) + 1, -32)), node};
    }
    spp_sort(roots, count);
    count = spp_min(count, spp_min(MOST_ROOTS, spp_max(LEAST_ROOTS, graph->nodes / NODES_PER_ROOT)));
    for (int k = 0; k < count && !spp_separation_ends(separation); k++)
        for (int level = 2, deepest = build_levels(levels, roots[k].item); level <= deepest; level++)
            if (search_level(levels, level) && separation->settings->after_hole == FOUND_NEXT_GRAPH)
                break;
    free(roots);
    free(levels);
}

static bool lift_cycle(const Levels *levels, SppCounter family, int side)
{
    SppSeparation *separation = levels->separation;
    SppNodeSet members = {0};
    spp_lifter_begin(separation->lifter, side);
    for (int k = 0; k < levels->length; k++) {
        spp_set_bit(members.bits, levels->hole[k]);
        spp_lifter_add(separation->lifter, separation->graph->column[levels->hole[k]], 1);
    }
    return spp_offer_lifted(separation, family, members.bits, spp_set_value(separation->graph, members.bits));
}

/* Of the rows that two nodes share, the longest for a packing hole and the shortest for a cover. */
static int row_for_edge(const Levels *levels, int first, int second)
{
    const SppGraph *graph = levels->separation->graph;
    int best = -1;
    double best_score = -INFINITY;
    FOR_MODEL_ROWS_OF (row, graph->model, graph->column[first]) {
        const uint64_t *nodes = spp_row_nodes(graph, row);
        double score =
            spp_has_bit(nodes, second) ? levels->sign * spp_count_bits(nodes, graph->words) : -INFINITY;
        if (score > best_score) {
            best_score = score;
            best = row;
        }
    }
    return best;
}

/* Each of the rows adds up to one, so both cuts say that the columns in an odd number of them do too, at
 * least. */
static bool round_rows(const Levels *levels, SppCounter family)
{
    const SppGraph *graph = levels->separation->graph;
    int rows[2 * MOST_LEVELS + 1];
    SppNodeSet odd = {0};
    for (int k = 0; k < levels->length; k++) {
        rows[k] = row_for_edge(levels, levels->hole[k], levels->hole[(k + 1) % levels->length]);
        for (int word = 0; word < graph->words; word++)
            odd.bits[word] ^= spp_row_nodes(graph, rows[k])[word];
    }
    levels->separation->work += 100 * levels->length;
    return spp_offer(levels->separation, &(SppCut){.family = family, .count = levels->length, .items = rows},
                     (1 - spp_set_value(graph, odd.bits)) / 2);
}

static bool examine_heavy_hole(const Levels *levels)
{
    const SppSettings *settings = levels->separation->settings;
    bool found = settings->packing_holes && round_rows(levels, SPP_PACKING_HOLES);
    return (settings->odd_holes && lift_cycle(levels, SPP_ODD_HOLES, levels->length / 2)) || found;
}

static bool examine_light_hole(const Levels *levels)
{
    return round_rows(levels, SPP_COVER_HOLES);
}

static bool examine_antihole(const Levels *levels)
{
    return lift_cycle(levels, SPP_ANTIHOLES, 2);
}

void spp_separate_holes(SppSeparation *separation)
{
    search_level_graphs(separation, separation->graph->neighbours, 1, examine_heavy_hole);
}

void spp_separate_cover_holes(SppSeparation *separation)
{
    search_level_graphs(separation, separation->graph->neighbours, -1, examine_light_hole);
}

/* An antihole of five is a hole, and the nodes of a longer one have four neighbours or more. */
void spp_separate_antiholes(SppSeparation *separation)
{
    const SppGraph *graph = separation->graph;
    SppNodeSet eligible = {0};
    for (int node = 0; node < graph->nodes; node++)
        if (spp_count_bits(spp_neighbours(graph, node), graph->words) >= 4)
            spp_set_bit(eligible.bits, node);
    uint64_t *strangers = SPP_NEW(uint64_t, graph->nodes * graph->words);
    FOR_BITS (node, eligible.bits, graph->words) {
        uint64_t *set = spp_set_at(strangers, graph->words, node);
        for (int word = 0; word < graph->words; word++)
            set[word] = eligible.bits[word] & ~spp_neighbours(graph, node)[word];
        spp_clear_bit(set, node);
    }
    search_level_graphs(separation, strangers, 1, examine_antihole);
    free(strangers);
}
