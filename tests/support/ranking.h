/* Lists of solutions against brute force. */
#pragma once

#include "master/solve.h"

/* The least objective of each feasible choice of the integer columns, best first. */
DoubleArray enumerate_ranking(const Model *model);
void sort_ranking(DoubleArray *ranking);

typedef struct {
    Statistics statistics;
    int solutions, ties, capped;
} ListTally;

/* The list must be feasible, distinct, and the part of the ranking that the options ask for. */
void assert_list_matches(const Job *job, const Outcome *outcome, const DoubleArray *ranking, int label);
/* Solves the job, checks its list, and adds to the tally. */
void assert_lists(const Job *job, const DoubleArray *ranking, int label, ListTally *tally);
