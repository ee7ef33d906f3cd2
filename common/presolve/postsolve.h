/* The record that leads from a point of the presolved model back to one of the original. It is plain data,
 * and every column in it has its index in the original: a column that is redefined keeps its place. */
#pragma once

#include "common/model/model.h"

typedef struct {
    int column;
    double value;
} PostsolveTerm;

typedef enum {
    /* The column moves as little as brings pivot·x + terms within the sides, and then within its bounds. */
    STEP_SOLVE,
    /* The column stands for x + terms + constant from here on. */
    STEP_REDEFINE,
    /* Going forward only: the column takes over terms + constant from one that it dominates, or
     * from the entity that it was added for. */
    STEP_TAKE_OVER,
    /* Going forward only: the column is 1 if one of the terms is nonzero, and else 0. */
    STEP_SWITCH,
    STEP_KINDS,
} StepKind;

typedef struct {
    StepKind kind;
    int column;
    int terms; /* how many; they follow those of the step before */
    bool integer;
    double pivot, constant;
    double row_lower, row_upper;
    double lower, upper;
} PostsolveStep;

typedef struct Postsolve {
    int original_columns, original_rows;
    double *initial; /* of each original column: the value at which it was fixed, or else zero */
    ARRAY(PostsolveStep) steps;
    ARRAY(PostsolveTerm) terms;
    /* For each column and row of the presolved model. A row that came from a cut has -1. */
    IntArray original_column, original_row;
    bool *protected_columns, *protected_rows; /* of the original */
    bool only_fixes_columns;
} Postsolve;

/* The record of no reductions. Either set of flags may be NULL. */
Postsolve *postsolve_create(const Model *original, const bool *protected_columns, const bool *protected_rows);
Postsolve *postsolve_copy(const Postsolve *postsolve);
void postsolve_free(Postsolve *postsolve);
void wire_postsolve(Wire *wire, Postsolve **postsolve);

/* Both work in place on a point with one value for each original column. */
void postsolve_undo_steps(const Postsolve *postsolve, double *point);
void postsolve_redo_steps(const Postsolve *postsolve, double *point);
