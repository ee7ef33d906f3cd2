#include "lp/engine/auxiliary.h"

#include "common/base/numerics.h"

/* A solver that takes this many iterations for each row and column is going round in circles. */
#define CYCLING_FACTOR 50
#define CYCLING_ALLOWANCE 10000

int64_t patience(const Lp *lp)
{
    return CYCLING_ALLOWANCE + CYCLING_FACTOR * ((int64_t)lp->model->columns + lp->rows.count);
}

SimplexClaim run_simplex(Lp *lp, Simplex *simplex, SimplexMethod method, bool scale, double tolerance)
{
    if (lp->meter.interrupted)
        return SIMPLEX_STOPPED;
    return simplex_solve(simplex, (SimplexSettings){method, scale, tolerance, patience(lp)});
}

static Interval directions(Interval interval, double reach)
{
    return (Interval){isinf(interval.lower) ? -reach : 0, isinf(interval.upper) ? reach : 0};
}

static void add_row(ModelBuilder *builder, Row row, AuxiliaryKind kind)
{
    Interval sides = screened_interval(row.lower, row.upper, 1);
    if (kind == RECESSION_LP)
        sides = directions(sides, INFINITY);
    int index = builder_add_row(builder, NULL, sides.lower, sides.upper);
    for (int k = 0; k < row.entries.length; k++)
        builder_add_entry(builder, index, row.entries.index[k], row.entries.value[k]);
    if (kind == ELASTIC_LP && isfinite(sides.lower))
        builder_add_entry(builder, index, builder_add_column(builder, NULL, ELASTIC_COST, 0, INFINITY, false),
                          1);
    if (kind == ELASTIC_LP && isfinite(sides.upper))
        builder_add_entry(builder, index, builder_add_column(builder, NULL, ELASTIC_COST, 0, INFINITY, false),
                          -1);
}

Simplex *auxiliary_simplex(Lp *lp, AuxiliaryKind kind)
{
    ModelBuilder builder = {0};
    for (int column = 0; column < lp->model->columns; column++) {
        Interval bounds = screened_interval(lp->lower[column], lp->upper[column], 1);
        if (kind == RECESSION_LP)
            bounds = directions(bounds, 1);
        double cost = kind == ELASTIC_LP ? 0 : lp->model->cost[column] * lp->cost_scale;
        builder_add_column(&builder, NULL, cost, bounds.lower, bounds.upper, false);
    }
    for (int row = 0; row < lp->rows.count; row++)
        add_row(&builder, lp->rows.items[row], kind);
    return simplex_from_builder(lp, &builder);
}

Simplex *simplex_from_builder(Lp *lp, ModelBuilder *builder)
{
    Model *model = builder_finish(builder);
    const SparseMatrix *matrix = &model->by_column;
    SimplexVectors columns = {model->columns, matrix->start, matrix->index,
                              matrix->value,  model->lower,  model->upper};
    Simplex *simplex =
        simplex_create(columns, model->cost, model->rows, model->row_lower, model->row_upper, &lp->meter);
    model_free(model);
    return simplex;
}
