#include "master/api/given_model.h"

#include <limits.h>

#include "common/formats/input_limits.h"
#include "common/model/builder.h"

static double item_or(const double *items, int index, double absent)
{
    return items ? items[index] : absent;
}

static int chosen(const int *list, int place)
{
    return list ? list[place] : place;
}

static bool copy_columns(const CoppiceModel *given, const int *columns, Model *model, Error *error)
{
    model->cost = NEW(double, model->columns);
    model->lower = NEW(double, model->columns);
    model->upper = NEW(double, model->columns);
    model->integer = NEW(bool, model->columns);
    for (int k = 0; k < model->columns; k++) {
        int column = chosen(columns, k);
        if (column < 0 || column >= given->columns)
            return fail(error, ERROR_BAD_INPUT, "there is no column %d", column);
        model->cost[k] = model_switch_sense(model, item_or(given->cost, column, 0));
        model->lower[k] = widened_bound(item_or(given->lower, column, 0));
        model->upper[k] = widened_bound(item_or(given->upper, column, INFINITY));
        model->integer[k] = given->integer && given->integer[column];
        if (!is_coefficient(model->cost[k]))
            return fail(error, ERROR_BAD_INPUT, "column %d: the cost is not a finite number", column);
        if (!are_bounds(model->lower[k], model->upper[k]))
            return fail(error, ERROR_BAD_INPUT, "column %d: a bound is NaN or the wrong infinity", column);
    }
    return true;
}

static bool copy_rows(const CoppiceModel *given, Model *model, Error *error)
{
    model->row_lower = NEW(double, model->rows);
    model->row_upper = NEW(double, model->rows);
    for (int row = 0; row < model->rows; row++) {
        model->row_lower[row] = widened_bound(item_or(given->row_lower, row, -INFINITY));
        model->row_upper[row] = widened_bound(item_or(given->row_upper, row, INFINITY));
        if (!are_bounds(model->row_lower[row], model->row_upper[row]))
            return fail(error, ERROR_BAD_INPUT, "row %d: a bound is NaN or the wrong infinity", row);
    }
    return true;
}

/* Some of the vectors of a matrix whose indices are below `width`. */
typedef struct {
    CoppiceMatrix matrix;
    int count;
    const int *list;
    int width;
    const char *kind;
} Vectors;

static bool copy_vectors(Vectors from, SparseMatrix *to, Error *error)
{
    const int *start = from.matrix.start;
    *to = (SparseMatrix){.start = NEW(int, (size_t)from.count + 1)};
    for (int k = 0; start && k < from.count; k++) {
        int vector = chosen(from.list, k);
        if (start[vector] < 0 || start[vector + 1] < start[vector] ||
            start[vector + 1] - start[vector] > INT_MAX - to->start[k] ||
            (start[vector + 1] > start[vector] && !from.matrix.index))
            return fail(error, ERROR_BAD_INPUT, "%s %d: its start or its indices are wrong", from.kind,
                        vector);
        to->start[k + 1] = to->start[k] + start[vector + 1] - start[vector];
    }
    to->index = NEW(int, to->start[from.count]);
    to->value = NEW(double, to->start[from.count]);
    for (int k = 0; start && k < from.count; k++) {
        int vector = chosen(from.list, k);
        for (int place = to->start[k], source = start[vector]; place < to->start[k + 1]; place++, source++) {
            int index = to->index[place] = from.matrix.index[source];
            to->value[place] = item_or(from.matrix.value, source, 1);
            if (index < 0 || index >= from.width)
                return fail(error, ERROR_BAD_INPUT, "%s %d: the index %d is out of range", from.kind, vector,
                            index);
            if (!is_coefficient(to->value[place]))
                return fail(error, ERROR_BAD_INPUT, "%s %d: an entry is not a finite number", from.kind,
                            vector);
        }
    }
    return true;
}

static bool copy_matrix(const CoppiceModel *given, const int *columns, Model *model, Error *error)
{
    SparseMatrix by_column = {0}, transposed = {0};
    Vectors wanted = {given->by_column, model->columns, columns, given->rows, "column"};
    bool good = true;
    if (!given->by_column.start && given->by_row.start) {
        SparseMatrix by_row;
        good =
            copy_vectors((Vectors){given->by_row, given->rows, NULL, given->columns, "row"}, &by_row, error);
        if (good)
            transposed = matrix_transpose(&by_row, given->rows, given->columns);
        matrix_free(&by_row);
        wanted.matrix = (CoppiceMatrix){transposed.start, transposed.index, transposed.value};
    }
    good = good && copy_vectors(wanted, &by_column, error);
    matrix_free(&transposed);
    if (good)
        model_take_matrix(model, &by_column);
    else
        matrix_free(&by_column);
    return good;
}

bool check_objective(CoppiceSense sense, double constant, Error *error)
{
    if (sense != COPPICE_MINIMIZE && sense != COPPICE_MAXIMIZE)
        return fail(error, ERROR_BAD_INPUT, "%d is not a sense", (int)sense);
    return is_coefficient(constant) ||
           fail(error, ERROR_BAD_INPUT, "the objective's constant is not a finite number");
}

static bool check_outline(const CoppiceModel *given, int count, Error *error)
{
    if (!given || given->columns < 0 || given->rows < 0 || count < 0)
        return fail(error, ERROR_BAD_INPUT, "the model is missing, or has a negative size");
    if (!ROOM_IS_CLEAR(given))
        return fail(error, ERROR_BAD_INPUT, "the model's " ROOM_IS_USED);
    return check_model_size(&input_limits, given->rows, given->columns, 0, (FilePlace){"CoppiceModel", 0},
                            error) &&
           check_objective(given->sense, given->constant, error);
}

Model *model_from_given(const CoppiceModel *given, int count, const int *columns, Error *error)
{
    if (!check_outline(given, columns ? count : 0, error))
        return NULL;
    Model *model = NEW(Model, 1);
    model->columns = columns ? count : given->columns;
    model->rows = given->rows;
    model->maximize = given->sense == COPPICE_MAXIMIZE;
    model->offset = model_switch_sense(model, given->constant);
    if (copy_columns(given, columns, model, error) && copy_rows(given, model, error) &&
        copy_matrix(given, columns, model, error))
        return model;
    model_free(model);
    return NULL;
}
