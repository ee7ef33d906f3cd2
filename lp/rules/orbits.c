/* Orbital fixing at each node. The symmetries are looked for once the root has been branched on, so a model
 * that is solved there never pays for them. Workers need not find the same ones. */
#include "lp/rules/rules.h"

#include "lp/branch/chooser.h"

/* The symmetries are the model's, and a branching row need not share them. */
static bool has_branching_rows(const Search *search)
{
    for (int k = 0; k < search->annexes.count; k++)
        if (search->annexes.items[k].annex.rows.count > 0)
            return true;
    return false;
}

static int apply(Search *search)
{
    if (search->domain->level == 0 || !search->options->dual_reductions || !chooser_allows_symmetry(search) ||
        has_branching_rows(search))
        return RULE_SKIPPED;
    if (!search->symmetry) {
        search->symmetry = symmetry_find(search->model, search->poll);
        if (search->symmetry->generators == 0)
            return 0;
        search->orbits = orbital_fixing_create(search->symmetry, search->domain);
    }
    return search->orbits ? fix_orbits(search->orbits) : RULE_SKIPPED;
}

const NodeRule orbital_fixing = {.component = ORBITAL_FIXING, .timing = BEFORE_LP, .apply = apply};
