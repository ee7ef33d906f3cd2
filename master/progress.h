/* The log of a running solve: what is solved and how, then a table of its progress. */
#pragma once

#include "master/solve.h"

/* All zeros but for the log is a new table. */
typedef struct {
    Warnings log;
    int lines;
    bool has_shown_bound;
    double last_shown; /* seconds into the solve */
} ProgressTable;

void progress_introduce_solve(ProgressTable *table, const Job *job, const Outcome *outcome);
void progress_introduce_problem(ProgressTable *table, const Problem *problem, bool seeks_feasibility,
                                const Outcome *outcome);

/* The remark, such as who found a solution, ends the line. */
void progress_show(ProgressTable *table, const Outcome *outcome, const char *remark);
/* At the first bound, and then at a slowing pace, so that a week's log stays readable. */
void progress_show_if_due(ProgressTable *table, const Outcome *outcome);
void progress_close(ProgressTable *table, const Outcome *outcome);
