#include "common/presolve/problem.h"

#include <string.h>

#include "common/base/clock.h"
#include "common/model/check.h"
#include "common/model/choices.h"
#include "common/options/goals.h"
#include "common/presolve/entities.h"
#include "common/wire/lasting.h"

/* Keeps those items of a map that are listed, in increasing order. */
static void select_items(IntArray *map, const int *listed, int count)
{
    for (int k = 0; k < count; k++)
        map->items[k] = map->items[listed[k]];
    map->count = count;
}

/* Presolves what has been loaded, and releases the presolver. */
static Problem *finish(Presolver *p, const Model *original, const Model *loaded, Statistics *statistics)
{
    Statistics unwanted = {0};
    if (p->settings.debug_solution && !presolve_holds_debug_solution(p))
        p->settings.debug_solution = NULL; /* a restart's bounds rest on an incumbent that is as good */
    if (p->options->presolve && !model_is_lp(original))
        presolve_run(p, statistics ? statistics : &unwanted);
    double started = wall_seconds();
    Snapshot snapshot = presolve_snapshot(p);
    if (statistics && component_enabled(p->options, CLIQUE_TABLE))
        statistics_record_call(statistics, CLIQUE_TABLE, started, cliques_count(snapshot.cliques));
    presolve_release(p);
    presolve_poll(p);
    select_items(&p->postsolve->original_column, snapshot.column, snapshot.model->columns);
    select_items(&p->postsolve->original_row, snapshot.row, snapshot.model->rows);
    entities_add_placed(&snapshot.model->entities, &loaded->entities, snapshot.place);
    hints_add_placed(&snapshot.model->hints, &loaded->hints, snapshot.place);
    free(snapshot.place);
    free(snapshot.row);
    const Model *lasting = p->settings.lasting_original;
    Problem *problem = NEW(Problem, 1);
    *problem = (Problem){.options = *p->options,
                         .original = lasting ? (Model *)lasting : model_copy(original),
                         .borrows_original = lasting != NULL,
                         .model = snapshot.model,
                         .postsolve = p->postsolve,
                         .cliques = snapshot.cliques,
                         .infeasible = p->infeasible,
                         .previous_column = snapshot.column,
                         .removed_debug_solution = p->removed_debug_solution};
    if (p->settings.debug_solution)
        problem->debug_solution = COPY(p->settings.debug_solution, p->postsolve->original_columns);
    return problem;
}

Problem *problem_create(const Model *original, const Options *options, Statistics *statistics, Poll poll)
{
    return problem_create_with(original, options, (PresolveSettings){0}, statistics, poll);
}

Problem *problem_create_with(const Model *original, const Options *options, PresolveSettings settings,
                             Statistics *statistics, Poll poll)
{
    bool *flags = NULL;
    if (lists_solutions(options)) { /* even a primal reduction may merge two choices into one */
        flags = settings.protected_columns ? COPY(settings.protected_columns, original->columns)
                                           : NEW(bool, original->columns);
        flag_choice_columns(original, flags);
        settings.protected_columns = flags;
    }
    Formulated formulated = {0};
    const Model *loaded = original;
    if (original->entities.count > 0) {
        formulated = formulated_create(original, options, settings);
        loaded = formulated.model;
        settings = formulated.settings;
    }
    Presolver p = {.options = options,
                   .settings = settings,
                   .postsolve = postsolve_create(loaded, settings.protected_columns, settings.protected_rows),
                   .poll = poll};
    p.postsolve->only_fixes_columns = settings.only_fixes_columns;
    if (formulated.model)
        presolve_begin_with(&p, &formulated);
    presolve_load(&p, loaded, &settings.preprocessing.cuts);
    Problem *problem = finish(&p, original, loaded, statistics);
    formulated_free(&formulated);
    free(flags);
    return problem;
}

static void inherit_cliques(Presolver *p, const CliqueTable *table)
{
    for (int clique = 0; clique < cliques_count(table); clique++) {
        IntSpan literals = clique_literals(table, clique);
        presolve_learn_clique(p, literals.items, literals.count);
    }
    for (Literal literal = 0; literal < 2 * p->column_count; literal++) {
        BoundSpan implied = implied_bounds(table, literal);
        for (int k = 0; k < implied.count; k++)
            array_push(&p->learned_implications, (LearnedImplication){literal, implied.items[k]});
    }
}

Problem *problem_restart(const Problem *old, const double *lower, const double *upper, const CutList *cuts,
                         Statistics *statistics, Poll poll)
{
    Presolver p = {.options = &old->options,
                   .settings.debug_solution = old->debug_solution,
                   .settings.lasting_original = old->borrows_original ? old->original : NULL,
                   .postsolve = postsolve_copy(old->postsolve),
                   .infeasible = old->infeasible,
                   .poll = poll};
    presolve_load(&p, old->model, cuts);
    inherit_cliques(&p, old->cliques);
    for (int column = 0; column < p.column_count; column++) {
        presolve_tighten_for_now(&p, column, LOWER, lower[column]);
        presolve_tighten_for_now(&p, column, UPPER, upper[column]);
    }
    Problem *problem = finish(&p, old->original, old->model, statistics);
    problem->plugin = plugin_brief_copy(&old->plugin);
    return problem;
}

void problem_free(Problem *problem)
{
    if (!problem)
        return;
    if (!problem->borrows_original)
        model_free(problem->original);
    model_free(problem->model);
    cliques_free(problem->cliques);
    postsolve_free(problem->postsolve);
    free(problem->previous_column);
    free(problem->debug_solution);
    plugin_brief_free(&problem->plugin);
    free(problem);
}

void wire_problem(Wire *wire, Problem **problem)
{
    if (wire->reading)
        *problem = NEW(Problem, 1);
    Problem *p = *problem;
    wire_revision(wire, 1);
    wire_options(wire, &p->options);
    wire_model(wire, &p->original);
    wire_model(wire, &p->model);
    wire_postsolve(wire, &p->postsolve);
    wire_require(wire, p->postsolve->original_columns >= p->original->columns &&
                           p->postsolve->original_rows >= p->original->rows &&
                           p->postsolve->original_column.count == p->model->columns &&
                           p->postsolve->original_row.count == p->model->rows);
    wire_indices(wire, &p->previous_column, p->model->columns, p->postsolve->original_columns);
    wire_cliques(wire, &p->cliques, p->model->columns);
    wire_bool(wire, &p->infeasible);
    wire_bool(wire, &p->awaits_tree);
    wire_plugin_brief(wire, &p->plugin);
    for (int k = 0; k < p->plugin.extra_rows.count; k++)
        wire_require(wire, p->plugin.extra_rows.items[k] < p->original->rows);
    bool debugs = p->debug_solution != NULL;
    wire_bool(wire, &debugs);
    if (debugs)
        wire_doubles(wire, &p->debug_solution, p->postsolve->original_columns);
}

int problem_original_column(const Problem *problem, int column)
{
    return problem->postsolve->original_column.items[column];
}

int problem_original_row(const Problem *problem, int row)
{
    int original = problem->postsolve->original_row.items[row];
    return original < problem->original->rows ? original : -1;
}

void problem_restore(const Problem *problem, const double *values, double *original_values)
{
    const Postsolve *postsolve = problem->postsolve;
    double *point = COPY(postsolve->initial, postsolve->original_columns);
    for (int column = 0; column < problem->model->columns; column++) {
        double value = values[column];
        if (problem->model->integer[column] &&
            distance_to_integer(value) <= problem->options.integrality_tolerance)
            value = rint(value) + 0.0;
        point[problem_original_column(problem, column)] = value;
    }
    postsolve_undo_steps(postsolve, point);
    memcpy(original_values, point, (size_t)problem->original->columns * sizeof *point);
    free(point);
}

void problem_project(const Problem *problem, const double *original_values, double *values)
{
    const Model *model = problem->model;
    double *point = NEW(double, problem->postsolve->original_columns);
    memcpy(point, original_values, (size_t)problem->original->columns * sizeof *point);
    postsolve_redo_steps(problem->postsolve, point);
    for (int column = 0; column < model->columns; column++) {
        double value = point[problem_original_column(problem, column)];
        values[column] = clamp(value, model->lower[column], model->upper[column]);
    }
    free(point);
}

bool problem_admits(const Problem *problem, double *original_values, double *objective)
{
    const Model *original = problem->original;
    const Options *options = &problem->options;
    for (int column = 0; column < original->columns; column++) {
        if (!original->integer[column])
            continue;
        if (!(distance_to_integer(original_values[column]) <= options->integrality_tolerance))
            return false;
        original_values[column] = rint(original_values[column]) + 0.0;
    }
    if (worst_violation(original, original_values, options->feasibility_tolerance, 0).kind != VIOLATION_NONE)
        return false;
    *objective = model_objective(original, original_values);
    return true;
}
