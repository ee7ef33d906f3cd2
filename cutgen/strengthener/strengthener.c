#include "cutgen/strengthener/strengthener.h"

enum { WORK_PER_TERM = 6, WORK_PER_CALL = 30 };

static bool has_fractional_term(const Knapsack *knapsack)
{
    for (int k = 0; k < knapsack->active; k++)
        if (distance_to_integer(knapsack->integers.items[k].value) > TIGHT)
            return true;
    return knapsack->free.count > 0;
}

static void keep_better(Strengthener *strengthener, Component source, Cut **best)
{
    const double *values = strengthener->draft.view->point->values;
    Cut *cut =
        draft_make_cut(&strengthener->draft, source, *best ? cut_efficacy(*best, values) + EPSILON : 0);
    if (cut) {
        cut_release(*best);
        *best = cut;
    }
}

static void try_knapsack(Strengthener *strengthener, const Base *base, const Origin *origins, Methods methods,
                         Component source, Cut **best)
{
    strengthener->draft.work += WORK_PER_CALL + WORK_PER_TERM * base->sum->length;
    Knapsack *knapsack = &strengthener->knapsack;
    if (!knapsack_substitute(knapsack, base, origins) || !has_fractional_term(knapsack))
        return;
    if ((methods & BY_ROUNDING) && draft_rounding(strengthener))
        keep_better(strengthener, source, best);
    if ((methods & BY_COVER) && draft_lifted_cover(strengthener))
        keep_better(strengthener, source, best);
}

static Cut *try_methods(Strengthener *strengthener, const Base *base, Methods methods, Component source)
{
    Cut *best = NULL;
    Methods direct = methods & (BY_ROUNDING | BY_COVER), on_flows = BY_ROUNDING | BY_COVER;
    if (direct)
        try_knapsack(strengthener, base, NULL, direct, source, &best);
    bool is_nearest;
    if (!(methods & BY_FLOW_COVER) || !choose_flow_cover(strengthener, base, &is_nearest))
        return best;
    if (is_nearest)
        on_flows &= ~direct;
    if (on_flows)
        try_knapsack(strengthener, base, strengthener->origins.items, on_flows, source, &best);
    return best;
}

static bool has_local_bounds(const Base *base)
{
    for (int k = 0; base->view->has_local_bounds && k < base->sum->length; k++) {
        const Variable *variable = &base->view->variables[base->sum->support[k]];
        if (variable->local[LOWER].scope != variable->bound[LOWER].scope ||
            variable->local[UPPER].scope != variable->bound[UPPER].scope)
            return true;
    }
    return false;
}

Cut *strengthen(Strengthener *strengthener, Base base, Methods methods, Component source)
{
    Cut *cut = try_methods(strengthener, &base, methods, source);
    if (cut || !has_local_bounds(&base))
        return cut;
    base.local = true;
    return try_methods(strengthener, &base, methods, source);
}

void strengthener_free(Strengthener *strengthener)
{
    knapsack_free(&strengthener->knapsack);
    draft_free(&strengthener->draft);
    array_free(&strengthener->ranking);
    array_free(&strengthener->cover);
    array_free(&strengthener->sums);
    array_free(&strengthener->origins);
    free(strengthener->arcs.items);
}
