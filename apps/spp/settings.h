/* The plugin's options. One list gives their declarations, the fields that hold them, and their reading. */
#pragma once

#include "reduce.h"

/* A choice is held as its place in the list of words. */
// clang-format off
#define FOR_EACH_SPP_OPTION(SWITCH, CHOICE, COUNT, SHARE) \
    CHOICE(reduce, "reduce", "fast", "off|fast|maximal", "the strategy of the first Reduce()") \
    SWITCH(dupc, "dupc", "on", "remove duplicate columns") \
    CHOICE(sumc, "sumc", "on", "off|on|exhaustive", "remove columns that are sums of others") \
    SWITCH(clext, "clext", "on", "remove columns that extend the clique of a row") \
    SWITCH(domr, "domr", "on", "remove rows that contain another") \
    SWITCH(singl, "singl", "on", "fix the only column of a row") \
    SWITCH(dtwo, "dtwo", "on", "merge the two columns by which two rows differ") \
    CHOICE(fixing, "fixing", "fast", "off|fast|maximal", "the strategy of Reduce() in the tree") \
    SHARE(fixing_share, "fixing.share", "0.02", "of the columns, fixed since the last Reduce(), that calls for the next") \
    \
    CHOICE(heuristic, "heuristic", "auto", "off|on|auto", "the heuristic before the search; auto is for wide matrices") \
    SWITCH(tree_heuristic, "heuristic.tree", "on", "the heuristic in the tree") \
    SHARE(heuristic_share, "heuristic.share", "0.2", "of the columns, fixed since it last ran, that calls for it again") \
    SHARE(heuristic_gap, "heuristic.gap", "0", "it rests at nodes that are within this gap of the incumbent") \
    SHARE(heuristic_effort, "heuristic.effort", "0.05", "the most of a worker's effort that it takes") \
    COUNT(major_rounds, "heuristic.rounds", "10", 1000000, "the most searches for a solution before the tree") \
    SWITCH(cost_fixing, "heuristic.reduced-costs", "on", "fix columns by their reduced costs") \
    COUNT(core, "heuristic.core", "20", 1000000, "begin with this many columns for each row, by reduced cost; 0 for all") \
    SWITCH(sub_mip, "heuristic.sub-mip", "on", "before the tree, also solve a small core as a MIP") \
    COUNT(finishing_rows, "heuristic.finish", "150", 1000000, "a dive is finished as a MIP once it has halved the rows to this many") \
    CHOICE(ones, "heuristic.ones", "adaptive", "ignore|lock|fix|adaptive", "what becomes of columns at one in the LP") \
    SHARE(ones_share, "heuristic.ones-share", "0.75", "of the LP's nonzeros, that must be ones for adaptive to fix them") \
    SHARE(step_share, "heuristic.step", "0.05", "of the columns, to remove between two LPs") \
    SWITCH(follow_on, "heuristic.follow-on", "on", "lock rows that the LP covers together") \
    SHARE(follow_on_high, "heuristic.follow-on-high", "0.99", "the first threshold for that") \
    SHARE(follow_on_low, "heuristic.follow-on-low", "0.59", "the last threshold") \
    SHARE(follow_on_rows, "heuristic.follow-on-rows", "1", "of the rows, that are compared") \
    CHOICE(follow_on_order, "heuristic.follow-on-order", "large-absolute", SPP_ROW_ORDERS, "of those rows, by their duals") \
    CHOICE(row_order, "heuristic.row-order", "random", SPP_ROW_ORDERS, "of the rows that lose unattractive columns") \
    SHARE(row_share, "heuristic.rows", "0.25", "of the rows, that lose them in a step") \
    SHARE(row_threshold, "heuristic.row-threshold", "1", "a row keeps its best columns until their values reach this") \
    SHARE(unattractive_share, "heuristic.unattractive", "0.1", "of its other columns, that it loses") \
    CHOICE(significance, "heuristic.significance", "reduced-cost", "reduced-cost|cost-per-entry", "what ranks them") \
    COUNT(protected_length, "heuristic.protect-length", "0", 1000000, "unmark columns of at most this many entries") \
    CHOICE(protection, "heuristic.protect", "basic", "none|nonzero|basic", "unmark these columns of the LP") \
    \
    CHOICE(cutting, "cutting", "auto", "on|auto", "rounds of cuts; auto makes none on a wide matrix, where cuts are dense") \
    SWITCH(star_cliques, "star-cliques", "on", "separate cliques within the star of each node") \
    SWITCH(row_cliques, "row-cliques", "on", "separate cliques that extend a row") \
    SWITCH(odd_holes, "odd-holes", "off", "separate sequentially lifted odd holes") \
    SWITCH(packing_holes, "packing-holes", "off", "separate packing odd holes") \
    SWITCH(cover_holes, "cover-holes", "off", "separate cover odd holes") \
    SWITCH(antiholes, "antiholes", "off", "separate lifted odd antiholes") \
    SWITCH(wheels, "wheels", "off", "separate wheels") \
    SHARE(least_violation, "violation", "0.01", "the least that makes a cut") \
    COUNT(enumeration_limit, "clique-enumeration", "16", 64, "with more candidates, a clique grows greedily") \
    CHOICE(star_order, "star-order", "least-degree", "least-degree|most-degree|most-value", "the next node of the star method") \
    COUNT(deepest_level, "hole-levels", "10", 100, "of a level graph; level k has holes of length 2k + 1") \
    COUNT(most_hubs, "hole-hubs", "100", 500, "the most candidates for lifting within the fractional graph") \
    CHOICE(after_hole, "hole-found", "next-level", "go-on|next-level|next-graph", "what follows a violated hole") \
    SWITCH(lift, "lift", "on", "lift cuts to the other columns as they enter the LP") \
    COUNT(lift_limit, "lift.limit", "200", 1000, "the most columns of positive reduced cost that a cut gains") \
    \
    SWITCH(branching, "branching", "on", "branch on the candidates below, and not in the solver's way") \
    COUNT(follow_on_candidates, "branching.follow-on", "0", 1000, "candidates that are pairs of rows") \
    SHARE(pair_low, "branching.follow-on-low", "0.6", "the least that the LP covers such a pair together") \
    SHARE(pair_high, "branching.follow-on-high", "0.8", "the most") \
    COUNT(threshold_candidates, "branching.threshold", "0", 1000, "candidates that are the largest columns of a row") \
    SHARE(threshold, "branching.threshold-value", "0.65", "what their values add up to") \
    COUNT(slack_candidates, "branching.slack-cliques", "0", 1000, "candidates that are slack clique cuts") \
    COUNT(variable_candidates, "branching.variables", "12", 1000, "candidates that are columns; 0 fills up to five") \
    CHOICE(variable_rule, "branching.variable-rule", "displacement", "half|one|mixed|displacement", \
           "near a half and dear; near one and cheap; that if any is near one; most LP value moved")
// clang-format on

#define SPP_ROW_ORDERS "random|large|small|large-absolute|small-absolute"
enum { ORDER_RANDOM, ORDER_LARGE, ORDER_SMALL, ORDER_LARGE_ABSOLUTE, ORDER_SMALL_ABSOLUTE };
enum { SUMC_OFF, SUMC_ON, SUMC_EXHAUSTIVE };
enum { HEURISTIC_OFF, HEURISTIC_ON, HEURISTIC_AUTO };
enum { CUTTING_ON, CUTTING_AUTO };
enum { ONES_IGNORE, ONES_LOCK, ONES_FIX, ONES_ADAPTIVE };
enum { BY_REDUCED_COST, BY_COST_PER_ENTRY };
enum { PROTECT_NONE, PROTECT_NONZERO, PROTECT_BASIC };
enum { STAR_LEAST_DEGREE, STAR_MOST_DEGREE, STAR_MOST_VALUE };
enum { FOUND_GO_ON, FOUND_NEXT_LEVEL, FOUND_NEXT_GRAPH };
enum { RULE_HALF, RULE_ONE, RULE_MIXED, RULE_DISPLACEMENT };

#define SPP_BOOL_FIELD(field, ...) bool field;
#define SPP_INT_FIELD(field, ...) int field;
#define SPP_DOUBLE_FIELD(field, ...) double field;
typedef struct { /* NOLINT(clang-analyzer-optin.performance.Padding): the fields are in the user's order */
    FOR_EACH_SPP_OPTION(SPP_BOOL_FIELD, SPP_INT_FIELD, SPP_INT_FIELD, SPP_DOUBLE_FIELD)
} SppSettings;

extern const CoppicePluginOption spp_options[];

SppSettings spp_read_settings(CoppiceCall *call);
SppReducer spp_reducer(CoppiceCall *call, const SppSettings *settings, int strategy);

// clang-format off
#define FOR_EACH_SPP_COUNTER(X) \
    X(STAR_CLIQUES, "star_cliques") X(ROW_CLIQUES, "row_cliques") X(ODD_HOLES, "odd_holes") \
    X(PACKING_HOLES, "packing_holes") X(COVER_HOLES, "cover_holes") X(ANTIHOLES, "antiholes") \
    X(WHEELS, "wheels") X(LIFTED_COLUMNS, "lifted_columns") X(TREE_FIXINGS, "tree_fixings") \
    X(DIVES, "heuristic_runs") X(SOLUTIONS, "heuristic_solutions") \
    X(FOLLOW_ON_CANDIDATES, "follow_on_candidates") X(THRESHOLD_CANDIDATES, "threshold_candidates") \
    X(SLACK_CANDIDATES, "slack_clique_candidates") X(VARIABLE_CANDIDATES, "variable_candidates")
// clang-format on

#define SPP_COUNTER_IDENTIFIER(identifier, name) SPP_##identifier,
typedef enum { FOR_EACH_SPP_COUNTER(SPP_COUNTER_IDENTIFIER) SPP_COUNTERS } SppCounter;
