/* The public API: entities, piecewise linear functions, and advice on branching. */
#include <stdio.h>

#include "common/entities/declare.h"
#include "common/entities/entities.h"
#include "common/formats/priorities.h"
#include "master/api/given_model.h"
#include "master/api/handle.h"
#include "master/output_paths.h"

typedef struct {
    char text[32];
} NumberedName;

static const char *name_or_number(const Coppice *coppice, const char *name, const char *stem,
                                  NumberedName *room)
{
    const Entities *entities = coppice->model ? &coppice->model->entities : &coppice->builder.entities;
    snprintf(room->text, sizeof room->text, "%s%d", stem, entities->count);
    return name && *name ? name : room->text;
}

static bool check_column(Coppice *coppice, const char *what, const char *name, int column)
{
    return coppice_column_name(coppice, column) ||
           fail(&coppice->error, ERROR_BAD_INPUT, "%s%s: there is no column %d", what, name, column);
}

static BuilderColumn column_facts(const Coppice *coppice, int column)
{
    const Model *model = coppice->model;
    return model ? (BuilderColumn){model->column_names[column], 0, model->lower[column], model->upper[column],
                                   model->integer[column]}
                 : coppice->builder.columns.items[column];
}

typedef struct {
    int column;
    double limit, fixed_cost;
} ColumnArguments;

static void set_semicontinuous(Coppice *coppice, const void *arguments)
{
    const ColumnArguments *given = arguments;
    if (!check_column(coppice, "a semi-continuous column", "", given->column))
        return;
    if (!is_coefficient(given->limit) || !is_coefficient(given->fixed_cost)) {
        fail(&coppice->error, ERROR_BAD_INPUT,
             "column %s: the threshold or the fixed cost is not a finite number",
             coppice_column_name(coppice, given->column));
        return;
    }
    ModelBuilder *builder = begin_change(coppice);
    BuilderColumn *column = &builder->columns.items[given->column];
    *(given->limit >= 0 ? &column->lower : &column->upper) = given->limit;
    if (column->lower > column->upper)
        give_warning(handle_warnings(coppice), "column %s: the threshold is %s bound, so it can only be 0",
                     column->name, given->limit >= 0 ? "above its upper" : "below its lower");
    if (given->fixed_cost != 0)
        declare_fixed_cost(builder, given->column, given->fixed_cost);
    else
        declare_semicontinuous(builder, given->column);
    drop_model_and_result(coppice);
}

CoppiceCode coppice_set_semicontinuous(Coppice *coppice, int column, double threshold, double fixed_cost)
{
    return run_call(coppice, set_semicontinuous, &(ColumnArguments){column, threshold, fixed_cost});
}

static void set_partial_integer(Coppice *coppice, const void *arguments)
{
    const ColumnArguments *given = arguments;
    if (!check_column(coppice, "a partial integer", "", given->column))
        return;
    BuilderColumn column = column_facts(coppice, given->column);
    if (!(fabs(given->limit) < HUGE_VALUE) || given->limit != rint(given->limit)) {
        fail(&coppice->error, ERROR_BAD_INPUT, "column %s: the limit of a partial integer must be an integer",
             column.name);
    } else if (column.lower <= -HUGE_VALUE) {
        fail(&coppice->error, ERROR_BAD_INPUT, "column %s: a partial integer needs a lower bound",
             column.name);
    } else {
        entities_add(
            &begin_change(coppice)->entities,
            (Entity){.kind = ENTITY_PARTIAL_INTEGER, .column = given->column, .upper = given->limit});
        drop_model_and_result(coppice);
    }
}

CoppiceCode coppice_set_partial_integer(Coppice *coppice, int column, double limit)
{
    return run_call(coppice, set_partial_integer, &(ColumnArguments){column, limit, 0});
}

typedef struct {
    const char *name;
    int type;
    SparseVector members;
    bool has_reference_row;
    int reference_row;
} SetArguments;

static bool check_set(Coppice *coppice, const char *name, const SetArguments *given)
{
    Error *error = &coppice->error;
    SparseVector members = given->members;
    if (given->type != 1 && given->type != 2)
        return fail(error, ERROR_BAD_INPUT, "set %s: the type must be 1 or 2, not %d", name, given->type);
    if (members.length < 0 || (members.length > 0 && !members.index))
        return fail(error, ERROR_BAD_INPUT, "set %s: the length is negative or the columns are missing",
                    name);
    if (given->has_reference_row && !coppice_row_name(coppice, given->reference_row))
        return fail(error, ERROR_BAD_INPUT, "set %s: there is no row %d", name, given->reference_row);
    for (int k = 0; k < members.length; k++) {
        if (!check_column(coppice, "set ", name, members.index[k]))
            return false;
        if (members.value && !is_coefficient(members.value[k]))
            return fail(error, ERROR_BAD_INPUT, "set %s: weight %d is not a finite number", name, k);
    }
    int repeated = repeated_member(members.index, members.length);
    return repeated < 0 || fail(error, ERROR_BAD_INPUT, "set %s: %s is a member twice", name,
                                coppice_column_name(coppice, repeated));
}

static double *weights_of(const ModelBuilder *builder, const SetArguments *given)
{
    SparseVector members = given->members;
    double *weights = NEW(double, members.length);
    double *reference = given->has_reference_row ? NEW(double, builder->columns.count) : NULL;
    for (int k = 0; reference && k < builder->entries.count; k++)
        if (builder->entries.items[k].row == given->reference_row)
            reference[builder->entries.items[k].column] += builder->entries.items[k].value;
    for (int k = 0; k < members.length; k++)
        weights[k] = reference ? reference[members.index[k]] : members.value ? members.value[k] : k + 1;
    free(reference);
    return weights;
}

static void add_set(Coppice *coppice, const void *arguments)
{
    const SetArguments *given = arguments;
    NumberedName room;
    const char *name = name_or_number(coppice, given->name, "s", &room);
    if (!check_set(coppice, name, given))
        return;
    ModelBuilder *builder = begin_change(coppice);
    Entity set = {.kind = given->type == 1 ? ENTITY_SOS1 : ENTITY_SOS2,
                  .name = (char *)name,
                  .length = given->members.length,
                  .index = (int *)given->members.index,
                  .value = weights_of(builder, given)};
    int tied = declare_set(builder, set).tied;
    if (tied >= 0)
        give_warning(handle_warnings(coppice),
                     "set %s: %s has the weight of another member; they keep the order given", name,
                     builder->columns.items[tied].name);
    free(set.value);
    drop_model_and_result(coppice);
}

CoppiceCode coppice_add_sos(Coppice *coppice, const char *name, int type, int length, const int *columns,
                            const double *weights)
{
    return run_call(coppice, add_set, &(SetArguments){name, type, {length, columns, weights}, false, 0});
}

CoppiceCode coppice_add_sos_by_row(Coppice *coppice, const char *name, int type, int length,
                                   const int *columns, int reference_row)
{
    return run_call(coppice, add_set,
                    &(SetArguments){name, type, {length, columns, NULL}, true, reference_row});
}

typedef struct {
    const char *name;
    int binary;
    bool value;
    Row row;
} IndicatorArguments;

static void add_indicator(Coppice *coppice, const void *arguments)
{
    const IndicatorArguments *given = arguments;
    NumberedName room;
    const char *name = name_or_number(coppice, given->name, "i", &room);
    if (!check_column(coppice, "indicator ", name, given->binary) || !check_row(coppice, name, given->row))
        return;
    BuilderColumn binary = column_facts(coppice, given->binary);
    if (!binary.integer || binary.lower < 0 || binary.upper > 1) {
        fail(&coppice->error, ERROR_BAD_INPUT, "indicator %s: %s is not a binary column", name, binary.name);
        return;
    }
    Row row = given->row;
    double *values = NEW(double, row.entries.length);
    for (int k = 0; k < row.entries.length; k++)
        values[k] = row.entries.value ? row.entries.value[k] : 1;
    row.entries.value = values;
    declare_indicator(begin_change(coppice), name, given->binary, given->value, row);
    free(values);
    drop_model_and_result(coppice);
}

CoppiceCode coppice_add_indicator(Coppice *coppice, const char *name, int binary, bool value, double lower,
                                  double upper, int length, const int *columns, const double *values)
{
    return run_call(coppice, add_indicator,
                    &(IndicatorArguments){name, binary, value, {{length, columns, values}, lower, upper}});
}

static bool check_piecewise(Coppice *coppice, Piecewise function)
{
    Error *error = &coppice->error;
    const char *name = function.name;
    if (function.count < 2 || !function.x || !function.y)
        return fail(error, ERROR_BAD_INPUT, "function %s: it needs two breakpoints or more", name);
    if (function.row != COPPICE_OBJECTIVE && !coppice_row_name(coppice, function.row))
        return fail(error, ERROR_BAD_INPUT, "function %s: there is no row %d", name, function.row);
    for (int k = 0; k < function.count; k++) {
        if (!is_coefficient(function.x[k]) || !is_coefficient(function.y[k]))
            return fail(error, ERROR_BAD_INPUT, "function %s: breakpoint %d is not finite", name, k);
        if (k > 0 && function.x[k] < function.x[k - 1])
            return fail(error, ERROR_BAD_INPUT,
                        "function %s: breakpoint %d lies to the left of the one before; they must be sorted",
                        name, k);
    }
    return check_column(coppice, "function ", name, function.column);
}

static void add_piecewise(Coppice *coppice, const void *arguments)
{
    Piecewise function = *(const Piecewise *)arguments;
    NumberedName room;
    function.name = name_or_number(coppice, function.name, "f", &room);
    if (!check_piecewise(coppice, function))
        return;
    declare_piecewise(begin_change(coppice), function);
    drop_model_and_result(coppice);
}

CoppiceCode coppice_add_piecewise(Coppice *coppice, const char *name, int row, int column, int count,
                                  const double *x, const double *y)
{
    return run_call(coppice, add_piecewise, &(Piecewise){name, column, count, x, y, row});
}

static void set_priority(Coppice *coppice, const void *arguments)
{
    BranchHint hint = *(const BranchHint *)arguments;
    if (abs(hint.direction) > 1)
        fail(&coppice->error, ERROR_BAD_INPUT, "%d is not a direction", hint.direction);
    else if (check_column(coppice, "a priority", "", hint.column))
        array_push(coppice->model ? &coppice->model->hints : &coppice->builder.hints, hint);
}

CoppiceCode coppice_set_priority(Coppice *coppice, int column, int priority, CoppiceDirection direction)
{
    return run_call(coppice, set_priority, &(BranchHint){column, priority, direction});
}

static void read_priority_file(Coppice *coppice, const void *path)
{
    if (require_path(coppice, path) && finished_model(coppice))
        read_priorities(coppice->model, path, handle_warnings(coppice), &coppice->error);
}

CoppiceCode coppice_read_priorities(Coppice *coppice, const char *path)
{
    return run_call(coppice, read_priority_file, path);
}

static void write_priority_file(Coppice *coppice, const void *path)
{
    if (require_path(coppice, path) && check_spares_input(path, coppice->source_path, &coppice->error))
        write_priorities(finished_model(coppice), path, &coppice->error);
}

CoppiceCode coppice_write_priorities(Coppice *coppice, const char *path)
{
    return run_call(coppice, write_priority_file, path);
}
