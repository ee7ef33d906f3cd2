/* What the files of the master role share. */
#pragma once

#include "common/base/clock.h"
#include "common/plugin/variables.h"
#include "common/transport/gauge.h"
#include "lp/heuristics/elite.h"
#include "master/checkpoint/checkpoint.h"
#include "master/master.h"
#include "master/outputs.h"
#include "master/progress.h"
#include "master/report/reporter.h"

/* Work that is long, or that replaces the roles, is done in steps. The rest is done in handlers and ticks,
 * which also run while a worker on this rank is busy. */
typedef enum {
    CALLED_OFF,
    LOADING,
    BETWEEN_EPOCHS,
    SEARCHING,
    STOPPING_SEARCH,  /* workers, generators and pools */
    STOPPING_MANAGER, /* last, and from below, so that each has heard what its crew had left */
    ENDED,
} Phase;

struct Master {
    const Job *job;
    Outcome *outcome;
    Error *error;
    Post *post;
    Phase phase;
    double started;
    double *start; /* until it has been tried */
    Assignments start_variables;
    Elite elite;
    double *debug_solution;
    struct MasterPlugin *plugin; /* or NULL */
    double last_watched;
    MemoryGauge gauge;
    ProgressTable table;
    SolutionFile solution_file;
    Reporter reporter;
    Keeper *keeper;        /* of the checkpoint, or NULL */
    int64_t resumed_nodes; /* which the node limit does not count */

    Status limit;              /* the first that was reached */
    bool relaxation_unbounded; /* so any solution proves the model unbounded, and the objective is dropped */
    double open_bound;         /* of the nodes that are left */
    double pruned_bound;       /* of those that were pruned, and of the solutions */
    double proved_bound; /* the best that both have allowed at once; a later incumbent's gap cannot undo it */

    Problem *problem; /* of the latest epoch */
    bool seeks_feasibility;
    bool distrusts_presolve;
    bool has_lost_root; /* in this epoch, so the search must begin afresh */
    int roots_lost;     /* in earlier ones */
    bool exhausted;     /* the epoch has nothing left to search */
    Message restart;    /* the request that ends the epoch, if it is of that kind */
    Effort earlier_effort;
    int64_t earlier_work;
    bool has_shared_root_basis;
    bool owes_incumbent, owes_cutoff; /* to the workers, who hear of solutions at a bounded rate */
    double next_announcement;
    int running_managers; /* the first ones, which have not been stopped */
    int farewells_due;
    double patience_ends;
};

static inline double elapsed(const Master *master)
{
    return wall_seconds() - master->started;
}

static inline bool is_pure_lp(const Master *master)
{
    return model_is_lp(master->outcome->model) && !plugin_prices(master->job->plugin);
}
