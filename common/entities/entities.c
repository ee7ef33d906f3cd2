#include "common/entities/entities.h"

const EntityType *entity_type(const Entity *entity)
{
    static const EntityType *const types[ENTITY_KINDS] = {
        [ENTITY_SEMICONTINUOUS] = &semicontinuous_type,
        [ENTITY_PARTIAL_INTEGER] = &partial_integer_type,
        [ENTITY_SOS1] = &sos1_type,
        [ENTITY_SOS2] = &sos2_type,
        [ENTITY_INDICATOR] = &indicator_type,
        [ENTITY_CLIQUE] = &clique_type,
        [ENTITY_CHAIN] = &chain_type,
    };
    return types[entity->kind];
}

void box_confine(Box box, int column, double lower, double upper, BoundChanges *changes)
{
    if (upper < box.upper[column])
        array_push(changes, (BoundChange){column, true, upper});
    if (lower > box.lower[column])
        array_push(changes, (BoundChange){column, false, lower});
}

void entity_split(const Entity *entity, Box box, const double *values, Split *split)
{
    split->child[0].count = split->child[1].count = 0;
    entity_type(entity)->split(entity, box, values, split);
}

void split_at_gap(int column, double value, double below, double above, Split *split)
{
    array_push(&split->child[0], (BoundChange){column, true, below});
    array_push(&split->child[1], (BoundChange){column, false, above});
    split->distance[0] = (value - below) / (above - below);
    split->distance[1] = 1 - split->distance[0];
    split->column = column;
}

void split_free(Split *split)
{
    array_free(&split->child[0]);
    array_free(&split->child[1]);
}
