#include "heuristic.h"

#include "dive.h"
#include "relaxation.h"

enum {
    SUB_MIP_COLUMNS_PER_ROW = 12,
    SUB_MIP_WORK_PER_ENTRY = 100, /* of the whole matrix */
    DIVE_WORK_PER_ENTRY = 50000,
};
#define ENOUGH_FIXED 0.05 /* of the columns, for another LP */

double spp_cutoff(CoppiceCall *call)
{
    return coppice_call_model(call)->sense == COPPICE_MAXIMIZE ? -coppice_cutoff(call) : coppice_cutoff(call);
}

/* What the matrix has fixed, and those of its columns that a submatrix, if any, has at one. */
static bool submit(const SppHeuristic *heuristic, const SppMatrix *submatrix)
{
    const SppMatrix *matrix = heuristic->matrix;
    double *values = SPP_NEW(double, coppice_call_model(heuristic->call)->columns);
    for (int k = 0; k < heuristic->one_count; k++)
        values[heuristic->ones[k]] = 1;
    for (int part = 0; part < matrix->part_count; part++)
        if (matrix->parts[part].fate == PART_AT_ONE)
            values[matrix->parts[part].origin] = 1;
    for (int k = 0; submatrix && k < submatrix->part_count; k++)
        if (submatrix->parts[k].fate == PART_AT_ONE)
            for (int part = matrix->first_part[submatrix->parts[k].origin]; part >= 0;
                 part = matrix->parts[part].next)
                values[matrix->parts[part].origin] = 1;
    bool best = coppice_submit(heuristic->call, values);
    coppice_count(heuristic->call, SPP_SOLUTIONS, best);
    free(values);
    return best;
}

void spp_submit_remains(const SppHeuristic *heuristic)
{
    if (!heuristic->matrix->infeasible && heuristic->matrix->rows_left == 0)
        submit(heuristic, NULL);
}

static SppMatrix take_core(const SppMatrix *matrix, int per_row)
{
    int wanted =
        per_row > 0 && per_row < matrix->columns / matrix->rows ? per_row * matrix->rows : matrix->columns;
    int *columns = SPP_NEW(int, wanted);
    SppMatrix core = spp_submatrix(matrix, spp_cheapest_columns(matrix, wanted, columns), columns);
    free(columns);
    return core;
}

static bool finish_with(const SppHeuristic *heuristic, SppMatrix *core)
{
    bool best = !core->infeasible && core->rows_left == 0 && submit(heuristic, core);
    coppice_add_work(heuristic->call, core->work);
    spp_matrix_free(core);
    return best;
}

bool spp_find_solution(const SppHeuristic *heuristic)
{
    SppMatrix core = take_core(heuristic->matrix, heuristic->settings->core);
    int64_t work_limit =
        coppice_work(heuristic->call) + DIVE_WORK_PER_ENTRY * (int64_t)core.column_start[core.columns];
    coppice_count(heuristic->call, SPP_DIVES, 1);
    spp_dive(heuristic->call, heuristic->settings, &core, spp_cutoff(heuristic->call), work_limit);
    return finish_with(heuristic, &core);
}

/* A MIP of few rows goes to the dense kernel almost at once. */
static bool solve_core(const SppHeuristic *heuristic)
{
    const SppMatrix *matrix = heuristic->matrix;
    SppMatrix core = take_core(matrix, SUB_MIP_COLUMNS_PER_ROW);
    double *ones = spp_ones(spp_max(core.columns, core.rows)), cutoff = spp_cutoff(heuristic->call);
    bool *integer = SPP_NEW(bool, core.columns);
    memset(integer, true, (size_t)core.columns);
    CoppiceModel model = spp_as_model(&core, ones);
    model.integer = integer;
    Coppice *mip = coppice_create();
    int64_t work = SUB_MIP_WORK_PER_ENTRY * (int64_t)matrix->column_start[matrix->columns];
    if (mip && coppice_set_model(mip, &model) == COPPICE_OK &&
        coppice_set_option(mip, "cuts", "off") == COPPICE_OK &&
        coppice_set_option(mip, "heuristics", "off") == COPPICE_OK &&
        coppice_set_option(mip, "presolve", "off") == COPPICE_OK &&
        coppice_solve_within(heuristic->call, mip, isfinite(cutoff) ? cutoff - core.offset : NAN, -1, work) ==
            COPPICE_OK &&
        coppice_values(mip))
        for (int column = 0; column < core.columns; column++)
            if (coppice_values(mip)[column] > 0.5)
                spp_fix_to_one(&core, column);
    coppice_free(mip);
    free(integer);
    free(ones);
    return finish_with(heuristic, &core);
}

/* Returns whether it removed anything, and left an LP solution to dive from. */
static bool fix_by_reduced_costs(const SppHeuristic *heuristic)
{
    SppMatrix *matrix = heuristic->matrix;
    SppReducer reducer = spp_reducer(heuristic->call, heuristic->settings, heuristic->settings->reduce);
    reducer.enabled[SPP_SUMC] = false;
    double cutoff = spp_cutoff(heuristic->call);
    for (bool removed = false;; removed = true) {
        int before = matrix->columns_left;
        if (spp_fix_by_cost(matrix, cutoff) == 0)
            return removed && !matrix->infeasible;
        spp_reduce(matrix, &reducer);
        if (!spp_solve_relaxation(heuristic->call, matrix, cutoff) || matrix->rows == 0)
            return false;
        if (matrix->columns_left > (1 - ENOUGH_FIXED) * before)
            return true;
    }
}

void spp_bound_and_reduce(const SppHeuristic *heuristic)
{
    CoppiceCall *call = heuristic->call;
    const SppSettings *settings = heuristic->settings;
    SppMatrix *matrix = heuristic->matrix;
    bool go_on = spp_solve_relaxation(call, matrix, spp_cutoff(call)) && matrix->rows > 0;
    for (int round = 0; round < settings->major_rounds && go_on; round++) {
        bool found = spp_find_solution(heuristic);
        if (settings->sub_mip && round == 0 && spp_is_wide(matrix) && spp_bound(matrix) <= spp_cutoff(call))
            found |= solve_core(heuristic);
        go_on = settings->cost_fixing && fix_by_reduced_costs(heuristic) && found;
    }
}
