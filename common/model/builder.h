/* Collects a model piece by piece, in any order. All zeros is an empty builder, and the items that were
 * added may be edited in place. */
#pragma once

#include "common/model/model.h"

typedef struct {
    char *name;  /* owned; may be NULL */
    double cost; /* in the user's sense */
    double lower, upper;
    bool integer;
} BuilderColumn;

typedef struct {
    char *name; /* owned; may be NULL */
    double lower, upper;
} BuilderRow;

typedef struct {
    int row, column;
    double value;
} BuilderEntry;

typedef struct {
    char *name, *objective_name; /* owned; may be NULL */
    bool maximize;
    double offset; /* in the user's sense */
    ARRAY(BuilderColumn) columns;
    ARRAY(BuilderRow) rows;
    ARRAY(BuilderEntry) entries;
    Entities entities; /* see common/entities/declare.h */
    BranchHints hints;
} ModelBuilder;

/* Each returns the new index. The name is copied; give one to all columns or to none, and likewise to rows.
 */
int builder_add_column(ModelBuilder *builder, const char *name, double cost, double lower, double upper,
                       bool integer);
int builder_add_row(ModelBuilder *builder, const char *name, double lower, double upper);
/* Entries in one place are added up, and zeros are dropped. */
void builder_add_entry(ModelBuilder *builder, int row, int column, double value);
/* Leaves the builder empty. Bounds and sides of INFINITE_INPUT or more become infinite. */
Model *builder_finish(ModelBuilder *builder);
void builder_discard(ModelBuilder *builder);

/* Two steps of builder_finish(), for a model that is filled directly. The second frees the matrix, whose
 * entries may be in any order. */
double widened_bound(double bound);
void model_take_matrix(Model *model, SparseMatrix *by_column);
