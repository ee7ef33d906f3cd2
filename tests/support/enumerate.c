#include "tests/support/enumerate.h"

#include "common/base/numerics.h"
#include "common/model/check.h"

enum { MOST_CONTINUOUS = 6 };
#define ENUMERATION_TOLERANCE 1e-8

/* normal·(continuous columns) = side */
typedef struct {
    double normal[MOST_CONTINUOUS];
    double side;
} Plane;

typedef struct {
    const Model *model;
    void (*visit)(void *context, const double *values);
    void *context;
    double *values;
    IntArray continuous;
    ARRAY(Plane) planes;
    Plane chosen[MOST_CONTINUOUS]; /* in echelon form */
    int pivot[MOST_CONTINUOUS];
    long visits;
} Enumeration;

static void visit_vertex(Enumeration *e)
{
    double point[MOST_CONTINUOUS] = {0};
    for (int k = e->continuous.count - 1; k >= 0; k--) {
        double side = e->chosen[k].side;
        for (int later = k + 1; later < e->continuous.count; later++)
            side -= e->chosen[k].normal[e->pivot[later]] * point[e->pivot[later]];
        point[e->pivot[k]] = side / e->chosen[k].normal[e->pivot[k]];
    }
    for (int k = 0; k < e->continuous.count; k++)
        e->values[e->continuous.items[k]] = point[k];
    if (worst_violation(e->model, e->values, ENUMERATION_TOLERANCE, 0).kind == VIOLATION_NONE) {
        e->visits++;
        e->visit(e->context, e->values);
    }
}

static void choose_planes(Enumeration *e, int chosen, int first)
{
    int dimension = e->continuous.count;
    if (chosen == dimension) {
        visit_vertex(e);
        return;
    }
    for (int candidate = first; candidate < e->planes.count; candidate++) {
        Plane plane = e->planes.items[candidate];
        for (int k = 0; k < chosen; k++) {
            double factor = plane.normal[e->pivot[k]] / e->chosen[k].normal[e->pivot[k]];
            for (int j = 0; j < dimension; j++)
                plane.normal[j] -= factor * e->chosen[k].normal[j];
            plane.side -= factor * e->chosen[k].side;
        }
        int pivot = 0;
        for (int j = 1; j < dimension; j++)
            if (fabs(plane.normal[j]) > fabs(plane.normal[pivot]))
                pivot = j;
        if (fabs(plane.normal[pivot]) < EPSILON)
            continue;
        e->chosen[chosen] = plane;
        e->pivot[chosen] = pivot;
        choose_planes(e, chosen + 1, candidate + 1);
    }
}

static void add_planes(Enumeration *e, Plane plane, double lower, double upper)
{
    double fixed_part = plane.side;
    for (int side = 0; side < (lower == upper ? 1 : 2); side++) {
        plane.side = (side ? upper : lower) - fixed_part;
        if (isfinite(plane.side))
            array_push(&e->planes, plane);
    }
}

static void enumerate_vertices(Enumeration *e)
{
    const Model *model = e->model;
    e->planes.count = 0;
    for (int k = 0; k < e->continuous.count; k++) {
        int column = e->continuous.items[k];
        Plane plane = {0};
        plane.normal[k] = 1;
        add_planes(e, plane, larger(model->lower[column], -ENUMERATION_BOX),
                   smaller(model->upper[column], ENUMERATION_BOX));
        e->values[column] = 0;
    }
    for (int index = 0; e->continuous.count > 0 && index < model->rows; index++) {
        Row row = model_row(model, index);
        Plane plane = {.side = sparse_dot(row.entries, e->values)};
        for (int k = 0; k < row.entries.length; k++)
            for (int j = 0; j < e->continuous.count; j++)
                if (row.entries.index[k] == e->continuous.items[j])
                    plane.normal[j] = row.entries.value[k];
        add_planes(e, plane, row.lower, row.upper);
    }
    choose_planes(e, 0, 0);
}

static void enumerate_from(Enumeration *e, int column)
{
    const Model *model = e->model;
    while (column < model->columns && !model->integer[column])
        column++;
    if (column == model->columns) {
        enumerate_vertices(e);
        return;
    }
    for (long value = lround(ceil(model->lower[column])); (double)value <= model->upper[column]; value++) {
        e->values[column] = (double)value;
        enumerate_from(e, column + 1);
    }
}

long enumerate_solutions(const Model *model, void (*visit)(void *context, const double *values),
                         void *context)
{
    Enumeration e = {
        .model = model, .visit = visit, .context = context, .values = NEW(double, model->columns)};
    for (int column = 0; column < model->columns; column++)
        if (!model->integer[column])
            array_push(&e.continuous, column);
    if (e.continuous.count > MOST_CONTINUOUS)
        abort();
    enumerate_from(&e, 0);
    free(e.values);
    array_free(&e.continuous);
    array_free(&e.planes);
    return e.visits;
}

void keep_least(void *context, const double *values)
{
    Least *least = context;
    least->objective = smaller(least->objective, model_objective(least->model, values));
}

double enumerate_optimum(const Model *model)
{
    Least least = {model, INFINITY};
    enumerate_solutions(model, keep_least, &least);
    return least.objective;
}
