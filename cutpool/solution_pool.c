/* The solution pool (Ralphs): it keeps the extreme points that workers have found, and answers each LP
 * solution with those that are nearest to its face. */
#include "cutpool/solution_pool.h"

#include "common/transport/saving.h"
#include "common/wire/lasting.h"
#include "cutpool/extreme_points.h"

enum { MOST_POINTS_SERVED = 30 };

typedef struct {
    Post *post;
    const Model *original;
    PointStore store;
} SolutionPool;

static void *create(Post *post, const Problem *problem)
{
    SolutionPool *pool = NEW(SolutionPool, 1);
    *pool = (SolutionPool){.post = post, .original = problem->original};
    return pool;
}

static void keep_points(SolutionPool *pool, const CutList *points)
{
    for (int k = 0; k < points->count; k++)
        post_statistics(pool->post)->counters[EXTREME_POINTS_STORED] +=
            point_store_add(&pool->store, points->items[k]);
}

static void serve_points(SolutionPool *pool, Address worker, const double *values)
{
    Message answer = {.kind = MESSAGE_EXTREME_POINTS};
    double *normal = face_normal(pool->original, values);
    point_store_find_near(&pool->store, normal, MOST_POINTS_SERVED, &answer.extreme.points);
    if (answer.extreme.points.count > 0)
        post_send(pool->post, worker, &answer);
    message_clear(&answer);
    free(normal);
}

static void restore_points(SolutionPool *pool, Bytes bytes)
{
    Wire wire = wire_reader(bytes);
    CutList points = {0};
    wire_revision(&wire, 1);
    wire_cut_list(&wire, &points, pool->original->columns);
    if (!wire.failed)
        keep_points(pool, &points);
    cut_list_free(&points);
}

static void handle(void *role, Message *message)
{
    SolutionPool *pool = role;
    if (message->kind == MESSAGE_EXTREME_POINTS) {
        if (message->extreme.lp_values)
            serve_points(pool, message->from, message->extreme.lp_values);
        keep_points(pool, &message->extreme.points);
    } else if (message->kind == MESSAGE_SAVE) {
        Wire wire = {0};
        if (is_spokesman(pool->post, message->save)) {
            wire_revision(&wire, 1);
            wire_cut_list(&wire, &pool->store.points, pool->original->columns);
        }
        answer_save(pool->post, message->save, wire.bytes);
    } else if (message->kind == MESSAGE_KNOWLEDGE) {
        restore_points(pool, message->knowledge.bytes);
    }
}

static void destroy(void *role)
{
    point_store_free(&((SolutionPool *)role)->store);
    free(role);
}

const RoleType solution_pool_role = {.create = create, .handle = handle, .destroy = destroy};
