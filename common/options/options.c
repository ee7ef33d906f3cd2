#include "common/options/table.h"

#include <string.h>

#include "common/base/numerics.h"
#include "common/options/text.h"

#define MANY 1e9 /* fits an int */

/* The field's own type says how a number is stored. */
// clang-format off
#define NUMBER_TYPE(field) _Generic((Options){0}.field, int: OPTION_INT, int64_t: OPTION_INT64, double: OPTION_REAL)
#define NUMBER(field, initial, least, most) offsetof(Options, field), NUMBER_TYPE(field), initial, least, most, NULL
#define SIZE(field, initial) offsetof(Options, field), OPTION_SIZE, initial, 0, INFINITY, NULL
#define CHOICE(field, initial, choices) offsetof(Options, field), OPTION_CHOICE, initial, 0, 0, choices
#define SWITCH(field, initial) offsetof(Options, field), OPTION_SWITCH, initial, 0, 0, "off|on"
#define COMPONENT_SWITCH(identifier, kind, name, meaning) {name, SWITCH(enabled[identifier], true), meaning},
#define STRATEGIES "plunging|lifo|extended-lifo|breadth-first|best-bound|worst-bound|periodic-best|least-infeasibility|" \
                   "best-projection|best-estimate|percentage-error|mixed-projection|mixed-estimate|mixed-error"

const Option option_table[] = {
    {"time-limit", NUMBER(time_limit, INFINITY, 0, INFINITY), "seconds on the wall clock, reading included"},
    {"node-limit", NUMBER(node_limit, INFINITY, 0, INFINITY), "stop once this many nodes are reported"},
    {"solution-limit", NUMBER(solution_limit, INFINITY, 1, INFINITY),
     "stop after this many improving solutions, or distinct ones if several are wanted"},
    {"memory-limit", SIZE(memory_limit, 0), "memory for each rank; 0 for its share of the cgroup or the machine"},
    {"node-memory", SIZE(node_memory, 0), "memory for each worker's open nodes; 0 for a sixth of the limit, 128M at most"},
    {"node-file-limit", SIZE(node_file_limit, INFINITY), "largest size of the node file; 0 keeps every node in memory"},
    {"cutoff", NUMBER(cutoff, INFINITY, -INFINITY, INFINITY), "want only solutions at least this good; infinite for all"},
    {"target", NUMBER(target, INFINITY, -INFINITY, INFINITY), "stop at a solution at least this good; infinite for none"},
    {"best", NUMBER(best_count, 1, 1, MANY), "find this many best solutions, distinct in their discrete choices"},
    {"all-optimal", SWITCH(all_optimal, false), "find every optimal solution, or every one within the gaps"},
    {"all-optimal.max-solutions", NUMBER(all_optimal_cap, 1000, 1, MANY), "most solutions that all-optimal lists"},
    {"gap", NUMBER(gap, 0, 0, MANY), "optimal once objective and bound differ by this share of the objective"},
    {"absolute-gap", NUMBER(absolute_gap, DEFAULT_TOLERANCE, 0, INFINITE_INPUT), "optimal once objective and bound differ by this much"},
    {"feasibility-tolerance", NUMBER(feasibility_tolerance, DEFAULT_TOLERANCE, 1e-9, 1e-2),
     "violation allowed in a row or bound"},
    {"integrality-tolerance", NUMBER(integrality_tolerance, DEFAULT_TOLERANCE, 1e-9, 1e-2),
     "distance allowed from an integer"},
    {"seed", NUMBER(seed, 0, 0, 1e15), "source of all randomness"},
    {"index", NUMBER(index, 0, 0, MANY), "which problem of the file a plugin reads, from 0"},
    {"sos-markers", SWITCH(marks_sets, false), "write the sets of an MPS file between SETORG and SETEND markers"},

    {"threads", NUMBER(threads, 0, 0, 4096), "ranks to run as threads without mpirun; 0 for the cores it may use"},
    {"layout", CHOICE(layout, LAYOUT_AUTO, "auto|compact|split"), "a worker on every rank, or a rank for every role"},
    {"cut-pools", NUMBER(cut_pools, 0, 0, 4096), "number of cut pools; 0 for one, or in the auto layout one for 16 workers"},
    {"group-size", NUMBER(group_size, 100, 3, MANY), "most workers or sub-managers that one manager serves in the auto layout"},
    {"generators", NUMBER(generators, 1, 1, 64), "cut generators for each worker in the split layout"},
    {"simulated-ranks", NUMBER(simulated_ranks, 0, 0, 4096),
     "run this many ranks in turns in one thread, so that a parallel run repeats exactly"},
    {"simulation-seed", NUMBER(simulation_seed, 0, 0, 1e15), "picks the turns of simulated ranks, and the delays of their messages"},
    {"silence-limit", NUMBER(silence_limit, 60, 0.001, INFINITY),
     "seconds of silence before a worker's lease goes to another"},
    {"checkpoint-every", NUMBER(checkpoint_interval, 300, 0, INFINITY), "seconds from one checkpoint to the next"},
    {"resume", SWITCH(resume, false), "continue from the checkpoint if there is one"},

    {"serve", NUMBER(serve, -1, -1, 65535), "port of the live view on 127.0.0.1; 0 for any that is free, -1 for none"},
    {"pause", CHOICE(pause, PAUSE_NEVER, "never|always|before-branching"),
     "at which LP solutions the search waits for the live view"},

    {"presolve", SWITCH(presolve, true), "all reductions"},
    {"cuts", SWITCH(cuts, true), "all separators"},
    {"heuristics", SWITCH(heuristics, true), "all heuristics"},
    {"dual-reductions", SWITCH(dual_reductions, true), "discard optimal solutions as long as one is left"},
    {"granularity", SWITCH(granularity, true), "prune by the least step between objective values"},

    {"emphasis", CHOICE(emphasis, EMPHASIS_BALANCED, "feasibility|balanced|proof"),
     "much, some or little effort for heuristics"},
    {"heuristics.node-interval", NUMBER(heuristic_interval, 1, 1, MANY),
     "fewest nodes between those at which heuristics run; at least 1% of the nodes so far"},
    {"heuristics.node-gap", NUMBER(heuristic_node_gap, 0.7, 0, 1),
     "heuristics pass over a node whose LP has closed more than this share of the gap"},
    {"heuristics.stop-gap", NUMBER(heuristic_gap, 0, 0, MANY),
     "heuristics no longer run in the tree once the relative gap is below this"},
    {"heuristics.stop-solutions", NUMBER(heuristic_solutions, MANY, 0, MANY),
     "heuristics no longer run in the tree once they have improved a worker's incumbent this often"},

    {"root-lp", CHOICE(root_lp, ROOT_LP_AUTO, "auto|dual|primal|barrier|sifting"), "method for the first LP"},
    {"kernel", CHOICE(kernel, KERNEL_AUTO, "auto|off|always"), "search small subtrees in a dense tableau"},
    {"kernel.vectors", CHOICE(kernel_vectors, VECTORS_AUTO, "auto|portable|avx2|avx512"),
     "instructions for the dense kernel"},
    {"entities", CHOICE(entity_form, ENTITIES_AUTO, "auto|direct|binaries"),
     "branch on sets, semi-continuous columns and indicators directly, or give them binaries"},
    {"branching", CHOICE(branching, BY_RELIABILITY,
     "reliability|largest-fraction|smallest-fraction|cost|pseudocost|penalty|degradation|order"),
     "the choice among the columns and entities of the highest priority"},
    {"branching.sets", SWITCH(branches_on_sets, false), "branch on SOS3 rows and chains of binaries as sets"},
    {"branching.cliques", SWITCH(branches_on_cliques, false), "branch on long cliques as sets"},
    {"branching.slacks", SWITCH(branches_on_slacks, false), "branch first on short rows whose slack is an integer"},
    {"branching.reliability", NUMBER(reliability, 2, 0, MANY),
     "observations each way before a pseudocost is trusted"},
    {"branching.candidate-rule", CHOICE(candidate_rule, PRODUCT_OF_GAINS,
     "lowest-low|highest-low|lowest-high|highest-high|lowest-low-fractionals|highest-low-fractionals|"
     "lowest-high-fractionals|highest-high-fractionals|product"),
     "how rows, sets and a plugin's candidates are compared after strong branching"},
    {"branching.candidate-iterations", NUMBER(candidate_iterations, 0, 0, MANY),
     "most LP iterations in each child of a candidate; 0 for twice the usual"},

    {"local-trees", NUMBER(local.most_trees, 0, 0, MANY), "most trees of local branching, before the rest is searched"},
    {"local-trees.at-once", NUMBER(local.at_once, 0, 0, MANY), "trees that are kept active; 0 for one on each worker"},
    {"local-trees.radius", NUMBER(local.radius, 10, 0, MANY), "binary columns that may differ from a tree's centre"},
    {"local-trees.radius-factor", NUMBER(local.radius_factor, 1, 0, MANY), "scales the radius at each retry"},
    {"local-trees.min-radius", NUMBER(local.least_radius, 1, 0, MANY), "least radius that retries lead to"},
    {"local-trees.max-radius", NUMBER(local.most_radius, MANY, 0, MANY), "largest radius that retries lead to"},
    {"local-trees.fixing", NUMBER(local.fixing, 0, 0, 1),
     "share of the binary columns to fix, among those where the centre and the root's LP agree"},
    {"local-trees.fixing-step", NUMBER(local.fixing_step, 0, 0, 1), "adds to the fixed share at each retry"},
    {"local-trees.max-fixing", NUMBER(local.most_fixing, 0.8, 0, 1), "largest fixed share that retries lead to"},
    {"local-trees.node-limit", NUMBER(local.node_limit, INFINITY, 1, INFINITY), "abort a tree after this many nodes"},
    {"local-trees.stall-limit", NUMBER(local.stall_limit, INFINITY, 1, INFINITY),
     "abort a tree after this many nodes in which it has found nothing better"},
    {"local-trees.retries", NUMBER(local.retries, 10, 0, MANY), "most further trees round one incumbent"},

    {"node-selection", CHOICE(node_selection, SELECT_PLUNGING, STRATEGIES), "the order of nodes"},
    {"node-selection.after", CHOICE(later_node_selection, SELECT_SAME, STRATEGIES "|same"),
     "the order from the first solution on"},
    {"node-selection.plunge", CHOICE(plunge, PLUNGE_AUTO, "auto|off|near|leaf|nodes|bound"),
     "how far to go on depth first from a chosen node; auto leaves it to the strategy"},
    {"node-selection.best-every", NUMBER(best_bound_interval, 0, 0, MANY),
     "take a node of best bound once in this many; 0 leaves it to the strategy"},
    {"node-partition", CHOICE(node_partition, PARTITION_OFF, "off|bound|both|estimate"),
     "the value by which candidate nodes are kept apart from waiting ones"},
    {"node-partition.share", NUMBER(candidate_share, 0.5, 0, 1), "share of the range of values, from the best, that makes a node a candidate"},

    {"restarts.root", NUMBER(root_restarts, 10, 0, MANY), "most restarts at the root"},
    {"restarts.tree", NUMBER(tree_restarts, 2, 0, MANY), "most restarts after branching has begun"},

    {"cuts.root-rounds", NUMBER(root_cut_rounds, 100, 0, MANY), "most rounds of cuts at the root"},
    {"cuts.node-rounds", NUMBER(node_cut_rounds, 2, 0, MANY), "most rounds of cuts at any other node"},
    {"cuts.max-age", NUMBER(slack_row_age, 10, 1, MANY), "LP solutions in a row that leave a cut slack before it goes"},
    {"tailing.objective-rounds", NUMBER(tailing_objective_rounds, 8, 0, 1000),
     "rounds that the objective rule looks back on; 0 for none"},
    {"tailing.objective-ratio", NUMBER(tailing_objective_ratio, 0.33, 0, 1),
     "stop cutting when the mean ratio of successive gains is below this"},
    {"tailing.gap-rounds", NUMBER(tailing_gap_rounds, 5, 0, 1000), "rounds that the gap rule looks back on; 0 for none"},
    {"tailing.gap-ratio", NUMBER(tailing_gap_ratio, 0.99, 0, 1),
     "stop cutting when the mean ratio of successive gaps is above this"},

    {"pricing.smoothing", NUMBER(pricing_smoothing, 0, 0, 0.99), "weight of the best duals so far in those that are priced"},
    {"pricing.objective-step", NUMBER(objective_step, 0, 0, INFINITE_INPUT),
     "a divisor of every solution's objective, less its constant; 0 if there is none"},
    {"pricing.max-age", NUMBER(variable_age, 100, 1, MANY), "LP solutions in a row that leave a variable at 0 before it may go"},
    {"pricing.branch-early", SWITCH(branch_early, false), "stop pricing once it cannot raise the node's bound"},

    {"pool.max-cuts", NUMBER(pool_max_cuts, 20000, 0, MANY), "most cuts in each pool"},
    {"pool.max-bytes", SIZE(pool_max_bytes, 64 << 20), "most memory for the cuts of each pool"},
    {"pool.max-age", NUMBER(pool_max_age, 200, 1, MANY), "checks in a row that find a cut satisfied before it is purged"},
    {"pool.check", CHOICE(pool_check, POOL_CHECK_RECENT, "all|recent|shallower|both"),
     "check all cuts, those violated lately, those found higher in the tree, or those that are both"},

    FOR_EACH_COMPONENT(COMPONENT_SWITCH)
};
// clang-format on

const int option_count = COUNT_OF(option_table);

_Static_assert(sizeof(LayoutKind) == sizeof(int), "choices are stored as ints");

double option_load(const Option *option, const Options *options)
{
    const void *field = (const char *)options + option->offset;
    switch (option->type) {
    case OPTION_SWITCH:
        return *(const bool *)field;
    case OPTION_CHOICE:
    case OPTION_INT:
        return *(const int *)field;
    case OPTION_INT64:
    case OPTION_SIZE:
        return *(const int64_t *)field == INT64_MAX ? INFINITY : (double)*(const int64_t *)field;
    default:
        return *(const double *)field;
    }
}

void option_store(const Option *option, Options *options, double value)
{
    void *field = (char *)options + option->offset;
    switch (option->type) {
    case OPTION_SWITCH:
        *(bool *)field = value != 0;
        break;
    case OPTION_CHOICE:
    case OPTION_INT:
        *(int *)field = (int)value;
        break;
    case OPTION_INT64:
    case OPTION_SIZE:
        *(int64_t *)field = value >= 0x1p63 ? INT64_MAX : (int64_t)value;
        break;
    default:
        *(double *)field = value;
    }
}

bool option_allows(const Option *option, double value)
{
    double most = option->most;
    for (const char *letter = option->choices; letter && *letter; letter++)
        most += *letter == '|';
    return value >= option->least && value <= most && (option->type == OPTION_REAL || value == floor(value));
}

Options default_options(void)
{
    Options options = {0};
    for (int k = 0; k < option_count; k++)
        option_store(&option_table[k], &options, option_table[k].initial);
    return options;
}

bool component_enabled(const Options *options, Component component)
{
    const bool kind_enabled[] = {[KIND_REDUCTION] = options->presolve,
                                 [KIND_SEPARATOR] = options->cuts,
                                 [KIND_HEURISTIC] = options->heuristics,
                                 [KIND_NODE_RULE] = true};
    return options->enabled[component] && kind_enabled[component_descriptions[component].kind];
}

/* The place spares the search in the release that wrote it. */
static const Option *option_named(const char *name, int place)
{
    if (place < option_count && strcmp(option_table[place].name, name) == 0)
        return &option_table[place];
    for (int k = 0; k < option_count; k++)
        if (strcmp(option_table[k].name, name) == 0)
            return &option_table[k];
    return NULL;
}

static void write_option(Wire *wire, const Option *option, const Options *options)
{
    double value = option_load(option, options);
    OptionText word = option->type == OPTION_CHOICE ? option_value_text(option, value) : (OptionText){""};
    wire_text(wire, &(char *){(char *)option->name});
    wire_text(wire, &(char *){word.text});
    wire_double(wire, &value);
}

/* An option or a choice that this release does not know leaves the default. */
static void read_option(Wire *wire, int place, Options *options)
{
    char *name = NULL, *word = NULL;
    double value = 0;
    wire_text(wire, &name);
    wire_text(wire, &word);
    wire_double(wire, &value);
    const Option *option = option_named(name, place);
    if (option && (*word ? option_parse(option, word, &value, &(Error){0})
                         : wire_require(wire, option_allows(option, value))))
        option_store(option, options, value);
    free(name);
    free(word);
}

/* Options and their choices go by name, since a checkpoint may be read by a release with others. */
void wire_options(Wire *wire, Options *options)
{
    int count = option_count;
    wire_count(wire, &count);
    if (wire->reading)
        *options = default_options();
    for (int k = 0; k < count; k++)
        if (wire->reading)
            read_option(wire, k, options);
        else
            write_option(wire, &option_table[k], options);
}
