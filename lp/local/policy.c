/* Lichtenberger's metaheuristic (8.4). A better incumbent gets a tree with the first radius and fixing. When
 * a tree ends without one, the incumbent is tried again with more fixed and the radius scaled. Workers to
 * spare get trees round the next best solutions. */
#include "lp/local/state.h"

#include "lp/heuristics/heuristic.h"

TreePlan usual_plan(const Search *search)
{
    const LocalTreeOptions *options = &search->options->local;
    return (TreePlan){
        .centre = has_incumbent(search) ? search->incumbent.values : search->local->steering->lp_values,
        .radius = options->radius,
        .fixing = options->fixing,
        .node_limit = options->node_limit,
        .stall_limit = options->stall_limit,
    };
}

void policy_reset(Search *search)
{
    Policy *policy = &search->local->steering->policy;
    policy->plan = usual_plan(search);
    policy->retries = 0;
    policy->centred = search->incumbent.objective;
}

static bool has_room(const Search *search)
{
    int at_once = search->options->local.at_once;
    return search->local->steering->active.count <
           (at_once > 0 ? at_once : post_role_count(search->post, ROLE_WORKER));
}

/* Notes the centre, and says whether it is new. */
static bool is_new_centre(Policy *policy, double objective)
{
    for (int k = 0; k < policy->centres.count; k++)
        if (fabs(policy->centres.items[k] - objective) <= EPSILON)
            return false;
    array_push(&policy->centres, objective);
    return true;
}

void policy_start_trees(Search *search)
{
    Policy *policy = &search->local->steering->policy;
    policy_reset(search);
    is_new_centre(policy, policy->centred);
    tree_create(search, &policy->plan);
    const Elite *elite = &search->heuristics->elite;
    double *centre = NEW(double, search->model->columns);
    TreePlan plan = policy->plan;
    plan.centre = centre;
    for (int k = 0; k < elite->count && has_room(search); k++) {
        if (is_new_centre(policy, elite->members[k].objective)) {
            problem_project(search->problem, elite->members[k].values, centre);
            tree_create(search, &plan);
        }
    }
    free(centre);
}

/* Returns false if the new plan could find nothing that the last tree did not. */
static bool revise_plan(const LocalTreeOptions *options, Policy *policy, bool was_aborted)
{
    TreePlan *plan = &policy->plan;
    int before = plan->radius;
    double scaled = options->radius_factor * before;
    if (scaled > before)
        plan->radius = (int)larger(smaller(ceil(scaled), options->most_radius), before);
    else if (was_aborted)
        plan->radius = (int)smaller(larger(floor(scaled), options->least_radius), before);
    if (was_aborted)
        plan->fixing =
            larger(smaller(plan->fixing + options->fixing_step, options->most_fixing), plan->fixing);
    /* Fixings are drawn at random, so a tightened plan gives another region each time. */
    return plan->radius != before || (plan->fixing > 0 && (was_aborted || policy->retries > 0));
}

void policy_follow_tree(Search *search, const LocalTree *finished)
{
    const LocalTreeOptions *options = &search->options->local;
    Policy *policy = &search->local->steering->policy;
    if (!has_room(search))
        return;
    if (search->incumbent.objective < policy->centred) {
        policy_start_trees(search);
    } else if (policy->retries < options->retries &&
               revise_plan(options, policy, finished->facts.state == COPPICE_TREE_ABORTED)) {
        policy->retries++;
        tree_create(search, &policy->plan);
    }
}
