#include "master/report/record.h"

#include <stdio.h>
#include <string.h>

#include "common/base/numerics.h"
#include "common/wire/lasting.h"

/* Readings are spaced in proportion to the time so far, which suits a linear and a logarithmic axis alike.
 * A year takes about 2,000. */
#define READING_SHARE 0.01
#define SHORTEST_READING_SECONDS 0.001
#define LONGEST_SEARCH_SECONDS 1e10
enum { MOST_IMPROVEMENTS = 500, MOST_RESUMES = 200 };

/* Drops the one that is closest in time to its successor, relative to its age; never the first or the last.
 */
static void thin_improvements(Record *record)
{
    Improvement *items = record->improvements.items;
    int count = --record->improvements.count, closest = 1;
    for (int k = 2; k < count; k++)
        if (items[k + 1].seconds * items[closest - 1].seconds <
            items[closest + 1].seconds * items[k - 1].seconds)
            closest = k;
    memmove(&items[closest], &items[closest + 1], (size_t)(count - closest) * sizeof *items);
}

static void note_incumbent(Record *record, const IncumbentRecord *incumbent)
{
    /* A resumed run begins with a solution that the record already has. */
    if (record->improvements.count > 0 && incumbent->objective >= array_last(&record->improvements).objective)
        return;
    Improvement improvement = {record->run_began + incumbent->seconds, incumbent->objective, ""};
    snprintf(improvement.source, sizeof improvement.source, "%s", incumbent->source);
    array_push(&record->improvements, improvement);
    if (record->improvements.count > MOST_IMPROVEMENTS)
        thin_improvements(record);
}

void record_standing(Record *record, const Outcome *outcome)
{
    while (record->incumbents_seen < outcome->incumbents.count)
        note_incumbent(record, &outcome->incumbents.items[record->incumbents_seen++]);
    double now = record->run_began + outcome->seconds;
    double then = record->readings.count > 0 ? array_last(&record->readings).seconds : 0;
    if (now >= then + larger(READING_SHARE * then, SHORTEST_READING_SECONDS))
        array_push(&record->readings,
                   (Reading){now, outcome->bound, outcome->effort.nodes, outcome->open_nodes});
}

void record_statement(Record *record, const Outcome *outcome, const Statement *statement, bool is_farewell)
{
    int rank = statement->timesheet.rank;
    if (rank >= outcome->ranks)
        return;
    if (!record->unsettled)
        record->unsettled = NEW(Statistics, outcome->ranks);
    record->unsettled[rank] = is_farewell ? (Statistics){0} : statement->statistics;
    Timesheet before = outcome->timesheets ? outcome->timesheets[rank] : (Timesheet){0};
    timeline_add(&record->timeline, outcome->ranks, record->run_began, &before, &statement->timesheet);
}

Statistics record_statistics(const Record *record, const Outcome *outcome)
{
    Statistics total = {0};
    for (int kind = 0; kind < ROLE_KINDS; kind++)
        statistics_add(&total, &outcome->by_role[kind]);
    for (int rank = 0; record->unsettled && rank < outcome->ranks; rank++)
        statistics_add(&total, &record->unsettled[rank]);
    return total;
}

static void wire_time(Wire *wire, double *seconds)
{
    wire_double(wire, seconds);
    if (!wire_require(wire, *seconds >= 0 && *seconds < LONGEST_SEARCH_SECONDS))
        *seconds = 0;
}

static void wire_series(Wire *wire, Record *record)
{
    wire_array(wire, &record->readings);
    for (int k = 0; k < record->readings.count; k++) {
        Reading *reading = &record->readings.items[k];
        wire_time(wire, &reading->seconds);
        wire_double(wire, &reading->bound);
        wire_int64(wire, &reading->nodes);
        wire_int64(wire, &reading->open_nodes);
    }
    wire_array(wire, &record->improvements);
    for (int k = 0; k < record->improvements.count; k++) {
        Improvement *improvement = &record->improvements.items[k];
        wire_time(wire, &improvement->seconds);
        wire_double(wire, &improvement->objective);
        char *source = wire->reading ? NULL : improvement->source;
        wire_text(wire, &source);
        if (!wire->reading)
            continue;
        snprintf(improvement->source, sizeof improvement->source, "%s", source);
        free(source);
    }
    wire_array(wire, &record->resumes);
    for (int k = 0; k < record->resumes.count; k++)
        wire_time(wire, &record->resumes.items[k]);
}

void wire_record(Wire *wire, Record *record, const Outcome *outcome)
{
    wire_revision(wire, 1);
    double now = record->run_began + outcome->seconds;
    wire_time(wire, &now);
    wire_series(wire, record);
    wire_timeline(wire, &record->timeline);
    if (!wire->reading)
        return;
    record->run_began = now;
    DoubleArray *resumes = &record->resumes;
    if (resumes->count >= MOST_RESUMES)
        memmove(resumes->items, resumes->items + 1, (size_t)--resumes->count * sizeof *resumes->items);
    array_push(resumes, now);
}

void record_free(Record *record)
{
    array_free(&record->readings);
    array_free(&record->improvements);
    array_free(&record->resumes);
    timeline_free(&record->timeline);
    free(record->unsettled);
    *record = (Record){0};
}
