#include "matrix.h"

enum {
    MOST_WORDS = 16,
    INDEXING_WORK = 8, /* for each entry */
};

bool spp_lists_meet(const int *first, int first_count, const int *second, int second_count)
{
    for (int k = 0, other = 0; k < first_count && other < second_count;) {
        if (first[k] == second[other])
            return true;
        if (first[k] < second[other])
            k++;
        else
            other++;
    }
    return false;
}

/* Derives the rows' lists and the bitsets from the columns' lists. */
static void index_matrix(SppMatrix *matrix)
{
    int entries = matrix->column_start[matrix->columns];
    int words = matrix->words = spp_min(spp_words_for(matrix->rows), MOST_WORDS);
    matrix->columns_left = matrix->columns;
    matrix->rows_left = matrix->rows;
    matrix->gone = SPP_NEW(bool, matrix->columns);
    matrix->bits = SPP_NEW(uint64_t, (size_t)matrix->columns * (size_t)words);
    matrix->column_of = SPP_NEW(int, entries);
    int *start = matrix->row_start = SPP_NEW(int, matrix->rows + 2);
    for (int k = 0; k < entries; k++)
        start[matrix->row_of[k] + 2]++;
    for (int row = 0; row < matrix->rows; row++) {
        matrix->row[row].count = start[row + 2];
        matrix->infeasible |= start[row + 2] == 0;
        start[row + 2] += start[row + 1];
    }
    for (int column = 0; column < matrix->columns; column++)
        FOR_ROWS_OF (row, matrix, column) {
            matrix->column_of[start[row + 1]++] = column;
            spp_set_bit(matrix->bits + (size_t)column * (size_t)words, row % (64 * MOST_WORDS));
        }
    matrix->work += INDEXING_WORK * (int64_t)entries;
}

static void allocate_columns(SppMatrix *matrix, int columns, size_t entries)
{
    matrix->columns = 0;
    matrix->column_start = SPP_NEW(int, columns + 1);
    matrix->row_of = SPP_NEW(int, entries);
    matrix->cost = SPP_NEW(double, columns);
    matrix->first_part = SPP_NEW(int, columns);
}

static void end_column(SppMatrix *matrix, int end, double cost, int first_part)
{
    matrix->cost[matrix->columns] = cost;
    matrix->first_part[matrix->columns] = first_part;
    matrix->column_start[++matrix->columns] = end;
}

static void take_column(SppMatrix *matrix, const SppSource *source, const int *place, int part)
{
    int column = matrix->parts[part].origin, begin = matrix->column_start[matrix->columns], end = begin;
    bool blocked = false;
    FOR_SPAN (row, source->start, source->row_of, column) {
        matrix->row_of[end++] = place[row];
        blocked |= place[row] < 0;
    }
    for (int k = 0; k < source->extra_count; k++)
        if (spp_lists_meet(&column, 1, source->extra[k].columns, source->extra[k].length))
            matrix->row_of[end++] = place[source->rows + k];
    double cost = source->sign * source->cost[column];
    if (blocked) {
        matrix->parts[part].fate = PART_AT_ZERO;
    } else if (end == begin) {
        matrix->parts[part].fate = !source->dominance ? PART_OPEN : cost < 0 ? PART_AT_ONE : PART_AT_ZERO;
        matrix->offset += fmin(cost, 0);
    } else {
        end_column(matrix, end, cost, part);
    }
}

SppMatrix spp_matrix(const SppSource *source)
{
    int rows = source->rows + source->extra_count, *place = SPP_NEW(int, rows);
    SppMatrix matrix = {.offset = source->offset,
                        .row = SPP_NEW(SppRow, rows),
                        .part_count = source->count,
                        .parts = SPP_NEW(SppPart, source->count)};
    for (int row = 0; row < rows; row++) {
        place[row] = row < source->rows && source->covered && source->covered[row] ? -1 : matrix.rows++;
        if (place[row] >= 0)
            matrix.row[place[row]] = (SppRow){.origin = row, .shrunk = true};
    }
    size_t entries = 0;
    for (int k = 0; k < source->extra_count; k++)
        entries += (size_t)source->extra[k].length;
    for (int part = 0; part < source->count; part++) {
        int column = source->columns ? source->columns[part] : part;
        matrix.parts[part] = (SppPart){.origin = column, .next = -1};
        entries += (size_t)(source->start[column + 1] - source->start[column]);
    }
    allocate_columns(&matrix, source->count, entries);
    for (int part = 0; part < source->count; part++)
        take_column(&matrix, source, place, part);
    free(place);
    index_matrix(&matrix);
    return matrix;
}

SppMatrix spp_submatrix(const SppMatrix *matrix, int count, const int *columns)
{
    SppMatrix part = spp_matrix(&(SppSource){.rows = matrix->rows,
                                             .start = matrix->column_start,
                                             .row_of = matrix->row_of,
                                             .cost = matrix->cost,
                                             .sign = 1,
                                             .offset = matrix->offset,
                                             .count = count,
                                             .columns = columns});
    for (int row = 0; row < matrix->rows; row++) {
        part.row[row].price = matrix->row[row].price;
        part.row[row].basic = matrix->row[row].basic;
    }
    for (int k = 0; k < count; k++) {
        part.parts[k].basic = spp_first_part(matrix, part.parts[k].origin)->basic;
        part.parts[k].value = spp_first_part(matrix, part.parts[k].origin)->value;
    }
    return part;
}

static void free_index(SppMatrix *matrix)
{
    free(matrix->row_start);
    free(matrix->column_of);
    free(matrix->bits);
}

static void free_columns(SppMatrix *matrix)
{
    free(matrix->column_start);
    free(matrix->row_of);
    free(matrix->cost);
    free(matrix->first_part);
    free(matrix->gone);
    free(matrix->merges_with);
}

void spp_matrix_free(SppMatrix *matrix)
{
    free_index(matrix);
    free_columns(matrix);
    free(matrix->row);
    free(matrix->parts);
}

/* Inserts the rows of a column that are left into the last column, which so far ends at `end`. */
static int insert_rows(SppMatrix *matrix, int end, const SppMatrix *old, int column, const int *place)
{
    int begin = matrix->column_start[matrix->columns];
    FOR_ROWS_OF (row, old, column) {
        if (place[row] < 0)
            continue;
        int at = end++;
        for (; at > begin && matrix->row_of[at - 1] > place[row]; at--)
            matrix->row_of[at] = matrix->row_of[at - 1];
        matrix->row_of[at] = place[row];
    }
    return end;
}

static void join_chains(SppPart *parts, int first, int second)
{
    while (parts[first].next >= 0)
        first = parts[first].next;
    parts[first].next = second;
}

void spp_compress(SppMatrix *matrix)
{
    if (matrix->columns_left == matrix->columns && matrix->rows_left == matrix->rows && !matrix->merges_with)
        return;
    free_index(matrix);
    SppMatrix old = *matrix;
    int *place = SPP_NEW(int, old.rows);
    matrix->rows = 0;
    for (int row = 0; row < old.rows; row++) {
        place[row] = old.row[row].gone ? -1 : matrix->rows++;
        if (place[row] >= 0) {
            matrix->row[place[row]] = old.row[row];
            matrix->row[place[row]].shrunk |= old.merges_with != NULL;
        }
    }
    size_t entries = 0;
    for (int column = 0; column < old.columns; column++)
        entries += old.gone[column] ? 0 : (size_t)spp_length(&old, column);
    allocate_columns(matrix, old.columns_left, entries);
    matrix->merges_with = NULL;
    for (int column = 0; column < old.columns; column++) {
        int partner = old.merges_with ? old.merges_with[column] : -1;
        if (old.gone[column] || (partner >= 0 && partner < column))
            continue;
        int end = insert_rows(matrix, matrix->column_start[matrix->columns], &old, column, place);
        if (partner >= 0) {
            end = insert_rows(matrix, end, &old, partner, place);
            join_chains(matrix->parts, old.first_part[column], old.first_part[partner]);
        }
        end_column(matrix, end, old.cost[column] + (partner >= 0 ? old.cost[partner] : 0),
                   old.first_part[column]);
    }
    free(place);
    free_columns(&old);
    index_matrix(matrix);
}

static void remove_column(SppMatrix *matrix, int column, SppFate fate)
{
    matrix->gone[column] = true;
    matrix->columns_left--;
    for (int part = matrix->first_part[column]; part >= 0; part = matrix->parts[part].next)
        matrix->parts[part].fate = fate;
    FOR_ROWS_OF (index, matrix, column) {
        SppRow *row = &matrix->row[index];
        row->shrunk = true;
        matrix->infeasible |= --row->count == 0 && !row->gone;
    }
    matrix->work += 2 * spp_length(matrix, column);
}

void spp_fix_to_zero(SppMatrix *matrix, int column)
{
    if (!matrix->gone[column])
        remove_column(matrix, column, PART_AT_ZERO);
}

void spp_drop_row(SppMatrix *matrix, int row)
{
    matrix->rows_left -= !matrix->row[row].gone;
    matrix->row[row].gone = true;
}

void spp_fix_to_one(SppMatrix *matrix, int column)
{
    if (matrix->gone[column])
        return;
    FOR_ROWS_OF (row, matrix, column)
        spp_drop_row(matrix, row);
    matrix->offset += matrix->cost[column];
    remove_column(matrix, column, PART_AT_ONE);
    FOR_ROWS_OF (row, matrix, column)
        FOR_COLUMNS_OF (other, matrix, row)
            spp_fix_to_zero(matrix, other);
}

static void keep_those_in(SppMatrix *matrix, int row, int other)
{
    FOR_COLUMNS_OF (column, matrix, row)
        if (!spp_covers(matrix, column, other))
            spp_fix_to_zero(matrix, column);
    matrix->work += 2 * (matrix->row_start[row + 1] - matrix->row_start[row]);
}

void spp_lock_rows(SppMatrix *matrix, int first, int second)
{
    keep_those_in(matrix, first, second);
    keep_those_in(matrix, second, first);
}

void spp_shift_costs(SppMatrix *matrix, const double *amounts)
{
    for (int row = 0; row < matrix->rows; row++) {
        matrix->offset += amounts[row];
        matrix->row[row].price += amounts[row];
    }
    for (int column = 0; column < matrix->columns; column++) {
        double sum = 0;
        FOR_ROWS_OF (row, matrix, column)
            sum += amounts[row];
        matrix->cost[column] -= sum;
    }
    matrix->work += 2 * (int64_t)matrix->column_start[matrix->columns];
}

void spp_least_shares(const SppMatrix *matrix, double *shares)
{
    for (int row = 0; row < matrix->rows; row++)
        shares[row] = matrix->row[row].count > 0 ? INFINITY : 0;
    for (int column = 0; column < matrix->columns; column++) {
        double share = matrix->cost[column] / spp_length(matrix, column);
        FOR_ROWS_OF (row, matrix, column)
            shares[row] = share < shares[row] ? share : shares[row];
    }
}

double spp_bound(const SppMatrix *matrix)
{
    double bound = matrix->offset;
    for (int column = 0; column < matrix->columns; column++)
        bound += !matrix->gone[column] && matrix->cost[column] < 0 ? matrix->cost[column] : 0;
    return bound;
}

int spp_fix_by_cost(SppMatrix *matrix, double cutoff)
{
    double room = spp_widen(cutoff) - spp_bound(matrix);
    int before = matrix->columns_left;
    matrix->infeasible |= room < 0;
    for (int column = 0; column < matrix->columns && !matrix->infeasible; column++)
        if (matrix->cost[column] > room)
            spp_fix_to_zero(matrix, column);
    return before - matrix->columns_left;
}
