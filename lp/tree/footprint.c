/* What several nodes share is split evenly among its references, so the nodes' shares add up to the whole. */
#include "lp/tree/footprint.h"

enum { SAMPLE_SIZE = 128, ALLOCATOR_OVERHEAD = 16, HEAP_ENTRIES_PER_NODE = 2 };
#define NEGLIGIBLE_SHARE 1e-3

static double allocated(size_t size)
{
    return (double)size + ALLOCATOR_OVERHEAD;
}

static size_t size_of_entries(SparseVector entries)
{
    return (size_t)entries.length * (sizeof(int) + sizeof(double));
}

static double share_of_cut(const Cut *cut)
{
    return allocated(sizeof(Cut) + cut->packed.size + size_of_entries(cut->entries)) / cut->references;
}

static double share_of_variable(const PricedVariable *variable)
{
    return (allocated(sizeof *variable) + allocated(variable->packed.size) +
            allocated(size_of_entries(variable->entries)) + ALLOCATOR_OVERHEAD) /
           variable->references;
}

static double share_of_start(const WarmStart *start, const Model *model)
{
    double bytes = allocated(sizeof(WarmStart) + (size_t)start->cut_count * sizeof(Cut *) +
                             warm_start_status_size(model));
    if (start->variables)
        bytes += allocated((size_t)start->variables->capacity * sizeof(StartVariable));
    for (int k = 0; start->variables && k < start->variables->count; k++)
        bytes += share_of_variable(start->variables->items[k].variable);
    for (int k = 0; k < start->cut_count; k++)
        bytes += share_of_cut(start->cuts[k]);
    return bytes / start->references;
}

static double share_of_node(const Node *node, const Model *model)
{
    double bytes = allocated(sizeof(Node) + HEAP_ENTRIES_PER_NODE * sizeof(HeapEntry)), share = 1;
    for (const Ancestor *above = node->parent; above && share > NEGLIGIBLE_SHARE; above = above->parent) {
        share /= above->references;
        bytes += share * allocated(sizeof(Ancestor) + (size_t)above->size);
    }
    return bytes + (node->start ? share_of_start(node->start, model) : 0);
}

double queue_footprint(const NodeQueue *queue, const Model *model)
{
    int slots = queue_slot_count(queue), stride = (slots / SAMPLE_SIZE) | 1, sampled = 0;
    double bytes = 0;
    for (int slot = 0; slot < slots; slot += stride, sampled++) {
        const Node *node = queue_slot(queue, slot);
        bytes += node ? share_of_node(node, model) : allocated(sizeof(Node));
    }
    return sampled > 0 ? bytes * slots / sampled : 0;
}
