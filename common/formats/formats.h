/* Model and solution files. Any input may be gzipped. An error names the file, the line and the cause. */
#pragma once

#include <stdio.h>

#include "common/base/error.h"
#include "common/base/poll.h"
#include "common/model/model.h"

/* Reads MPS, fixed or free, or CPLEX LP; every column and row has a name. Returns NULL with the error set, or
 * with no error if the poll said stop. */
Model *read_model(const char *path, Warnings warnings, Poll poll, Error *error);
/* The same for a text that is open and at its start, which it closes. */
struct Text;
Model *read_model_from_text(struct Text *text, Warnings warnings);
/* The format goes by the extension: .mps or .lp, and then perhaps .gz. */
bool write_model(const Model *model, const char *path, Warnings warnings, Error *error);
/* If it `marks_sets`, MPS has its sets between markers among the columns, and not in a section. */
bool write_model_with(const Model *model, const char *path, bool marks_sets, Warnings warnings, Error *error);
bool check_model_extension(const char *path, Error *error);

/* Fills one value for each column; those that the file leaves out are zero. */
bool read_solution(const Model *model, const char *path, double *values, Warnings warnings, Error *error);
/* The same for a text that is open and at its start, which it leaves open. */
bool read_solution_from_text(const Model *model, struct Text *text, double *values, Warnings warnings);
bool write_solution(const Model *model, const char *path, const double *values, Error *error);
/* For the optimum of an LP: each row's activity and dual, and each column's value and reduced cost. The duals
 * are given in the internal sense and written in the user's. */
bool write_duals(const Model *model, const char *path, const double *values, const double *duals,
                 const double *reduced_costs, Error *error);

/* Could write_atomically() write here? Leaves nothing behind, and fails as bad input. */
bool check_writable(const char *path, Error *error);
/* Replaces the file by what `write` prints, whole or not at all; gzipped if the path ends in .gz. */
bool write_atomically(const char *path, void (*write)(FILE *file, const void *context), const void *context,
                      Error *error);
