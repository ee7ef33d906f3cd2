#include "dive.h"

#include "relaxation.h"

#define THRESHOLD_STEP 0.1
enum { FINISHING_WORK_PER_ENTRY = 1000 };

typedef struct {
    CoppiceCall *call;
    const SppSettings *settings;
    SppMatrix *matrix;
    SppReducer reducer;
    bool *marked; /* for removal */
    SppRanked *rows, *ranked;
    double *together; /* with the row in hand */
    bool *locked;     /* in this pass */
} Dive;

static double value_of(const SppMatrix *matrix, int column)
{
    return spp_first_part(matrix, column)->value;
}

static bool is_over(const SppMatrix *matrix)
{
    return matrix->infeasible || matrix->rows_left == 0;
}

/* Sorts the rows, and returns how many of them make that share. */
static int order_rows(Dive *dive, int order, double share)
{
    const SppMatrix *matrix = dive->matrix;
    for (int row = 0; row < matrix->rows; row++) {
        double price = matrix->row[row].price;
        double key = order == ORDER_RANDOM           ? coppice_random(dive->call)
                     : order >= ORDER_LARGE_ABSOLUTE ? fabs(price)
                                                     : price;
        dive->rows[row] =
            (SppRanked){order == ORDER_LARGE || order == ORDER_LARGE_ABSOLUTE ? -key : key, row};
    }
    spp_sort(dive->rows, matrix->rows);
    return (int)ceil(share * matrix->rows);
}

static bool is_protected(const Dive *dive, int column, int length, int protection)
{
    const SppPart *part = spp_first_part(dive->matrix, column);
    return spp_length(dive->matrix, column) <= length || (protection == PROTECT_BASIC && part->basic) ||
           (protection != PROTECT_NONE && part->value > SPP_TOLERANCE);
}

/* Unmarks the protected columns, removes the others, and reduces. Rather than leave nothing marked, the
 * protection gives way: first of short columns, but not of single entries, then of the LP's. Returns whether
 * anything was marked. */
static bool remove_marked(Dive *dive)
{
    SppMatrix *matrix = dive->matrix;
    int before = matrix->columns_left, protection = dive->settings->protection;
    for (int length = spp_min(dive->settings->protected_length, matrix->rows);;) {
        for (int column = 0; column < matrix->columns; column++)
            if (dive->marked[column] && !is_protected(dive, column, length, protection))
                spp_fix_to_zero(matrix, column);
        if (matrix->columns_left < before || (length <= 1 && protection == PROTECT_NONE))
            break;
        if (length > 1)
            length--;
        else
            protection--;
    }
    memset(dive->marked, 0, (size_t)matrix->columns);
    if (matrix->columns_left == before)
        return false;
    spp_reduce(matrix, &dive->reducer);
    return true;
}

static void mark_difference(Dive *dive, int row, int other)
{
    FOR_COLUMNS_OF (column, dive->matrix, row)
        dive->marked[column] |= !spp_covers(dive->matrix, column, other);
    FOR_COLUMNS_OF (column, dive->matrix, other)
        dive->marked[column] |= !spp_covers(dive->matrix, column, row);
}

/* An integral LP solution is taken whatever the settings. */
static void settle_ones(Dive *dive)
{
    SppMatrix *matrix = dive->matrix;
    int ones = 0, nonzeros = 0, action = dive->settings->ones;
    for (int column = 0; column < matrix->columns; column++) {
        ones += value_of(matrix, column) > 1 - SPP_TOLERANCE;
        nonzeros += value_of(matrix, column) > SPP_TOLERANCE;
    }
    if (ones == nonzeros || (action == ONES_ADAPTIVE && ones >= dive->settings->ones_share * nonzeros))
        action = ONES_FIX;
    if (ones == 0 || (action != ONES_FIX && action != ONES_LOCK))
        return;
    for (int column = 0; column < matrix->columns; column++) {
        if (value_of(matrix, column) <= 1 - SPP_TOLERANCE)
            continue;
        if (action == ONES_FIX)
            spp_fix_to_one(matrix, column);
        else
            FOR_ROWS_OF (row, matrix, column)
                mark_difference(dive, matrix->row_of[matrix->column_start[column]], row);
    }
    if (!remove_marked(dive))
        spp_reduce(matrix, &dive->reducer);
}

/* The free row that the LP covers most with this one, at least by the threshold; or -1. */
static int find_follow_on(Dive *dive, int row, double threshold)
{
    const SppMatrix *matrix = dive->matrix;
    int best = -1;
    FOR_COLUMNS_OF (column, matrix, row)
        if (value_of(matrix, column) > SPP_TOLERANCE)
            FOR_ROWS_OF (other, matrix, column) {
                dive->together[other] += value_of(matrix, column);
                if (other != row && !dive->locked[other] && dive->together[other] >= threshold)
                    threshold = dive->together[best = other];
            }
    FOR_COLUMNS_OF (column, matrix, row)
        if (value_of(matrix, column) > SPP_TOLERANCE)
            FOR_ROWS_OF (other, matrix, column)
                dive->together[other] = 0;
    return best;
}

/* One pass, in which no row is locked twice. */
static bool fix_follow_ons(Dive *dive, double threshold)
{
    int count = order_rows(dive, dive->settings->follow_on_order, dive->settings->follow_on_rows);
    for (int k = 0; k < dive->matrix->rows; k++)
        dive->locked[dive->rows[k].item] = k >= count;
    for (int k = 0; k < count; k++) {
        int row = dive->rows[k].item, other = dive->locked[row] ? -1 : find_follow_on(dive, row, threshold);
        if (other >= 0) {
            dive->locked[row] = dive->locked[other] = true;
            mark_difference(dive, row, other);
        }
    }
    dive->matrix->work += 4 * (int64_t)dive->matrix->column_start[dive->matrix->columns];
    return remove_marked(dive);
}

/* The LP's columns come first, and the others by their significance. */
static double rank_in_row(const Dive *dive, int column)
{
    const SppMatrix *matrix = dive->matrix;
    if (dive->settings->significance == BY_REDUCED_COST)
        return matrix->cost[column] - value_of(matrix, column);
    double cost = matrix->cost[column];
    FOR_ROWS_OF (row, matrix, column)
        cost += matrix->row[row].price;
    return cost / spp_length(matrix, column);
}

static void mark_unattractive(Dive *dive, int row)
{
    const SppMatrix *matrix = dive->matrix;
    double threshold = dive->settings->row_threshold, sum = 0;
    int count = 0, kept = 0;
    FOR_COLUMNS_OF (column, matrix, row)
        if (threshold < 1 || value_of(matrix, column) <= SPP_TOLERANCE)
            dive->ranked[count++] = (SppRanked){rank_in_row(dive, column), column};
    spp_sort(dive->ranked, count);
    while (threshold < 1 && kept < count && sum <= threshold)
        sum += value_of(matrix, dive->ranked[kept++].item);
    for (int k = count - (int)ceil(dive->settings->unattractive_share * (count - kept)); k < count; k++)
        dive->marked[dive->ranked[k].item] = true;
    dive->matrix->work += 100 * (int64_t)count;
}

static bool remove_unattractive(Dive *dive)
{
    int count = order_rows(dive, dive->settings->row_order, dive->settings->row_share);
    for (int k = 0; k < count; k++)
        mark_unattractive(dive, dive->rows[k].item);
    return remove_marked(dive);
}

/* Where the thesis gives up. */
static void fix_largest(Dive *dive)
{
    int largest = 0;
    for (int column = 1; column < dive->matrix->columns; column++)
        if (value_of(dive->matrix, column) > value_of(dive->matrix, largest))
            largest = column;
    spp_fix_to_one(dive->matrix, largest);
    spp_reduce(dive->matrix, &dive->reducer);
}

static bool lp_solution_stands(const SppMatrix *matrix)
{
    for (int part = 0; part < matrix->part_count; part++)
        if (matrix->parts[part].fate == PART_AT_ZERO && matrix->parts[part].value > SPP_TOLERANCE)
            return false;
    return true;
}

static void fix_heuristically(Dive *dive)
{
    const SppSettings *settings = dive->settings;
    SppMatrix *matrix = dive->matrix;
    int before = matrix->columns_left;
    double enough = (1 - settings->step_share) * before;
    settle_ones(dive);
    for (double threshold = settings->follow_on_high; settings->follow_on && !is_over(matrix) &&
                                                      matrix->columns_left >= enough &&
                                                      threshold >= settings->follow_on_low - SPP_TOLERANCE;)
        threshold -= fix_follow_ons(dive, threshold) ? 0 : THRESHOLD_STEP;
    if (matrix->columns_left == before && !is_over(matrix) && !remove_unattractive(dive))
        fix_largest(dive);
}

bool spp_dive(CoppiceCall *call, const SppSettings *settings, SppMatrix *matrix, double cutoff,
              int64_t work_limit)
{
    Dive dive = {.call = call,
                 .settings = settings,
                 .matrix = matrix,
                 .reducer = spp_reducer(call, settings, REDUCE_FAST),
                 .marked = SPP_NEW(bool, matrix->columns),
                 .rows = SPP_NEW(SppRanked, matrix->rows),
                 .ranked = SPP_NEW(SppRanked, matrix->columns),
                 .together = SPP_NEW(double, matrix->rows),
                 .locked = SPP_NEW(bool, matrix->rows)};
    dive.reducer.enabled[SPP_SUMC] = false;
    int64_t entries = matrix->column_start[matrix->columns];
    int few_rows = spp_min(settings->finishing_rows, matrix->rows / 2);
    while (!is_over(matrix) && coppice_work(call) + matrix->work < work_limit && !coppice_should_stop(call)) {
        if (settings->cost_fixing && spp_fix_by_cost(matrix, cutoff) > 0)
            spp_reduce(matrix, &dive.reducer);
        if (!is_over(matrix) && lp_solution_stands(matrix))
            fix_heuristically(&dive);
        if (!is_over(matrix) && matrix->rows <= few_rows && !spp_is_wide(matrix)) {
            spp_solve_as_mip(call, matrix, cutoff, FINISHING_WORK_PER_ENTRY * entries);
            break;
        }
        if (is_over(matrix) || lp_solution_stands(matrix))
            continue;
        for (int part = 0; part < matrix->part_count; part++)
            matrix->parts[part].value = 0;
        if (!spp_solve_relaxation(call, matrix, cutoff))
            break;
    }
    free(dive.marked);
    free(dive.rows);
    free(dive.ranked);
    free(dive.together);
    free(dive.locked);
    return !matrix->infeasible && matrix->rows_left == 0;
}
