/* A semi-continuous column, or a semi-integer one. Its bounds leave only one thing to ask: that it stay out
 * of the gap between 0 and its range. */
#include "common/entities/entities.h"

typedef struct {
    double below, above;
} Gap;

static Gap gap_of(const Entity *entity)
{
    return entity->lower > 0 ? (Gap){0, entity->lower} : (Gap){entity->upper, 0};
}

static double violation(const Entity *entity, const double *values)
{
    Gap gap = gap_of(entity);
    return larger(smaller(values[entity->column] - gap.below, gap.above - values[entity->column]), 0);
}

static bool is_settled(const Entity *entity, Box box)
{
    Gap gap = gap_of(entity);
    return box.upper[entity->column] <= gap.below + box.tolerance ||
           box.lower[entity->column] >= gap.above - box.tolerance;
}

static void propagate(const Entity *entity, Box box, BoundChanges *implied)
{
    Gap gap = gap_of(entity);
    if (box.lower[entity->column] > gap.below + box.tolerance)
        box_confine(box, entity->column, gap.above, INFINITY, implied);
    if (box.upper[entity->column] < gap.above - box.tolerance)
        box_confine(box, entity->column, -INFINITY, gap.below, implied);
}

static void split(const Entity *entity, Box box, const double *values, Split *result)
{
    (void)box;
    Gap gap = gap_of(entity);
    split_at_gap(entity->column, values ? values[entity->column] : (gap.below + gap.above) / 2, gap.below,
                 gap.above, result);
}

const EntityType semicontinuous_type = {"semi-continuous column", violation, is_settled, propagate, split};
