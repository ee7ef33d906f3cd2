/* What the files that call a worker's plugin share. */
#pragma once

#include "common/plugin/call.h"
#include "common/plugin/node_view.h"
#include "cutpool/extreme_points.h"
#include "lp/plugin/hooks.h"

/* A cut as the plugin has been shown it. */
typedef struct {
    CoppiceCut view;
    IntArray columns;
    Cut *cut;
} ShownCut;

typedef ARRAY(ShownCut *) ShownCuts;

struct Hooks {
    PluginInstance instance;
    NodeView view;
    double *incumbent; /* in the original's columns, or NULL */
    CutList lazy_rows; /* from the last point that came to the door */
    bool refused;
    CutList dropped; /* as slack, at the node in hand */
    bool shows_dropped;

    PointStore extreme_points;

    ShownCuts shown, tableau_rows;
    CoppiceTableauRow tableau;
    DoubleArray coefficients, multipliers;
    ARRAY(CoppiceCut) tableau_views;
};

/* The plugin, if it has that callback. */
#define HAS_HOOK(search, hook) ((search)->hooks && (search)->hooks->instance.plugin->hook)

/* A call at the node in hand, which may also submit solutions and set the node's data. */
CoppiceCall begin_node_call(Search *search, const char *hook, unsigned permits);
void end_node_call(Search *search, CoppiceCall *call);
/* The wished bounds, in the searched model's columns. Returns false if they leave no point. */
bool take_bounds(const Search *search, const Wishes *wishes, BoundChanges *bounds);
/* Removes the cuts that presolve has left no entries. Returns false if one of them is violated. */
bool drop_empty_cuts(const Search *search, CutList *cuts);

/* lp_access.c; the first two serve a PluginHost. */
const CoppiceCut *show_lp_cut(void *context, int index);
const CoppiceTableauRow *show_tableau_row(void *context, int column);
const CoppiceCut *show_cut(Search *search, ShownCuts *shown, Cut *cut);
void forget_shown_cuts(ShownCuts *shown);
