/* A set partitioning problem that shrinks: minimise the offset plus the cost of columns that cover each row
 * exactly once. Rows and columns are marked as gone, and leave when the matrix is next compressed.
 *
 * The columns that it began with are its parts. A column stands for a chain of parts, which are equal in
 * every solution. */
#pragma once

#include "basics.h"

typedef enum { PART_OPEN, PART_AT_ZERO, PART_AT_ONE } SppFate;

typedef struct {
    int origin; /* its index where the matrix came from */
    int next;   /* in its chain, or -1 */
    SppFate fate;
    bool basic; /* this and the value are those of the last LP */
    double value;
} SppPart;

typedef struct {
    int origin;
    int count;   /* of its columns that are not gone */
    bool gone;   /* it is then empty, or equal to another */
    bool shrunk; /* since CLEXT looked at it */
    bool basic;
    double price; /* all that spp_shift_costs() has taken from its columns */
} SppRow;

typedef struct {
    int columns, rows, columns_left, rows_left;
    int *column_start, *row_of; /* by increasing row */
    int *row_start, *column_of;
    /* Each column's rows as a bitset of `words` words. With more rows than bits they wrap round, and the set
     * only shows which rows are absent. */
    int words;
    uint64_t *bits;
    double *cost, offset;
    bool *gone;
    int *first_part;
    int *merges_with; /* NULL, or each column's partner in the next compression, or -1 */
    SppRow *row;
    int part_count;
    SppPart *parts;
    bool infeasible;
    int64_t work;
} SppMatrix;

/* NOLINTBEGIN(bugprone-macro-parentheses): the macros declare their counters. */
#define FOR_SPAN(item, start, items, index)                                                                  \
    for (int item##_at = (start)[index], item##_end = (start)[(index) + 1], item;                            \
         item##_at < item##_end && (item = (items)[item##_at], true); item##_at++)
/* These include what is gone. */
#define FOR_ROWS_OF(row, matrix, column) FOR_SPAN (row, (matrix)->column_start, (matrix)->row_of, column)
#define FOR_COLUMNS_OF(column, matrix, row) FOR_SPAN (column, (matrix)->row_start, (matrix)->column_of, row)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Where a matrix comes from. It takes the listed columns, and the rows that are not covered already. A
 * column that meets a covered row is fixed at once, and one with no row is left out. */
typedef struct {
    int rows;
    const int *start, *row_of;
    const double *cost;
    double sign, offset; /* the sign multiplies the costs */
    int count;
    const int *columns;  /* NULL for the first `count` */
    const bool *covered; /* may be NULL */
    bool dominance;      /* may a column with no row be decided by its cost? */
    /* Further rows, which follow the others. Each lists columns by increasing index. */
    int extra_count;
    const CoppiceCut *extra;
} SppSource;

SppMatrix spp_matrix(const SppSource *source);
/* Some columns of a compressed matrix, as the parts of a new one. */
SppMatrix spp_submatrix(const SppMatrix *matrix, int count, const int *columns);
void spp_matrix_free(SppMatrix *matrix);
void spp_compress(SppMatrix *matrix);

/* These accept what is gone already. */
void spp_fix_to_zero(SppMatrix *matrix, int column);
void spp_fix_to_one(SppMatrix *matrix, int column);
void spp_drop_row(SppMatrix *matrix, int row);
/* Removes the columns that cover just one of two rows. */
void spp_lock_rows(SppMatrix *matrix, int first, int second);

/* Moves an amount for each row from the costs of its columns to the offset, which changes the cost of no
 * solution. With duals as the amounts, the costs become reduced costs. The matrix must be compressed. */
void spp_shift_costs(SppMatrix *matrix, const double *amounts);
/* For each row, the least cost for each entry among its columns. These amounts leave no cost negative. */
void spp_least_shares(const SppMatrix *matrix, double *shares);
/* The offset and all negative costs: a bound on every solution, which is the LP's after its duals' shift. */
double spp_bound(const SppMatrix *matrix);
/* Removes the columns whose cost lifts that bound above the cutoff, and returns their number. */
int spp_fix_by_cost(SppMatrix *matrix, double cutoff);

/* Allows for the rounding that shifts have left in the costs. */
static inline double spp_widen(double cutoff)
{
    return cutoff + SPP_TOLERANCE + 1e-9 * fabs(cutoff);
}

static inline int spp_length(const SppMatrix *matrix, int column)
{
    return matrix->column_start[column + 1] - matrix->column_start[column];
}

static inline const SppPart *spp_first_part(const SppMatrix *matrix, int column)
{
    return &matrix->parts[matrix->first_part[column]];
}

static inline const uint64_t *spp_bits(const SppMatrix *matrix, int column)
{
    return matrix->bits + (size_t)column * (size_t)matrix->words;
}

static inline bool spp_bits_are_exact(const SppMatrix *matrix)
{
    return matrix->rows <= 64 * matrix->words;
}

/* For increasing lists. */
bool spp_lists_meet(const int *first, int first_count, const int *second, int second_count);

static inline bool spp_covers(const SppMatrix *matrix, int column, int row)
{
    if (spp_bits_are_exact(matrix))
        return spp_has_bit(spp_bits(matrix, column), row);
    return spp_has_bit(spp_bits(matrix, column), row % (64 * matrix->words)) &&
           spp_lists_meet(&row, 1, matrix->row_of + matrix->column_start[column], spp_length(matrix, column));
}

static inline bool spp_columns_meet(const SppMatrix *matrix, int first, int second)
{
    const uint64_t *one = spp_bits(matrix, first), *other = spp_bits(matrix, second);
    uint64_t common = 0;
    for (int word = 0; word < matrix->words; word++)
        common |= one[word] & other[word];
    return common &&
           (spp_bits_are_exact(matrix) ||
            spp_lists_meet(matrix->row_of + matrix->column_start[first], spp_length(matrix, first),
                           matrix->row_of + matrix->column_start[second], spp_length(matrix, second)));
}
