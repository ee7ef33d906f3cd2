/* Candidates for strong branching. The boundary of a vertex set is even, so one that is near an odd number
 * splits the node in two (Clochard and Naddef). An edge is the case of a set of two. */
#include "routing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_SET = 40, MOST_SEEDS = 100 };
#define LEAST_FRACTION 0.2 /* of half a boundary */

typedef struct {
    double score, value;
    int index; /* of an edge; or the size of a set */
    int vertex[LARGEST_SET];
} Choice;

typedef struct {
    Choice *items; /* best first */
    int count, most;
} Shortlist;

static Shortlist create_shortlist(int most)
{
    return (Shortlist){coppice_allocate((size_t)most + 1, sizeof(Choice)), 0, most};
}

static void offer(Shortlist *list, const Choice *choice)
{
    int place = list->count < list->most ? list->count++ : list->most;
    for (; place > 0 && list->items[place - 1].score < choice->score; place--)
        list->items[place] = list->items[place - 1];
    list->items[place] = *choice;
}

static double fraction(double value)
{
    return fabs(value - rint(value));
}

/* Long edges move the bound most. */
static void add_edge_candidates(CoppiceCall *call, const Routing *routing, const CoppiceNode *node, int most)
{
    const Instance *instance = routing->instance;
    Shortlist list = create_shortlist(most);
    int count = 0, columns = routing->core.edge_count;
    const CoppiceVariable *variables = coppice_variables(call, &count);
    for (int k = 0; k < node->fractional_count + count; k++) {
        int index = k < count ? columns + k : node->fractional[k - count];
        Edge edge = k < count ? indexed_edge(instance, &variables[k]) : routing->core.edges[index];
        double part = fraction(k < count ? edge.value : node->values[index]);
        if (part > LEAST_VIOLATION)
            offer(&list, &(Choice){.score = part * part * (1 + abs(distance(instance, edge.from, edge.to))),
                                   .index = index});
    }
    for (const Choice *choice = list.items; choice < list.items + list.count; choice++) {
        if (choice->index < columns)
            coppice_branch_on_column(call, choice->index);
        else
            coppice_branch_on_variable(call, &variables[choice->index - columns]);
    }
    free(list.items);
}

/* For a fleet, sets that are heavy and far from the depot matter most. */
static Choice best_set_from(CoppiceCall *call, Growth *growth, int seed)
{
    const Instance *instance = growth->instance;
    Choice best = {0};
    double reach = 0;
    growth_start(growth, seed);
    while (growth->set.size < LARGEST_SET && 2 * growth->set.size < instance->vertices &&
           growth_step(call, growth)) {
        int newest = growth->set.vertex[growth->set.size - 1];
        double entries = growth->boundary / 2, part = fraction(entries);
        reach += abs(distance(instance, instance->is_tsp ? seed : instance->depot, newest));
        double score = part * part * (1 + reach / (growth->set.size - 1));
        if (!instance->is_tsp)
            score *= sqrt((double)growth->demand + 1);
        if (part > LEAST_FRACTION && entries < 2 &&
            entries > (double)vehicles_for(instance, growth->demand) && score > best.score)
            best = (Choice){.score = score, .value = entries, .index = growth->set.size};
    }
    memcpy(best.vertex, growth->set.vertex, (size_t)best.index * sizeof(int));
    return best;
}

/* Sets with the same boundary mostly differ by edges of value 1, and so are the same choice. */
static bool is_listed(const Shortlist *list, const Choice *choice, bool *inside)
{
    VertexSet set = {choice->index, (int *)choice->vertex};
    bool found = false;
    mark_set(set, inside, true);
    for (const Choice *other = list->items; other < list->items + list->count && !found; other++) {
        int common = 0;
        for (int k = 0; k < other->index; k++)
            common += inside[other->vertex[k]];
        found = fabs(other->value - choice->value) < NEGLIGIBLE && 3 * common > other->index + set.size;
    }
    mark_set(set, inside, false);
    return found;
}

static Shortlist choose_sets(CoppiceCall *call, Routing *routing, const CoppiceNode *node, int most)
{
    const Instance *instance = routing->instance;
    Graph point = support_graph(call, routing, node->values, NEGLIGIBLE);
    Growth growth = growth_create(instance, &point);
    Shortlist list = create_shortlist(most);
    growth.noise = NEGLIGIBLE;
    for (int seed = 0; seed < point.vertices && most > 0; seed++) {
        if (seed == instance->depot || coppice_random(call) * point.vertices >= MOST_SEEDS)
            continue;
        Choice choice = best_set_from(call, &growth, seed);
        if (choice.index > 0 && !is_listed(&list, &choice, routing->inside))
            offer(&list, &choice);
    }
    growth_release(&growth);
    graph_release(&point);
    return list;
}

static void add_set_candidates(CoppiceCall *call, Routing *routing, const Shortlist *list)
{
    for (Choice *choice = list->items; choice < list->items + list->count; choice++) {
        VertexSet set = {choice->index, choice->vertex};
        memset(routing->added, 0, sizeof routing->added);
        coppice_add_candidate(call);
        for (int up = 0; up < 2; up++) {
            coppice_add_child(call);
            add_set_row(call, routing, (SetRow){!up, 2 * ((int64_t)choice->value + up), 1, &set});
        }
    }
    coppice_count(call, SET_CANDIDATES, list->count);
}

CoppiceCode branch_on_edges_and_sets(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    const char *kind = coppice_option_text(call, "branching");
    int most = (int)coppice_option_number(call, "candidates");
    int sets = strcmp(kind, "edges") == 0 ? 0 : strcmp(kind, "sets") == 0 ? most : most / 2;
    Shortlist list = choose_sets(call, state, node, sets);
    /* Edges go first, since their trials share one factorisation. */
    add_edge_candidates(call, state, node, most - list.count);
    add_set_candidates(call, state, &list);
    free(list.items);
    return COPPICE_OK;
}
