/* A plugin as one role holds it: its private state, and the translation between the model that it formulated
 * and the one that is searched. While a plugin has callbacks in the search, presolve removes a column only by
 * fixing it, so each column that is left means what it did. */
#pragma once

#include "common/base/error.h"
#include "common/base/random.h"
#include "common/model/bound.h"
#include "common/model/variable.h"
#include "common/presolve/problem.h"
#include "coppice.h"

/* What a role does for the services. Any function may be NULL. Columns are the plugin's, and objectives are
 * in the minimising sense. */
typedef struct {
    void *context;
    void (*fail)(void *context, const Error *error); /* called once, at the first failure */
    bool (*is_superseded)(void *context);
    int64_t (*work)(void *context); /* beside what the plugin has booked */
    bool (*submit)(void *context, const double *values);
    const double *(*incumbent)(void *context);
    double (*cutoff)(void *context);
    const CoppiceCut *(*cut)(void *context, int index);
    const CoppiceTableauRow *(*tableau_row)(void *context, int column);
} PluginHost;

typedef struct {
    /* The role fills these. All is borrowed. */
    const CoppicePlugin *plugin;
    const PluginBrief *brief;
    Statistics *statistics;
    Poll poll;
    Random random;
    int workers;
    PluginHost host;

    void *state;
    Error error; /* once it is set, no callback is called again */
    int64_t work;
    const double *debug_solution; /* or NULL */
    bool allows_dual_reductions;

    /* If the plugin prices: the generated variables of the point that callbacks are shown, or submit. */
    Assignments *point;

    const Model *original; /* NULL until plugin_set_model() */
    CoppiceModel view;
    const Problem *problem; /* NULL until plugin_start() */
    int *place;             /* of each original column in the searched model, or -1 */
    double *fixed;          /* the value of each that has none */
} PluginInstance;

/* Does it have callbacks that see the columns during the search, beyond whole solutions? Accepts NULL. */
bool plugin_sees_search(const CoppicePlugin *plugin);
/* Turns off whatever its callbacks would make invalid. Accepts NULL. */
void plugin_restrict(const CoppicePlugin *plugin, Options *options, PresolveSettings *settings);

/* The view borrows the model, except for costs that are maximised. */
CoppiceModel model_view(const Model *model);
void model_view_free(CoppiceModel *view);

void plugin_set_model(PluginInstance *instance, const Model *original);
/* For a role other than the master: takes the problem and its brief, and makes the state. */
void plugin_start(PluginInstance *instance, const Problem *problem);
/* Destroys the state too. */
void plugin_stop(PluginInstance *instance);

/* A cut on the plugin's columns as one on the searched model's. It may have no entries left. */
Cut *plugin_cut_to_model(const PluginInstance *instance, const Cut *cut, Scope scope, Component source);
/* The reverse, as a view that borrows the cut, and `columns` until that is next used. */
CoppiceCut plugin_cut_view(const PluginInstance *instance, const Cut *cut, const double *values,
                           IntArray *columns);
