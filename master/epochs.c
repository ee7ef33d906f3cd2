#include "master/epochs.h"

#include "master/announcements.h"
#include "master/entities.h"
#include "master/goals.h"
#include "master/plugin/preprocessing.h"
#include "master/restart.h"
#include "master/solutions.h"
#include "master/standing.h"
#include "master/sub_mip.h"

#define FAREWELL_PATIENCE 3.0 /* seconds to wait for roles that may have been lost */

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
    /* Or a root whose callback outlasts the limit would be lost for ever. */
    options.silence_limit = ldexp(options.silence_limit, master->roots_lost);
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
    return master->relaxation_unbounded != master->seeks_feasibility || master->has_lost_root ||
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

void begin_epoch(Master *master)
{
    bool restarts = wants_restart(master) && !needs_fresh_problem(master);
    master->seeks_feasibility = master->relaxation_unbounded;
    master->roots_lost += master->has_lost_root;
    master->has_lost_root = false;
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
    master->owes_incumbent = master->owes_cutoff = false;
    master->next_announcement = 0;
    if (master->job->scratch_path)
        post_send(master->post, THE_MANAGER,
                  &(Message){.kind = MESSAGE_SCRATCH, .text = (char *)master->job->scratch_path});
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

void advance_epoch(Master *master)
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

void take_farewell(Master *master, RoleKind kind, const Statement *farewell)
{
    statistics_add(&master->outcome->by_role[kind], &farewell->statistics);
    if ((kind == ROLE_MANAGER) == (master->phase == STOPPING_MANAGER))
        master->farewells_due--;
}

void take_unboundedness(Master *master)
{
    if (master->seeks_feasibility)
        fail(master->error, ERROR_OTHER, "the LP solver calls an LP with no objective unbounded");
    if (has_extra_rows(master))
        master->plugin->needs_extra_rows = true;
    else
        master->relaxation_unbounded = true;
}
