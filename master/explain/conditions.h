/* A model's constraints as separate conditions, any subset of which is a model again. */
#pragma once

#include "common/model/model.h"
#include "coppice.h"

typedef struct {
    CoppiceConditionKind kind;
    int index;   /* of the row, column or entity */
    bool needed; /* the set is known to have a solution without it */
} Condition;

typedef ARRAY(Condition) Conditions;

typedef enum { VERDICT_FEASIBLE, VERDICT_INFEASIBLE, VERDICT_UNDECIDED } Verdict;

static inline bool is_row_side(Condition condition)
{
    return condition.kind == COPPICE_ROW_LOWER || condition.kind == COPPICE_ROW_UPPER;
}

static inline bool is_column_bound(Condition condition)
{
    return condition.kind == COPPICE_COLUMN_LOWER || condition.kind == COPPICE_COLUMN_UPPER;
}

static inline bool is_linear(Condition condition)
{
    return is_row_side(condition) || is_column_bound(condition);
}

static inline bool is_lower_limit(Condition condition)
{
    return condition.kind == COPPICE_ROW_LOWER || condition.kind == COPPICE_COLUMN_LOWER;
}

/* The side or the bound of a linear condition. */
double condition_limit(const Model *model, Condition condition);

/* Rows, entities, integrality and bounds, in that order; with `linear_only`, those of the relaxation. */
Conditions all_conditions(const Model *model, bool linear_only);
/* One flag for each column: is it in a row or an entity of the set? The caller frees them. */
bool *linked_columns(const Model *model, const Conditions *set);
/* For a linear set: replaces its bounds by all those of the columns in its rows. */
void take_all_bounds(const Model *model, Conditions *set);
/* The set as a model with no objective, on the columns that it mentions. */
Model *conditions_model(const Model *model, const Conditions *set);
