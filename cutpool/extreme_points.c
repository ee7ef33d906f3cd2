#include "cutpool/extreme_points.h"

#include "common/base/heap.h"
#include "common/base/numerics.h"

enum { MOST_POINTS = 4000 };

ExtremePoint *extreme_point_create(const double *values, int columns)
{
    return cut_create_dense(values, columns, 0, SCOPE_GLOBAL, DECOMPOSITION);
}

static void append(PointStore *store, ExtremePoint *point)
{
    index_map_put(&store->positions, point->hash, store->points.count);
    array_push(&store->points, cut_retain(point));
}

bool point_store_add(PointStore *store, ExtremePoint *point)
{
    int position = index_map_find(&store->positions, point->hash);
    if (position >= 0 && cuts_have_same_entries(store->points.items[position], point))
        return false;
    if (store->points.count == MOST_POINTS) {
        PointStore old = *store;
        *store = (PointStore){0};
        for (int k = MOST_POINTS / 2; k < MOST_POINTS; k++)
            append(store, old.points.items[k]);
        point_store_free(&old);
    }
    append(store, point);
    return true;
}

void point_store_free(PointStore *store)
{
    cut_list_free(&store->points);
    index_map_free(&store->positions);
}

double *face_normal(const Model *model, const double *values)
{
    double *normal = NEW(double, model->columns);
    for (int column = 0; column < model->columns; column++)
        normal[column] = values[column] <= model->lower[column] + DEFAULT_TOLERANCE   ? 1
                         : values[column] >= model->upper[column] - DEFAULT_TOLERANCE ? -1
                                                                                      : 0;
    return normal;
}

void point_store_find_near(const PointStore *store, const double *normal, int limit, CutList *found)
{
    Heap nearest = {0};
    for (int k = 0; k < store->points.count; k++) {
        ExtremePoint *point = store->points.items[k];
        array_push(&nearest, (HeapEntry){sparse_dot(point->entries, normal), -k, point});
    }
    heap_rebuild(&nearest);
    for (; limit > 0 && nearest.count > 0; limit--)
        array_push(found, cut_retain(heap_remove(&nearest, 0).item));
    array_free(&nearest);
}
