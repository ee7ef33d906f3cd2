#include "master/master.h"

#include "common/base/numerics.h"
#include "common/formats/formats.h"
#include "common/formats/priorities.h"
#include "common/model/check.h"
#include "master/entities.h"
#include "master/gaps.h"
#include "master/goals.h"
#include "master/plugin/preprocessing.h"
#include "master/plugin/priced_solutions.h"
#include "master/restart.h"
#include "master/solutions.h"
#include "master/sub_mip.h"
#include "master/summary.h"
#include "master/violation.h"
#include "master/watcher.h"

#define FAREWELL_PATIENCE 3.0 /* seconds to wait for roles that may have been lost */

/* Limits and the result. */

static Status limit_reached_now(const Master *master)
{
    const Job *job = master->job;
    if ((job->requests && atomic_load(&job->requests->interrupt)) || poll_says_stop(job->poll))
        return STATUS_INTERRUPTED;
    if (elapsed(master) >= job->options.time_limit)
        return STATUS_TIME_LIMIT;
    if (master->outcome->solutions >= job->options.solution_limit || has_reached_target(master))
        return STATUS_SOLUTION_LIMIT;
    if (master->gauge.pressure == MEMORY_EXHAUSTED)
        return STATUS_MEMORY_LIMIT;
    bool out_of_nodes = master->phase == SEARCHING &&
                        master->outcome->effort.nodes - master->resumed_nodes >= job->options.node_limit;
    return out_of_nodes ? STATUS_NODE_LIMIT : STATUS_UNKNOWN;
}

bool master_has_reached_limit(void *context)
{
    Master *master = context;
    if (master->phase == LOADING || master->phase == BETWEEN_EPOCHS) /* it gets no ticks in its own steps */
        reporter_tick(master);
    if (master->job->transport == TRANSPORT_MPI) /* so that a long presolve is not taken for a lost master */
        poll_says_stop(post_poll(master->post));
    if (master->phase != SEARCHING) /* then the workers and the manager watch it, and can make room */
        gauge_look(&master->gauge);
    if (master->limit == STATUS_UNKNOWN)
        master->limit = limit_reached_now(master);
    return master->limit != STATUS_UNKNOWN;
}

/* What the search has proved, whether or not it also met a limit. */
static Status proved_status(const Master *master)
{
    const Outcome *outcome = master->outcome;
    if (master->relaxation_unbounded) {
        if (outcome->values)
            return STATUS_UNBOUNDED;
        return master->seeks_feasibility && master->exhausted ? STATUS_INFEASIBLE : STATUS_UNKNOWN;
    }
    if (master->exhausted)
        return outcome->values ? STATUS_OPTIMAL : STATUS_INFEASIBLE;
    bool closed = gap_is_closed(&master->job->options, outcome->objective, master->open_bound);
    return closed && !lists_solutions(master->problem ? &master->problem->options : &master->job->options)
               ? STATUS_OPTIMAL
               : STATUS_UNKNOWN;
}

static bool solve_is_over(Master *master)
{
    return master->error->kind != ERROR_NONE || proved_status(master) != STATUS_UNKNOWN ||
           master_has_reached_limit(master);
}

Outcome *master_standing(Master *master)
{
    Outcome *outcome = master->outcome;
    outcome->seconds = elapsed(master);
    double bound = smaller(master->exhausted ? INFINITY : master->open_bound, master->pruned_bound);
    outcome->bound = smaller(larger(master->proved_bound, bound), outcome->objective);
    if (master->relaxation_unbounded)
        outcome->bound = -INFINITY;
    return outcome;
}

/* Epochs. */

static Problem *presolve(Master *master, const Options *options)
{
    Model model = *master->outcome->model;
    double *zeros = NEW(double, model.columns);
    if (master->seeks_feasibility) {
        model.cost = zeros;
        model.offset = 0;
    }
    SubMip caller = {.options = options, .poll = {master_has_reached_limit, master}};
    PresolveSettings settings = {.solve_part = options->sub_mip.depth == 0 ? solve_independent_part : NULL,
                                 .context = &caller,
                                 .debug_solution = master->debug_solution,
                                 .lasting_original =
                                     master->seeks_feasibility ? NULL : master->outcome->model};
    Options allowed = *options;
    plugin_shape_presolve(master->plugin, &allowed, &settings);
    Problem *problem =
        problem_create_with(&model, &allowed, settings, &master->outcome->by_role[ROLE_MASTER], caller.poll);
    check_columns_are_known(problem, master->error);
    plugin_brief_problem(master->plugin, problem);
    free(zeros);
    return problem;
}

static Problem *next_problem(Master *master)
{
    Problem *resumed = checkpoint_take_problem(master);
    if (resumed && master->start)
        try_start(master);
    if (resumed)
        return resumed;
    plugin_shape_search(master->plugin);
    Options options = master->job->options;
    options.presolve &= !master->distrusts_presolve;
    options.dual_reductions &= !master->debug_solution; /* they may remove any one optimum */
    adapt_to_goals(master, &options);
    Problem *problem = presolve(master, &options);
    progress_introduce_problem(&master->table, problem, master->seeks_feasibility, master_standing(master));
    if (master->start)
        try_start(master);
    if (problem->infeasible && master->outcome->values) {
        /* The model is feasible only within the tolerances, and presolve has drawn the line elsewhere. */
        problem_free(problem);
        options.presolve = false;
        problem = presolve(master, &options);
    }
    return problem;
}

static bool wants_restart(const Master *master)
{
    return master->restart.kind == MESSAGE_RESTART;
}

static bool has_extra_rows(const Master *master)
{
    return master->plugin && master->problem->plugin.extra_rows.count > 0;
}

static bool needs_fresh_problem(const Master *master)
{
    return master->relaxation_unbounded != master->seeks_feasibility ||
           (has_extra_rows(master) && master->plugin->needs_extra_rows) ||
           (master->distrusts_presolve && master->problem->options.presolve);
}

static Problem *restarted_problem(Master *master)
{
    Outcome *outcome = master->outcome;
    Problem *problem = restart_problem(
        master->problem, &master->restart.restart, outcome->effort.nodes - master->earlier_effort.nodes,
        outcome->by_role[ROLE_WORKER].counters[WORK] - master->earlier_work, &outcome->by_role[ROLE_MASTER],
        (Poll){master_has_reached_limit, master});
    progress_introduce_problem(&master->table, problem, master->seeks_feasibility, master_standing(master));
    return problem;
}

static void begin_epoch(Master *master)
{
    bool restarts = wants_restart(master) && !needs_fresh_problem(master);
    master->seeks_feasibility = master->relaxation_unbounded;
    Problem *problem = restarts ? restarted_problem(master) : next_problem(master);
    master->earlier_effort = master->outcome->effort;
    master->earlier_work = master->outcome->by_role[ROLE_WORKER].counters[WORK];
    if (problem->removed_debug_solution)
        fail(master->error, ERROR_OTHER, "%s removes the debug solution", problem->removed_debug_solution);
    master->exhausted = problem->infeasible;
    master->phase = SEARCHING;
    if (solve_is_over(master)) {
        master->phase = BETWEEN_EPOCHS;
        problem_free(problem);
        return;
    }
    post_begin_epoch(master->post, problem);
    if (master->problem)
        problem_free(master->problem);
    master->problem = problem;
    master->has_shared_root_basis = false;
    master->owes_incumbent = false;
    master->next_announcement = 0;
    announce_goals(master);
    reporter_begin_epoch(master);
    if (!is_pure_lp(master)) /* an LP that is cut off has no duals */
        announce_incumbent(master);
    for (int k = 1; k < master->elite.count; k++)
        announce_runner_up(master, &master->elite.members[k]);
    if (restarts) {
        post_send_to_all(
            master->post, ROLE_WORKER,
            &(Message){.kind = MESSAGE_EXPERIENCE, .experience = master->restart.restart.experience});
        post_send_to_all(
            master->post, ROLE_WORKER,
            &(Message){.kind = MESSAGE_PSEUDOCOSTS, .pseudocosts = master->restart.restart.pseudocosts});
    }
    checkpoint_begin_epoch(master);
    message_clear(&master->restart);
    master->restart = (Message){0};
}

static void await_farewells(Master *master, Phase phase)
{
    master->phase = phase;
    master->patience_ends = post_now(master->post) + FAREWELL_PATIENCE;
    master->farewells_due = 0;
}

static void stop_search(Master *master)
{
    await_farewells(master, STOPPING_SEARCH);
    master->running_managers = post_role_count(master->post, ROLE_MANAGER);
    for (RoleKind kind = ROLE_WORKER; kind < ROLE_KINDS; kind++)
        master->farewells_due += post_send_to_all(master->post, kind, &(Message){.kind = MESSAGE_STOP});
}

/* Those that have no running manager below them. */
static void stop_lowest_managers(Master *master)
{
    await_farewells(master, STOPPING_MANAGER);
    Address above_last =
        post_superior_of(master->post, (Address){ROLE_MANAGER, master->running_managers - 1});
    int spared = above_last.kind == ROLE_MANAGER ? above_last.index + 1 : 0;
    for (; master->running_managers > spared; master->farewells_due++)
        post_send(master->post, (Address){ROLE_MANAGER, --master->running_managers},
                  &(Message){.kind = MESSAGE_STOP});
}

static bool has_waited_enough(const Master *master)
{
    return master->farewells_due == 0 || post_now(master->post) >= master->patience_ends;
}

static void advance_epoch(Master *master)
{
    if (master->phase == SEARCHING) {
        if (solve_is_over(master) || wants_restart(master) || needs_fresh_problem(master)) {
            checkpoint_end_epoch(master, master->error->kind == ERROR_NONE &&
                                             proved_status(master) == STATUS_UNKNOWN &&
                                             master->limit != STATUS_UNKNOWN);
            stop_search(master);
            save_solution(&master->solution_file, master->job, master->outcome); /* a kill may follow */
        }
    } else if (master->phase == STOPPING_SEARCH && has_waited_enough(master) &&
               !checkpoint_needs_manager(master)) {
        stop_lowest_managers(master);
    } else if (master->phase == STOPPING_MANAGER && has_waited_enough(master)) {
        if (master->running_managers > 0)
            stop_lowest_managers(master);
        else
            master->phase = BETWEEN_EPOCHS;
    }
}

static void take_progress(Master *master, const Progress *progress)
{
    Outcome *outcome = master->outcome;
    master->open_bound = larger(master->open_bound, progress->bound);
    if (progress->bound < INFINITY)
        master->proved_bound = larger(master->proved_bound, smaller(progress->bound, master->pruned_bound));
    master->exhausted |= progress->finished;
    outcome->open_nodes = progress->open_nodes;
    outcome->effort.nodes = master->earlier_effort.nodes + progress->effort.nodes;
    outcome->effort.lp_iterations = master->earlier_effort.lp_iterations + progress->effort.lp_iterations;
}

static void take_farewell(Master *master, RoleKind kind, const Statement *farewell)
{
    statistics_add(&master->outcome->by_role[kind], &farewell->statistics);
    if ((kind == ROLE_MANAGER) == (master->phase == STOPPING_MANAGER))
        master->farewells_due--;
}

/* The beginning and the end. */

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

static void load(Master *master)
{
    const Job *job = master->job;
    Outcome *outcome = master->outcome;
    outcome->layout = post_layout(master->post);
    outcome->ranks = post_rank_count(master->post);
    for (RoleKind kind = 0; kind < ROLE_KINDS; kind++)
        outcome->role_counts[kind] = post_role_count(master->post, kind);
    if (!check_goals(job, master->error) || !check_outputs(job, master->error) || !reporter_open(master) ||
        !checkpoint_reserve(master))
        return;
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
    const Model *model = outcome->model;
    if (!model || !check_entities(model, master->error) ||
        (job->priority_path &&
         !read_priorities((Model *)model, job->priority_path, job->warnings, master->error)))
        return;
    if (job->duals_path && (!is_pure_lp(master) || (job->plugin && job->plugin->check))) {
        fail(master->error, ERROR_BAD_INPUT, "%s: a model with %s has no duals", job->duals_path,
             model_is_lp(model) ? "generated rows or columns" : "integer columns or entities");
        return;
    }
    if (job->debug_solution_path && !load_debug_solution(master))
        return;
    if (job->start) {
        master->start = COPY(job->start, model->columns);
    } else if (job->start_path) {
        master->start = NEW(double, model->columns);
        if (plugin_prices(job->plugin)
                ? !read_priced_solution(&master->plugin->instance, job->start_path, master->start,
                                        &master->start_variables, job->warnings, master->error)
                : !read_solution(model, job->start_path, master->start, job->warnings, master->error))
            return;
    }
    progress_introduce_solve(&master->table, job, master_standing(master));
    checkpoint_restore(master);
}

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

/* The role. */

static bool step(void *role)
{
    Master *master = role;
    if (master->phase == CALLED_OFF) {
        end_launch(master);
    } else if (master->phase == LOADING) {
        load(master);
        if (master->plugin && master->outcome->model && master->error->kind == ERROR_NONE)
            plugin_prepare_search(master->plugin, master);
        master->phase = BETWEEN_EPOCHS;
    } else if (master->phase != BETWEEN_EPOCHS) {
        return false;
    } else if (master->error->kind == ERROR_NONE && (master->start || !solve_is_over(master))) {
        begin_epoch(master);
    } else {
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
        if (master->seeks_feasibility)
            fail(master->error, ERROR_OTHER, "the LP solver calls an LP with no objective unbounded");
        if (has_extra_rows(master))
            master->plugin->needs_extra_rows = true;
        else
            master->relaxation_unbounded = true;
        break;
    case MESSAGE_RESTART:
        message_clear(&master->restart);
        master->restart = *message;
        message->restart = (Restart){0};
        break;
    case MESSAGE_UNSETTLED:
        master->distrusts_presolve = true;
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
    announce_incumbent_if_due(master);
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
