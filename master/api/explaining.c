/* The public API: explaining why a model is infeasible. */
#include "common/base/clock.h"
#include "common/formats/formats.h"
#include "master/api/handle.h"
#include "master/explain/explain.h"
#include "master/explain/statement.h"
#include "master/output_paths.h"

typedef struct {
    Coppice *coppice;
    double deadline; /* on the wall clock */
    CoppiceStatus limit;
} Limits;

static bool has_reached_limit(void *context)
{
    Limits *limits = context;
    if (limits->limit == COPPICE_UNKNOWN && atomic_load(&limits->coppice->requests.interrupt))
        limits->limit = COPPICE_INTERRUPTED;
    if (limits->limit == COPPICE_UNKNOWN && wall_seconds() >= limits->deadline)
        limits->limit = COPPICE_TIME_LIMIT;
    return limits->limit != COPPICE_UNKNOWN;
}

void forget_conflict(Coppice *coppice)
{
    for (int k = 0; k < coppice->conflict.count; k++)
        free((char *)coppice->conflict.items[k].statement);
    array_free(&coppice->conflict);
}

/* NULL after an error, or if a limit stops the reading. */
static const Model *model_to_explain(Coppice *coppice, Poll poll)
{
    const char *path = coppice->files[COPPICE_MODEL_FILE];
    return path ? read_into_handle(coppice, path, poll) : finished_model(coppice);
}

static void publish(Coppice *coppice, const Model *model, const Conditions *set, CoppiceConflict *conflict)
{
    conflict->finding = COPPICE_IRREDUCIBLE_CONFLICT;
    for (int k = 0; k < set->count; k++) {
        Condition condition = set->items[k];
        array_push(&coppice->conflict, (CoppiceCondition){.kind = condition.kind,
                                                          .index = condition.index,
                                                          .name = condition_name(model, condition),
                                                          .statement = condition_statement(model, condition),
                                                          .needed = condition.needed});
        if (!condition.needed)
            conflict->finding = COPPICE_CONFLICT_SO_FAR;
    }
    conflict->count = set->count;
    conflict->conditions = coppice->conflict.items;
    const char *path = coppice->files[COPPICE_CONFLICT_FILE];
    if (path) {
        Model *members = conditions_model(model, set);
        write_model(members, path, handle_warnings(coppice), &coppice->error);
        model_free(members);
    }
}

static bool check_conflict_file(Coppice *coppice)
{
    const char *path = coppice->files[COPPICE_CONFLICT_FILE],
               *model_path = coppice->files[COPPICE_MODEL_FILE];
    Error *error = &coppice->error;
    return !path || (check_spares_input(path, model_path ? model_path : coppice->source_path, error) &&
                     check_model_extension(path, error) && check_writable(path, error));
}

static void run_explanation(Coppice *coppice, const void *arguments)
{
    CoppiceConflict *conflict = *(CoppiceConflict *const *)arguments;
    Limits limits = {coppice, wall_seconds() + coppice->options.time_limit, COPPICE_UNKNOWN};
    Poll poll = {has_reached_limit, &limits};
    forget_conflict(coppice);
    const Model *model = check_conflict_file(coppice) ? model_to_explain(coppice, poll) : NULL;
    if (model) {
        Explanation explanation =
            explain(model, &coppice->options, handle_progress(coppice), poll, &coppice->error);
        if (explanation.verdict == VERDICT_FEASIBLE)
            conflict->finding = COPPICE_NO_CONFLICT;
        if (explanation.verdict == VERDICT_INFEASIBLE)
            publish(coppice, model, &explanation.conflict, conflict);
        array_free(&explanation.conflict);
    }
    conflict->limit = limits.limit;
    atomic_store(&coppice->requests.interrupt, false);
}

CoppiceCode coppice_explain(Coppice *coppice, CoppiceConflict *conflict)
{
    *conflict = (CoppiceConflict){.finding = COPPICE_UNDECIDED};
    return run_call(coppice, run_explanation, &conflict);
}
