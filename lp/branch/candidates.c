#include "lp/branch/candidates.h"

#include "lp/entities/enforce.h"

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

Candidates list_candidates(Search *search, const double *values, const IntArray *fractional)
{
    Candidates candidates = {0};
    for (int k = 0; k < fractional->count; k++) {
        int column = fractional->items[k];
        Candidate candidate = {.history = column};
        split_at_gap(column, values[column], floor(values[column]), ceil(values[column]), &candidate.split);
        array_push(&candidates, candidate);
    }
    const Enforcer *enforcer = search->enforcer;
    if (entities_are_violated(search, values))
        for (int k = 0; k < enforcer->violated.count; k++)
            add_entity_candidate(search, enforcer->violated.items[k].entity, enforcer->point, &candidates);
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
