#include "master/live/pauses.h"

#include <stdio.h>
#include <string.h>

#include "common/base/numerics.h"
#include "master/json_values.h"
#include "master/live/inequality.h"
#include "master/report/describe.h"
#include "master/report/plugin_views.h"
#include "master/state.h"

enum { MOST_CUTS_SHOWN = 100, MOST_TERMS_SHOWN = 24 };

static void answer(Master *master, const Pause *pause, FoundCuts answer)
{
    answer.request = pause->point.request;
    post_send(master->post, pause->worker, &(Message){.kind = MESSAGE_RESUME, .found = answer});
}

static void forget(Pauses *pauses, int place)
{
    Pause *pause = &pauses->waiting.items[place];
    lp_point_clear(&pause->point);
    json_decref(pause->view);
    free(pause->values);
    memmove(pause, pause + 1, (size_t)(--pauses->waiting.count - place) * sizeof *pause);
}

void pause_release(Pauses *pauses, Master *master)
{
    answer(master, &pauses->waiting.items[0], (FoundCuts){.last = true});
    forget(pauses, 0);
}

void pauses_set_rule(Pauses *pauses, Master *master, PauseRule rule)
{
    pauses->rule = rule;
    if (master->phase == SEARCHING)
        post_send_to_all(master->post, ROLE_WORKER,
                         &(Message){.kind = MESSAGE_PAUSE_RULE, .pause_rule = rule});
    while (rule == PAUSE_NEVER && pauses->waiting.count > 0)
        pause_release(pauses, master);
}

void pauses_add(Pauses *pauses, Master *master, Address worker, LpPoint *point)
{
    for (int k = pauses->waiting.count - 1; k >= 0; k--)
        if (pauses->waiting.items[k].worker.index == worker.index) /* it has lost that lease since */
            forget(pauses, k);
    array_push(&pauses->waiting, (Pause){.serial = ++pauses->last_serial, .worker = worker, .point = *point});
    *point = (LpPoint){0};
    if (pauses->rule == PAUSE_NEVER)
        pause_release(pauses, master);
}

void pauses_clear(Pauses *pauses)
{
    while (pauses->waiting.count > 0)
        forget(pauses, pauses->waiting.count - 1);
    array_free(&pauses->waiting);
}

/* The view. */

static double violation_at(const Model *model, Inequality inequality, const double *values)
{
    PreciseSum sum = {.sum = -inequality.rhs};
    for (int column = 0; column < model->columns; column++)
        precise_add(&sum, inequality.coefficients[column] * values[column]);
    return precise_value(sum);
}

static void put_owned_text(json_t *object, const char *key, char *text)
{
    put(object, key, text_or_null(text));
    free(text);
}

/* Lists only the columns that are drawn, which is all that the page highlights. */
static json_t *describe_cut(const Model *model, const Pause *pause, Inequality inequality, const char *source)
{
    json_t *cut = json_object(), *columns = put(cut, "columns", json_array());
    put(cut, "source", text_or_null(source));
    put(cut, "violation", number_or_null(violation_at(model, inequality, pause->values)));
    put_owned_text(cut, "text", inequality_text(model, inequality, pause->values, MOST_TERMS_SHOWN));
    const char *key;
    json_t *term;
    json_object_foreach(json_object_get(pause->view, "terms"), key, term)
    {
        long column = strtol(key, NULL, 10);
        if (inequality.coefficients[column] != 0)
            append(columns, json_integer(column));
    }
    return cut;
}

/* How each column of these vertices or edges is written in an inequality. */
static void put_terms(json_t *terms, const Model *model, const json_t *items)
{
    for (size_t k = 0; k < json_array_size(items); k++) {
        const json_t *column = json_object_get(json_array_get(items, k), "column");
        char key[32];
        snprintf(key, sizeof key, "%d", (int)json_integer_value(column));
        if (column)
            put_owned_text(terms, key, column_text(model, (int)json_integer_value(column)));
    }
}

/* The violated ones, which have just been found, and then the tight ones. */
static void put_lp_cuts(Master *master, const Pause *pause)
{
    json_t *list = put(pause->view, "cuts", json_array());
    const CutList *cuts = &pause->point.cuts;
    for (int tight = 0; tight <= 1; tight++) {
        for (int k = 0; k < cuts->count && json_array_size(list) < MOST_CUTS_SHOWN; k++) {
            double efficacy = cut_efficacy(cuts->items[k], pause->point.values);
            if (tight ? fabs(efficacy) > DEFAULT_TOLERANCE : efficacy <= DEFAULT_TOLERANCE)
                continue;
            Inequality inequality = inequality_from_cut(master->problem, cuts->items[k]);
            if (!inequality.coefficients)
                continue;
            json_t *cut = append(list, describe_cut(master->outcome->model, pause, inequality,
                                                    component_descriptions[cuts->items[k]->source].name));
            put(cut, "verdict", json_string(tight ? "tight" : "just found"));
            free(inequality.coefficients);
        }
    }
}

json_t *pause_view(Pauses *pauses, Master *master)
{
    Pause *pause = &pauses->waiting.items[0];
    if (pause->view)
        return pause->view;
    const Model *model = master->outcome->model;
    pause->values = restore_lp_solution(master->problem, pause->point.values);
    json_t *view = pause->view = json_object(), *terms = put_object(view, "terms");
    put(view, "serial", json_integer(pause->serial));
    put(view, "worker", json_integer(pause->worker.index));
    put(view, "depth", json_integer(pause->point.depth));
    put(view, "objective", number_or_null(model_switch_sense(model, model_objective(model, pause->values))));
    json_t *graph = graph_of_lp_solution(master, pause->values);
    if (graph) {
        put(view, "graph", graph);
        put_terms(terms, model, json_object_get(graph, "vertices"));
        put_terms(terms, model, json_object_get(graph, "edges"));
    }
    put_lp_cuts(master, pause);
    return view;
}

/* Entered cuts. */

typedef struct {
    bool is_added;
    char text[512];
} Verdict;

static Verdict send_to_lp(Master *master, const Pause *pause, Inequality inequality, bool is_checked)
{
    int lost_column;
    Cut *cut = inequality_presolved(master->problem, inequality, &lost_column);
    Verdict verdict = {0};
    if (!cut) {
        snprintf(verdict.text, sizeof verdict.text,
                 "not added: presolve has merged %s away; start with --presolve off to use that column",
                 lost_column < master->outcome->model->columns
                     ? column_shown(master->outcome->model, lost_column).text
                     : "a column");
        return verdict;
    }
    if (cut->entries.length == 0) {
        verdict = (Verdict){false, "not added: presolve has fixed all of its columns"};
    } else {
        answer(master, pause, (FoundCuts){.cuts = {&cut, 1, 1}});
        master->outcome->unchecked_cuts += !is_checked;
        verdict = is_checked ? (Verdict){true, "added; the plugin has proved it valid"}
                             : (Verdict){true, "added; nothing has checked that it is valid"};
    }
    cut_release(cut);
    return verdict;
}

static Verdict judge(Master *master, const Pause *pause, Inequality inequality)
{
    const Outcome *outcome = master->outcome;
    const Options *options = &master->job->options;
    double tolerance = options->feasibility_tolerance;
    double violation = violation_at(outcome->model, inequality, pause->values);
    if (violation <= tolerance)
        return (Verdict){false, "not added: it is not violated"};
    if (!options->enabled[ENTERED_CUTS])
        return (Verdict){false, "not added: the option cuts.entered is off"};
    if (outcome->values && violation_at(outcome->model, inequality, outcome->values) > tolerance)
        return (Verdict){false, "not added: it is invalid, since it removes the incumbent"};
    CoppiceValidity validity =
        validity_of_cut(master, inequality.coefficients, inequality.rhs, inequality.rhs + violation);
    if (validity == COPPICE_INVALID)
        return (Verdict){false, "not added: the plugin finds it invalid"};
    if (master->error->kind != ERROR_NONE)
        return (Verdict){false, "not added: the plugin has failed"};
    return send_to_lp(master, pause, inequality, validity == COPPICE_VALID);
}

bool pause_enter_cut(Pauses *pauses, Master *master, const char *text, Error *error)
{
    json_t *cuts = json_object_get(pause_view(pauses, master), "cuts");
    const Pause *pause = &pauses->waiting.items[0];
    Inequality inequality;
    bool parsed = inequality_parse(master->outcome->model, text, &inequality, error);
    if (parsed) {
        Verdict verdict = judge(master, pause, inequality);
        json_t *cut = describe_cut(master->outcome->model, pause, inequality, "entered");
        if (json_array_insert_new(cuts, 0, cut) != 0)
            out_of_memory();
        put(cut, "verdict", text_or_null(verdict.text));
        put(cut, "added", json_boolean(verdict.is_added));
        json_array_remove(cuts, MOST_CUTS_SHOWN);
    }
    free(inequality.coefficients);
    return parsed;
}
