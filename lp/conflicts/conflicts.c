/* Decides what is worth analysing and keeping, and keeps the scores. */
#include "lp/conflicts/conflicts.h"

#include "common/base/clock.h"
#include "common/base/numerics.h"
#include "lp/conflicts/dual_proof.h"
#include "lp/conflicts/resolution.h"

/* A constraint is kept if it has at most a few entries plus a share of the columns. */
#define CONFLICT_SHARE 0.1
#define PROOF_SHARE 0.3
enum { CONFLICT_BASE = 10, LONGEST_CONFLICT = 100, PROOF_BASE = 50, LONGEST_PROOF = 1000 };

enum { LONGEST_SHARED_CONFLICT = 4, MOST_WAITING_CUTS = 200 };

/* After each window of analyses the interval between them halves if they were of use, and else doubles. */
enum { WINDOW = 50, LONGEST_INTERVAL = 32 };
#define ENOUGH_USES_PER_ANALYSIS 0.5

/* A store shrinks while it makes propagation visit more entries than this for each unit of the LP's work, and
 * grows back well below that. */
#define MOST_ENTRIES_PER_LP_WORK 0.04
#define GROWTH_MARGIN 3.0
enum { LP_WORK_PER_REVIEW = 10000000 };

#define SCORE_DECAY 0.98
#define LARGEST_SCORE 1e100

typedef struct {
    Component component;
    LearnedForm form;
    bool enabled;
    int interval, skipped, analysed;
    int64_t uses_at_window, uses_booked, work_at_review;
} Throttle;

struct ConflictAnalysis {
    Domain *domain;
    Statistics *statistics;
    Throttle conflicts, proofs;
    int64_t lp_work_at_review;
    int longest_conflict, longest_proof;
    Resolution resolution;
    DualProof proof;
    double *scores; /* down and up for each column */
    double score_total, score_increment;
    int integers;
    CutList waiting_cuts;
};

ConflictAnalysis *conflicts_create(Domain *domain, const Options *options, Statistics *statistics)
{
    int columns = domain->model->columns, integers = model_integer_count(domain->model);
    ConflictAnalysis *analysis = NEW(ConflictAnalysis, 1);
    *analysis = (ConflictAnalysis){
        .domain = domain,
        .statistics = statistics,
        .conflicts = {.component = CONFLICTS,
                      .form = LEARNED_CONFLICTS,
                      .enabled = component_enabled(options, CONFLICTS),
                      .interval = 1},
        .proofs = {.component = DUAL_PROOFS,
                   .form = LEARNED_INEQUALITIES,
                   .enabled = component_enabled(options, DUAL_PROOFS),
                   .interval = 1},
        .longest_conflict = (int)smaller(CONFLICT_BASE + CONFLICT_SHARE * integers, LONGEST_CONFLICT),
        .longest_proof = (int)smaller(PROOF_BASE + PROOF_SHARE * columns, LONGEST_PROOF),
        .resolution = {.domain = domain},
        .scores = NEW(double, 2 * columns),
        .score_increment = 1,
        .integers = integers};
    return analysis;
}

void conflicts_free(ConflictAnalysis *analysis)
{
    if (!analysis)
        return;
    resolution_free(&analysis->resolution);
    dual_proof_free(&analysis->proof);
    cut_list_free(&analysis->waiting_cuts);
    free(analysis->scores);
    free(analysis);
}

static bool is_due(ConflictAnalysis *analysis, Throttle *throttle)
{
    const Domain *domain = analysis->domain;
    int64_t uses = domain_learned(domain, throttle->form).uses;
    analysis->statistics->components[throttle->component].used += uses - throttle->uses_booked;
    throttle->uses_booked = uses;
    if (!throttle->enabled || domain->level == 0 || ++throttle->skipped < throttle->interval)
        return false;
    throttle->skipped = 0;
    if (++throttle->analysed == WINDOW) {
        bool of_use = (double)(uses - throttle->uses_at_window) >= ENOUGH_USES_PER_ANALYSIS * WINDOW;
        throttle->interval = (int)clamp(throttle->interval * (of_use ? 0.5 : 2), 1, LONGEST_INTERVAL);
        throttle->analysed = 0;
        throttle->uses_at_window = uses;
    }
    return true;
}

static void review_store(Domain *domain, Throttle *throttle, double affordable)
{
    int64_t work = domain_learned(domain, throttle->form).work;
    double spent = (double)(work - throttle->work_at_review);
    throttle->work_at_review = work;
    if (spent > affordable || GROWTH_MARGIN * spent < affordable)
        domain_resize_store(domain, throttle->form, spent < affordable);
}

void conflicts_review_cost(ConflictAnalysis *analysis, int64_t lp_work)
{
    int64_t recent = lp_work - analysis->lp_work_at_review;
    if (recent < LP_WORK_PER_REVIEW)
        return;
    analysis->lp_work_at_review = lp_work;
    review_store(analysis->domain, &analysis->conflicts, MOST_ENTRIES_PER_LP_WORK * (double)recent);
    review_store(analysis->domain, &analysis->proofs, MOST_ENTRIES_PER_LP_WORK * (double)recent);
}

/* Later conflicts count for more, which is the same as letting the older scores decay. */
static void raise_scores(ConflictAnalysis *analysis)
{
    const Domain *domain = analysis->domain;
    const IntArray *involved = &analysis->resolution.involved;
    for (int k = 0; k < involved->count; k++) {
        BoundChange bound = domain->trail.items[involved->items[k]].change;
        if (domain->model->integer[bound.column]) {
            analysis->scores[2 * bound.column + !bound.upper] += analysis->score_increment;
            analysis->score_total += analysis->score_increment;
        }
    }
    analysis->score_increment /= SCORE_DECAY;
    if (analysis->score_increment < LARGEST_SCORE)
        return;
    for (int k = 0; k < 2 * domain->model->columns; k++)
        analysis->scores[k] = analysis->scores[k] < 1 ? 0 : analysis->scores[k] / LARGEST_SCORE;
    analysis->score_total /= LARGEST_SCORE;
    analysis->score_increment /= LARGEST_SCORE;
}

double conflict_score(const ConflictAnalysis *analysis, int column, bool up)
{
    double score = analysis->scores[2 * column + up];
    return score > 0 ? 2 * analysis->integers * score / analysis->score_total : 0;
}

/* At most all but one of the literals are true. */
static void offer_as_cut(ConflictAnalysis *analysis, const BoundChanges *bounds)
{
    int index[LONGEST_SHARED_CONFLICT], count = bounds->count;
    double value[LONGEST_SHARED_CONFLICT], rhs = -1;
    if (count == 0 || count > LONGEST_SHARED_CONFLICT || analysis->waiting_cuts.count >= MOST_WAITING_CUTS)
        return;
    for (int k = 0; k < count; k++) {
        BoundChange bound = bounds->items[k];
        if (!model_is_binary(analysis->domain->model, bound.column))
            return;
        int rank = 0;
        for (int other = 0; other < count; other++)
            rank += bounds->items[other].column < bound.column;
        index[rank] = bound.column;
        value[rank] = bound.upper ? -1 : 1;
        rhs += !bound.upper;
    }
    array_push(&analysis->waiting_cuts,
               cut_create((SparseVector){count, index, value}, rhs, SCOPE_GLOBAL, CONFLICTS));
}

static int keep_conflict(ConflictAnalysis *analysis, const BoundChanges *bounds)
{
    if (bounds->count < 0)
        return 0;
    offer_as_cut(analysis, bounds);
    domain_learn_conflict(analysis->domain, bounds->items, bounds->count);
    return 1;
}

/* Returns the number of conflicts learned. */
static int learn_from_explanation(ConflictAnalysis *analysis)
{
    Resolution *resolution = &analysis->resolution;
    resolve_conflict(resolution, analysis->longest_conflict);
    raise_scores(analysis);
    return keep_conflict(analysis, &resolution->first_point) + keep_conflict(analysis, &resolution->shortest);
}

void conflicts_analyse_propagation(ConflictAnalysis *analysis)
{
    if (!is_due(analysis, &analysis->conflicts))
        return;
    double started = wall_seconds();
    bool explained = domain_explain_failure(analysis->domain, &analysis->resolution.explanation);
    statistics_record_call(analysis->statistics, CONFLICTS, started,
                           explained ? learn_from_explanation(analysis) : 0);
}

void conflicts_analyse_cut_off_lp(ConflictAnalysis *analysis, ScopedRows rows, const double *duals,
                                  double cutoff)
{
    if (!duals)
        return;
    bool wants_proof = is_due(analysis, &analysis->proofs),
         wants_conflict = is_due(analysis, &analysis->conflicts);
    if (!wants_proof && !wants_conflict)
        return;
    Domain *domain = analysis->domain;
    DualProof *proof = &analysis->proof;
    double started = wall_seconds();
    bool proved = dual_proof_build(proof, domain, rows, duals, cutoff) &&
                  domain_explain_violation(domain, dual_proof_entries(proof), proof->rhs,
                                           &analysis->resolution.explanation);
    if (wants_proof) {
        bool kept = proved && dual_proof_shorten(proof, domain, analysis->longest_proof);
        if (kept)
            domain_learn_inequality(domain, dual_proof_entries(proof), proof->rhs);
        statistics_record_call(analysis->statistics, DUAL_PROOFS, started, kept);
        started = wall_seconds();
    }
    if (wants_conflict)
        statistics_record_call(analysis->statistics, CONFLICTS, started,
                               proved ? learn_from_explanation(analysis) : 0);
}

void conflicts_analyse_infeasible_lp(ConflictAnalysis *analysis, ScopedRows rows, const double *multipliers)
{
    conflicts_analyse_cut_off_lp(analysis, rows, multipliers, INFINITY);
}

void conflicts_take_cuts(ConflictAnalysis *analysis, CutList *cuts)
{
    for (int k = 0; k < analysis->waiting_cuts.count; k++)
        array_push(cuts, analysis->waiting_cuts.items[k]);
    analysis->waiting_cuts.count = 0;
}

void conflicts_add_cut(ConflictAnalysis *analysis, const Cut *cut)
{
    SparseVector entries = cut->entries;
    if (!analysis->conflicts.enabled || cut->source != CONFLICTS || cut->scope != SCOPE_GLOBAL ||
        entries.length > LONGEST_SHARED_CONFLICT)
        return;
    BoundChange bounds[LONGEST_SHARED_CONFLICT];
    double most_activity = 0;
    for (int k = 0; k < entries.length; k++) {
        if (!model_is_binary(analysis->domain->model, entries.index[k]))
            return;
        bounds[k] = literal_bound(literal_of(entries.index[k], entries.value[k] > 0));
        most_activity += larger(entries.value[k], 0);
    }
    if (most_activity > cut->rhs + DEFAULT_TOLERANCE)
        domain_learn_conflict(analysis->domain, bounds, entries.length);
}
