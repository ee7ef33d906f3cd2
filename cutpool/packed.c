#include "cutpool/packed.h"

#include <math.h>

#include "common/plugin/call.h"
#include "common/plugin/node_view.h"
#include "common/plugin/role.h"
#include "common/plugin/variables.h"

struct PackedCuts {
    PluginInstance instance;
    NodeView view;
    const double *values;
    const CoppiceNode *node; /* NULL until the point has been shown */
};

PackedCuts *packed_cuts_create(Post *post, const Problem *problem)
{
    if (!post_plugin(post) || !post_plugin(post)->expand_cut)
        return NULL;
    PackedCuts *packed = NEW(PackedCuts, 1);
    packed->instance = role_plugin_start(post, problem);
    return packed;
}

void packed_cuts_free(PackedCuts *packed)
{
    if (!packed)
        return;
    plugin_stop(&packed->instance);
    node_view_free(&packed->view);
    free(packed);
}

void packed_cuts_set_point(PackedCuts *packed, const LpPoint *point)
{
    plugin_show_variables(&packed->instance, &point->variables);
    packed->values = point->values;
    packed->node = NULL;
}

static double violation_by_expanding(PackedCuts *packed, const Cut *cut)
{
    Cut *whole = plugin_expand_cut(&packed->instance, cut->packed);
    double violation = whole ? sparse_dot(whole->entries, packed->node->values) +
                                   plugin_variable_activity(&packed->instance, whole) - whole->rhs
                             : 0;
    cut_release(whole);
    return violation;
}

double packed_cut_violation(void *context, const Cut *cut)
{
    PackedCuts *packed = context;
    PluginInstance *instance = &packed->instance;
    if (!packed->node)
        packed->node = show_node(&packed->view, instance, (NodeFacts){.values = packed->values});
    if (!instance->plugin->check_cut)
        return violation_by_expanding(packed, cut);
    double violation = 0;
    CoppiceCall call = call_begin(instance, "check_cut", 0, NULL);
    bool answered = CALL(&call, check_cut, instance->state, cut->packed.data, cut->packed.size,
                         packed->node->values, &violation);
    if (answered && isnan(violation))
        answered = !coppice_fail(&call, COPPICE_FAILED, "the violation is NaN");
    call_free(&call);
    return answered ? violation : 0;
}

void expand_packed_cuts(PackedCuts *packed, CutList *cuts)
{
    int kept = 0;
    for (int k = 0; k < cuts->count; k++) {
        Cut *cut = cuts->items[k];
        if (cut->packed.size == 0) {
            cuts->items[kept++] = cut;
            continue;
        }
        Cut *whole = plugin_expand_cut(&packed->instance, cut->packed);
        if (whole) {
            cuts->items[kept] = plugin_cut_to_model(&packed->instance, whole, cut->scope, cut->source);
            cuts->items[kept++]->finder = cut->finder;
            packed->instance.statistics->counters[POOL_PACKED_CUTS_SERVED]++;
        }
        cut_release(whole);
        cut_release(cut);
    }
    cuts->count = kept;
}
