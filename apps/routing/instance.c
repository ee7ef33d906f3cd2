#include "instance.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TABULATED_VERTICES = 3000 };
/* TSPLIB's own constants, on which its optima depend. */
#define TSPLIB_PI 3.141592
#define EARTH_RADIUS 6378.388

/* From degrees, with minutes as the first two decimals. */
static double radians(double angle)
{
    double degrees = trunc(angle);
    return TSPLIB_PI * (degrees + 5 * (angle - degrees) / 3) / 180;
}

static int geographic_distance(Place a, Place b)
{
    double longitudes = cos(radians(a.y) - radians(b.y));
    double cosine = ((1 + longitudes) * cos(radians(a.x) - radians(b.x)) -
                     (1 - longitudes) * cos(radians(a.x) + radians(b.x))) /
                    2;
    return (int)(EARTH_RADIUS * acos(fmax(-1, fmin(1, cosine))) + 1);
}

int measure_distance(const Instance *instance, int from, int to)
{
    Place a = instance->places[from], b = instance->places[to];
    double x = fabs(a.x - b.x), y = fabs(a.y - b.y), z = fabs(a.z - b.z), squares = x * x + y * y + z * z;
    switch (instance->metric) {
    case CEILING:
        return (int)ceil(sqrt(squares));
    case MANHATTAN:
        return (int)(x + y + z + 0.5);
    case MAXIMUM:
        return (int)(fmax(x, fmax(y, z)) + 0.5);
    case GEOGRAPHIC:
        return from == to ? 0 : geographic_distance(a, b);
    case PSEUDO_EUCLIDEAN:
        return (int)ceil(sqrt(squares / 10));
    default:
        return (int)(sqrt(squares) + 0.5);
    }
}

void tabulate_distances(Instance *instance)
{
    int count = instance->vertices;
    if (instance->matrix || count > MOST_TABULATED_VERTICES)
        return;
    int *matrix = coppice_allocate((size_t)count * count, sizeof *matrix);
    for (int from = 0; from < count; from++)
        for (int to = 0; to < from; to++)
            matrix[from * count + to] = matrix[to * count + from] = measure_distance(instance, from, to);
    instance->matrix = matrix;
}

void instance_free(Instance *instance)
{
    if (!instance)
        return;
    free(instance->fixed);
    free(instance->demand);
    free(instance->places);
    free(instance->matrix);
    free(instance);
}

void instance_pack(CoppiceCall *call, const Instance *instance)
{
    size_t count = (size_t)instance->vertices;
    Instance head;
    memcpy(&head, instance, sizeof head);
    head.fixed = NULL;
    head.demand = NULL;
    head.places = NULL;
    head.matrix = NULL;
    coppice_pack(call, &head, sizeof head);
    coppice_pack(call, instance->demand, count * sizeof *instance->demand);
    if (instance->metric == EXPLICIT)
        coppice_pack(call, instance->matrix, count * count * sizeof *instance->matrix);
    else
        coppice_pack(call, instance->places, count * sizeof *instance->places);
    if (instance->fixed_count > 0)
        coppice_pack(call, instance->fixed, (size_t)instance->fixed_count * sizeof *instance->fixed);
}

static void *take_bytes(const char **next, size_t count, size_t size)
{
    void *copy = memcpy(coppice_allocate(count, size), *next, count * size);
    *next += count * size;
    return copy;
}

static bool has_packed_size(const Instance *head, int vertices, size_t size)
{
    size_t count = (size_t)vertices;
    size_t distances = head->metric == EXPLICIT ? count * count * sizeof(int) : count * sizeof(Place);
    return head->vertices == vertices && head->fixed_count >= 0 &&
           size ==
               sizeof *head + count * sizeof(int64_t) + distances + (size_t)head->fixed_count * sizeof(Edge);
}

static bool is_vertex(const Instance *instance, int vertex)
{
    return vertex >= 0 && vertex < instance->vertices;
}

/* Is it what a file could have given? */
static bool is_sound(const Instance *instance)
{
    size_t count = (size_t)instance->vertices;
    uint8_t is_tsp;
    memcpy(&is_tsp, &instance->is_tsp, sizeof is_tsp);
    bool sound = is_tsp <= 1 && is_vertex(instance, instance->depot) && instance->capacity >= 1 &&
                 instance->capacity <= LARGEST_LOAD && instance->least_routes >= 0 &&
                 instance->least_routes <= instance->most_routes && instance->most_routes <= MOST_NODES;
    int64_t total_demand = 0;
    for (size_t k = 0; sound && k < count; k++) {
        Place place = instance->places ? instance->places[k] : (Place){0};
        sound = instance->demand[k] >= 0 && instance->demand[k] <= LARGEST_LOAD &&
                fabs(place.x) <= LARGEST_COORDINATE && fabs(place.y) <= LARGEST_COORDINATE &&
                fabs(place.z) <= LARGEST_COORDINATE;
        total_demand += sound ? instance->demand[k] : 0;
    }
    for (size_t k = 0; instance->matrix && k < count * count; k++)
        sound &= llabs(instance->matrix[k]) <= LARGEST_WEIGHT;
    for (int k = 0; k < instance->fixed_count; k++)
        sound &= is_vertex(instance, instance->fixed[k].from) && is_vertex(instance, instance->fixed[k].to);
    return sound && total_demand == instance->total_demand;
}

Instance *instance_unpack(const void *data, size_t size, int vertices)
{
    const char *next = data;
    Instance *instance = size >= sizeof *instance ? take_bytes(&next, 1, sizeof *instance) : NULL;
    if (!instance || !has_packed_size(instance, vertices, size)) {
        free(instance);
        return NULL;
    }
    size_t count = (size_t)vertices;
    instance->places = NULL;
    instance->matrix = NULL;
    instance->demand = take_bytes(&next, count, sizeof *instance->demand);
    if (instance->metric == EXPLICIT)
        instance->matrix = take_bytes(&next, count * count, sizeof *instance->matrix);
    else
        instance->places = take_bytes(&next, count, sizeof *instance->places);
    instance->fixed = take_bytes(&next, (size_t)instance->fixed_count, sizeof *instance->fixed);
    if (is_sound(instance))
        return instance;
    instance_free(instance);
    return NULL;
}
