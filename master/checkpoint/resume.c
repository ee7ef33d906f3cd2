/* Resuming: which file to trust, whether it is of this search, and handing it to the roles. */
#include "master/checkpoint/keeper.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/formats/formats.h"
#include "common/model/check.h"
#include "common/options/table.h"
#include "master/checkpoint/identity.h"
#include "master/checkpoint/sections.h"
#include "master/gaps.h"
#include "master/goals.h"
#include "master/log.h"
#include "master/output_paths.h"
#include "master/plugin/preprocessing.h"

static bool spares_other_files(const Job *job, const CheckpointPaths *paths, Error *error)
{
    const char *own[] = {paths->current, paths->previous, paths->partial, paths->set_aside, paths->lock};
    for (int k = 0; k < COUNT_OF(own); k++)
        if (!check_spares_job(own[k], job, error))
            return false;
    return true;
}

bool checkpoint_reserve(Master *master)
{
    const Job *job = master->job;
    if (!job->checkpoint_path)
        return !job->options.resume || job->options.sub_mip.depth > 0 ||
               fail(master->error, ERROR_BAD_INPUT, "there is nothing to resume without --checkpoint FILE");
    CheckpointPaths paths;
    if (!name_checkpoint_files(&paths, job->checkpoint_path, master->error) ||
        !spares_other_files(job, &paths, master->error))
        return false;
    master->keeper = NEW(Keeper, 1);
    master->keeper->given = &job->options;
    return place_take(&master->keeper->place, job->checkpoint_path, job->warnings, master->error);
}

/* Which file */

/* Leaves the source without a path if there is no checkpoint yet. */
static bool open_newest_sound_file(Master *master)
{
    Place *place = &master->keeper->place;
    Checkpoint *source = &master->keeper->source;
    const CheckpointPaths *paths = &place->paths;
    bool has_previous = access(paths->previous, F_OK) == 0;
    Error fault = {0}, second_fault = {0};
    Verdict verdict = checkpoint_open(source, paths->current, &fault);
    place->current_is_sound = verdict == CHECKPOINT_GOOD;
    if (verdict == CHECKPOINT_GOOD)
        return true;
    checkpoint_close(source);
    if (verdict == CHECKPOINT_ABSENT || (verdict == CHECKPOINT_EMPTY && !has_previous)) {
        /* A job may have been killed just before it renamed a whole file into place. */
        if (checkpoint_open(source, paths->partial, &second_fault) == CHECKPOINT_GOOD)
            return true;
        checkpoint_close(source);
        if (verdict == CHECKPOINT_EMPTY)
            give_warning(master->job->warnings, "%s is empty, so the search starts afresh", paths->current);
        place->previous_is_stale = true;
        return true;
    }
    if (verdict == CHECKPOINT_REFUSED)
        return fail(master->error, ERROR_BAD_INPUT, "%s", fault.message);
    if (!has_previous || !master->job->options.resume)
        return fail(master->error, ERROR_BAD_INPUT, "%s; remove it to start afresh", fault.message);
    if (checkpoint_open(source, paths->previous, &second_fault) != CHECKPOINT_GOOD)
        return fail(master->error, ERROR_BAD_INPUT, "%s; and %s; remove both to start afresh", fault.message,
                    second_fault.message);
    give_warning(master->job->warnings, "%s; falling back to the one before it, %s", fault.message,
                 paths->previous);
    return true;
}

/* Never over another, which may hold far more work. */
static bool set_aside(Master *master)
{
    const CheckpointPaths *paths = &master->keeper->place.paths;
    char path[PATH_MAX + sizeof ".2147483647"];
    snprintf(path, sizeof path, "%s", paths->set_aside);
    struct stat status;
    for (int number = 2; lstat(path, &status) == 0; number++)
        snprintf(path, sizeof path, "%s.%d", paths->set_aside, number);
    if (!check_spares_job(path, master->job, master->error))
        return false;
    if (rename(paths->current, path) != 0)
        return fail(master->error, ERROR_BAD_INPUT, "%s: cannot rename: %s", paths->current, strerror(errno));
    give_warning(master->job->warnings, "without --resume the search starts afresh; %s is kept as %s",
                 paths->current, path);
    return true;
}

/* Once the source is known to be this job's. */
static bool tidy_files(Master *master)
{
    Keeper *keeper = master->keeper;
    const CheckpointPaths *paths = &keeper->place.paths;
    if (keeper->source.path == paths->partial) {
        if (rename(paths->partial, paths->current) != 0)
            return fail(master->error, ERROR_BAD_INPUT, "%s: cannot rename: %s", paths->partial,
                        strerror(errno));
        keeper->source.path = paths->current;
        keeper->place.current_is_sound = true;
    }
    unlink(paths->partial);
    if (!keeper->source.path || master->job->options.resume)
        return true;
    checkpoint_close(&keeper->source);
    if (!set_aside(master))
        return false;
    keeper->place.current_is_sound = false;
    keeper->place.previous_is_stale = true;
    return true;
}

/* The master's state */

static void restore_incumbent(Master *master, Solution *incumbent)
{
    Outcome *outcome = master->outcome;
    if (!incumbent->values)
        return;
    outcome->variables = assignments_copy(&incumbent->variables);
    if (master->plugin)
        plugin_expand_variables(&master->plugin->instance, &outcome->variables);
    outcome->objective =
        model_objective(outcome->model, incumbent->values) + assignments_cost(&outcome->variables);
    outcome->values = incumbent->values;
    outcome->duals = incumbent->duals;
    outcome->reduced_costs = incumbent->reduced_costs;
    incumbent->values = incumbent->duals = incumbent->reduced_costs = NULL;
    array_push(&outcome->incumbents,
               (IncumbentRecord){elapsed(master), outcome->objective, duplicate_text("checkpoint")});
    master->solution_file.stale = true;
}

static void restore_standing(Master *master, const Contents *saved)
{
    const SavedStanding *standing = &saved->standing;
    Outcome *outcome = master->outcome;
    master->exhausted = standing->exhausted;
    master->relaxation_unbounded = standing->relaxation_unbounded;
    master->seeks_feasibility = standing->seeks_feasibility;
    master->distrusts_presolve = standing->distrusts_presolve;
    master->open_bound = standing->open_bound;
    master->pruned_bound = standing->pruned_bound;
    master->proved_bound = fmax(standing->proved_bound, standing->bound);
    if (outcome->values && !standing->finished) /* the gap may have been widened */
        master->pruned_bound =
            fmin(master->pruned_bound, provable_bound(&master->job->options, outcome->objective));
    master->resumed_nodes = standing->effort.nodes;
    outcome->effort = standing->effort;
    outcome->open_nodes = standing->open_nodes;
    memcpy(outcome->by_role, saved->by_role, sizeof outcome->by_role);
    master->keeper->earlier_runs = standing->runs;
    master->keeper->earlier_seconds = standing->seconds;
}

/* A run that was killed may have left a better solution in its file than in its checkpoint. */
static void start_from_solution_file(Master *master)
{
    const Job *job = master->job;
    const Model *model = master->outcome->model;
    struct stat status;
    if (!job->solution_path || plugin_prices(job->plugin) || stat(job->solution_path, &status) != 0 ||
        !S_ISREG(status.st_mode))
        return;
    double *values = NEW(double, model->columns);
    double to_beat =
        fmin(master->outcome->objective, master->start ? model_objective(model, master->start) : INFINITY);
    if (read_solution(model, job->solution_path, values, (Warnings){0}, &(Error){0}) &&
        model_objective(model, values) < to_beat &&
        worst_violation(model, values, job->options.feasibility_tolerance, job->options.integrality_tolerance)
                .kind == VIOLATION_NONE) {
        free(master->start);
        master->start = values;
    } else {
        free(values);
    }
}

/* The epoch may have been about to give way to one that starts from the original model. */
static bool epoch_goes_on(const Contents *saved)
{
    return saved->problem && saved->standing.relaxation_unbounded == saved->standing.seeks_feasibility &&
           !(saved->standing.distrusts_presolve && saved->problem->options.presolve);
}

static bool restore(Master *master)
{
    Keeper *keeper = master->keeper;
    Contents *saved = &keeper->source.contents;
    restore_incumbent(master, &saved->incumbent);
    restore_standing(master, saved);
    if (!read_master_sections(&keeper->source, master, master->error))
        return false;
    log_line(master->job->log, "%-10s %s: %s after %" PRId64 " nodes, with %" PRId64 " open", "Resumed",
             keeper->source.path, saved->standing.finished ? "finished" : "unfinished",
             saved->standing.effort.nodes, saved->standing.open_nodes);
    keeper->file_stands = true;
    keeper->file_is_final = saved->standing.finished;
    keeper->is_resuming = epoch_goes_on(saved);
    if (saved->standing.finished || saved->standing.exhausted) {
        free(master->start);
        master->start = NULL;
    } else {
        start_from_solution_file(master);
    }
    if (!keeper->is_resuming)
        checkpoint_close(&keeper->source);
    return true;
}

bool checkpoint_restore(Master *master)
{
    if (!master->keeper)
        return true;
    Keeper *keeper = master->keeper;
    const Checkpoint *source = &keeper->source;
    keeper->plugin = identify_plugin(master);
    keeper->plugin_lacked_state = master->plugin && !master->plugin->instance.state;
    if (!open_newest_sound_file(master) ||
        (source->path && !check_same_instance(master, &keeper->plugin, source)) ||
        (source->path && master->job->options.resume && !check_same_meaning(master, &keeper->plugin, source)))
        return false;
    return tidy_files(master) && (!source->path || restore(master));
}

bool checkpoint_replaces_preparation(const Master *master)
{
    const Keeper *keeper = master->keeper;
    return keeper && (keeper->is_resuming || keeper->file_is_final) && !keeper->preparation_makes_state;
}

/* The roles */

/* Orbital fixing counts on every decision above a node having split one column, which a set's does not. */
static bool tree_allows_symmetry(const Options *saved)
{
    return saved->enabled[ORBITAL_FIXING] && !saved->branches_on_sets && !saved->branches_on_cliques &&
           !saved->branches_on_slacks;
}

/* The user's new options, but for those that the solver had itself changed for this epoch. */
static Options options_of_epoch(const Master *master, const Contents *saved)
{
    Options options = master->job->options;
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        double own = option_load(option, &saved->problem->options);
        if (own != option_load(option, &saved->options))
            option_store(option, &options, own);
    }
    adapt_to_goals(master, &options);
    plugin_shape_presolve(master->plugin, &options, &(PresolveSettings){0});
    options.node_limit = master->job->options.node_limit;
    if (saved->standing.open_nodes > 1) /* a worker would take the tree for young, and throw it away */
        options.tree_restarts = 0;
    if (saved->standing.has_tree)
        options.enabled[ORBITAL_FIXING] &= tree_allows_symmetry(&saved->problem->options);
    return options;
}

Problem *checkpoint_take_problem(Master *master)
{
    if (!master->keeper || !master->keeper->source.contents.problem)
        return NULL;
    Contents *saved = &master->keeper->source.contents;
    Problem *problem = saved->problem;
    problem->options = options_of_epoch(master, saved);
    problem->awaits_tree = saved->standing.has_tree;
    if (!master->debug_solution) {
        free(problem->debug_solution);
        problem->debug_solution = NULL;
    }
    if (master->plugin) { /* which may have gained options since */
        PluginBrief brief = plugin_brief_copy(&master->plugin->brief), read = problem->plugin;
        problem->plugin.settings = brief.settings;
        brief.settings = read.settings;
        plugin_brief_free(&brief);
    }
    if (saved->original == problem->original) { /* one copy is enough */
        model_free(problem->original);
        problem->original = (Model *)master->outcome->model;
        problem->borrows_original = true;
        saved->original = NULL;
    }
    saved->problem = NULL;
    return problem;
}

static void end_resuming(Keeper *keeper)
{
    keeper->is_resuming = false;
    checkpoint_close(&keeper->source);
}

void begin_resuming(Master *master)
{
    Keeper *keeper = master->keeper;
    Contents *saved = &keeper->source.contents;
    for (RoleKind kind = ROLE_MANAGER; kind < ROLE_KINDS; kind++) {
        Bytes bytes = keeper->answers[kind].knowledge = saved->knowledge[kind];
        saved->knowledge[kind] = (Bytes){0};
        if (bytes.size > 0)
            post_send_to_all(master->post, kind,
                             &(Message){.kind = MESSAGE_KNOWLEDGE, .knowledge.bytes = bytes});
    }
    if (saved->standing.has_tree)
        send_next_part(master);
    else
        end_resuming(keeper);
}

/* The nodes are followed by an empty part, which is the last. */
void send_next_part(Master *master)
{
    Keeper *keeper = master->keeper;
    CheckpointFile *file = &keeper->source.file;
    const Section *section = NULL;
    while (!section && keeper->next_section < file->sections.count)
        if (strcmp(file->sections.items[keeper->next_section++].name, NODES_SECTION) == 0)
            section = &file->sections.items[keeper->next_section - 1];
    Message message = {.kind = MESSAGE_TREE_PART, .part.last = !section};
    if (section && !reread_section(file, section, &message.part.subtrees))
        fail(master->error, ERROR_BAD_INPUT, "%s: the checkpoint changed while it was being read",
             keeper->source.path);
    else
        post_send(master->post, THE_MANAGER, &message);
    free(message.part.subtrees.data);
    if (!section)
        end_resuming(keeper);
}
