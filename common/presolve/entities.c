#include "common/presolve/entities.h"

#include <string.h>

#include "common/entities/formulation.h"
#include "common/options/goals.h"

/* A longer copy, or NULL for NULL. */
static void *extended(const void *items, int count, int new_count, size_t size)
{
    return items ? memcpy(allocate((size_t)new_count, size), items, (size_t)count * size) : NULL;
}

static double *extended_bounds(const double *bounds, int count, const double *own, int new_count)
{
    return bounds ? memcpy(COPY(own, new_count), bounds, (size_t)count * sizeof *bounds) : NULL;
}

Formulated formulated_create(const Model *original, const Options *options, PresolveSettings settings)
{
    Formulated result = {0};
    /* A plugin must know every column, and each listed solution must be reached once. */
    bool may_add_binaries = !settings.only_fixes_columns && !lists_solutions(options);
    const Model *model = result.model =
        formulate_entities(original, options, may_add_binaries, &result.record);
    int columns = original->columns, rows = original->rows;
    bool *flags = settings.protected_columns
                      ? extended(settings.protected_columns, columns, model->columns, sizeof(bool))
                      : NEW(bool, model->columns);
    entities_flag_columns(&model->entities, flags);
    settings.protected_columns = flags;
    settings.protected_rows = extended(settings.protected_rows, rows, model->rows, sizeof(bool));
    settings.debug_solution = extended(settings.debug_solution, columns, model->columns, sizeof(double));
    Preprocessing *known = &settings.preprocessing;
    known->lower = extended_bounds(known->lower, columns, model->lower, model->columns);
    known->upper = extended_bounds(known->upper, columns, model->upper, model->columns);
    known->dropped_rows = extended(known->dropped_rows, rows, model->rows, sizeof(bool));
    result.settings = settings;
    return result;
}

void formulated_free(Formulated *formulated)
{
    PresolveSettings *settings = &formulated->settings;
    free((bool *)settings->protected_columns);
    free((bool *)settings->protected_rows);
    free((double *)settings->debug_solution);
    free(settings->preprocessing.lower);
    free(settings->preprocessing.upper);
    free(settings->preprocessing.dropped_rows);
    array_free(&formulated->record.steps);
    array_free(&formulated->record.terms);
    model_free(formulated->model);
}

void presolve_begin_with(Presolver *p, const Formulated *formulated)
{
    for (int k = 0; k < formulated->record.steps.count; k++)
        array_push(&p->postsolve->steps, formulated->record.steps.items[k]);
    for (int k = 0; k < formulated->record.terms.count; k++)
        array_push(&p->postsolve->terms, formulated->record.terms.items[k]);
    for (int k = 0; k < formulated->model->entities.count; k++) {
        const Entity *entity = &formulated->model->entities.items[k];
        if (entity->kind != ENTITY_INDICATOR)
            continue;
        bool upper = isfinite(entity->upper);
        array_push(&p->learned_implications,
                   (LearnedImplication){literal_of(entity->column, entity->active),
                                        {entity->index[0], upper, upper ? entity->upper : entity->lower}});
    }
}
