#include "master/sub_mip.h"

#include <string.h>

#include "common/base/numerics.h"
#include "master/solve.h"

enum {
    /* What no count of work covers: copying the model and setting up the roles. */
    WORK_PER_SOLVE = 300000,
    WORK_PER_NONZERO = 300,
    SUB_MIP_CUT_ROUNDS = 10,
    PART_NODES = 500,
    PART_WORK = 200000000,
};

static Options options_for(const SubMip *sub_mip)
{
    Options options = *sub_mip->options;
    options.sub_mip =
        (SubMipLimits){sub_mip->options->sub_mip.depth + 1, sub_mip->cutoff, sub_mip->work_limit};
    options.node_limit = sub_mip->node_limit;
    options.time_limit = INFINITY; /* the caller's poll watches the clock */
    options.solution_limit = INT64_MAX;
    options.layout = LAYOUT_COMPACT;
    options.cut_pools = 1;
    options.root_cut_rounds = (int)smaller(options.root_cut_rounds, SUB_MIP_CUT_ROUNDS);
    options.tree_restarts = 0;
    options.enabled[ORBITAL_FIXING] = false;
    return options;
}

int64_t sub_mip_work(const Model *model, const Outcome *outcome)
{
    return outcome->statistics.counters[WORK] + WORK_PER_SOLVE +
           WORK_PER_NONZERO * (int64_t)model_nonzeros(model);
}

SubMipResult solve_sub_mip(const SubMip *sub_mip)
{
    Job job = {.options = options_for(sub_mip), .model = sub_mip->model, .ranks = 1, .poll = sub_mip->poll};
    Outcome outcome;
    Error error = {0};
    bool solved = solve(&job, &outcome, &error) && outcome.status != STATUS_UNBOUNDED;
    SubMipResult result = {
        .exhausted = solved && (outcome.status == STATUS_OPTIMAL || outcome.status == STATUS_INFEASIBLE),
        .nodes = outcome.effort.nodes,
        .work = sub_mip_work(sub_mip->model, &outcome),
    };
    if (solved && outcome.objective <= sub_mip->cutoff) {
        result.values = outcome.values;
        outcome.values = NULL;
    }
    outcome_clear(&outcome);
    if (error.kind == ERROR_NO_MEMORY)
        out_of_memory();
    return result;
}

bool solve_independent_part(void *context, const Model *part, double *values)
{
    const SubMip *caller = context;
    Options options = *caller->options;
    options.gap = 0;
    options.absolute_gap = 0; /* the parts' allowances would add up */
    SubMipResult result =
        solve_sub_mip(&(SubMip){part, &options, INFINITY, PART_NODES, PART_WORK, caller->poll});
    bool optimal = result.exhausted && result.values;
    if (optimal)
        memcpy(values, result.values, (size_t)part->columns * sizeof *values);
    free(result.values);
    return optimal;
}
