/* A symmetric routing problem. A travelling salesman is one vehicle with no load. Vertices count from 0. */
#pragma once

#include "coppice.h"

enum { MOST_NODES = 100000, MOST_MATRIX_NODES = 10000, LARGEST_WEIGHT = 1000000000 };
#define LARGEST_COORDINATE 1e8
#define LARGEST_LOAD INT64_C(1000000000000)

typedef enum { EXPLICIT, EUCLIDEAN, CEILING, MANHATTAN, MAXIMUM, GEOGRAPHIC, PSEUDO_EUCLIDEAN } Metric;

typedef struct {
    double x, y, z;
} Place;

typedef struct {
    int from, to;
    double value;
} Edge;

typedef struct {
    char name[128];
    bool is_tsp;
    Metric metric;
    int vertices, depot;
    int stated_vehicles; /* by the file or its name; or 0 */
    int least_routes, most_routes;
    int64_t capacity, total_demand;
    int fixed_count;
    Edge *fixed; /* edges that every solution has */
    int64_t *demand;
    Place *places; /* or NULL */
    int *matrix;   /* of all distances; or NULL */
} Instance;

Instance *read_tsplib(CoppiceCall *call, const char *path);
void instance_free(Instance *instance);
void instance_pack(CoppiceCall *call, const Instance *instance);
/* NULL unless the bytes, which may have come from a checkpoint, are an instance of that many vertices. */
Instance *instance_unpack(const void *data, size_t size, int vertices);

int measure_distance(const Instance *instance, int from, int to);
/* Keeps the distances in the matrix from now on, unless they are too many. */
void tabulate_distances(Instance *instance);

static inline int distance(const Instance *instance, int from, int to)
{
    return instance->matrix ? instance->matrix[(size_t)from * instance->vertices + to]
                            : measure_distance(instance, from, to);
}

/* A route with one customer takes its edge twice. */
static inline int most_uses(const Instance *instance, int from, int to)
{
    bool at_depot = from == instance->depot || to == instance->depot;
    return at_depot && (!instance->is_tsp || instance->vertices == 2) ? 2 : 1;
}

static inline int64_t vehicles_for(const Instance *instance, int64_t demand)
{
    return demand <= instance->capacity ? 1 : (demand + instance->capacity - 1) / instance->capacity;
}
