/* The bin of the greatest dual value is a knapsack problem. Items that the node keeps together form one
 * group, and those that it keeps apart are conflicts. Dynamic programming without the conflicts bounds a
 * depth-first search with them, which goes straight to the optimum unless one gets in the way. */
#include "binpack.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CELLS = 2000000, MOST_BINS = 30, STEPS_BETWEEN_POLLS = 100000 };
#define LEAST_GAIN 1e-9

typedef struct {
    int leader; /* one of its items */
    int64_t size;
    double value;
} Group;

typedef struct {
    CoppiceCall *call;
    const Pair *pairs;
    int pair_count;
    int *leader; /* of each item */
    Group *groups;
    int count;
    int64_t unit, width; /* of the table, in which sizes are rounded down */
    double *most;        /* for each group and room: the most that it and those after it can give */
    bool *taken, *best;  /* by leader */
    double best_value;
    int64_t steps;
    bool stopped;
} Knapsack;

static int compare_groups(const void *first, const void *second)
{
    const Group *a = first, *b = second;
    return a->size != b->size ? (a->size < b->size) - (a->size > b->size) : a->leader - b->leader;
}

static void form_groups(Knapsack *knapsack, const Items *items, const double *duals)
{
    for (int item = 0; item < items->count; item++)
        knapsack->groups[item].leader = knapsack->leader[item] = item;
    for (int k = 0; k < knapsack->pair_count; k++) {
        const Pair *pair = &knapsack->pairs[k];
        int from = knapsack->leader[pair->second], to = knapsack->leader[pair->first];
        for (int item = 0; pair->together && item < items->count; item++)
            if (knapsack->leader[item] == from)
                knapsack->leader[item] = to;
    }
    for (int item = 0; item < items->count; item++) {
        knapsack->groups[knapsack->leader[item]].size += items->size[item];
        knapsack->groups[knapsack->leader[item]].value += duals[item];
    }
    knapsack->count = items->count;
    qsort(knapsack->groups, (size_t)items->count, sizeof(Group), compare_groups);
}

/* Keeps the groups that are worth something and are not in the last bin. */
static void drop_groups(Knapsack *knapsack)
{
    int kept = 0;
    for (int k = 0; k < knapsack->count; k++)
        if (knapsack->groups[k].value > 0 && !knapsack->best[knapsack->groups[k].leader])
            knapsack->groups[kept++] = knapsack->groups[k];
    knapsack->count = kept;
}

static void fill_table(Knapsack *knapsack)
{
    int64_t width = knapsack->width;
    memset(knapsack->most + knapsack->count * width, 0, (size_t)width * sizeof(double));
    for (int k = knapsack->count - 1; k >= 0; k--) {
        double *row = knapsack->most + k * width, *below = row + width;
        int64_t size = knapsack->groups[k].size / knapsack->unit;
        memcpy(row, below, (size_t)width * sizeof *row);
        for (int64_t room = size; room < width; room++)
            if (below[room - size] + knapsack->groups[k].value > row[room])
                row[room] = below[room - size] + knapsack->groups[k].value;
    }
    coppice_add_work(knapsack->call, knapsack->count * width);
}

static bool has_conflict(const Knapsack *knapsack, int leader)
{
    for (int k = 0; k < knapsack->pair_count; k++) {
        const Pair *pair = &knapsack->pairs[k];
        int first = knapsack->leader[pair->first], second = knapsack->leader[pair->second];
        if (!pair->together && (first == leader || second == leader) && knapsack->taken[first] &&
            knapsack->taken[second])
            return true;
    }
    return false;
}

static double most_from(const Knapsack *knapsack, int group, int64_t room)
{
    return knapsack->most[group * knapsack->width + room / knapsack->unit];
}

/* Looks only for bins that are worth `target`, or else more than the best so far. */
static void search(Knapsack *knapsack, const Items *items, int first, int64_t room, double value,
                   double target)
{
    if (value > knapsack->best_value) {
        knapsack->best_value = value;
        memcpy(knapsack->best, knapsack->taken, (size_t)items->count);
    }
    for (int k = first; k < knapsack->count && !knapsack->stopped; k++) {
        double needed = fmax(target, knapsack->best_value + LEAST_GAIN / 100);
        if (value + most_from(knapsack, k, room) < needed)
            return;
        if (++knapsack->steps % STEPS_BETWEEN_POLLS == 0)
            knapsack->stopped = coppice_should_stop(knapsack->call);
        Group group = knapsack->groups[k];
        if (group.size > room || value + group.value + most_from(knapsack, k + 1, room - group.size) < needed)
            continue;
        knapsack->taken[group.leader] = true;
        if (!has_conflict(knapsack, group.leader))
            search(knapsack, items, k + 1, room - group.size, value + group.value, target);
        knapsack->taken[group.leader] = false;
    }
}

/* Returns whether some bin is worth more than its cost. The first search tries for the table's own optimum.
 */
static bool find_best_bin(Knapsack *knapsack, const Items *items, double cost)
{
    drop_groups(knapsack);
    fill_table(knapsack);
    knapsack->best_value = cost + LEAST_GAIN;
    search(knapsack, items, 0, items->capacity, 0,
           most_from(knapsack, 0, items->capacity) - LEAST_GAIN / 100);
    search(knapsack, items, 0, items->capacity, 0, 0);
    return knapsack->best_value > cost + LEAST_GAIN;
}

static Knapsack open_knapsack(CoppiceCall *call, const Items *items, const CoppicePricing *pricing)
{
    size_t count = (size_t)items->count;
    Knapsack knapsack = {.call = call,
                         .pairs = pricing->data,
                         .pair_count = (int)(pricing->data_size / sizeof(Pair)),
                         .leader = coppice_allocate(count, sizeof(int)),
                         .groups = coppice_allocate(count, sizeof(Group)),
                         .unit = 1 + items->capacity / (1 + MOST_CELLS / (items->count + 1)),
                         .taken = coppice_allocate(count, sizeof(bool)),
                         .best = coppice_allocate(count, sizeof(bool))};
    knapsack.width = items->capacity / knapsack.unit + 1;
    knapsack.most = coppice_allocate((count + 1) * (size_t)knapsack.width, sizeof(double));
    form_groups(&knapsack, items, pricing->duals);
    return knapsack;
}

static void close_knapsack(Knapsack *knapsack)
{
    free(knapsack->leader);
    free(knapsack->groups);
    free(knapsack->most);
    free(knapsack->taken);
    free(knapsack->best);
}

double most_valuable_bin(CoppiceCall *call, const Items *items, const double *values, bool *in_bin)
{
    Knapsack knapsack = open_knapsack(call, items, &(CoppicePricing){.duals = values});
    double value = find_best_bin(&knapsack, items, 1) ? knapsack.best_value : 1;
    memcpy(in_bin, knapsack.best, (size_t)items->count);
    close_knapsack(&knapsack);
    return knapsack.stopped ? NAN : value;
}

CoppiceCode price_bins(CoppiceCall *call, void *state, const CoppicePricing *pricing)
{
    const Items *items = state;
    Knapsack knapsack = open_knapsack(call, items, pricing);
    int *bin = coppice_allocate((size_t)items->count, sizeof(int));
    double total = 0;
    for (int item = 0; item < items->count; item++)
        total += pricing->duals[item];
    /* Each further bin leaves out the items of those before, so that together they are nearly a packing. */
    for (int found = 0; found < MOST_BINS && find_best_bin(&knapsack, items, !pricing->farkas); found++) {
        /* Farley's bound: the bins of a packing are worth the total, and none is worth more than this one. */
        if (found == 0 && !pricing->farkas)
            coppice_set_pricing_bound(call, fmin(total / knapsack.best_value - total, 0));
        size_t length = 0;
        for (int item = 0; item < items->count; item++)
            if (knapsack.best[knapsack.leader[item]])
                bin[length++] = item;
        coppice_add_variable(call, &(CoppiceVariable){.packed = bin, .packed_size = length * sizeof(int)});
    }
    free(bin);
    close_knapsack(&knapsack);
    return COPPICE_OK;
}
