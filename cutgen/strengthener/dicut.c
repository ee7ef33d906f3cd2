/* The dicut inequality of an equation. Measured from their bounds, its positive terms reach its demand, so
 * none needs to count for more than that, and a flow may give way to the demand times its opener. */
#include "cutgen/strengthener/strengthener.h"

#define LEAST_RELATIVE_DEMAND 1e-8 /* against its terms: less may be only rounding */

/* The bound that a variable of the base is measured from. A cancelled term takes the one that makes it
 * negative. */
static Side origin_of(const LpView *view, const LinearSum *base, int index)
{
    const Variable *variable = &view->variables[index];
    Opener opener;
    if (sum_has_cancelled(base, index))
        return sum_coefficient(base, index) > 0 ? UPPER : LOWER;
    double above = variable->value - variable->bound[LOWER].value;
    bool is_nearer_upper = variable->bound[UPPER].value - variable->value < above;
    return is_nearer_upper && !find_opener(view, index, &opener) ? UPPER : LOWER;
}

/* What the base's terms add up to, each measured from its origin; zero if one has none. */
static Coefficient demand_of(const LpView *view, const LinearSum *base)
{
    Coefficient demand = {0};
    for (int k = 0; k < base->length; k++) {
        int index = base->support[k];
        double bound = view->variables[index].bound[origin_of(view, base, index)].value;
        if (isfinite(bound))
            coefficient_add(&demand, -sum_coefficient(base, index) * bound);
        else if (!sum_has_cancelled(base, index))
            return (Coefficient){0};
    }
    return demand;
}

bool draft_dicut(Strengthener *strengthener, const LpView *view, const LinearSum *base, double least_demand)
{
    Draft *draft = &strengthener->draft;
    Coefficient total = demand_of(view, base);
    double demand = precise_value(total.total);
    draft->work += 3 * base->length;
    if (demand <= larger(least_demand, LEAST_RELATIVE_DEMAND * total.magnitude))
        return false;
    draft_begin(draft, view, -demand, SCOPE_GLOBAL);
    draft->rhs.magnitude = total.magnitude;
    for (int k = 0; k < base->length; k++) {
        int index = base->support[k];
        const Variable *variable = &view->variables[index];
        Side side = origin_of(view, base, index);
        double coefficient = sum_coefficient(base, index), bound = variable->bound[side].value;
        if (inward(side) * coefficient <= 0 || is_fixed(variable))
            continue;
        Opener opener;
        if (find_opener(view, index, &opener) &&
            demand * opener.value <= coefficient * (variable->value - bound) + TIGHT) {
            index = opener.column;
            coefficient = inward(opener.side) * demand;
            bound = view->variables[index].bound[opener.side].value;
        } else if (variable->integer) {
            coefficient = clamp(coefficient, -demand, demand);
        }
        draft_add(draft, index, -coefficient);
        coefficient_add(&draft->rhs, -coefficient * bound);
    }
    return true;
}
