#include "common/model/choices.h"

#include "common/base/numerics.h"

DoubleArray discrete_choices(const Model *model, const double *values, double tolerance)
{
    DoubleArray choices = {0};
    for (int column = 0; column < model->columns; column++)
        if (model->integer[column])
            array_push(&choices, rint(values[column]));
    for (int k = 0; k < model->entities.count; k++) {
        const Entity *entity = &model->entities.items[k];
        if (entity->kind == ENTITY_PARTIAL_INTEGER)
            array_push(&choices, rint(smaller(values[entity->column], entity->upper)));
        else if (entity->kind != ENTITY_INDICATOR)
            for (int member = 0; member < entity_column_count(entity); member++)
                array_push(&choices, fabs(values[entity_column(entity, member)]) > tolerance);
    }
    return choices;
}

void flag_choice_columns(const Model *model, bool *flags)
{
    for (int column = 0; column < model->columns; column++)
        flags[column] |= model->integer[column];
    entities_flag_columns(&model->entities, flags);
}

bool model_has_sets(const Model *model)
{
    for (int k = 0; k < model->entities.count; k++)
        if (entity_is_set(&model->entities.items[k]))
            return true;
    return false;
}
