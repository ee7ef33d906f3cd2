/* The cut pool: keeps the cuts that workers have found useful, and answers each LP point with those that hold
 * there and that it violates. */
#include "cutpool/pool.h"

#include "common/base/clock.h"
#include "common/transport/gauge.h"
#include "common/transport/saving.h"
#include "cutpool/packed.h"
#include "cutpool/store.h"

#define MOST_CUTS_SERVED 100

/* Pools form a tree, along which global cuts spread in batches. What a batch has no room for stays here. */
#define POOL_FANOUT 3
#define BATCH_SECONDS 0.02
#define MOST_CUTS_IN_A_BATCH 200

#define SHARE_OF_MEMORY_LIMIT 0.125

typedef struct {
    int pool;
    CutList batch;
    int depth; /* the least at which one of them was found */
} Neighbour;

typedef struct {
    Post *post;
    Options options;
    CutStore *store;
    bool enabled;
    int columns;
    PackedCuts *packed;
    ARRAY(Neighbour) neighbours;
    double next_batch;
} Pool;

static void meet_neighbours(Pool *pool)
{
    int index = post_address(pool->post).index, first_child = index * POOL_FANOUT + 1;
    if (index > 0)
        array_push(&pool->neighbours, (Neighbour){.pool = (index - 1) / POOL_FANOUT});
    for (int child = first_child;
         child < first_child + POOL_FANOUT && child < post_role_count(pool->post, ROLE_POOL); child++)
        array_push(&pool->neighbours, (Neighbour){.pool = child});
}

static void *create(Post *post, const Problem *problem)
{
    Pool *pool = NEW(Pool, 1);
    *pool = (Pool){post, problem->options, .enabled = component_enabled(&problem->options, POOL_CUTS),
                   problem->model->columns};
    meet_neighbours(pool);
    double most_bytes = SHARE_OF_MEMORY_LIMIT * gauge_create(post, &problem->options).rank_limit;
    if (most_bytes < (double)pool->options.pool_max_bytes)
        pool->options.pool_max_bytes = (int64_t)most_bytes;
    pool->store = cut_store_create(&pool->options, post_statistics(post));
    pool->packed = pool->enabled ? packed_cuts_create(post, problem) : NULL;
    if (pool->packed)
        cut_store_keep_packed(pool->store, packed_cut_violation, pool->packed);
    return pool;
}

static void add_to_batches(Pool *pool, Address sender, Cut *cut, int depth)
{
    for (int k = 0; k < pool->neighbours.count; k++) {
        Neighbour *neighbour = &pool->neighbours.items[k];
        if ((sender.kind == ROLE_POOL && sender.index == neighbour->pool) ||
            neighbour->batch.count == MOST_CUTS_IN_A_BATCH)
            continue;
        if (neighbour->batch.count == 0 || depth < neighbour->depth)
            neighbour->depth = depth;
        array_push(&neighbour->batch, cut_retain(cut));
    }
}

static void keep_cuts(Pool *pool, Address sender, const SharedCuts *shared)
{
    for (int k = 0; k < shared->cuts.count; k++) {
        Cut *cut = shared->cuts.items[k];
        if (cut_store_add(pool->store, cut, shared->depth, shared->path) && cut->scope == SCOPE_GLOBAL)
            add_to_batches(pool, sender, cut, shared->depth);
    }
}

static void send_batches(void *role, double now)
{
    Pool *pool = role;
    if (now < pool->next_batch)
        return;
    for (int k = 0; k < pool->neighbours.count; k++) {
        Neighbour *neighbour = &pool->neighbours.items[k];
        if (neighbour->batch.count == 0)
            continue;
        SharedCuts shared = {.depth = neighbour->depth, .cuts = neighbour->batch};
        post_send(pool->post, (Address){ROLE_POOL, neighbour->pool},
                  &(Message){.kind = MESSAGE_SHARED_CUTS, .shared = shared});
        cut_list_clear(&neighbour->batch);
        pool->next_batch = now + BATCH_SECONDS;
    }
}

static void answer_point(Pool *pool, Address sender, const LpPoint *point)
{
    Message answer = {.kind = MESSAGE_FOUND_CUTS, .found = {.request = point->request, .last = true}};
    if (pool->enabled) {
        double started = wall_seconds();
        if (pool->packed)
            packed_cuts_set_point(pool->packed, point);
        cut_store_separate(pool->store, point->values, point->depth, point->path, MOST_CUTS_SERVED,
                           &answer.found.cuts);
        if (pool->packed)
            expand_packed_cuts(pool->packed, &answer.found.cuts);
        statistics_record_call(post_statistics(pool->post), POOL_CUTS, started, answer.found.cuts.count);
    }
    post_send(pool->post, sender, &answer);
    cut_list_free(&answer.found.cuts);
}

static void save_cuts(Pool *pool, SaveRequest request)
{
    Wire wire = {0};
    if (is_spokesman(pool->post, request))
        wire_cut_store(&wire, pool->store, pool->columns);
    answer_save(pool->post, request, wire.bytes);
}

static void restore_cuts(Pool *pool, Bytes bytes)
{
    Wire wire = wire_reader(bytes);
    wire_cut_store(&wire, pool->store, pool->columns);
}

static void handle(void *role, Message *message)
{
    Pool *pool = role;
    if (message->kind == MESSAGE_SHARED_CUTS && pool->enabled)
        keep_cuts(pool, message->from, &message->shared);
    else if (message->kind == MESSAGE_LP_POINT)
        answer_point(pool, message->from, &message->point);
    else if (message->kind == MESSAGE_SAVE)
        save_cuts(pool, message->save);
    else if (message->kind == MESSAGE_KNOWLEDGE && pool->enabled)
        restore_cuts(pool, message->knowledge.bytes);
}

static void destroy(void *role)
{
    Pool *pool = role;
    for (int k = 0; k < pool->neighbours.count; k++)
        cut_list_free(&pool->neighbours.items[k].batch);
    array_free(&pool->neighbours);
    cut_store_free(pool->store);
    packed_cuts_free(pool->packed);
    free(pool);
}

const RoleType pool_role = {.create = create, .handle = handle, .tick = send_batches, .destroy = destroy};
