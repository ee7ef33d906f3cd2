/* The cut pool: keeps the cuts that workers have found useful, and answers each LP point with those that hold
 * there and that it violates. */
#include "cutpool/pool.h"

#include "common/base/clock.h"
#include "common/transport/gauge.h"
#include "common/transport/saving.h"
#include "cutpool/packed.h"
#include "cutpool/store.h"

#define MOST_CUTS_SERVED 100

#define SHARE_OF_MEMORY_LIMIT 0.125

typedef struct {
    Post *post;
    Options options;
    CutStore *store;
    bool enabled;
    int columns;
    PackedCuts *packed;
} Pool;

static void *create(Post *post, const Problem *problem)
{
    Pool *pool = NEW(Pool, 1);
    *pool = (Pool){post, problem->options, .enabled = component_enabled(&problem->options, POOL_CUTS),
                   problem->model->columns};
    double most_bytes = SHARE_OF_MEMORY_LIMIT * gauge_create(post, &problem->options).rank_limit;
    if (most_bytes < (double)pool->options.pool_max_bytes)
        pool->options.pool_max_bytes = (int64_t)most_bytes;
    pool->store = cut_store_create(&pool->options, post_statistics(post));
    pool->packed = pool->enabled ? packed_cuts_create(post, problem) : NULL;
    if (pool->packed)
        cut_store_keep_packed(pool->store, packed_cut_violation, pool->packed);
    return pool;
}

/* Only news from a worker is passed on, so a cut crosses between two pools once. */
static void keep_cuts(Pool *pool, Address sender, const SharedCuts *shared)
{
    Message news = {.kind = MESSAGE_SHARED_CUTS, .shared = {.depth = shared->depth, .path = shared->path}};
    for (int k = 0; k < shared->cuts.count; k++) {
        Cut *cut = shared->cuts.items[k];
        if (cut_store_add_on_path(pool->store, cut, shared->depth, shared->path) && sender.kind != ROLE_POOL)
            array_push(&news.shared.cuts, cut_retain(cut));
    }
    for (int other = 0; news.shared.cuts.count > 0 && other < post_role_count(pool->post, ROLE_POOL); other++)
        if (other != post_address(pool->post).index)
            post_send(pool->post, (Address){ROLE_POOL, other}, &news);
    cut_list_free(&news.shared.cuts);
}

static void answer_point(Pool *pool, Address sender, const LpPoint *point)
{
    Message answer = {.kind = MESSAGE_FOUND_CUTS, .found = {.request = point->request, .last = true}};
    if (pool->enabled) {
        double started = wall_seconds();
        if (pool->packed)
            packed_cuts_set_point(pool->packed, point);
        cut_store_separate_on_path(pool->store, point->values, point->depth, point->path, MOST_CUTS_SERVED,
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
    if (request.wants_knowledge)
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
    cut_store_free(pool->store);
    packed_cuts_free(pool->packed);
    free(pool);
}

const RoleType pool_role = {.create = create, .handle = handle, .destroy = destroy};
