/* One solve from beginning to end: what the public API calls, and what tests of the whole solver call. */
#pragma once

#include <stdatomic.h>

#include "common/transport/launch.h"
#include "master/outcome.h"

/* Set from a signal handler or another thread. */
typedef struct {
    atomic_bool interrupt, save;
} Requests;

/* Only the options and a model are needed: all else may be zero. Under MPI, ranks other than 0 need only the
 * transport and the world. Everything is borrowed. */
typedef struct {
    Options options;
    const Model *model;
    const char *model_path; /* read within the time limit if there is no model; never overwritten */
    const double *start;    /* a value for each column */
    const char *start_path, *debug_solution_path;
    const char *priority_path; /* its hints are added to the model, even to one that is given */
    const char *solution_path, *duals_path, *json_path, *report_path;
    const char *scratch_path; /* the folder for the node file */
    const char *checkpoint_path;

    const CoppicePlugin *plugin;     /* of this version's size; under MPI the other ranks need it too */
    const PluginBrief *plugin_brief; /* with its options, or NULL for their defaults */
    void *plugin_state;              /* the master's, unless `read` makes another */
    const char *plugin_fault;        /* why this rank has no plugin, or NULL */

    TransportKind transport;
    World *world;  /* for TRANSPORT_MPI */
    int ranks;     /* for the others; 0 goes by the option `threads` */
    uint64_t seed; /* of TRANSPORT_SEEDED; the search has its own in the options */
    Faults faults;

    Warnings log, warnings; /* the log receives the progress table and the summary, line by line */
    Warnings notices;       /* what the user needs even without the log */
    Requests *requests;
    CoppiceWatcher *watcher;
    void *watcher_context;
    Poll poll; /* another way to interrupt it, for a solve within a solve */
} Job;

/* Collective under MPI, where only rank 0 gets an outcome. Clear the outcome afterwards, even on failure. */
bool solve(const Job *job, Outcome *outcome, Error *error);
/* On rank 0, in place of solve(): ends the other ranks' call with this kind of error, or with none. */
void skip_solve(World *world, ErrorKind kind);
