/* Checks a solution file against the handle's model and plugin. */
#include <math.h>
#include <stdio.h>

#include "common/formats/formats.h"
#include "master/api/handle.h"
#include "master/plugin/plugin.h"
#include "master/plugin/priced_solutions.h"
#include "master/violation.h"

typedef struct {
    const char *path;
    CoppiceCheck *check;
} CheckArguments;

static void judge(const Model *model, const double *values, const Options *options, CoppiceCheck *check)
{
    snprintf(check->worst_violation, sizeof check->worst_violation, "%s",
             describe_worst_violation(model, values, options).text);
    check->feasible = !*check->worst_violation;
    check->objective = model_switch_sense(model, model_objective(model, values));
}

static void judge_file(Coppice *coppice, MasterPlugin *plugin, const CheckArguments *given,
                       Solution *solution)
{
    const Model *model = coppice->model;
    Warnings warnings = handle_warnings(coppice);
    if (!plugin || !plugin_prices(&plugin->callbacks)) {
        if (read_solution(model, given->path, solution->values, warnings, &coppice->error))
            judge(model, solution->values, &coppice->options, given->check);
    } else if (read_priced_solution(&plugin->instance, given->path, solution->values, &solution->variables,
                                    warnings, &coppice->error)) {
        WidenedSolution wide = widen_solution(model, solution->values, &solution->variables);
        judge(wide.model, wide.values, &coppice->options, given->check);
        widened_solution_free(&wide);
    }
}

/* The model's half of the door rounds the solution, as the plugin expects. */
static void ask_plugin(Coppice *coppice, MasterPlugin *plugin, Solution *solution, CoppiceCheck *check)
{
    master_model_admits(plugin, &(Problem){.options = coppice->options, .original = coppice->model},
                        solution);
    check->feasible = master_plugin_admits(plugin, solution);
    if (!check->feasible)
        snprintf(check->worst_violation, sizeof check->worst_violation, "the plugin %s refuses it",
                 plugin->callbacks.name);
}

static void check_solution(Coppice *coppice, const void *arguments)
{
    const CheckArguments *given = arguments;
    const Model *model = finished_model(coppice);
    if (!require_path(coppice, given->path))
        return;
    Job job = job_outside_solve(coppice);
    Outcome *outcome = NEW(Outcome, 1);
    MasterPlugin *plugin = master_plugin_create(&job, outcome, &coppice->error, (Poll){0});
    if (plugin)
        plugin_set_model(&plugin->instance, model);
    Solution solution = {.values = NEW(double, model->columns)};
    judge_file(coppice, plugin, given, &solution);
    if (plugin && given->check->feasible)
        ask_plugin(coppice, plugin, &solution, given->check);
    solution_clear(&solution);
    master_plugin_free(plugin);
    outcome_clear(outcome);
    free(outcome);
}

CoppiceCode coppice_check_solution(Coppice *coppice, const char *path, CoppiceCheck *check)
{
    *check = (CoppiceCheck){.objective = NAN};
    return run_call(coppice, check_solution, &(CheckArguments){path, check});
}
