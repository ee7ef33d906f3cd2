#include "common/model/entity.h"

void entities_add(Entities *entities, Entity entity)
{
    entity.name = entity.name ? duplicate_text(entity.name) : NULL;
    entity.index = entity.length > 0 ? COPY(entity.index, entity.length) : NULL;
    entity.value = entity.length > 0 ? COPY(entity.value, entity.length) : NULL;
    array_push(entities, entity);
}

void entities_add_placed(Entities *entities, const Entities *source, const int *place)
{
    for (int k = 0; k < source->count; k++) {
        entities_add(entities, source->items[k]);
        Entity *entity = &array_last(entities);
        if (place && entity->column >= 0)
            entity->column = place[entity->column];
        for (int member = 0; place && member < entity->length; member++)
            entity->index[member] = place[entity->index[member]];
    }
}

void hints_add_placed(BranchHints *hints, const BranchHints *source, const int *place)
{
    for (int k = 0; k < source->count; k++) {
        BranchHint hint = source->items[k];
        hint.column = place ? place[hint.column] : hint.column;
        if (hint.column >= 0)
            array_push(hints, hint);
    }
}

void entities_flag_columns(const Entities *entities, bool *flags)
{
    for (int k = 0; k < entities->count; k++)
        for (int j = 0; j < entity_column_count(&entities->items[k]); j++)
            flags[entity_column(&entities->items[k], j)] = true;
}

void entities_free(Entities *entities)
{
    for (int k = 0; k < entities->count; k++) {
        free(entities->items[k].name);
        free(entities->items[k].index);
        free(entities->items[k].value);
    }
    array_free(entities);
}

static void wire_entity(Wire *wire, Entity *entity, int columns)
{
    wire_enum(wire, &entity->kind, MODEL_ENTITY_KINDS);
    wire_int(wire, &entity->column);
    wire_require(wire, entity_is_set(entity) ? entity->column == -1
                                             : entity->column >= 0 && entity->column < columns);
    wire_bool(wire, &entity->active);
    wire_double(wire, &entity->lower);
    wire_double(wire, &entity->upper);
    wire_int(wire, &entity->priority);
    wire_count(wire, &entity->length);
    wire_indices(wire, &entity->index, entity->length, columns);
    wire_doubles(wire, &entity->value, entity->length);
}

void wire_entities(Wire *wire, Entities *entities, int columns)
{
    wire_array(wire, entities);
    for (int k = 0; k < entities->count; k++)
        wire_entity(wire, &entities->items[k], columns);
}

void wire_hints(Wire *wire, BranchHints *hints, int columns)
{
    wire_array(wire, hints);
    for (int k = 0; k < hints->count; k++) {
        wire_index(wire, &hints->items[k].column, columns);
        wire_int(wire, &hints->items[k].priority);
        wire_int(wire, &hints->items[k].direction);
    }
}
