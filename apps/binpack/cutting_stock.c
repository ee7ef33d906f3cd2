/* With many items of each size, a row for each item makes a huge and degenerate LP. Gilmore and Gomory's has
 * a row for each size, and the same bound. Rounding its solution down, and solving again for what is left,
 * nearly always meets that bound, so that no tree is needed. It is solved here as its dual, whose rows are
 * the patterns. */
#include "binpack.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_ITEMS_OF_A_SIZE = 4, MOST_SIZES = 1000, MOST_PATTERNS = 10000 };
#define TOLERANCE 1e-6
#define PRICING_ERROR 1e-8 /* in the value of the best bin, and so in the bound */

typedef struct {
    CoppiceCall *call;
    const Items *items;
    int sizes;
    int first[MOST_SIZES]; /* where each size begins in `by_size` */
    int *by_size;
    double demand[MOST_SIZES]; /* that is left */
    double *patterns;          /* how many of each size, one pattern after another */
    int pattern_count;
    CoppiceVariable *bins;
    int *contents; /* of all the bins */
    int bin_count, placed;
} Stock;

static int smallest_first(const void *first, const void *second, void *items)
{
    const int64_t *size = ((const Items *)items)->size;
    int64_t a = size[*(const int *)first], b = size[*(const int *)second];
    return (a > b) - (a < b);
}

static int64_t size_of(const Stock *stock, int size)
{
    return stock->items->size[stock->by_size[stock->first[size]]];
}

/* Returns false if there are too many sizes for this to pay. */
static bool group_by_size(Stock *stock)
{
    const Items *items = stock->items;
    for (int item = 0; item < items->count; item++)
        stock->by_size[item] = item;
    qsort_r(stock->by_size, (size_t)items->count, sizeof(int), smallest_first, (void *)items);
    for (int place = 0; place < items->count; place++) {
        if (place == 0 || items->size[stock->by_size[place]] != size_of(stock, stock->sizes - 1)) {
            if (stock->sizes == MOST_SIZES || (stock->sizes + 1) * FEWEST_ITEMS_OF_A_SIZE > items->count)
                return false;
            stock->first[stock->sizes++] = place;
        }
        stock->demand[stock->sizes - 1]++;
    }
    return stock->sizes > 0;
}

static double *pattern_at(const Stock *stock, int index)
{
    return stock->patterns + (size_t)index * (size_t)stock->sizes;
}

static int most_in_a_bin(const Stock *stock, int size)
{
    int64_t fitting = size_of(stock, size) > 0 ? stock->items->capacity / size_of(stock, size) : INT32_MAX;
    return (int)fmin(stock->demand[size], (double)fitting);
}

/* Fills in the next pattern, and returns as most_valuable_bin(). */
static double price_pattern(Stock *stock, const double *prices)
{
    size_t room = 0;
    for (int size = 0; size < stock->sizes; size++)
        room += (size_t)most_in_a_bin(stock, size);
    Items *few = coppice_allocate(1, sizeof *few + room * sizeof *few->size);
    double *values = coppice_allocate(room, sizeof *values);
    bool *in_bin = coppice_allocate(room, sizeof *in_bin);
    few->capacity = stock->items->capacity;
    for (int size = 0; size < stock->sizes; size++) {
        for (int copy = 0; copy < most_in_a_bin(stock, size); copy++) {
            values[few->count] = prices[size];
            few->size[few->count++] = size_of(stock, size);
        }
    }
    double value = most_valuable_bin(stock->call, few, values, in_bin);
    double *pattern = pattern_at(stock, stock->pattern_count);
    for (int size = 0, item = 0; size < stock->sizes; size++) {
        pattern[size] = 0;
        for (int copy = 0; copy < most_in_a_bin(stock, size); copy++)
            pattern[size] += in_bin[item++];
    }
    free(few);
    free(values);
    free(in_bin);
    return value;
}

static void add_pattern_row(const Stock *stock, CoppiceLp *lp, int index)
{
    int columns[MOST_SIZES], length = 0;
    double counts[MOST_SIZES];
    for (int size = 0; size < stock->sizes; size++) {
        columns[length] = size;
        counts[length] = fmin(pattern_at(stock, index)[size], stock->demand[size]);
        length += counts[length] > 0;
    }
    coppice_lp_add_row(stock->call, lp, -INFINITY, 1, length, columns, counts);
}

/* A price for each size, so that the demand is worth the most and no pattern more than 1. */
static CoppiceLp *open_dual_lp(const Stock *stock)
{
    double ceilings[MOST_SIZES];
    for (int size = 0; size < stock->sizes; size++)
        ceilings[size] = stock->demand[size] > 0 ? 2 : 0; /* the patterns keep it within 1 */
    CoppiceModel prices = {
        .columns = stock->sizes, .sense = COPPICE_MAXIMIZE, .cost = stock->demand, .upper = ceilings};
    CoppiceLp *lp = coppice_lp_create(stock->call, &prices, 0, NULL);
    for (int index = 0; lp && index < stock->pattern_count; index++)
        add_pattern_row(stock, lp, index);
    return lp;
}

/* Returns false if none of the pattern's sizes is wanted any more. */
static bool cut_bin(Stock *stock, int index)
{
    int *bin = stock->contents + stock->placed, length = 0;
    for (int size = 0; size < stock->sizes; size++)
        for (int copy = 0; copy < pattern_at(stock, index)[size] && stock->demand[size] > 0; copy++)
            bin[length++] = stock->by_size[stock->first[size] + (int)--stock->demand[size]];
    if (length == 0)
        return false;
    qsort(bin, (size_t)length, sizeof *bin, compare_items);
    stock->bins[stock->bin_count++] =
        (CoppiceVariable){.packed = bin, .packed_size = (size_t)length * sizeof *bin, .value = 1};
    stock->placed += length;
    return true;
}

/* Cuts the whole part of each pattern's use, or failing that one bin of the most used. */
static bool cut_bins(Stock *stock, const double *uses)
{
    int before = stock->bin_count, most_used = 0;
    for (int index = 0; index < stock->pattern_count; index++) {
        for (int bin = 1; bin <= fabs(uses[index]) + TOLERANCE; bin++)
            cut_bin(stock, index);
        most_used = fabs(uses[index]) > fabs(uses[most_used]) ? index : most_used;
    }
    return stock->bin_count > before || (stock->pattern_count > 0 && cut_bin(stock, most_used));
}

/* Cuts some bins. Returns a bound on how many the demand that was left needs, or NaN if it had to give up. */
static double solve_and_round(Stock *stock)
{
    CoppiceLp *lp = open_dual_lp(stock);
    double bound = NAN;
    while (lp && stock->pattern_count < MOST_PATTERNS && !coppice_should_stop(stock->call)) {
        const CoppiceLpSolution *solution = coppice_lp_solve(stock->call, lp, NAN, -1);
        double value = solution->status == COPPICE_LP_OPTIMAL ? price_pattern(stock, solution->values) : NAN;
        if (!(value > 1 + TOLERANCE)) {
            bound = value >= 1 && cut_bins(stock, solution->duals) ? solution->objective / value : NAN;
            break;
        }
        add_pattern_row(stock, lp, stock->pattern_count++);
    }
    coppice_lp_free(lp);
    return bound;
}

void cut_stock(CoppiceCall *call, const Items *items)
{
    size_t count = (size_t)items->count;
    Stock stock = {.call = call, .items = items, .by_size = coppice_allocate(count, sizeof(int))};
    if (group_by_size(&stock)) {
        stock.patterns = coppice_allocate((size_t)MOST_PATTERNS * (size_t)stock.sizes, sizeof(double));
        stock.bins = coppice_allocate(count, sizeof *stock.bins);
        stock.contents = coppice_allocate(count, sizeof *stock.contents);
        double bound = solve_and_round(&stock);
        for (double rest = bound; !isnan(rest) && stock.placed < items->count;)
            rest = solve_and_round(&stock);
        bool is_whole = stock.placed == items->count;
        if (is_whole)
            coppice_submit_variables(call, NULL, stock.bin_count, stock.bins);
        if (is_whole && stock.bin_count <= ceil(bound * (1 - PRICING_ERROR)))
            coppice_prune(call);
    }
    free(stock.by_size);
    free(stock.patterns);
    free(stock.bins);
    free(stock.contents);
}
