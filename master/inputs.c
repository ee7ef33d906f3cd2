#include "master/inputs.h"

#include "common/formats/formats.h"
#include "common/formats/priorities.h"
#include "common/model/check.h"
#include "master/entities.h"
#include "master/plugin/plugin.h"
#include "master/plugin/priced_solutions.h"
#include "master/standing.h"
#include "master/violation.h"

static bool load_model(Master *master)
{
    const Job *job = master->job;
    Outcome *outcome = master->outcome;
    Poll poll = {master_has_reached_limit, master};
    master->plugin = master_plugin_create(job, outcome, master->error, poll);
    if (master->plugin)
        master_plugin_load(master->plugin);
    else if (job->options.index > 0)
        fail(master->error, ERROR_BAD_INPUT, "the option `index` is for a plugin's files");
    else if (job->model)
        outcome->model = job->model;
    else
        outcome->model = outcome->model_read =
            read_model(job->model_path, job->warnings, poll, master->error);
    return outcome->model && check_entities(outcome->model, master->error) &&
           (!job->priority_path ||
            read_priorities((Model *)outcome->model, job->priority_path, job->warnings, master->error));
}

static bool check_has_duals(const Master *master)
{
    const Job *job = master->job;
    return (is_pure_lp(master) && !(job->plugin && job->plugin->check)) ||
           fail(master->error, ERROR_BAD_INPUT, "%s: a model with %s has no duals", job->duals_path,
                model_is_lp(master->outcome->model) ? "generated rows or columns"
                                                    : "integer columns or entities");
}

static bool load_debug_solution(Master *master)
{
    const Job *job = master->job;
    const Model *model = master->outcome->model;
    double *values = master->debug_solution = NEW(double, model->columns);
    if (!read_solution(model, job->debug_solution_path, values, job->warnings, master->error))
        return false;
    if (worst_violation(model, values, job->options.feasibility_tolerance, job->options.integrality_tolerance)
            .kind == VIOLATION_NONE)
        return master_plugin_admits(master->plugin, &(Solution){.values = values}) ||
               fail(master->error, ERROR_BAD_INPUT, "%s: the plugin refuses the debug solution",
                    job->debug_solution_path);
    return fail(master->error, ERROR_BAD_INPUT, "%s: the debug solution is infeasible: %s",
                job->debug_solution_path, describe_worst_violation(model, values, &job->options).text);
}

static bool load_start(Master *master)
{
    const Job *job = master->job;
    const Model *model = master->outcome->model;
    if (job->start) {
        master->start = COPY(job->start, model->columns);
        return true;
    }
    master->start = NEW(double, model->columns);
    if (plugin_prices(job->plugin))
        return read_priced_solution(&master->plugin->instance, job->start_path, master->start,
                                    &master->start_variables, job->warnings, master->error);
    return read_solution(model, job->start_path, master->start, job->warnings, master->error);
}

bool read_inputs(Master *master)
{
    const Job *job = master->job;
    return load_model(master) && (!job->duals_path || check_has_duals(master)) &&
           (!job->debug_solution_path || load_debug_solution(master)) &&
           ((!job->start && !job->start_path) || load_start(master));
}
