#include "common/transport/launch.h"

#include "common/base/clock.h"
#include "common/transport/transport.h"

typedef struct {
    const Launch *launch;
    Error outcome;
} Run;

double transport_wall_clock(void *link)
{
    (void)link;
    return wall_seconds();
}

static void run_transport(void *context)
{
    Run *run = context;
    const Launch *launch = run->launch;
    if (launch->transport == TRANSPORT_MPI)
        run_on_mpi(launch, &run->outcome);
    else if (layout_fits(launch->layout, launch->cut_pools, launch->ranks, &run->outcome))
        (launch->transport == TRANSPORT_SEEDED ? run_seeded : run_on_threads)(launch, &run->outcome);
}

bool launch_roles(const Launch *launch, Error *error)
{
    Run run = {.launch = launch};
    if (!memory_guard(run_transport, &run))
        fail(&run.outcome, ERROR_NO_MEMORY, "out of memory");
    return run.outcome.kind == ERROR_NONE || fail(error, run.outcome.kind, "%s", run.outcome.message);
}
