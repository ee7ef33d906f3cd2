#include "lp/branch/candidates.h"

#include "lp/entities/enforce.h"

enum {
    LONGEST_COVERED_SET = 4, /* a longer one is also worth splitting in the middle */
    WORK_PER_RIVAL = 20,
};

/* A set has one history wherever it is split, so that it is learned soon. The children of a clique are too
 * unlike those of its columns to share theirs. */
void add_entity_candidate(Search *search, const Entity *entity, const double *values, Candidates *candidates)
{
    Candidate candidate = {.entity = entity};
    entity_split(entity, node_box(search), values, &candidate.split);
    candidate.history = entity_is_set(entity)           ? entity->index[0]
                        : entity->kind == ENTITY_CLIQUE ? -1
                                                        : candidate.split.column;
    array_push(candidates, candidate);
}

/* As a share of its range if it has one, so that a pseudocost means the same at every node. */
static double relative_size(const Search *search, int column)
{
    double range = search->model->upper[column] - search->model->lower[column];
    return fabs(search->enforcer->point[column]) / (range < HUGE_VALUE ? larger(range, EPSILON) : 1);
}

/* Where sets overlap, one split serves all of a column's: either it is 0, or all of its rivals are. Returns
 * false for a column that is in one set only. */
static bool add_rivalry_candidate(Search *search, const Entity *set, int column, Candidates *candidates)
{
    IntArray rivals = {0};
    bool overlaps = list_rivals(&search->enforcer->uses, column, &rivals) > 1;
    if (overlaps) {
        Candidate candidate = {.entity = set, .split.column = column, .history = column};
        Split *split = &candidate.split;
        box_confine(node_box(search), column, 0, 0, &split->child[DOWN]);
        split->distance[DOWN] = relative_size(search, column);
        for (int k = 0; k < rivals.count; k++) {
            box_confine(node_box(search), rivals.items[k], 0, 0, &split->child[UP]);
            split->distance[UP] += relative_size(search, rivals.items[k]);
        }
        array_push(candidates, candidate);
    }
    search->other_work += WORK_PER_RIVAL * (int64_t)rivals.count;
    array_free(&rivals);
    return overlaps;
}

static void add_violated_entities(Search *search, Candidates *candidates)
{
    const Enforcer *enforcer = search->enforcer;
    bool *has_own = NEW(bool, search->model->columns);
    for (int k = 0; k < enforcer->violated.count; k++) {
        const Entity *entity = enforcer->violated.items[k].entity;
        bool is_covered = false;
        for (int j = 0; entity->kind == ENTITY_SOS1 && j < entity->length; j++) {
            int column = entity->index[j];
            if (!has_own[column] && fabs(enforcer->point[column]) > node_box(search).tolerance)
                has_own[column] = add_rivalry_candidate(search, entity, column, candidates);
            is_covered |= has_own[column] && entity->length <= LONGEST_COVERED_SET;
        }
        if (!is_covered)
            add_entity_candidate(search, entity, enforcer->point, candidates);
    }
    free(has_own);
}

Candidates list_candidates(Search *search, const double *values, const IntArray *fractional)
{
    Candidates candidates = {0};
    for (int k = 0; k < fractional->count; k++) {
        int column = fractional->items[k];
        Candidate candidate = {.history = column};
        split_at_gap(column, values[column], floor(values[column]), ceil(values[column]), &candidate.split);
        array_push(&candidates, candidate);
    }
    if (entities_are_violated(search, values))
        add_violated_entities(search, &candidates);
    return candidates;
}

void candidates_free(Candidates *candidates)
{
    for (int k = 0; k < candidates->count; k++)
        split_free(&candidates->items[k].split);
    array_free(candidates);
}

double candidate_gain(const Search *search, const Candidate *candidate, int way)
{
    int column = candidate->history >= 0 ? candidate->history : candidate->split.column;
    return pseudocost_unit_gain(&search->pseudocosts, column, way) * candidate->split.distance[way];
}

BranchObject object_of_split(Split *split)
{
    BranchObject object = {0};
    for (int way = DOWN; way <= UP; way++) {
        array_push(&object, (BranchChild){.bounds = split->child[way]});
        split->child[way] = (BoundChanges){0};
    }
    return object;
}
