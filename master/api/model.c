/* The public API: the model. */
#include <stdio.h>

#include "common/formats/formats.h"
#include "common/plugin/instance.h"
#include "master/api/given_model.h"
#include "master/api/handle.h"
#include "master/output_paths.h"

const Model *finished_model(Coppice *coppice)
{
    if (!coppice->model)
        coppice->model = builder_finish(&coppice->builder);
    return coppice->model;
}

void drop_result(Coppice *coppice)
{
    outcome_clear(&coppice->outcome);
    model_view_free(&coppice->view);
    free(coppice->start);
    coppice->start = NULL;
}

void drop_model_and_result(Coppice *coppice)
{
    drop_result(coppice);
    model_free(coppice->model);
    coppice->model = NULL;
}

void replace_model(Coppice *coppice, Model *model)
{
    drop_plugin_state(coppice);
    builder_discard(&coppice->builder);
    drop_model_and_result(coppice);
    coppice->model = model;
}

static void unbuild(const Model *model, ModelBuilder *builder)
{
    builder->maximize = model->maximize;
    builder->offset = model_switch_sense(model, model->offset);
    entities_add_placed(&builder->entities, &model->entities, NULL);
    hints_add_placed(&builder->hints, &model->hints, NULL);
    replace_text(&builder->name, model->name);
    replace_text(&builder->objective_name, model->objective_name);
    for (int k = 0; k < model->columns; k++)
        builder_add_column(builder, model->column_names[k], model_switch_sense(model, model->cost[k]),
                           model->lower[k], model->upper[k], model->integer[k]);
    for (int index = 0; index < model->rows; index++) {
        Row row = model_row(model, index);
        builder_add_row(builder, model->row_names[index], row.lower, row.upper);
        for (int k = 0; k < row.entries.length; k++)
            builder_add_entry(builder, index, row.entries.index[k], row.entries.value[k]);
    }
}

ModelBuilder *begin_change(Coppice *coppice)
{
    if (coppice->model)
        unbuild(coppice->model, &coppice->builder);
    return &coppice->builder;
}

const Model *read_into_handle(Coppice *coppice, const char *path, Poll poll)
{
    Model *model = read_model(path, handle_warnings(coppice), poll, &coppice->error);
    if (model) {
        replace_model(coppice, model);
        replace_text(&coppice->source_path, path);
    }
    return model;
}

static void read_model_file(Coppice *coppice, const void *path)
{
    if (!require_path(coppice, path))
        return;
    if (coppice->plugin.callbacks.read)
        read_through_plugin(coppice, path);
    else
        read_into_handle(coppice, path, (Poll){0});
}

CoppiceCode coppice_read_model(Coppice *coppice, const char *path)
{
    return run_call(coppice, read_model_file, path);
}

static void write_model_file(Coppice *coppice, const void *path)
{
    Error *error = &coppice->error;
    if (!require_path(coppice, path) || !check_spares_input(path, coppice->source_path, error) ||
        !check_writable(path, error) ||
        !write_model_with(finished_model(coppice), path, coppice->options.marks_sets,
                          handle_warnings(coppice), error))
        return;
    Job job = {0};
    lend_plugin(coppice, &job);
    if (job.plugin && (job.plugin->price || job.plugin->check))
        give_warning(handle_warnings(coppice),
                     "%s: this is another problem, since it lacks the %s that the plugin %s generates",
                     (const char *)path,
                     !job.plugin->check  ? "columns"
                     : job.plugin->price ? "rows and columns"
                                         : "rows",
                     job.plugin->name);
}

CoppiceCode coppice_write_model(Coppice *coppice, const char *path)
{
    return run_call(coppice, write_model_file, path);
}

typedef struct {
    CoppiceSense sense;
    double constant;
} ObjectiveArguments;

static void set_objective(Coppice *coppice, const void *arguments)
{
    const ObjectiveArguments *objective = arguments;
    if (!check_objective(objective->sense, objective->constant, &coppice->error))
        return;
    ModelBuilder *builder = begin_change(coppice);
    builder->maximize = objective->sense == COPPICE_MAXIMIZE;
    builder->offset = objective->constant;
    drop_model_and_result(coppice);
}

CoppiceCode coppice_set_objective(Coppice *coppice, CoppiceSense sense, double constant)
{
    return run_call(coppice, set_objective, &(ObjectiveArguments){sense, constant});
}

static void add_column(Coppice *coppice, const void *arguments)
{
    const BuilderColumn *column = arguments;
    char numbered[16];
    snprintf(numbered, sizeof numbered, "x%d", coppice_column_count(coppice));
    const char *name = column->name && *column->name ? column->name : numbered;
    if (!is_coefficient(column->cost)) {
        fail(&coppice->error, ERROR_BAD_INPUT, "column %s: the cost is not a finite number", name);
    } else if (!are_bounds(column->lower, column->upper)) {
        fail(&coppice->error, ERROR_BAD_INPUT, "column %s: a bound is NaN or the wrong infinity", name);
    } else {
        builder_add_column(begin_change(coppice), name, column->cost, column->lower, column->upper,
                           column->integer);
        drop_model_and_result(coppice);
    }
}

CoppiceCode coppice_add_column(Coppice *coppice, const char *name, double cost, double lower, double upper,
                               bool integer)
{
    return run_call(coppice, add_column, &(BuilderColumn){(char *)name, cost, lower, upper, integer});
}

typedef struct {
    const char *name;
    Row row;
} RowArguments;

bool check_row(Coppice *coppice, const char *name, Row row)
{
    Error *error = &coppice->error;
    SparseVector entries = row.entries;
    if (!are_bounds(row.lower, row.upper))
        return fail(error, ERROR_BAD_INPUT, "row %s: a bound is NaN or the wrong infinity", name);
    if (entries.length < 0 || (entries.length > 0 && !entries.index))
        return fail(error, ERROR_BAD_INPUT, "row %s: the length is negative or an array is missing", name);
    for (int k = 0; k < entries.length; k++) {
        if (entries.index[k] < 0 || entries.index[k] >= coppice_column_count(coppice))
            return fail(error, ERROR_BAD_INPUT, "row %s: there is no column %d", name, entries.index[k]);
        if (entries.value && !is_coefficient(entries.value[k]))
            return fail(error, ERROR_BAD_INPUT, "row %s: entry %d is not a finite number", name, k);
    }
    return true;
}

static void add_row(Coppice *coppice, const void *arguments)
{
    const RowArguments *given = arguments;
    char numbered[16];
    snprintf(numbered, sizeof numbered, "r%d", coppice_row_count(coppice));
    const char *name = given->name && *given->name ? given->name : numbered;
    if (!check_row(coppice, name, given->row))
        return;
    ModelBuilder *builder = begin_change(coppice);
    SparseVector entries = given->row.entries;
    int row = builder_add_row(builder, name, given->row.lower, given->row.upper);
    for (int k = 0; k < entries.length; k++)
        builder_add_entry(builder, row, entries.index[k], entries.value ? entries.value[k] : 1);
    drop_model_and_result(coppice);
}

CoppiceCode coppice_add_row(Coppice *coppice, const char *name, double lower, double upper, int length,
                            const int *columns, const double *values)
{
    return run_call(coppice, add_row, &(RowArguments){name, {{length, columns, values}, lower, upper}});
}

int coppice_column_count(const Coppice *coppice)
{
    return coppice->model ? coppice->model->columns : coppice->builder.columns.count;
}

int coppice_row_count(const Coppice *coppice)
{
    return coppice->model ? coppice->model->rows : coppice->builder.rows.count;
}

const char *coppice_column_name(const Coppice *coppice, int column)
{
    if (column < 0 || column >= coppice_column_count(coppice))
        return NULL;
    return coppice->model ? coppice->model->column_names[column]
                          : coppice->builder.columns.items[column].name;
}

const char *coppice_row_name(const Coppice *coppice, int row)
{
    if (row < 0 || row >= coppice_row_count(coppice))
        return NULL;
    return coppice->model ? coppice->model->row_names[row] : coppice->builder.rows.items[row].name;
}
