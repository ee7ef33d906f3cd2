#include "reduce.h"

/* In the fast strategy: the share of the columns that a scan, or a round of scans, must remove to be
 * repeated. */
#define DOMR_REPEAT_SHARE 0.05
#define CLEXT_REPEAT_SHARE 0.125
#define ROUND_REPEAT_SHARE 0.125
#define COMPRESSION_SHARE 0.2 /* of the columns, which must be gone */
enum { WORK_BETWEEN_POLLS = 2000000 };

static uint64_t hash_column(const SppMatrix *matrix, int column)
{
    uint64_t hash = 0;
    FOR_ROWS_OF (row, matrix, column)
        hash = (hash + (uint64_t)row + 1) * UINT64_C(0x9e3779b97f4a7c15) ^ hash >> 29;
    return hash ^ hash >> 32;
}

static bool are_equal(const SppMatrix *matrix, int first, int second)
{
    int length = spp_length(matrix, first);
    return length == spp_length(matrix, second) &&
           memcmp(matrix->row_of + matrix->column_start[first], matrix->row_of + matrix->column_start[second],
                  (size_t)length * sizeof(int)) == 0;
}

/* DUPC: of equal columns, the cheapest is enough. */
static void remove_duplicates(SppMatrix *matrix, const SppReducer *reducer)
{
    (void)reducer;
    size_t slots = 2;
    while (slots < 2 * (size_t)matrix->columns_left)
        slots *= 2;
    int *table = SPP_NEW(int, slots); /* a column plus one */
    for (int column = 0; column < matrix->columns; column++) {
        if (matrix->gone[column])
            continue;
        size_t slot = hash_column(matrix, column) & (slots - 1);
        while (table[slot] > 0 && !are_equal(matrix, table[slot] - 1, column))
            slot = (slot + 1) & (slots - 1);
        int twin = table[slot] - 1;
        bool wins = twin < 0 || matrix->cost[column] < matrix->cost[twin];
        if (wins)
            table[slot] = column + 1;
        if (twin >= 0)
            spp_fix_to_zero(matrix, wins ? twin : column);
    }
    matrix->work += 5 * (int64_t)matrix->column_start[matrix->columns];
    free(table);
}

static int list_row(const SppMatrix *matrix, int row, int most, int *columns)
{
    int count = 0;
    FOR_COLUMNS_OF (column, matrix, row) {
        if (!matrix->gone[column])
            columns[count++] = column;
        if (count == most)
            break;
    }
    return count;
}

/* SINGL: the only column of a row is in every solution. */
static void fix_singletons(SppMatrix *matrix, const SppReducer *reducer)
{
    (void)reducer;
    for (int row = 0, column; row < matrix->rows && !matrix->infeasible; row++)
        if (matrix->row[row].count == 1 && !matrix->row[row].gone && list_row(matrix, row, 1, &column) == 1)
            spp_fix_to_one(matrix, column);
}

/* How many columns of a row are not in another, counted up to `most`; and the last of them. */
static int count_missing(SppMatrix *matrix, int row, int other, int most, int *missing)
{
    int count = 0;
    FOR_COLUMNS_OF (column, matrix, row) {
        matrix->work += 2;
        if (matrix->gone[column] || spp_covers(matrix, column, other))
            continue;
        *missing = column;
        if (++count == most)
            break;
    }
    return count;
}

/* DOMR: a row that contains another is covered by one of that row's columns. */
static void remove_dominated_rows(SppMatrix *matrix, const SppReducer *reducer)
{
    (void)reducer;
    for (int row = 0, column, missing; row < matrix->rows && !matrix->infeasible; row++) {
        if (matrix->row[row].gone || list_row(matrix, row, 1, &column) == 0)
            continue;
        FOR_ROWS_OF (longer, matrix, column)
            if (longer != row && !matrix->row[longer].gone &&
                matrix->row[longer].count >= matrix->row[row].count &&
                count_missing(matrix, row, longer, 1, &missing) == 0) {
                spp_lock_rows(matrix, row, longer);
                spp_drop_row(matrix, longer);
            }
    }
}

static void merge_later(SppMatrix *matrix, int first, int second, bool *frozen)
{
    if (!matrix->merges_with) {
        matrix->merges_with = SPP_NEW(int, matrix->columns);
        memset(matrix->merges_with, -1, (size_t)matrix->columns * sizeof(int));
    }
    matrix->merges_with[first] = second;
    matrix->merges_with[second] = first;
    FOR_ROWS_OF (row, matrix, first)
        frozen[row] = true;
    FOR_ROWS_OF (row, matrix, second)
        frozen[row] = true;
}

static void compare_rows(SppMatrix *matrix, int row, int other, bool *frozen)
{
    if (other == row || frozen[row] || frozen[other] || matrix->row[other].gone ||
        matrix->row[other].count != matrix->row[row].count)
        return;
    int first = -1, second = -1, differences = count_missing(matrix, row, other, 2, &first);
    if (differences == 2)
        return;
    if (differences == 1 && count_missing(matrix, other, row, 1, &second) == 1) {
        if (spp_columns_meet(matrix, first, second))
            spp_lock_rows(matrix, row, other);
        else
            merge_later(matrix, first, second, frozen);
    }
    spp_drop_row(matrix, other);
}

/* DTWO: where two rows differ by one column each, those columns are equal. The rows of merged columns are
 * frozen until the compression, since their lists are out of date. */
static void merge_differences(SppMatrix *matrix, const SppReducer *reducer)
{
    (void)reducer;
    bool *frozen = SPP_NEW(bool, matrix->rows);
    for (int row = 0; row < matrix->rows && !matrix->infeasible; row++) {
        /* The other row has one of any two columns of this one. */
        int columns[2], count = matrix->row[row].gone ? 0 : list_row(matrix, row, 2, columns);
        for (int k = 0; k < count; k++)
            FOR_ROWS_OF (other, matrix, columns[k])
                compare_rows(matrix, row, other, frozen);
    }
    free(frozen);
    if (matrix->merges_with)
        spp_compress(matrix);
}

/* A column that extends a row meets each of its columns, so the one with the fewest neighbours supplies the
 * candidates. */
static int loneliest(SppMatrix *matrix, int row, const int *columns, int count)
{
    int best = 0;
    int64_t fewest = INT64_MAX;
    for (int k = 0; k < count && fewest > matrix->row[row].count; k++) {
        int64_t neighbours = 0;
        FOR_ROWS_OF (other, matrix, columns[k])
            neighbours += matrix->row[other].gone ? 0 : matrix->row[other].count;
        matrix->work += 2 * spp_length(matrix, columns[k]);
        if (neighbours < fewest) {
            fewest = neighbours;
            best = k;
        }
    }
    return columns[best];
}

/* A column that refutes one candidate moves forward, since it tends to refute the next. */
static bool meets_all(SppMatrix *matrix, int candidate, int *columns, int count)
{
    int k = 0;
    while (k < count && spp_columns_meet(matrix, candidate, columns[k]))
        k++;
    matrix->work += (int64_t)(k + 1) * (4 + matrix->words / 2);
    if (k == count)
        return true;
    int witness = columns[k];
    columns[k] = columns[k / 4];
    columns[k / 4] = witness;
    return false;
}

/* CLEXT: a column that meets every column of a row, but is not in it, would leave that row uncovered. The
 * fast strategy skips the rows that are longer than the mean, unless they have a column of two entries. */
static void remove_clique_extensions(SppMatrix *matrix, const SppReducer *reducer)
{
    int *columns = SPP_NEW(int, matrix->columns), *tried_for = SPP_NEW(int, matrix->columns);
    int mean = matrix->column_start[matrix->columns] / spp_max(matrix->rows, 1);
    int64_t polled = matrix->work;
    for (int row = 0; row < matrix->rows && !matrix->infeasible; row++) {
        if (matrix->row[row].gone || !matrix->row[row].shrunk)
            continue;
        matrix->row[row].shrunk = false;
        int count = list_row(matrix, row, matrix->columns, columns);
        int pivot = loneliest(matrix, row, columns, count);
        if (reducer->strategy == REDUCE_FAST && count > mean && spp_length(matrix, pivot) > 2)
            continue;
        for (int k = 0; k < count; k++)
            tried_for[columns[k]] = row + 1;
        FOR_ROWS_OF (other, matrix, pivot) {
            if (other == row || matrix->row[other].gone)
                continue;
            FOR_COLUMNS_OF (candidate, matrix, other) {
                if (tried_for[candidate] <= row && !matrix->gone[candidate] &&
                    meets_all(matrix, candidate, columns, count))
                    spp_fix_to_zero(matrix, candidate);
                tried_for[candidate] = row + 1;
            }
        }
        if (matrix->work > polled + WORK_BETWEEN_POLLS) {
            polled = matrix->work;
            if (spp_reducer_stops(reducer))
                break;
        }
    }
    free(columns);
    free(tried_for);
}

bool spp_reduce_once(SppMatrix *matrix, SppReducer *reducer, SppReduction reduction)
{
    static void (*const scans[SPP_REDUCTIONS])(SppMatrix *, const SppReducer *) = {
        [SPP_DUPC] = remove_duplicates,         [SPP_SUMC] = spp_remove_sums,
        [SPP_CLEXT] = remove_clique_extensions, [SPP_DOMR] = remove_dominated_rows,
        [SPP_SINGL] = fix_singletons,           [SPP_DTWO] = merge_differences,
    };
    if (matrix->infeasible || !reducer->enabled[reduction] || spp_reducer_stops(reducer))
        return false;
    if (matrix->columns_left < (1 - COMPRESSION_SHARE) * matrix->columns)
        spp_compress(matrix);
    int columns = matrix->columns_left, rows = matrix->rows_left;
    scans[reduction](matrix, reducer);
    reducer->removed[reduction] += columns - matrix->columns_left;
    return matrix->columns_left < columns || matrix->rows_left < rows;
}

/* Scans for as long as each scan removes that share of the columns. Returns whether any found anything. */
static bool run_module(SppMatrix *matrix, SppReducer *reducer, SppReduction reduction, double repeat_share)
{
    for (bool found = false;; found = true) {
        int before = matrix->columns_left;
        if (!spp_reduce_once(matrix, reducer, reduction))
            return found;
        if (matrix->columns_left > (1 - repeat_share) * before)
            return true;
    }
}

/* The cheap reductions are exhausted before each turn of a dear one. Only a merger makes new duplicates and
 * sums. */
static void reduce_maximally(SppMatrix *matrix, SppReducer *reducer)
{
    int64_t duplicates_at = -1, sums_at = -1; /* DTWO's count when each last ran */
    for (bool found = true; found;) {
        if (duplicates_at < reducer->removed[SPP_DTWO])
            spp_reduce_once(matrix, reducer, SPP_DUPC);
        duplicates_at = reducer->removed[SPP_DTWO];
        found = run_module(matrix, reducer, SPP_SINGL, 0);
        found |= run_module(matrix, reducer, SPP_DOMR, 0);
        found |= run_module(matrix, reducer, SPP_DTWO, 0);
        found = found || run_module(matrix, reducer, SPP_CLEXT, 0);
        if (!found && sums_at < reducer->removed[SPP_DTWO]) {
            sums_at = reducer->removed[SPP_DTWO];
            found = spp_reduce_once(matrix, reducer, SPP_SUMC);
        }
    }
}

static void reduce_fast(SppMatrix *matrix, SppReducer *reducer)
{
    spp_reduce_once(matrix, reducer, SPP_DUPC);
    run_module(matrix, reducer, SPP_SINGL, 0);
    int64_t mergers = reducer->removed[SPP_DTWO];
    int before;
    do {
        before = matrix->columns_left;
        run_module(matrix, reducer, SPP_DOMR, DOMR_REPEAT_SHARE);
        run_module(matrix, reducer, SPP_DTWO, 0);
        if (run_module(matrix, reducer, SPP_CLEXT, CLEXT_REPEAT_SHARE))
            run_module(matrix, reducer, SPP_DTWO, 0);
    } while (matrix->columns_left < (1 - ROUND_REPEAT_SHARE) * before);
    if (reducer->removed[SPP_DTWO] > mergers)
        spp_reduce_once(matrix, reducer, SPP_DUPC);
    spp_reduce_once(matrix, reducer, SPP_SUMC);
    run_module(matrix, reducer, SPP_SINGL, 0);
}

void spp_reduce(SppMatrix *matrix, SppReducer *reducer)
{
    if (reducer->strategy == REDUCE_MAXIMAL)
        reduce_maximally(matrix, reducer);
    else if (reducer->strategy == REDUCE_FAST)
        reduce_fast(matrix, reducer);
    spp_compress(matrix);
}
