/* Rows over vertex sets, as bytes: the sense, the side and the count of sets, and then for each its size, its
 * form and its vertices in order. In the LP a set has whichever form is sparser on the core:
 *
 *     x(boundary of S)   or   2 |S| - 2 x(inside S). */
#include "routing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ROW_HEAD = 3, SET_HEAD = 2, WORK_PER_MEMBER = 30, WORK_PER_VARIABLE = 5 };

/* Writes the set or its complement: the one without a fleet's depot, or for a tour the smaller. */
static int pack_set(Routing *routing, VertexSet set, int *words)
{
    const Instance *instance = routing->instance;
    bool *inside = routing->inside;
    mark_set(set, inside, true);
    bool by_size = instance->is_tsp && 2 * set.size != instance->vertices;
    bool kept = by_size ? 2 * set.size < instance->vertices : !inside[instance->depot];
    int size = 0, inner_ends = 0, crossing = 0;
    for (int vertex = 0; vertex < instance->vertices; vertex++) {
        if (inside[vertex] != kept)
            continue;
        words[SET_HEAD + size++] = vertex;
        FOR_ARCS (arc, &routing->core, vertex) {
            inner_ends += inside[arc->to] == kept;
            crossing += inside[arc->to] != kept;
        }
    }
    mark_set(set, inside, false);
    words[0] = size;
    words[1] = inner_ends <= 2 * crossing;
    return SET_HEAD + size;
}

bool add_set_row(CoppiceCall *call, Routing *routing, SetRow row)
{
    int vertices = routing->instance->vertices, length = ROW_HEAD;
    int *words = coppice_allocate(ROW_HEAD + (size_t)row.count * (SET_HEAD + vertices), sizeof *words);
    words[0] = row.at_most;
    words[1] = (int)(row.side < INT32_MAX ? row.side : INT32_MAX);
    words[2] = row.count;
    uint64_t hash = (uint64_t)row.side + row.at_most;
    for (int k = 0; k < row.count; k++) {
        uint64_t own = 1; /* the order of the sets does not matter */
        for (int end = length + pack_set(routing, row.sets[k], words + length); length < end; length++)
            own = ((own ^ own >> 29) + (uint64_t)words[length]) * UINT64_C(0x9e3779b97f4a7c15);
        hash += own ^ own >> 32;
    }
    bool is_new = routing->added[hash % HASH_SLOTS] != hash;
    routing->added[hash % HASH_SLOTS] = hash;
    if (is_new)
        coppice_add_packed_cut(call, COPPICE_GLOBAL, words, (size_t)length * sizeof *words);
    coppice_add_work(call, row.count * vertices + WORK_PER_MEMBER * length);
    free(words);
    return is_new;
}

static int word_at(const void *packed, size_t place)
{
    int word;
    memcpy(&word, (const char *)packed + place * sizeof word, sizeof word);
    return word;
}

/* The bytes may have come from a checkpoint. */
static bool is_set_row(const void *packed, size_t size, int vertices)
{
    size_t length = size / sizeof(int), place = ROW_HEAD;
    int sets = 0;
    for (; place + SET_HEAD <= length; sets++) {
        int members = word_at(packed, place);
        place += SET_HEAD;
        for (int last = -1; members > 0 && place < length; members--) {
            int vertex = word_at(packed, place++);
            if (vertex <= last || vertex >= vertices)
                return false;
            last = vertex;
        }
        if (members != 0)
            return false;
    }
    return place == length && word_at(packed, ROW_HEAD - 1) == sets;
}

/* One block holds the sets, a copy of the words, which need not have been aligned, and the forms. */
OpenRow open_set_row(CoppiceCall *call, int vertices, const void *packed, size_t size)
{
    if (!is_set_row(packed, size, vertices)) {
        coppice_fail(call, COPPICE_BAD_INPUT, "a packed cut is no row over sets of nodes");
        return (OpenRow){.row.sets = coppice_allocate(1, sizeof(VertexSet))};
    }
    int head[ROW_HEAD];
    memcpy(head, packed, sizeof head);
    VertexSet *sets = coppice_allocate(1, (size_t)head[2] * (sizeof *sets + sizeof(bool)) + size);
    int *words = memcpy(sets + head[2], packed, size);
    OpenRow open = {{head[0], head[1], head[2], sets}, (bool *)words + size};
    words += ROW_HEAD;
    for (int k = 0; k < open.row.count; k++, words += SET_HEAD + words[0]) {
        sets[k] = (VertexSet){words[0], words + SET_HEAD};
        open.by_inside[k] = words[1];
    }
    return open;
}

void close_set_row(OpenRow *open)
{
    free(open->row.sets);
}

/* The LP's row has an upper side, so one that is "at least" is negated. */
static double edge_coefficient(const OpenRow *open, int set, bool has_from, bool has_to)
{
    int count = open->by_inside[set] ? -2 * (has_from && has_to) : has_from != has_to;
    return open->row.at_most ? count : -count;
}

CoppiceCode expand_set_row(CoppiceCall *call, void *state, const void *packed, size_t size)
{
    Routing *routing = state;
    const Graph *core = &routing->core;
    OpenRow open = open_set_row(call, routing->instance->vertices, packed, size);
    size_t most = 0;
    for (const VertexSet *set = open.row.sets; set < open.row.sets + open.row.count; set++)
        for (int k = 0; k < set->size; k++)
            most += (size_t)(core->start[set->vertex[k] + 1] - core->start[set->vertex[k]]);
    int *columns = coppice_allocate(most, sizeof *columns), length = 0;
    double *values = coppice_allocate(most, sizeof *values), side = (double)open.row.side;
    for (int k = 0; k < open.row.count; k++) {
        VertexSet set = open.row.sets[k];
        side -= open.by_inside[k] ? 2 * set.size : 0;
        mark_set(set, routing->inside, true);
        for (const int *vertex = set.vertex; vertex < set.vertex + set.size; vertex++) {
            FOR_ARCS (arc, core, *vertex) {
                bool is_inner = routing->inside[arc->to];
                if (is_inner != open.by_inside[k] || (is_inner && arc->to < *vertex))
                    continue;
                columns[length] = arc->edge;
                values[length++] = edge_coefficient(&open, k, true, is_inner);
            }
        }
        mark_set(set, routing->inside, false);
    }
    coppice_add_cut(call, COPPICE_GLOBAL, -INFINITY, open.row.at_most ? side : -side, length, columns,
                    values);
    coppice_add_work(call, WORK_PER_MEMBER * (int64_t)most);
    free(columns);
    free(values);
    close_set_row(&open);
    return COPPICE_OK;
}

CoppiceCode set_row_coefficients(CoppiceCall *call, void *state, const void *packed, size_t size, int count,
                                 const CoppiceVariable *variables, double *coefficients)
{
    Routing *routing = state;
    bool *inside = routing->inside;
    OpenRow open = open_set_row(call, routing->instance->vertices, packed, size);
    coppice_add_work(call, (int64_t)size + WORK_PER_VARIABLE * count * open.row.count);
    for (int set = 0; set < open.row.count; set++) {
        mark_set(open.row.sets[set], inside, true);
        for (int k = 0; k < count; k++) {
            Edge edge = indexed_edge(routing->instance, &variables[k]);
            coefficients[k] += edge_coefficient(&open, set, inside[edge.from], inside[edge.to]);
        }
        mark_set(open.row.sets[set], inside, false);
    }
    close_set_row(&open);
    return COPPICE_OK;
}

CoppiceCode check_set_row(CoppiceCall *call, void *state, const void *packed, size_t size,
                          const double *values, double *violation)
{
    Routing *routing = state;
    bool *inside = routing->inside;
    OpenRow open = open_set_row(call, routing->instance->vertices, packed, size);
    int count = 0;
    const CoppiceVariable *variables = coppice_variables(call, &count);
    double sum = 0;
    for (const VertexSet *set = open.row.sets; set < open.row.sets + open.row.count; set++) {
        mark_set(*set, inside, true);
        for (int k = 0; k < set->size; k++) {
            FOR_ARCS (arc, &routing->core, set->vertex[k]) {
                sum += !inside[arc->to] * values[arc->edge];
            }
        }
        for (int k = 0; k < count; k++) {
            Edge edge = indexed_edge(routing->instance, &variables[k]);
            sum += (inside[edge.from] != inside[edge.to]) * edge.value;
        }
        mark_set(*set, inside, false);
    }
    *violation = open.row.at_most ? sum - (double)open.row.side : (double)open.row.side - sum;
    coppice_add_work(call, WORK_PER_MEMBER * (int64_t)(size / sizeof(int)));
    close_set_row(&open);
    return COPPICE_OK;
}
