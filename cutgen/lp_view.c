#include "cutgen/lp_view.h"

#define LARGEST_INTEGRAL_COEFFICIENT 1e6 /* beyond it, that an activity is integral is of no use */

LpView lp_view_create(const Problem *problem)
{
    return (LpView){.model = problem->model,
                    .columns = problem->model->columns,
                    .variable_bounds = find_variable_bounds(problem)};
}

void lp_view_free(LpView *view)
{
    free(view->variables);
    array_free(&view->variable_bounds);
}

static double gap_to(const Variable *variable, Side side, Limit limit)
{
    return larger(0, inward(side) * (variable->value - limit.value));
}

static Limit rounded_inward(const Variable *variable, Side side, Limit limit)
{
    if (variable->integer)
        limit.value = side == LOWER ? ceil(limit.value - TIGHT) : floor(limit.value + TIGHT);
    return limit;
}

static void set_local_bound(Variable *variable, Side side, Limit limit)
{
    variable->local[side] = rounded_inward(variable, side, limit);
    variable->gap[side] = gap_to(variable, side, variable->local[side]);
}

static void set_bound(Variable *variable, Side side, Limit limit)
{
    set_local_bound(variable, side, limit);
    variable->bound[side] = variable->local[side];
}

/* A local bound narrows a cut's scope, so it is kept only if the point is at it and at no wider one, or if
 * the variable has no other. Says whether one was kept. */
static bool load_bound(Variable *variable, ScopedBound bound)
{
    Side side = bound.change.upper ? UPPER : LOWER;
    Limit limit = {bound.change.value, bound.scope};
    double distance = bound_distance(variable);
    if (bound.scope == SCOPE_GLOBAL) {
        set_bound(variable, side, limit);
        return false;
    }
    if (isfinite(distance) && (distance <= TIGHT || gap_to(variable, side, limit) > TIGHT))
        return false;
    set_local_bound(variable, side, limit);
    return true;
}

static void load_columns(LpView *view)
{
    const Model *model = view->model;
    const LpPoint *point = view->point;
    for (int column = 0; column < model->columns; column++) {
        Variable *variable = &view->variables[column];
        *variable =
            (Variable){.value = point->values[column], .squared_norm = 1, .integer = model->integer[column]};
        set_bound(variable, LOWER, (Limit){model->lower[column], SCOPE_GLOBAL});
        set_bound(variable, UPPER, (Limit){model->upper[column], SCOPE_GLOBAL});
    }
    view->has_local_bounds = false;
    for (int k = 0; k < point->bounds.count; k++) {
        ScopedBound bound = point->bounds.items[k];
        view->has_local_bounds |= load_bound(&view->variables[bound.change.column], bound);
    }
}

/* Of two bounds that are equally near, one with a fractional control gives more to round, and then one with
 * the gentler slope is the tighter where the control changes. */
static bool is_better_control(const LpView *view, const VariableBound *a, const VariableBound *b)
{
    bool a_is_fractional = is_fractional(&view->variables[a->control]);
    if (a_is_fractional != is_fractional(&view->variables[b->control]))
        return a_is_fractional;
    return fabs(a->slope) < fabs(b->slope);
}

static void choose_variable_bounds(LpView *view)
{
    for (int k = 0; k < view->variable_bounds.count; k++) {
        const VariableBound *bound = &view->variable_bounds.items[k];
        Variable *variable = &view->variables[bound->column];
        const VariableBound *rival = variable->variable_bound[bound->side];
        double gap = larger(0, variable_bound_slack(bound, view->point->values));
        double rival_gap = variable->gap[bound->side];
        if (gap > rival_gap + TIGHT || is_fixed(&view->variables[bound->control]))
            continue;
        if (!rival || gap < rival_gap - TIGHT || is_better_control(view, bound, rival)) {
            variable->variable_bound[bound->side] = bound;
            variable->gap[bound->side] = gap;
        }
    }
}

static void load_row(LpView *view, int index, Row row, Scope scope)
{
    const bool *integer = view->model->integer;
    Variable activity = {.integer = true};
    for (int k = 0; k < row.entries.length; k++) {
        double value = row.entries.value[k];
        activity.value += value * view->point->values[row.entries.index[k]];
        activity.squared_norm += value * value;
        activity.integer = activity.integer && integer[row.entries.index[k]] &&
                           fabs(value) <= LARGEST_INTEGRAL_COEFFICIENT && value == (int)value;
    }
    set_bound(&activity, LOWER, (Limit){row.lower, SCOPE_GLOBAL});
    set_bound(&activity, UPPER, (Limit){row.upper, scope});
    view->variables[view->columns + index] = activity;
}

void lp_view_load(LpView *view, const LpPoint *point)
{
    const Model *model = view->model;
    view->point = point;
    view->rows = model->rows + point->cuts.count;
    if (view->columns + view->rows > view->capacity) {
        view->capacity = view->columns + view->rows + point->cuts.count;
        view->variables = reallocate(view->variables, view->capacity, sizeof(Variable));
    }
    load_columns(view);
    choose_variable_bounds(view);
    for (int row = 0; row < model->rows; row++)
        load_row(view, row, model_row(model, row), SCOPE_GLOBAL);
    for (int k = 0; k < point->cuts.count; k++)
        load_row(view, model->rows + k, cut_as_row(point->cuts.items[k]), point->cuts.items[k]->scope);
}

bool find_opener(const LpView *view, int flow, Opener *opener)
{
    const VariableBound *bound = view->variables[flow].variable_bound[UPPER];
    if (!bound)
        return false;
    const Variable *control = &view->variables[bound->control];
    Side side = bound->slope > 0 ? LOWER : UPPER;
    double closed = control->bound[side].value;
    *opener = (Opener){bound->control, side, inward(side) * (control->value - closed)};
    return isfinite(closed) &&
           bound->slope * closed + bound->constant <= view->variables[flow].bound[LOWER].value;
}
