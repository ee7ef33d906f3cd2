/* A plugin's sub-MIP: another handle, solved on one rank in the callback's thread. */
#include <math.h>

#include "common/plugin/call.h"
#include "master/api/handle.h"
#include "master/sub_mip.h"

typedef struct {
    CoppiceCall *call;
    double cutoff;
    int64_t node_limit, work_limit;
} SubMipArguments;

static bool should_stop(void *call)
{
    return coppice_should_stop(call);
}

/* The search may have come by a solution that is worse than the cutoff. */
static void apply_cutoff(Outcome *outcome, double cutoff)
{
    if (!outcome->values || outcome->objective <= cutoff)
        return;
    free(outcome->values);
    free(outcome->duals);
    free(outcome->reduced_costs);
    outcome->values = outcome->duals = outcome->reduced_costs = NULL;
    outcome->objective = INFINITY;
    if (outcome->status == STATUS_OPTIMAL)
        outcome->status = STATUS_INFEASIBLE;
    outcome->bound = outcome->status == STATUS_INFEASIBLE ? INFINITY : fmin(outcome->bound, cutoff);
}

static void solve_within(Coppice *coppice, const void *arguments)
{
    const SubMipArguments *given = arguments;
    const Model *model = finished_model(coppice);
    double cutoff = isnan(given->cutoff) ? INFINITY : model_switch_sense(model, given->cutoff);
    Job job = {.options = coppice->options,
               .model = model,
               .start = coppice->start,
               .ranks = 1,
               .log = handle_progress(coppice),
               .warnings = handle_warnings(coppice),
               .poll = {should_stop, given->call}};
    lend_plugin(coppice, &job);
    job.options.sub_mip = (SubMipLimits){1, cutoff, given->work_limit < 0 ? INT64_MAX : given->work_limit};
    job.options.layout = LAYOUT_COMPACT;
    job.options.cut_pools = job.options.generators = 1;
    if (given->node_limit >= 0)
        job.options.node_limit = given->node_limit;
    run_job(coppice, &job);
    apply_cutoff(&coppice->outcome, cutoff);
    coppice_add_work(given->call, sub_mip_work(model, &coppice->outcome));
}

CoppiceCode coppice_solve_within(CoppiceCall *call, Coppice *sub_mip, double cutoff, int64_t node_limit,
                                 int64_t work_limit)
{
    if (sub_mip)
        return run_call(sub_mip, solve_within, &(SubMipArguments){call, cutoff, node_limit, work_limit});
    call_misuse(call, __func__, "there is no handle");
    return COPPICE_FAILED;
}
