/* The multidimensional knapsack problem: choose items of the most profit, within the capacity of every
 * resource. Column j of the model is item j, and row i is resource i. */
#pragma once

#include <coppice.h>

typedef struct {
    int items, resources;
    double *profit;
    double *weight; /* item by item */
    double *capacity;
    double stated_optimum; /* by the file, or 0 */
    int *numbers; /* 0, 1 and so on, for the row that counts the items; only from knapsack_from_model() */
} Knapsack;

static inline const double *weights_of(const Knapsack *knapsack, int item)
{
    return knapsack->weight + (size_t)item * (size_t)knapsack->resources;
}

/* The sum of a value for each item. */
double size_of_choice(const Knapsack *knapsack, const double *values);

#define NEW(type, count) ((type *)coppice_allocate((size_t)(count), sizeof(type)))

/* On failure these two leave what knapsack_clear() can free. */
CoppiceCode knapsack_read(CoppiceCall *call, const char *path, int index, Knapsack *knapsack);
CoppiceCode knapsack_from_model(CoppiceCall *call, Knapsack *knapsack);
CoppiceCode knapsack_formulate(CoppiceCall *call, const Knapsack *knapsack, Coppice *model);
void knapsack_clear(Knapsack *knapsack);
