#include "common/formats/spelling.h"

#include <stdio.h>
#include <string.h>

#include "common/entities/entities.h"

#include "common/model/builder.h"

bool check_spellable(const Model *model, bool holds_set_priorities, const char *path, Warnings warnings,
                     Error *error)
{
    int prioritised = 0;
    for (int k = 0; k < model->entities.count; k++) {
        const Entity *entity = &model->entities.items[k];
        prioritised += entity->priority != 0;
        if (entity->kind == ENTITY_PARTIAL_INTEGER)
            return fail(error, ERROR_BAD_INPUT,
                        "%s: neither MPS nor the LP format can hold the partial integer '%s'", path,
                        model->column_names ? model->column_names[entity->column] : "");
    }
    if (prioritised > 0 && !holds_set_priorities)
        give_warning(warnings, "%s: the branching priorities of sets are not written; MPS holds them", path);
    if (model->hints.count > 0)
        give_warning(warnings,
                     "%s: branching priorities and directions are not written; they go in a .ord file", path);
    return true;
}

static void add_row(ModelBuilder *builder, const char *name, Row row)
{
    int index = builder_add_row(builder, name, row.lower, row.upper);
    for (int k = 0; k < row.entries.length; k++)
        builder_add_entry(builder, index, row.entries.index[k], row.entries.value[k]);
}

/* Rows have names all or none. */
static void spell_indicator(ModelBuilder *builder, const Model *model, Entity entity, const char *suffix)
{
    char *name = NULL;
    if (model->row_names || model->rows == 0) {
        size_t size = (entity.name ? strlen(entity.name) : 0) + strlen(suffix) + sizeof "I2147483647";
        name = NEW(char, size);
        if (entity.name)
            snprintf(name, size, "%s%s", entity.name, suffix);
        else
            snprintf(name, size, "I%d", builder->rows.count + 1);
    }
    add_row(builder, name, indicator_row(&entity));
    entities_add(&builder->entities, entity);
    free(name);
}

/* The column's bounds may have been tightened since it was declared. */
static void spell_semicontinuous(ModelBuilder *builder, const Entity *entity)
{
    BuilderColumn *column = &builder->columns.items[entity->column];
    bool may_be_zero = column->lower <= 0 && column->upper >= 0;
    column->lower = larger(column->lower, entity->lower);
    column->upper = smaller(column->upper, entity->upper);
    if (may_be_zero && column->lower > column->upper)
        column->lower = column->upper = 0;
    else if (may_be_zero)
        entities_add(&builder->entities, *entity);
}

static void spell_entity(ModelBuilder *builder, const Model *model, Entity entity)
{
    if (entity.kind == ENTITY_SEMICONTINUOUS) {
        spell_semicontinuous(builder, &entity);
    } else if (entity.kind != ENTITY_INDICATOR) {
        entities_add(&builder->entities, entity);
    } else if (isfinite(entity.lower) && isfinite(entity.upper) && entity.lower != entity.upper) {
        Entity lower_side = entity;
        entity.lower = -INFINITY;
        lower_side.upper = INFINITY;
        spell_indicator(builder, model, entity, "");
        spell_indicator(builder, model, lower_side, "_lower");
    } else if (isfinite(entity.lower) || isfinite(entity.upper)) {
        spell_indicator(builder, model, entity, "");
    }
}

Model *spell_out(const Model *model)
{
    ModelBuilder builder = {.name = model->name ? duplicate_text(model->name) : NULL,
                            .objective_name =
                                model->objective_name ? duplicate_text(model->objective_name) : NULL,
                            .maximize = model->maximize,
                            .offset = model_switch_sense(model, model->offset)};
    array_reserve(&builder.columns, model->columns);
    for (int k = 0; k < model->columns; k++)
        builder_add_column(&builder, model->column_names ? model->column_names[k] : NULL,
                           model_switch_sense(model, model->cost[k]), model->lower[k], model->upper[k],
                           model->integer[k]);
    for (int row = 0; row < model->rows; row++)
        add_row(&builder, model->row_names ? model->row_names[row] : NULL, model_row(model, row));
    for (int k = 0; k < model->entities.count; k++)
        spell_entity(&builder, model, model->entities.items[k]);
    return builder_finish(&builder);
}
