#include "lp/selection/selection.h"

static const NodeStrategy *const strategies[NODE_SELECTIONS] = {
    [SELECT_PLUNGING] = &plunging_strategy,
    [SELECT_LIFO] = &lifo_strategy,
    [SELECT_EXTENDED_LIFO] = &extended_lifo_strategy,
    [SELECT_BREADTH_FIRST] = &breadth_first_strategy,
    [SELECT_BEST_BOUND] = &best_bound_strategy,
    [SELECT_WORST_BOUND] = &worst_bound_strategy,
    [SELECT_PERIODIC_BEST] = &periodic_best_strategy,
    [SELECT_LEAST_INFEASIBILITY] = &least_infeasibility_strategy,
    [SELECT_BEST_PROJECTION] = &best_projection_strategy,
    [SELECT_BEST_ESTIMATE] = &best_estimate_strategy,
    [SELECT_PERCENTAGE_ERROR] = &percentage_error_strategy,
    [SELECT_MIXED_PROJECTION] = &mixed_projection_strategy,
    [SELECT_MIXED_ESTIMATE] = &mixed_estimate_strategy,
    [SELECT_MIXED_ERROR] = &mixed_error_strategy,
};

static PlungeRule *const plunge_rules[] = {[PLUNGE_OFF] = NULL,
                                           [PLUNGE_NEAR] = plunge_while_near,
                                           [PLUNGE_LEAF] = plunge_to_leaf,
                                           [PLUNGE_NODES] = plunge_for_some_nodes,
                                           [PLUNGE_BOUND] = plunge_within_bound};

NodeStrategy choose_strategy(const Options *options, const Standing *standing)
{
    if (!options || options->sub_mip.depth > 0)
        return plunging_strategy;
    bool has_changed = standing->has_solution && options->later_node_selection != SELECT_SAME;
    const NodeStrategy *named =
        strategies[has_changed ? options->later_node_selection : options->node_selection];
    NodeStrategy strategy = named->follows ? *named->follows(standing) : *named;
    if (options->plunge != PLUNGE_AUTO)
        strategy.plunges = plunge_rules[options->plunge];
    if (options->best_bound_interval > 0)
        strategy.best_interval = options->best_bound_interval;
    return strategy;
}
