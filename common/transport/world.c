#include "common/transport/world_state.h"

#include "common/base/clock.h"
#include "common/base/memory.h"
#include "common/base/numerics.h"

/* Open MPI leaks from modules that it then unloads, where no suppression can name them. So LeakSanitizer
 * passes over what MPI allocates as it starts, and makes its one check before MPI ends. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define IF_SANITIZED(call) call
#else
#define IF_SANITIZED(call)
#endif

#define NAP_SHARE 0.125
#define SHORTEST_NAP 1e-5
#define LONGEST_NAP_AT_ROLL_CALL 0.005

bool world_was_launched(void)
{
    return getenv("PMIX_RANK") || getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMI_RANK") ||
           getenv("SMPI_GLOBAL_SIZE");
}

/* The number of processes that the launcher says it started, or 0. */
static long launched_size(void)
{
    const char *text = getenv("OMPI_COMM_WORLD_SIZE");
    if (!text)
        text = getenv("PMI_SIZE");
    return text ? strtol(text, NULL, 10) : 0;
}

static bool start_mpi(void)
{
    int threading = 0;
    IF_SANITIZED(__lsan_disable());
    int status = MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading);
    IF_SANITIZED(__lsan_enable());
    return status == MPI_SUCCESS;
}

static int count_ranks_on_host(MPI_Comm communicator)
{
    int count = 1;
    MPI_Comm host = MPI_COMM_NULL;
    if (MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host) == MPI_SUCCESS) {
        MPI_Comm_size(host, &count);
        MPI_Comm_free(&host);
    }
    return count;
}

static World *world_of(MPI_Comm communicator)
{
    World *world = NEW(World, 1);
    world->communicator = communicator;
    MPI_Comm_rank(communicator, &world->rank);
    MPI_Comm_size(communicator, &world->size);
    world->ranks_on_host = count_ranks_on_host(communicator);
    return world;
}

static bool mpi_is_running(void)
{
    int started = 0, finished = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    return started && !finished;
}

World *world_join_communicator(const void *communicator, Error *error)
{
    MPI_Comm given = communicator ? *(const MPI_Comm *)communicator : MPI_COMM_NULL, own = MPI_COMM_NULL;
    int joins_two_groups = 0;
    if (!mpi_is_running())
        fail(error, ERROR_BAD_INPUT, "a program that gives its own communicator must start MPI first");
    else if (given == MPI_COMM_NULL || MPI_Comm_test_inter(given, &joins_two_groups) != MPI_SUCCESS ||
             joins_two_groups)
        fail(error, ERROR_BAD_INPUT, "the communicator is null, or is an intercommunicator");
    else if (MPI_Comm_dup(given, &own) != MPI_SUCCESS)
        fail(error, ERROR_OTHER, "MPI cannot duplicate the communicator");
    else
        return world_of(own);
    return NULL;
}

World *world_join(Error *error)
{
    int started = 0, finished = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    if (finished || (!started && !start_mpi())) {
        fail(error, ERROR_OTHER, "MPI cannot be started%s", finished ? " a second time" : "");
        return NULL;
    }
    World *world = world_of(MPI_COMM_WORLD);
    world->started_mpi = !started;
    if (world->size == 1 && launched_size() > 1) {
        fail(error, ERROR_BAD_INPUT,
             "the launcher started %ld processes, but MPI sees only one: use the mpirun of the MPI that "
             "Coppice was built with, or srun --mpi=pmix",
             launched_size());
        world_leave(world);
        return NULL;
    }
    return world;
}

int world_rank(const World *world)
{
    return world->rank;
}

int world_size(const World *world)
{
    return world->size;
}

int world_ranks_on_host(const World *world)
{
    return world->ranks_on_host;
}

void world_leave(World *world)
{
    if (world && world->communicator != MPI_COMM_WORLD && mpi_is_running())
        MPI_Comm_free(&world->communicator);
    /* MPI_Finalize() may wait for a lost rank for ever, and such a launcher does not need it. */
    if (world && world->started_mpi && !world->has_lost_ranks) {
        IF_SANITIZED(__lsan_do_leak_check());
        MPI_Finalize();
    }
    free(world);
}

void nap_since(double began, double longest)
{
    double seconds = clamp(NAP_SHARE * (wall_seconds() - began), SHORTEST_NAP, longest);
    nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * seconds)}, NULL);
}

/* The analyser knows no way to finish a request but to wait for it. */
/* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker) */

/* Waits without spinning, since rank 0 may come much later than the others. */
bool world_call_roll(World *world, bool has_memory, Error *error)
{
    world->roll_calls++;
    double began = wall_seconds();
    int own = has_memory ? world->size : world->rank, first_without = own;
    MPI_Request request = MPI_REQUEST_NULL;
    int code = MPI_Iallreduce(&own, &first_without, 1, MPI_INT, MPI_MIN, world->communicator, &request);
    for (int done = 0; code == MPI_SUCCESS && !done;) {
        code = MPI_Test(&request, &done, MPI_STATUS_IGNORE);
        if (!done)
            nap_since(began, LONGEST_NAP_AT_ROLL_CALL);
    }
    if (code != MPI_SUCCESS)
        return fail(error, ERROR_OTHER, "MPI cannot connect the ranks");
    return first_without == world->size ||
           fail(error, ERROR_NO_MEMORY, "rank %d is out of memory", first_without);
}

/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */

int64_t world_roll_calls(const World *world)
{
    return world->roll_calls;
}
