#include "master/standing.h"

#include "common/base/numerics.h"
#include "master/gaps.h"
#include "master/goals.h"

static Status limit_reached_now(const Master *master)
{
    const Job *job = master->job;
    if ((job->requests && atomic_load(&job->requests->interrupt)) || poll_says_stop(job->poll))
        return STATUS_INTERRUPTED;
    if (elapsed(master) >= job->options.time_limit)
        return STATUS_TIME_LIMIT;
    if (master->outcome->solutions >= job->options.solution_limit || has_reached_target(master))
        return STATUS_SOLUTION_LIMIT;
    if (master->gauge.pressure == MEMORY_EXHAUSTED)
        return STATUS_MEMORY_LIMIT;
    bool out_of_nodes = master->phase == SEARCHING &&
                        master->outcome->effort.nodes - master->resumed_nodes >= job->options.node_limit;
    return out_of_nodes ? STATUS_NODE_LIMIT : STATUS_UNKNOWN;
}

bool launch_has_failed(const Master *master)
{
    return master->job->transport == TRANSPORT_MPI && poll_says_stop(post_poll(master->post));
}

bool master_has_reached_limit(void *context)
{
    Master *master = context;
    if (master->phase == LOADING || master->phase == BETWEEN_EPOCHS) /* it gets no ticks in its own steps */
        reporter_tick(master);
    if (launch_has_failed(master))
        return true;
    if (master->phase != SEARCHING) /* then the workers and the manager watch it, and can make room */
        gauge_look(&master->gauge);
    if (master->limit == STATUS_UNKNOWN)
        master->limit = limit_reached_now(master);
    return master->limit != STATUS_UNKNOWN;
}

Status proved_status(const Master *master)
{
    const Outcome *outcome = master->outcome;
    if (master->relaxation_unbounded) {
        if (outcome->values)
            return STATUS_UNBOUNDED;
        return master->seeks_feasibility && master->exhausted ? STATUS_INFEASIBLE : STATUS_UNKNOWN;
    }
    if (master->exhausted)
        return outcome->values ? STATUS_OPTIMAL : STATUS_INFEASIBLE;
    bool closed = gap_is_closed(&master->job->options, outcome->objective, master->open_bound);
    return closed && !lists_solutions(master->problem ? &master->problem->options : &master->job->options)
               ? STATUS_OPTIMAL
               : STATUS_UNKNOWN;
}

bool solve_is_over(Master *master)
{
    return master->error->kind != ERROR_NONE || proved_status(master) != STATUS_UNKNOWN ||
           master_has_reached_limit(master);
}

Outcome *master_standing(Master *master)
{
    Outcome *outcome = master->outcome;
    if (outcome->status != STATUS_UNKNOWN)
        return outcome;
    outcome->seconds = elapsed(master);
    double bound = smaller(master->exhausted ? INFINITY : master->open_bound, master->pruned_bound);
    outcome->bound = smaller(larger(master->proved_bound, bound), outcome->objective);
    if (master->relaxation_unbounded)
        outcome->bound = -INFINITY;
    return outcome;
}

void take_progress(Master *master, const Progress *progress)
{
    Outcome *outcome = master->outcome;
    master->open_bound = larger(master->open_bound, progress->bound);
    if (progress->bound < INFINITY)
        master->proved_bound = larger(master->proved_bound, smaller(progress->bound, master->pruned_bound));
    master->exhausted |= progress->finished;
    outcome->open_nodes = progress->open_nodes;
    outcome->effort.nodes = master->earlier_effort.nodes + progress->effort.nodes;
    outcome->effort.lp_iterations = master->earlier_effort.lp_iterations + progress->effort.lp_iterations;
}
