/* Extreme points of a plugin's relaxation, on the original model's columns. A point is held as a cut with no
 * side, which gives it sparse entries, a hash and a count of references. */
#pragma once

#include "common/base/index_map.h"
#include "common/model/cut.h"

typedef Cut ExtremePoint;

/* All zeros is an empty store. When it is full, the older half goes. */
typedef struct {
    CutList points;
    IndexMap positions;
} PointStore;

ExtremePoint *extreme_point_create(const double *values, int columns);
/* Returns whether the point is new. */
bool point_store_add(PointStore *store, ExtremePoint *point);
void point_store_free(PointStore *store);

/* A point that is to take part in a convex combination must be at every bound that the whole is at. This
 * gives 1 for a column at its lower bound, -1 at its upper, and else 0, so that the product with a point's
 * offset from the values is its distance from that face. */
double *face_normal(const Model *model, const double *values);
/* Appends the points that are nearest to the face, at most `limit`. */
void point_store_find_near(const PointStore *store, const double *normal, int limit, CutList *found);
