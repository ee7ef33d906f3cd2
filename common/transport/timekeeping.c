/* The accounts of a rank's time, by role and by activity. */
#include "common/base/clock.h"
#include "common/base/numerics.h"
#include "common/transport/rank.h"

/* Timesheets come often enough to draw the solve so far in this many steps, within two limits. */
#define SHEETS_PER_AGE 200
#define SHORTEST_SHEET_SECONDS 0.01
#define SHEETS_PER_SECOND 1000.0 /* from all ranks together */

Activity rank_usual_activity(const Post *post)
{
    RoleKind kind = post->address.kind;
    if (kind == ROLE_PRICER)
        return ACTIVITY_LP;
    if (kind == ROLE_GENERATOR || kind == ROLE_POOL || kind == ROLE_SOLUTION_POOL)
        return ACTIVITY_CUTS;
    return kind == ROLE_MASTER && post != post->rank->serving ? ACTIVITY_SETUP : ACTIVITY_MESSAGES;
}

void rank_charge(Rank *rank, Post *post, Activity activity)
{
    double now = wall_seconds(), seconds = now - rank->charged_until;
    rank->charged_until = now;
    if (post)
        post->statistics.busy_seconds += seconds;
    Timesheet *sheet = &rank->timesheet;
    timesheet_book(sheet, activity, seconds);
    if (activity != ACTIVITY_TREE)
        return;
    sheet->last_search = sheet->age;
    if (sheet->first_search == 0)
        sheet->first_search = sheet->age;
}

Activity post_turn_to(Post *post, Activity activity)
{
    Rank *rank = post->rank;
    Activity previous = rank->activity;
    if (rank->stepping != post || rank->serving || activity == previous ||
        (previous == ACTIVITY_HEURISTICS && activity == ACTIVITY_LP))
        return previous;
    rank_charge(rank, post, previous);
    rank->activity = activity;
    return previous;
}

Timesheet post_timesheet(Post *post)
{
    Rank *rank = post->rank;
    if (rank->stepping == post && !rank->serving)
        rank_charge(rank, post, rank->activity);
    return rank->timesheet;
}

void post_ask_for_timesheets(Post *master)
{
    master->rank->sends_timesheets = true;
}

void rank_send_timesheet_if_due(Rank *rank)
{
    double age = rank->timesheet.age;
    if (!rank->sends_timesheets || age < rank->next_timesheet)
        return;
    rank->next_timesheet = age + larger(larger(age / SHEETS_PER_AGE, SHORTEST_SHEET_SECONDS),
                                        rank->layout.ranks / SHEETS_PER_SECOND);
    Message message = {.kind = MESSAGE_TIMESHEET, .statement = {.timesheet = rank->timesheet}};
    Post *sender = NULL;
    for (Post *post = rank->posts; post < rank->posts + ROLE_KINDS; post++) {
        if (!post->open || !post->intact || !post->problem)
            continue;
        sender = post;
        if (post->address.kind != ROLE_MASTER)
            statistics_add(&message.statement.statistics, &post->statistics);
    }
    if (sender && !rank->ending)
        post_send(sender, THE_MASTER, &message);
}

void wire_timekeeping(Wire *wire, Rank *rank)
{
    double age = rank->timesheet.age;
    wire_bool(wire, &rank->sends_timesheets);
    wire_double(wire, &age);
    if (!wire->reading || rank->timesheet.seconds[ACTIVITY_SETUP] > 0 ||
        !wire_require(wire, age >= 0 && isfinite(age)))
        return;
    /* The first epoch sets this rank's clock by the master's, however long it has been waiting. */
    rank_charge(rank, NULL, ACTIVITY_IDLE);
    rank->timesheet = (Timesheet){.rank = rank->number};
    timesheet_book(&rank->timesheet, ACTIVITY_IDLE, age);
}
