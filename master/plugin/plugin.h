/* The master's side of a plugin: its callbacks there, and what they have asked for. */
#pragma once

#include "common/plugin/call.h"
#include "master/solve.h"

typedef struct Master Master;

typedef struct MasterPlugin {
    PluginInstance instance; /* whose host's context is this */
    CoppicePlugin callbacks;
    PluginBrief brief;
    const Job *job;
    Outcome *outcome;
    Error *error;
    Master *master; /* from `preprocess` on */
    bool owns_state, has_shaped;
    bool needs_extra_rows; /* in the base, since the LP is unbounded without them */

    ARRAY(CoppiceText *) texts; /* open in the callback that is running */
    bool was_stopped;           /* while it read, so that its failure is none */
    Wire packed;

    Preprocessing preprocessing;
    bool *base_columns; /* or NULL */
    double cutoff;      /* in the minimising sense */
    Job narrowed_job;   /* the master's, once the plugin has set a cutoff */
} MasterPlugin;

/* NULL if the job has no plugin. All is borrowed, and a callback's failure goes to the error. */
MasterPlugin *master_plugin_create(const Job *job, Outcome *outcome, Error *error, Poll poll);
void master_plugin_free(MasterPlugin *plugin);

/* Sets the outcome's model from the job: by `read` and `formulate` where the plugin has them. It stays NULL
 * after a failure, or if the poll says stop. */
void master_plugin_load(MasterPlugin *plugin);
/* The two halves of the door: the model, with any generated variables, and then `check`. Each accepts a NULL
 * plugin. */
bool master_model_admits(MasterPlugin *plugin, const Problem *problem, Solution *solution);
bool master_plugin_admits(MasterPlugin *plugin, Solution *solution);
/* After the search. Accepts NULL. */
void master_plugin_print_solution(MasterPlugin *plugin);

/* For the files of this folder. */

#define ONE_PROBLEM "an MPS or LP file holds one problem, so the index must be 0"

CoppiceCall master_call_begin(MasterPlugin *plugin, const char *hook, unsigned permits);
void master_call_free(CoppiceCall *call);
/* The plugin behind a call that has these permits; otherwise fails the call, and gives NULL. */
MasterPlugin *master_behind(CoppiceCall *call, const char *service, unsigned permits);
void close_text(CoppiceText *text);
