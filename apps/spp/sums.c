/* SUMC: a column goes if others add up to it at no greater cost. In lexicographic order the columns are the
 * leaves of a trie, and the search for summands follows only the branches that stay within the column.
 *
 * Unless it is to be exhaustive, it tries the columns with the highest cost for each entry first, in groups,
 * and stops at a group that yields little or when its work is spent. */
#include "reduce.h"

enum {
    MOST_SUMMANDS = 3,
    LONGEST_SUM = 64,           /* what is left of a column is one word */
    MOST_COLUMNS_PER_ROW = 500, /* beyond that, reduced costs remove columns far more cheaply */
    GROUPS = 10,
    STEP_WORK = 40,
    SORTING_WORK = 200,         /* for each column */
    WORK_FOR_COLUMN = 20000,    /* the most that one gets */
    WORK_FOR_EACH_COLUMN = 500, /* the most on average */
    WORK_FOR_SMALL_MATRIX = 1000000,
    STEPS_BETWEEN_POLLS = 50000,
};
#define GROUP_YIELD 0.2

typedef struct {
    const int *rows;
    int length, column;
    double cost; /* its own, or that of the sum that has replaced it */
} Leaf;

typedef struct {
    SppMatrix *matrix;
    Leaf *leaves;
    double *least_share; /* for each row, the least cost for each entry among its columns */
    int most_summands;
    const SppReducer *reducer;
    int64_t steps, work_limit; /* the limit is negative once the solve is ending */
    Leaf *target;
} Sums;

/* What a choice of summands has still to cover, as positions in the target, and the least that this costs. */
typedef struct {
    uint64_t rest;
    double spent, least_to_come;
    int summands;
} Partial;

static int compare_leaves(const void *first, const void *second)
{
    const Leaf *one = first, *other = second;
    for (int k = 0; k < one->length && k < other->length; k++)
        if (one->rows[k] != other->rows[k])
            return one->rows[k] - other->rows[k];
    return one->length != other->length ? one->length - other->length : one->column - other->column;
}

/* Among leaves that agree before a depth and go on past it, the first with at least this row there. */
static int first_from(const Leaf *leaves, int begin, int end, int depth, int row)
{
    while (begin < end) {
        int middle = begin + (end - begin) / 2;
        if (leaves[middle].rows[depth] < row)
            begin = middle + 1;
        else
            end = middle;
    }
    return begin;
}

static bool extend(Sums *sums, Partial partial, int begin, int end, int depth, int position);

static bool take_summand(Sums *sums, Partial partial, const Leaf *summand)
{
    Leaf *target = sums->target;
    partial.spent += summand->cost;
    partial.summands++;
    if (partial.rest != 0)
        return partial.summands < sums->most_summands &&
               partial.spent + partial.least_to_come <= target->cost + SPP_TOLERANCE &&
               extend(sums, partial, 0, sums->matrix->columns, 0, __builtin_ctzll(partial.rest));
    /* Two equal columns must not each go for the sake of the other. */
    if (partial.spent > target->cost || summand == target ||
        (partial.summands == 1 && sums->matrix->gone[summand->column]))
        return false;
    target->cost = partial.spent;
    return true;
}

/* Adds the target's row at a position to the summand in hand, whose earlier rows lead to these leaves. */
static bool extend(Sums *sums, Partial partial, int begin, int end, int depth, int position)
{
    int row = sums->target->rows[position];
    sums->matrix->work += STEP_WORK;
    if (sums->matrix->work > sums->work_limit)
        return false;
    if (++sums->steps % STEPS_BETWEEN_POLLS == 0 && spp_reducer_stops(sums->reducer))
        sums->work_limit = -1;
    begin = first_from(sums->leaves, begin, end, depth, row);
    end = first_from(sums->leaves, begin, end, depth, row + 1);
    partial.rest &= ~(UINT64_C(1) << position);
    partial.least_to_come -= sums->least_share[row];
    for (; begin < end && sums->leaves[begin].length == depth + 1; begin++)
        if (take_summand(sums, partial, &sums->leaves[begin]))
            return true;
    uint64_t later = partial.rest >> position << position;
    for (; later != 0 && begin < end; later &= later - 1) {
        if (extend(sums, partial, begin, end, depth + 1, __builtin_ctzll(later)))
            return true;
        if (partial.summands + 1 == sums->most_summands)
            break; /* the last summand may skip no row */
    }
    return false;
}

static bool is_sum(Sums *sums, Leaf *target)
{
    if (target->length > LONGEST_SUM)
        return false;
    Partial whole = {.rest = UINT64_MAX >> (LONGEST_SUM - target->length)};
    for (int k = 0; k < target->length; k++)
        whole.least_to_come += sums->least_share[target->rows[k]];
    sums->target = target;
    return extend(sums, whole, 0, sums->matrix->columns, 0, 0);
}

static Sums plant_trie(SppMatrix *matrix)
{
    Sums sums = {.matrix = matrix,
                 .leaves = SPP_NEW(Leaf, matrix->columns),
                 .least_share = SPP_NEW(double, matrix->rows)};
    spp_least_shares(matrix, sums.least_share);
    for (int column = 0; column < matrix->columns; column++)
        sums.leaves[column] = (Leaf){matrix->row_of + matrix->column_start[column],
                                     spp_length(matrix, column), column, matrix->cost[column]};
    qsort(sums.leaves, (size_t)matrix->columns, sizeof(Leaf), compare_leaves);
    matrix->work += SORTING_WORK * (int64_t)matrix->columns;
    return sums;
}

void spp_remove_sums(SppMatrix *matrix, const SppReducer *reducer)
{
    spp_compress(matrix);
    if (!reducer->exhaustive_sums && matrix->columns > (int64_t)MOST_COLUMNS_PER_ROW * matrix->rows)
        return;
    int count = matrix->columns, group = count / GROUPS + 1, found = 0;
    bool exhaustive = reducer->exhaustive_sums;
    Sums sums = plant_trie(matrix);
    sums.reducer = reducer;
    sums.most_summands = exhaustive ? LONGEST_SUM : MOST_SUMMANDS;
    SppRanked *order = SPP_NEW(SppRanked, count);
    for (int k = 0; k < count; k++)
        order[k] = (SppRanked){-sums.leaves[k].cost / sums.leaves[k].length, k};
    spp_sort(order, count);
    int64_t limit = matrix->work + WORK_FOR_SMALL_MATRIX + WORK_FOR_EACH_COLUMN * (int64_t)count;
    for (int k = 0; k < count && sums.work_limit >= 0 && (exhaustive || matrix->work < limit); k++) {
        if (k % group == 0) {
            if (!exhaustive && k > 0 && found < GROUP_YIELD * group)
                break;
            found = 0;
        }
        sums.work_limit = exhaustive ? INT64_MAX : matrix->work + WORK_FOR_COLUMN;
        if (is_sum(&sums, &sums.leaves[order[k].item])) {
            spp_fix_to_zero(matrix, sums.target->column);
            found++;
        }
    }
    free(order);
    free(sums.leaves);
    free(sums.least_share);
}
