/* A region is a·x <= b with the binary columns F fixed. Write a'·x <= b' for the row with F substituted, and
 * D(x) for the number of columns of F that x has flipped. Then x is outside the region if and only if
 *
 *     a'·x + M·D(x) >= b' + 1,    where M = b' + 1 - (the least value of a'·x).
 *
 * For a Hamming ball of radius k, M is k + 1. That is Lichtenberger's (4.2), whose distance must count F. */
#include "lp/local/region.h"

#include "common/base/numerics.h"

#define MOST_FLIP_WEIGHT 1e6 /* beyond which M would spoil the LP, so that nothing is fixed */

/* A row with an entry for every column. */
typedef struct {
    double *values;
    double rhs;
} FullRow;

static bool has_two_values(const Search *search, int column)
{
    return search->domain->global_upper[column] - search->domain->global_lower[column] == 1;
}

static bool is_nearer_upper(const Search *search, int column, double value)
{
    return value > search->domain->global_lower[column] + 0.5;
}

/* Adds the weight times the column's distance from one of its two values. */
static void add_flip(const Search *search, FullRow *row, int column, bool from_upper, double weight)
{
    double entry = from_upper ? -weight : weight;
    row->values[column] += entry;
    row->rhs += entry * (search->domain->global_lower[column] + from_upper);
}

static FullRow planned_row(const Search *search, const TreePlan *plan)
{
    FullRow row = {NEW(double, search->model->columns), plan->radius};
    if (plan->own_row) {
        SparseVector entries = plan->own_row->entries;
        for (int k = 0; k < entries.length; k++)
            row.values[entries.index[k]] = entries.value[k];
        row.rhs = floor(plan->own_row->rhs + DEFAULT_TOLERANCE);
        return row;
    }
    for (int k = 0; k < search->integers.count; k++) {
        int column = search->integers.items[k];
        if (has_two_values(search, column))
            add_flip(search, &row, column, is_nearer_upper(search, column, plan->centre[column]), 1);
    }
    return row;
}

static Cut *as_cut(const Search *search, FullRow row)
{
    return cut_create_dense(row.values, search->model->columns, row.rhs, 1, BRANCHING_OBJECTS);
}

static FullRow negate(const Search *search, FullRow row)
{
    for (int column = 0; column < search->model->columns; column++)
        row.values[column] = -row.values[column];
    return (FullRow){row.values, -row.rhs};
}

static double least_activity(const Search *search, FullRow row)
{
    const Domain *domain = search->domain;
    double least = 0;
    for (int column = 0; column < search->model->columns; column++)
        if (row.values[column] != 0)
            least += row.values[column] *
                     (row.values[column] > 0 ? domain->global_lower[column] : domain->global_upper[column]);
    return least;
}

static BoundChanges draw_fixings(Search *search, const TreePlan *plan, const double *lp_values)
{
    BoundChanges fixings = {0};
    int binaries = 0;
    for (int k = 0; k < search->integers.count; k++) {
        int column = search->integers.items[k];
        if (!has_two_values(search, column))
            continue;
        binaries++;
        bool at_upper = is_nearer_upper(search, column, plan->centre[column]);
        double value = search->domain->global_lower[column] + at_upper;
        if (fabs(lp_values[column] - value) <= search->options->integrality_tolerance)
            array_push(&fixings, (BoundChange){column, !at_upper, value});
    }
    for (int wanted = (int)rint(plan->fixing * binaries); fixings.items && fixings.count > wanted;
         fixings.count--)
        fixings.items[random_between(&search->random, 0, fixings.count - 1)] = array_last(&fixings);
    return fixings;
}

bool region_create(Search *search, const TreePlan *plan, const double *lp_values, Region *region)
{
    FullRow row = planned_row(search, plan);
    *region = (Region){.row = as_cut(search, row)};
    if (row.rhs + 1 - least_activity(search, row) <= MOST_FLIP_WEIGHT)
        region->fixings = draw_fixings(search, plan, lp_values);
    const BoundChange *fixings = region->fixings.items;
    for (int k = 0; k < region->fixings.count; k++) {
        row.rhs -= row.values[fixings[k].column] * fixings[k].value;
        row.values[fixings[k].column] = 0;
    }
    row.rhs++;
    double weight = larger(row.rhs - least_activity(search, row), 1);
    for (int k = 0; k < region->fixings.count; k++)
        add_flip(search, &row, fixings[k].column, !fixings[k].upper, weight);
    region->inverse = as_cut(search, negate(search, row));
    free(row.values);
    if (region->row->entries.length > 0)
        return true;
    region_free(region);
    return false;
}

void region_free(Region *region)
{
    cut_release(region->row);
    cut_release(region->inverse);
    array_free(&region->fixings);
}
