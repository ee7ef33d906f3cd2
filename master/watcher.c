#include "master/watcher.h"
#include "master/standing.h"

#define WATCHING_PAUSE 0.1 /* seconds */

void tell_watcher(Master *master, bool improved)
{
    const Job *job = master->job;
    if (!job->watcher)
        return;
    const Outcome *outcome = master_standing(master);
    CoppiceProgress progress = {.seconds = outcome->seconds,
                                .objective = outcome_shown(outcome, outcome->objective),
                                .bound = outcome_shown(outcome, outcome->bound),
                                .nodes = outcome->effort.nodes,
                                .open_nodes = outcome->open_nodes,
                                .lp_iterations = outcome->effort.lp_iterations,
                                .values = outcome->values,
                                .improved = improved};
    progress.gap = relative_gap(progress.objective, progress.bound);
    master->last_watched = outcome->seconds;
    if (!job->watcher(job->watcher_context, &progress) && master->limit == STATUS_UNKNOWN)
        master->limit = STATUS_INTERRUPTED;
}

void tell_watcher_if_due(Master *master)
{
    if (master->job->watcher && elapsed(master) >= master->last_watched + WATCHING_PAUSE)
        tell_watcher(master, false);
}
