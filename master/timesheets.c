#include "master/timesheets.h"

#include <inttypes.h>

#include "common/base/numerics.h"
#include "common/base/plain.h"
#include "master/json_values.h"
#include "master/log.h"

#define MOST_RANKS_SHOWN 32

/* Ramp-up lasts until every rank that searches has had a lease, and ramp-down from when the first of them
 * has had its last. */
typedef struct {
    double up, down;
} Ramps;

const char *const activity_names[ACTIVITY_COUNT] = {
    [ACTIVITY_LP] = "lp",
    [ACTIVITY_KERNEL] = "kernel",
    [ACTIVITY_CUTS] = "cuts",
    [ACTIVITY_HEURISTICS] = "heuristics",
    [ACTIVITY_TREE] = "tree",
    [ACTIVITY_SETUP] = "setup",
    [ACTIVITY_MESSAGES] = "messages",
    [ACTIVITY_IDLE] = "idle",
};

void take_timesheet(Outcome *outcome, const Timesheet *sheet)
{
    if (!outcome->timesheets)
        outcome->timesheets = NEW(Timesheet, outcome->ranks);
    if (sheet->rank < outcome->ranks && sheet->age >= outcome->timesheets[sheet->rank].age)
        outcome->timesheets[sheet->rank] = *sheet;
}

/* NaN for a rank that has not searched. */
static Ramps ramps_of_rank(const Timesheet *sheet)
{
    return sheet->first_search > 0 ? (Ramps){sheet->first_search, sheet->age - sheet->last_search}
                                   : (Ramps){NAN, NAN};
}

static Ramps ramps_of_solve(const Outcome *outcome)
{
    Ramps longest = {NAN, NAN};
    for (int rank = 0; outcome->timesheets && rank < outcome->ranks; rank++) {
        Ramps ramps = ramps_of_rank(&outcome->timesheets[rank]);
        longest = (Ramps){fmax(longest.up, ramps.up), fmax(longest.down, ramps.down)};
    }
    return longest;
}

static Cell seconds_cell(double seconds)
{
    Cell cell = {"-"};
    if (!isnan(seconds))
        format_plainly(cell.text, sizeof cell.text, seconds < 1e4 ? "%.2f" : "%.0f", seconds);
    return cell;
}

static void show_sheet(Warnings log, const char *title, const Timesheet *sheet, Ramps ramps)
{
    Cell cells[ACTIVITY_COUNT];
    for (int k = 0; k < ACTIVITY_COUNT; k++)
        cells[k] = seconds_cell(sheet->seconds[k]);
    log_line(log, "%-5s %7s %7s %7s %10s %7s %7s %8s %7s %7s %9s %9" PRId64 " %9" PRId64 " %11" PRId64, title,
             cells[0].text, cells[1].text, cells[2].text, cells[3].text, cells[4].text, cells[5].text,
             cells[6].text, cells[7].text, seconds_cell(ramps.up).text, seconds_cell(ramps.down).text,
             sheet->received, sheet->messages, sheet->bytes);
}

static void show_mean_and_most(Warnings log, const Outcome *outcome)
{
    Timesheet mean = {0}, most = {0};
    Ramps total = {0};
    int searchers = 0;
    for (const Timesheet *sheet = outcome->timesheets; sheet < outcome->timesheets + outcome->ranks;
         sheet++) {
        for (int k = 0; k < ACTIVITY_COUNT; k++) {
            mean.seconds[k] += sheet->seconds[k] / outcome->ranks;
            most.seconds[k] = larger(most.seconds[k], sheet->seconds[k]);
        }
        mean.received += sheet->received;
        mean.messages += sheet->messages;
        mean.bytes += sheet->bytes;
        most.received = sheet->received > most.received ? sheet->received : most.received;
        most.messages = sheet->messages > most.messages ? sheet->messages : most.messages;
        most.bytes = sheet->bytes > most.bytes ? sheet->bytes : most.bytes;
        Ramps ramps = ramps_of_rank(sheet);
        if (!isnan(ramps.up)) {
            total = (Ramps){total.up + ramps.up, total.down + ramps.down};
            searchers++;
        }
    }
    mean.received /= outcome->ranks;
    mean.messages /= outcome->ranks;
    mean.bytes /= outcome->ranks;
    show_sheet(log, "mean", &mean,
               searchers > 0 ? (Ramps){total.up / searchers, total.down / searchers} : (Ramps){NAN, NAN});
    show_sheet(log, "most", &most, ramps_of_solve(outcome));
}

void show_timesheets(Warnings log, const Outcome *outcome)
{
    if (!outcome->timesheets)
        return;
    log_blank_line(log);
    log_line(log, "%-5s %7s %7s %7s %10s %7s %7s %8s %7s %7s %9s %9s %9s %11s", "Rank", "LP", "Kernel",
             "Cuts", "Heuristics", "Tree", "Setup", "Messages", "Idle", "Ramp-up", "Ramp-down", "Received",
             "Sent", "Bytes");
    for (int rank = 0; rank < outcome->ranks && rank < MOST_RANKS_SHOWN; rank++) {
        const Timesheet *sheet = &outcome->timesheets[rank];
        show_sheet(log, number_cell(rank, 10).text, sheet, ramps_of_rank(sheet));
    }
    if (outcome->ranks > MOST_RANKS_SHOWN)
        log_line(log, "and %d more, which the JSON lists", outcome->ranks - MOST_RANKS_SHOWN);
    if (outcome->ranks > 1)
        show_mean_and_most(log, outcome);
}

static void put_ramps(json_t *object, Ramps ramps)
{
    put(object, "ramp_up", number_or_null(ramps.up));
    put(object, "ramp_down", number_or_null(ramps.down));
}

void put_timesheets(json_t *object, const Outcome *outcome, int most_ranks)
{
    put_ramps(object, ramps_of_solve(outcome));
    json_t *list = put(object, "by_rank", json_array());
    for (int rank = 0; outcome->timesheets && rank < outcome->ranks && rank < most_ranks; rank++) {
        const Timesheet *sheet = &outcome->timesheets[rank];
        json_t *entry = append(list, json_object()), *seconds = put_object(entry, "seconds_by_activity");
        for (int k = 0; k < ACTIVITY_COUNT; k++)
            put(seconds, activity_names[k], number_or_null(sheet->seconds[k]));
        put_ramps(entry, ramps_of_rank(sheet));
        put(entry, "messages_received", json_integer(sheet->received));
        put(entry, counter_names[MESSAGES_SENT], json_integer(sheet->messages));
        put(entry, counter_names[BYTES_SENT], json_integer(sheet->bytes));
    }
}
