#include "lp/restart.h"

#include "lp/heuristics/heuristics.h"
#include "lp/path.h"

/* The share of the integer columns that must be fixed everywhere. */
#define ROOT_FIXED_SHARE 0.1
#define URGENT_FIXED_SHARE 0.4
#define TREE_FIXED_SHARE 0.25
/* How many times the nodes so far the rest of the tree must be expected to take: with that much fixed, and
 * without. */
#define LARGE_TREE 2.0
#define HUGE_TREE 100.0
enum {

    FIRST_LOOK_IN_TREE = 100,  /* nodes */
    LAST_LOOK_IN_TREE = 20000, /* of all workers, whose trees a restart throws away */
    NODES_TO_LEARN_BRANCHING = 1000,
    LONGEST_KEPT_CUT = 100, /* entries, beyond a share of the columns: a kept cut is a row for good */
};
#define KEPT_CUT_DENSITY 0.05

double node_weight(const Node *node)
{
    return ldexp(1, -ancestor_depth(node->parent) - (node->decision.column >= 0));
}

static double fixed_share(const Search *search)
{
    const Domain *domain = search->domain;
    int fixed = 0;
    for (int k = 0; k < search->integers.count; k++) {
        int column = search->integers.items[k];
        fixed += domain->global_lower[column] == domain->global_upper[column] &&
                 search->model->lower[column] < search->model->upper[column];
    }
    return fixed / larger(search->integers.count, 1);
}

/* The tree weight estimate: what is open of this worker's share, over what it has closed. */
static double work_left_over_done(const Search *search)
{
    double open = node_weight(search->node);
    for (int slot = 0; slot < queue_slot_count(&search->queue); slot++)
        if (queue_slot(&search->queue, slot))
            open += node_weight(queue_slot(&search->queue, slot));
    return open / larger(search->leased_weight - open, EPSILON);
}

static bool restart_pays(Search *search)
{
    if (search->domain->level == 0)
        return search->options->root_restarts > 0 && fixed_share(search) >= ROOT_FIXED_SHARE;
    const int64_t *counters = search->statistics->counters;
    /* A restart would forget the regions that local trees have searched. */
    if (search->local || search->options->tree_restarts == 0 || counters[NODES] < FIRST_LOOK_IN_TREE ||
        counters[NODES] < search->next_restart_look ||
        counters[NODES] > LAST_LOOK_IN_TREE / post_role_count(search->post, ROLE_WORKER))
        return false;
    search->next_restart_look = counters[NODES] + counters[NODES] / 4;
    double left = work_left_over_done(search);
    if (fixed_share(search) >= TREE_FIXED_SHARE)
        return left >= LARGE_TREE;
    /* A huge tree is worth beginning again, since its top was built on the least knowledge. */
    return left >= HUGE_TREE && counters[NODES] - counters[KERNEL_NODES] >= NODES_TO_LEARN_BRANCHING;
}

static CutList cuts_to_keep(const Search *search)
{
    const WarmStart *start = search->root_start;
    CutList cuts = {0};
    for (int k = 0; start && k < start->cut_count; k++)
        if (start->cuts[k]->entries.length <= LONGEST_KEPT_CUT + KEPT_CUT_DENSITY * search->model->columns)
            array_push(&cuts, cut_retain(start->cuts[k]));
    return cuts;
}

static bool may_restart(const Search *search)
{
    return component_enabled(search->options, RESTARTS) && search->options->presolve && search->has_had_root;
}

bool restart_is_urgent(const Search *search)
{
    return may_restart(search) && search->options->root_restarts > 0 &&
           fixed_share(search) >= URGENT_FIXED_SHARE;
}

bool restart_if_worthwhile(Search *search)
{
    if (!may_restart(search))
        return false;
    if (search->domain->level == 0) {
        warm_start_release(search->root_start);
        search->root_start = relaxation_save(&search->relaxation);
    }
    if (!restart_pays(search))
        return false;
    Message message = {.kind = MESSAGE_RESTART};
    message.restart = (Restart){.bounds = path_global_bounds(search),
                                .cuts = cuts_to_keep(search),
                                .experience = heuristics_experience(search),
                                .in_tree = search->domain->level > 0};
    for (int k = 0; k < search->integers.count; k++) {
        PseudocostEntry entry = search->pseudocosts.known[search->integers.items[k]];
        entry.column = search->integers.items[k];
        if (entry.way[DOWN].count + entry.way[UP].count > 0)
            array_push(&message.restart.pseudocosts, entry);
    }
    search_halt(search, &message);
    message_clear(&message);
    return true;
}
