#include "master/report/describe.h"

#include <stdio.h>
#include <string.h>

#include "common/base/numerics.h"
#include "common/options/text.h"
#include "master/json.h"
#include "master/json_values.h"
#include "master/timesheets.h"

enum {
    DIGITS = 12,
    FEWEST_PARTS = 8, /* of a cell of the timeline */
    MOST_PARTS = 64,
    PARTS_OF_ALL_ROWS = 512,
    MOST_RANKS_LISTED = 256,
    SOLUTION_BYTES = 200000,
    PICTURE_BYTES = 400000,
};

char *json_for_page(json_t *value)
{
    char *json = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(DIGITS));
    json_decref(value);
    if (!json)
        out_of_memory();
    Wire escaped = {0};
    for (char *rest = json; *rest;) {
        size_t length = strcspn(rest, "<");
        wire_raw(&escaped, rest, length);
        for (rest += length; *rest == '<'; rest++)
            wire_raw(&escaped, "\\u003c", strlen("\\u003c"));
    }
    wire_raw(&escaped, "", 1);
    free(json);
    return (char *)escaped.bytes.data;
}

static size_t size_on_page(json_t *value)
{
    char *json = json_for_page(json_incref(value));
    size_t size = strlen(json);
    free(json);
    return size;
}

static ShownName name_shown(const char *whole)
{
    ShownName name;
    if (snprintf(name.text, sizeof name.text, "%s", whole) >= (int)sizeof name.text) {
        char *end = name.text + sizeof name.text - sizeof "...";
        while (end > name.text && (*end & 0xc0) == 0x80) /* not within a character of UTF-8 */
            end--;
        memcpy(end, "...", sizeof "...");
    }
    return name;
}

ShownName column_shown(const Model *model, int column)
{
    if (model->column_names && model->column_names[column])
        return name_shown(model->column_names[column]);
    ShownName name;
    snprintf(name.text, sizeof name.text, "x%d", column);
    return name;
}

static json_t *microseconds(double seconds)
{
    return number_or_null(round(seconds * 1e6) / 1e6);
}

static void append_reading(json_t *list, const Outcome *outcome, Reading reading)
{
    json_t *row = append(list, json_array());
    append(row, microseconds(reading.seconds));
    append(row, number_or_null(outcome_shown(outcome, reading.bound)));
    append(row, json_integer(reading.nodes));
    append(row, json_integer(reading.open_nodes));
}

static void put_history(json_t *page, const Outcome *outcome, const Record *record)
{
    json_t *list = put(page, "readings", json_array());
    for (int k = 0; k < record->readings.count; k++)
        append_reading(list, outcome, record->readings.items[k]);
    append_reading(list, outcome,
                   (Reading){record->run_began + outcome->seconds, outcome->bound, outcome->effort.nodes,
                             outcome->open_nodes});
    list = put(page, "improvements", json_array());
    for (int k = 0; k < record->improvements.count; k++) {
        const Improvement *improvement = &record->improvements.items[k];
        json_t *object = append(list, json_object());
        put(object, "time", microseconds(improvement->seconds));
        put(object, "value", number_or_null(outcome_shown(outcome, improvement->objective)));
        put(object, "source", text_or_null(improvement->source));
    }
    list = put(page, "resumes", json_array());
    for (int k = 0; k < record->resumes.count; k++)
        append(list, microseconds(record->resumes.items[k]));
}

/* A digit for each equal part of the cell, which names the activity at that phase of the part; dots if
 * nothing is known. */
static void spell_cell(const TimelineCell *cell, int parts, double phase, char *digits)
{
    double total = 0, below = 0;
    for (int k = 0; k < ACTIVITY_COUNT; k++)
        total += cell->seconds[k];
    for (int part = 0, k = 0; part < parts; part++) {
        while (k < ACTIVITY_COUNT - 1 && below + cell->seconds[k] <= total * (part + phase) / parts)
            below += cell->seconds[k++];
        digits[part] = (char)(total > 0 ? '0' + k : '.');
    }
}

/* With few parts the phase varies from cell to cell, so that a small share shows in a fitting share of them.
 */
static json_t *spell_row(const Timeline *timeline, int row, int parts)
{
    const double golden_section = 0.6180339887498949;
    char *digits = NEW(char, timeline->slots *parts + 1);
    for (int slot = 0; slot < timeline->slots; slot++) {
        double phase = parts > FEWEST_PARTS ? 0.5 : fmod((row * timeline->slots + slot) * golden_section, 1);
        spell_cell(timeline_cell(timeline, row, slot), parts, phase, digits + slot * parts);
    }
    json_t *text = json_string(digits);
    free(digits);
    return text;
}

static void put_timeline(json_t *page, const Timeline *timeline)
{
    json_t *object = put_object(page, "timeline"), *names = put(object, "activities", json_array());
    for (int k = 0; k < ACTIVITY_COUNT; k++)
        append(names, json_string(activity_names[k]));
    put(object, "slot_seconds", number_or_null(timeline->slot_seconds));
    int parts = (int)clamp(PARTS_OF_ALL_ROWS / larger(timeline->rows, 1), FEWEST_PARTS, MOST_PARTS);
    put(object, "parts", json_integer(parts));
    json_t *rows = put(object, "rows", json_array());
    for (int row = 0; row < timeline->rows; row++)
        append(rows, spell_row(timeline, row, parts));
}

static void put_depths(json_t *page, const Statistics *statistics)
{
    json_t *list = put(page, "depths", json_array());
    for (int bin = 0; bin < DEPTH_BINS; bin++) {
        if (statistics->nodes_by_depth[false][bin] + statistics->nodes_by_depth[true][bin] == 0)
            continue;
        json_t *object = append(list, json_object());
        put(object, "from", json_integer(least_depth_of_bin(bin)));
        put(object, "until", json_integer(least_depth_of_bin(bin + 1)));
        put(object, "sparse", json_integer(statistics->nodes_by_depth[false][bin]));
        put(object, "kernel", json_integer(statistics->nodes_by_depth[true][bin]));
    }
}

static void put_components(json_t *page, const Statistics *statistics)
{
    json_t *list = put(page, "components", json_array());
    for (int k = 0; k < COMPONENT_COUNT; k++) {
        ComponentStatistics counts = statistics->components[k];
        if (counts.calls == 0 && counts.found == 0 && counts.used == 0)
            continue;
        ComponentKind kind = component_descriptions[k].kind;
        json_t *object = append(list, json_object());
        put(object, "kind",
            json_string(kind == KIND_SEPARATOR   ? "cuts"
                        : kind == KIND_HEURISTIC ? "heuristics"
                                                 : "other"));
        put(object, "name", json_string(component_descriptions[k].name));
        put(object, "meaning", json_string(component_descriptions[k].meaning));
        put(object, "calls", json_integer(counts.calls));
        put(object, "found", json_integer(counts.found));
        put(object, "used", json_integer(counts.used));
        put(object, "seconds", microseconds(counts.seconds));
    }
}

static void put_options(json_t *page, const Options *options)
{
    json_t *list = put(page, "options", json_array());
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        double value = option_load(option, options);
        json_t *object = append(list, json_object());
        put(object, "name", json_string(option->name));
        put(object, "value", json_string(option_value_text(option, value).text));
        put(object, "changed", json_boolean(value != option->initial));
        put(object, "meaning", json_string(option->meaning));
    }
}

/* Returns its size on the page. */
static size_t append_nonzero(json_t *list, const char *name, double value)
{
    json_t *entry = append(list, json_array());
    append(entry, text_or_null(name));
    append(entry, number_or_null(value));
    return size_on_page(entry) + 1;
}

static void put_solution(json_t *page, const Outcome *outcome)
{
    json_t *object = put_object(page, "solution"), *list = put(object, "entries", json_array());
    int nonzeros = outcome->variables.count;
    size_t size = 0;
    for (int column = 0; column < outcome->model->columns; column++) {
        nonzeros += outcome->values[column] != 0;
        if (outcome->values[column] != 0 && size <= SOLUTION_BYTES)
            size += append_nonzero(list, column_shown(outcome->model, column).text, outcome->values[column]);
    }
    for (int k = 0; k < outcome->variables.count && size <= SOLUTION_BYTES; k++) {
        char *name = variable_name(outcome->variables.items[k].variable);
        size += append_nonzero(list, name_shown(name).text, outcome->variables.items[k].value);
        free(name);
    }
    put(object, "nonzeros", json_integer(nonzeros));
}

json_t *describe_search(const Job *job, const Outcome *outcome, const Record *record, json_t *picture)
{
    json_t *page = json_object();
    put(page, "file", text_or_null(job->model_path));
    put_result(page, job, outcome);
    if (outcome->status == STATUS_UNKNOWN)
        put(page, "status", json_string("running"));
    put(page, "seconds", microseconds(record->run_began + outcome->seconds));
    put_history(page, outcome, record);
    put_timeline(page, &record->timeline);
    put_timesheets(page, outcome, MOST_RANKS_LISTED);
    Statistics statistics = record_statistics(record, outcome);
    put_depths(page, &statistics);
    put_components(page, &statistics);
    put_options(page, &job->options);
    if (outcome->model && outcome->values)
        put_solution(page, outcome);
    if (picture && size_on_page(picture) > PICTURE_BYTES) {
        json_decref(picture);
        picture = json_pack("{s[]s[]sb}", "vertices", "edges", "truncated", true);
    }
    if (picture)
        put(page, "picture", picture);
    return page;
}
