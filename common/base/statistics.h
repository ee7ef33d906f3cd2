/* What a role has done. Each keeps its own, and the master adds them up for the closing summary. */
#pragma once

#include <stdint.h>

#include "common/base/components.h"

// clang-format off
#define FOR_EACH_COUNTER(X) \
    X(NODES, "nodes") \
    X(LP_ITERATIONS, "lp_iterations") \
    X(WORK, "work") \
    X(LP_SOLVES, "lp_solves") \
    X(FIRST_LPS_BY_DUAL, "first_lps_by_dual") \
    X(FIRST_LPS_BY_PRIMAL, "first_lps_by_primal") \
    X(FIRST_LPS_BY_BARRIER, "first_lps_by_barrier") \
    X(FIRST_LPS_BY_SIFTING, "first_lps_by_sifting") \
    X(LP_RETRIES, "lp_retries") \
    X(LP_FAILURES, "lp_failures") \
    X(KERNEL_SUBTREES, "kernel_subtrees") \
    X(KERNEL_NODES, "kernel_nodes") \
    X(KERNEL_ITERATIONS, "kernel_iterations") \
    X(KERNEL_REFRESHES, "kernel_refreshes") \
    X(KERNEL_DOUBTS, "kernel_doubts") \
    X(ENTITY_BRANCHINGS, "entity_branchings") \
    X(CLIQUE_BRANCHINGS, "clique_branchings") \
    X(CHAIN_BRANCHINGS, "chain_branchings") \
    X(SLACK_BRANCHINGS, "slack_branchings") \
    X(LOCAL_TREES, "local_trees") \
    X(LOCAL_TREES_SEARCHED, "local_trees_searched") \
    X(LOCAL_TREES_ABORTED, "local_trees_aborted") \
    X(LOCAL_TREE_NODES, "local_tree_nodes") \
    X(LOCAL_TREE_FIXINGS, "local_tree_fixings") \
    X(STINTS_LENT, "stints_lent") \
    X(STINTS_RECLAIMED, "stints_reclaimed") \
    X(SOLUTIONS_FOUND, "solutions_found") \
    X(SOLUTIONS_REJECTED, "solutions_rejected") \
    X(IDLE_TURNS, "idle_turns") \
    X(ROOT_BASES_ADOPTED, "root_bases_adopted") \
    X(SCOUT_ROUNDS, "scout_rounds") \
    X(BOUNDS_FROM_OTHER_WORKERS, "bounds_from_other_workers") \
    X(TRIALS_FOR_OTHER_WORKERS, "trials_for_other_workers") \
    X(LEASES, "leases") \
    X(LEASES_TOPPED_UP, "leases_topped_up") \
    X(LEASES_RECLAIMED, "leases_reclaimed") \
    X(DONATIONS, "donations") \
    X(NODES_UNLOADED, "nodes_unloaded") \
    X(EXCHANGES, "exchanges") \
    X(DEEP_SEARCHES, "deep_searches") \
    X(NODE_FILE_BYTES_WRITTEN, "node_file_bytes_written") \
    X(NODE_FILE_BYTES_READ, "node_file_bytes_read") \
    X(BLOCKS_DROPPED, "blocks_dropped") \
    X(STALE_REPORTS, "stale_reports") \
    X(CHECKPOINTS, "checkpoints") \
    X(POINTS_SEPARATED, "points_separated") \
    X(POINTS_SUPERSEDED, "points_superseded") \
    X(SEPARATORS_INTERRUPTED, "separators_interrupted") \
    X(EXTRA_ROWS_SEPARATED, "extra_rows_separated") \
    X(LATE_CUTS_KEPT, "late_cuts_kept") \
    X(LATE_CUTS_DROPPED, "late_cuts_dropped") \
    X(CUTS_FROM_OTHER_WORKERS, "cuts_from_other_workers") \
    X(POOL_CUTS_STORED, "pool_cuts_stored") \
    X(POOL_DUPLICATES, "pool_duplicates") \
    X(POOL_CUTS_PURGED, "pool_cuts_purged") \
    X(POOL_CUTS_CHECKED, "pool_cuts_checked") \
    X(POOL_CUTS_SERVED, "pool_cuts_served") \
    X(POOL_LOCAL_CUTS_SERVED, "pool_local_cuts_served") \
    X(POOL_PACKED_CUTS_SERVED, "pool_packed_cuts_served") \
    X(DECOMPOSITIONS, "decompositions") \
    X(FARKAS_CUTS, "farkas_cuts") \
    X(EXTREME_POINTS_STORED, "extreme_points_stored") \
    X(EXTREME_POINTS_FROM_POOL, "extreme_points_from_pool") \
    X(FARKAS_PRICINGS, "farkas_pricings") \
    X(VARIABLES_AGED_OUT, "variables_aged_out") \
    X(MESSAGES_SENT, "messages_sent") \
    X(BYTES_SENT, "bytes_sent")
// clang-format on

#define COUNTER_IDENTIFIER(identifier, name) identifier,
typedef enum { FOR_EACH_COUNTER(COUNTER_IDENTIFIER) COUNTER_COUNT } Counter;
#undef COUNTER_IDENTIFIER

extern const char *const counter_names[COUNTER_COUNT];

typedef struct {
    int64_t calls;
    int64_t found; /* reductions, cuts, feasible solutions or tightened bounds, by the component's kind */
    int64_t used;  /* cuts that entered an LP; solutions that improved the incumbent */
    double seconds;
} ComponentStatistics;

/* Nodes are counted by depth: exactly near the root, and then in a few bins for each doubling. */
enum { EXACT_DEPTHS = 64, BINS_PER_DOUBLING = 8, DEPTH_BINS = 96 };

static inline int least_depth_of_bin(int bin)
{
    int beyond = bin - EXACT_DEPTHS, width = EXACT_DEPTHS / BINS_PER_DOUBLING;
    return beyond < 0 ? bin
                      : (EXACT_DEPTHS + beyond % BINS_PER_DOUBLING * width) << beyond / BINS_PER_DOUBLING;
}

static inline int bin_of_depth(int depth)
{
    int bin = depth < EXACT_DEPTHS ? depth : EXACT_DEPTHS;
    while (bin < DEPTH_BINS - 1 && depth >= least_depth_of_bin(bin + 1))
        bin++;
    return bin;
}

enum { MOST_PLUGIN_COUNTERS = 32 };

typedef struct {
    int64_t counters[COUNTER_COUNT];
    int64_t plugin_counters[MOST_PLUGIN_COUNTERS];
    ComponentStatistics components[COMPONENT_COUNT];
    int64_t nodes_by_depth[2][DEPTH_BINS]; /* outside the dense kernel, and in it */
    double busy_seconds;                   /* in the role's handlers and steps */
} Statistics;

void statistics_add(Statistics *total, const Statistics *part);
/* Books one call of a component that began at wall_seconds() == started. */
void statistics_record_call(Statistics *statistics, Component component, double started, int64_t found);
