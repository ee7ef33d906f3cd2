/* Solutions with generated variables, as files. Such a solution is an ordinary one of the model that has
 * those variables as further columns, so the usual writer, reader and checks serve. */
#pragma once

#include "common/plugin/variables.h"
#include "common/wire/messages.h"

typedef struct {
    Model *model;
    double *values;
} WidenedSolution;

/* A variable that has not been expanded has no cost and no entries. */
WidenedSolution widen_solution(const Model *model, const double *values, const Assignments *variables);
void widened_solution_free(WidenedSolution *solution);

/* As write_solution(), with any variables, which need not have been expanded. */
bool write_priced_solution(const Model *model, const char *path, const Solution *solution, Error *error);
/* As read_solution(), with the variables that the file names. */
bool read_priced_solution(PluginInstance *instance, const char *path, double *values, Assignments *variables,
                          Warnings warnings, Error *error);
