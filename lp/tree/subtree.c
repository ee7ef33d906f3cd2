#include "lp/tree/subtree.h"

#include <limits.h>

#include "common/base/index_map.h"
#include "common/base/numerics.h"
#include "common/wire/lasting.h"

/* The shared objects of one kind that have gone by, numbered in that order. */
typedef struct {
    IndexMap numbers; /* when writing, of those that may come again */
    int written;
    ARRAY(void *) items; /* when reading */
} Seen;

typedef struct {
    Wire wire;
    const Model *model;
    Seen ancestors, starts, cuts, variables;
    PathChanges scratch;
} Packer;

enum { REFERENCE_TO_NOTHING, REFERENCE_TO_NEW, FIRST_NUMBERED_REFERENCE };

/* Returns true if the object is new: its contents come next, and a reader then lists it in `seen->items`. */
static bool wire_reference(Wire *wire, Seen *seen, void **object, bool is_shared)
{
    int code = REFERENCE_TO_NOTHING;
    if (!wire->reading && *object) {
        code = is_shared ? index_map_find(&seen->numbers, (uintptr_t)*object) + FIRST_NUMBERED_REFERENCE
                         : REFERENCE_TO_NEW;
        if (code == REFERENCE_TO_NEW && is_shared)
            index_map_put(&seen->numbers, (uintptr_t)*object, seen->written);
        seen->written += code == REFERENCE_TO_NEW;
    }
    wire_index(wire, &code, seen->items.count + FIRST_NUMBERED_REFERENCE);
    if (wire->reading)
        *object =
            code >= FIRST_NUMBERED_REFERENCE ? seen->items.items[code - FIRST_NUMBERED_REFERENCE] : NULL;
    return code == REFERENCE_TO_NEW;
}

static void wire_shared_cut(Packer *packer, Cut **cut)
{
    Wire *wire = &packer->wire;
    void *object = *cut;
    if (wire_reference(wire, &packer->cuts, &object, true)) {
        wire_cut(wire, cut, packer->model->columns);
        if (wire->reading)
            array_push(&packer->cuts.items, *cut);
    } else if (wire->reading && wire_require(wire, object != NULL)) {
        *cut = cut_retain(object);
    }
}

static void wire_shared_variable(Packer *packer, PricedVariable **variable)
{
    Wire *wire = &packer->wire;
    void *object = *variable;
    if (wire_reference(wire, &packer->variables, &object, true)) {
        wire_variable(wire, variable);
        if (wire->reading)
            array_push(&packer->variables.items, *variable);
    } else if (wire->reading && wire_require(wire, object != NULL)) {
        *variable = variable_retain(object);
    }
}

static void wire_start_variables(Packer *packer, StartVariables **link)
{
    Wire *wire = &packer->wire;
    bool present = *link != NULL;
    wire_bool(wire, &present);
    if (!present)
        return;
    StartVariables *variables = *link = *link ? *link : NEW(StartVariables, 1);
    wire_array(wire, variables);
    for (int k = 0; k < variables->count; k++) {
        wire_shared_variable(packer, &variables->items[k].variable);
        wire_bool(wire, &variables->items[k].is_basic);
    }
}

static void wire_warm_start(Packer *packer, WarmStart **link)
{
    Wire *wire = &packer->wire;
    void *object = *link;
    if (!wire_reference(wire, &packer->starts, &object, *link && (*link)->references > 1)) {
        if (wire->reading && (*link = object) != NULL)
            (*link)->references++;
        return;
    }
    int cut_count = *link ? (*link)->cut_count : 0;
    wire_count(wire, &cut_count);
    if (!*link) {
        *link = warm_start_create(packer->model, cut_count, 0);
        array_push(&packer->starts.items, *link);
    }
    wire_double(wire, &(*link)->objective);
    wire_raw(wire, warm_start_status_bits(*link), warm_start_status_size(packer->model));
    for (int k = 0; k < cut_count; k++)
        wire_shared_cut(packer, &(*link)->cuts[k]);
    wire_start_variables(packer, &(*link)->variables);
}

static void wire_ancestor_contents(Packer *packer, Ancestor **link)
{
    Wire *wire = &packer->wire;
    int depth = ancestor_depth(*link), size = *link ? (*link)->size : 0;
    wire_index(wire, &depth, INT_MAX);
    wire_count(wire, &size);
    if (!*link) {
        *link = ancestor_allocate(depth, size);
        array_push(&packer->ancestors.items, *link);
    }
    wire_raw(wire, (*link)->changes, (size_t)size);
    if (wire->reading)
        wire_require(wire, depth > 0 && ancestor_unpack(*link, packer->model->columns, &packer->scratch));
}

/* Goes up from a node until it meets the root or an ancestor that has gone by. */
static void wire_ancestors(Packer *packer, Ancestor **link)
{
    Wire *wire = &packer->wire;
    const Ancestor *child = NULL;
    void *object = *link;
    while (wire_reference(wire, &packer->ancestors, &object, *link && (*link)->references > 1)) {
        wire_ancestor_contents(packer, link);
        wire_require(wire, !child || (*link)->depth == child->depth - 1);
        child = *link;
        link = &(*link)->parent;
        object = *link;
    }
    if (wire->reading && wire_require(wire, !child || ancestor_depth(object) == child->depth - 1))
        *link = ancestor_retain(object);
}

static void wire_float(Wire *wire, float *value)
{
    double wide = *value;
    wire_double(wire, &wide);
    *value = (float)wide;
}

static void wire_node(Packer *packer, Node *node)
{
    Wire *wire = &packer->wire;
    wire_ancestors(packer, &node->parent);
    wire_warm_start(packer, &node->start);
    bool has_decision = node->decision.column >= 0;
    wire_bool(wire, &has_decision);
    if (has_decision)
        wire_bound_change(wire, &node->decision, packer->model->columns);
    wire_double(wire, &node->bound);
    wire_float(wire, &node->estimate);
    wire_float(wire, &node->distance);
    wire_float(wire, &node->infeasibility);
    wire_bool(wire, &node->doubted);
    wire_require(wire, !isnan(node->bound));
}

static void forget(Seen *seen)
{
    index_map_free(&seen->numbers);
    array_free(&seen->items);
}

/* The nodes of a large tree are scattered, and packing would wait for memory at each. The nearer a node's
 * turn, the further up its path is fetched, always by links that were fetched before. GCC drops a call that
 * only prefetches, unless it is inlined. */
__attribute__((always_inline)) static inline void fetch_ahead(const NodeList *nodes, int position)
{
    enum { LEAD = 3, LEVELS = 8 };
    if (position + (LEVELS + 1) * LEAD >= nodes->count)
        return;
    __builtin_prefetch(nodes->items[position + (LEVELS + 1) * LEAD]);
    __builtin_prefetch(nodes->items[position + LEVELS * LEAD]->start);
    for (int level = 0; level < LEVELS; level++) {
        const Ancestor *ancestor = nodes->items[position + (LEVELS - level) * LEAD]->parent;
        for (int step = 0; step < level && ancestor; step++)
            ancestor = ancestor->parent;
        __builtin_prefetch(ancestor);
    }
}

static void wire_subtree(Packer *packer, BoundChanges *global_bounds, NodeList *nodes)
{
    Wire *wire = &packer->wire;
    wire_revision(wire, 1);
    wire_bound_changes(wire, global_bounds, packer->model->columns);
    wire_array(wire, nodes);
    for (int k = 0; k < nodes->count && !wire->failed; k++) {
        if (wire->reading)
            nodes->items[k] = node_create((Node){.decision = NO_DECISION});
        else
            fetch_ahead(nodes, k);
        wire_node(packer, nodes->items[k]);
    }
    forget(&packer->ancestors);
    forget(&packer->starts);
    forget(&packer->cuts);
    forget(&packer->variables);
    array_free(&packer->scratch);
}

Subtree subtree_pack(const Model *model, const BoundChanges *global_bounds, const NodeList *nodes)
{
    Packer packer = {.model = model};
    wire_subtree(&packer, (BoundChanges *)global_bounds, (NodeList *)nodes);
    Subtree subtree = {.nodes = packer.wire.bytes, .bound = INFINITY, .open_nodes = nodes->count};
    for (int k = 0; k < nodes->count; k++)
        subtree.bound = smaller(subtree.bound, nodes->items[k]->bound);
    return subtree;
}

bool subtree_unpack(const Model *model, Bytes bytes, BoundChanges *global_bounds, NodeList *nodes)
{
    if (bytes.size == 0) {
        array_push(nodes, node_create((Node){.decision = NO_DECISION, .bound = -INFINITY}));
        return true;
    }
    Packer packer = {.wire = wire_reader(bytes), .model = model};
    wire_subtree(&packer, global_bounds, nodes);
    while (packer.wire.failed && nodes->count > 0)
        node_free(nodes->items[--nodes->count]);
    return !packer.wire.failed;
}

Bytes node_pack(const Model *model, const BoundChanges *global_bounds, Node *node)
{
    return subtree_pack(model, global_bounds, &(NodeList){&node, 1, 1}).nodes;
}

Node *node_unpack(const Model *model, Bytes bytes, BoundChanges *global_bounds)
{
    NodeList nodes = {0};
    subtree_unpack(model, bytes, global_bounds, &nodes);
    Node *node = nodes.count == 1 ? nodes.items[--nodes.count] : NULL;
    while (nodes.count > 0)
        node_free(nodes.items[--nodes.count]);
    array_free(&nodes);
    return node;
}
