#include "common/formats/draft.h"

#include <stdarg.h>
#include <stdio.h>

#include "common/base/numerics.h"
#include "common/formats/decimal.h"

#define WARNINGS_OF_A_KIND 3

int draft_add_column(Draft *draft, Slice name)
{
    int column = builder_add_column(&draft->builder, NULL, 0, 0, INFINITY, false);
    draft_column(draft, column)->name = slice_copy(name);
    name_table_add(&draft->column_table, draft_column(draft, column)->name, column);
    return column;
}

int draft_find_or_add_column(Draft *draft, Slice name)
{
    int column = name_table_find(&draft->column_table, name);
    return column == NO_SUCH_NAME ? draft_add_column(draft, name) : column;
}

int draft_add_row(Draft *draft, Slice name)
{
    int row = builder_add_row(&draft->builder, NULL, -INFINITY, INFINITY);
    if (!slice_is_empty(name)) {
        draft_row(draft, row)->name = slice_copy(name);
        name_table_add(&draft->row_table, draft_row(draft, row)->name, row);
    }
    return row;
}

bool draft_check_size(Draft *draft)
{
    const ModelBuilder *builder = &draft->builder;
    return check_model_size(draft->text->limits, builder->rows.count, builder->columns.count,
                            builder->entries.count, text_place(draft->text), draft->text->error);
}

static bool check_value(Draft *draft, const char *what, int column, double value)
{
    return fabs(value) < INFINITE_INPUT ||
           text_fail(draft->text, "the %s %s of '%s' is too large; it must be below 1e20 in size", what,
                     format_number(value).text, draft_column(draft, column)->name);
}

bool draft_add_cost(Draft *draft, int column, double value)
{
    return check_value(draft, "cost", column, draft_column(draft, column)->cost += value);
}

bool draft_add_entry(Draft *draft, int row, int column, double value)
{
    builder_add_entry(&draft->builder, row, column, value);
    return check_value(draft, "coefficient", column, value);
}

bool draft_add_constant(Draft *draft, double value)
{
    draft->builder.offset += value;
    return fabs(draft->builder.offset) < INFINITE_INPUT ||
           text_fail(draft->text, "the objective constant is too large; it must be below 1e20 in size");
}

bool draft_check_bounds(Draft *draft, double lower, double upper)
{
    if (lower >= INFINITE_INPUT)
        return text_fail(draft->text, "a lower limit of +infinity (1e20 or more) cannot be met");
    if (upper <= -INFINITE_INPUT)
        return text_fail(draft->text, "an upper limit of -infinity (-1e20 or less) cannot be met");
    return true;
}

bool draft_refuse(Draft *draft, Feature feature)
{
    static const char *const names[] = {
        [FEATURE_QUADRATIC] = "quadratic terms",
        [FEATURE_EQUIVALENCE] = "indicator constraints that work both ways (<->)",
        [FEATURE_GENERAL_CONSTRAINT] = "conic, piecewise-linear and general constraints",
        [FEATURE_SEVERAL_OBJECTIVES] = "multiple objectives",
    };
    return text_fail(draft->text, "%s are not supported", names[feature]);
}

void draft_warn(Draft *draft, Doubt kind, long line, const char *format, ...)
{
    if (draft->doubts[kind] == WARNINGS_OF_A_KIND)
        return;
    bool last = ++draft->doubts[kind] == WARNINGS_OF_A_KIND;
    char cause[sizeof draft->text->error->message / 2], message[2 * sizeof cause];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    snprintf(message, sizeof message, "%s:%ld: %s%s", draft->text->path, line, cause,
             last ? " (no more warnings of this kind are shown)" : "");
    array_push(&draft->warnings, duplicate_text(message));
}

/* Each entry was checked as it was read, but repeated ones have been added up since. */
static bool check_sums(Text *text, const Model *model, SparseVector entries)
{
    for (int k = 0; k < entries.length; k++)
        if (fabs(entries.value[k]) >= INFINITE_INPUT)
            return text_fail(
                text, "the coefficients of '%s' in one row add up to %s; that must be below 1e20 in size",
                model->column_names[entries.index[k]], format_number(entries.value[k]).text);
    return true;
}

static bool check_all_sums(Text *text, const Model *model)
{
    for (int k = 0; k < model->entities.count; k++) {
        const Entity *entity = &model->entities.items[k];
        if (!check_sums(text, model, (SparseVector){entity->length, entity->index, entity->value}))
            return false;
    }
    return check_sums(text, model,
                      (SparseVector){model_nonzeros(model), model->by_row.index, model->by_row.value});
}

Model *draft_finish(Draft *draft, Warnings warnings)
{
    for (int row = 0; row < draft->builder.rows.count; row++)
        if (!draft_row(draft, row)->name)
            draft_row(draft, row)->name = unused_numbered_name(&draft->row_table, 'R', row + 1);
    name_table_free(&draft->column_table);
    name_table_free(&draft->row_table);
    Model *model = builder_finish(&draft->builder);
    if (!check_all_sums(draft->text, model)) {
        model_free(model);
        model = NULL;
    }
    for (int k = 0; model && k < draft->warnings.count; k++)
        give_warning(warnings, "%s", draft->warnings.items[k]);
    draft_discard(draft);
    return model;
}

void draft_discard(Draft *draft)
{
    /* The builder wants names for all rows or for none. */
    for (int row = 0; row < draft->builder.rows.count; row++) {
        free(draft_row(draft, row)->name);
        draft_row(draft, row)->name = NULL;
    }
    builder_discard(&draft->builder);
    draft_entities_free(&draft->entities);
    name_table_free(&draft->column_table);
    name_table_free(&draft->row_table);
    for (int k = 0; k < draft->warnings.count; k++)
        free(draft->warnings.items[k]);
    array_free(&draft->warnings);
    *draft = (Draft){.text = draft->text};
}
