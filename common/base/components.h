/* The one list of components. Each has a switch in the options table under its name, and a row in the
 * statistics. Columns: identifier, kind, name, what it is. */
#pragma once

// clang-format off
#define FOR_EACH_COMPONENT(X) \
    X(PRESOLVE_ROWS, REDUCTION, "presolve.rows", "redundant, forcing and singleton rows") \
    X(PRESOLVE_BOUNDS, REDUCTION, "presolve.bounds", "bound tightening from row activities") \
    X(PRESOLVE_COEFFICIENTS, REDUCTION, "presolve.coefficients", "coefficient tightening") \
    X(PRESOLVE_DUAL_FIXING, REDUCTION, "presolve.dual-fixing", "fixing of columns that no row holds back") \
    X(PRESOLVE_SINGLETON_COLUMNS, REDUCTION, "presolve.singleton-columns", "columns that are in one row") \
    X(PRESOLVE_DOUBLETONS, REDUCTION, "presolve.doubletons", "substitution of equations in two columns") \
    X(PRESOLVE_IMPLIED_FREE, REDUCTION, "presolve.implied-free", "substitution of implied free columns") \
    X(PRESOLVE_PARALLEL_ROWS, REDUCTION, "presolve.parallel-rows", "merging of parallel rows") \
    X(PRESOLVE_PARALLEL_COLUMNS, REDUCTION, "presolve.parallel-columns", "merging of parallel columns") \
    X(PRESOLVE_DOMINATED_COLUMNS, REDUCTION, "presolve.dominated-columns", "fixing of dominated columns") \
    X(PRESOLVE_SPARSIFY, REDUCTION, "presolve.sparsify", "cancelling of nonzeros by adding equations") \
    X(PRESOLVE_IMPLIED_INTEGERS, REDUCTION, "presolve.implied-integers", "continuous columns that are integral") \
    X(PRESOLVE_PROBING, REDUCTION, "presolve.probing", "probing of binary columns") \
    X(PRESOLVE_CLIQUE_MERGING, REDUCTION, "presolve.clique-merging", "merging of set packing rows") \
    X(PRESOLVE_COMPONENTS, REDUCTION, "presolve.components", "solving of small independent parts") \
    X(GOMORY_CUTS, SEPARATOR, "cuts.gomory", "Gomory mixed-integer cuts") \
    X(MIR_CUTS, SEPARATOR, "cuts.mir", "complemented mixed-integer rounding cuts on aggregated rows") \
    X(COVER_CUTS, SEPARATOR, "cuts.cover", "lifted cover cuts") \
    X(FLOW_COVER_CUTS, SEPARATOR, "cuts.flow-cover", "flow cover cuts") \
    X(PATH_MIXING_CUTS, SEPARATOR, "cuts.path-mixing", "mixing cuts along paths of rows") \
    X(CUTSET_CUTS, SEPARATOR, "cuts.cutset", "cut-set inequalities of fixed-charge networks") \
    X(CLIQUE_CUTS, SEPARATOR, "cuts.clique", "clique cuts") \
    X(ODD_CYCLE_CUTS, SEPARATOR, "cuts.odd-cycle", "odd cycle cuts") \
    X(ZERO_HALF_CUTS, SEPARATOR, "cuts.zero-half", "zero-half cuts") \
    X(IMPLIED_BOUND_CUTS, SEPARATOR, "cuts.implied-bound", "implied bound cuts") \
    X(PLUGIN_CUTS, SEPARATOR, "cuts.plugin", "the plugin's separators") \
    X(ENTERED_CUTS, SEPARATOR, "cuts.entered", "cuts that are entered in the live view") \
    X(SOS_CUTS, SEPARATOR, "cuts.sos", "bound cuts on cliques of SOS1 members") \
    X(DECOMPOSITION, SEPARATOR, "cuts.decomposition", "decomposition into a plugin's extreme points") \
    X(POOL_CUTS, SEPARATOR, "cuts.pool", "cuts that come back from the cut pools") \
    X(FEASIBILITY_JUMP, HEURISTIC, "heuristics.feasibility-jump", "local search for a first solution, without an LP") \
    X(SIMPLE_ROUNDING, HEURISTIC, "heuristics.simple-rounding", "rounding of columns that no row holds back") \
    X(ROUNDING, HEURISTIC, "heuristics.rounding", "rounding that mends the rows it violates") \
    X(SHIFTING, HEURISTIC, "heuristics.shifting", "rounding that also shifts other columns") \
    X(PROPAGATION_ROUNDING, HEURISTIC, "heuristics.propagation-rounding", "rounding with propagation") \
    X(TOTAL_ROUNDING, HEURISTIC, "heuristics.total-rounding", "rounding by intervals, with LPs between or without") \
    X(OCTANE, HEURISTIC, "heuristics.octane", "the roundings that a ray from the LP solution meets first") \
    X(FRACTIONAL_DIVING, HEURISTIC, "heuristics.fractional-diving", "diving by the nearest integer") \
    X(COEFFICIENT_DIVING, HEURISTIC, "heuristics.coefficient-diving", "diving by the fewest locks") \
    X(LINE_SEARCH_DIVING, HEURISTIC, "heuristics.line-search-diving", "diving away from the root's LP solution") \
    X(GUIDED_DIVING, HEURISTIC, "heuristics.guided-diving", "diving toward the incumbent") \
    X(PSEUDOCOST_DIVING, HEURISTIC, "heuristics.pseudocost-diving", "diving by pseudocosts") \
    X(VECTOR_LENGTH_DIVING, HEURISTIC, "heuristics.vector-length-diving", "diving by the cost for each row") \
    X(OBJECTIVE_PSEUDOCOST_DIVING, HEURISTIC, "heuristics.objective-pseudocost-diving", \
      "diving by pseudocosts, with costs in place of bounds") \
    X(ROOT_SOLUTION_DIVING, HEURISTIC, "heuristics.root-solution-diving", \
      "diving away from the root's LP solution, with costs in place of bounds") \
    X(ENTITY_DIVING, HEURISTIC, "heuristics.entity-diving", "diving by splitting sets and other entities") \
    X(FEASIBILITY_PUMP, HEURISTIC, "heuristics.feasibility-pump", "the objective feasibility pump") \
    X(ONE_OPT, HEURISTIC, "heuristics.one-opt", "moves of single columns of the incumbent") \
    X(RENS, HEURISTIC, "heuristics.rens", "a sub-MIP over the roundings of the LP solution") \
    X(RINS, HEURISTIC, "heuristics.rins", "a sub-MIP where the LP solution and the incumbent differ") \
    X(REDUCED_COST_SEARCH, HEURISTIC, "heuristics.reduced-cost-search", \
      "a sub-MIP over the columns of least reduced cost") \
    X(RSS, HEURISTIC, "heuristics.rss", "a sub-MIP after some passes of rounding by intervals") \
    X(RSS_TOTAL_ROUNDING, HEURISTIC, "heuristics.rss-total-rounding", "the same, with much rounding within the sub-MIP") \
    X(LOCAL_ROUNDING, HEURISTIC, "heuristics.local-rounding", "a sub-MIP within a node, after rounding by intervals") \
    X(LOCAL_BRANCHING, HEURISTIC, "heuristics.local-branching", "a sub-MIP within a small distance of the incumbent") \
    X(CROSSOVER, HEURISTIC, "heuristics.crossover", "a sub-MIP where good solutions differ") \
    X(MUTATION, HEURISTIC, "heuristics.mutation", "a sub-MIP over a random part of a good solution") \
    X(START_REPAIR, HEURISTIC, "heuristics.start-repair", "completing or repairing a start that is infeasible") \
    X(PLUGIN_HEURISTIC, HEURISTIC, "heuristics.plugin", "the plugin's heuristic") \
    X(PLUGIN_FIXING, NODE_RULE, "plugin-fixing", "the plugin's logical fixing") \
    X(PLUGIN_BRANCHING, NODE_RULE, "branching.plugin", "the plugin's branching candidates") \
    X(BRANCHING_OBJECTS, NODE_RULE, "branching.candidate-trials", "strong branching on rows, sets and a plugin's candidates") \
    X(RESTRICTED_MASTER, HEURISTIC, "heuristics.restricted-master", "a sub-MIP over the variables generated so far") \
    X(PRICING, NODE_RULE, "pricing", "the plugin's pricing, which cannot be done without") \
    X(CLIQUE_TABLE, NODE_RULE, "clique-table", "cliques and implications, for probing, propagation, cuts and branching") \
    X(PROPAGATION, NODE_RULE, "propagation", "bound propagation at each node") \
    X(REDUCED_COST_FIXING, NODE_RULE, "reduced-cost-fixing", "bound tightening from reduced costs") \
    X(NODE_PROBING, NODE_RULE, "node-probing", "probing of fractional columns in the tree") \
    X(RESTARTS, NODE_RULE, "restarts", "presolving again once much is fixed, or the tree looks huge") \
    X(CONFLICTS, NODE_RULE, "conflicts", "conflict analysis") \
    X(DUAL_PROOFS, NODE_RULE, "dual-proofs", "dual proofs of infeasible and cut-off LPs") \
    X(ORBITAL_FIXING, NODE_RULE, "symmetry", "orbital fixing") \
    X(STRONG_BRANCHING, NODE_RULE, "strong-branching", "strong branching where pseudocosts are unreliable")
// clang-format on

typedef enum { KIND_REDUCTION, KIND_SEPARATOR, KIND_HEURISTIC, KIND_NODE_RULE } ComponentKind;

#define COMPONENT_IDENTIFIER(identifier, kind, name, meaning) identifier,
typedef enum { FOR_EACH_COMPONENT(COMPONENT_IDENTIFIER) COMPONENT_COUNT } Component;
#undef COMPONENT_IDENTIFIER

typedef struct {
    ComponentKind kind;
    const char *name;
    const char *meaning;
} ComponentDescription;

extern const ComponentDescription component_descriptions[COMPONENT_COUNT];
