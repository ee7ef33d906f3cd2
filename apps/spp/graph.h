/* The fractional graph: a node for each fractional column, and an edge between two that share a row. */
#pragma once

#include "matrix.h"

enum { SPP_MOST_NODES = 2048 };

/* Room for a set of nodes. */
typedef struct {
    uint64_t bits[SPP_MOST_NODES / 64];
} SppNodeSet;

typedef struct {
    const CoppiceModel *model;
    int nodes, words; /* a set of nodes has that many words */
    int *column;      /* by falling value; a very large graph leaves out the smallest */
    double *value;
    uint64_t *neighbours;
    int row_count; /* of the rows that have a node */
    int *rows;
    int *row_place; /* of each of the model's rows among those, or -1 */
    uint64_t *row_nodes;
} SppGraph;

SppGraph spp_graph(const CoppiceModel *model, const double *values, int count, const int *fractional);
void spp_graph_free(SppGraph *graph);

static inline uint64_t *spp_set_at(uint64_t *sets, int words, int index)
{
    return sets + (size_t)index * (size_t)words;
}

static inline const uint64_t *spp_neighbours(const SppGraph *graph, int node)
{
    return spp_set_at(graph->neighbours, graph->words, node);
}

/* For one of the graph's rows, by its index in the model. */
static inline const uint64_t *spp_row_nodes(const SppGraph *graph, int row)
{
    return spp_set_at(graph->row_nodes, graph->words, graph->row_place[row]);
}

double spp_set_value(const SppGraph *graph, const uint64_t *set);

/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define FOR_MODEL_ROWS_OF(row, model, column)                                                                \
    FOR_SPAN (row, (model)->by_column.start, (model)->by_column.index, column)
