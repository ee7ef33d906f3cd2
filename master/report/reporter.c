#include "master/report/reporter.h"

#include "master/output_paths.h"
#include "master/report/describe.h"
#include "master/report/page.h"
#include "master/report/plugin_views.h"
#include "master/standing.h"
#include "master/timesheets.h"

bool reporter_open(Master *master)
{
    const Job *job = master->job;
    Reporter *reporter = &master->reporter;
    if (job->options.sub_mip.depth > 0)
        return true;
    bool serves = job->options.serve >= 0;
    if (!serves && job->options.pause != PAUSE_NEVER)
        return fail(master->error, ERROR_BAD_INPUT, "pause needs the live view; add --serve PORT");
    /* A later run may want a report of this one too. */
    reporter->is_recording = serves || job->report_path || job->checkpoint_path;
    if (reporter->is_recording)
        post_ask_for_timesheets(master->post);
    if (serves)
        reporter->live = live_open(master);
    return !serves || reporter->live;
}

static void take_statement(Master *master, const Statement *statement, bool is_farewell)
{
    if (master->reporter.is_recording)
        record_statement(&master->reporter.record, master->outcome, statement, is_farewell);
    take_timesheet(master->outcome, &statement->timesheet);
}

static void take_own_timesheet(Master *master)
{
    take_statement(master, &(Statement){.timesheet = post_timesheet(master->post)}, false);
}

void reporter_begin_epoch(Master *master)
{
    if (master->reporter.is_recording) /* so that presolve is not spread over the first LP */
        take_own_timesheet(master);
    if (master->reporter.live)
        live_begin_epoch(master->reporter.live);
}

void reporter_handle(Master *master, Message *message)
{
    if (message->kind == MESSAGE_TIMESHEET || message->kind == MESSAGE_FAREWELL)
        take_statement(master, &message->statement, message->kind == MESSAGE_FAREWELL);
    else if (message->kind == MESSAGE_PAUSED && master->reporter.live)
        live_take_pause(master->reporter.live, message);
}

void reporter_tick(Master *master)
{
    Reporter *reporter = &master->reporter;
    if (reporter->is_recording && master->phase != LOADING) /* a checkpoint may yet bring a record */
        record_standing(&reporter->record, master_standing(master));
    if (reporter->live && !reporter->is_describing)
        live_serve(reporter->live);
}

char *reporter_data(Master *master)
{
    const Outcome *outcome = master_standing(master);
    Record *record = &master->reporter.record;
    if (master->phase != LOADING)
        record_standing(record, outcome);
    /* In the master's other phases its plugin may be in a callback already. */
    bool may_draw = outcome->values && (master->phase == SEARCHING || master->reporter.has_concluded);
    master->reporter.is_describing = true;
    json_t *picture = may_draw ? picture_of_solution(master) : NULL;
    master->reporter.is_describing = false;
    return json_for_page(describe_search(master->job, outcome, record, picture));
}

static bool write_report(Master *master, Error *error)
{
    if (!master->job->report_path)
        return true;
    char *data = reporter_data(master);
    bool written = write_page(master->job->report_path, data, error);
    free(data);
    return written;
}

void reporter_save(Master *master)
{
    Error error = {0};
    if (!master->job->report_path || is_stream(master->job->report_path))
        return;
    if (!write_report(master, &error) && !master->reporter.has_warned) {
        give_warning(master->job->warnings, "the report is not saved yet: %s", error.message);
        master->reporter.has_warned = true;
    }
}

void reporter_close_timesheets(Master *master)
{
    Outcome *outcome = master->outcome;
    take_own_timesheet(master);
    for (int rank = 0; rank < outcome->ranks; rank++) {
        Statement last = {.timesheet = outcome->timesheets[rank]};
        last.timesheet.rank = rank;
        timesheet_book(&last.timesheet, ACTIVITY_IDLE, fmax(outcome->seconds - last.timesheet.age, 0));
        if (master->reporter.is_recording)
            timeline_add(&master->reporter.record.timeline, outcome->ranks, master->reporter.record.run_began,
                         &outcome->timesheets[rank], &last.timesheet);
        take_timesheet(outcome, &last.timesheet);
    }
}

void reporter_conclude(Master *master)
{
    master->reporter.has_concluded = true;
    if (master->error->kind == ERROR_NONE || master->outcome->status != STATUS_UNKNOWN)
        write_report(master, master->error);
    if (master->reporter.live)
        live_linger(master->reporter.live);
}

void reporter_free(Reporter *reporter)
{
    live_free(reporter->live);
    record_free(&reporter->record);
}

void wire_history(Wire *wire, Master *master)
{
    Record *record = &master->reporter.record;
    if (wire->reading)
        record_free(record);
    else
        record_standing(record, master_standing(master));
    wire_record(wire, record, master->outcome);
}

void wire_unchecked_cuts(Wire *wire, Master *master)
{
    if (wire->reading || master->outcome->unchecked_cuts > 0)
        wire_int64(wire, &master->outcome->unchecked_cuts);
}
