#include "lp/rules/reduced_costs.h"

#include "common/base/clock.h"
#include "lp/rules/rules.h"

#define LEAST_REDUCED_COST 1e-6

typedef struct {
    int column;
    double reduced_cost;
    double resting_bound; /* the one that the reduced cost holds the column to */
} RestingColumn;

struct RootReducedCosts {
    double bound;
    ARRAY(RestingColumn) columns;
};

static RestingColumn resting_column(const Domain *domain, int column, double reduced_cost)
{
    return (RestingColumn){column, reduced_cost,
                           reduced_cost > 0 ? domain->lower[column] : domain->upper[column]};
}

/* Is there a tighter bound than these, when the objective has this much room? */
static bool implies_bound(RestingColumn resting, double room, const double *lower, const double *upper,
                          BoundChange *change)
{
    double magnitude = fabs(resting.reduced_cost);
    if (magnitude < LEAST_REDUCED_COST || !isfinite(resting.resting_bound))
        return false;
    double reach = floor(room / magnitude + DEFAULT_TOLERANCE);
    bool upward = resting.reduced_cost > 0;
    *change = (BoundChange){resting.column, upward, resting.resting_bound + (upward ? reach : -reach)};
    return reach < HUGE_VALUE &&
           (upward ? change->value < upper[resting.column] : change->value > lower[resting.column]);
}

static double room_above(const Search *search, double bound)
{
    if (!component_enabled(search->options, REDUCED_COST_FIXING))
        return INFINITY;
    return larger(search->incumbent.cutoff - bound, 0) + EPSILON * (1 + fabs(bound));
}

static int fix_by_reduced_costs(Search *search)
{
    Domain *domain = search->domain;
    const LpSolution *solution = lp_solution(search->relaxation.lp);
    double room = room_above(search, solution->bound);
    if (!isfinite(room))
        return RULE_SKIPPED;
    int tightened = 0;
    for (int k = 0; k < search->integers.count; k++) {
        int column = search->integers.items[k];
        double reduced_cost = solution->reduced_costs[column];
        BoundChange change;
        if (fabs(reduced_cost) * (domain->upper[column] - domain->lower[column]) > room &&
            implies_bound(resting_column(domain, column, reduced_cost), room, domain->lower, domain->upper,
                          &change)) {
            domain_tighten(domain, change, BY_OUTSIDE_ARGUMENT);
            tightened++;
        }
    }
    return tightened;
}

const NodeRule reduced_cost_fixing = {
    .component = REDUCED_COST_FIXING, .timing = AFTER_EACH_LP, .apply = fix_by_reduced_costs};

void remember_root_reduced_costs(Search *search)
{
    const LpSolution *solution = lp_solution(search->relaxation.lp);
    if (!search->root_reduced_costs)
        search->root_reduced_costs = NEW(RootReducedCosts, 1);
    RootReducedCosts *root = search->root_reduced_costs;
    root->bound = solution->bound;
    root->columns.count = 0;
    for (int k = 0; k < search->integers.count; k++) {
        int column = search->integers.items[k];
        if (solution->reduced_costs[column] != 0 && !domain_is_fixed(search->domain, column))
            array_push(&root->columns,
                       resting_column(search->domain, column, solution->reduced_costs[column]));
    }
}

void fix_by_root_reduced_costs(Search *search)
{
    const RootReducedCosts *root = search->root_reduced_costs;
    if (!root)
        return;
    double room = room_above(search, root->bound);
    if (!isfinite(room))
        return;
    Domain *domain = search->domain;
    double started = wall_seconds();
    int tightened = 0;
    for (int k = 0; k < root->columns.count; k++) {
        BoundChange change;
        if (implies_bound(root->columns.items[k], room, domain->global_lower, domain->global_upper,
                          &change)) {
            domain_tighten_globally(domain, change);
            tightened++;
        }
    }
    statistics_record_call(search->statistics, REDUCED_COST_FIXING, started, tightened);
}

void root_reduced_costs_free(RootReducedCosts *root)
{
    if (root)
        array_free(&root->columns);
    free(root);
}

void wire_root_reduced_costs(Wire *wire, Search *search)
{
    bool present = search->root_reduced_costs != NULL;
    wire_bool(wire, &present);
    if (!present)
        return;
    if (wire->reading || !search->root_reduced_costs) {
        root_reduced_costs_free(search->root_reduced_costs);
        search->root_reduced_costs = NEW(RootReducedCosts, 1);
    }
    RootReducedCosts *root = search->root_reduced_costs;
    wire_double(wire, &root->bound);
    wire_array(wire, &root->columns);
    for (int k = 0; k < root->columns.count; k++) {
        wire_index(wire, &root->columns.items[k].column, search->model->columns);
        wire_double(wire, &root->columns.items[k].reduced_cost);
        wire_double(wire, &root->columns.items[k].resting_bound);
    }
}
