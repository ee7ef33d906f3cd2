#include "lp/heuristics/dive.h"

#include "lp/entities/diving.h"
#include "lp/heuristics/rounding.h"
#include "lp/incumbent.h"

#define SCORE_NOISE 0.02 /* relative; it breaks ties, and tells the workers apart */
#define OVERRUN 1.0      /* of the turn's work, to finish with: half a dive is worth nothing */
enum {
    DEAD_ENDS_WITHOUT_INCUMBENT = 5,
    WORK_PER_CANDIDATE = 60,
};

typedef struct {
    BoundChange rounding;
    bool is_second_try;
} DiveStep;

typedef struct {
    const Turn *turn;
    Search *search;
    DiveRule rule;
    double *values; /* of the last LP that had an optimum */
    IntArray fractional;
    BoundChanges roundings; /* of the fractional columns */
    Heap ranking;           /* of the roundings */
    ARRAY(DiveStep) steps;  /* one for each level of the domain below the node */
    int64_t first_work;
    int solves, largest_batch, dead_ends_left;
} Dive;

DiveChoice defer_if_roundable(const Search *search, int column, DiveChoice choice)
{
    const int *locks = column_locks(search, column);
    choice.deferred = locks[DOWN] == 0 || locks[UP] == 0;
    if (choice.deferred)
        choice.round_up = locks[DOWN] == 0;
    return choice;
}

/* Binary columns go before general ones, since rounding one fixes it. */
static void rank_roundings(Dive *dive)
{
    Search *search = dive->search;
    dive->roundings.count = dive->ranking.count = 0;
    array_reserve(&dive->roundings, dive->fractional.count);
    for (int k = 0; k < dive->fractional.count; k++) {
        int column = dive->fractional.items[k];
        double value = dive->values[column];
        DiveChoice choice = dive->rule(search, column, value);
        array_push(&dive->roundings,
                   (BoundChange){column, !choice.round_up, choice.round_up ? ceil(value) : floor(value)});
        array_push(&dive->ranking,
                   (HeapEntry){2 * choice.deferred + !model_is_binary(search->model, column),
                               -choice.score * (1 + SCORE_NOISE * random_unit(&search->random)),
                               &array_last(&dive->roundings)});
    }
    heap_rebuild(&dive->ranking);
    search->other_work +=
        WORK_PER_CANDIDATE * (int64_t)dive->fractional.count + 2 * (int64_t)search->model->columns;
}

/* As many as make the fractional columns last for the LPs that the turn can still pay for. */
static int batch_size(const Dive *dive)
{
    if (dive->solves == 0)
        return 1;
    double work_per_solve = (double)(search_work(dive->search) - dive->first_work) / dive->solves;
    double solves_left = larger((double)work_left(dive->turn) / work_per_solve, 2);
    return (int)smaller(ceil(dive->fractional.count / solves_left), dive->largest_batch);
}

static void undo_steps(Dive *dive, int kept)
{
    Domain *domain = dive->search->domain;
    domain_backtrack(domain, domain->level - (dive->steps.count - kept));
    dive->steps.count = kept;
}

/* The step stays on the stack even if propagation refutes it. */
static bool take_step(Dive *dive, DiveStep step)
{
    array_push(&dive->steps, step);
    domain_push_level(dive->search->domain);
    return domain_tighten(dive->search->domain, step.rounding, BY_DECISION) && search_propagate(dive->search);
}

static bool reverse_last_step(Dive *dive)
{
    BoundChange rounding = array_last(&dive->steps).rounding;
    undo_steps(dive, dive->steps.count - 1);
    return take_step(dive, (DiveStep){opposite_branch(rounding), true});
}

static bool solve(Dive *dive)
{
    Search *search = dive->search;
    dive->solves++;
    if (search_solve_lp(search, NO_ITERATION_LIMIT) != LP_OPTIMAL)
        return false;
    memcpy(dive->values, lp_solution(search->relaxation.lp)->values,
           (size_t)search->model->columns * sizeof *dive->values);
    search_list_fractional(search, dive->values, &dive->fractional);
    return true;
}

static bool round_batch(Dive *dive, int size)
{
    const Domain *domain = dive->search->domain;
    for (int last = dive->steps.count + size; dive->steps.count < last && dive->ranking.count > 0;) {
        BoundChange rounding = *(const BoundChange *)heap_remove(&dive->ranking, 0).item;
        if (domain_implies(domain, rounding) || domain_implies(domain, opposite_branch(rounding)))
            continue;
        if (!take_step(dive, (DiveStep){rounding, false}) && !reverse_last_step(dive))
            return false;
    }
    return true;
}

/* Reverses the last step that has been tried only one way, until an LP has an optimum. */
static bool back_up(Dive *dive)
{
    for (;;) {
        if (dive->steps.count > 0 && array_last(&dive->steps).is_second_try && dive->dead_ends_left-- == 0)
            return false;
        while (dive->steps.count > 0 && array_last(&dive->steps).is_second_try)
            undo_steps(dive, dive->steps.count - 1);
        if (dive->steps.count == 0 || poll_says_stop(dive->search->poll))
            return false;
        if (reverse_last_step(dive) && solve(dive))
            return true;
    }
}

/* Returns false at the end of the dive. A batch that fails is tried again at half its size. */
static bool descend(Dive *dive)
{
    int depth = dive->steps.count;
    rank_roundings(dive);
    if (round_batch(dive, batch_size(dive)) && solve(dive)) {
        dive->largest_batch += dive->largest_batch < dive->fractional.count;
        return true;
    }
    int taken = dive->steps.count - depth;
    if (taken <= 1)
        return back_up(dive);
    undo_steps(dive, depth);
    dive->largest_batch = taken / 2;
    return true;
}

void dive(const Turn *turn, DiveRule rule)
{
    Search *search = turn->search;
    Dive dive = {.turn = turn,
                 .search = search,
                 .rule = rule,
                 .values = COPY(search->values, search->model->columns),
                 .first_work = search_work(search),
                 .largest_batch = search->integers.count,
                 .dead_ends_left = has_incumbent(search) ? 0 : DEAD_ENDS_WITHOUT_INCUMBENT};
    Turn with_overrun = *turn;
    with_overrun.work_limit += (int64_t)(OVERRUN * (double)work_left(turn));
    search_list_fractional(search, dive.values, &dive.fractional);
    while (dive.fractional.count > 0 && !turn_is_over(&with_overrun) && descend(&dive))
        round_without_locks(search, dive.values, &dive.fractional, turn->component);
    if (search->enforcer && dive.fractional.count == 0)
        dive_on_entities(&with_overrun, dive.values);
    free(dive.values);
    array_free(&dive.fractional);
    array_free(&dive.roundings);
    array_free(&dive.ranking);
    array_free(&dive.steps);
}
