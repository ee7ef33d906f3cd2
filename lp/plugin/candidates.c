/* A plugin's branching: its candidates become branching objects, and it may overrule the choices among them.
 */
#include "lp/plugin/state.h"

#include "common/base/clock.h"
#include "lp/branch/object.h"

typedef struct {
    Search *search;
    BranchObjects objects;
    double cutoff; /* when the plugin was shown the node */
} Contest;

static BranchChild take_child(Search *search, CoppiceCall *call, Wishes *wishes)
{
    BranchChild child = {.annex = {.variable_bounds = wishes->variable_bounds,
                                   .data = wishes->data,
                                   .has_data = wishes->has_data}};
    wishes->data = (Bytes){0};
    wishes->variable_bounds = (PricedBounds){0};
    plugin_take_cuts(call->instance, wishes, SCOPE_GLOBAL, BRANCHING_OBJECTS, &child.annex.rows);
    child.pruned = !drop_empty_cuts(search, &child.annex.rows) || !take_bounds(search, wishes, &child.bounds);
    return child;
}

/* A solution that the callback has submitted may have fixed columns, which is no fault of its children. */
static void take_candidate(Contest *branching, CoppiceCall *call, int index)
{
    WishedCandidate *wished = &call->candidates.items[index];
    BranchObject object = {0};
    if (wished->count < 2)
        coppice_fail(call, COPPICE_FAILED, "candidate %d has fewer than two children", index);
    for (int k = 0; k < wished->count; k++) {
        BranchChild child = take_child(branching->search, call, &wished->items[k]);
        if (!child.pruned &&
            child.bounds.count + child.annex.rows.count + child.annex.variable_bounds.count == 0 &&
            !child.annex.has_data && branching->search->incumbent.cutoff == branching->cutoff)
            coppice_fail(call, COPPICE_FAILED, "child %d of candidate %d is the node itself", k, index);
        array_push(&object, child);
    }
    array_push(&branching->objects, object);
}

/* The caller frees the children. */
static CoppiceCandidate show_candidate(const Contest *branching, const BranchObject *object)
{
    CoppiceChild *children = NEW(CoppiceChild, object->count);
    for (int k = 0; k < object->count; k++) {
        const BranchChild *child = &object->items[k];
        double objective = child->pruned ? INFINITY : child->objective;
        children[k] =
            (CoppiceChild){.pruned = child->pruned,
                           .objective = model_switch_sense(branching->search->problem->original, objective),
                           .fractional_count = child->fractional_count};
    }
    return (CoppiceCandidate){(int)(object - branching->objects.items), object->count, children};
}

static bool compare(void *context, const BranchObject *object, const BranchObject *best, bool better)
{
    const Contest *branching = context;
    CoppiceCall call = call_begin(&branching->search->hooks->instance, "compare", 0, NULL);
    CoppiceCandidate shown[] = {show_candidate(branching, object), show_candidate(branching, best)};
    CALL(&call, compare, call.instance->state, &shown[0], &shown[1], &better);
    free((void *)shown[0].children);
    free((void *)shown[1].children);
    call_free(&call);
    return better;
}

static int choose_child(void *context, const BranchObject *chosen, int usual)
{
    const Contest *branching = context;
    CoppiceCall call = call_begin(&branching->search->hooks->instance, "choose_child", 0, NULL);
    CoppiceCandidate shown = show_candidate(branching, chosen);
    int child = usual;
    CALL(&call, choose_child, call.instance->state, &shown, &child);
    if (child < 0 || child >= chosen->count) {
        coppice_fail(&call, COPPICE_FAILED, "child %d is out of range; there are %d", child, chosen->count);
        child = usual;
    }
    free((void *)shown.children);
    call_free(&call);
    return child;
}

bool hooks_branch(Search *search, bool suits_kernel)
{
    if (!HAS_HOOK(search, branch) || !component_enabled(search->options, PLUGIN_BRANCHING))
        return false;
    double started = wall_seconds();
    Hooks *hooks = search->hooks;
    Contest branching = {.search = search, .cutoff = search->incumbent.cutoff};
    CoppiceCall call = begin_node_call(search, "branch", MAY_BRANCH);
    hooks->view.node.suits_kernel = suits_kernel;
    hooks->shows_dropped = true;
    if (CALL(&call, branch, call.instance->state, call.node))
        for (int k = 0; k < call.candidates.count; k++)
            take_candidate(&branching, &call, k);
    hooks->shows_dropped = false;
    end_node_call(search, &call);
    statistics_record_call(search->statistics, PLUGIN_BRANCHING, started, branching.objects.count);
    bool branches = branching.objects.count > 0 && !search->halted;
    if (branches && !search->domain->infeasible)
        branch_on_objects(search, &branching.objects,
                          (BranchJudge){HAS_HOOK(search, compare) ? compare : NULL,
                                        HAS_HOOK(search, choose_child) ? choose_child : NULL, &branching});
    branch_objects_free(&branching.objects);
    return branches;
}
