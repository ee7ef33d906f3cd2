#include "lp/branch/chooser.h"

#include "lp/branch/branch.h"
#include "lp/branch/scores.h"
#include "lp/branch/structure.h"
#include "lp/entities/enforce.h"

enum { MOST_TRIED_CANDIDATES = 8 };

struct Chooser {
    BranchHint *hints; /* by column */
    Entities sets;     /* that were recognised */
    IntArray slack_rows;
};

static bool branches_on_structure(const Options *options)
{
    return options->branches_on_sets || options->branches_on_cliques || options->branches_on_slacks;
}

static bool has_wishes(const Problem *problem)
{
    return problem->model->hints.count > 0 || problem->options.branching != BY_RELIABILITY ||
           branches_on_structure(&problem->options);
}

Chooser *chooser_create(const Problem *problem)
{
    const Model *model = problem->model;
    if (model->entities.count == 0 && !has_wishes(problem))
        return NULL;
    Chooser *chooser = NEW(Chooser, 1);
    chooser->hints = NEW(BranchHint, model->columns);
    for (int k = 0; k < model->hints.count; k++)
        chooser->hints[model->hints.items[k].column] = model->hints.items[k];
    chooser->sets = recognise_sets(problem);
    if (problem->options.branches_on_slacks)
        chooser->slack_rows = rows_with_integer_slack(model);
    return chooser;
}

void chooser_free(Chooser *chooser)
{
    if (!chooser)
        return;
    free(chooser->hints);
    entities_free(&chooser->sets);
    array_free(&chooser->slack_rows);
    free(chooser);
}

bool chooser_allows_kernel(const Search *search)
{
    return !search->chooser || ((search->options->kernel == KERNEL_ALWAYS || !has_wishes(search->problem)) &&
                                !unsettled_entity(search));
}

bool chooser_allows_symmetry(const Search *search)
{
    return search->model->entities.count == 0 && !branches_on_structure(search->options);
}

/* That of its column, or of the member of a set that has the highest priority. */
static BranchHint hint_for(const Search *search, const Candidate *candidate)
{
    const BranchHint *hints = search->chooser->hints;
    const Entity *entity = candidate->entity;
    BranchHint hint = hints[candidate->split.column];
    for (int k = 0; entity && entity->column < 0 && k < entity->length; k++)
        if (hints[entity->index[k]].priority > hint.priority)
            hint = hints[entity->index[k]];
    if (entity && entity->priority != 0 && entity->priority > hint.priority)
        hint.priority = entity->priority;
    return hint;
}

static bool is_recognised(const Candidate *candidate)
{
    return candidate->entity && candidate->entity->kind >= MODEL_ENTITY_KINDS;
}

/* Within a priority, recognised sets go before their columns. */
static int64_t level_of(const Search *search, const Candidate *candidate)
{
    return 2 * (int64_t)hint_for(search, candidate).priority + is_recognised(candidate);
}

static void keep_highest_level(const Search *search, Candidates *candidates)
{
    int64_t highest = INT64_MIN;
    for (int k = 0; k < candidates->count; k++)
        if (level_of(search, &candidates->items[k]) > highest)
            highest = level_of(search, &candidates->items[k]);
    int kept = 0;
    for (int k = 0; k < candidates->count; k++) {
        if (level_of(search, &candidates->items[k]) == highest)
            candidates->items[kept++] = candidates->items[k];
        else
            split_free(&candidates->items[k].split);
    }
    candidates->count = kept;
}

static void add_violated_sets(Search *search, Candidates *candidates)
{
    const Entities *sets = &search->chooser->sets;
    double least = larger(search->options->integrality_tolerance, node_box(search).tolerance);
    for (int k = 0; k < sets->count; k++) {
        search->other_work += sets->items[k].length;
        if (entity_violation(&sets->items[k], search->values) <= least)
            continue;
        add_entity_candidate(search, &sets->items[k], search->values, candidates);
        /* Bounds that have moved since the LP may leave a child nothing to do. */
        Split *split = &array_last(candidates).split;
        if (split->child[DOWN].count == 0 || split->child[UP].count == 0) {
            split_free(split);
            candidates->count--;
        }
    }
}

/* The child that the user wants first, or -1. */
static int wanted_way(BranchHint hint)
{
    return hint.direction == 0 ? -1 : hint.direction > 0 ? UP : DOWN;
}

static Stage branch_by_reliability(Search *search, const Candidates *candidates)
{
    IntArray all = search->fractional;
    search->fractional = (IntArray){0};
    for (int k = 0; k < candidates->count; k++)
        array_push(&search->fractional, candidates->items[k].split.column);
    BranchChoice choice = reliability_branching.choose(search);
    array_free(&search->fractional);
    search->fractional = all;
    return branch_as_chosen(search, choice,
                            choice.column < 0 ? -1 : wanted_way(search->chooser->hints[choice.column]));
}

/* The candidates that go to branch_on_objects(), in the order of the objects. */
typedef struct {
    Search *search;
    BranchObjects objects;
    const Candidate *candidates[MOST_TRIED_CANDIDATES + 1];
    int first_ways[MOST_TRIED_CANDIDATES + 1];
} Shortlist;

static void shortlist(Shortlist *list, Candidate *candidate, int first_way, double estimate)
{
    Search *search = list->search;
    BranchObject object = object_of_split(&candidate->split);
    for (int way = DOWN; way <= UP; way++) {
        BranchChild *child = &object.items[way];
        child->estimate = larger(estimate, candidate_gain(search, candidate, way));
        if (candidate->history >= 0) {
            child->distance = candidate->split.distance[way];
            child->annex.history = (BoundChange){candidate->history, way == DOWN, 0};
        }
    }
    list->candidates[list->objects.count] = candidate;
    list->first_ways[list->objects.count] = first_way;
    array_push(&list->objects, object);
}

static int first_child(void *context, const BranchObject *chosen, int by_objective)
{
    const Shortlist *list = context;
    const Candidate *candidate = list->candidates[chosen - list->objects.items];
    if (candidate->entity)
        list->search->statistics->counters[candidate->entity->kind == ENTITY_CLIQUE  ? CLIQUE_BRANCHINGS
                                           : candidate->entity->kind == ENTITY_CHAIN ? CHAIN_BRANCHINGS
                                                                                     : ENTITY_BRANCHINGS]++;
    int wanted = wanted_way(hint_for(list->search, candidate));
    bool trials_differ = chosen->items[DOWN].objective != chosen->items[UP].objective;
    return wanted >= 0     ? wanted
           : trials_differ ? by_objective
                           : list->first_ways[chosen - list->objects.items];
}

static bool needs_trial(const Search *search, const Candidate *candidate)
{
    return search->options->branching == BY_RELIABILITY && may_strong_branch(search) &&
           (candidate->history < 0 || !pseudocosts_are_reliable(search, candidate->history));
}

/* The best by the rule; and for reliability branching, beside it the best of those that need a trial. */
static void branch_by_verdicts(Search *search, Candidates *candidates)
{
    Verdict *verdicts = NEW(Verdict, candidates->count);
    Heap ranking = {0};
    double estimate = 0;
    for (int k = 0; k < candidates->count; k++) {
        const Candidate *candidate = &candidates->items[k];
        verdicts[k] = judge_candidate(search, candidate);
        heap_push(&ranking, (HeapEntry){-verdicts[k].score, -verdicts[k].tie_break, &verdicts[k]});
        estimate += smaller(candidate_gain(search, candidate, DOWN), candidate_gain(search, candidate, UP));
    }
    Shortlist list = {.search = search};
    while (ranking.count > 0 && list.objects.count <= MOST_TRIED_CANDIDATES) {
        const Verdict *verdict = heap_remove(&ranking, 0).item;
        Candidate *candidate = &candidates->items[verdict - verdicts];
        if (list.objects.count == 0 || needs_trial(search, candidate))
            shortlist(&list, candidate, verdict->first, estimate);
    }
    branch_on_objects(search, &list.objects, (BranchJudge){.first_child = first_child, .context = &list});
    branch_objects_free(&list.objects);
    array_free(&ranking);
    free(verdicts);
}

static bool branch_on_slack(Search *search)
{
    BranchObjects objects = {0};
    if (!add_slack_branching(search, &search->chooser->slack_rows, &objects))
        return false;
    branch_on_objects(search, &objects, (BranchJudge){0});
    branch_objects_free(&objects);
    search->statistics->counters[SLACK_BRANCHINGS]++;
    return true;
}

Stage choose_and_branch(Search *search)
{
    Candidates candidates = list_candidates(search, search->values, &search->fractional);
    add_violated_sets(search, &candidates);
    keep_highest_level(search, &candidates);
    bool is_plain = search->options->branching == BY_RELIABILITY;
    for (int k = 0; k < candidates.count; k++)
        is_plain &= !candidates.items[k].entity;
    Stage stage = candidates.count > 0 ? STAGE_CLOSED : STAGE_SOLVE;
    if (candidates.count > 0 &&
        (hint_for(search, candidates.items).priority > 0 || !branch_on_slack(search))) {
        if (is_plain)
            stage = branch_by_reliability(search, &candidates);
        else
            branch_by_verdicts(search, &candidates);
    }
    candidates_free(&candidates);
    return stage;
}
