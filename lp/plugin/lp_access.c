/* A worker's LP, as its plugin reads it: the cuts and the rows of the tableau. */
#include "lp/plugin/state.h"

const CoppiceCut *show_cut(Search *search, ShownCuts *shown, Cut *cut)
{
    ShownCut *item = NEW(ShownCut, 1);
    item->cut = cut_retain(cut);
    item->view = plugin_cut_view(&search->hooks->instance, cut, search->values, &item->columns);
    array_push(shown, item);
    return &item->view;
}

void forget_shown_cuts(ShownCuts *shown)
{
    while (shown->count > 0) {
        ShownCut *item = shown->items[--shown->count];
        cut_release(item->cut);
        array_free(&item->columns);
        free(item);
    }
}

const CoppiceCut *show_lp_cut(void *context, int index)
{
    Search *search = context;
    Hooks *hooks = search->hooks;
    int present = search->relaxation.cuts.count;
    if (index < present)
        return show_cut(search, &hooks->shown, search->relaxation.cuts.items[index].cut);
    if (hooks->shows_dropped && index - present < hooks->dropped.count)
        return show_cut(search, &hooks->shown, hooks->dropped.items[index - present]);
    return NULL;
}

/* A row of the model as a cut on its nearer side. Gives the sign by which it has been turned. */
static Cut *tight_side(const Search *search, int index, double *sign)
{
    Row row = model_row(search->model, index);
    double activity = sparse_dot(row.entries, search->values);
    *sign = row.upper - activity <= activity - row.lower ? 1 : -1;
    double *value = NEW(double, row.entries.length);
    for (int k = 0; k < row.entries.length; k++)
        value[k] = *sign * row.entries.value[k];
    Cut *cut = cut_create((SparseVector){row.entries.length, row.entries.index, value},
                          *sign > 0 ? row.upper : -row.lower, SCOPE_GLOBAL, PLUGIN_CUTS);
    free(value);
    return cut;
}

static void add_to_tableau_row(Search *search, int row, double multiplier)
{
    Hooks *hooks = search->hooks;
    double sign = 1;
    Cut *cut = row < search->model->rows
                   ? tight_side(search, row, &sign)
                   : cut_retain(search->relaxation.cuts.items[row - search->model->rows].cut);
    const CoppiceCut *view = show_cut(search, &hooks->tableau_rows, cut);
    for (int k = 0; k < view->length; k++)
        hooks->coefficients.items[view->columns[k]] += sign * multiplier * view->values[k];
    array_push(&hooks->tableau_views, *view);
    array_push(&hooks->multipliers, sign * multiplier);
    cut_release(cut);
}

const CoppiceTableauRow *show_tableau_row(void *context, int column)
{
    Search *search = context;
    Hooks *hooks = search->hooks;
    int place = hooks->instance.place[column], rows = lp_row_count(search->relaxation.lp);
    if (place < 0 || search->pricing || relaxation_basis(&search->relaxation)[place] != BASIC)
        return NULL;
    double *multipliers = NEW(double, rows);
    bool found = lp_tableau_multipliers(search->relaxation.lp, place, multipliers);
    forget_shown_cuts(&hooks->tableau_rows);
    hooks->tableau_views.count = hooks->multipliers.count = 0;
    array_reserve(&hooks->coefficients, hooks->instance.view.columns);
    memset(hooks->coefficients.items, 0, (size_t)hooks->instance.view.columns * sizeof(double));
    for (int row = 0; found && row < rows; row++)
        if (multipliers[row] != 0)
            add_to_tableau_row(search, row, multipliers[row]);
    free(multipliers);
    hooks->tableau = (CoppiceTableauRow){hooks->coefficients.items, hooks->multipliers.count,
                                         hooks->multipliers.items, hooks->tableau_views.items};
    return found ? &hooks->tableau : NULL;
}
