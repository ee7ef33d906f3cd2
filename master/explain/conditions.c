#include "master/explain/conditions.h"

#include "common/base/numerics.h"
#include "common/model/builder.h"

double condition_limit(const Model *model, Condition condition)
{
    if (is_row_side(condition))
        return (is_lower_limit(condition) ? model->row_lower : model->row_upper)[condition.index];
    return (is_lower_limit(condition) ? model->lower : model->upper)[condition.index];
}

static void add_limits(const Model *model, CoppiceConditionKind lower, CoppiceConditionKind upper, int index,
                       Conditions *set)
{
    const Condition limits[] = {{lower, index, false}, {upper, index, false}};
    for (int k = 0; k < COUNT_OF(limits); k++)
        if (isfinite(condition_limit(model, limits[k])))
            array_push(set, limits[k]);
}

Conditions all_conditions(const Model *model, bool linear_only)
{
    Conditions set = {0};
    for (int row = 0; row < model->rows; row++)
        add_limits(model, COPPICE_ROW_LOWER, COPPICE_ROW_UPPER, row, &set);
    for (int k = 0; !linear_only && k < model->entities.count; k++)
        array_push(&set, (Condition){COPPICE_ENTITY, k, false});
    for (int column = 0; !linear_only && column < model->columns; column++)
        if (model->integer[column])
            array_push(&set, (Condition){COPPICE_INTEGRALITY, column, false});
    for (int column = 0; column < model->columns; column++)
        add_limits(model, COPPICE_COLUMN_LOWER, COPPICE_COLUMN_UPPER, column, &set);
    return set;
}

bool *linked_columns(const Model *model, const Conditions *set)
{
    bool *linked = NEW(bool, model->columns);
    for (int k = 0; k < set->count; k++) {
        if (set->items[k].kind == COPPICE_ENTITY)
            entities_flag_columns(&(Entities){&model->entities.items[set->items[k].index], 1, 1}, linked);
        if (!is_row_side(set->items[k]))
            continue;
        SparseVector entries = model_row(model, set->items[k].index).entries;
        for (int entry = 0; entry < entries.length; entry++)
            linked[entries.index[entry]] = true;
    }
    return linked;
}

void take_all_bounds(const Model *model, Conditions *set)
{
    bool *linked = linked_columns(model, set);
    while (set->count > 0 && is_column_bound(array_last(set)))
        set->count--;
    for (int column = 0; column < model->columns; column++)
        if (linked[column])
            add_limits(model, COPPICE_COLUMN_LOWER, COPPICE_COLUMN_UPPER, column, set);
    free(linked);
}

/* Adds the columns that the set mentions, free and continuous. Returns the new index of each. */
static int *add_columns(const Model *model, const Conditions *set, ModelBuilder *builder)
{
    bool *mentioned = linked_columns(model, set);
    for (int k = 0; k < set->count; k++)
        if (is_column_bound(set->items[k]) || set->items[k].kind == COPPICE_INTEGRALITY)
            mentioned[set->items[k].index] = true;
    int *place = NEW(int, model->columns);
    for (int column = 0; column < model->columns; column++)
        if (mentioned[column])
            place[column] =
                builder_add_column(builder, model->column_names ? model->column_names[column] : NULL, 0,
                                   -INFINITY, INFINITY, false);
    free(mentioned);
    return place;
}

static void add_free_row(const Model *model, int index, const int *place, ModelBuilder *builder)
{
    int row =
        builder_add_row(builder, model->row_names ? model->row_names[index] : NULL, -INFINITY, INFINITY);
    SparseVector entries = model_row(model, index).entries;
    for (int k = 0; k < entries.length; k++)
        builder_add_entry(builder, row, place[entries.index[k]], entries.value[k]);
}

/* An entity brings along what it presupposes of its column: a binary, say, for an indicator. */
static void add_entity(const Model *model, int index, const int *place, ModelBuilder *builder)
{
    Entity *entity = &model->entities.items[index];
    entities_add_placed(&builder->entities, &(Entities){entity, 1, 1}, place);
    if (entity_is_set(entity))
        return;
    BuilderColumn *column = &builder->columns.items[place[entity->column]];
    if (entity->kind == ENTITY_PARTIAL_INTEGER) {
        column->lower = model->lower[entity->column];
        return;
    }
    bool is_indicator = entity->kind == ENTITY_INDICATOR;
    column->integer |= is_indicator;
    column->lower = is_indicator ? 0 : smaller(entity->lower, 0);
    column->upper = is_indicator ? 1 : larger(entity->upper, 0);
}

Model *conditions_model(const Model *model, const Conditions *set)
{
    ModelBuilder builder = {0};
    int *place = add_columns(model, set, &builder);
    for (int k = 0, last_row = -1; k < set->count; k++) {
        Condition condition = set->items[k];
        if (is_row_side(condition)) {
            if (builder.rows.count == 0 ||
                condition.index != last_row) /* the two sides of a row are neighbours */
                add_free_row(model, last_row = condition.index, place, &builder);
            BuilderRow *row = &array_last(&builder.rows);
            *(is_lower_limit(condition) ? &row->lower : &row->upper) = condition_limit(model, condition);
        } else if (is_column_bound(condition)) {
            BuilderColumn *column = &builder.columns.items[place[condition.index]];
            if (is_lower_limit(condition))
                column->lower = larger(column->lower, model->lower[condition.index]);
            else
                column->upper = smaller(column->upper, model->upper[condition.index]);
        } else if (condition.kind == COPPICE_ENTITY) {
            add_entity(model, condition.index, place, &builder);
        } else {
            builder.columns.items[place[condition.index]].integer = true;
        }
    }
    free(place);
    return builder_finish(&builder);
}
