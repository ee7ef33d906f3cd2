/* Adding entities to a model, for the readers and the API alike. They word their own messages. */
#pragma once

#include "common/model/builder.h"

/* Lets the column be 0 as well as within its bounds. Returns false if those cross, so that it can only be 0.
 */
bool declare_semicontinuous(ModelBuilder *builder, int column);

/* Columns at fault, or -1. */
typedef struct {
    int repeated; /* is a member twice, so the set was not added */
    int tied;     /* has the weight of the member before it, which it follows as it was listed */
} SetFaults;

int repeated_member(const int *columns, int count);
/* Copies the set, with its members in the order of their weights. */
SetFaults declare_set(ModelBuilder *builder, Entity set);

/* Entries for one column are added up. */
void declare_indicator(ModelBuilder *builder, const char *name, int binary, bool active, Row row);

typedef struct {
    const char *name;
    int column; /* the argument */
    int count;
    const double *x, *y; /* x does not fall */
    int row;             /* that gains the function's value, or -1 for the objective */
} Piecewise;

/* Adds a column for each breakpoint, a reference row, a convexity row and an SOS2. */
void declare_piecewise(ModelBuilder *builder, Piecewise function);
/* Adds a binary of that cost, which is 1 where the column is within its bounds and 0 where the column is 0.
 */
void declare_fixed_cost(ModelBuilder *builder, int column, double cost);
