#include "master/goals.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/formats/formats.h"
#include "common/model/choices.h"

static bool check_scratch_folder(const char *path, Error *error)
{
    struct stat status;
    errno = ENOTDIR;
    return !path || (stat(path, &status) == 0 && S_ISDIR(status.st_mode) && access(path, W_OK | X_OK) == 0) ||
           fail(error, ERROR_BAD_INPUT, "%s: cannot be the scratch folder: %s", path, strerror(errno));
}

/* The number goes before the extension, and before both of .sol.gz. */
static char *numbered_path(const char *path, int number)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    size_t length = strlen(name);
    if (length > 3 && strcmp(name + length - 3, ".gz") == 0)
        length -= 3;
    const char *dot = length > 1 ? memrchr(name + 1, '.', length - 1) : NULL,
               *tail = dot ? dot : name + length;
    char *numbered = NULL;
    if (asprintf(&numbered, "%.*s.%d%s", (int)(tail - path), path, number, tail) < 0)
        out_of_memory();
    return numbered;
}

/* Another file of the job could be among the numbered ones only by a number that is in its own name. */
static bool spares_numbered(const Job *job, const char *other, Error *error)
{
    bool spared = true;
    for (const char *dot = other ? strchr(other, '.') : NULL; dot && spared; dot = strchr(dot + 1, '.')) {
        long number = strtol(dot + 1, NULL, 10);
        if (number < 2 || number > INT_MAX)
            continue;
        char *path = numbered_path(job->solution_path, (int)number);
        spared =
            !is_same_file(path, other) ||
            fail(error, ERROR_BAD_INPUT, "%s: solution %ld of the list would overwrite it", other, number);
        free(path);
    }
    return spared;
}

static bool check_numbered_paths(const Job *job, Error *error)
{
    const char *others[] = {job->model_path,  job->debug_solution_path, job->priority_path,
                            job->report_path, job->checkpoint_path,     job->json_path};
    for (int k = 0; job->solution_path && lists_solutions(&job->options) && k < COUNT_OF(others); k++)
        if (!spares_numbered(job, others[k], error))
            return false;
    return true;
}

bool check_goals(const Job *job, Error *error)
{
    /* Otherwise a better negative optimum would widen the range of objectives that count. */
    if (job->options.all_optimal && job->options.gap > 1 && lists_solutions(&job->options))
        return fail(error, ERROR_BAD_INPUT, "with all-optimal, gap must be at most 1, not %g",
                    job->options.gap);
    return check_scratch_folder(job->scratch_path, error) && check_numbered_paths(job, error);
}

void adapt_to_goals(const Master *master, Options *options)
{
    if (master->seeks_feasibility) /* any solution proves the model unbounded */
        options->cutoff = INFINITY;
    if (master->seeks_feasibility || is_pure_lp(master)) {
        options->best_count = 1;
        options->all_optimal = false;
    }
    if (!lists_solutions(options))
        return;
    options->dual_reductions = false;
    options->heuristics &= !model_has_sets(master->outcome->model); /* they find no optimum of an LP */
}

static void announce_cutoff(Master *master)
{
    Message message = {.kind = MESSAGE_CUTOFF,
                       .cutoff = listing_cutoff(&master->outcome->listing, &master->problem->options)};
    if (master->phase != SEARCHING || !isfinite(message.cutoff))
        return;
    post_send_to_all(master->post, ROLE_WORKER, &message);
    post_send(master->post, THE_MANAGER, &message);
}

void announce_goals(Master *master)
{
    const Problem *problem = master->problem;
    if (master->job->scratch_path)
        post_send(master->post, THE_MANAGER,
                  &(Message){.kind = MESSAGE_SCRATCH, .text = (char *)master->job->scratch_path});
    master->pruned_bound =
        smaller(master->pruned_bound, wanted_objective(&problem->options, problem->original));
    if (lists_solutions(&problem->options))
        announce_cutoff(master);
}

bool add_to_list(Master *master, const Solution *solution)
{
    Listing *listing = &master->outcome->listing;
    const Options *options = &master->problem->options;
    double cutoff = listing_cutoff(listing, options);
    ListingChange change = listing_add(listing, master->outcome->model, options, solution->values);
    if (listing_cutoff(listing, options) < cutoff)
        announce_cutoff(master);
    return change == LISTING_GAINED_ONE;
}

bool has_reached_target(const Master *master)
{
    const Options *options = &master->job->options;
    const Outcome *outcome = master->outcome;
    return isfinite(options->target) && options->sub_mip.depth == 0 && outcome->values &&
           outcome->objective <= tying_objective(model_switch_sense(outcome->model, options->target));
}

void conclude_goals(Master *master)
{
    Outcome *outcome = master->outcome;
    const Options *options = master->problem ? &master->problem->options : &master->job->options;
    if (outcome->status == STATUS_INFEASIBLE && isfinite(wanted_objective(options, outcome->model))) {
        outcome->bound = model_switch_sense(outcome->model, options->cutoff);
        give_warning(master->job->warnings, "no solution is as good as the cutoff, %.12g", options->cutoff);
    }
    if (outcome->status == STATUS_UNBOUNDED)
        listing_free(&outcome->listing);
    Listing *listing = &outcome->listing;
    if (listing->solutions.count == 0)
        return;
    if (outcome->objective <
        listing->solutions.items[0]->objective - DEFAULT_TOLERANCE) /* a start, at a limit */
        listing_add(listing, outcome->model, options, outcome->values);
    /* Of equally good solutions, the one in the first file is to be the first of the list. */
    memcpy(outcome->values, listing->solutions.items[0]->values,
           (size_t)outcome->model->columns * sizeof(double));
    outcome->objective = listing->solutions.items[0]->objective;
    outcome->bound = smaller(outcome->bound, outcome->objective);
    master->solution_file.stale = true;
    if (outcome->status == STATUS_OPTIMAL && listing_is_capped(listing, options)) {
        outcome->status = STATUS_SOLUTION_LIMIT;
        give_warning(master->job->warnings,
                     "the list has reached its cap of %d optimal solutions, and there may be more; "
                     "raise %s, and start afresh",
                     listing->solutions.count, options->best_count > 1 ? "best" : "all-optimal.cap");
    }
}

bool write_listed_solutions(const Job *job, const Outcome *outcome, Error *error)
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
