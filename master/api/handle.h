/* What is behind a Coppice handle, for the files that implement coppice.h. */
#pragma once

#include "common/model/builder.h"
#include "common/options/text.h"
#include "coppice.h"
#include "master/solve.h"

#define FILE_KINDS (COPPICE_SCRATCH_FOLDER + 1)

/* All zeros is none. */
typedef struct {
    CoppicePlugin callbacks; /* a copy, of this version's size */
    PluginBrief brief;       /* with its options as they are set */
    OptionText *option_names;
    void *library;
    void *given_state, *state_read;
    bool formulated; /* the handle's model is its work */
    char *fault;     /* why the last one could not be loaded */
} HeldPlugin;

typedef struct {
    char *name, *value;
} Setting;

struct Coppice {
    Options options;
    ARRAY(Setting) settings; /* the user's, in their order */
    HeldPlugin plugin;
    /* The model is in one of these two: the builder while it is being changed. */
    Model *model;
    ModelBuilder builder;
    CoppiceModel view; /* of the model; all zeros until it is asked for */
    char *source_path; /* of the model, which no output may overwrite */
    double *start;
    char *files[FILE_KINDS];
    CoppiceLog *log;
    void *log_context;
    CoppiceWatcher *watcher;
    void *watcher_context;
    World *world;
    Requests requests;
    Outcome outcome; /* its duals are in the model's own sense */
    ARRAY(CoppiceCondition) conflict;
    ARRAY(CoppiceVariable) shown_variables;
    Error error, first_error;
    bool out_of_memory;
};

/* Runs one call of the API under a memory guard. The task reports a failure in the handle's error. */
CoppiceCode run_call(Coppice *coppice, void (*task)(Coppice *coppice, const void *arguments),
                     const void *arguments);
Warnings handle_warnings(Coppice *coppice);
Warnings handle_progress(Coppice *coppice);
Warnings handle_notices(Coppice *coppice);
void replace_text(char **text, const char *replacement);
bool require_path(Coppice *coppice, const char *path);

void forget_conflict(Coppice *coppice);

const Model *finished_model(Coppice *coppice);
/* Replaces the model by an MPS or LP file. NULL after an error, or if the poll says stop. */
const Model *read_into_handle(Coppice *coppice, const char *path, Poll poll);
/* Takes the model, and drops all that referred to the old one. */
void replace_model(Coppice *coppice, Model *model);
/* Before a change to the model: drops the result, the start and the view. */
void drop_result(Coppice *coppice);
/* These two enclose a change that the builder must make. The caller's arguments may point into the old model
 * or its result, so those go only after it. */
ModelBuilder *begin_change(Coppice *coppice);
void drop_model_and_result(Coppice *coppice);
bool check_row(Coppice *coppice, const char *name, Row row);
/* Solves, and leaves the result in the handle. */
void run_job(Coppice *coppice, const Job *job);
CoppiceCode error_code(const Error *error);

/* Works out the options again, from the defaults, the plugin's defaults and the user's settings. */
void reapply_settings(Coppice *coppice);
void forget_settings(Coppice *coppice, int kept);

void drop_plugin(Coppice *coppice);
void drop_plugin_state(Coppice *coppice);
void lend_plugin(const Coppice *coppice, Job *job);
/* Moves the model that a solve has read or formulated, if any, to the handle, with the plugin's state. */
void take_model_read(Coppice *coppice, Outcome *outcome);
void read_through_plugin(Coppice *coppice, const char *path);
/* Enough of a job for the master's callbacks. */
Job job_outside_solve(Coppice *coppice);
