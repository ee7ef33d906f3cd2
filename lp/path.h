/* Keeps the domain in step with the tree: level d of the domain is the node at depth d on the way to the one
 * in hand. */
#pragma once

#include "lp/search.h"

/* Gives the domain the bounds of the node in hand. Returns false if they are infeasible. */
bool path_move_to_node(Search *search);
/* Leaves every node below this depth, and the cuts that hold only there. */
void path_back_up(Search *search, int depth);
/* Records the node in hand, with what was inferred at it, as the parent of children to come. */
Ancestor *path_extend(Search *search);
/* Forgets the annexes of this depth and below. */
void path_forget_annexes(Search *search, int depth);
/* The depth of the node in hand as a user would count it. */
int path_branchings(const Search *search);
/* A plugin's data at the node in hand, or nearest above. Setting copies it. */
Bytes path_node_data(const Search *search);
void path_set_node_data(Search *search, Bytes data);
/* The global bounds that are tighter than the model's. */
BoundChanges path_global_bounds(const Search *search);
void path_adopt_global_bounds(Search *search, const BoundChanges *bounds);
/* The depth as the report counts it. One level may stand for several branchings of the dense kernel. */
int path_decisions(const Search *search);
