#include "common/model/model.h"

#include "common/base/numerics.h"
#include "common/wire/lasting.h"

SparseMatrix matrix_transpose(const SparseMatrix *matrix, int count, int width)
{
    int nonzeros = matrix->start[count];
    SparseMatrix result = {NEW(int, (size_t)width + 2), NEW(int, nonzeros), NEW(double, nonzeros)};
    int *next = result.start + 1; /* filling vector k moves next[k] from its start to that of k + 1 */
    for (int k = 0; k < nonzeros; k++)
        next[matrix->index[k] + 1]++;
    for (int k = 0; k < width; k++)
        next[k + 1] += next[k];
    for (int vector = 0; vector < count; vector++) {
        for (int k = matrix->start[vector]; k < matrix->start[vector + 1]; k++) {
            int place = next[matrix->index[k]]++;
            result.index[place] = vector;
            result.value[place] = matrix->value[k];
        }
    }
    return result;
}

void matrix_free(SparseMatrix *matrix)
{
    free(matrix->start);
    free(matrix->index);
    free(matrix->value);
}

int model_integer_count(const Model *model)
{
    int count = 0;
    for (int column = 0; column < model->columns; column++)
        count += model->integer[column];
    return count;
}

bool model_is_lp(const Model *model)
{
    return model->entities.count == 0 && model_integer_count(model) == 0;
}

double model_objective(const Model *model, const double *values)
{
    PreciseSum objective = {.sum = model->offset};
    for (int column = 0; column < model->columns; column++)
        precise_add(&objective, model->cost[column] * values[column]);
    return precise_value(objective);
}

static void free_names(char **names, int count)
{
    for (int k = 0; names && k < count; k++)
        free(names[k]);
    free(names);
}

void model_free(Model *model)
{
    if (!model)
        return;
    free(model->cost);
    free(model->lower);
    free(model->upper);
    free(model->integer);
    free(model->row_lower);
    free(model->row_upper);
    matrix_free(&model->by_row);
    matrix_free(&model->by_column);
    entities_free(&model->entities);
    array_free(&model->hints);
    free(model->name);
    free(model->objective_name);
    free_names(model->column_names, model->columns);
    free_names(model->row_names, model->rows);
    free(model);
}

static void wire_matrix(Wire *wire, SparseMatrix *matrix, int count, int width)
{
    int nonzeros = wire->reading ? 0 : matrix->start[count];
    wire_count(wire, &nonzeros);
    if (wire->reading)
        matrix->start = NEW(int, (size_t)count + 1);
    for (int k = 0; k < count; k++) {
        int length = wire->reading ? 0 : matrix->start[k + 1] - matrix->start[k];
        wire_index(wire, &length, nonzeros - matrix->start[k] + 1);
        if (wire->reading)
            matrix->start[k + 1] = matrix->start[k] + length;
    }
    wire_indices(wire, &matrix->index, matrix->start[count], width);
    wire_doubles(wire, &matrix->value, matrix->start[count]);
}

static void wire_contents(Wire *wire, Model *m)
{
    wire_revision(wire, 1);
    wire_count(wire, &m->columns);
    wire_count(wire, &m->rows);
    wire_bool(wire, &m->maximize);
    wire_double(wire, &m->offset);
    wire_doubles(wire, &m->cost, m->columns);
    wire_doubles(wire, &m->lower, m->columns);
    wire_doubles(wire, &m->upper, m->columns);
    wire_bools(wire, &m->integer, m->columns);
    wire_doubles(wire, &m->row_lower, m->rows);
    wire_doubles(wire, &m->row_upper, m->rows);
    wire_matrix(wire, &m->by_row, m->rows, m->columns);
    wire_entities(wire, &m->entities, m->columns);
    wire_hints(wire, &m->hints, m->columns);
    if (wire->reading)
        m->by_column = matrix_transpose(&m->by_row, wire->failed ? 0 : m->rows, m->columns);
}

void wire_model(Wire *wire, Model **model)
{
    if (wire->reading)
        *model = NEW(Model, 1);
    wire_contents(wire, *model);
}

Model *model_copy(const Model *model)
{
    Wire writer = {0};
    wire_contents(&writer, (Model *)model);
    Wire reader = wire_reader(writer.bytes);
    Model *copy = NEW(Model, 1);
    wire_contents(&reader, copy);
    free(writer.bytes.data);
    return copy;
}
