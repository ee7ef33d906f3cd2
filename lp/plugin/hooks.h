/* Where a worker calls its plugin. With no plugin, or without that callback, each does nothing. A failure of
 * the plugin halts the search. */
#pragma once

#include "lp/search.h"

/* Sets search->hooks, unless there is no plugin. */
void hooks_create(Search *search);
void hooks_free(Hooks *hooks);
void hooks_begin_node(Search *search);
/* Has the plugin constraints that the model leaves out? */
bool hooks_have_lazy_rows(const Search *search);

/* Has the cut no entries, and no generated variables either? */
bool cut_is_empty(const Search *search, const Cut *cut);
/* The generated variables of the point that the plugin is shown; NULL unless it prices. Showing others
 * returns those that were shown. */
Assignments *hooks_variables(const Search *search);
Assignments *hooks_show_variables(Search *search, Assignments *variables);

/* The model's half of the door, with those variables. */
bool hooks_model_admits(Search *search, double *original_values, double *objective);
/* The plugin's half of the door, after the model's verdict. Its cuts wait for the next round. */
bool hooks_admit(Search *search, const double *original_values, bool satisfies_model);
void hooks_note_incumbent(Search *search, const double *original_values);
/* Did the plugin refuse the last point that came to the door? */
bool hooks_refused(const Search *search);
/* After the plugin has refused the LP solution: adds its cuts and gives STAGE_SOLVE; or closes the node, by
 * its candidates or since nothing is left of it; or gives STAGE_BRANCH, for any integer column to be split.
 */
Stage hooks_enforce(Search *search);

/* Logical fixing. Gives STAGE_CLOSED if it has pruned the node, STAGE_SOLVE if a bound has moved, and
 * otherwise STAGE_BRANCH. */
Stage hooks_fix(Search *search);
/* May that discard all optima but one? */
bool hooks_fix_by_dominance(const Search *search);
void hooks_run_heuristic(Search *search);

bool hooks_keep_cutting(Search *search, bool go_on);
void hooks_separate(Search *search, CutList *found);
void hooks_decompose(Search *search, CutList *found);
void hooks_take_extreme_points(Search *search, const CutList *points);
/* Replaces the plugin's cuts by their lifted forms. */
void hooks_lift(Search *search, CutList *cuts);

/* Returns true if it has replaced the node by children. */
bool hooks_branch(Search *search, bool suits_kernel);
