/* What the node in hand could be split on: fractional columns, and entities that its LP solution violates. */
#pragma once

#include "common/entities/entities.h"
#include "lp/branch/object.h"

typedef struct {
    const Entity *entity; /* NULL for an integer column, which is the split's */
    Split split;
    int history; /* the column under which its pseudocosts are kept, or -1 */
} Candidate;

typedef ARRAY(Candidate) Candidates;

Candidates list_candidates(Search *search, const double *values, const IntArray *fractional);
/* For an entity that the point violates. */
void add_entity_candidate(Search *search, const Entity *entity, const double *values, Candidates *candidates);
void candidates_free(Candidates *candidates);

/* Expected of a child, by the pseudocosts. */
double candidate_gain(const Search *search, const Candidate *candidate, int way);
/* Takes the bounds out of the split. */
BranchObject object_of_split(Split *split);

/* How far the point would have to move to meet the bound; at most 0 if it does. */
static inline double bound_excess(BoundChange bound, const double *values)
{
    return bound.upper ? values[bound.column] - bound.value : bound.value - values[bound.column];
}

static inline double candidate_fraction(const Candidate *candidate)
{
    return smaller(candidate->split.distance[DOWN], candidate->split.distance[UP]);
}
