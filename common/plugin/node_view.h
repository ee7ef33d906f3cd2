/* A node of the searched model, as a plugin sees it. */
#pragma once

#include "common/plugin/instance.h"

/* All zeros until it is first shown. */
typedef struct {
    CoppiceNode node;
    double *lower, *upper, *values, *reduced_costs, *duals;
    int *open, *fractional;
} NodeView;

/* In the searched model's columns and the minimising sense. Only the values are needed. */
typedef struct {
    const double *lower, *upper, *values, *reduced_costs, *duals;
} NodeFacts;

/* Takes time in the searched model's size. The caller fills in the depth, the solves and the data. */
CoppiceNode *show_node(NodeView *view, const PluginInstance *instance, NodeFacts facts);
void node_view_free(NodeView *view);
