/* A plugin's events of local branching, and the services by which it steers. */
#include "lp/local/state.h"

#include "common/plugin/given.h"
#include "lp/plugin/state.h"

/* The plugin's host is the search. */
static Search *steered_by(CoppiceCall *call, const char *service)
{
    return call_permits(call, service, MAY_STEER) ? call->instance->host.context : NULL;
}

static void call_for_tree(Search *search, const char *hook, CoppiceTreeCallback *callback,
                          const LocalTree *tree)
{
    CoppiceCall call = call_begin(&search->hooks->instance, hook, MAY_SUBMIT | MAY_STEER, NULL);
    CALL_FUNCTION(&call, callback, call.instance->state, &tree->facts);
    call_free(&call);
}

#define CALL_FOR_TREE(search, hook, tree)                                                                    \
    call_for_tree(search, #hook, (search)->hooks->instance.plugin->hook, tree)

void event_initial_solution(Search *search)
{
    if (!HAS_HOOK(search, initial_solution)) {
        policy_start_trees(search);
        return;
    }
    CoppiceCall call = begin_node_call(search, "initial_solution", MAY_STEER);
    call.permits &= ~(unsigned)MAY_SET_DATA;
    CALL(&call, initial_solution, call.instance->state, call.node);
    end_node_call(search, &call);
}

void event_tree_created(Search *search, const LocalTree *tree)
{
    if (HAS_HOOK(search, tree_created))
        CALL_FOR_TREE(search, tree_created, tree);
}

void event_new_node(Search *search, const LocalTree *tree)
{
    if (HAS_HOOK(search, new_node))
        CALL_FOR_TREE(search, new_node, tree);
}

void event_tree_finished(Search *search, const LocalTree *tree)
{
    if (HAS_HOOK(search, tree_finished))
        CALL_FOR_TREE(search, tree_finished, tree);
    else
        policy_follow_tree(search, tree);
}

CoppiceNeighbourhood coppice_neighbourhood(CoppiceCall *call)
{
    const Search *search = steered_by(call, __func__);
    TreePlan plan = search ? usual_plan(search) : (TreePlan){0};
    return (CoppiceNeighbourhood){.radius = plan.radius,
                                  .fixing = plan.fixing,
                                  .node_limit = plan.node_limit,
                                  .stall_limit = plan.stall_limit};
}

/* Only a sum that is whole in every solution has an exact inverse. */
static bool is_sound(CoppiceCall *call, const CoppiceNeighbourhood *wanted)
{
    const char *service = "coppice_create_local_tree";
    if (!wanted)
        return call_misuse(call, service, "there is no neighbourhood");
    if (!ROOM_IS_CLEAR(wanted))
        return call_misuse(call, service, ROOM_IS_USED);
    if (wanted->radius < 0 || !(wanted->fixing >= 0 && wanted->fixing <= 1))
        return call_misuse(call, service, "the radius is negative, or the fixing is not between 0 and 1");
    if (wanted->length < 0 ||
        (wanted->length > 0 && (!wanted->columns || !(fabs(wanted->upper) < HUGE_VALUE))))
        return call_misuse(call, service, "the row lacks its entries or a finite bound");
    for (int k = 0; k < wanted->length; k++) {
        if (!call_has_column(call, service, wanted->columns[k]))
            return false;
        double value = wanted->values ? wanted->values[k] : 1;
        if (!call->instance->view.integer[wanted->columns[k]] || value != rint(value) ||
            fabs(value) > HUGE_VALUE)
            return call_misuse(call, service, "column %d is not an integer one, or its entry %g is not whole",
                               wanted->columns[k], value);
    }
    return true;
}

/* In the searched model's columns. */
static Cut *own_row(const PluginInstance *instance, const CoppiceNeighbourhood *wanted)
{
    int columns = instance->problem->model->columns;
    double *value = NEW(double, columns), rhs = wanted->upper;
    for (int k = 0; k < wanted->length; k++) {
        int column = wanted->columns[k];
        double entry = wanted->values ? wanted->values[k] : 1;
        if (instance->place[column] < 0)
            rhs -= entry * instance->fixed[column];
        else
            value[instance->place[column]] += entry;
    }
    Cut *row = cut_create_dense(value, columns, rhs, SCOPE_GLOBAL, BRANCHING_OBJECTS);
    free(value);
    return row;
}

int coppice_create_local_tree(CoppiceCall *call, const CoppiceNeighbourhood *neighbourhood)
{
    Search *search = steered_by(call, __func__);
    if (!search || !is_sound(call, neighbourhood))
        return -1;
    double *centre = COPY(usual_plan(search).centre, search->model->columns);
    if (neighbourhood->centre)
        problem_project(search->problem, neighbourhood->centre, centre);
    Cut *row = neighbourhood->length > 0 ? own_row(call->instance, neighbourhood) : NULL;
    const LocalTree *tree = tree_create(
        search,
        &(TreePlan){.centre = centre,
                    .radius = neighbourhood->radius,
                    .fixing = neighbourhood->fixing,
                    .own_row = row,
                    .node_limit = neighbourhood->node_limit > 0 ? neighbourhood->node_limit : INT64_MAX,
                    .stall_limit = neighbourhood->stall_limit > 0 ? neighbourhood->stall_limit : INT64_MAX});
    cut_release(row);
    free(centre);
    return tree ? tree->facts.index : -1;
}

void coppice_abort_local_tree(CoppiceCall *call, int index)
{
    Search *search = steered_by(call, __func__);
    if (search && coppice_local_tree(call, index))
        tree_abort(search, search->local->steering->trees.items[index]);
    else if (search)
        call_misuse(call, __func__, "there is no tree %d", index);
}

const CoppiceLocalTree *coppice_local_tree(CoppiceCall *call, int index)
{
    const Search *search = steered_by(call, __func__);
    if (!search || index < 0 || index >= search->local->steering->trees.count)
        return NULL;
    return &search->local->steering->trees.items[index]->facts;
}
