#include "common/entities/uses.h"

EntityUses entity_uses_create(const Model *model)
{
    const Entities *entities = &model->entities;
    int *start = NEW(int, (size_t)model->columns + 2), *next = start + 1;
    for (int k = 0; k < entities->count; k++)
        for (int j = 0; j < entity_column_count(&entities->items[k]); j++)
            next[entity_column(&entities->items[k], j) + 1]++;
    for (int column = 0; column < model->columns; column++)
        next[column + 1] += next[column];
    EntityUses uses = {model, start, NEW(int, next[model->columns]), NEW(bool, model->columns), 0};
    for (int k = 0; k < entities->count; k++)
        for (int j = 0; j < entity_column_count(&entities->items[k]); j++)
            uses.entity[next[entity_column(&entities->items[k], j)]++] = k;
    return uses;
}

void entity_uses_free(EntityUses *uses)
{
    free(uses->start);
    free(uses->entity);
    free(uses->listed);
}

int list_rivals(EntityUses *uses, int column, IntArray *rivals)
{
    int sets = rivals->count = 0;
    for (int use = uses->start[column]; use < uses->start[column + 1]; use++) {
        const Entity *set = &uses->model->entities.items[uses->entity[use]];
        if (set->kind != ENTITY_SOS1)
            continue;
        sets++;
        uses->work += set->length;
        for (int k = 0; k < set->length; k++) {
            if (set->index[k] != column && !uses->listed[set->index[k]]) {
                uses->listed[set->index[k]] = true;
                array_push(rivals, set->index[k]);
            }
        }
    }
    for (int k = 0; k < rivals->count; k++)
        uses->listed[rivals->items[k]] = false;
    return sets;
}
