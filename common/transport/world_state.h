/* What the two files that call MPI share. */
#pragma once

#include <mpi.h>

#include "common/transport/world.h"

struct World {
    MPI_Comm communicator; /* MPI_COMM_WORLD, or a duplicate of the program's */
    int rank, size, ranks_on_host;
    int64_t roll_calls;
    bool started_mpi;
    bool has_lost_ranks; /* under a launcher that goes on without them */
};

/* A blocking call would burn a core, so a rank that waits sleeps for a share of the time that it has waited.
 */
void nap_since(double began, double longest);
