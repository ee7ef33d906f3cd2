/* The public API: solving, and the result. */
#include "common/plugin/variables.h"
#include "master/api/handle.h"

_Static_assert(ATOMIC_BOOL_LOCK_FREE == 2, "requests are made in signal handlers");
_Static_assert((int)COPPICE_INTERRUPTED == (int)STATUS_INTERRUPTED, "the two lists of statuses are the same");

static void join(Coppice *coppice, const void *unused)
{
    (void)unused;
    if (!coppice->world && world_was_launched())
        coppice->world = world_join(&coppice->error);
}

CoppiceCode coppice_join(Coppice *coppice)
{
    return run_call(coppice, join, NULL);
}

static void join_communicator(Coppice *coppice, const void *communicator)
{
    if (coppice->world)
        fail(&coppice->error, ERROR_BAD_INPUT, "the handle has already joined an MPI job");
    else
        coppice->world = world_join_communicator(communicator, &coppice->error);
}

CoppiceCode coppice_join_communicator(Coppice *coppice, const void *communicator)
{
    return run_call(coppice, join_communicator, communicator);
}

int coppice_rank(const Coppice *coppice)
{
    return coppice->world ? world_rank(coppice->world) : 0;
}

typedef struct {
    CoppiceFile file;
    const char *path;
} FileArguments;

static void set_file(Coppice *coppice, const void *arguments)
{
    const FileArguments *given = arguments;
    if ((unsigned)given->file >= FILE_KINDS)
        fail(&coppice->error, ERROR_BAD_INPUT, "%d is not a kind of file", (int)given->file);
    else if (!given->path || require_path(coppice, given->path))
        replace_text(&coppice->files[given->file], given->path);
}

CoppiceCode coppice_set_file(Coppice *coppice, CoppiceFile file, const char *path)
{
    return run_call(coppice, set_file, &(FileArguments){file, path});
}

static void set_start(Coppice *coppice, const void *values)
{
    free(coppice->start);
    coppice->start = NULL;
    if (values)
        coppice->start = duplicate(values, (size_t)coppice_column_count(coppice), sizeof(double));
}

CoppiceCode coppice_set_start(Coppice *coppice, const double *values)
{
    return run_call(coppice, set_start, values);
}

static void switch_senses(const Model *model, double *values, int count)
{
    for (int k = 0; k < count; k++)
        values[k] = model_switch_sense(model, values[k]);
}

void run_job(Coppice *coppice, const Job *job)
{
    Outcome *outcome = &coppice->outcome;
    outcome_clear(outcome);
    solve(job, outcome, &coppice->error);
    take_model_read(coppice, outcome);
    if (outcome->duals) {
        switch_senses(outcome->model, outcome->duals, outcome->model->rows);
        switch_senses(outcome->model, outcome->reduced_costs, outcome->model->columns);
    }
}

static void run_solve(Coppice *coppice, const void *unused)
{
    (void)unused;
    char **files = coppice->files;
    if (files[COPPICE_MODEL_FILE]) {
        replace_model(coppice, NULL);
        replace_text(&coppice->source_path, files[COPPICE_MODEL_FILE]);
    }
    Job job = {.options = coppice->options,
               .model = files[COPPICE_MODEL_FILE] ? NULL : finished_model(coppice),
               .model_path = coppice->source_path,
               .start = coppice->start,
               .start_path = files[COPPICE_START_FILE],
               .debug_solution_path = files[COPPICE_DEBUG_SOLUTION_FILE],
               .priority_path = files[COPPICE_PRIORITIES_FILE],
               .solution_path = files[COPPICE_SOLUTION_FILE],
               .duals_path = files[COPPICE_DUALS_FILE],
               .json_path = files[COPPICE_JSON_FILE],
               .report_path = files[COPPICE_REPORT_FILE],
               .notices = handle_notices(coppice),
               .checkpoint_path = files[COPPICE_CHECKPOINT_FILE],
               .scratch_path = files[COPPICE_SCRATCH_FOLDER],
               .transport = coppice->world ? TRANSPORT_MPI : TRANSPORT_THREADS,
               .world = coppice->world,
               .log = handle_progress(coppice),
               .warnings = handle_warnings(coppice),
               .requests = &coppice->requests,
               .watcher = coppice->watcher,
               .watcher_context = coppice->watcher_context};
    lend_plugin(coppice, &job);
    run_job(coppice, &job);
    atomic_store(&coppice->requests.interrupt, false);
}

static int64_t roll_calls(const Coppice *coppice)
{
    return coppice->world ? world_roll_calls(coppice->world) : 0;
}

/* The other ranks are waiting for this one, even if it has run out of memory on its way to them. */
static void excuse_if_absent(Coppice *coppice, int64_t roll_calls_before)
{
    if (coppice->world && roll_calls(coppice) == roll_calls_before)
        world_call_roll(coppice->world, false, &(Error){0});
}

CoppiceCode coppice_solve(Coppice *coppice)
{
    int64_t before = roll_calls(coppice);
    CoppiceCode code = run_call(coppice, run_solve, NULL);
    excuse_if_absent(coppice, before);
    return code;
}

typedef struct {
    World *world;
    ErrorKind kind;
} SkipArguments;

static void skip(void *arguments)
{
    const SkipArguments *given = arguments;
    skip_solve(given->world, given->kind);
}

void coppice_skip_solve(Coppice *coppice, CoppiceCode code)
{
    ErrorKind failure = code == COPPICE_BAD_INPUT ? ERROR_BAD_INPUT : ERROR_OTHER;
    int64_t before = roll_calls(coppice);
    if (coppice->world)
        memory_guard(skip, &(SkipArguments){coppice->world, code == COPPICE_OK ? ERROR_NONE : failure});
    excuse_if_absent(coppice, before);
}

void coppice_interrupt(Coppice *coppice)
{
    atomic_store(&coppice->requests.interrupt, true);
}

void coppice_request_save(Coppice *coppice)
{
    atomic_store(&coppice->requests.save, true);
}

CoppiceStatus coppice_status(const Coppice *coppice)
{
    return (CoppiceStatus)coppice->outcome.status;
}

const char *coppice_status_name(CoppiceStatus status)
{
    return status_names[(unsigned)status < STATUS_KINDS ? (Status)status : STATUS_UNKNOWN];
}

double coppice_objective(const Coppice *coppice)
{
    return outcome_shown(&coppice->outcome, coppice->outcome.objective);
}

double coppice_bound(const Coppice *coppice)
{
    return outcome_shown(&coppice->outcome, coppice->outcome.bound);
}

double coppice_gap(const Coppice *coppice)
{
    return relative_gap(coppice_objective(coppice), coppice_bound(coppice));
}

const double *coppice_values(const Coppice *coppice)
{
    return coppice->outcome.values;
}

int coppice_listed_count(const Coppice *coppice)
{
    return outcome_listed_count(&coppice->outcome);
}

double coppice_listed_objective(const Coppice *coppice, int index)
{
    return outcome_shown(&coppice->outcome, outcome_listed(&coppice->outcome, index).objective);
}

const double *coppice_listed_values(const Coppice *coppice, int index)
{
    return outcome_listed(&coppice->outcome, index).values;
}

static void show_variables(Coppice *coppice, const void *arguments)
{
    (void)arguments;
    const Assignments *variables = &coppice->outcome.variables;
    coppice->shown_variables.count = 0;
    for (int k = 0; k < variables->count; k++)
        array_push(&coppice->shown_variables,
                   variable_view(variables->items[k].variable, variables->items[k].value));
}

const CoppiceVariable *coppice_solution_variables(Coppice *coppice, int *count)
{
    *count = run_call(coppice, show_variables, NULL) == COPPICE_OK ? coppice->shown_variables.count : 0;
    return coppice->shown_variables.items;
}

const double *coppice_duals(const Coppice *coppice)
{
    return coppice->outcome.duals;
}

const double *coppice_reduced_costs(const Coppice *coppice)
{
    return coppice->outcome.reduced_costs;
}

int64_t coppice_nodes(const Coppice *coppice)
{
    return coppice->outcome.effort.nodes;
}

int64_t coppice_lp_iterations(const Coppice *coppice)
{
    return coppice->outcome.effort.lp_iterations;
}

double coppice_seconds(const Coppice *coppice)
{
    return coppice->outcome.seconds;
}

int64_t coppice_unchecked_cuts(const Coppice *coppice)
{
    return coppice->outcome.unchecked_cuts;
}
