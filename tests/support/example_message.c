#include "tests/support/example_message.h"

#include <math.h>
#include <string.h>

static Bytes bytes_of(const char *text)
{
    return (Bytes){(uint8_t *)duplicate_text(text), strlen(text)};
}

static double *ramp(int count)
{
    double *values = NEW(double, count);
    for (int k = 0; k < count; k++)
        values[k] = 0.1 + k;
    return values;
}

CutList one_cut(int column)
{
    CutList cuts = {0};
    array_push(&cuts, cut_create((SparseVector){1, &column, &(double){2.5}}, 7, 3, MIR_CUTS));
    return cuts;
}

Message example_message(MessageKind kind, const Problem *problem)
{
    int columns = problem->model->columns, last = columns - 1;
    const Model *original = problem->original;
    WorkerStatus status = {{5, 6, 7}, -INFINITY, 1LL << 40, INFINITY, {7, 8}, 9};
    Experience experience = {1, 2, 3, .records[RINS] = {4, 5, 6, 7, -2}};
    Message message;
    memset(&message, 0, sizeof message);
    message.kind = kind;
    message.from = (Address){ROLE_POOL, 300};
    if (kind == MESSAGE_SOLUTION)
        message.solution =
            (Solution){-1.5, ramp(original->columns), duplicate_text("dive"), .duals = ramp(original->rows),
                       .reduced_costs = ramp(original->columns)};
    if (kind == MESSAGE_INCUMBENT || kind == MESSAGE_RUNNER_UP)
        message.solution = (Solution){.objective = 4, .values = ramp(original->columns)};
    if (kind == MESSAGE_LEASE)
        message.lease = (Lease){{1, 2, 3},
                                {bytes_of("nodes"), 3, 4, .first = {5, 6, 7, .depth = 8}, .root = {9, 10}},
                                .rival.depth = 11};
    if (kind == MESSAGE_STATUS)
        message.status = status;
    if (kind == MESSAGE_DONATE) {
        message.donate = (DonationRequest){{1, 2, 3}, 4, {0}};
        array_push(&message.donate.helpers, 5);
    }
    if (kind == MESSAGE_BOUNDS)
        array_push(&message.bounds, (BoundChange){last, true, 3});
    if (kind == MESSAGE_ROOT_BASIS)
        message.root = bytes_of("root");
    if (kind == MESSAGE_ERRAND || kind == MESSAGE_ERRAND_DONE) {
        message.errand = (Errand){1, bytes_of("node"), 2, {0}};
        array_push(&message.errand.trials, (ColumnTrial){last, 0.5, {3, 4}, true});
    }
    if (kind == MESSAGE_REPORT) {
        message.report = (Report){status, bytes_of("kept"), .omits_kept = true, .answers_request = true};
        array_push(&message.report.given, (Subtree){bytes_of("one"), 1, .open_nodes = 2});
        array_push(&message.report.given, (Subtree){bytes_of("two"), 3, .open_nodes = 4});
    }
    if (kind == MESSAGE_REVOKE)
        message.revoked = (LeaseNumber){1, 2, 3};
    if (kind == MESSAGE_PSEUDOCOSTS)
        array_push(&message.pseudocosts, (PseudocostEntry){last, {{1, 2, 3, 4}, {5, 6, 7, 8}}});
    if (kind == MESSAGE_PROGRESS)
        message.progress = (Progress){1, 2, {3, 4}, true};
    if (kind == MESSAGE_LP_POINT || kind == MESSAGE_PAUSED) {
        message.point =
            (LpPoint){1, 2, .values = ramp(columns), .cuts = one_cut(last), .separators[COVER_CUTS] = true};
        array_push(&message.point.bounds, (ScopedBound){{last, true, 3}, 4});
        array_push(&message.point.path, UINT64_MAX - 5);
    }
    if (kind == MESSAGE_FOUND_CUTS || kind == MESSAGE_RESUME)
        message.found = (FoundCuts){1, true, one_cut(last)};
    if (kind == MESSAGE_PRICE) {
        message.question =
            (PricingQuestion){.number = 7, .farkas = true, .duals = ramp(problem->original->rows)};
        array_push(&message.question.held, variable_create(12, (Bytes){0}));
    }
    if (kind == MESSAGE_PRICED) {
        message.answer = (PricingAnswer){.number = 7, .bound = -2.5};
        array_push(&message.answer.variables, variable_create(ALGORITHMIC, (Bytes){(uint8_t *)"bin", 3}));
    }
    if (kind == MESSAGE_EXTREME_POINTS)
        message.extreme = (ExtremePoints){one_cut(0), ramp(problem->original->columns)};
    if (kind == MESSAGE_SHARED_CUTS) {
        message.shared = (SharedCuts){1, .cuts = one_cut(last)};
        array_push(&message.shared.path, 77);
    }
    if (kind == MESSAGE_STINT || kind == MESSAGE_STINT_DONE) {
        message.stint = (Stint){1, {0}, 2, 3, {4, 5}, 6, 7, true};
        array_push(&message.stint.parts, (Subtree){.bound = 8, .open_nodes = 9});
    }
    if (kind == MESSAGE_RESTART) {
        message.restart = (Restart){.in_tree = true, .experience = experience, .cuts = one_cut(last)};
        array_push(&message.restart.bounds, (BoundChange){last, true, 3});
        array_push(&message.restart.pseudocosts, (PseudocostEntry){last, {{1, 2, 3, 4}, {5, 6, 7, 8}}});
    }
    if (kind == MESSAGE_EXPERIENCE)
        message.experience = experience;
    if (kind == MESSAGE_SAVE || kind == MESSAGE_NEXT_PART)
        message.save = (SaveRequest){3, 4, true};
    if (kind == MESSAGE_KNOWLEDGE)
        message.knowledge = (Knowledge){1, {.counters[NODES] = 2}, bytes_of("learned")};
    if (kind == MESSAGE_TREE_PART)
        message.part = (TreePart){1, bytes_of("subtrees"), 2, {3, 4}, true};
    if (kind == MESSAGE_FAREWELL)
        message.farewell.statistics =
            (Statistics){.counters[BYTES_SENT] = 1, .components[ROUNDING] = {2, 3, 4, 5}, .busy_seconds = 6};
    if (kind == MESSAGE_CUTOFF)
        message.cutoff = -2.5;
    if (kind == MESSAGE_CROWDED)
        message.is_crowded = true;
    if (kind == MESSAGE_SCRATCH || kind == MESSAGE_WARNING)
        message.text = duplicate_text("a folder");
    if (kind == MESSAGE_TIMESHEET) {
        message.statement.statistics.nodes_by_depth[1][DEPTH_BINS - 1] = 7;
        Timesheet *sheet = &message.statement.timesheet;
        sheet->rank = 1, sheet->first_search = 2, sheet->last_search = 3, sheet->messages = 4,
        sheet->bytes = 5, sheet->received = 6;
        timesheet_book(sheet, ACTIVITY_IDLE, 6);
    }
    if (kind == MESSAGE_PAUSE_RULE)
        message.pause_rule = PAUSE_BEFORE_BRANCHING;
    if (kind == MESSAGE_FAILURE)
        message.failure = (Error){ERROR_OTHER, "it broke"};
    return message;
}
