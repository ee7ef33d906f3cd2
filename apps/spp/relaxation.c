#include "relaxation.h"

enum {
    WIDE_COLUMNS_PER_ROW = 25,
    MOST_SIFTING_ROUNDS = 200,
    ENTERING_PER_ROW = 3,
    LEAST_ENTERING = 100,
    MOST_PENALTY_RAISES = 4,
};
#define PENALTY_RAISE 10
#define PRICING_TOLERANCE 1e-7

bool spp_is_wide(const SppMatrix *matrix)
{
    return matrix->columns_left > LEAST_ENTERING + (int64_t)WIDE_COLUMNS_PER_ROW * matrix->rows_left;
}

double *spp_ones(int count)
{
    double *ones = SPP_NEW(double, count);
    for (int k = 0; k < count; k++)
        ones[k] = 1;
    return ones;
}

/* A compressed matrix as a model, less its offset. `ones` needs a 1 for each row and each column. */
static CoppiceModel as_model(const SppMatrix *matrix, const double *ones)
{
    return (CoppiceModel){.columns = matrix->columns,
                          .rows = matrix->rows,
                          .cost = matrix->cost,
                          .upper = ones,
                          .row_lower = ones,
                          .row_upper = ones,
                          .by_column = {matrix->column_start, matrix->row_of, NULL}};
}

int spp_cheapest_columns(const SppMatrix *matrix, int wanted, int *columns)
{
    SppRanked *ranked = SPP_NEW(SppRanked, matrix->columns);
    bool *chosen = SPP_NEW(bool, matrix->columns);
    for (int column = 0; column < matrix->columns; column++)
        ranked[column] =
            (SppRanked){spp_first_part(matrix, column)->basic ? -INFINITY : matrix->cost[column], column};
    spp_select(ranked, matrix->columns, wanted);
    for (int k = 0; k < spp_min(wanted, matrix->columns); k++)
        chosen[ranked[k].item] = true;
    int count = 0;
    for (int column = 0; column < matrix->columns; column++)
        if (chosen[column])
            columns[count++] = column;
    free(chosen);
    free(ranked);
    return count;
}

static void keep_result(SppMatrix *matrix, int column, double value, bool basic)
{
    for (int part = matrix->first_part[column]; part >= 0; part = matrix->parts[part].next) {
        matrix->parts[part].value = value;
        matrix->parts[part].basic = basic;
    }
}

/* The model's first `count` columns are the listed ones of the matrix, or all for NULL. If it has more, they
 * are an artificial one for each row, which stands in for that row's slack; `uncovered` gets their sum. */
static CoppiceLpStatus solve_model(CoppiceCall *call, SppMatrix *matrix, const CoppiceModel *model, int count,
                                   const int *columns, double cutoff, double *uncovered)
{
    CoppiceLp *lp = coppice_lp_create(call, model, 0, NULL);
    if (!lp)
        return COPPICE_LP_FAILED;
    bool artificial = model->columns > count, warm = artificial;
    uint8_t *basis = SPP_NEW(uint8_t, model->columns + model->rows);
    memset(basis, COPPICE_AT_LOWER, (size_t)model->columns + (size_t)model->rows);
    for (int k = 0; k < count; k++)
        if (spp_first_part(matrix, columns ? columns[k] : k)->basic) {
            basis[k] = COPPICE_BASIC;
            warm = true;
        }
    for (int row = 0; row < matrix->rows; row++)
        if (matrix->row[row].basic)
            basis[count + row] = COPPICE_BASIC;
    if (warm)
        coppice_lp_set_basis(call, lp, basis);
    const CoppiceLpSolution *solution = coppice_lp_solve(call, lp, cutoff, -1);
    CoppiceLpStatus status = solution->status;
    if (status == COPPICE_LP_OPTIMAL) {
        coppice_lp_get_basis(call, lp, basis);
        for (int k = 0; k < count; k++)
            keep_result(matrix, columns ? columns[k] : k, solution->values[k], basis[k] == COPPICE_BASIC);
        for (int row = 0; row < matrix->rows; row++) {
            matrix->row[row].basic =
                basis[count + row] == COPPICE_BASIC || basis[model->columns + row] == COPPICE_BASIC;
            *uncovered += artificial ? solution->values[count + row] : 0;
        }
        spp_shift_costs(matrix, solution->duals);
    }
    free(basis);
    coppice_lp_free(lp);
    return status;
}

typedef struct {
    SppMatrix *matrix;
    int count, *working;
    bool *is_working;
    double penalty, *ceiling; /* a row's artificial column costs its ceiling less its price */
    double uncovered;
} Sifting;

static bool solve_working_set(CoppiceCall *call, Sifting *sifting)
{
    SppMatrix *matrix = sifting->matrix;
    int columns = sifting->count + matrix->rows, entries = matrix->rows;
    for (int k = 0; k < sifting->count; k++)
        entries += spp_length(matrix, sifting->working[k]);
    int *start = SPP_NEW(int, columns + 1), *row_of = SPP_NEW(int, entries), end = 0;
    double *cost = SPP_NEW(double, columns), *ones = spp_ones(columns);
    for (int k = 0; k < sifting->count; k++) {
        FOR_ROWS_OF (row, matrix, sifting->working[k])
            row_of[end++] = row;
        start[k + 1] = end;
        cost[k] = matrix->cost[sifting->working[k]];
    }
    for (int row = 0; row < matrix->rows; row++) {
        row_of[end++] = row;
        start[sifting->count + row + 1] = end;
        cost[sifting->count + row] = sifting->ceiling[row] - matrix->row[row].price;
    }
    CoppiceModel model = {.columns = columns,
                          .rows = matrix->rows,
                          .cost = cost,
                          .upper = ones,
                          .row_lower = ones,
                          .row_upper = ones,
                          .by_column = {start, row_of, NULL}};
    sifting->uncovered = 0;
    CoppiceLpStatus status =
        solve_model(call, matrix, &model, sifting->count, sifting->working, NAN, &sifting->uncovered);
    free(start);
    free(row_of);
    free(cost);
    free(ones);
    return status == COPPICE_LP_OPTIMAL;
}

/* Columns are ranked by their cost for each entry, which favours those that can be combined. Returns how many
 * came in. */
static int bring_in(Sifting *sifting, double below, SppRanked *ranked)
{
    const SppMatrix *matrix = sifting->matrix;
    int count = 0, wanted = LEAST_ENTERING + ENTERING_PER_ROW * matrix->rows;
    for (int column = 0; column < matrix->columns; column++)
        if (matrix->cost[column] < below && !sifting->is_working[column])
            ranked[count++] = (SppRanked){matrix->cost[column] / spp_length(matrix, column), column};
    spp_select(ranked, count, wanted);
    count = spp_min(count, wanted);
    for (int k = 0; k < count; k++) {
        sifting->working[sifting->count++] = ranked[k].item;
        sifting->is_working[ranked[k].item] = true;
    }
    return count;
}

static void begin_sifting(Sifting *sifting)
{
    SppMatrix *matrix = sifting->matrix;
    for (int column = 0; column < matrix->columns; column++) {
        sifting->is_working[column] = spp_first_part(matrix, column)->basic;
        if (sifting->is_working[column])
            sifting->working[sifting->count++] = column;
        else
            keep_result(matrix, column, 0, false);
    }
    if (sifting->count == 0) {
        spp_least_shares(matrix, sifting->ceiling);
        spp_shift_costs(matrix, sifting->ceiling);
    }
    for (int column = 0; column < matrix->columns; column++)
        sifting->penalty = fmax(sifting->penalty, matrix->cost[column]);
    for (int row = 0; row < matrix->rows; row++)
        sifting->ceiling[row] = matrix->row[row].price + sifting->penalty;
}

/* Solves over a working set, which the columns of negative cost join. The artificial columns keep it
 * feasible, and become dearer if they are still needed at the end. */
static bool sift(CoppiceCall *call, SppMatrix *matrix, double cutoff)
{
    Sifting sifting = {.matrix = matrix,
                       .working = SPP_NEW(int, matrix->columns),
                       .is_working = SPP_NEW(bool, matrix->columns),
                       .penalty = 1,
                       .ceiling = SPP_NEW(double, matrix->rows)};
    SppRanked *ranked = SPP_NEW(SppRanked, matrix->columns);
    begin_sifting(&sifting);
    bring_in(&sifting, INFINITY, ranked);
    bool solved = false;
    for (int round = 0, raises = 0; round < MOST_SIFTING_ROUNDS && solve_working_set(call, &sifting);
         round++) {
        if (bring_in(&sifting, -PRICING_TOLERANCE, ranked) > 0)
            continue;
        solved = sifting.uncovered < SPP_TOLERANCE;
        if (solved || spp_bound(matrix) > cutoff || raises++ == MOST_PENALTY_RAISES)
            break;
        sifting.penalty *= PENALTY_RAISE;
        for (int row = 0; row < matrix->rows; row++)
            sifting.ceiling[row] += sifting.penalty;
    }
    free(ranked);
    free(sifting.working);
    free(sifting.is_working);
    free(sifting.ceiling);
    return solved;
}

bool spp_solve_relaxation(CoppiceCall *call, SppMatrix *matrix, double cutoff)
{
    spp_compress(matrix);
    if (matrix->infeasible || matrix->rows == 0)
        return !matrix->infeasible;
    if (spp_is_wide(matrix))
        return sift(call, matrix, cutoff);
    double *ones = spp_ones(spp_max(matrix->columns, matrix->rows)), uncovered = 0;
    CoppiceModel model = as_model(matrix, ones);
    CoppiceLpStatus status =
        solve_model(call, matrix, &model, matrix->columns, NULL,
                    isfinite(cutoff) ? spp_widen(cutoff) - matrix->offset : NAN, &uncovered);
    free(ones);
    matrix->infeasible = status == COPPICE_LP_INFEASIBLE || status == COPPICE_LP_CUT_OFF;
    return status == COPPICE_LP_OPTIMAL;
}

/* Plain branch and bound, which for so few rows is the dense kernel's. */
void spp_solve_as_mip(CoppiceCall *call, SppMatrix *matrix, double cutoff, int64_t work)
{
    static const char *const settings[][2] = {{"presolve", "off"},
                                              {"cuts", "off"},
                                              {"heuristics", "off"},
                                              {"symmetry", "off"},
                                              {"kernel", "always"}};
    double *ones = spp_ones(spp_max(matrix->columns, matrix->rows));
    bool *integer = SPP_NEW(bool, matrix->columns);
    memset(integer, true, (size_t)matrix->columns);
    CoppiceModel model = as_model(matrix, ones);
    model.integer = integer;
    Coppice *mip = coppice_create();
    bool good = mip && coppice_set_model(mip, &model) == COPPICE_OK;
    for (size_t k = 0; k < sizeof settings / sizeof *settings; k++)
        good = good && coppice_set_option(mip, settings[k][0], settings[k][1]) == COPPICE_OK;
    good = good && coppice_solve_within(call, mip, isfinite(cutoff) ? cutoff - matrix->offset : NAN, -1,
                                        work) == COPPICE_OK;
    const double *values = good ? coppice_values(mip) : NULL;
    for (int column = 0; values && column < matrix->columns; column++)
        if (values[column] > 0.5)
            spp_fix_to_one(matrix, column);
    coppice_free(mip);
    free(integer);
    free(ones);
}
