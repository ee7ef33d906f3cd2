/* Between the user's columns and the presolved ones. Undoing presolve takes each solution of the presolved
 * model to one of the original, so a valid inequality stays valid when those steps are substituted into it.
 */
#include <string.h>

#include "common/base/numerics.h"
#include "common/presolve/postsolve.h"
#include "master/live/inequality.h"

#define CANCELLATION 1e-12 /* a sum this much smaller than its terms is a zero */

/* Adds factor·(terms + constant) to the left side. */
static void add_step(Inequality *inequality, const PostsolveStep *step, const PostsolveTerm *terms,
                     double factor)
{
    for (int k = 0; factor != 0 && k < step->terms; k++) {
        double *coefficient = &inequality->coefficients[terms[k].column], term = factor * terms[k].value;
        *coefficient = fabs(*coefficient + term) <= CANCELLATION * fabs(term) ? 0 : *coefficient + term;
    }
    inequality->rhs -= factor * step->constant;
}

/* Returns the first column that cannot be substituted, or -1. */
static int substitute_steps(const Postsolve *postsolve, Inequality *inequality)
{
    for (int k = 0, first = 0; k < postsolve->steps.count; first += postsolve->steps.items[k++].terms) {
        const PostsolveStep *step = &postsolve->steps.items[k];
        double coefficient = inequality->coefficients[step->column];
        if (coefficient == 0 || step->kind == STEP_TAKE_OVER)
            continue;
        if (step->kind == STEP_SOLVE) {
            if (step->row_lower != step->row_upper)
                return step->column;
            inequality->coefficients[step->column] = 0;
            coefficient /= step->pivot;
            inequality->rhs -= coefficient * step->row_lower;
        }
        if (step->terms > 0 || step->constant != 0)
            add_step(inequality, step, step->terms > 0 ? &postsolve->terms.items[first] : NULL, -coefficient);
    }
    return -1;
}

Cut *inequality_presolved(const Problem *problem, Inequality inequality, int *lost_column)
{
    double *coefficients = NEW(double, problem->postsolve->original_columns);
    inequality.coefficients =
        memcpy(coefficients, inequality.coefficients, (size_t)problem->original->columns * sizeof(double));
    *lost_column = substitute_steps(problem->postsolve, &inequality);
    IntArray index = {0};
    DoubleArray value = {0};
    for (int column = 0; column < problem->model->columns; column++) {
        double *coefficient = &coefficients[problem_original_column(problem, column)];
        if (*coefficient != 0) {
            array_push(&index, column);
            array_push(&value, *coefficient);
            *coefficient = 0;
        }
    }
    /* The fixed columns are left. */
    for (int column = 0; column < problem->postsolve->original_columns; column++)
        if (coefficients[column] != 0)
            inequality.rhs -= coefficients[column] * problem->postsolve->initial[column];
    Cut *cut = *lost_column >= 0 ? NULL
                                 : cut_create((SparseVector){index.count, index.items, value.items},
                                              inequality.rhs, SCOPE_GLOBAL, ENTERED_CUTS);
    array_free(&index);
    array_free(&value);
    free(coefficients);
    return cut;
}

Inequality inequality_from_cut(const Problem *problem, const Cut *cut)
{
    const Postsolve *postsolve = problem->postsolve;
    Inequality inequality = {NEW(double, postsolve->original_columns), cut->rhs};
    for (int k = 0; k < cut->entries.length; k++)
        inequality.coefficients[problem_original_column(problem, cut->entries.index[k])] =
            cut->entries.value[k];
    for (int k = postsolve->steps.count - 1, first = postsolve->terms.count; k >= 0; k--) {
        const PostsolveStep *step = &postsolve->steps.items[k];
        first -= step->terms;
        if (step->kind == STEP_REDEFINE)
            add_step(&inequality, step, step->terms > 0 ? &postsolve->terms.items[first] : NULL,
                     inequality.coefficients[step->column]);
    }
    for (int column = problem->original->columns; column < postsolve->original_columns; column++) {
        if (inequality.coefficients[column] != 0) {
            free(inequality.coefficients);
            return (Inequality){0};
        }
    }
    return inequality;
}

double *restore_lp_solution(const Problem *problem, const double *values)
{
    Problem relaxed = *problem;
    relaxed.postsolve = postsolve_copy(problem->postsolve);
    for (int k = 0; k < relaxed.postsolve->steps.count; k++)
        relaxed.postsolve->steps.items[k].integer = false;
    double *restored = NEW(double, problem->original->columns);
    problem_restore(&relaxed, values, restored);
    postsolve_free(relaxed.postsolve);
    return restored;
}
