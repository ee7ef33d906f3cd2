/* The master's side of checkpoints. Each call does nothing in a job that has no checkpoint file. */
#pragma once

#include "master/master.h"

typedef struct Keeper Keeper;

/* Before the model is read: takes the checkpoint file for this job. */
bool checkpoint_reserve(Master *master);
/* Once the model is known: checks what is in the file, and restores it if the job resumes. */
bool checkpoint_restore(Master *master);
/* Is the search past all that comes before the first epoch? */
bool checkpoint_replaces_preparation(const Master *master);
/* The problem of the epoch that is resumed, once, or NULL. */
Problem *checkpoint_take_problem(Master *master);
/* After the roles of an epoch have been told the incumbent. */
void checkpoint_begin_epoch(Master *master);

void checkpoint_handle(Master *master, Message *message);
void checkpoint_tick(Master *master);
void checkpoint_request(Master *master);

/* Before the roles are stopped. If the search is `cut_short` it is saved, and the manager must be kept for as
 * long as that goes on. */
void checkpoint_end_epoch(Master *master, bool cut_short);
bool checkpoint_needs_manager(const Master *master);
/* Leaves the file up to date and on the disk, unless the solve has failed. The status is what the search has
 * proved, if anything. */
void checkpoint_conclude(Master *master, Status proved);
void checkpoint_release(Master *master);
