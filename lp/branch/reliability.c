/* Reliability branching (Achterberg, Koch and Martin): trust a column's pseudocosts once they rest on enough
 * observations, and until then try both its children, with propagation and a few dual pivots. */
#include "lp/branch/reliability.h"

#include "common/base/clock.h"
#include "lp/incumbent.h"
#include "lp/ramp/errands.h"

enum {
    LOOKAHEAD = 8, /* trials in a row that beat nothing before the rest go by their pseudocosts */
    MOST_TRIALS = 100,
    LEAST_TRIAL_ITERATIONS = 20,
    MOST_TRIAL_ITERATIONS = 500,
};
/* Trials may take this share of the work in node LPs, beyond a first allowance. */
#define WORK_SHARE 0.3
#define WORK_ALLOWANCE 5e7

typedef struct {
    Search *search;
    int64_t iteration_limit;
    double started;
    IntArray fractional; /* of a trial's LP solution */
} Trials;

static BranchChoice by_pseudocosts(const Search *search, int column, double value)
{
    BranchChoice choice = {.column = column, .bound = {-INFINITY, -INFINITY}};
    for (int way = DOWN; way <= UP; way++)
        choice.gain[way] = pseudocost_gain(&search->pseudocosts, column, way, value);
    return choice;
}

static double score_of(const Search *search, const BranchChoice *choice)
{
    double conflicts[] = {conflict_score(search->conflicts, choice->column, false),
                          conflict_score(search->conflicts, choice->column, true)};
    return branching_score(&search->pseudocosts, choice->column, choice->gain, conflicts);
}

bool pseudocosts_are_reliable(const Search *search, int column)
{
    const BranchHistory *way = search->pseudocosts.known[column].way;
    return smaller(way[DOWN].count + way[DOWN].cutoffs, way[UP].count + way[UP].cutoffs) >=
           search->options->reliability;
}

bool may_strong_branch(const Search *search)
{
    return component_enabled(search->options, STRONG_BRANCHING) &&
           (double)search->strong_branching_work < WORK_SHARE * (double)search->node_work + WORK_ALLOWANCE;
}

int64_t trial_iteration_limit(const Search *search)
{
    const int64_t *counters = search->statistics->counters;
    double usual = (double)(counters[LP_ITERATIONS] - counters[KERNEL_ITERATIONS]) /
                   larger((double)counters[LP_SOLVES], 1);
    return (int64_t)clamp(2 * usual, LEAST_TRIAL_ITERATIONS, MOST_TRIAL_ITERATIONS);
}

static BoundChange branch_at(int column, int way, double value)
{
    return (BoundChange){column, way == DOWN, way == DOWN ? floor(value) : ceil(value)};
}

static bool is_pruned(const Search *search, const BranchChoice *choice, int way)
{
    return choice->bound[way] == INFINITY || choice->bound[way] > search->incumbent.cutoff;
}

/* Fills in the child's gain and bound. The bound is infinite if the child holds nothing of interest. */
static void try_child(Trials *trials, BranchChoice *choice, int way, double value)
{
    Search *search = trials->search;
    Domain *domain = search->domain;
    BoundChange decision = branch_at(choice->column, way, value);
    int known = domain->trail.count;
    domain_push_level(domain);
    LpStatus status = LP_INFEASIBLE;
    if (domain_tighten(domain, decision, BY_DECISION) && search_propagate(search))
        status = search_solve_lp(search, trials->iteration_limit);
    pseudocosts_observe(&search->pseudocosts, choice->column, way,
                        (BranchHistory){.inferences = larger(domain->trail.count - known - 1, 0)});
    double distance = branching_distance(value, way);
    double gain = observe_branching(search, decision, distance, search->objective, status);
    const LpSolution *solution = lp_solution(search->relaxation.lp);
    if (status == LP_INFEASIBLE || status == LP_CUT_OFF) {
        choice->bound[way] = INFINITY;
    } else if (status == LP_OPTIMAL || status == LP_ITERATION_LIMIT) {
        choice->bound[way] = solution->bound;
        choice->gain[way] = gain;
    }
    if (status == LP_OPTIMAL) {
        search_list_fractional(search, solution->values, &trials->fractional);
        if (trials->fractional.count == 0)
            submit_solution(search, solution->values, "strong branching");
    }
    domain_backtrack(domain, domain->level - 1);
}

/* Returns false if a child is of no interest, which makes the other one an inference. */
static bool try_column(Trials *trials, BranchChoice *choice)
{
    Search *search = trials->search;
    double value = search->values[choice->column];
    for (int way = UP; way >= DOWN; way--) {
        try_child(trials, choice, way, value);
        if (is_pruned(search, choice, way)) {
            domain_tighten(search->domain, branch_at(choice->column, 1 - way, value), BY_OUTSIDE_ARGUMENT);
            return false;
        }
    }
    search->node->bound =
        larger(search->node->bound,
               granular_bound(search->granularity, smaller(choice->bound[DOWN], choice->bound[UP])));
    return true;
}

static Trials begin_trials(Search *search, int64_t iteration_limit)
{
    relaxation_follow_domain(&search->relaxation);
    lp_begin_trials(search->relaxation.lp);
    return (Trials){search, iteration_limit, wall_seconds(), {0}};
}

static void end_trials(Trials *trials, bool inferred)
{
    Search *search = trials->search;
    if (!search->domain->infeasible)
        relaxation_follow_domain(&search->relaxation);
    lp_end_trials(search->relaxation.lp);
    statistics_record_call(search->statistics, STRONG_BRANCHING, trials->started, inferred);
    array_free(&trials->fractional);
}

void make_trials(Search *search, TrialList *list, int64_t iteration_limit)
{
    Trials trials = begin_trials(search, iteration_limit);
    int made = 0;
    for (; made < list->count && !search->domain->infeasible && !poll_says_stop(search->poll); made++) {
        ColumnTrial *trial = &list->items[made];
        BranchChoice choice = by_pseudocosts(search, trial->column, trial->value);
        for (int way = UP; way >= DOWN && !trial->prunes; way--) {
            try_child(&trials, &choice, way, trial->value);
            trial->prunes = is_pruned(search, &choice, way);
        }
        memcpy(trial->gain, choice.gain, sizeof trial->gain);
    }
    list->count = made;
    end_trials(&trials, false);
}

/* Goes through the unreliable candidates, best first, and keeps any that beats `best`. */
static BranchChoice strong_branch(Search *search, Heap *candidates, BranchChoice best, double best_score)
{
    Trials trials = begin_trials(search, trial_iteration_limit(search));
    bool inferred = false;
    for (int tried = 0, failures = 0; candidates->count > 0 && tried < MOST_TRIALS && failures < LOOKAHEAD;
         tried++) {
        int column = *(const int *)heap_remove(candidates, 0).item;
        BranchChoice choice = by_pseudocosts(search, column, search->values[column]);
        int64_t work = search_work(search);
        inferred = !try_column(&trials, &choice);
        search->strong_branching_work += search_work(search) - work;
        double score = score_of(search, &choice);
        failures = score > best_score ? 0 : failures + 1;
        if (score > best_score) {
            best = choice;
            best_score = score;
        }
        if (inferred || !may_strong_branch(search) || poll_says_stop(search->poll))
            break;
    }
    end_trials(&trials, inferred);
    return inferred ? (BranchChoice){.column = -1} : best;
}

TrialList list_unreliable_columns(Search *search, int most)
{
    Heap unreliable = {0};
    for (int k = 0; k < search->fractional.count && may_strong_branch(search); k++) {
        int *column = &search->fractional.items[k];
        BranchChoice choice = by_pseudocosts(search, *column, search->values[*column]);
        if (!pseudocosts_are_reliable(search, *column))
            heap_push(&unreliable, (HeapEntry){-score_of(search, &choice), k, column});
    }
    TrialList trials = {0};
    while (unreliable.count > 0 && trials.count < most) {
        int column = *(const int *)heap_remove(&unreliable, 0).item;
        array_push(&trials, (ColumnTrial){.column = column, .value = search->values[column]});
    }
    array_free(&unreliable);
    return trials;
}

/* Once trials have been shared out, only those that seem to prune a child are made again. */
static BranchChoice choose_by_reliability(Search *search)
{
    BranchChoice best = {.column = -1};
    double best_score = -1;
    Heap unreliable = {0};
    bool may_try = may_strong_branch(search) && !errands_were_sent(search);
    for (int *column = search->fractional.items; column < search->fractional.items + search->fractional.count;
         column++) {
        BranchChoice choice = by_pseudocosts(search, *column, search->values[*column]);
        const ColumnTrial *trial = errands_find(search, *column);
        if (trial)
            memcpy(choice.gain, trial->gain, sizeof choice.gain);
        double score = score_of(search, &choice);
        if (trial ? trial->prunes : may_try && !pseudocosts_are_reliable(search, *column)) {
            heap_push(&unreliable, (HeapEntry){-score, random_unit(&search->random), column});
        } else if (score > best_score) {
            best = choice;
            best_score = score;
        }
    }
    if (unreliable.count > 0)
        best = strong_branch(search, &unreliable, best, best_score);
    array_free(&unreliable);
    return best;
}

const BranchRule reliability_branching = {.choose = choose_by_reliability};
