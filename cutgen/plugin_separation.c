#include "cutgen/plugin_separation.h"

#include <stdio.h>
#include <string.h>

#include "common/base/clock.h"
#include "common/plugin/call.h"
#include "common/plugin/extra_rows.h"
#include "common/plugin/node_view.h"
#include "common/plugin/role.h"
#include "common/plugin/variables.h"

enum { WORK_PER_COLUMN = 5 };

typedef ARRAY(const CoppiceSeparator *) Routines; /* NULL stands for the extra rows */

struct PluginSeparation {
    Post *post;
    PluginInstance instance;
    NodeView view;
    double *lower, *upper;
    Routines routines;
    const LpPoint *point;
    const CoppiceNode *node; /* NULL until the point has been shown */
    /* The routines take turns across points, so that the last ones run even if every point is superseded. */
    int next, left;
};

static Routines deal_routines(const CoppicePlugin *plugin, const PluginBrief *brief, int share, int shares)
{
    Routines routines = {0};
    if (share == 0 && brief->extra_rows.count > 0)
        array_push(&routines, NULL);
    for (int k = 0; plugin->separators && plugin->separators[k].separate; k++)
        if (k % shares == share)
            array_push(&routines, &plugin->separators[k]);
    return routines;
}

PluginSeparation *plugin_separation_create(Post *post, const Problem *problem, int share, int shares)
{
    if (!post_plugin(post) || !component_enabled(&problem->options, PLUGIN_CUTS))
        return NULL;
    Routines routines = deal_routines(post_plugin(post), &problem->plugin, share, shares);
    if (routines.count == 0)
        return NULL;
    PluginSeparation *separation = NEW(PluginSeparation, 1);
    *separation = (PluginSeparation){.post = post,
                                     .instance = role_plugin_start(post, problem),
                                     .lower = NEW(double, problem->model->columns),
                                     .upper = NEW(double, problem->model->columns),
                                     .routines = routines};
    return separation;
}

void plugin_separation_free(PluginSeparation *separation)
{
    if (!separation)
        return;
    plugin_stop(&separation->instance);
    node_view_free(&separation->view);
    array_free(&separation->routines);
    free(separation->lower);
    free(separation->upper);
    free(separation);
}

void plugin_separation_begin(PluginSeparation *separation, const LpPoint *point)
{
    if (!separation)
        return;
    separation->point = point;
    plugin_show_variables(&separation->instance, &point->variables);
    separation->node = NULL;
    separation->next = separation->left > 0 ? separation->next : 0;
    separation->left = point->separators[PLUGIN_CUTS] ? separation->routines.count : 0;
}

bool plugin_separation_is_due(const PluginSeparation *separation)
{
    return separation && separation->left > 0;
}

static const CoppiceNode *show_point(PluginSeparation *separation)
{
    const LpPoint *point = separation->point;
    const Model *model = separation->instance.problem->model;
    memcpy(separation->lower, model->lower, (size_t)model->columns * sizeof(double));
    memcpy(separation->upper, model->upper, (size_t)model->columns * sizeof(double));
    for (int k = 0; k < point->bounds.count; k++) {
        BoundChange change = point->bounds.items[k].change;
        (change.upper ? separation->upper : separation->lower)[change.column] = change.value;
    }
    NodeFacts facts = {.lower = separation->lower, .upper = separation->upper, .values = point->values};
    CoppiceNode *node = show_node(&separation->view, &separation->instance, facts);
    node->depth = point->branchings;
    node->solves = point->solves;
    separation->instance.statistics->counters[WORK] += WORK_PER_COLUMN * (int64_t)model->columns;
    return node;
}

static void call_separator(PluginSeparation *separation, const CoppiceSeparator *separator, CutList *found)
{
    PluginInstance *instance = &separation->instance;
    char hook[128];
    snprintf(hook, sizeof hook, "the separator %s", separator->name);
    CoppiceCall call = call_begin(instance, hook, MAY_CUT | MAY_CUT_LOCALLY, separation->node);
    if (CALL_FUNCTION(&call, separator->separate, instance->state, separation->node))
        plugin_take_cuts(instance, &call.wishes, separation->point->depth, PLUGIN_CUTS, found);
    call_free(&call);
    instance->statistics->counters[SEPARATORS_INTERRUPTED] += post_holds_advice(separation->post);
}

void plugin_separate_next(PluginSeparation *separation, CutList *found)
{
    double started = wall_seconds();
    int first = found->count;
    if (!separation->node)
        separation->node = show_point(separation);
    const CoppiceSeparator *separator = separation->routines.items[separation->next];
    separation->next = (separation->next + 1) % separation->routines.count;
    separation->left--;
    if (separator)
        call_separator(separation, separator, found);
    else
        separate_extra_rows(&separation->instance, separation->node->values, found);
    statistics_record_call(separation->instance.statistics, PLUGIN_CUTS, started, found->count - first);
}
