/* What conflict analysis needs of a domain: explanations of what it deduced, and a store of constraints that
 * it propagates beside the rows. Learned constraints hold everywhere, given the domain's cutoff; they may be
 * added at any level, even an infeasible one. A full store forgets the half that has been idle longest. */
#pragma once

#include "common/domain/domain.h"

/* These bounds cannot all hold. One bound gives a global tightening, and none makes level 0 infeasible. */
void domain_learn_conflict(Domain *domain, const BoundChange *bounds, int count);
/* entries·x <= rhs; the indices may be in any order. */
void domain_learn_inequality(Domain *domain, SparseVector entries, double rhs);
/* Packs all that the domain has learned, or learns what another has packed. */
void wire_learned(Wire *wire, Domain *domain);

typedef enum { LEARNED_CONFLICTS, LEARNED_INEQUALITIES } LearnedForm;

typedef struct {
    int stored;
    int64_t uses; /* the tightenings and failures that they have given so far */
    int64_t work; /* their part of the domain's */
} LearnedCounts;

LearnedCounts domain_learned(const Domain *domain, LearnedForm form);
/* Doubles or halves the room for them, within its limits. */
void domain_resize_store(Domain *domain, LearnedForm form, bool grows);

/* Trail positions whose bounds, with the global ones, imply something. Where a row leaves a choice they are
 * few and early, and it falls on those that are flagged in `preferred`. */
typedef struct {
    IntArray positions;
    const bool *preferred; /* one for each trail position, or NULL */
} Explanation;

/* Each replaces the positions, and returns false if there is no explanation to be had. */
bool domain_explain_failure(Domain *domain, Explanation *explanation);
bool domain_explain_bound(Domain *domain, int position, Explanation *explanation);
/* Why entries·x <= rhs cannot be met within the current bounds. */
bool domain_explain_violation(Domain *domain, SparseVector entries, double rhs, Explanation *explanation);
