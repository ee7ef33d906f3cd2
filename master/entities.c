#include "master/entities.h"

#include "common/base/numerics.h"
#include "common/presolve/postsolve.h"

static const char *fault_of(const Model *model, const Entity *entity)
{
    double lower = model->lower[entity->column], upper = model->upper[entity->column];
    if (entity->kind == ENTITY_INDICATOR && (!model->integer[entity->column] || lower < 0 || upper > 1))
        return "switches an indicator constraint, so it must be binary";
    if (entity->kind == ENTITY_PARTIAL_INTEGER && lower <= -HUGE_VALUE)
        return "is a partial integer, so it needs a lower bound";
    if (entity->kind == ENTITY_SEMICONTINUOUS && (entity->lower > 0 ? lower < 0 : upper > 0))
        return "is semi-continuous, so its bounds must not reach past 0";
    return NULL;
}

bool check_entities(const Model *model, Error *error)
{
    for (int k = 0; model->column_names && k < model->entities.count; k++) {
        const Entity *entity = &model->entities.items[k];
        const char *fault = entity->column >= 0 ? fault_of(model, entity) : NULL;
        if (fault)
            return fail(error, ERROR_BAD_INPUT, "column %s %s", model->column_names[entity->column], fault);
    }
    return true;
}

bool check_columns_are_known(const Problem *problem, Error *error)
{
    return !problem->postsolve->only_fixes_columns ||
           problem->postsolve->original_columns == problem->original->columns ||
           fail(error, ERROR_BAD_INPUT,
                "with this plugin, an indicator's row must have one column, or columns whose bounds keep it "
                "within 1e6 of its side");
}
