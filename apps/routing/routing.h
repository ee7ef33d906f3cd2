/* The routing plugin. There is a row for the degree of each vertex, and a variable for each edge: a column if
 * it is in the core, and otherwise indexed by its ends. */
#pragma once

#include "graph.h"

enum { SUBTOUR_CUTS, CAPACITY_CUTS, BLOSSOM_CUTS, COMB_CUTS, SET_CANDIDATES, CUTS_FROM_TOURS };
enum { HASH_SLOTS = 4096, REMEMBERED_ROUNDS = 16 };
#define LEAST_VIOLATION 0.005

/* The state of one role. */
typedef struct {
    Instance *instance;
    Graph core;                 /* edge k is column k */
    bool *inside;               /* marks for one vertex set, which are false between uses */
    uint64_t added[HASH_SLOTS]; /* the rows that have been added since the last LP solution was read */

    /* On a worker. */
    double objectives[REMEMBERED_ROUNDS]; /* before the last rounds of cuts at the node in hand */
    int rounds, depth, solves;
    int64_t heuristic_work;
} Routing;

extern const CoppicePlugin routing_plugin;

static inline int64_t edge_index(const Instance *instance, int from, int to)
{
    return from < to ? (int64_t)from * instance->vertices + to : (int64_t)to * instance->vertices + from;
}

static inline Edge indexed_edge(const Instance *instance, const CoppiceVariable *variable)
{
    return (Edge){(int)(variable->index / instance->vertices), (int)(variable->index % instance->vertices),
                  variable->value};
}

/* core.c */

/* The same for the same instance and options, since solution files and checkpoints name its columns. */
Graph choose_core(CoppiceCall *call, Instance *instance);

/* walks.c */

/* A solution, as a closed walk that begins each route at the depot. */
typedef struct {
    int length;
    int *vertex;
} Walk;

/* The edges of the call's point that have at least this value, those of the core first. */
Graph support_graph(CoppiceCall *call, Routing *routing, const double *values, double least);
Walk walk_of_solution(CoppiceCall *call, Routing *routing, const double *values);
int64_t walk_length(const Instance *instance, Walk walk);
/* Accepts an empty walk, and frees it. */
void submit_walk(CoppiceCall *call, const Routing *routing, Walk walk);

/* tour_search.c and route_search.c. They return an empty walk if they find nothing. */

/* Starts from the edges of greatest value, and adds only edges of the graph. */
Walk search_tours(CoppiceCall *call, const Instance *instance, const Graph *graph, int64_t kicks);
/* Starts from the routes that the guide's edges suggest, if there is one. */
Walk search_routes(CoppiceCall *call, const Instance *instance, const Graph *guide, int64_t steps);

/* rows.c */

/* The value of the edges that leave each set, summed over the sets, is at least `side`, or at most. Every cut
 * and branching row is one of these. */
typedef struct {
    bool at_most;
    int64_t side;
    int count;
    VertexSet *sets;
} SetRow;

/* A row from its bytes. No set holds the depot of a fleet. */
typedef struct {
    SetRow row;
    bool *by_inside; /* for each set: the LP has it as the sum of its degrees less twice its inner edges */
} OpenRow;

/* Returns false if it has just been added. */
bool add_set_row(CoppiceCall *call, Routing *routing, SetRow row);
/* Bytes that are no such row fail the call, and give one without sets. */
OpenRow open_set_row(CoppiceCall *call, int vertices, const void *packed, size_t size);
void close_set_row(OpenRow *open);
CoppiceCode expand_set_row(CoppiceCall *call, void *state, const void *packed, size_t size);
CoppiceCode check_set_row(CoppiceCall *call, void *state, const void *packed, size_t size,
                          const double *values, double *violation);
CoppiceCode set_row_coefficients(CoppiceCall *call, void *state, const void *packed, size_t size, int count,
                                 const CoppiceVariable *variables, double *coefficients);

/* pricing.c */

CoppiceCode expand_edge(CoppiceCall *call, void *state, const CoppiceVariable *variable);
CoppiceCode price_edges(CoppiceCall *call, void *state, const CoppicePricing *pricing);

/* capacity.c */

/* The least number of times that the routes enter a set, which is neither empty nor all vertices. */
int64_t least_entries(const Instance *instance, VertexSet set);
/* Adds the cuts that the point violates on the components of a graph without its depot, and counts them. */
int separate_components(CoppiceCall *call, Routing *routing, const Graph *graph, const Graph *point);
CoppiceNodeCallback separate_subtours, separate_capacities;

/* growth.c: a set of customers that takes one neighbour at a time. */

typedef struct {
    const Instance *instance;
    const Graph *graph;
    VertexSet set, frontier;
    double *link; /* the value of each vertex's edges into the set */
    bool *is_seen;
    double boundary;
    int64_t demand;
    double demand_weight, noise; /* beside the link, in the choice of the next vertex */
} Growth;

Growth growth_create(const Instance *instance, const Graph *graph);
void growth_release(Growth *growth);
void growth_start(Growth *growth, int seed);
/* Returns false if there is no neighbour. */
bool growth_step(CoppiceCall *call, Growth *growth);

/* combs.c and tighten.c. A comb's first set is its handle, and the others are its teeth. */

CoppiceNodeCallback separate_combs, tighten_lp_combs;

typedef struct Tightener Tightener;

Tightener *tightener_create(const Graph *graph);
void tightener_free(Tightener *tightener);
/* A comb whose boundaries have no more value. It lasts until the next call. */
SetRow tighten_comb(CoppiceCall *call, Tightener *tightener, SetRow comb);

/* branching.c, decomposition.c and output.c */

CoppiceNodeCallback branch_on_edges_and_sets;
CoppiceCode find_tours(CoppiceCall *call, void *state, const double *cost, double *bound);
CoppiceCode separate_from_tour(CoppiceCall *call, void *state, const CoppiceNode *node, int length,
                               const int *columns, const double *values);
/* Can the files that the options name be written, without destroying this one? */
CoppiceCode check_route_files(CoppiceCall *call, const char *input);
CoppiceCode print_routes(CoppiceCall *call, void *state, const double *values);
CoppiceCode draw_routes(CoppiceCall *call, void *state, const double *values, CoppiceDrawing *drawing);
CoppiceCode draw_support(CoppiceCall *call, void *state, const double *values, CoppiceDrawing *drawing);
