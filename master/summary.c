#include "master/summary.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "master/log.h"
#include "master/timesheets.h"

#define DIGITS 12
#define COUNTER_LINE_WIDTH 96

static void show_result(Warnings log, const Outcome *outcome)
{
    log_line(log, "%-14s %s", "Status", status_names[outcome->status]);
    if (outcome->unchecked_cuts > 0)
        log_line(log, "%-14s %" PRId64 " entered; the bound and the status hold only if they are valid",
                 "Unchecked cuts", outcome->unchecked_cuts);
    log_line(log, "%-14s %s", "Objective",
             number_cell(outcome_shown(outcome, outcome->objective), DIGITS).text);
    log_line(log, "%-14s %s", "Bound", number_cell(outcome_shown(outcome, outcome->bound), DIGITS).text);
    log_line(log, "%-14s %s", "Gap", percent_cell(relative_gap(outcome->objective, outcome->bound)).text);
    log_line(log, "%-14s %" PRId64, "Solutions", outcome->solutions);
    int listed = outcome->listing.solutions.count;
    if (listed > 0)
        log_line(
            log, "%-14s %d, the last with objective %s", "Listed", listed,
            number_cell(outcome_shown(outcome, outcome_listed(outcome, listed - 1).objective), DIGITS).text);
    log_line(log, "%-14s %" PRId64, "Nodes", outcome->effort.nodes);
    log_line(log, "%-14s %" PRId64, "LP iterations", outcome->effort.lp_iterations);
    log_line(log, "%-14s %.2f", "Seconds", outcome->seconds);
}

static void show_components(Warnings log, const Statistics *statistics)
{
    bool has_header = false;
    for (int k = 0; k < COMPONENT_COUNT; k++) {
        ComponentStatistics counts = statistics->components[k];
        if (counts.calls == 0 && counts.found == 0 && counts.used == 0)
            continue;
        if (!has_header) {
            log_blank_line(log);
            log_line(log, "%-32s %12s %12s %12s %10s", "Component", "Calls", "Found", "Used", "Seconds");
            has_header = true;
        }
        ComponentKind kind = component_descriptions[k].kind;
        Cell used = {"-"};
        if (kind == KIND_SEPARATOR || kind == KIND_HEURISTIC || counts.used != 0)
            used = number_cell((double)counts.used, DIGITS);
        log_line(log, "%-32s %12" PRId64 " %12" PRId64 " %12s %10.2f", component_descriptions[k].name,
                 counts.calls, counts.found, used.text, counts.seconds);
    }
}

/* Those that are not zero, several to a line. */
static void show_counters(Warnings log, const Statistics *statistics)
{
    char line[2 * COUNTER_LINE_WIDTH] = "", item[COUNTER_LINE_WIDTH];
    size_t length = 0;
    for (int k = 0; k < COUNTER_COUNT; k++) {
        if (statistics->counters[k] == 0 || k == MESSAGES_SENT || k == BYTES_SENT)
            continue;
        snprintf(item, sizeof item, "%s %" PRId64, counter_names[k], statistics->counters[k]);
        if (length > 0 && length + strlen(item) > COUNTER_LINE_WIDTH) {
            log_line(log, "%s,", line);
            length = 0;
        }
        length += (size_t)snprintf(line + length, sizeof line - length, "%s%s", length ? ", " : "    ", item);
    }
    if (length > 0)
        log_line(log, "%s", line);
}

static void show_roles(Warnings log, const Outcome *outcome)
{
    log_blank_line(log);
    log_line(log, "%-32s %12s %12s %12s %10s", "Role", "Count", "Messages", "Bytes", "Seconds");
    for (int kind = 0; kind < ROLE_KINDS; kind++) {
        const Statistics *statistics = &outcome->by_role[kind];
        if (outcome->role_counts[kind] == 0)
            continue;
        log_line(log, "%-32s %12d %12" PRId64 " %12" PRId64 " %10.2f", role_names[kind],
                 outcome->role_counts[kind], statistics->counters[MESSAGES_SENT],
                 statistics->counters[BYTES_SENT], statistics->busy_seconds);
        show_counters(log, statistics);
    }
}

void show_summary(Warnings log, const Outcome *outcome)
{
    log_blank_line(log);
    show_result(log, outcome);
    plugin_outcome_show(&outcome->plugin, log);
    show_components(log, &outcome->statistics);
    show_roles(log, outcome);
    show_timesheets(log, outcome);
}
