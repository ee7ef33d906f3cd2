/* The history of a search, for the report. It spans resumes, and its size is bounded however long the search
 * runs. Times count from the start of the first run, and values are in the internal sense. All zeros is the
 * record of a search that has not begun. */
#pragma once

#include "master/outcome.h"
#include "master/report/timeline.h"

typedef struct {
    double seconds, bound;
    int64_t nodes, open_nodes;
} Reading;

typedef struct {
    double seconds, objective;
    char source[48];
} Improvement;

typedef struct {
    ARRAY(Reading) readings;
    ARRAY(Improvement) improvements;
    DoubleArray resumes; /* the times of the latest */
    Timeline timeline;

    double run_began;
    int incumbents_seen;   /* of this run's outcome */
    Statistics *unsettled; /* for each rank, of its present roles */
} Record;

/* Notes the outcome's new incumbents, and its bound and nodes if a reading is due. */
void record_standing(Record *record, const Outcome *outcome);
/* Before the outcome takes the statement's timesheet. */
void record_statement(Record *record, const Outcome *outcome, const Statement *statement, bool is_farewell);
/* Of all runs, ranks and roles, as far as they have told. */
Statistics record_statistics(const Record *record, const Outcome *outcome);

/* Reading fills an empty record, to be continued by the run of this outcome. */
void wire_record(Wire *wire, Record *record, const Outcome *outcome);
void record_free(Record *record);
