#include "master/checkpoint/inspect.h"

#include <inttypes.h>
#include <jansson.h>
#include <string.h>

#include "common/formats/formats.h"
#include "common/options/text.h"
#include "master/checkpoint/contents.h"
#include "master/checkpoint/place.h"
#include "master/json_values.h"
#include "master/log.h"
#include "master/output_paths.h"
#include "master/plugin/priced_solutions.h"

#define DIGITS 12

typedef struct {
    const char *status;
    double objective, bound, gap; /* in the model's own sense */
} Result;

static Result result_of(const Contents *contents)
{
    Outcome outcome = {.model = contents->original};
    double objective = contents->incumbent.objective, bound = contents->standing.bound;
    bool was_running = strcmp(contents->status, status_names[STATUS_UNKNOWN]) == 0;
    return (Result){was_running ? "running" : contents->status, outcome_shown(&outcome, objective),
                    outcome_shown(&outcome, bound), relative_gap(objective, bound)};
}

static void show_model(Warnings log, const char *title, const Model *model)
{
    log_line(log, "%-14s %d rows, %d columns (%d integer), %d nonzeros", title, model->rows, model->columns,
             model_integer_count(model), model_nonzeros(model));
}

static void show_sections(Warnings log, const CheckpointFile *file)
{
    log_blank_line(log);
    log_line(log, "%-14s %14s", "Section", "Bytes");
    size_t bytes = 0;
    for (int k = 0; k < file->sections.count; k++) {
        const Section *section = &file->sections.items[k];
        bytes += section->payload.size;
        if (k + 1 < file->sections.count && strcmp(section->name, section[1].name) == 0)
            continue;
        log_line(log, "%-14s %14zu", section->name, bytes);
        bytes = 0;
    }
}

static void show(Warnings log, const Checkpoint *checkpoint)
{
    const Contents *contents = &checkpoint->contents;
    const SavedStanding *standing = &contents->standing;
    Result result = result_of(contents);
    log_line(log, "%-14s %s", "Checkpoint", checkpoint->path);
    log_line(log, "%-14s %d, by Coppice %s, %" PRId64 " bytes", "Format", checkpoint->file.format,
             contents->version, checkpoint->file.size);
    log_line(log, "%-14s %s", contents->original->maximize ? "Maximise" : "Minimise",
             contents->original->name);
    if (*contents->plugin.name)
        log_line(log, "%-14s %s", "Plugin", contents->plugin.name);
    show_model(log, "Model", contents->original);
    if (contents->problem)
        show_model(log, "Presolved", contents->problem->model);
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        double value = option_load(option, &contents->options);
        if (value != option->initial)
            log_line(log, "%-14s %s = %s", "Option", option->name, option_value_text(option, value).text);
    }
    log_blank_line(log);
    log_line(log, "%-14s %s", "Search", standing->finished ? "finished" : "unfinished");
    log_line(log, "%-14s %s", "Status", result.status);
    log_line(log, "%-14s %s", "Objective", number_cell(result.objective, DIGITS).text);
    log_line(log, "%-14s %s", "Bound", number_cell(result.bound, DIGITS).text);
    log_line(log, "%-14s %s", "Gap", percent_cell(result.gap).text);
    log_line(log, "%-14s %" PRId64, "Nodes", standing->effort.nodes);
    log_line(log, "%-14s %" PRId64, "Open nodes", standing->open_nodes);
    log_line(log, "%-14s %" PRId64, "LP iterations", standing->effort.lp_iterations);
    log_line(log, "%-14s %" PRId64, "Runs", standing->runs);
    log_line(log, "%-14s %.2f", "Seconds", standing->seconds);
    show_sections(log, &checkpoint->file);
}

static void print_json(FILE *file, const void *context)
{
    const Checkpoint *checkpoint = context;
    const SavedStanding *standing = &checkpoint->contents.standing;
    Result result = result_of(&checkpoint->contents);
    json_t *object = json_pack(
        "{s:i, s:o, s:{s:s}, s:b, s:o, s:o, s:o, s:o, s:I, s:I, s:I, s:I, s:o}", "format",
        checkpoint->file.format, "version", text_or_null(checkpoint->contents.version), "model", "sense",
        checkpoint->contents.original->maximize ? "maximize" : "minimize", "finished", standing->finished,
        "status", text_or_null(result.status), "objective", number_or_null(result.objective), "bound",
        number_or_null(result.bound), "gap", number_or_null(result.gap), "nodes",
        (json_int_t)standing->effort.nodes, "open_nodes", (json_int_t)standing->open_nodes, "lp_iterations",
        (json_int_t)standing->effort.lp_iterations, "runs", (json_int_t)standing->runs, "seconds",
        number_or_null(standing->seconds));
    if (!object)
        out_of_memory();
    int status = json_dumpf(object, file, JSON_INDENT(2));
    fputc('\n', file);
    json_decref(object);
    if (status != 0 && !ferror(file))
        out_of_memory();
}

static bool write_files(const Job *job, const Checkpoint *checkpoint, Error *error)
{
    const Contents *contents = &checkpoint->contents;
    if (job->json_path && !write_atomically(job->json_path, print_json, checkpoint, error))
        return false;
    if (job->solution_path && !contents->incumbent.values)
        return fail(error, ERROR_OTHER, "%s: the checkpoint holds no solution", checkpoint->path);
    return !job->solution_path ||
           write_priced_solution(contents->original, job->solution_path, &contents->incumbent, error);
}

static bool open_or_fall_back(Checkpoint *checkpoint, const CheckpointPaths *paths, Warnings warnings,
                              Error *error)
{
    Error fault = {0};
    Verdict verdict = checkpoint_open(checkpoint, paths->current, &fault);
    if (verdict == CHECKPOINT_DAMAGED || verdict == CHECKPOINT_EMPTY) {
        checkpoint_close(checkpoint);
        verdict = checkpoint_open(checkpoint, paths->previous, &(Error){0});
        if (verdict == CHECKPOINT_GOOD)
            give_warning(warnings, "%s; falling back to the one before it, %s", fault.message,
                         paths->previous);
    }
    return verdict == CHECKPOINT_GOOD || fail(error, ERROR_BAD_INPUT, "%s", fault.message);
}

bool inspect_checkpoint(const Job *job, Error *error)
{
    CheckpointPaths paths;
    if (!name_checkpoint_files(&paths, job->checkpoint_path, error) || !check_outputs(job, error))
        return false;
    const char *outputs[] = {job->solution_path, job->json_path};
    for (int k = 0; k < COUNT_OF(outputs); k++)
        if (!check_spares_input(outputs[k], paths.current, error) ||
            !check_spares_input(outputs[k], paths.previous, error))
            return false;
    Checkpoint checkpoint;
    bool good = open_or_fall_back(&checkpoint, &paths, job->warnings, error);
    if (good)
        show(job->log, &checkpoint);
    good = good && write_files(job, &checkpoint, error);
    checkpoint_close(&checkpoint);
    return good;
}
