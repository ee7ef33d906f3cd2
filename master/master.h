/* The master: it reads the input, begins and ends the epochs of the search, and owns the incumbent, the
 * limits and the output. */
#pragma once

#include "master/solve.h"

typedef struct Master Master;

extern const RoleType master_role;

/* The clock of the time limit starts here. The master fills the outcome and the error as it runs. If the
 * solve is `called_off`, it only ends the launch, with the error as it stands. */
Master *master_create(const Job *job, bool called_off, Outcome *outcome, Error *error);
void master_connect(void *role, Post *post);
/* After a launch that has ended for lack of memory: saves the incumbent, if what was freed is enough. */
void master_salvage(Master *master);
/* After the launch, which borrows the master's problem. */
void master_free(Master *master);
