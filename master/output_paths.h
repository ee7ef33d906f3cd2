/* Where a solve may write. */
#pragma once

#include "master/solve.h"

/* Can each output and the scratch folder be written, without destroying an input or another output? */
bool check_outputs(const Job *job, Error *error);
/* Fails if the output is this input, which may be NULL. */
bool check_spares_input(const char *output, const char *input, Error *error);
/* Fails if the path is one of the job's inputs or outputs, the checkpoint aside. */
bool check_spares_job(const char *path, const Job *job, Error *error);

/* A pipe, a device or the log is not replaced, so it is written only at the end. */
bool is_stream(const char *path);

/* The number goes before the extension, and before both of .sol.gz. The caller frees. */
char *numbered_path(const char *path, int number);
