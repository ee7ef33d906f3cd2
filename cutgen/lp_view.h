/* The LP at the point being separated. Its variables are the columns and then one for the activity of each
 * row, the model's rows first and then the point's cuts. So every row is an equation entries·x - activity = 0
 * that holds everywhere, and only bounds have scopes. */
#pragma once

#include "common/wire/messages.h"
#include "cutgen/linear_sum.h"
#include "cutgen/variable_bounds.h"

#define TIGHT 1e-6 /* a value this close to a bound is at the bound */

typedef struct {
    double value;
    Scope scope;
} Limit;

typedef struct {
    double value;
    Limit bound[2]; /* by Side: the global ones, except that a cut's side has the cut's scope */
    Limit local[2]; /* the node's where they serve better than those, and otherwise the same */
    const VariableBound *variable_bound[2]; /* the nearest, unless the simple bound is nearer */
    double gap[2];                          /* to the nearest bound of any kind */
    double squared_norm;                    /* of the variable written in columns */
    bool integer;
} Variable;

typedef struct {
    const Model *model;
    const LpPoint *point;
    int columns, rows;
    Variable *variables;
    int capacity;
    bool has_local_bounds;
    VariableBounds variable_bounds;
} LpView;

LpView lp_view_create(const Problem *problem);
void lp_view_free(LpView *view);
/* Borrows the point until the next is loaded. */
void lp_view_load(LpView *view, const LpPoint *point);

/* An integer column that, at its bound on `side`, holds a flow at its lower bound. */
typedef struct {
    int column;
    Side side;
    double value; /* at the point, measured from that bound */
} Opener;

bool find_opener(const LpView *view, int flow, Opener *opener);

static inline SparseVector lp_view_row(const LpView *view, int row)
{
    const Model *model = view->model;
    return row < model->rows ? matrix_vector(&model->by_row, row)
                             : view->point->cuts.items[row - model->rows]->entries;
}

static inline const Variable *row_activity(const LpView *view, int row)
{
    return &view->variables[view->columns + row];
}

static inline double bound_distance(const Variable *variable)
{
    return smaller(variable->gap[LOWER], variable->gap[UPPER]);
}

static inline bool is_fixed(const Variable *variable)
{
    return variable->bound[LOWER].value == variable->bound[UPPER].value;
}

static inline bool is_binary(const Variable *variable)
{
    return variable->integer && variable->bound[LOWER].value == 0 && variable->bound[UPPER].value == 1;
}

static inline bool is_fractional(const Variable *variable)
{
    return variable->integer && distance_to_integer(variable->value) > TIGHT;
}

static inline Scope narrower(Scope a, Scope b)
{
    return a > b ? a : b;
}
