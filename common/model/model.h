/* A mixed-integer program, read-only once built:
 *
 *     minimise cost·x + offset   subject to   row_lower <= Ax <= row_upper,   lower <= x <= upper,
 *
 * and to its entities.
 *
 * A model that the user maximises has its costs and offset negated, and `maximize` set. */
#pragma once

#include <stdbool.h>

#include "common/model/entity.h"

/* A view of a row or a column. Indices increase, and no value is zero. */
typedef struct {
    int length;
    const int *index;
    const double *value;
} SparseVector;

/* A view of a constraint lower <= entries·x <= upper. */
typedef struct {
    SparseVector entries;
    double lower, upper;
} Row;

typedef struct {
    int *start; /* vector k has the entries start[k] to start[k + 1] - 1 */
    int *index;
    double *value;
} SparseMatrix;

typedef struct {
    int columns, rows;
    bool maximize;
    double offset;
    double *cost, *lower, *upper;
    bool *integer;
    double *row_lower, *row_upper;
    SparseMatrix by_row, by_column;
    Entities entities;
    BranchHints hints;
    /* NULL where there are none. Names stay on the master: they are not packed. */
    char *name, *objective_name;
    char **column_names, **row_names;
} Model;

static inline SparseVector matrix_vector(const SparseMatrix *matrix, int k)
{
    int start = matrix->start[k];
    return (SparseVector){matrix->start[k + 1] - start, matrix->index + start, matrix->value + start};
}

static inline Row model_row(const Model *model, int row)
{
    return (Row){matrix_vector(&model->by_row, row), model->row_lower[row], model->row_upper[row]};
}

static inline SparseVector model_column(const Model *model, int column)
{
    return matrix_vector(&model->by_column, column);
}

static inline int model_nonzeros(const Model *model)
{
    return model->by_row.start[model->rows];
}

static inline bool model_is_binary(const Model *model, int column)
{
    return model->integer[column] && model->lower[column] == 0 && model->upper[column] == 1;
}

/* Converts an objective value, bound or dual between the user's sense and the internal one, either way. */
static inline double model_switch_sense(const Model *model, double value)
{
    return model->maximize ? 0 - value : value;
}

static inline double sparse_dot(SparseVector vector, const double *dense)
{
    double sum = 0;
    for (int k = 0; k < vector.length; k++)
        sum += vector.value[k] * dense[vector.index[k]];
    return sum;
}

/* The transpose of a matrix of `count` vectors with indices below `width`; its indices come out in order. */
SparseMatrix matrix_transpose(const SparseMatrix *matrix, int count, int width);
void matrix_free(SparseMatrix *matrix);

int model_integer_count(const Model *model);
/* Has it neither integer columns nor entities? */
bool model_is_lp(const Model *model);
double model_objective(const Model *model, const double *values);
Model *model_copy(const Model *model); /* without the names */
void model_free(Model *model);
void wire_model(Wire *wire, Model **model);
