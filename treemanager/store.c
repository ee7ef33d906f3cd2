#include "treemanager/store.h"

#include "common/base/heap.h"
#include "common/base/numerics.h"

/* Of the rank's limit. A worker beside the manager, and reports on their way, need much of the rest. */
#define BUDGET_SHARE (1.0 / 12)
#define SHARE_LEFT_BY_EVICTION 0.75
#define CROWDED_BUDGETS 2.0

Store store_create(Post *post, const Options *options)
{
    Store store = {.post = post, .gauge = gauge_create(post, options)};
    store.file.limit = (double)options->node_file_limit;
    store.budget = BUDGET_SHARE * store.gauge.rank_limit;
    if (options->node_memory > 0 && options->sub_mip.depth == 0)
        store.budget = (double)options->node_memory / 2;
    return store;
}

void store_free(Store *store)
{
    node_file_close(&store->file);
    array_free(&store->in_memory);
}

static void free_bytes(Store *store, Block *block)
{
    Block *last = store->in_memory.items[--store->in_memory.count];
    store->in_memory.items[block->place] = last;
    last->place = block->place;
    block->place = -1;
    store->bytes_held -= (double)block->subtree.nodes.size;
    free(block->subtree.nodes.data);
    block->subtree.nodes.data = NULL;
}

static bool move_to_file(Store *store, Block *block)
{
    Error error = {0};
    if (!node_file_write(&store->file, block->subtree.nodes, &block->entry, &error)) {
        if (error.kind != ERROR_NONE && !store->has_warned)
            post_send(store->post, THE_MASTER, &(Message){.kind = MESSAGE_WARNING, .text = error.message});
        store->has_warned |= error.kind != ERROR_NONE;
        return false;
    }
    post_statistics(store->post)->counters[NODE_FILE_BYTES_WRITTEN] += (int64_t)block->subtree.nodes.size;
    free_bytes(store, block);
    return true;
}

static void evict_down_to(Store *store, double bytes)
{
    Heap latest = {0};
    for (int k = 0; k < store->in_memory.count; k++)
        heap_push(&latest, (HeapEntry){-store->in_memory.items[k]->delay, k, store->in_memory.items[k]});
    for (bool moved = true; moved && latest.count > 0 && store->bytes_held > bytes;)
        moved = move_to_file(store, heap_remove(&latest, 0).item);
    array_free(&latest);
}

static void tell_if_crowded(Store *store)
{
    bool is_crowded = store->bytes_held > (store->is_crowded ? 1 : CROWDED_BUDGETS) * store->budget;
    if (is_crowded == store->is_crowded)
        return;
    store->is_crowded = is_crowded;
    Crew crew = post_crew(store->post);
    for (int member = 0; crew.kind == ROLE_WORKER && member < crew.count; member++)
        post_send(store->post, crew_member(crew, member),
                  &(Message){.kind = MESSAGE_CROWDED, .is_crowded = is_crowded});
}

Block *store_put(Store *store, Subtree subtree, double delay)
{
    Block *block = NEW(Block, 1);
    *block = (Block){subtree, delay, .references = 1, .place = store->in_memory.count};
    array_push(&store->in_memory, block);
    store->bytes_held += (double)subtree.nodes.size;
    if (store->bytes_held > store->budget)
        evict_down_to(store, SHARE_LEFT_BY_EVICTION * store->budget);
    tell_if_crowded(store);
    return block;
}

bool store_read(Store *store, const Block *block, Subtree *copy)
{
    *copy = block->subtree;
    if (block->place >= 0) {
        copy->nodes.data = COPY(block->subtree.nodes.data, copy->nodes.size);
        return true;
    }
    copy->nodes.data = NEW(uint8_t, copy->nodes.size);
    post_statistics(store->post)->counters[NODE_FILE_BYTES_READ] += (int64_t)copy->nodes.size;
    Message message = {.kind = MESSAGE_FAILURE, .failure = {0}};
    if (node_file_read(&store->file, &block->entry, copy->nodes, &message.failure))
        return true;
    post_send(store->post, THE_MASTER, &message);
    free(copy->nodes.data);
    copy->nodes = (Bytes){0};
    return false;
}

void store_release(Store *store, Block *block)
{
    if (!block || --block->references > 0)
        return;
    if (block->place >= 0)
        free_bytes(store, block);
    node_file_erase(&store->file, &block->entry);
    free(block);
}

void store_watch_memory(Store *store)
{
    if (gauge_look(&store->gauge) && store->gauge.pressure != MEMORY_AMPLE) {
        evict_down_to(store, 0);
        if (store->gauge.pressure == MEMORY_EXHAUSTED)
            post_send(store->post, THE_MASTER, &(Message){.kind = MESSAGE_MEMORY_LIMIT});
    }
    tell_if_crowded(store);
}
