/* Orbital fixing. At a node, take the symmetries that map its decisions to themselves, not counting those
 * that set a binary to 0. If one binary of an orbit is fixed, the whole orbit is fixed to the same value.
 *
 * Why an optimum is left. Order the children of each branching on a binary with 1 before 0, and let x be the
 * optimal solution whose path through the finished tree comes first. At a node on that path, such a symmetry
 * maps x to another optimal solution y. This y obeys the node's decisions: it could break only one that sets
 * a binary to 0, and would then come before x. By induction, every optimal solution that obeys them is within
 * the node's bounds. So y is, and x is within the permuted bounds, which is all that is deduced.
 *
 * That holds whatever the order of the nodes, and whichever worker learned what and when, provided that:
 *
 * 1. Every other deduction keeps ALL optimal solutions within the bounds that it was made from, for as
 *    long as the cutoff admits them. Propagation, cuts, conflicts, reduced-cost fixing and strong branching
 *    do. Dual fixing in the tree and other symmetry handling do not. Whatever presolve did before is no
 *    matter, if the symmetries are those of the searched model and its cliques hold for all its solutions.
 * 2. The model is the whole problem: there are no lazy rows or priced columns, and one optimum is enough.
 * 3. Every branching is on one column's bound, and the trail has those of the node's whole path from the root
 *    of the search, as REASON_DECISION. One may be missing only where the bounds of the nodes above it
 *    implied it, so a path is replayed in order. Calling an inference a decision is harmless.
 * 4. It is called at nodes of the tree, not in a trial of strong branching whose result is kept.
 *
 * A fixing holds in the node's subtree, and is REASON_OUTSIDE, so conflicts that rest on it name it. With no
 * decisions it loses no optimal solution, so it holds globally and across restarts. */
#pragma once

#include "common/domain/domain.h"
#include "common/symmetry/symmetry.h"

typedef struct OrbitalFixing OrbitalFixing;

/* Borrows both. */
OrbitalFixing *orbital_fixing_create(const Symmetry *symmetry, Domain *domain);
void orbital_fixing_free(OrbitalFixing *fixing);

/* Returns the number of bounds that it set, which the caller propagates. An orbit with both values makes the
 * domain infeasible. */
int fix_orbits(OrbitalFixing *fixing);
