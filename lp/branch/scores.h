/* The classical rules for the choice of an entity (Hajian and Mitra 5.1). */
#pragma once

#include "lp/branch/candidates.h"

typedef struct {
    double score, tie_break; /* the highest wins */
    int first;               /* the child to search first */
} Verdict;

/* After an optimal LP, by the rule in the options. */
Verdict judge_candidate(Search *search, const Candidate *candidate);
