#include "common/model/check.h"

#include <float.h>

#include "common/entities/entities.h"

/* Terms of 1e9 and more cannot be placed to within 1e-6, so a row is also allowed the last bits of its
 * largest. */
#define ROUNDING_STEPS 4
#define LARGEST_EXCUSED_TERM 1e12

static double excess(double value, double lower, double upper)
{
    return isfinite(value) ? larger(lower - value, value - upper) : INFINITY;
}

static void keep_worse(Violation *worst, Violation candidate, double tolerance)
{
    if (candidate.amount > tolerance && candidate.amount > worst->amount)
        *worst = candidate;
}

Violation worst_violation(const Model *model, const double *values, double feasibility_tolerance,
                          double integrality_tolerance)
{
    Violation worst = {.kind = VIOLATION_NONE};
    for (int column = 0; column < model->columns; column++) {
        double value = values[column];
        double amount = excess(value, model->lower[column], model->upper[column]);
        keep_worse(&worst, (Violation){VIOLATION_BOUND, column, value, amount}, feasibility_tolerance);
        if (model->integer[column])
            keep_worse(&worst, (Violation){VIOLATION_INTEGRALITY, column, value, distance_to_integer(value)},
                       integrality_tolerance);
    }
    for (int index = 0; index < model->rows; index++) {
        Row row = model_row(model, index);
        PreciseSum sum = {0};
        double largest_term = 0;
        for (int k = 0; k < row.entries.length; k++) {
            double term = row.entries.value[k] * values[row.entries.index[k]];
            precise_add(&sum, term);
            largest_term = larger(largest_term, fabs(term));
        }
        double resolution = isfinite(largest_term)
                                ? ROUNDING_STEPS * DBL_EPSILON * smaller(largest_term, LARGEST_EXCUSED_TERM)
                                : 0;
        double activity = precise_value(sum);
        keep_worse(&worst,
                   (Violation){VIOLATION_ROW, index, activity, excess(activity, row.lower, row.upper)},
                   feasibility_tolerance + resolution);
    }
    for (int k = 0; k < model->entities.count; k++)
        keep_worse(&worst,
                   (Violation){VIOLATION_ENTITY, k, 0, entity_violation(&model->entities.items[k], values)},
                   feasibility_tolerance);
    return worst;
}
