/* A partial integer: integral below its limit, and continuous from there on. */
#include "common/entities/entities.h"

static double violation(const Entity *entity, const double *values)
{
    double value = values[entity->column];
    return value < entity->upper ? distance_to_integer(value) : 0;
}

static bool is_settled(const Entity *entity, Box box)
{
    double lower = box.lower[entity->column], upper = box.upper[entity->column];
    return lower >= entity->upper - box.tolerance ||
           (lower >= rint(lower) - box.tolerance && upper <= rint(lower) + box.tolerance);
}

static void propagate(const Entity *entity, Box box, BoundChanges *implied)
{
    double lower = box.lower[entity->column], upper = box.upper[entity->column];
    box_confine(box, entity->column, lower < entity->upper ? ceil(lower - box.tolerance) + 0.0 : lower,
                upper < entity->upper ? floor(upper + box.tolerance) : upper, implied);
}

static void split(const Entity *entity, Box box, const double *values, Split *result)
{
    double lower = box.lower[entity->column], upper = box.upper[entity->column];
    double below = values                  ? floor(values[entity->column])
                   : upper > entity->upper ? entity->upper - 1
                                           : floor((lower + upper) / 2);
    split_at_gap(entity->column, values ? values[entity->column] : below + 0.5, below, below + 1, result);
}

const EntityType partial_integer_type = {"partial integer", violation, is_settled, propagate, split};
