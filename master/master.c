#include "master/master.h"

#include "common/base/numerics.h"
#include "master/announcements.h"
#include "master/epochs.h"
#include "master/goals.h"
#include "master/inputs.h"
#include "master/output_paths.h"
#include "master/plugin/preprocessing.h"
#include "master/solutions.h"
#include "master/standing.h"
#include "master/summary.h"
#include "master/watcher.h"

static void warn_of_result(const Master *master)
{
    const Outcome *outcome = master->outcome;
    if (outcome->status == STATUS_MEMORY_LIMIT)
        give_warning(master->job->warnings, "a rank has outgrown its memory limit of %.3g MB",
                     gauge_create(master->post, &master->job->options).rank_limit / (1 << 20));
    double known =
        master->debug_solution ? model_objective(outcome->model, master->debug_solution) : -INFINITY;
    if (outcome->objective < known - DEFAULT_TOLERANCE * (1 + fabs(known)))
        give_warning(master->job->warnings,
                     "the debug solution is not optimal, so nothing was checked once a better one was known");
}

static void conclude(Master *master)
{
    checkpoint_conclude(master, proved_status(master));
    Outcome *outcome = master_standing(master);
    reporter_close_timesheets(master);
    statistics_add(&outcome->by_role[ROLE_MASTER], post_statistics(master->post));
    for (RoleKind kind = 0; kind < ROLE_KINDS; kind++)
        statistics_add(&outcome->statistics, &outcome->by_role[kind]);
    if (master->error->kind != ERROR_NONE) {
        save_solution(&master->solution_file, master->job, outcome);
        return;
    }
    Status proved = proved_status(master);
    outcome->status = proved != STATUS_UNKNOWN ? proved : master->limit;
    if (outcome->status == STATUS_UNBOUNDED)
        outcome->objective = -INFINITY;
    if (outcome->status == STATUS_INFEASIBLE)
        outcome->bound = INFINITY;
    conclude_goals(master);
    warn_of_result(master);
    progress_close(&master->table, outcome);
    tell_watcher(master, false);
    master_plugin_print_solution(master->plugin);
    plugin_outcome_count(&outcome->plugin, &outcome->statistics);
    write_outputs(&master->solution_file, master->job, outcome, master->error);
    show_summary(master->job->log, outcome);
}

static void end_launch(Master *master)
{
    master->phase = ENDED;
    post_end_launch(master->post, master->error->kind);
}

static void prepare(Master *master)
{
    const Job *job = master->job;
    Outcome *outcome = master->outcome;
    outcome->layout = post_layout(master->post);
    outcome->ranks = post_rank_count(master->post);
    for (RoleKind kind = 0; kind < ROLE_KINDS; kind++)
        outcome->role_counts[kind] = post_role_count(master->post, kind);
    if (!check_goals(job, master->error) || !check_outputs(job, master->error) || !reporter_open(master) ||
        !checkpoint_reserve(master) || !read_inputs(master))
        return;
    progress_introduce_solve(&master->table, job, master_standing(master));
    checkpoint_restore(master);
    if (master->plugin && master->error->kind == ERROR_NONE)
        plugin_prepare_search(master->plugin, master);
}

static bool step(void *role)
{
    Master *master = role;
    if (master->phase == CALLED_OFF) {
        end_launch(master);
    } else if (master->phase == LOADING) {
        prepare(master);
        master->phase = BETWEEN_EPOCHS;
    } else if (master->phase != BETWEEN_EPOCHS) {
        return false;
    } else if (master->error->kind == ERROR_NONE && (master->start || !solve_is_over(master))) {
        begin_epoch(master);
    } else if (!launch_has_failed(master)) {
        conclude(master);
        reporter_conclude(master);
        end_launch(master);
    }
    return true;
}

static void handle(void *role, Message *message)
{
    Master *master = role;
    if (master->phase == ENDED)
        return;
    reporter_handle(master, message);
    switch (message->kind) {
    case MESSAGE_SOLUTION:
        take_solution(master, &message->solution);
        break;
    case MESSAGE_PROGRESS:
        take_progress(master, &message->progress);
        break;
    case MESSAGE_ROOT_BASIS:
        if (master->phase == SEARCHING && !master->has_shared_root_basis)
            post_send_to_all(master->post, ROLE_WORKER, message);
        master->has_shared_root_basis = true;
        break;
    case MESSAGE_UNBOUNDED:
        take_unboundedness(master);
        break;
    case MESSAGE_RESTART:
        message_clear(&master->restart);
        master->restart = *message;
        message->restart = (Restart){0};
        break;
    case MESSAGE_UNSETTLED:
        master->distrusts_presolve = true;
        break;
    case MESSAGE_ROOT_LOST:
        master->has_lost_root = true;
        break;
    case MESSAGE_LIMIT:
        if (master->limit == STATUS_UNKNOWN)
            master->limit = STATUS_NODE_LIMIT;
        break;
    case MESSAGE_MEMORY_LIMIT:
        master->gauge = (MemoryGauge){.pressure = MEMORY_EXHAUSTED, .next_look = INFINITY};
        break;
    case MESSAGE_WARNING:
        give_warning(master->job->warnings, "%s", message->text ? message->text : "");
        break;
    case MESSAGE_FAREWELL:
        take_farewell(master, message->from.kind, &message->farewell);
        break;
    case MESSAGE_FAILURE:
        fail(master->error, message->failure.kind, "%s", message->failure.message);
        break;
    default:
        checkpoint_handle(master, message);
        break;
    }
    advance_epoch(master);
}

static void tick(void *role, double now)
{
    (void)now; /* limits and the log go by the wall clock, even where the transport's is simulated */
    Master *master = role;
    const Job *job = master->job;
    reporter_tick(master);
    advance_epoch(master);
    checkpoint_tick(master);
    if (master->phase != SEARCHING)
        return;
    if (job->requests && atomic_exchange(&job->requests->save, false)) {
        save_solution(&master->solution_file, job, master->outcome);
        checkpoint_request(master);
        progress_show(&master->table, master_standing(master), "(asked to save)");
        reporter_save(master);
    }
    announce_if_due(master);
    save_solution_if_due(&master->solution_file, job, master->outcome);
    progress_show_if_due(&master->table, master_standing(master));
    tell_watcher_if_due(master);
}

const RoleType master_role = {.handle = handle, .step = step, .tick = tick};

Master *master_create(const Job *job, bool called_off, Outcome *outcome, Error *error)
{
    Master *master = NEW(Master, 1);
    *master = (Master){.job = job,
                       .outcome = outcome,
                       .error = error,
                       .phase = called_off ? CALLED_OFF : LOADING,
                       .started = wall_seconds(),
                       .table = {.log = job->log},
                       .open_bound = -INFINITY,
                       .proved_bound = -INFINITY,
                       .pruned_bound = INFINITY};
    *outcome = (Outcome){.objective = INFINITY, .bound = -INFINITY};
    return master;
}

void master_connect(void *role, Post *post)
{
    Master *master = role;
    master->post = post;
    master->gauge = gauge_create(post, &master->job->options);
}

static void save_incumbent(void *role)
{
    Master *master = role;
    save_solution(&master->solution_file, master->job, master->outcome);
}

void master_salvage(Master *master)
{
    memory_guard(save_incumbent, master);
}

void master_free(Master *master)
{
    checkpoint_release(master);
    if (master->problem)
        problem_free(master->problem);
    message_clear(&master->restart);
    reporter_free(&master->reporter);
    elite_free(&master->elite);
    free(master->debug_solution);
    free(master->start);
    assignments_free(&master->start_variables);
    master_plugin_free(master->plugin);
    free(master);
}
