#include "master/solve.h"

#include "cutgen/generator.h"
#include "cutgen/pricer.h"
#include "cutpool/pool.h"
#include "cutpool/solution_pool.h"
#include "lp/worker.h"
#include "master/cores.h"
#include "master/master.h"
#include "master/sub_mip.h"
#include "treemanager/manager.h"

static int thread_count(const Options *options)
{
    if (options->threads > 0)
        return options->threads;
    int threads = usable_cores();
    while (!layout_fits(options->layout, options->cut_pools, threads, &(Error){0}))
        threads++;
    return threads;
}

static bool ranks_suit(const Job *job, int ranks, Error *error)
{
    if (job->transport == TRANSPORT_MPI && job->options.threads > 1)
        return fail(error, ERROR_BAD_INPUT, "threads cannot be %d under mpirun; start more ranks instead",
                    job->options.threads);
    if (job->transport == TRANSPORT_MPI && job->options.simulated_ranks > 0)
        return fail(error, ERROR_BAD_INPUT, "simulated-ranks runs in one process; start it without mpirun");
    return layout_fits(job->options.layout, job->options.cut_pools, ranks, error);
}

static void *create_worker(Post *post, const Problem *problem)
{
    return worker_create(post, problem, solve_sub_mip);
}

/* A launch that is `called_off` only lets the other ranks go, so it takes a layout that always fits. */
static bool run_launch(const Job *job, int ranks, bool called_off, Outcome *outcome, Error *error)
{
    Master *master = master_create(job, called_off, outcome, error);
    RoleType worker = worker_role;
    worker.create = create_worker;
    Launch launch = {.transport = job->transport,
                     .world = job->world,
                     .ranks = ranks,
                     .seed = job->seed,
                     .faults = job->faults,
                     .plugin = job->plugin,
                     .plugin_fault = job->plugin_fault,
                     .layout = called_off ? LAYOUT_COMPACT : job->options.layout,
                     .cut_pools = called_off ? 1 : job->options.cut_pools,
                     .group_size = job->options.group_size,
                     .generators = job->options.generators,
                     .roles = {[ROLE_MASTER] = &master_role,
                               [ROLE_MANAGER] = &manager_role,
                               [ROLE_WORKER] = &worker,
                               [ROLE_GENERATOR] = &generator_role,
                               [ROLE_POOL] = &pool_role,
                               [ROLE_PRICER] = &pricer_role,
                               [ROLE_SOLUTION_POOL] = &solution_pool_role},
                     .master = master,
                     .connect = master_connect};
    Error launch_error = {0};
    if (!launch_roles(&launch, &launch_error))
        fail(error, launch_error.kind, "%s", launch_error.message);
    if (launch_error.kind == ERROR_NO_MEMORY)
        master_salvage(master);
    master_free(master);
    return error->kind == ERROR_NONE;
}

bool solve(const Job *job, Outcome *outcome, Error *error)
{
    *outcome = (Outcome){0};
    if (job->transport == TRANSPORT_MPI) {
        int ranks = world_size(job->world);
        bool called_off = world_rank(job->world) == 0 && !ranks_suit(job, ranks, error);
        return run_launch(job, ranks, called_off, outcome, error);
    }
    if (job->ranks == 0 && job->options.simulated_ranks > 0) {
        Job simulated = *job;
        simulated.transport = TRANSPORT_SEEDED;
        simulated.ranks = job->options.simulated_ranks;
        simulated.seed = (uint64_t)job->options.simulation_seed;
        return ranks_suit(job, simulated.ranks, error) &&
               run_launch(&simulated, simulated.ranks, false, outcome, error);
    }
    int ranks = job->ranks > 0 ? job->ranks : thread_count(&job->options);
    return ranks_suit(job, ranks, error) && run_launch(job, ranks, false, outcome, error);
}

void skip_solve(World *world, ErrorKind kind)
{
    Job job = {.transport = TRANSPORT_MPI, .world = world};
    run_launch(&job, world_size(world), true, &(Outcome){0}, &(Error){.kind = kind});
}
