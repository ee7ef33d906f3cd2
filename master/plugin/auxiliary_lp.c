/* A plugin's own LPs, on the solver's engine. */
#include "common/model/builder.h"
#include "common/plugin/call.h"
#include "lp/engine/lp.h"
#include "master/api/given_model.h"

_Static_assert((int)COPPICE_LP_FAILED == (int)LP_FAILED && (int)COPPICE_LP_CUT_OFF == (int)LP_CUT_OFF &&
                   (int)COPPICE_NONBASIC_FREE == (int)NONBASIC_FREE,
               "the public statuses are the engine's");

struct CoppiceLp {
    Lp *engine;
    const Model *model;
    Model *own_model; /* NULL if the model is borrowed */
    Options options;
    Statistics statistics;
    CutList added;     /* hold the entries of the rows after the model's */
    CoppiceCall *call; /* during a solve */
    bool has_basis;
    int64_t booked_work;
    CoppiceLpSolution solution;
    DoubleArray duals, reduced_costs; /* negated, if the model maximises */
};

static bool should_stop(void *context)
{
    CoppiceLp *lp = context;
    return lp->call && coppice_should_stop(lp->call);
}

static bool exists(CoppiceCall *call, const char *service, const void *lp, const void *array)
{
    return (lp && array) || call_misuse(call, service, "the LP or an array is missing");
}

CoppiceLp *coppice_lp_create(CoppiceCall *call, const CoppiceModel *model, int count, const int *columns)
{
    bool borrows = model && model == coppice_call_model(call) && !columns;
    Error error = {0};
    Model *copy = borrows ? NULL : model_from_given(model, count, columns, &error);
    if (!borrows && !copy) {
        call_misuse(call, __func__, "%s", error.message);
        return NULL;
    }
    CoppiceLp *lp = NEW(CoppiceLp, 1);
    lp->model = borrows ? call->instance->original : copy;
    lp->own_model = copy;
    lp->options = default_options();
    lp->engine = lp_create(lp->model, &lp->options, &lp->statistics, (Poll){should_stop, lp});
    return lp;
}

void coppice_lp_free(CoppiceLp *lp)
{
    if (!lp)
        return;
    lp_free(lp->engine);
    model_free(lp->own_model);
    cut_list_free(&lp->added);
    array_free(&lp->duals);
    array_free(&lp->reduced_costs);
    free(lp);
}

void coppice_lp_set_bounds(CoppiceCall *call, CoppiceLp *lp, int column, double lower, double upper)
{
    if (exists(call, __func__, lp, lp) &&
        call_has_index(call, __func__, column, "column", lp->model->columns) &&
        call_has_bounds(call, __func__, lower, upper))
        lp_set_bounds(lp->engine, column, widened_bound(lower), widened_bound(upper));
}

void coppice_lp_add_row(CoppiceCall *call, CoppiceLp *lp, double lower, double upper, int length,
                        const int *columns, const double *values)
{
    SparseVector entries = {length, columns, values};
    if (!exists(call, __func__, lp, lp) || !call_has_bounds(call, __func__, lower, upper) ||
        !call_has_entries(call, __func__, entries, "column", lp->model->columns))
        return;
    array_push(&lp->added, tidy_cut(entries, 1, 0, SCOPE_GLOBAL));
    lp_add_rows(lp->engine,
                &(Row){array_last(&lp->added)->entries, widened_bound(lower), widened_bound(upper)}, 1);
}

void coppice_lp_remove_rows(CoppiceCall *call, CoppiceLp *lp, const bool *remove)
{
    if (!exists(call, __func__, lp, remove))
        return;
    for (int row = 0; row < lp->model->rows; row++)
        if (remove[row] && !call_misuse(call, __func__, "row %d is the model's", row))
            return;
    lp_remove_rows(lp->engine, remove);
    int kept = 0;
    for (int k = 0; k < lp->added.count; k++) {
        if (remove[lp->model->rows + k])
            cut_release(lp->added.items[k]);
        else
            lp->added.items[kept++] = lp->added.items[k];
    }
    lp->added.count = kept;
}

void coppice_lp_get_basis(CoppiceCall *call, const CoppiceLp *lp, uint8_t *basis)
{
    if (exists(call, __func__, lp, basis))
        lp_get_basis(lp->engine, basis);
}

void coppice_lp_set_basis(CoppiceCall *call, CoppiceLp *lp, const uint8_t *basis)
{
    if (!exists(call, __func__, lp, basis))
        return;
    for (int k = 0; k < lp->model->columns + lp_row_count(lp->engine); k++)
        if (basis[k] > NONBASIC_FREE && !call_misuse(call, __func__, "item %d is no status", k))
            return;
    lp_set_basis(lp->engine, basis);
    lp->has_basis = true;
}

static const double *in_own_sense(const Model *model, const double *values, int count, DoubleArray *buffer)
{
    if (!model->maximize)
        return values;
    array_reserve(buffer, count);
    for (int k = 0; k < count; k++)
        buffer->items[k] = model_switch_sense(model, values[k]);
    return buffer->items;
}

static void show_solution(CoppiceLp *lp, LpStatus status, int64_t iterations)
{
    const Model *model = lp->model;
    const LpSolution *found = lp_solution(lp->engine);
    bool has_point = status == LP_OPTIMAL || status == LP_ITERATION_LIMIT;
    double bound = has_point || status == LP_CUT_OFF ? found->bound
                   : status == LP_INFEASIBLE         ? INFINITY
                                                     : -INFINITY;
    lp->solution =
        (CoppiceLpSolution){.status = (CoppiceLpStatus)status,
                            .objective = has_point ? model_switch_sense(model, found->objective) : NAN,
                            .bound = model_switch_sense(model, bound),
                            .iterations = iterations};
    if (!has_point)
        return;
    lp->solution.values = found->values;
    lp->solution.activities = found->activities;
    lp->solution.duals = in_own_sense(model, found->duals, lp_row_count(lp->engine), &lp->duals);
    lp->solution.reduced_costs =
        in_own_sense(model, found->reduced_costs, model->columns, &lp->reduced_costs);
}

const CoppiceLpSolution *coppice_lp_solve(CoppiceCall *call, CoppiceLp *lp, double cutoff,
                                          int64_t iteration_limit)
{
    static const CoppiceLpSolution none = {.status = COPPICE_LP_FAILED, .objective = NAN, .bound = NAN};
    if (!exists(call, __func__, lp, lp))
        return &none;
    cutoff = isnan(cutoff) ? INFINITY : model_switch_sense(lp->model, cutoff);
    int64_t iterations = lp->statistics.counters[LP_ITERATIONS];
    lp->call = call;
    LpStatus status = lp->has_basis ? lp_solve(lp->engine, cutoff,
                                               iteration_limit < 0 ? NO_ITERATION_LIMIT : iteration_limit)
                                    : lp_solve_cold(lp->engine);
    lp->call = NULL;
    lp->has_basis |= status != LP_INTERRUPTED;
    coppice_add_work(call, lp_work(lp->engine) - lp->booked_work);
    lp->booked_work = lp_work(lp->engine);
    show_solution(lp, status, lp->statistics.counters[LP_ITERATIONS] - iterations);
    return &lp->solution;
}
