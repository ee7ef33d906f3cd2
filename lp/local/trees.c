/* The life of one local tree, on the worker that steers. */
#include "lp/local/state.h"

#include "lp/path.h"

enum { MOST_PARTS_IN_STINT = 8 };

/* A child of the rest's path, with the rest's basis and bound. */
static Node *below_rest(const Node *rest, const BoundChanges *bounds, Annex annex)
{
    PathChanges changes = {0};
    for (int k = 0; bounds && k < bounds->count; k++)
        array_push(&changes, (PathChange){bounds->items[k], true});
    annex.is_prelude = true;
    Node fields = *rest;
    fields.parent = ancestor_create_with(rest->parent, changes.items, changes.count, &annex);
    Node *node = node_create(fields);
    ancestor_release(fields.parent);
    array_free(&changes);
    return node;
}

/* It borrows the row. */
static Annex annex_of_row(Cut **row)
{
    return (Annex){.rows = {.items = row, .count = 1}};
}

/* Frees the node. */
static Subtree pack_alone(const Search *search, Node *node)
{
    BoundChanges global_bounds = path_global_bounds(search);
    Subtree subtree = subtree_pack(search->model, &global_bounds, &(NodeList){.items = &node, .count = 1});
    array_free(&global_bounds);
    node_free(node);
    return subtree;
}

Subtree pack_rest_with(const Search *search, Bytes trees)
{
    return pack_alone(search, below_rest(local_rest(search), NULL, (Annex){.local_trees = trees}));
}

static void add_part(LocalTree *tree, Subtree part)
{
    heap_push(&tree->parts, (HeapEntry){part.bound, (double)-tree->facts.nodes, COPY(&part, 1)});
    tree->facts.open_nodes += part.open_nodes;
    tree->bytes += part.nodes.size;
}

static Subtree remove_best_part(LocalTree *tree)
{
    Subtree *kept = heap_remove(&tree->parts, 0).item, part = *kept;
    free(kept);
    tree->facts.open_nodes -= part.open_nodes;
    tree->bytes -= part.nodes.size;
    return part;
}

static void drop_parts(LocalTree *tree)
{
    while (tree->parts.count > 0)
        free(remove_best_part(tree).nodes.data);
    array_free(&tree->parts);
}

LocalTree *tree_create(Search *search, const TreePlan *plan)
{
    Steering *steering = search->local->steering;
    Region region;
    if (steering->trees.count >= search->options->local.most_trees ||
        !region_create(search, plan, steering->lp_values, &region))
        return NULL;
    LocalTree *tree = NEW(LocalTree, 1);
    *tree = (LocalTree){.facts = {.index = steering->trees.count,
                                  .radius = plan->radius,
                                  .fixed_columns = region.fixings.count,
                                  .objective = NAN},
                        .node_limit = plan->node_limit,
                        .stall_limit = plan->stall_limit,
                        .inverse = cut_retain(region.inverse)};
    add_part(tree,
             pack_alone(search, below_rest(steering->rest, &region.fixings, annex_of_row(&region.row))));
    region_free(&region);
    array_push(&steering->trees, tree);
    array_push(&steering->active, tree->facts.index);
    search->statistics->counters[LOCAL_TREES]++;
    search->statistics->counters[LOCAL_TREE_FIXINGS] += tree->facts.fixed_columns;
    return tree;
}

void tree_add_parts(LocalTree *tree, Stint *stint)
{
    for (int k = 0; k < stint->parts.count; k++)
        add_part(tree, stint->parts.items[k]);
    array_free(&stint->parts);
}

void tree_take_parts(LocalTree *tree, int workers, Stint *stint)
{
    for (int count = (int)clamp(floor((double)tree->parts.count / workers), 1, MOST_PARTS_IN_STINT);
         count > 0; count--)
        array_push(&stint->parts, remove_best_part(tree));
}

void tree_book(Search *search, LocalTree *tree, int64_t nodes, double found)
{
    tree->facts.nodes += nodes;
    tree->facts.nodes_since_improvement += nodes;
    search->statistics->counters[LOCAL_TREE_NODES] += nodes;
    const Model *original = search->problem->original;
    if (isfinite(found) && !(model_switch_sense(original, tree->facts.objective) <= found)) {
        tree->facts.objective = model_switch_sense(original, found);
        tree->facts.nodes_since_improvement = 0;
    }
}

int64_t tree_allowance(const LocalTree *tree)
{
    int64_t in_all = tree->node_limit - tree->facts.nodes,
            in_stall = tree->stall_limit - tree->facts.nodes_since_improvement;
    return in_all < in_stall ? in_all : in_stall;
}

void tree_abort(Search *search, LocalTree *tree)
{
    if (tree->facts.state != COPPICE_TREE_ACTIVE)
        return;
    tree->facts.state = COPPICE_TREE_ABORTED;
    search->statistics->counters[LOCAL_TREES_ABORTED]++;
    drop_parts(tree);
}

void local_limit_memory(Search *search, double bytes)
{
    const Steering *steering = search->local->steering;
    LocalTree *largest = NULL;
    for (int k = 0; k < steering->active.count; k++) {
        LocalTree *tree = steering->trees.items[steering->active.items[k]];
        bytes -= (double)tree->bytes;
        if (!largest || tree->bytes > largest->bytes)
            largest = tree;
    }
    if (largest && bytes < 0)
        tree_abort(search, largest);
}

void tree_review(Search *search, LocalTree *tree)
{
    if (tree->facts.state != COPPICE_TREE_ACTIVE)
        return;
    if (tree->parts.count > 0 && tree->parts.items[0].key > search->incumbent.cutoff)
        drop_parts(tree);
    if (tree->parts.count == 0 && tree->loans == 0) {
        Steering *steering = search->local->steering;
        Node *before = steering->rest;
        steering->rest = below_rest(before, NULL, annex_of_row(&tree->inverse));
        node_free(before);
        tree->facts.state = COPPICE_TREE_SEARCHED;
        search->statistics->counters[LOCAL_TREES_SEARCHED]++;
    } else if (tree_allowance(tree) <= 0) {
        tree_abort(search, tree);
    }
}

void tree_free(LocalTree *tree)
{
    drop_parts(tree);
    cut_release(tree->inverse);
    free(tree);
}
