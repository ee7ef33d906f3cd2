#include "common/presolve/postsolve.h"

#include "common/base/numerics.h"
#include "common/wire/lasting.h"

/* An integer column that a row leaves this close to an integer takes that integer. */
#define ROUNDING_REACH 1e-7

static IntArray identity(int count)
{
    IntArray map = {NEW(int, count), count, count};
    for (int k = 0; k < count; k++)
        map.items[k] = k;
    return map;
}

Postsolve *postsolve_create(const Model *original, const bool *protected_columns, const bool *protected_rows)
{
    int columns = original->columns, rows = original->rows;
    Postsolve *postsolve = NEW(Postsolve, 1);
    *postsolve = (Postsolve){.original_columns = columns,
                             .original_rows = rows,
                             .initial = NEW(double, columns),
                             .original_column = identity(columns),
                             .original_row = identity(rows),
                             .protected_columns =
                                 protected_columns ? COPY(protected_columns, columns) : NEW(bool, columns),
                             .protected_rows = protected_rows ? COPY(protected_rows, rows) : NEW(bool, rows)};
    for (int row = 0; row < rows; row++) {
        SparseVector entries = model_row(original, row).entries;
        for (int k = 0; postsolve->protected_rows[row] && k < entries.length; k++)
            postsolve->protected_columns[entries.index[k]] = true;
    }
    return postsolve;
}

#define TAKE_OWN_ITEMS(array)                                                                                \
    ((array).items = COPY((array).items, (array).count), (array).capacity = (array).count)

Postsolve *postsolve_copy(const Postsolve *postsolve)
{
    Postsolve *copy = COPY(postsolve, 1);
    copy->initial = COPY(copy->initial, copy->original_columns);
    copy->protected_columns = COPY(copy->protected_columns, copy->original_columns);
    copy->protected_rows = COPY(copy->protected_rows, copy->original_rows);
    TAKE_OWN_ITEMS(copy->steps);
    TAKE_OWN_ITEMS(copy->terms);
    TAKE_OWN_ITEMS(copy->original_column);
    TAKE_OWN_ITEMS(copy->original_row);
    return copy;
}

void postsolve_free(Postsolve *postsolve)
{
    if (!postsolve)
        return;
    free(postsolve->initial);
    array_free(&postsolve->steps);
    array_free(&postsolve->terms);
    array_free(&postsolve->original_column);
    array_free(&postsolve->original_row);
    free(postsolve->protected_columns);
    free(postsolve->protected_rows);
    free(postsolve);
}

static void wire_step(Wire *wire, PostsolveStep *step, int columns, int terms_left)
{
    wire_enum(wire, &step->kind, STEP_KINDS);
    wire_index(wire, &step->column, columns);
    wire_index(wire, &step->terms, terms_left + 1);
    wire_bool(wire, &step->integer);
    wire_double(wire, &step->pivot);
    wire_double(wire, &step->constant);
    wire_double(wire, &step->row_lower);
    wire_double(wire, &step->row_upper);
    wire_double(wire, &step->lower);
    wire_double(wire, &step->upper);
}

void wire_postsolve(Wire *wire, Postsolve **postsolve)
{
    wire_revision(wire, 1);
    if (wire->reading)
        *postsolve = NEW(Postsolve, 1);
    Postsolve *record = *postsolve;
    wire_count(wire, &record->original_columns);
    wire_count(wire, &record->original_rows);
    int columns = record->original_columns;
    wire_doubles(wire, &record->initial, columns);
    wire_bools(wire, &record->protected_columns, columns);
    wire_bools(wire, &record->protected_rows, record->original_rows);
    wire_bool(wire, &record->only_fixes_columns);
    wire_array(wire, &record->terms);
    for (int k = 0; k < record->terms.count; k++) {
        wire_index(wire, &record->terms.items[k].column, columns);
        wire_double(wire, &record->terms.items[k].value);
    }
    wire_array(wire, &record->steps);
    int terms_left = record->terms.count;
    for (int k = 0; k < record->steps.count; k++) {
        wire_step(wire, &record->steps.items[k], columns, terms_left);
        terms_left -= record->steps.items[k].terms;
    }
    wire_array(wire, &record->original_column);
    for (int k = 0; k < record->original_column.count; k++)
        wire_index(wire, &record->original_column.items[k], columns);
    wire_array(wire, &record->original_row);
    for (int k = 0; k < record->original_row.count; k++) {
        int *row = &record->original_row.items[k];
        wire_int(wire, row);
        wire_require(wire, *row >= -1 && *row < record->original_rows);
    }
}

static double sum_of_terms(const Postsolve *postsolve, const PostsolveStep *step, int first,
                           const double *point)
{
    PreciseSum sum = {.sum = step->constant};
    for (int k = first; k < first + step->terms; k++)
        precise_add(&sum, postsolve->terms.items[k].value * point[postsolve->terms.items[k].column]);
    return precise_value(sum);
}

static double solved_value(const PostsolveStep *step, double rest, double value)
{
    double from_lower = (step->row_lower - rest) / step->pivot;
    double from_upper = (step->row_upper - rest) / step->pivot;
    double least = smaller(from_lower, from_upper), greatest = larger(from_lower, from_upper);
    if (step->integer && least == greatest) {
        least = greatest = rint(least);
    } else if (step->integer) {
        double reach = ROUNDING_REACH / larger(1, fabs(step->pivot));
        least = ceil(least - reach);
        greatest = floor(greatest + reach);
    }
    return clamp(clamp(value, least, greatest), step->lower, step->upper) + 0.0;
}

void postsolve_undo_steps(const Postsolve *postsolve, double *point)
{
    int first = postsolve->terms.count;
    for (int k = postsolve->steps.count - 1; k >= 0; k--) {
        const PostsolveStep *step = &postsolve->steps.items[k];
        first -= step->terms;
        double sum = sum_of_terms(postsolve, step, first, point);
        if (step->kind == STEP_SOLVE)
            point[step->column] = solved_value(step, sum, point[step->column]);
        else if (step->kind == STEP_REDEFINE)
            point[step->column] -= sum;
    }
}

void postsolve_redo_steps(const Postsolve *postsolve, double *point)
{
    for (int k = 0, first = 0; k < postsolve->steps.count; k++) {
        const PostsolveStep *step = &postsolve->steps.items[k];
        if (step->kind == STEP_SWITCH) {
            point[step->column] = 0;
            for (int term = first; term < first + step->terms; term++)
                if (fabs(point[postsolve->terms.items[term].column]) > DEFAULT_TOLERANCE)
                    point[step->column] = 1;
        } else if (step->kind != STEP_SOLVE) {
            double moved = point[step->column] + sum_of_terms(postsolve, step, first, point);
            point[step->column] =
                step->kind == STEP_REDEFINE ? moved : clamp(moved, step->lower, step->upper);
        }
        first += step->terms;
    }
}
