#include "common/wire/messages.h"

#include <limits.h>
#include <string.h>

#include "common/wire/lasting.h"
#include "common/wire/quantities.h"

#define MOST_WORK 1e18 /* thirty years of it; a few times as much still fits a counter */

static void wire_optional_doubles(Wire *wire, double **values, int count)
{
    bool present = *values != NULL;
    wire_bool(wire, &present);
    if (present)
        wire_doubles(wire, values, count);
}

void wire_solution(Wire *wire, Solution *solution, const Model *original)
{
    wire_revision(wire, 1);
    wire_comparable(wire, &solution->objective);
    wire_optional_doubles(wire, &solution->values, original->columns);
    wire_text(wire, &solution->source);
    wire_optional_doubles(wire, &solution->duals, original->rows);
    wire_optional_doubles(wire, &solution->reduced_costs, original->columns);
    wire_assignments(wire, &solution->variables);
}

static void wire_outlook(Wire *wire, Outlook *outlook)
{
    wire_comparable(wire, &outlook->bound);
    wire_comparable(wire, &outlook->estimate);
    wire_comparable(wire, &outlook->infeasibility);
    wire_index(wire, &outlook->depth, INT_MAX);
}

void wire_subtree_record(Wire *wire, Subtree *subtree)
{
    int revision = wire_revision(wire, 2);
    wire_bytes(wire, &subtree->nodes);
    wire_comparable(wire, &subtree->bound);
    wire_total(wire, &subtree->open_nodes);
    wire_outlook(wire, &subtree->first);
    wire_comparable(wire, &subtree->root.objective);
    wire_comparable(wire, &subtree->root.infeasibility);
    if (revision >= 2)
        wire_bool(wire, &subtree->is_outdated);
}

static void wire_lease_number(Wire *wire, LeaseNumber *number)
{
    wire_int64(wire, &number->serial);
    wire_int64(wire, &number->revision);
    wire_total(wire, &number->grants);
}

static void wire_effort(Wire *wire, Effort *effort)
{
    wire_total(wire, &effort->nodes);
    wire_total(wire, &effort->lp_iterations);
}

static void wire_status(Wire *wire, WorkerStatus *status)
{
    wire_lease_number(wire, &status->number);
    wire_comparable(wire, &status->bound);
    wire_total(wire, &status->open_nodes);
    wire_comparable(wire, &status->incumbent);
    wire_effort(wire, &status->effort);
    wire_index(wire, &status->wanted, INT_MAX);
}

static void wire_report(Wire *wire, Report *report)
{
    wire_status(wire, &report->status);
    wire_bytes(wire, &report->kept);
    wire_bool(wire, &report->omits_kept);
    wire_array(wire, &report->given);
    for (int k = 0; k < report->given.count; k++)
        wire_subtree_record(wire, &report->given.items[k]);
    wire_bool(wire, &report->answers_request);
}

static void wire_donation_request(Wire *wire, DonationRequest *request)
{
    wire_lease_number(wire, &request->number);
    wire_index(wire, &request->parts, INT_MAX);
    wire_array(wire, &request->helpers);
    for (int k = 0; k < request->helpers.count; k++)
        wire_index(wire, &request->helpers.items[k], INT_MAX);
}

static void wire_errand(Wire *wire, Errand *errand, int columns)
{
    wire_int64(wire, &errand->ticket);
    wire_bytes(wire, &errand->node);
    wire_limit(wire, &errand->iteration_limit);
    wire_array(wire, &errand->trials);
    for (int k = 0; k < errand->trials.count; k++) {
        ColumnTrial *trial = &errand->trials.items[k];
        wire_index(wire, &trial->column, columns);
        wire_comparable(wire, &trial->value);
        wire_comparable(wire, &trial->gain[0]);
        wire_comparable(wire, &trial->gain[1]);
        wire_bool(wire, &trial->prunes);
    }
}

static void wire_stint(Wire *wire, Stint *stint)
{
    wire_int64(wire, &stint->ticket);
    wire_array(wire, &stint->parts);
    for (int k = 0; k < stint->parts.count; k++)
        wire_subtree_record(wire, &stint->parts.items[k]);
    wire_limit(wire, &stint->node_limit);
    wire_index(wire, &stint->parts_wanted, INT_MAX);
    wire_effort(wire, &stint->effort);
    wire_comparable(wire, &stint->incumbent);
    wire_comparable(wire, &stint->found);
    wire_bool(wire, &stint->incomplete);
}

static void wire_progress(Wire *wire, Progress *progress)
{
    wire_comparable(wire, &progress->bound);
    wire_total(wire, &progress->open_nodes);
    wire_effort(wire, &progress->effort);
    wire_bool(wire, &progress->finished);
}

static void wire_path_keys(Wire *wire, PathKeys *keys)
{
    wire_array(wire, keys);
    for (int k = 0; k < keys->count; k++)
        wire_int64(wire, (int64_t *)&keys->items[k]);
}

static void wire_point(Wire *wire, LpPoint *point, int columns)
{
    wire_int64(wire, &point->request);
    wire_index(wire, &point->depth, INT_MAX);
    wire_index(wire, &point->branchings, INT_MAX);
    wire_index(wire, &point->solves, INT_MAX);
    wire_path_keys(wire, &point->path);
    wire_doubles(wire, &point->values, columns);
    wire_array(wire, &point->bounds);
    for (int k = 0; k < point->bounds.count; k++) {
        wire_bound_change(wire, &point->bounds.items[k].change, columns);
        wire_index(wire, &point->bounds.items[k].scope, INT_MAX);
    }
    wire_assignments(wire, &point->variables);
    wire_cut_list(wire, &point->cuts, columns);
    for (int k = 0; k < COMPONENT_COUNT; k++)
        wire_bool(wire, &point->separators[k]);
}

void wire_statistics(Wire *wire, Statistics *statistics)
{
    for (int k = 0; k < COUNTER_COUNT; k++)
        wire_int64(wire, &statistics->counters[k]);
    for (int k = 0; k < MOST_PLUGIN_COUNTERS; k++)
        wire_int64(wire, &statistics->plugin_counters[k]);
    for (int k = 0; k < COMPONENT_COUNT; k++) {
        ComponentStatistics *component = &statistics->components[k];
        wire_int64(wire, &component->calls);
        wire_int64(wire, &component->found);
        wire_int64(wire, &component->used);
        wire_double(wire, &component->seconds);
    }
    for (int in_kernel = 0; in_kernel <= 1; in_kernel++)
        for (int bin = 0; bin < DEPTH_BINS; bin++)
            wire_int64(wire, &statistics->nodes_by_depth[in_kernel][bin]);
    wire_double(wire, &statistics->busy_seconds);
}

static void wire_timesheet(Wire *wire, Timesheet *sheet)
{
    wire_index(wire, &sheet->rank, INT_MAX);
    wire_seconds(wire, &sheet->age);
    for (int k = 0; k < ACTIVITY_COUNT; k++)
        wire_seconds(wire, &sheet->seconds[k]);
    wire_seconds(wire, &sheet->first_search);
    wire_seconds(wire, &sheet->last_search);
    wire_total(wire, &sheet->messages);
    wire_total(wire, &sheet->bytes);
    wire_total(wire, &sheet->received);
}

static void wire_error(Wire *wire, Error *error)
{
    wire_enum(wire, &error->kind, ERROR_OTHER + 1);
    int length = (int)strlen(error->message);
    wire_index(wire, &length, (int)sizeof error->message);
    wire_raw(wire, error->message, (size_t)length);
}

void wire_experience(Wire *wire, Experience *experience)
{
    wire_within(wire, &experience->search_work, 0, MOST_WORK);
    wire_within(wire, &experience->heuristic_work, -MOST_WORK, MOST_WORK);
    wire_within(wire, &experience->budget, -MOST_WORK, MOST_WORK);
    int count = COMPONENT_COUNT;
    wire_count(wire, &count);
    for (int k = 0; k < count; k++) {
        Component component = wire->reading ? 0 : k;
        wire_component_name(wire, &component);
        HeuristicRecord unknown = {0};
        HeuristicRecord *record = component < COMPONENT_COUNT ? &experience->records[component] : &unknown;
        wire_within(wire, &record->calls, 0, MOST_WORK);
        wire_within(wire, &record->improvements, 0, MOST_WORK);
        wire_within(wire, &record->work, -MOST_WORK, MOST_WORK);
        wire_within(wire, &record->reward, 0, MOST_WORK);
        wire_within(wire, &record->growth, -LARGEST_GROWTH, LARGEST_GROWTH);
    }
}

static void wire_restart(Wire *wire, Restart *restart, int columns)
{
    wire_bool(wire, &restart->in_tree);
    wire_bound_changes(wire, &restart->bounds, columns);
    wire_cut_list(wire, &restart->cuts, columns);
    wire_pseudocost_entries(wire, &restart->pseudocosts, columns);
    wire_experience(wire, &restart->experience);
}

static void wire_tree_part(Wire *wire, TreePart *part)
{
    wire_int64(wire, &part->save);
    wire_bytes(wire, &part->subtrees);
    wire_total(wire, &part->open_nodes);
    wire_effort(wire, &part->effort);
    wire_bool(wire, &part->last);
}

static void wire_contents(Wire *wire, Message *message, const Problem *problem)
{
    switch (message->kind) {
    case MESSAGE_SOLUTION:
    case MESSAGE_INCUMBENT:
    case MESSAGE_RUNNER_UP:
        wire_solution(wire, &message->solution, problem->original);
        wire_require(wire, message->solution.values || message->kind == MESSAGE_INCUMBENT);
        break;
    case MESSAGE_LEASE:
        wire_lease_number(wire, &message->lease.number);
        wire_subtree_record(wire, &message->lease.subtree);
        wire_outlook(wire, &message->lease.rival);
        break;
    case MESSAGE_STATUS:
        wire_status(wire, &message->status);
        break;
    case MESSAGE_DONATE:
        wire_donation_request(wire, &message->donate);
        break;
    case MESSAGE_REPORT:
        wire_report(wire, &message->report);
        break;
    case MESSAGE_REVOKE:
        wire_lease_number(wire, &message->revoked);
        break;
    case MESSAGE_PSEUDOCOSTS:
        wire_pseudocost_entries(wire, &message->pseudocosts, problem->model->columns);
        break;
    case MESSAGE_BOUNDS:
        wire_bound_changes(wire, &message->bounds, problem->model->columns);
        break;
    case MESSAGE_ROOT_BASIS:
        wire_bytes(wire, &message->root);
        break;
    case MESSAGE_ERRAND:
    case MESSAGE_ERRAND_DONE:
        wire_errand(wire, &message->errand, problem->model->columns);
        break;
    case MESSAGE_PROGRESS:
        wire_progress(wire, &message->progress);
        break;
    case MESSAGE_PRICE:
        wire_pricing_question(wire, &message->question, problem->original->rows);
        break;
    case MESSAGE_PRICED:
        wire_pricing_answer(wire, &message->answer);
        break;
    case MESSAGE_EXTREME_POINTS:
        wire_cut_list(wire, &message->extreme.points, problem->original->columns);
        wire_optional_doubles(wire, &message->extreme.lp_values, problem->original->columns);
        break;
    case MESSAGE_LP_POINT:
    case MESSAGE_PAUSED:
        wire_point(wire, &message->point, problem->model->columns);
        break;
    case MESSAGE_FOUND_CUTS:
    case MESSAGE_RESUME:
        wire_int64(wire, &message->found.request);
        wire_bool(wire, &message->found.last);
        wire_cut_list(wire, &message->found.cuts, problem->model->columns);
        break;
    case MESSAGE_SHARED_CUTS:
        wire_index(wire, &message->shared.depth, INT_MAX);
        wire_cut_list(wire, &message->shared.cuts, problem->model->columns);
        wire_path_keys(wire, &message->shared.path);
        break;
    case MESSAGE_STINT:
    case MESSAGE_STINT_DONE:
        wire_stint(wire, &message->stint);
        break;
    case MESSAGE_RESTART:
        wire_restart(wire, &message->restart, problem->model->columns);
        break;
    case MESSAGE_EXPERIENCE:
        wire_experience(wire, &message->experience);
        break;
    case MESSAGE_PAUSE_RULE:
        wire_enum(wire, &message->pause_rule, PAUSE_BEFORE_BRANCHING + 1);
        break;
    case MESSAGE_SAVE:
    case MESSAGE_NEXT_PART:
        wire_int64(wire, &message->save.number);
        wire_index(wire, &message->save.spokesman, INT_MAX);
        wire_bool(wire, &message->save.search_goes_on);
        break;
    case MESSAGE_KNOWLEDGE:
        wire_int64(wire, &message->knowledge.save);
        wire_statistics(wire, &message->knowledge.statistics);
        wire_bytes(wire, &message->knowledge.bytes);
        break;
    case MESSAGE_TREE_PART:
        wire_tree_part(wire, &message->part);
        break;
    case MESSAGE_TIMESHEET:
    case MESSAGE_FAREWELL:
        wire_statistics(wire, &message->statement.statistics);
        wire_timesheet(wire, &message->statement.timesheet);
        break;
    case MESSAGE_FAILURE:
        wire_error(wire, &message->failure);
        break;
    case MESSAGE_CUTOFF:
        wire_comparable(wire, &message->cutoff);
        break;
    case MESSAGE_CROWDED:
        wire_bool(wire, &message->is_crowded);
        break;
    case MESSAGE_SCRATCH:
    case MESSAGE_WARNING:
        wire_text(wire, &message->text);
        break;
    case MESSAGE_MEMORY_LIMIT:
    case MESSAGE_UNBOUNDED:
    case MESSAGE_UNSETTLED:
    case MESSAGE_ROOT_LOST:
    case MESSAGE_LIMIT:
    case MESSAGE_READY:
    case MESSAGE_HEARTBEAT:
    case MESSAGE_STOP:
    case MESSAGE_KINDS:
        break;
    }
}

void wire_message(Wire *wire, Message *message, const Problem *problem)
{
    if (wire->reading)
        memset(message, 0, sizeof *message);
    wire_enum(wire, &message->kind, MESSAGE_KINDS);
    wire_enum(wire, &message->from.kind, ROLE_KINDS);
    wire_index(wire, &message->from.index, INT_MAX);
    /* A rank can fail before it has a problem. */
    if (problem)
        wire_contents(wire, message, problem);
    else if (wire_require(wire, message->kind == MESSAGE_FAILURE))
        wire_error(wire, &message->failure);
}
