#include "lp/tree/queue.h"

#include "common/base/numerics.h"

/* A pass over all the nodes is paid for once a node has been chosen for every so many of them. */
enum { NODES_PER_TURN_OF_UPKEEP = 64 };
enum { MOST_NODES_IN_A_HAND = 1024 };

static Outlook node_outlook(const Node *node)
{
    return (Outlook){.bound = node->bound,
                     .estimate = node->estimate,
                     .infeasibility = node->infeasibility,
                     .depth = node_is_root(node) ? 1 : ancestor_depth(node->parent) + 2,
                     .distance = node->distance};
}

static bool is_shell(const Node *node)
{
    return isnan(node->bound);
}

int queue_slot_count(const NodeQueue *queue)
{
    return queue->plunge.count + queue->by_bound.count;
}

Node *queue_slot(const NodeQueue *queue, int slot)
{
    Node *node = slot < queue->plunge.count ? queue->plunge.items[slot]
                                            : queue->by_bound.items[slot - queue->plunge.count].item;
    return is_shell(node) ? NULL : node;
}

int queue_count(const NodeQueue *queue)
{
    int entries = queue->by_bound.count + queue->candidates.count + queue->waiting.count - queue->shells;
    return queue->plunge.count + (queue->is_ranked ? entries / 2 : entries);
}

double queue_bound(const NodeQueue *queue)
{
    double bound = queue->by_bound.count > 0 ? queue->by_bound.items[0].key : INFINITY;
    for (int k = 0; k < queue->plunge.count; k++)
        bound = smaller(bound, queue->plunge.items[k]->bound);
    return bound;
}

static bool is_upkeep_due(const NodeQueue *queue, int64_t last_turn)
{
    return (queue->turn - last_turn + 1) * NODES_PER_TURN_OF_UPKEEP >= queue_count(queue);
}

/* Candidates and waiting nodes */

static NodePartition partition_of(const NodeQueue *queue)
{
    bool applies = queue->options && queue->options->sub_mip.depth == 0 && !queue->goes_deep;
    return applies ? queue->options->node_partition : PARTITION_OFF;
}

static HeapEntry ranked_entry(const NodeQueue *queue, Node *node)
{
    Outlook outlook = node_outlook(node);
    outlook.turn = queue->turn;
    NodeRank rank = queue->strategy.rank(&outlook, &queue->standing);
    return (HeapEntry){rank.key, rank.tie, node};
}

static void add_ranked(NodeQueue *queue, Node *node)
{
    static const double estimate_share[] = {[PARTITION_BOTH] = 0.5, [PARTITION_ESTIMATE] = 1};
    NodePartition partition = partition_of(queue);
    double value = node->bound + estimate_share[partition] * node->estimate;
    queue->largest_value = larger(queue->largest_value, value);
    if (partition != PARTITION_OFF && value > queue->critical_value)
        heap_push(&queue->waiting, (HeapEntry){value, 0, node});
    else
        heap_push(&queue->candidates, ranked_entry(queue, node));
}

static void drop_leading_shells(NodeQueue *queue, Heap *heap)
{
    for (; heap->count > 0 && is_shell(heap->items[0].item); queue->shells--)
        free(heap_remove(heap, 0).item);
}

/* When no candidate is left, the better part of the range of the waiting nodes takes their place. */
static void promote_waiting_nodes(NodeQueue *queue)
{
    double least = queue->waiting.items[0].key;
    queue->critical_value = least + queue->options->candidate_share * (queue->largest_value - least);
    while (queue->waiting.count > 0 && !(queue->waiting.items[0].key > queue->critical_value)) {
        heap_push(&queue->candidates, ranked_entry(queue, heap_remove(&queue->waiting, 0).item));
        drop_leading_shells(queue, &queue->waiting);
    }
}

/* Adding and purging */

static void add(NodeQueue *queue, Node *node)
{
    heap_push(&queue->by_bound, (HeapEntry){node->bound, node->estimate, node});
    if (queue->is_ranked)
        add_ranked(queue, node);
}

static void admit(NodeQueue *queue, Node *node)
{
    if (node->infeasibility == 0)
        node->infeasibility = (float)queue->infeasibility;
    queue->pushes++;
}

void queue_push(NodeQueue *queue, Node *node)
{
    admit(queue, node);
    add(queue, node);
}

void queue_push_child(NodeQueue *queue, Node *node)
{
    admit(queue, node);
    array_push(&queue->plunge, node);
}

static void end_plunge(NodeQueue *queue)
{
    for (int k = 0; k < queue->plunge.count; k++)
        add(queue, queue->plunge.items[k]);
    queue->plunge.count = 0;
}

/* Leaves the nodes within the cutoff, and returns their largest key. The heap by bound frees the others. */
static double purge_heap(NodeQueue *queue, Heap *heap, double cutoff)
{
    int kept = 0;
    double largest = -INFINITY;
    for (int k = 0; k < heap->count; k++) {
        Node *node = heap->items[k].item;
        if (is_shell(node)) {
            free(node);
        } else if (node->bound <= cutoff) {
            largest = larger(largest, heap->items[k].key);
            heap->items[kept++] = heap->items[k];
        } else if (heap == &queue->by_bound) {
            node_free(node);
        }
    }
    heap->count = kept;
    heap_rebuild(heap);
    return largest;
}

static void purge(NodeQueue *queue, double cutoff)
{
    purge_heap(queue, &queue->candidates, cutoff);
    queue->largest_value = purge_heap(queue, &queue->waiting, cutoff);
    purge_heap(queue, &queue->by_bound, cutoff);
    queue->shells = 0;
    queue->purged_turn = queue->turn;
}

void queue_prune(NodeQueue *queue, double cutoff)
{
    end_plunge(queue);
    purge(queue, cutoff);
}

void queue_prune_if_due(NodeQueue *queue, double cutoff)
{
    if (is_upkeep_due(queue, queue->purged_turn))
        purge(queue, cutoff);
}

/* Choosing */

static void rank_again(NodeQueue *queue, bool is_ranked)
{
    if (queue->shells > 0)
        purge(queue, INFINITY);
    queue->is_ranked = is_ranked;
    queue->candidates.count = queue->waiting.count = 0;
    queue->critical_value = queue->largest_value = -INFINITY;
    queue->ranked_turn = queue->turn;
    queue->ranked_cutoff = queue->standing.cutoff;
    for (int k = 0; is_ranked && k < queue->by_bound.count; k++)
        add_ranked(queue, queue->by_bound.items[k].item);
}

static void review_strategy(NodeQueue *queue, double cutoff)
{
    queue->standing.cutoff = cutoff;
    queue->standing.best_bound = queue_bound(queue);
    NodeStrategy before = queue->strategy;
    queue->strategy = queue->goes_deep ? lifo_strategy : choose_strategy(queue->options, &queue->standing);
    bool is_stale = queue->strategy.reads_cutoff && cutoff != queue->ranked_cutoff &&
                    (isinf(queue->ranked_cutoff) || is_upkeep_due(queue, queue->ranked_turn));
    if (queue->strategy.rank != before.rank || is_stale || (queue->goes_deep && queue->waiting.count > 0))
        rank_again(queue, queue->strategy.rank != rank_by_bound || partition_of(queue) != PARTITION_OFF);
}

/* Any other order could follow an unbounded integer down for ever, so at great depths the best bound has its
 * turns as well. */
static bool is_turn_of_best_bound(const NodeQueue *queue, const Ancestor *previous)
{
    int interval = queue->strategy.best_interval;
    if (interval == 0 && queue->is_ranked && ancestor_depth(previous) > queue->most_steps)
        interval = queue->most_steps;
    return interval > 0 && queue->turn - queue->best_turn >= interval;
}

static bool plunge_goes_on(NodeQueue *queue, const Ancestor *previous)
{
    const Node *next = array_last(&queue->plunge);
    bool is_child = node_is_child_of(next, previous);
    queue->backtracks += !is_child;
    Plunge plunge = {++queue->steps, queue->backtracks, is_child, next->bound};
    return queue->steps != queue->most_steps && queue->strategy.plunges &&
           queue->strategy.plunges(&plunge, &queue->standing);
}

static Node *take_first(NodeQueue *queue, bool by_bound)
{
    queue->backtracks = queue->steps = 0;
    if (by_bound)
        queue->best_turn = queue->turn;
    if (!queue->is_ranked)
        return heap_remove(&queue->by_bound, 0).item;
    if (queue->candidates.count == 0)
        promote_waiting_nodes(queue);
    Node *shell = heap_remove(by_bound ? &queue->by_bound : &queue->candidates, 0).item;
    Node *node = COPY(shell, 1);
    shell->bound = NAN;
    queue->shells++;
    drop_leading_shells(queue, &queue->by_bound);
    drop_leading_shells(queue, &queue->candidates);
    drop_leading_shells(queue, &queue->waiting);
    if (queue->shells > queue_count(queue))
        purge(queue, INFINITY);
    return node;
}

Node *queue_pop(NodeQueue *queue, const Ancestor *previous, double cutoff)
{
    for (;;) {
        review_strategy(queue, cutoff);
        bool by_bound = is_turn_of_best_bound(queue, previous);
        if (queue->plunge.count > 0 && (by_bound || !plunge_goes_on(queue, previous)))
            end_plunge(queue);
        if (queue_slot_count(queue) == 0)
            return NULL;
        Node *node = queue->plunge.count > 0 ? queue->plunge.items[--queue->plunge.count]
                                             : take_first(queue, by_bound);
        if (node->bound <= cutoff) {
            queue->turn++;
            return node;
        }
        node_free(node);
    }
}

/* Sharing */

static NodeRank rank_of(const NodeQueue *queue, Outlook outlook)
{
    return (queue->strategy.rank ? queue->strategy.rank : rank_by_bound)(&outlook, &queue->standing);
}

bool queue_ranks_before(const NodeQueue *queue, const Outlook *a, const Outlook *b)
{
    return ranks_before(rank_of(queue, *a), rank_of(queue, *b));
}

Outlook queue_first_of(const NodeQueue *queue, const NodeList *nodes)
{
    Outlook first = {0};
    for (int k = 0; k < nodes->count; k++) {
        Outlook outlook = node_outlook(nodes->items[k]);
        if (k == 0 || queue_ranks_before(queue, &outlook, &first))
            first = outlook;
    }
    return first;
}

bool queue_prefers(const NodeQueue *queue, const Outlook *other)
{
    double key = rank_of(queue, *other).key;
    for (int k = 0; k < queue->plunge.count; k++)
        if (rank_of(queue, node_outlook(queue->plunge.items[k])).key <= key)
            return false;
    const Heap *heap = queue->is_ranked ? &queue->candidates : &queue->by_bound;
    return heap->count > 0 && key < heap->items[0].key;
}

static void append_sorted(NodeList *nodes, Heap *heap)
{
    heap_sort(heap);
    for (int k = 0; k < heap->count; k++)
        array_push(nodes, heap->items[k].item);
}

NodeList queue_drain(NodeQueue *queue)
{
    queue_prune(queue, INFINITY);
    for (int k = 0; k < queue->waiting.count; k++)
        queue->waiting.items[k] = ranked_entry(queue, queue->waiting.items[k].item);
    NodeList nodes = {0};
    append_sorted(&nodes, queue->is_ranked ? &queue->candidates : &queue->by_bound);
    append_sorted(&nodes, &queue->waiting);
    array_free(&queue->by_bound);
    array_free(&queue->candidates);
    array_free(&queue->waiting);
    queue->infeasibility = 0;
    return nodes;
}

static NodeList take_best_by_bound(NodeQueue *queue, int count)
{
    end_plunge(queue);
    NodeList nodes = {0};
    while (nodes.count < count)
        array_push(&nodes, take_first(queue, true));
    return nodes;
}

void queue_deal(NodeQueue *queue, NodeList *hands, int count)
{
    bool is_large = queue_count(queue) / count > MOST_NODES_IN_A_HAND;
    NodeList nodes = is_large ? take_best_by_bound(queue, count * MOST_NODES_IN_A_HAND) : queue_drain(queue);
    for (int k = 0; k < nodes.count; k++) {
        if (k % count == 0)
            add(queue, nodes.items[k]);
        else
            array_push(&hands[k % count], nodes.items[k]);
    }
    array_free(&nodes);
}

void queue_free(NodeQueue *queue)
{
    queue_prune(queue, NAN); /* no bound is within that */
    array_free(&queue->plunge);
    array_free(&queue->by_bound);
    array_free(&queue->candidates);
    array_free(&queue->waiting);
    queue->critical_value = -INFINITY;
    queue->infeasibility = 0;
}
