/* The choice of what to branch on where there is more to it than reliability branching on columns: entities,
 * priorities, the classical rules, and sets and slacks that are recognised in the rows. */
#pragma once

#include "lp/search.h"

/* NULL if the model and the options have none of that. */
Chooser *chooser_create(const Problem *problem);
void chooser_free(Chooser *chooser);

/* In place of branch(). */
Stage choose_and_branch(Search *search);
/* The dense kernel knows neither entities nor the user's wishes. */
bool chooser_allows_kernel(const Search *search);
/* Orbital fixing needs a model that is all in its rows, and children that each bound one integer column. */
bool chooser_allows_symmetry(const Search *search);
