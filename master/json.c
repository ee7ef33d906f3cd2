#include "master/json.h"

#include <math.h>

#include "common/formats/formats.h"
#include "config.h"
#include "master/json_values.h"
#include "master/timesheets.h"

static json_t *describe_model(const Model *model, const char *path)
{
    if (!model)
        return json_null();
    json_t *object = json_object();
    put(object, "file", text_or_null(path));
    put(object, "name", text_or_null(model->name));
    put(object, "sense", json_string(model->maximize ? "maximize" : "minimize"));
    put(object, "rows", json_integer(model->rows));
    put(object, "columns", json_integer(model->columns));
    put(object, "integer_columns", json_integer(model_integer_count(model)));
    put(object, "nonzeros", json_integer(model_nonzeros(model)));
    return object;
}

void put_result(json_t *result, const Job *job, const Outcome *outcome)
{
    put(result, "status", json_string(status_names[outcome->status]));
    put(result, "objective", number_or_null(outcome_shown(outcome, outcome->objective)));
    put(result, "bound", number_or_null(outcome_shown(outcome, outcome->bound)));
    put(result, "gap", number_or_null(relative_gap(outcome->objective, outcome->bound)));
    put(result, "nodes", json_integer(outcome->effort.nodes));
    put(result, "open_nodes", json_integer(outcome->open_nodes));
    put(result, "lp_iterations", json_integer(outcome->effort.lp_iterations));
    put(result, "solutions", json_integer(outcome->solutions));
    put(result, "unchecked_cuts", json_integer(outcome->unchecked_cuts));
    put(result, "seconds", number_or_null(outcome->seconds));
    put(result, "workers", json_integer(outcome->role_counts[ROLE_WORKER]));
    put(result, "ranks", json_integer(outcome->ranks));
    put(result, "layout", json_string(layout_name(outcome->layout)));
    put(result, "version", json_string(PACKAGE_VERSION));
    put(result, "model", describe_model(outcome->model, job->model_path));
}

static json_t *describe_incumbents(const Outcome *outcome)
{
    json_t *list = json_array();
    for (int k = 0; k < outcome->incumbents.count; k++) {
        IncumbentRecord record = outcome->incumbents.items[k];
        json_t *object = append(list, json_object());
        put(object, "seconds", number_or_null(record.seconds));
        put(object, "objective", number_or_null(outcome_shown(outcome, record.objective)));
        put(object, "source", text_or_null(record.source));
    }
    return list;
}

static json_t *describe_listed(const Outcome *outcome)
{
    json_t *list = json_array();
    for (int k = 0; k < outcome_listed_count(outcome); k++)
        append(list, number_or_null(outcome_shown(outcome, outcome_listed(outcome, k).objective)));
    return list;
}

static void put_statistics(json_t *statistics, const Outcome *outcome)
{
    json_t *counters = put_object(statistics, "counters");
    for (int k = 0; k < COUNTER_COUNT; k++)
        put(counters, counter_names[k], json_integer(outcome->statistics.counters[k]));
    json_t *components = put_object(statistics, "components");
    for (int k = 0; k < COMPONENT_COUNT; k++) {
        ComponentStatistics counts = outcome->statistics.components[k];
        json_t *component = put_object(components, component_descriptions[k].name);
        put(component, "calls", json_integer(counts.calls));
        put(component, "found", json_integer(counts.found));
        put(component, "used", json_integer(counts.used));
        put(component, "seconds", number_or_null(counts.seconds));
    }
    json_t *roles = put_object(statistics, "roles");
    for (int kind = 0; kind < ROLE_KINDS; kind++) {
        const Statistics *counts = &outcome->by_role[kind];
        json_t *role = put_object(roles, role_names[kind]);
        put(role, "count", json_integer(outcome->role_counts[kind]));
        put(role, "busy_seconds", number_or_null(counts->busy_seconds));
        put(role, counter_names[MESSAGES_SENT], json_integer(counts->counters[MESSAGES_SENT]));
        put(role, counter_names[BYTES_SENT], json_integer(counts->counters[BYTES_SENT]));
    }
    put_timesheets(statistics, outcome, outcome->ranks);
}

/* Under the plugin's name, unless the result has such a key already. */
static void put_plugin(json_t *result, const PluginOutcome *plugin)
{
    if (!plugin->callbacks)
        return;
    char key[128];
    const char *name = plugin->callbacks->name;
    put(result, "plugin", text_or_null(name));
    snprintf(key, sizeof key, "%s%s", json_object_get(result, name) ? "plugin_" : "", name);
    json_t *object = put_object(result, key);
    for (int k = 0; k < plugin->values.count; k++) {
        PluginValue value = plugin->values.items[k];
        bool is_whole = value.number == rint(value.number) && fabs(value.number) <= 0x1p53;
        json_t *label = text_or_null(value.name);
        put(object, json_string_value(label),
            value.text ? text_or_null(value.text)
            : is_whole ? json_integer((json_int_t)value.number)
                       : number_or_null(value.number));
        json_decref(label);
    }
}

static void print_line(FILE *file, const void *text)
{
    fprintf(file, "%s\n", (const char *)text);
}

bool write_json(const char *path, const Job *job, const Outcome *outcome, Error *error)
{
    json_t *result = json_object();
    put_result(result, job, outcome);
    put(result, "objectives", describe_listed(outcome));
    put(result, "primal_integral", number_or_null(primal_integral(outcome)));
    put(result, "incumbents", describe_incumbents(outcome));
    put_statistics(put_object(result, "statistics"), outcome);
    put_plugin(result, &outcome->plugin);
    char *text = json_dumps(result, JSON_INDENT(2));
    json_decref(result);
    if (!text)
        out_of_memory();
    bool written = write_atomically(path, print_line, text, error);
    free(text);
    return written;
}
