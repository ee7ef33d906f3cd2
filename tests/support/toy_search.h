/* A master and workers that search a synthetic tree under the real tree manager, over any transport. */
#pragma once

#include "common/transport/launch.h"

typedef struct {
    uint64_t seed;      /* shapes the tree */
    int depth;          /* at most 20 */
    bool prune;         /* if not, no solution is sent and every node must be visited */
    int epochs;         /* each but the last is cut short; 0 stands for 1 */
    int64_t node_limit; /* 0 for none */
} ToyTree;

typedef struct {
    bool launched; /* what launch_roles() returned */
    Error error;
    /* Of the last epoch, as the master was told. */
    Progress progress;
    double incumbent;
    Statistics statistics;
    int farewells, roles;
    int64_t most_sent_by_a_manager;
    bool bound_was_wrong; /* it went back, or passed the optimum */
    /* The truth. Visits are those of this process's workers. */
    double optimum;
    int nodes, unvisited, visits;
} ToyResult;

/* Fills in the launch's roles and master, and runs it. One search at a time. */
ToyResult toy_search(Launch launch, ToyTree shape);

/* A problem on a small random model, with default options. */
Problem *toy_problem(uint64_t seed);
