/* An indicator constraint: a row that holds only if a binary has a given value. */
#include "common/entities/entities.h"

static double violation(const Entity *entity, const double *values)
{
    if ((values[entity->column] > 0.5) != entity->active)
        return 0;
    double activity = sparse_dot(indicator_row(entity).entries, values);
    return larger(larger(entity->lower - activity, activity - entity->upper), 0);
}

static bool is_fixed_at(const Entity *entity, Box box, bool value)
{
    return value ? box.lower[entity->column] > 0.5 : box.upper[entity->column] < 0.5;
}

static bool is_settled(const Entity *entity, Box box)
{
    int member = entity->index[0];
    return is_fixed_at(entity, box, !entity->active) || (box.lower[member] >= entity->lower - box.tolerance &&
                                                         box.upper[member] <= entity->upper + box.tolerance);
}

static void propagate(const Entity *entity, Box box, BoundChanges *implied)
{
    int member = entity->index[0];
    if (is_fixed_at(entity, box, entity->active))
        box_confine(box, member, entity->lower, entity->upper, implied);
    else if (box.lower[member] > entity->upper + box.tolerance ||
             box.upper[member] < entity->lower - box.tolerance)
        box_confine(box, entity->column, !entity->active, !entity->active, implied);
}

/* The member's bounds are left to propagation where that can find them, so that conflicts are traced back to
 * the binary. */
static void split(const Entity *entity, Box box, const double *values, Split *result)
{
    (void)values;
    split_at_gap(entity->column, 0.5, 0, 1, result);
    if (is_fixed_at(entity, box, entity->active)) {
        result->child[entity->active].count = 0;
        box_confine(box, entity->index[0], entity->lower, entity->upper, &result->child[entity->active]);
    }
}

const EntityType indicator_type = {"indicator", violation, is_settled, propagate, split};
