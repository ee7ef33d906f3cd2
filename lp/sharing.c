#include "lp/sharing.h"

#include "lp/local/local.h"
#include "lp/path.h"
#include "lp/plugin/hooks.h"
#include "lp/restart.h"
#include "lp/tree/footprint.h"

#define COPIES_AT_A_REPORT 3   /* the queue itself, the packed nodes and the message */
#define BUDGET_SHARE (1.0 / 6) /* of the rank's limit */
#define LEAST_BUDGET_SHARE (1.0 / 96)
#define LARGEST_BUDGET 0x1p27 /* which takes about half a second to pack */
#define BLOCKS_PER_BUDGET 16
/* Work between exchanges, for each byte of a block; that keeps their cost to a few percent. */
#define WORK_PER_EXCHANGED_BYTE 500
/* A donation also reports the kept nodes if that costs about a hundredth of the work since they last were. */
enum { NODES_ALWAYS_REPORTED = 64, WORK_PER_REPORTED_NODE = 100000 };
#define WEIGHED_SHARE_OF_ROOM 0.25
enum { FEWEST_PUSHES_PER_WEIGHING = 4, MOST_WEIGHINGS_PER_QUEUE = 32 };

Sharing sharing_create(const Search *search)
{
    const Options *options = search->options;
    Sharing sharing = {.gauge = gauge_create(search->post, options), .budget = INFINITY};
    if (options->sub_mip.depth == 0)
        sharing.budget = options->node_memory > 0
                             ? (double)options->node_memory
                             : smaller(BUDGET_SHARE * sharing.gauge.rank_limit, LARGEST_BUDGET);
    sharing.usual_budget = sharing.budget;
    return sharing;
}

static void put_off_exchange(Sharing *sharing, const Search *search, size_t bytes_held)
{
    double bytes = larger((double)bytes_held, sharing->budget / BLOCKS_PER_BUDGET);
    sharing->next_exchange =
        search_total_work(search) + (int64_t)smaller(WORK_PER_EXCHANGED_BYTE * bytes, HUGE_VALUE);
}

static bool holds_root(const Search *search)
{
    for (int slot = 0; slot < queue_slot_count(&search->queue); slot++)
        if (queue_slot(&search->queue, slot) && node_is_root(queue_slot(&search->queue, slot)))
            return true;
    return false;
}

void sharing_accept(Sharing *sharing, Search *search, const Lease *lease)
{
    if (lease->subtree.root.infeasibility > 0)
        search->queue.standing.root = lease->subtree.root;
    search->leased_weight += search_take_subtree(search, lease->subtree.nodes);
    if (lease->subtree.nodes.size == 0)
        sharing->work_at_snapshot = 0;
    /* What a plugin has fixed at the root lives on in the first worker and in its cuts. This one's plugin
     * might keep another optimum, and the two together none. */
    if (lease->subtree.is_outdated && hooks_fix_by_dominance(search) && holds_root(search))
        search_halt(search, &(Message){.kind = MESSAGE_ROOT_LOST});
    sharing->rival = lease->rival;
    sharing->next_weighing = search->queue.pushes + 1;
    put_off_exchange(sharing, search, lease->subtree.nodes.size);
}

static Bytes pack_kept_nodes(Search *search, const BoundChanges *global_bounds)
{
    NodeList kept = {0};
    for (int slot = 0; slot < queue_slot_count(&search->queue); slot++)
        if (queue_slot(&search->queue, slot))
            array_push(&kept, queue_slot(&search->queue, slot));
    for (int k = 0; k < search->unsettled.count; k++)
        array_push(&kept, search->unsettled.items[k]);
    if (search->node)
        array_push(&kept, search->node);
    Bytes bytes = subtree_pack(search->model, global_bounds, &kept).nodes;
    array_free(&kept);
    return bytes;
}

/* Gives away all hands but the first, which is empty. Frees the hands. */
static Report report_on(Sharing *sharing, Search *search, NodeList *hands, int count, bool omits_kept)
{
    BoundChanges global_bounds = path_global_bounds(search);
    Report report = {.omits_kept = omits_kept};
    for (int hand = 1; hand < count; hand++) {
        Subtree subtree = subtree_pack(search->model, &global_bounds, &hands[hand]);
        subtree.first = queue_first_of(&search->queue, &hands[hand]);
        subtree.root = search->queue.standing.root;
        array_push(&report.given, subtree);
        for (int k = 0; k < hands[hand].count; k++) {
            search->leased_weight -= node_weight(hands[hand].items[k]);
            node_free(hands[hand].items[k]);
        }
        array_free(&hands[hand]);
    }
    if (!omits_kept) {
        report.kept = pack_kept_nodes(search, &global_bounds);
        sharing->work_at_snapshot = search_total_work(search);
    }
    array_free(&global_bounds);
    free(hands);
    return report;
}

Report sharing_snapshot(Sharing *sharing, Search *search)
{
    return local_rest(search) ? (Report){.kept = local_pack_rest(search).nodes}
                              : report_on(sharing, search, NULL, 0, false);
}

/* The root itself is never left as the manager's copy: a plugin might fix its columns differently next time.
 */
bool sharing_snapshot_is_cheap(const Sharing *sharing, const Search *search)
{
    int64_t work = search_total_work(search) - sharing->work_at_snapshot;
    return sharing->work_at_snapshot == 0 ||
           queue_count(&search->queue) <= NODES_ALWAYS_REPORTED + work / WORK_PER_REPORTED_NODE;
}

Report sharing_donate(Sharing *sharing, Search *search, int parts)
{
    int count = 1 + (int)clamp(queue_count(&search->queue) - 1, 0, parts);
    NodeList *hands = NEW(NodeList, count);
    queue_deal(&search->queue, hands, count);
    return report_on(sharing, search, hands, count, !sharing_snapshot_is_cheap(sharing, search));
}

/* What is given goes in blocks that are sorted by bound, so that a new incumbent drops whole blocks. */
static Report unload(Sharing *sharing, Search *search, double bytes, double kept_share)
{
    NodeQueue *queue = &search->queue;
    NodeList nodes = queue_drain(queue);
    int kept = (int)ceil(kept_share * nodes.count), given = nodes.count - kept;
    int blocks = (int)clamp((1 - kept_share) * bytes * BLOCKS_PER_BUDGET / sharing->budget, 1, given);
    NodeList *hands = NEW(NodeList, 1 + blocks);
    Heap by_bound = {0};
    for (int k = 0; k < nodes.count; k++) {
        if (k < kept) {
            queue_push(queue, nodes.items[k]);
        } else {
            array_push(&by_bound, (HeapEntry){nodes.items[k]->bound, k, nodes.items[k]});
        }
    }
    heap_sort(&by_bound);
    for (int k = 0; k < given; k++)
        array_push(&hands[1 + (int64_t)k * blocks / given], by_bound.items[k].item);
    array_free(&by_bound);
    array_free(&nodes);
    search->statistics->counters[NODES_UNLOADED] += given;
    Report report = report_on(sharing, search, hands, 1 + blocks, false);
    for (int k = 0; k < report.given.count; k++)
        if (sharing->rival.depth == 0 ||
            queue_ranks_before(queue, &report.given.items[k].first, &sharing->rival))
            sharing->rival = report.given.items[k].first;
    return report;
}

/* Weighs the queue now and then: seldom while it has room, and at last for each few percent of growth. */
static bool is_over_budget(Sharing *sharing, const NodeQueue *queue, const Model *model, double *bytes)
{
    int count = queue_count(queue);
    if (queue->pushes < sharing->next_weighing || count < 2)
        return false;
    *bytes = queue_footprint(queue, model);
    sharing->node_bytes = *bytes / count;
    double room = count * (sharing->budget / *bytes - 1);
    sharing->next_weighing =
        queue->pushes + FEWEST_PUSHES_PER_WEIGHING +
        (int64_t)clamp(WEIGHED_SHARE_OF_ROOM * room, (double)count / MOST_WEIGHINGS_PER_QUEUE, 4.0 * count);
    return *bytes > sharing->budget;
}

bool sharing_unload(Sharing *sharing, Search *search, Report *report)
{
    NodeQueue *queue = &search->queue;
    double bytes = 0;
    if (local_rest(search)) {
        local_limit_memory(search, sharing->budget);
        return false;
    }
    if (sharing->manager_is_crowded || isinf(sharing->budget))
        return false;
    if (is_over_budget(sharing, queue, search->model, &bytes)) {
        *report = unload(sharing, search, bytes, 0.5);
        sharing->next_weighing = queue->pushes + 1;
        return true;
    }
    if (sharing->rival.depth == 0 || search_total_work(search) < sharing->next_exchange ||
        sharing->rival.bound > search->incumbent.cutoff || search->unsettled.count > 0 ||
        !queue_prefers(queue, &sharing->rival))
        return false;
    search->statistics->counters[EXCHANGES]++;
    *report = unload(sharing, search, queue_footprint(queue, search->model), 0);
    return true;
}

void sharing_watch_memory(Sharing *sharing, Search *search)
{
    MemoryGauge *gauge = &sharing->gauge;
    if (gauge_look(gauge)) {
        double bytes = sharing->node_bytes * queue_count(&search->queue);
        double affordable =
            larger((gauge->room + bytes) / COPIES_AT_A_REPORT, LEAST_BUDGET_SHARE * gauge->rank_limit);
        sharing->budget = smaller(sharing->usual_budget, affordable);
        if (bytes > affordable)
            sharing->next_weighing = 0;
        if (gauge->pressure == MEMORY_EXHAUSTED)
            post_send(search->post, THE_MASTER, &(Message){.kind = MESSAGE_MEMORY_LIMIT});
    }
    bool goes_deep = sharing->manager_is_crowded || gauge->pressure != MEMORY_AMPLE;
    search->statistics->counters[DEEP_SEARCHES] += goes_deep && !search->queue.goes_deep;
    search->queue.goes_deep = goes_deep;
}
