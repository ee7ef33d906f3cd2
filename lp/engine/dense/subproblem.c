#include "lp/engine/dense/subproblem.h"

#include <string.h>

#define TOLERANCE_SHARE 0.1   /* of the model's feasibility tolerance, that the simplex method may use */
#define LEAST_TOLERANCE 1e-10 /* and its limits once scaled */
#define MOST_TOLERANCE 1e-6
#define COST_SPREAD 1e-4 /* costs this far below the largest are still resolved to the dual tolerance */

static bool can_bind(const KernelTask *task, Row row)
{
    Interval range = activity_range(row.entries, task->lower, task->upper);
    return !(range.least >= row.lower - EPSILON && range.most <= row.upper + EPSILON);
}

KernelSize kernel_measure(const KernelTask *task)
{
    KernelSize size = {0};
    for (int column = 0; column < task->model->columns; column++)
        size.columns += task->lower[column] != task->upper[column];
    for (const Row *row = task->rows; row < task->rows + task->row_count; row++) {
        if (!can_bind(task, *row))
            continue;
        size.rows++;
        for (const int *column = row->entries.index; column < row->entries.index + row->entries.length;
             column++)
            size.nonzeros += task->lower[*column] != task->upper[*column];
    }
    return size;
}

static void add_variable(Subproblem *problem, int variable, double lower, double upper, bool integer,
                         BasisStatus status)
{
    problem->lower[variable] = integer ? ceil(lower - DEFAULT_TOLERANCE) : lower;
    problem->upper[variable] = integer ? floor(upper + DEFAULT_TOLERANCE) : upper;
    problem->integer[variable] = integer;
    problem->status[variable] = status;
    problem->scale[variable] = 1;
}

static bool load_columns(Subproblem *problem, const KernelTask *task, bool whole_basis)
{
    const Model *model = task->model;
    array_reserve(&problem->compact, model->columns);
    array_reserve(&problem->values, model->columns);
    PreciseSum offset = {model->offset, 0};
    int count = 0;
    for (int column = 0; column < model->columns; column++) {
        double lower = task->lower[column], upper = task->upper[column];
        if (lower == upper && !(whole_basis && task->basis[column] == BASIC)) {
            problem->compact.items[column] = -1;
            problem->values.items[column] = lower;
            precise_add(&offset, model->cost[column] * lower);
            continue;
        }
        if (count == MAX_COLUMNS)
            return false;
        problem->compact.items[column] = count;
        problem->original[count] = column;
        problem->cost[count] = model->cost[column];
        add_variable(problem, count++, lower, upper, model->integer[column], task->basis[column]);
    }
    problem->offset = precise_value(offset);
    problem->columns = count;
    problem->first_row = padded(count);
    for (; count < problem->first_row; count++) {
        add_variable(problem, count, 0, 0, false, AT_LOWER);
        problem->cost[count] = problem->reach[count] = 0;
    }
    return true;
}

static void add_row(Subproblem *problem, Row row, BasisStatus status)
{
    int count = problem->row_start[problem->rows];
    array_reserve(&problem->entry_column, count + row.entries.length);
    array_reserve(&problem->entry_value, count + row.entries.length);
    double fixed = 0;
    for (int k = 0; k < row.entries.length; k++) {
        int column = problem->compact.items[row.entries.index[k]];
        if (column < 0) {
            fixed += row.entries.value[k] * problem->values.items[row.entries.index[k]];
        } else {
            problem->entry_column.items[count] = column;
            problem->entry_value.items[count++] = row.entries.value[k];
        }
    }
    add_variable(problem, problem->first_row + problem->rows, row.lower - fixed, row.upper - fixed, false,
                 status);
    problem->row_start[++problem->rows] = count;
}

static bool load_rows(Subproblem *problem, const KernelTask *task, bool whole_basis)
{
    problem->rows = 0;
    for (int row = 0; row < task->row_count; row++) {
        BasisStatus status = task->basis[task->model->columns + row];
        if (status == BASIC && row >= task->model->rows &&
            !(task->must_keep && task->must_keep[row - task->model->rows]))
            continue;
        if (!(whole_basis && status != BASIC) && !can_bind(task, task->rows[row]))
            continue;
        if (!size_fits(problem->rows + 1, problem->columns))
            return false;
        add_row(problem, task->rows[row], status);
    }
    return true;
}

/* The greatest power of two that is at most a positive value. */
static double power_of_two(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits &= UINT64_C(0x7ff) << 52;
    memcpy(&value, &bits, sizeof bits);
    return value;
}

static void include(Interval *sizes, double size)
{
    *sizes = (Interval){smaller(size, sizes->least), larger(size, sizes->most)};
}

static double typical_size(Interval sizes, bool geometric)
{
    return sizes.most == 0 ? 1 : power_of_two(geometric ? sqrt(sizes.least * sizes.most) : sizes.most);
}

/* Brings the geometric mean, or else the largest, of each row and then each continuous column near to one. */
static void balance(Subproblem *problem, bool geometric, Interval *column_sizes)
{
    for (int column = 0; column < problem->columns; column++)
        column_sizes[column] = (Interval){INFINITY, 0};
    for (int row = 0; row < problem->rows; row++) {
        SparseVector entries = subproblem_row(problem, row);
        Interval sizes = {INFINITY, 0};
        for (int k = 0; k < entries.length; k++)
            include(&sizes, fabs(entries.value[k]) * problem->scale[entries.index[k]]);
        double scale = problem->scale[problem->first_row + row] = typical_size(sizes, geometric);
        for (int k = 0; k < entries.length; k++)
            if (!problem->integer[entries.index[k]])
                include(&column_sizes[entries.index[k]], fabs(entries.value[k]) / scale);
    }
    for (int column = 0; column < problem->columns; column++)
        problem->scale[column] = 1 / typical_size(column_sizes[column], geometric);
}

static void apply_scales(Subproblem *problem, double feasibility_tolerance)
{
    for (int row = 0; row < problem->rows; row++) {
        double inverse = 1 / problem->scale[problem->first_row + row];
        for (int k = problem->row_start[row]; k < problem->row_start[row + 1]; k++)
            problem->entry_value.items[k] *= problem->scale[problem->entry_column.items[k]] * inverse;
    }
    for (int variable = 0; variable < problem->first_row + problem->rows; variable++) {
        double inverse = 1 / problem->scale[variable];
        problem->lower[variable] *= inverse;
        problem->upper[variable] *= inverse;
        problem->tolerance[variable] =
            clamp(TOLERANCE_SHARE * feasibility_tolerance * inverse, LEAST_TOLERANCE, MOST_TOLERANCE);
    }
    double largest = 0;
    for (int column = 0; column < problem->columns; column++) {
        problem->cost[column] *= problem->scale[column];
        largest = larger(largest, fabs(problem->cost[column]));
    }
    problem->cost_unit = largest == 0 ? 1 : larger(smaller(largest, 1), COST_SPREAD * largest);
}

bool subproblem_load(Subproblem *problem, const KernelTask *task, double feasibility_tolerance,
                     bool whole_basis)
{
    if (!load_columns(problem, task, whole_basis) || !load_rows(problem, task, whole_basis))
        return false;
    array_reserve(&problem->column_sizes, problem->columns);
    if (memchr(problem->integer, false, (size_t)problem->columns))
        balance(problem, true, problem->column_sizes.items);
    balance(problem, false, problem->column_sizes.items);
    apply_scales(problem, feasibility_tolerance);
    return true;
}

void subproblem_free(Subproblem *problem)
{
    array_free(&problem->entry_column);
    array_free(&problem->entry_value);
    array_free(&problem->column_sizes);
    array_free(&problem->compact);
    array_free(&problem->values);
}
