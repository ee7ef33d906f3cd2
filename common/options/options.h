/* The settings of a solve. One table drives their parsing, defaults, help, documentation and packing. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/base/components.h"
#include "common/wire/wire.h"

typedef enum { LAYOUT_AUTO, LAYOUT_COMPACT, LAYOUT_SPLIT } LayoutKind;
typedef enum { EMPHASIS_FEASIBILITY, EMPHASIS_BALANCED, EMPHASIS_PROOF } Emphasis;
typedef enum { KERNEL_AUTO, KERNEL_OFF, KERNEL_ALWAYS } KernelUse;
typedef enum { VECTORS_AUTO, VECTORS_PORTABLE, VECTORS_AVX2, VECTORS_AVX512 } VectorSet;
typedef enum { ROOT_LP_AUTO, ROOT_LP_DUAL, ROOT_LP_PRIMAL, ROOT_LP_BARRIER, ROOT_LP_SIFTING } RootLpMethod;
typedef enum { PAUSE_NEVER, PAUSE_ALWAYS, PAUSE_BEFORE_BRANCHING } PauseRule;
typedef enum { POOL_CHECK_ALL, POOL_CHECK_RECENT, POOL_CHECK_SHALLOWER, POOL_CHECK_BOTH } PoolCheckRule;

/* Eső's rules: the candidate is taken whose lower or higher child has the lowest or highest measure. */
typedef enum {
    LOWEST_LOW_OBJECTIVE,
    HIGHEST_LOW_OBJECTIVE,
    LOWEST_HIGH_OBJECTIVE,
    HIGHEST_HIGH_OBJECTIVE,
    LOWEST_LOW_FRACTIONALS,
    HIGHEST_LOW_FRACTIONALS,
    LOWEST_HIGH_FRACTIONALS,
    HIGHEST_HIGH_FRACTIONALS,
    PRODUCT_OF_GAINS,
} CandidateRule;

typedef enum { ENTITIES_AUTO, ENTITIES_DIRECT, ENTITIES_BINARIES } EntityForm;

/* How the column or entity to branch on is chosen among those of the highest priority. */
typedef enum {
    BY_RELIABILITY,
    BY_LARGEST_FRACTION,
    BY_SMALLEST_FRACTION,
    BY_COST,
    BY_PSEUDOCOST,
    BY_PENALTY,
    BY_DEGRADATION,
    BY_ORDER,
} Branching;

/* Local branching as exact search. */
typedef struct {
    int most_trees; /* 0 turns it off */
    int at_once;    /* 0 for one on each worker */
    int radius, least_radius, most_radius;
    double radius_factor;
    double fixing, fixing_step, most_fixing; /* shares of the binary columns */
    int64_t node_limit, stall_limit;
    int retries;
} LocalTreeOptions;
typedef enum {
    SELECT_PLUNGING,
    SELECT_LIFO,
    SELECT_EXTENDED_LIFO,
    SELECT_BREADTH_FIRST,
    SELECT_BEST_BOUND,
    SELECT_WORST_BOUND,
    SELECT_PERIODIC_BEST,
    SELECT_LEAST_INFEASIBILITY,
    SELECT_BEST_PROJECTION,
    SELECT_BEST_ESTIMATE,
    SELECT_PERCENTAGE_ERROR,
    SELECT_MIXED_PROJECTION,
    SELECT_MIXED_ESTIMATE,
    SELECT_MIXED_ERROR,
    NODE_SELECTIONS,
    SELECT_SAME = NODE_SELECTIONS, /* after the first solution as before it */
} NodeSelection;
typedef enum { PLUNGE_AUTO, PLUNGE_OFF, PLUNGE_NEAR, PLUNGE_LEAF, PLUNGE_NODES, PLUNGE_BOUND } PlungeKind;
typedef enum { PARTITION_OFF, PARTITION_BOUND, PARTITION_BOTH, PARTITION_ESTIMATE } NodePartition;

/* What only a solve within a solve has. It stays on one rank, so this is not in the table and is not packed.
 */
typedef struct {
    int depth; /* 0 for the user's own solve, where the rest means nothing */
    double cutoff;
    int64_t work_limit;
} SubMipLimits;

typedef struct { /* NOLINT(clang-analyzer-optin.performance.Padding): its fields go by topic */
    double time_limit;
    int64_t node_limit;
    int64_t solution_limit;
    int64_t memory_limit, node_memory; /* bytes for a rank, and for a worker's nodes; 0 to work them out */
    int64_t node_file_limit;
    double cutoff, target; /* in the model's own sense; infinite for none */
    int best_count, all_optimal_cap;
    bool all_optimal;
    double gap, absolute_gap;
    double feasibility_tolerance, integrality_tolerance;
    int64_t seed;
    int index;       /* of the problem in a file that a plugin reads */
    bool marks_sets; /* in an MPS file that is written */

    int threads; /* 0 for the cores that the process may use */
    LayoutKind layout;
    int cut_pools; /* 0 leaves it to the layout */
    int group_size;
    int generators;      /* for each worker, in the split layout */
    int simulated_ranks; /* on the seeded transport; 0 for threads or MPI */
    int64_t simulation_seed;
    double silence_limit; /* seconds without a word from a worker before its lease goes to another */
    double checkpoint_interval;
    bool resume;

    int serve; /* the port of the live view, or -1 */
    PauseRule pause;

    bool presolve, cuts, heuristics; /* switches for a whole kind of component */
    bool enabled[COMPONENT_COUNT];
    bool dual_reductions; /* may optimal solutions be discarded, as long as one is left? */
    bool granularity;     /* prune by the least step between objective values */

    Emphasis emphasis;
    /* The rule for heuristics in the tree. */
    int heuristic_interval, heuristic_solutions;
    double heuristic_node_gap, heuristic_gap;

    RootLpMethod root_lp;
    KernelUse kernel;
    VectorSet kernel_vectors;
    EntityForm entity_form;
    Branching branching;
    bool branches_on_sets, branches_on_cliques, branches_on_slacks;
    int reliability; /* observations each way before a pseudocost is trusted */
    CandidateRule candidate_rule;
    int candidate_iterations; /* for each child of a candidate; 0 goes by the usual node */

    LocalTreeOptions local;

    NodeSelection node_selection, later_node_selection;
    PlungeKind plunge;
    int best_bound_interval;
    NodePartition node_partition;
    double candidate_share;

    int root_restarts, tree_restarts; /* that are still allowed */

    int root_cut_rounds, node_cut_rounds;
    int slack_row_age; /* LP solutions in a row that leave a cut slack before it goes */
    /* Eső's tailing-off rules: the rounds looked back on (0 for none), and the threshold. */
    int tailing_objective_rounds, tailing_gap_rounds;
    double tailing_objective_ratio, tailing_gap_ratio;

    double pricing_smoothing, objective_step;
    int variable_age;
    bool branch_early;

    int pool_max_cuts;
    int64_t pool_max_bytes;
    int pool_max_age; /* checks in a row that find a cut satisfied before it is purged */
    PoolCheckRule pool_check;

    SubMipLimits sub_mip;
} Options;

Options default_options(void);
/* Is the component on, and its kind as well? */
bool component_enabled(const Options *options, Component component);
void wire_options(Wire *wire, Options *options);
