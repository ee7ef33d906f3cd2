/* The files that a solve writes. */
#pragma once

#include "master/solve.h"

/* The incumbent's copy on disk. */
typedef struct {
    bool stale;
    bool warned;
    double next_save; /* on the wall clock */
} SolutionFile;

/* Can each output and the scratch folder be written, without destroying an input or another output? */
bool check_outputs(const Job *job, Error *error);
/* Fails if the output is this input, which may be NULL. */
bool check_spares_input(const char *output, const char *input, Error *error);
/* Fails if the path is one of the job's inputs or outputs, the checkpoint aside. */
bool check_spares_job(const char *path, const Job *job, Error *error);

/* A pipe, a device or the log is not replaced, so it is written only at the end. */
bool is_stream(const char *path);

/* During the search a failure is only a warning, since a later try may succeed. */
void save_solution(SolutionFile *file, const Job *job, const Outcome *outcome);
/* Paced so that a burst of incumbents costs a small share of the time, however slow the disk is. */
void save_solution_if_due(SolutionFile *file, const Job *job, const Outcome *outcome);

/* At the end. One that fails does not keep the others from being written. */
void write_outputs(SolutionFile *file, const Job *job, const Outcome *outcome, Error *error);
