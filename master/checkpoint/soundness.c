#include "master/checkpoint/soundness.h"

#include <math.h>

#define LARGEST_NUMBER 1e25 /* CLP aborts on a cost of this size */

static bool are_numbers(const double *values, int count)
{
    for (int k = 0; k < count; k++)
        if (!(fabs(values[k]) < LARGEST_NUMBER))
            return false;
    return true;
}

static bool are_bounds_of(const double *lower, const double *upper, int count)
{
    for (int k = 0; k < count; k++)
        if (!(lower[k] < LARGEST_NUMBER && upper[k] > -LARGEST_NUMBER))
            return false;
    return true;
}

static bool vector_is_sound(SparseVector vector)
{
    for (int k = 0; k < vector.length; k++)
        if (vector.value[k] == 0 || (k > 0 && vector.index[k] <= vector.index[k - 1]))
            return false;
    return are_numbers(vector.value, vector.length);
}

static bool model_is_sound(const Model *model)
{
    for (int row = 0; row < model->rows; row++)
        if (!vector_is_sound(model_row(model, row).entries))
            return false;
    for (int k = 0; k < model->entities.count; k++) {
        const Entity *entity = &model->entities.items[k];
        if (!are_numbers(entity->value, entity->length) || isnan(entity->lower) || isnan(entity->upper))
            return false;
    }
    return isfinite(model->offset) && are_numbers(model->cost, model->columns) &&
           are_bounds_of(model->lower, model->upper, model->columns) &&
           are_bounds_of(model->row_lower, model->row_upper, model->rows);
}

/* Presolve may leave anything behind once it has found that there is nothing to search. */
bool problem_is_sound(const Problem *problem)
{
    return model_is_sound(problem->original) && (problem->infeasible || model_is_sound(problem->model));
}

bool solution_is_sound(const Solution *solution, const Model *original)
{
    for (int column = 0; solution->values && column < original->columns; column++)
        if (!isfinite(solution->values[column]))
            return false;
    for (int k = 0; k < solution->variables.count; k++)
        if (!isfinite(solution->variables.items[k].value))
            return false;
    return !solution->duals == !solution->reduced_costs;
}
