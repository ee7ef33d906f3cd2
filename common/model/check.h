/* Is a point feasible? Violations are absolute, on the model as the user gave it. */
#pragma once

#include "common/model/model.h"

typedef enum {
    VIOLATION_NONE,
    VIOLATION_BOUND,
    VIOLATION_INTEGRALITY,
    VIOLATION_ROW,
    VIOLATION_ENTITY
} ViolationKind;

typedef struct {
    ViolationKind kind;
    int index;     /* the column, the row or the entity */
    double value;  /* of the column or the row */
    double amount; /* infinite for a value that is not a finite number */
} Violation;

/* The largest violation that exceeds its tolerance, or VIOLATION_NONE. */
Violation worst_violation(const Model *model, const double *values, double feasibility_tolerance,
                          double integrality_tolerance);
