/* The trees as bytes, which ride with the rest in a snapshot. So a checkpoint, or a lease that is taken from
 * a lost rank, loses no more than the stints that were under way. */
#include "lp/local/state.h"

#include <limits.h>

#include "common/wire/lasting.h"

static void wire_facts(Wire *wire, LocalTree *tree)
{
    wire_enum(wire, &tree->facts.state, COPPICE_TREE_ABORTED + 1);
    wire_int(wire, &tree->facts.radius);
    wire_int(wire, &tree->facts.fixed_columns);
    wire_int64(wire, &tree->facts.nodes);
    wire_int64(wire, &tree->facts.nodes_since_improvement);
    wire_double(wire, &tree->facts.objective);
    wire_int64(wire, &tree->node_limit);
    wire_int64(wire, &tree->stall_limit);
}

/* With those that are on loan. They are borrowed, so only the array is to be freed. */
static Stint all_parts(const Search *search, const LocalTree *tree)
{
    Stint all = {0};
    for (int k = 0; k < tree->parts.count; k++)
        array_push(&all.parts, *(const Subtree *)tree->parts.items[k].item);
    for (int worker = 0; worker < post_role_count(search->post, ROLE_WORKER); worker++) {
        const Loan *loan = &search->local->steering->loans[worker];
        bool counts =
            loan->is_answered && !loan->answer.incomplete && is_safe_to_count(search, &loan->answer);
        const Stint *stint = counts ? &loan->answer : &loan->stint;
        for (int k = 0; loan->tree == tree && k < stint->parts.count; k++)
            array_push(&all.parts, stint->parts.items[k]);
    }
    return all;
}

static void wire_open_part(Wire *wire, const Search *search, LocalTree *tree)
{
    wire_cut(wire, &tree->inverse, search->model->columns);
    Stint all = wire->reading ? (Stint){0} : all_parts(search, tree);
    wire_array(wire, &all.parts);
    for (int k = 0; k < all.parts.count; k++)
        wire_subtree_record(wire, &all.parts.items[k]);
    if (wire->reading)
        tree_add_parts(tree, &all);
    array_free(&all.parts);
}

static void wire_policy(Wire *wire, Policy *policy)
{
    wire_index(wire, &policy->plan.radius, INT_MAX);
    wire_double(wire, &policy->plan.fixing);
    wire_require(wire, policy->plan.fixing >= 0 && policy->plan.fixing <= 1);
    wire_int(wire, &policy->retries);
    wire_double(wire, &policy->centred);
}

void wire_trees(Wire *wire, const Search *search)
{
    wire_revision(wire, 1);
    Steering *steering = search->local->steering;
    wire_array(wire, &steering->trees);
    for (int index = 0; index < steering->trees.count; index++) {
        if (wire->reading)
            steering->trees.items[index] = COPY(&(LocalTree){.facts.index = index}, 1);
        LocalTree *tree = steering->trees.items[index];
        wire_facts(wire, tree);
        if (tree->facts.state == COPPICE_TREE_ACTIVE)
            wire_open_part(wire, search, tree);
    }
    wire_index(wire, &steering->announced, steering->trees.count + 1);
    wire_array(wire, &steering->active);
    for (int k = 0; k < steering->active.count; k++)
        wire_index(wire, &steering->active.items[k], steering->trees.count);
    wire_policy(wire, &steering->policy);
}
