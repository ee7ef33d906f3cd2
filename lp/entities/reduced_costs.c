/* Reduced cost fixing for entities: at each new incumbent, the root's reduced costs rule out the cases that
 * cost more than the objective has room for. Those of other nodes do not repay the bounds that they move. */
#include "lp/entities/reduced_costs.h"

#include "lp/entities/enforce.h"

enum { WORK_PER_MEMBER = 20 };

static double room(const PricedBox *proof)
{
    return larger(proof->cutoff - proof->bound, 0) + DEFAULT_TOLERANCE + EPSILON * fabs(proof->bound);
}

/* What the LP's proof charges for a value of a column: its reduced cost times the way from the bound that the
 * proof takes it to be at. */
static double charge(const PricedBox *proof, int column, double value)
{
    double rate = proof->reduced_costs[column], resting = (rate > 0 ? proof->lower : proof->upper)[column];
    return rate == 0 || isinf(resting) ? 0 : rate * (value - resting);
}

static void narrow_semicontinuous(const PricedBox *proof, const Entity *entity, Box box,
                                  BoundChanges *implied)
{
    int column = entity->column;
    double threshold = entity->lower > 0 ? entity->lower : entity->upper;
    if (proof->reduced_costs[column] * threshold > 0 && charge(proof, column, threshold) > room(proof))
        box_confine(box, column, 0, 0, implied);
    if (charge(proof, column, 0) > room(proof))
        box_confine(box, column, entity->lower, entity->upper, implied);
}

/* The members add up to 1, so a window costs at least its least reduced cost. A member goes if every window
 * that holds it is too dear. */
static void narrow_convex_set(const PricedBox *proof, const Entity *set, Box box, BoundChanges *implied)
{
    double base = 0;
    for (int k = 0; k < set->length; k++)
        base += charge(proof, set->index[k], 0);
    int reach = set->kind == ENTITY_SOS2;
    for (int k = 0; k < set->length; k++) {
        double least = INFINITY;
        for (int j = k - reach; box.upper[set->index[k]] > 0 && j <= k + reach; j++)
            if (j >= 0 && j < set->length && box.upper[set->index[j]] > 0)
                least = smaller(least, proof->reduced_costs[set->index[j]]);
        if (isfinite(least) && base + least > room(proof))
            box_confine(box, set->index[k], 0, 0, implied);
    }
}

static void narrow(Search *search)
{
    Enforcer *enforcer = search->enforcer;
    const Entities *entities = &search->model->entities;
    PricedBox *root = &enforcer->root;
    Box box = {search->domain->global_lower, search->domain->global_upper, 0};
    root->cutoff = search->incumbent.cutoff;
    enforcer->implied.count = 0;
    for (int k = 0; k < entities->count; k++) {
        if (entities->items[k].kind == ENTITY_SEMICONTINUOUS)
            narrow_semicontinuous(root, &entities->items[k], box, &enforcer->implied);
        else if (has_convexity_row(search->model, &entities->items[k]))
            narrow_convex_set(root, &entities->items[k], box, &enforcer->implied);
    }
    search->other_work += WORK_PER_MEMBER * (int64_t)enforcer->uses.start[search->model->columns];
}

static void remember_root(Search *search)
{
    const LpSolution *solution = lp_solution(search->relaxation.lp);
    int columns = search->model->columns;
    priced_box_free(&search->enforcer->root);
    search->enforcer->root =
        (PricedBox){COPY(solution->reduced_costs, columns), COPY(search->domain->lower, columns),
                    COPY(search->domain->upper, columns), solution->bound, INFINITY};
}

void priced_box_free(PricedBox *proof)
{
    free(proof->reduced_costs);
    free(proof->lower);
    free(proof->upper);
}

static int apply(Search *search)
{
    Enforcer *enforcer = search->enforcer;
    if (!enforcer)
        return RULE_SKIPPED;
    if (search->domain->level == 0)
        remember_root(search);
    if (!enforcer->root.reduced_costs || search->incumbent.cutoff >= enforcer->root.cutoff)
        return RULE_SKIPPED;
    narrow(search);
    for (int k = 0; k < enforcer->implied.count; k++)
        domain_tighten_globally(search->domain, enforcer->implied.items[k]);
    return enforcer->implied.count;
}

const NodeRule entity_fixing = {.component = REDUCED_COST_FIXING, .timing = AFTER_EACH_LP, .apply = apply};
