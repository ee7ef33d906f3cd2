#include "lp/path.h"

#include "lp/cutting.h"

void path_forget_annexes(Search *search, int depth)
{
    while (search->annexes.count > 0 && array_last(&search->annexes).depth >= depth)
        annex_free(&search->annexes.items[--search->annexes.count].annex);
}

int path_branchings(const Search *search)
{
    int depth = search->domain->level;
    for (int k = 0; k < search->annexes.count; k++)
        depth -= search->annexes.items[k].annex.is_prelude;
    return depth;
}

Bytes path_node_data(const Search *search)
{
    for (int k = search->annexes.count - 1; k >= 0; k--)
        if (search->annexes.items[k].annex.has_data)
            return search->annexes.items[k].annex.data;
    return (Bytes){0};
}

static PathAnnex *annex_in_hand(Search *search)
{
    bool has_one = search->annexes.count > 0 && array_last(&search->annexes).depth == search->domain->level;
    return has_one ? &array_last(&search->annexes) : NULL;
}

void path_set_node_data(Search *search, Bytes data)
{
    path_forget_annexes(search, search->domain->level);
    array_push(&search->annexes,
               (PathAnnex){search->domain->level,
                           {.data = {COPY(data.data, data.size), data.size}, .has_data = true}});
}

void path_back_up(Search *search, int depth)
{
    while (search->path.count > depth)
        ancestor_release(search->path.items[--search->path.count]);
    if (search->domain->level <= depth)
        return;
    domain_backtrack(search->domain, depth);
    path_forget_annexes(search, depth + 1);
    relaxation_leave_scopes(&search->relaxation, depth);
    cutting_leave_scopes(search->cutting, depth);
}

static void descend(Search *search)
{
    domain_push_level(search->domain);
    cutting_enter_scope(search->cutting, search->domain->level);
}

static int depth_shared_with_path(const Search *search, const Ancestor *ancestor)
{
    while (ancestor &&
           (ancestor->depth > search->path.count || search->path.items[ancestor->depth - 1] != ancestor))
        ancestor = ancestor->parent;
    return ancestor_depth(ancestor);
}

static bool replay(Search *search, Ancestor *ancestor)
{
    descend(search);
    array_push(&search->path, ancestor_retain(ancestor));
    PathAnnex step = {.depth = ancestor->depth};
    if (ancestor_unpack_annex(ancestor, search->model->columns, &step.annex)) {
        relaxation_add_cuts(&search->relaxation, step.annex.rows.items, step.annex.rows.count);
        array_push(&search->annexes, step);
    }
    ancestor_unpack(ancestor, search->model->columns, &search->changes);
    for (int k = 0; k < search->changes.count; k++) {
        PathChange item = search->changes.items[k];
        if (!domain_tighten(search->domain, item.change,
                            item.is_decision ? BY_DECISION : BY_OUTSIDE_ARGUMENT))
            return false;
    }
    return search_propagate(search);
}

bool path_move_to_node(Search *search)
{
    const Node *node = search->node;
    if (!search->plunged && domain_has_pending_bounds(search->domain))
        path_back_up(search, 0);
    int shared = depth_shared_with_path(search, node->parent),
        missing = ancestor_depth(node->parent) - shared;
    path_back_up(search, shared);
    bool feasible = search->plunged && missing == 0 ? !search->domain->infeasible : search_propagate(search);
    if (feasible && missing > 0) {
        Ancestor **way = NEW(Ancestor *, missing), *ancestor = node->parent;
        for (int k = missing - 1; k >= 0; k--, ancestor = ancestor->parent)
            way[k] = ancestor;
        for (int k = 0; feasible && k < missing; k++)
            feasible = replay(search, way[k]);
        free(way);
    }
    if (!feasible || node_is_root(node))
        return feasible;
    descend(search);
    return node->decision.column < 0 || domain_tighten(search->domain, node->decision, BY_DECISION);
}

/* What propagation found is not kept, since it finds it again. Nor are bounds on continuous columns, unless
 * they may be a plugin's choice among equally good solutions. */
Ancestor *path_extend(Search *search)
{
    const Domain *domain = search->domain;
    PathAnnex *own = annex_in_hand(search);
    if (domain->level == 0 && !own)
        return NULL;
    if (domain->level == 0) { /* the root has no record of its own to hold its data */
        descend(search);
        own->depth = 1;
        own->annex.is_prelude = true;
    }
    search->changes.count = 0;
    if (search->node->decision.column >= 0)
        array_push(&search->changes, (PathChange){search->node->decision, true});
    int first = domain->trail.count;
    while (first > 0 && domain->trail.items[first - 1].level == domain->level)
        first--;
    for (int k = first; k < domain->trail.count; k++) {
        BoundChange change = domain->trail.items[k].change;
        if (domain->trail.items[k].reason.kind == REASON_OUTSIDE &&
            (search->model->integer[change.column] || search->hooks))
            array_push(&search->changes, (PathChange){change, false});
    }
    array_push(&search->path, ancestor_create_with(search->node->parent, search->changes.items,
                                                   search->changes.count, own ? &own->annex : NULL));
    return array_last(&search->path);
}

BoundChanges path_global_bounds(const Search *search)
{
    const Domain *domain = search->domain;
    BoundChanges bounds = {0};
    for (int column = 0; column < search->model->columns; column++) {
        if (domain->global_lower[column] > search->model->lower[column])
            array_push(&bounds, (BoundChange){column, false, domain->global_lower[column]});
        if (domain->global_upper[column] < search->model->upper[column])
            array_push(&bounds, (BoundChange){column, true, domain->global_upper[column]});
    }
    return bounds;
}

void path_adopt_global_bounds(Search *search, const BoundChanges *bounds)
{
    for (int k = 0; k < bounds->count; k++)
        domain_tighten_globally(search->domain, bounds->items[k]);
}

int path_decisions(const Search *search)
{
    const Domain *domain = search->domain;
    int decisions = 0, level = 0, levels_with_one = 0;
    bool has_many = search->statistics->counters[KERNEL_SUBTREES] > 0;
    for (int k = 0; has_many && k < domain->trail.count; k++) {
        if (domain->trail.items[k].reason.kind == REASON_DECISION) {
            decisions++;
            levels_with_one += domain->trail.items[k].level > level;
            level = domain->trail.items[k].level;
        }
    }
    return domain->level + decisions - levels_with_one;
}
