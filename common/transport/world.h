/* The processes of an MPI job. */
#pragma once

#include <stdint.h>

#include "common/base/error.h"

typedef struct World World;

/* Was this process started by mpirun or srun? */
bool world_was_launched(void);
/* Collective. Starts MPI unless the program has; fails under another MPI's launcher. */
World *world_join(Error *error);
/* The same for the ranks of an MPI_Comm, given by its address, in a program that has started MPI. */
World *world_join_communicator(const void *communicator, Error *error);
int world_rank(const World *world);
int world_size(const World *world);
int world_ranks_on_host(const World *world);
void world_leave(World *world);

/* Collective, and needs no memory. Each launch begins with it, and a rank that lacks the memory to get that
 * far calls it instead, so that the others do not wait for ever. Fails on every rank unless all have memory.
 */
bool world_call_roll(World *world, bool has_memory, Error *error);
int64_t world_roll_calls(const World *world);
