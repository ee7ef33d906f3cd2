#pragma once

#include "master/solve.h"

/* Describes the job's checkpoint in its log, and writes the solution and the JSON if it names files for them.
 * It takes no lock, so it works beside the job that is writing the checkpoint. */
bool inspect_checkpoint(const Job *job, Error *error);
