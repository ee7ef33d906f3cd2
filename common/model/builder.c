#include "common/model/builder.h"

#include "common/base/numerics.h"

int builder_add_column(ModelBuilder *builder, const char *name, double cost, double lower, double upper,
                       bool integer)
{
    array_push(&builder->columns,
               (BuilderColumn){name ? duplicate_text(name) : NULL, cost, lower, upper, integer});
    return builder->columns.count - 1;
}

int builder_add_row(ModelBuilder *builder, const char *name, double lower, double upper)
{
    array_push(&builder->rows, (BuilderRow){name ? duplicate_text(name) : NULL, lower, upper});
    return builder->rows.count - 1;
}

void builder_add_entry(ModelBuilder *builder, int row, int column, double value)
{
    array_push(&builder->entries, (BuilderEntry){row, column, value});
}

double widened_bound(double bound)
{
    return fabs(bound) >= INFINITE_INPUT ? copysign(INFINITY, bound) : bound;
}

static void move_columns(ModelBuilder *builder, Model *model)
{
    int count = model->columns = builder->columns.count;
    model->cost = NEW(double, count);
    model->lower = NEW(double, count);
    model->upper = NEW(double, count);
    model->integer = NEW(bool, count);
    model->column_names = count > 0 && builder->columns.items[0].name ? NEW(char *, count) : NULL;
    for (int k = 0; k < count; k++) {
        BuilderColumn column = builder->columns.items[k];
        model->cost[k] = model_switch_sense(model, column.cost);
        model->lower[k] = widened_bound(column.lower);
        model->upper[k] = widened_bound(column.upper);
        model->integer[k] = column.integer;
        if (model->column_names)
            model->column_names[k] = column.name;
    }
    array_free(&builder->columns);
}

static void move_rows(ModelBuilder *builder, Model *model)
{
    int count = model->rows = builder->rows.count;
    model->row_lower = NEW(double, count);
    model->row_upper = NEW(double, count);
    model->row_names = count > 0 && builder->rows.items[0].name ? NEW(char *, count) : NULL;
    for (int k = 0; k < count; k++) {
        model->row_lower[k] = widened_bound(builder->rows.items[k].lower);
        model->row_upper[k] = widened_bound(builder->rows.items[k].upper);
        if (model->row_names)
            model->row_names[k] = builder->rows.items[k].name;
    }
    array_free(&builder->rows);
}

/* The entries by column, in the order in which they came. */
static SparseMatrix bucket_by_column(const ModelBuilder *builder, int columns)
{
    int count = builder->entries.count;
    SparseMatrix matrix = {NEW(int, (size_t)columns + 2), NEW(int, count), NEW(double, count)};
    int *next = matrix.start + 1;
    for (int k = 0; k < count; k++)
        next[builder->entries.items[k].column + 1]++;
    for (int k = 0; k < columns; k++)
        next[k + 1] += next[k];
    for (int k = 0; k < count; k++) {
        BuilderEntry entry = builder->entries.items[k];
        matrix.index[next[entry.column]] = entry.row;
        matrix.value[next[entry.column]++] = entry.value;
    }
    return matrix;
}

/* In a matrix whose indices are in order, adds up repeated entries and drops zeros. */
static void merge_repeats(SparseMatrix *matrix, int count)
{
    int kept = 0, k = 0;
    for (int vector = 0; vector < count; vector++) {
        int end = matrix->start[vector + 1];
        while (k < end) {
            int index = matrix->index[k];
            double sum = 0;
            for (; k < end && matrix->index[k] == index; k++)
                sum += matrix->value[k];
            matrix->index[kept] = index;
            matrix->value[kept] = sum;
            kept += sum != 0;
        }
        matrix->start[vector + 1] = kept;
    }
}

void model_take_matrix(Model *model, SparseMatrix *by_column)
{
    model->by_row = matrix_transpose(by_column, model->columns, model->rows);
    matrix_free(by_column);
    merge_repeats(&model->by_row, model->rows);
    model->by_column = matrix_transpose(&model->by_row, model->rows, model->columns);
}

Model *builder_finish(ModelBuilder *builder)
{
    Model *model = NEW(Model, 1);
    model->name = builder->name;
    model->objective_name = builder->objective_name;
    model->maximize = builder->maximize;
    model->offset = model_switch_sense(model, builder->offset);
    model->entities = builder->entities;
    model->hints = builder->hints;
    move_columns(builder, model);
    move_rows(builder, model);
    SparseMatrix unsorted = bucket_by_column(builder, model->columns);
    array_free(&builder->entries);
    model_take_matrix(model, &unsorted);
    *builder = (ModelBuilder){0};
    return model;
}

void builder_discard(ModelBuilder *builder)
{
    for (int k = 0; k < builder->columns.count; k++)
        free(builder->columns.items[k].name);
    for (int k = 0; k < builder->rows.count; k++)
        free(builder->rows.items[k].name);
    array_free(&builder->columns);
    array_free(&builder->rows);
    array_free(&builder->entries);
    entities_free(&builder->entities);
    array_free(&builder->hints);
    free(builder->name);
    free(builder->objective_name);
    *builder = (ModelBuilder){0};
}
