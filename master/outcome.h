/* How a solve stands, and at last how it ended. Values are in the internal, minimising sense. */
#pragma once

#include "common/wire/messages.h"
#include "master/listing.h"
#include "master/plugin/results.h"

typedef enum {
    STATUS_UNKNOWN,
    STATUS_OPTIMAL,
    STATUS_INFEASIBLE,
    STATUS_UNBOUNDED,
    STATUS_TIME_LIMIT,
    STATUS_NODE_LIMIT,
    STATUS_MEMORY_LIMIT,
    STATUS_SOLUTION_LIMIT,
    STATUS_INTERRUPTED,
    STATUS_KINDS,
} Status;

extern const char *const status_names[STATUS_KINDS];
extern const char *const role_names[ROLE_KINDS];

typedef struct {
    double seconds, objective;
    char *source;
} IncumbentRecord;

typedef struct {
    Status status;
    double objective; /* INFINITY with no solution, and -INFINITY if the model is unbounded */
    double bound;
    double *values;                /* the best solution, or NULL */
    Assignments variables;         /* of that solution, if a plugin has generated some */
    double *duals, *reduced_costs; /* at the optimum of a model with no integer column, or NULL */
    int64_t solutions;             /* improving ones, not counting the start */
    Listing listing;               /* if several solutions are wanted */
    ARRAY(IncumbentRecord) incumbents;
    int64_t open_nodes;
    Effort effort;
    double seconds;

    LayoutKind layout;
    int ranks;
    int role_counts[ROLE_KINDS];
    Statistics statistics; /* of all roles and epochs */
    Statistics by_role[ROLE_KINDS];
    Timesheet *timesheets;  /* for each rank, of this run; or NULL */
    int64_t unchecked_cuts; /* entered in the live view, in any run */

    const Model *model; /* NULL if the solve ended before the file was read */
    Model *model_read;  /* the same, if it came from a file and so belongs to the outcome */
    PluginOutcome plugin;
} Outcome;

/* An objective or a bound in the model's own sense; NaN where there is none. */
double outcome_shown(const Outcome *outcome, double value);
/* |objective - bound| / |objective|; NaN where that is not finite. */
double relative_gap(double objective, double bound);
/* The integral over time of the incumbent's distance from the last one, as a share of the larger of the two;
 * that share is 1 while there is none, or their signs differ. */
double primal_integral(const Outcome *outcome);
/* The list, or if there is none the best solution alone. An index out of range gives no values. */
int outcome_listed_count(const Outcome *outcome);
Listed outcome_listed(const Outcome *outcome, int index);
void outcome_clear(Outcome *outcome);

static inline const char *layout_name(LayoutKind layout)
{
    return layout == LAYOUT_SPLIT ? "split" : "compact";
}
