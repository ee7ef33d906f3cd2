#include "lp/heuristics/restriction.h"

#include "common/base/numerics.h"

enum { WORK_PER_ENTRY = 5 };

void restriction_add_row(Restriction *restriction, Row row, const double *lower, const double *upper)
{
    double fixed = 0, least = 0, most = 0;
    int free_entries = 0;
    for (int k = 0; k < row.entries.length; k++) {
        int column = row.entries.index[k];
        double value = row.entries.value[k];
        if (restriction->place[column] < 0) {
            fixed += value * lower[column];
        } else {
            least += value * (value > 0 ? lower : upper)[column];
            most += value * (value > 0 ? upper : lower)[column];
            free_entries++;
        }
    }
    /* A violated row with nothing free stays, for presolve to judge. */
    double slack = free_entries == 0 ? EPSILON : 0;
    if (fixed + least >= row.lower - slack && fixed + most <= row.upper + slack)
        return;
    int index = builder_add_row(&restriction->builder, NULL, row.lower - fixed, row.upper - fixed);
    for (int k = 0; k < row.entries.length; k++)
        if (restriction->place[row.entries.index[k]] >= 0)
            builder_add_entry(&restriction->builder, index, restriction->place[row.entries.index[k]],
                              row.entries.value[k]);
}

Restriction restriction_create(const Model *whole, const double *lower, const double *upper)
{
    Restriction restriction = {.whole = whole,
                               .builder = {.offset = whole->offset},
                               .place = NEW(int, whole->columns),
                               .values = COPY(lower, whole->columns)};
    bool *in_entity = NEW(bool, whole->columns);
    entities_flag_columns(&whole->entities, in_entity);
    for (int column = 0; column < whole->columns; column++) {
        if (lower[column] == upper[column] && !in_entity[column]) {
            restriction.place[column] = -1;
            restriction.builder.offset += whole->cost[column] * lower[column];
        } else {
            restriction.place[column] =
                builder_add_column(&restriction.builder, NULL, whole->cost[column], lower[column],
                                   upper[column], whole->integer[column]);
        }
    }
    free(in_entity);
    entities_add_placed(&restriction.builder.entities, &whole->entities, restriction.place);
    for (int row = 0; row < whole->rows; row++)
        restriction_add_row(&restriction, model_row(whole, row), lower, upper);
    return restriction;
}

void restriction_free(Restriction *restriction)
{
    builder_discard(&restriction->builder);
    free(restriction->place);
    free(restriction->values);
}

/* |x - target| = sign * column + constant, where `column` is x itself if the target is one of its bounds. */
typedef struct {
    int column;
    double sign, constant;
} Deviation;

static Deviation deviation_from(ModelBuilder *builder, int column, double target)
{
    BuilderColumn x = builder->columns.items[column];
    if (target <= x.lower)
        return (Deviation){column, 1, -x.lower};
    if (target >= x.upper)
        return (Deviation){column, -1, x.upper};
    int distance = builder_add_column(builder, NULL, 0, 0, INFINITY, false);
    for (int sign = -1; sign <= 1; sign += 2) {
        int row = builder_add_row(builder, NULL, sign * target, INFINITY);
        builder_add_entry(builder, row, distance, 1);
        builder_add_entry(builder, row, column, sign);
    }
    return (Deviation){distance, 1, 0};
}

static bool is_measured(const Restriction *restriction, const double *centre, int column)
{
    return restriction->whole->integer[column] && restriction->place[column] >= 0 && isfinite(centre[column]);
}

void restriction_limit_distance(Restriction *restriction, const double *centre, double radius)
{
    ModelBuilder *builder = &restriction->builder;
    int row = builder_add_row(builder, NULL, -INFINITY, radius);
    for (int column = 0; column < restriction->whole->columns; column++) {
        if (!is_measured(restriction, centre, column))
            continue;
        BuilderColumn x = builder->columns.items[restriction->place[column]];
        double weight = isfinite(x.upper - x.lower) ? 1 / larger(x.upper - x.lower, 1) : 1;
        Deviation deviation = deviation_from(builder, restriction->place[column], centre[column]);
        builder_add_entry(builder, row, deviation.column, weight * deviation.sign);
        builder->rows.items[row].upper -= weight * deviation.constant;
    }
}

void restriction_minimise_distance(Restriction *restriction, const double *centre)
{
    ModelBuilder *builder = &restriction->builder;
    builder->offset = 0;
    for (int column = 0; column < builder->columns.count; column++)
        builder->columns.items[column].cost = 0;
    for (int column = 0; column < restriction->whole->columns; column++) {
        if (!is_measured(restriction, centre, column))
            continue;
        Deviation deviation = deviation_from(builder, restriction->place[column], centre[column]);
        builder->columns.items[deviation.column].cost = deviation.sign;
        builder->offset += deviation.constant;
    }
}

RestrictionResult restriction_solve(Restriction *restriction, SubMipSolver solver, SubMip sub_mip)
{
    Model *model = builder_finish(&restriction->builder);
    sub_mip.model = model;
    SubMipResult result = solver(&sub_mip);
    bool found = result.values != NULL;
    for (int column = 0; found && column < restriction->whole->columns; column++)
        if (restriction->place[column] >= 0)
            restriction->values[column] = result.values[restriction->place[column]];
    free(result.values);
    model_free(model);
    return (RestrictionResult){found, result.exhausted,
                               result.work + WORK_PER_ENTRY * (int64_t)model_nonzeros(restriction->whole)};
}
