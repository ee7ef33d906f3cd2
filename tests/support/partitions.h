/* Small set partitioning models, and their solutions by enumeration. */
#pragma once

#include <math.h>

#include "common/base/memory.h"
#include "common/base/random.h"
#include "coppice.h"

enum { MOST_PARTS = 1200, MOST_PART_ROWS = 1200, MOST_PART_ENTRIES = 20000 };

typedef struct {
    CoppiceModel model;
    int start[MOST_PARTS + 1], row_of[MOST_PART_ENTRIES];
    double cost[MOST_PARTS], ones[MOST_PARTS];
    bool integer[MOST_PARTS];
} Partitions;

static inline int random_below(Random *random, int limit)
{
    return random_between(random, 0, limit - 1);
}

static inline Partitions *partitions_create(int rows)
{
    Partitions *made = NEW(Partitions, 1);
    for (int k = 0; k < MOST_PARTS; k++)
        made->ones[k] = made->integer[k] = true;
    made->model = (CoppiceModel){.rows = rows,
                                 .cost = made->cost,
                                 .upper = made->ones,
                                 .integer = made->integer,
                                 .row_lower = made->ones,
                                 .row_upper = made->ones,
                                 .by_column = {made->start, made->row_of, NULL}};
    return made;
}

static inline void partitions_add(Partitions *made, double cost, const bool *covers)
{
    int column = made->model.columns++, end = made->start[column];
    for (int row = 0; row < made->model.rows; row++)
        if (covers[row])
            made->row_of[end++] = row;
    made->start[column + 1] = end;
    made->cost[column] = cost;
}

/* The first columns are some whole partitions, and the rest are random. They have up to `longest` rows. */
static inline Partitions *random_partitions(Random *random, int rows, int planted, int columns, int longest)
{
    Partitions *made = partitions_create(rows);
    for (int round = 0; made->model.columns < columns; round++) {
        bool taken[MOST_PART_ROWS] = {0};
        for (int left = rows; left > 0;) {
            bool covers[MOST_PART_ROWS] = {0};
            int length = 0;
            for (int wanted = longest / 2 + random_below(random, longest - longest / 2 + 1);
                 left > 0 && (length < wanted || length == 0);) {
                int row = random_below(random, rows);
                left -= !taken[row];
                length += !taken[row];
                covers[row] |= !taken[row];
                taken[row] = true;
            }
            partitions_add(made, 3 * length - 4 + random_below(random, 12) + (round < planted ? 4 : 0),
                           covers);
            left = round < planted ? left : 0;
        }
    }
    return made;
}

typedef struct {
    double least;
    long count;
} PartitionCensus;

/* The least cost and the number of the partitions, through every set of rows that can be left uncovered. For
 * a model of few rows, with no empty column. */
static inline PartitionCensus enumerate_partitions(const CoppiceModel *model)
{
    unsigned sets[MOST_PARTS] = {0}, all = (1U << model->rows) - 1;
    for (int column = 0; column < model->columns; column++)
        for (int k = model->by_column.start[column]; k < model->by_column.start[column + 1]; k++)
            sets[column] |= 1U << model->by_column.index[k];
    PartitionCensus *ways = NEW(PartitionCensus, all + 1);
    ways[all].count = 1;
    for (unsigned open = all; open > 0; open--)
        for (int column = 0; ways[open].count > 0 && column < model->columns; column++) {
            if ((sets[column] & open & -open) == 0 || (sets[column] & ~open) != 0)
                continue;
            PartitionCensus *next = &ways[open & ~sets[column]];
            double cost = ways[open].least + model->cost[column];
            next->least = next->count > 0 ? fmin(next->least, cost) : cost;
            next->count += ways[open].count;
        }
    PartitionCensus census = {ways[0].count > 0 ? ways[0].least : INFINITY, ways[0].count};
    free(ways);
    return census;
}
