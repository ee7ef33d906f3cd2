#include "master/outcome.h"

#include <math.h>

const char *const status_names[STATUS_KINDS] = {
    [STATUS_UNKNOWN] = "unknown",           [STATUS_OPTIMAL] = "optimal",
    [STATUS_INFEASIBLE] = "infeasible",     [STATUS_UNBOUNDED] = "unbounded",
    [STATUS_TIME_LIMIT] = "time_limit",     [STATUS_NODE_LIMIT] = "node_limit",
    [STATUS_MEMORY_LIMIT] = "memory_limit", [STATUS_SOLUTION_LIMIT] = "solution_limit",
    [STATUS_INTERRUPTED] = "interrupted",
};

const char *const role_names[ROLE_KINDS] = {
    [ROLE_MASTER] = "master",
    [ROLE_MANAGER] = "manager",
    [ROLE_WORKER] = "worker",
    [ROLE_GENERATOR] = "generator",
    [ROLE_POOL] = "pool",
    [ROLE_PRICER] = "variable_generator",
    [ROLE_SOLUTION_POOL] = "solution_pool",
};

double outcome_shown(const Outcome *outcome, double value)
{
    return outcome->model && isfinite(value) ? model_switch_sense(outcome->model, value) : NAN;
}

double relative_gap(double objective, double bound)
{
    double difference = fabs(objective - bound);
    double gap = difference == 0 ? 0 : difference / fabs(objective);
    return isfinite(gap) ? gap : NAN;
}

double primal_integral(const Outcome *outcome)
{
    double integral = 0, since = 0, gap = 1;
    for (int k = 0; k < outcome->incumbents.count; k++) {
        IncumbentRecord record = outcome->incumbents.items[k];
        double best = array_last(&outcome->incumbents).objective;
        integral += gap * (record.seconds - since);
        since = record.seconds;
        gap = record.objective == best
                  ? 0
                  : fmin(fabs(record.objective - best) / fmax(fabs(record.objective), fabs(best)), 1);
    }
    return integral + gap * (outcome->seconds - since);
}

int outcome_listed_count(const Outcome *outcome)
{
    return outcome->listing.solutions.count > 0 ? outcome->listing.solutions.count
                                                : outcome->values && isfinite(outcome->objective);
}

Listed outcome_listed(const Outcome *outcome, int index)
{
    if (index < 0 || index >= outcome_listed_count(outcome))
        return (Listed){.objective = INFINITY};
    return outcome->listing.solutions.count > 0
               ? *outcome->listing.solutions.items[index]
               : (Listed){.objective = outcome->objective, .values = outcome->values};
}

void outcome_clear(Outcome *outcome)
{
    listing_free(&outcome->listing);
    for (int k = 0; k < outcome->incumbents.count; k++)
        free(outcome->incumbents.items[k].source);
    array_free(&outcome->incumbents);
    free(outcome->timesheets);
    free(outcome->values);
    assignments_free(&outcome->variables);
    free(outcome->duals);
    free(outcome->reduced_costs);
    plugin_outcome_clear(&outcome->plugin);
    model_free(outcome->model_read);
    *outcome = (Outcome){0};
}
