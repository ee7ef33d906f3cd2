#include "heuristic.h"

#include "dive.h"
#include "relaxation.h"

enum {
    CAREFUL_LENGTH = 2,
    FIRST_CORE_PER_ROW = 10,
    LEAST_CORE_RATIO = 4,         /* of the matrix to a core */
    SUB_MIP_WORK_PER_ENTRY = 500, /* of the whole matrix */
    DIVE_WORK_PER_ENTRY = 50000,
};
#define ENOUGH_FIXED 0.05 /* of the columns, for another LP */

/* The objective that a solution must reach, when minimising. */
static double internal_cutoff(CoppiceCall *call)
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
    spp_dive(heuristic->call, heuristic->settings, &core, internal_cutoff(heuristic->call), work_limit);
    return finish_with(heuristic, &core);
}

bool spp_find_first_solution(const SppHeuristic *heuristic)
{
    if (coppice_incumbent(heuristic->call))
        return false;
    SppSettings careful = *heuristic->settings;
    careful.core = 0;
    careful.protected_length = spp_max(careful.protected_length, CAREFUL_LENGTH);
    careful.follow_on_order = ORDER_RANDOM;
    SppHeuristic again = *heuristic;
    again.settings = &careful;
    return spp_find_solution(&again);
}

/* Cores of growing size, until one has a better solution or is much of the matrix. */
static bool solve_cores(const SppHeuristic *heuristic)
{
    const SppMatrix *matrix = heuristic->matrix;
    SppReducer reducer = spp_reducer(heuristic->call, heuristic->settings, REDUCE_FAST);
    reducer.enabled[SPP_SUMC] = false;
    int64_t limit = coppice_work(heuristic->call) +
                    SUB_MIP_WORK_PER_ENTRY * (int64_t)matrix->column_start[matrix->columns];
    for (int per_row = FIRST_CORE_PER_ROW; per_row < matrix->columns / matrix->rows / LEAST_CORE_RATIO;
         per_row *= 2) {
        int64_t work = limit - coppice_work(heuristic->call);
        if (work <= 0 || coppice_should_stop(heuristic->call))
            break;
        SppMatrix core = take_core(matrix, per_row);
        spp_reduce(&core, &reducer);
        if (!core.infeasible && core.rows > 0)
            spp_solve_as_mip(heuristic->call, &core, internal_cutoff(heuristic->call), work);
        if (finish_with(heuristic, &core))
            return true;
    }
    return false;
}

/* Returns whether it removed anything, and left an LP solution to dive from. */
static bool fix_by_reduced_costs(const SppHeuristic *heuristic)
{
    SppMatrix *matrix = heuristic->matrix;
    SppReducer reducer = spp_reducer(heuristic->call, heuristic->settings, heuristic->settings->reduce);
    reducer.enabled[SPP_SUMC] = false;
    double cutoff = internal_cutoff(heuristic->call);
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
    bool go_on = spp_solve_relaxation(call, matrix, internal_cutoff(call)) && matrix->rows > 0;
    for (int round = 0; round < settings->major_rounds && go_on; round++) {
        bool found = spp_find_solution(heuristic) || (settings->sub_mip && solve_cores(heuristic)) ||
                     spp_find_first_solution(heuristic);
        go_on = settings->cost_fixing && fix_by_reduced_costs(heuristic) && found;
    }
}
