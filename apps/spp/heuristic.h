/* The outer loop of Eső's heuristic, which alternates dives and fixing by reduced costs. */
#pragma once

#include "settings.h"

/* The matrix is part of the plugin's model, and its parts are that model's columns. */
typedef struct {
    CoppiceCall *call;
    const SppSettings *settings;
    SppMatrix *matrix;
    int one_count; /* of the columns that were at one before the matrix was made */
    const int *ones;
} SppHeuristic;

/* Submits the solution that a matrix with no rows left stands for. */
void spp_submit_remains(const SppHeuristic *heuristic);
/* One dive from the matrix's LP solution. Returns whether it submitted the best solution so far. */
bool spp_find_solution(const SppHeuristic *heuristic);
/* If no solution is known, a dive that keeps more ways out: all columns, and the short ones to the last. */
bool spp_find_first_solution(const SppHeuristic *heuristic);
/* The whole loop. It removes from the matrix only what no better solution needs. */
void spp_bound_and_reduce(const SppHeuristic *heuristic);
