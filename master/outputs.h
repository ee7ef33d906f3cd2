/* The files that a solve writes. */
#pragma once

#include "master/solve.h"

/* The incumbent's copy on disk. */
typedef struct {
    bool stale;
    bool warned;
    double next_save; /* on the wall clock */
} SolutionFile;

/* During the search a failure is only a warning, since a later try may succeed. */
void save_solution(SolutionFile *file, const Job *job, const Outcome *outcome);
/* Paced so that a burst of incumbents costs a small share of the time, however slow the disk is. */
void save_solution_if_due(SolutionFile *file, const Job *job, const Outcome *outcome);

/* At the end. One that fails does not keep the others from being written. */
void write_outputs(SolutionFile *file, const Job *job, const Outcome *outcome, Error *error);
