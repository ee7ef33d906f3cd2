#include "lp/rules/rules.h"

#include "common/base/clock.h"
#include "lp/debug.h"
#include "lp/entities/reduced_costs.h"

static const NodeRule *const table[] = {&orbital_fixing, &entity_fixing, &reduced_cost_fixing, &node_probing};

bool apply_node_rules(Search *search, RuleTiming timing)
{
    bool moved = false;
    for (int k = 0; k < COUNT_OF(table) && !search->domain->infeasible; k++) {
        if (table[k]->timing != timing || !component_enabled(search->options, table[k]->component))
            continue;
        double started = wall_seconds();
        int tightened = table[k]->apply(search);
        if (tightened != RULE_SKIPPED)
            statistics_record_call(search->statistics, table[k]->component, started, tightened);
        debug_check_node(search, component_descriptions[table[k]->component].name);
        if (tightened > 0) {
            search_propagate(search);
            debug_check_node(search, component_descriptions[PROPAGATION].name);
        }
        moved |= tightened > 0 || search->domain->infeasible;
    }
    return moved;
}
