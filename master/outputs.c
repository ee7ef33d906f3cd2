#include "master/outputs.h"

#include "common/base/clock.h"
#include "common/formats/formats.h"
#include "master/json.h"
#include "master/output_paths.h"
#include "master/plugin/priced_solutions.h"

#define SAVING_SHARE 0.02 /* of the time, at most, goes to saving incumbents */

static bool write_incumbent(SolutionFile *file, const Job *job, const Outcome *outcome, Error *error)
{
    if (!file->stale || !job->solution_path)
        return true;
    double began = wall_seconds();
    file->stale = !write_priced_solution(outcome->model, job->solution_path,
                                         &(Solution){.objective = outcome->objective,
                                                     .values = outcome->values,
                                                     .variables = outcome->variables},
                                         error);
    file->next_save = began + (wall_seconds() - began) / SAVING_SHARE;
    return !file->stale;
}

void save_solution(SolutionFile *file, const Job *job, const Outcome *outcome)
{
    Error error = {0};
    if (!file->stale || !job->solution_path || is_stream(job->solution_path))
        return;
    if (!write_incumbent(file, job, outcome, &error) && !file->warned) {
        give_warning(job->warnings, "the incumbent is not saved yet: %s", error.message);
        file->warned = true;
    }
}

void save_solution_if_due(SolutionFile *file, const Job *job, const Outcome *outcome)
{
    if (wall_seconds() >= file->next_save)
        save_solution(file, job, outcome);
}

/* Beside the file of the best solution, out.sol, the others are out.2.sol and so on. */
static bool write_listed_solutions(const Job *job, const Outcome *outcome, Error *error)
{
    bool written = true;
    for (int k = 1; written && job->solution_path && k < outcome->listing.solutions.count; k++) {
        char *path = is_stream(job->solution_path) ? duplicate_text(job->solution_path)
                                                   : numbered_path(job->solution_path, k + 1);
        written = check_spares_input(path, job->model_path, error) &&
                  check_spares_input(path, job->debug_solution_path, error) &&
                  write_solution(outcome->model, path, outcome->listing.solutions.items[k]->values, error);
        free(path);
    }
    return written;
}

void write_outputs(SolutionFile *file, const Job *job, const Outcome *outcome, Error *error)
{
    if (write_incumbent(file, job, outcome, error))
        write_listed_solutions(job, outcome, error);
    if (job->duals_path && outcome->duals)
        write_duals(outcome->model, job->duals_path, outcome->values, outcome->duals, outcome->reduced_costs,
                    error);
    if (job->json_path)
        write_json(job->json_path, job, outcome, error);
}
