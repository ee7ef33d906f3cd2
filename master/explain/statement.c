#include "master/explain/statement.h"

#include <math.h>
#include <stdio.h>

#include "common/formats/decimal.h"

#define TERMS_SHOWN 8

const char *condition_name(const Model *model, Condition condition)
{
    if (condition.kind == COPPICE_ENTITY) {
        const Entity *entity = &model->entities.items[condition.index];
        return entity->name          ? entity->name
               : entity->column >= 0 ? model->column_names[entity->column]
                                     : "SOS";
    }
    return (is_row_side(condition) ? model->row_names : model->column_names)[condition.index];
}

static int shown_terms(int length)
{
    return length > TERMS_SHOWN + 1 ? TERMS_SHOWN : length;
}

static void put_sum(FILE *text, const Model *model, SparseVector entries)
{
    int shown = shown_terms(entries.length);
    for (int k = 0; k < shown; k++) {
        double value = entries.value[k];
        fputs(k == 0 ? (value < 0 ? "-" : "") : (value < 0 ? " - " : " + "), text);
        if (fabs(value) != 1)
            fprintf(text, "%s ", format_number(fabs(value)).text);
        fputs(model->column_names[entries.index[k]], text);
    }
    if (shown < entries.length)
        fprintf(text, " + (%d more terms)", entries.length - shown);
    if (entries.length == 0)
        fputc('0', text);
}

static void put_set(FILE *text, const Model *model, const Entity *set)
{
    fputs(set->kind == ENTITY_SOS1 ? "SOS1 of " : "SOS2 of ", text);
    int shown = shown_terms(set->length);
    for (int k = 0; k < shown; k++)
        fprintf(text, "%s%s", k > 0 ? ", " : "", model->column_names[set->index[k]]);
    if (shown < set->length)
        fprintf(text, " and %d more", set->length - shown);
}

static void put_entity(FILE *text, const Model *model, const Entity *entity)
{
    if (entity_is_set(entity)) {
        put_set(text, model, entity);
        return;
    }
    const char *name = model->column_names[entity->column];
    if (entity->kind == ENTITY_PARTIAL_INTEGER) {
        fprintf(text, "%s is an integer from %s, or at least %s", name,
                format_number(model->lower[entity->column]).text, format_number(entity->upper).text);
        return;
    }
    fprintf(text, "%s = %s ", name,
            entity->kind == ENTITY_SEMICONTINUOUS ? "0 or"
            : entity->active                      ? "1 ->"
                                                  : "0 ->");
    if (isfinite(entity->lower))
        fprintf(text, "%s <= ", format_number(entity->lower).text);
    if (entity->kind == ENTITY_SEMICONTINUOUS)
        fputs(name, text);
    else
        put_sum(text, model, (SparseVector){entity->length, entity->index, entity->value});
    if (isfinite(entity->upper))
        fprintf(text, " <= %s", format_number(entity->upper).text);
}

char *condition_statement(const Model *model, Condition condition)
{
    char *statement = NULL;
    size_t length = 0;
    FILE *text = open_memstream(&statement, &length);
    if (!text)
        out_of_memory();
    if (is_row_side(condition))
        put_sum(text, model, model_row(model, condition.index).entries);
    else if (condition.kind == COPPICE_ENTITY)
        put_entity(text, model, &model->entities.items[condition.index]);
    else
        fputs(condition_name(model, condition), text);
    if (is_linear(condition))
        fprintf(text, " %s %s", is_lower_limit(condition) ? ">=" : "<=",
                format_number(condition_limit(model, condition)).text);
    else if (condition.kind == COPPICE_INTEGRALITY)
        fputs(" is integer", text);
    if (fclose(text) != 0 || !statement)
        out_of_memory();
    return statement;
}
