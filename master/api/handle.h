/* What is behind a Coppice handle, for the files that implement coppice.h. */
#pragma once

#include "common/model/builder.h"
#include "coppice.h"
#include "master/solve.h"

#define FILE_KINDS (COPPICE_SCRATCH_FOLDER + 1)

struct Coppice {
    Options options;
    /* The model is in one of these two: the builder while it is being changed. */
    Model *model;
    ModelBuilder builder;
    char *source_path; /* of the model, which no output may overwrite */
    double *start;
    char *files[FILE_KINDS];
    CoppiceLog *log;
    void *log_context;
    World *world;
    Requests requests;
    Outcome outcome; /* its duals are in the model's own sense */
    ARRAY(CoppiceCondition) conflict;
    Error error;
    bool out_of_memory;
};

/* Runs one call of the API under a memory guard. The task reports a failure in the handle's error. */
CoppiceCode run_call(Coppice *coppice, void (*task)(Coppice *coppice, const void *arguments),
                     const void *arguments);
Warnings handle_warnings(Coppice *coppice);
Warnings handle_progress(Coppice *coppice);
void replace_text(char **text, const char *replacement);
bool require_path(Coppice *coppice, const char *path);

void forget_conflict(Coppice *coppice);

const Model *finished_model(Coppice *coppice);
/* Takes the model, and drops all that referred to the old one. */
void replace_model(Coppice *coppice, Model *model);
