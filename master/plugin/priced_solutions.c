#include "master/plugin/priced_solutions.h"

#include <stdio.h>
#include <string.h>

#include "common/formats/formats.h"
#include "common/formats/text.h"
#include "common/model/builder.h"

static void add_column(ModelBuilder *builder, const char *name, BuilderColumn column, SparseVector entries)
{
    int place = builder_add_column(builder, name, builder->maximize ? -column.cost : column.cost,
                                   column.lower, column.upper, column.integer);
    for (int k = 0; k < entries.length; k++)
        builder_add_entry(builder, entries.index[k], place, entries.value[k]);
}

WidenedSolution widen_solution(const Model *model, const double *values, const Assignments *variables)
{
    ModelBuilder builder = {.maximize = model->maximize, .offset = model_switch_sense(model, model->offset)};
    double *wide = NEW(double, model->columns + variables->count);
    for (int row = 0; row < model->rows; row++)
        builder_add_row(&builder, model->row_names ? model->row_names[row] : NULL, model->row_lower[row],
                        model->row_upper[row]);
    for (int column = 0; column < model->columns; column++) {
        char numbered[sizeof "C-2147483648"];
        snprintf(numbered, sizeof numbered, "C%d", column + 1);
        add_column(&builder, model->column_names ? model->column_names[column] : numbered,
                   (BuilderColumn){NULL, model->cost[column], model->lower[column], model->upper[column],
                                   model->integer[column]},
                   model_column(model, column));
        wide[column] = values[column];
    }
    for (int k = 0; k < variables->count; k++) {
        const PricedVariable *variable = variables->items[k].variable;
        char *name = variable_name(variable);
        add_column(&builder, name,
                   (BuilderColumn){NULL, variable->cost, 0, variable->upper, variable->integer},
                   variable->entries);
        wide[model->columns + k] = variables->items[k].value;
        free(name);
    }
    return (WidenedSolution){builder_finish(&builder), wide};
}

void widened_solution_free(WidenedSolution *solution)
{
    model_free(solution->model);
    free(solution->values);
}

bool write_priced_solution(const Model *model, const char *path, const Solution *solution, Error *error)
{
    if (solution->variables.count == 0)
        return write_solution(model, path, solution->values, error);
    WidenedSolution wide = widen_solution(model, solution->values, &solution->variables);
    if (!solution->variables.items[0].variable->is_expanded)
        wide.model->offset += solution->objective - model_objective(wide.model, wide.values);
    bool written = write_solution(wide.model, path, wide.values, error);
    widened_solution_free(&wide);
    return written;
}

static void note_variables(Text *text, Assignments *variables)
{
    for (Slice line; text_next_line(text, &line);) {
        Slice name = take_word(&line);
        PricedVariable *variable = variable_from_name(name.start, slice_length(name));
        if (variable)
            array_push(variables, (Assignment){variable, 0});
    }
    text_rewind(text);
}

bool read_priced_solution(PluginInstance *instance, const char *path, double *values, Assignments *variables,
                          Warnings warnings, Error *error)
{
    int columns = instance->original->columns;
    Text text;
    bool good = text_open(&text, path, (Poll){0}, error);
    if (good)
        note_variables(&text, variables);
    good = good && plugin_expand_variables(instance, variables);
    if (good) {
        WidenedSolution wide = widen_solution(instance->original, values, variables);
        good = read_solution_from_text(wide.model, &text, wide.values, warnings);
        memcpy(values, wide.values, (size_t)columns * sizeof *values);
        for (int k = 0; k < variables->count; k++)
            variables->items[k].value = wide.values[columns + k];
        widened_solution_free(&wide);
    }
    text_close(&text);
    return good;
}
