/* The public API: the model as arrays, and changes to it in place. */
#include <stdio.h>

#include "common/plugin/instance.h"
#include "master/api/given_model.h"
#include "master/api/handle.h"

static void make_view(Coppice *coppice, const void *unused)
{
    (void)unused;
    if (!coppice->view.cost)
        coppice->view = model_view(finished_model(coppice));
}

const CoppiceModel *coppice_model(Coppice *coppice)
{
    return run_call(coppice, make_view, NULL) == COPPICE_OK ? &coppice->view : NULL;
}

static char **numbered_names(char letter, int count)
{
    char **names = NEW(char *, count), name[16];
    for (int k = 0; k < count; k++) {
        snprintf(name, sizeof name, "%c%d", letter, k);
        names[k] = duplicate_text(name);
    }
    return names;
}

static void set_model(Coppice *coppice, const void *given)
{
    Model *model = model_from_given(given, 0, NULL, &coppice->error);
    if (!model)
        return;
    model->column_names = numbered_names('x', model->columns);
    model->row_names = numbered_names('r', model->rows);
    replace_model(coppice, model);
    replace_text(&coppice->source_path, NULL);
}

CoppiceCode coppice_set_model(Coppice *coppice, const CoppiceModel *model)
{
    return run_call(coppice, set_model, model);
}

typedef enum { COST, BOUNDS, INTEGRALITY, SIDES } Attribute;

typedef struct {
    Attribute attribute;
    int index;
    double lower, upper; /* a cost or an integrality is in both */
} Change;

static bool check_change(Coppice *coppice, Change change)
{
    bool is_row = change.attribute == SIDES;
    const char *kind = is_row ? "row" : "column";
    const char *name =
        is_row ? coppice_row_name(coppice, change.index) : coppice_column_name(coppice, change.index);
    if (!name)
        return fail(&coppice->error, ERROR_BAD_INPUT, "there is no %s %d", kind, change.index);
    return are_bounds(change.lower, change.upper) ||
           fail(&coppice->error, ERROR_BAD_INPUT, "%s %s: %s", kind, name,
                change.attribute == COST ? "the cost is not a finite number"
                                         : "a bound is NaN or the wrong infinity");
}

static void change_model(Model *model, Change change)
{
    bool is_row = change.attribute == SIDES;
    if (change.attribute == COST) {
        model->cost[change.index] = model_switch_sense(model, change.lower);
    } else if (change.attribute == INTEGRALITY) {
        model->integer[change.index] = change.lower != 0;
    } else {
        (is_row ? model->row_lower : model->lower)[change.index] = widened_bound(change.lower);
        (is_row ? model->row_upper : model->upper)[change.index] = widened_bound(change.upper);
    }
}

static void change_builder(ModelBuilder *builder, Change change)
{
    if (change.attribute == SIDES) {
        builder->rows.items[change.index].lower = change.lower;
        builder->rows.items[change.index].upper = change.upper;
        return;
    }
    BuilderColumn *column = &builder->columns.items[change.index];
    if (change.attribute == COST) {
        column->cost = change.lower;
    } else if (change.attribute == INTEGRALITY) {
        column->integer = change.lower != 0;
    } else {
        column->lower = change.lower;
        column->upper = change.upper;
    }
}

static void make_change(Coppice *coppice, const void *arguments)
{
    const Change *change = arguments;
    if (!check_change(coppice, *change))
        return;
    drop_result(coppice);
    if (coppice->model)
        change_model(coppice->model, *change);
    else
        change_builder(&coppice->builder, *change);
}

CoppiceCode coppice_set_cost(Coppice *coppice, int column, double cost)
{
    return run_call(coppice, make_change, &(Change){COST, column, cost, cost});
}

CoppiceCode coppice_set_bounds(Coppice *coppice, int column, double lower, double upper)
{
    return run_call(coppice, make_change, &(Change){BOUNDS, column, lower, upper});
}

CoppiceCode coppice_set_integer(Coppice *coppice, int column, bool integer)
{
    return run_call(coppice, make_change, &(Change){INTEGRALITY, column, integer, integer});
}

CoppiceCode coppice_set_sides(Coppice *coppice, int row, double lower, double upper)
{
    return run_call(coppice, make_change, &(Change){SIDES, row, lower, upper});
}
