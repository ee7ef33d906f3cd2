/* An inequality over the columns of the user's model, and its ways to and from text and the presolved model.
 */
#pragma once

#include "common/base/error.h"
#include "common/presolve/problem.h"

/* coefficients·x <= rhs, with one coefficient for each column of the original model. */
typedef struct {
    double *coefficients;
    double rhs;
} Inequality;

/* Reads text such as `2 x + "odd name" - #7 <= 3`, where #7 is column 7. The caller frees the coefficients,
 * even on failure. */
bool inequality_parse(const Model *model, const char *text, Inequality *inequality, Error *error);
/* Text that reads back as the inequality, if it has at most `most_terms`. Otherwise only that many are
 * written, of those that are not zero at the values. Release with free(). */
char *inequality_text(const Model *model, Inequality inequality, const double *values, int most_terms);
/* The same for a column alone. */
char *column_text(const Model *model, int column);

/* The same inequality over the presolved model. Returns NULL if it has a column that is no linear function of
 * those left, and then gives that column. */
Cut *inequality_presolved(const Problem *problem, Inequality inequality, int *lost_column);
/* The reverse. It has no coefficients if the cut uses a column that the solver has added. */
Inequality inequality_from_cut(const Problem *problem, const Cut *cut);
/* Like problem_restore(), for a point that need not be integral. Release with free(). */
double *restore_lp_solution(const Problem *problem, const double *values);
