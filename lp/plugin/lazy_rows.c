/* Constraints that only the plugin knows: they refuse solutions at the door, and then enter the LP. */
#include "lp/plugin/state.h"

#include "common/plugin/extra_rows.h"
#include "common/plugin/variables.h"
#include "lp/cutting.h"
#include "lp/debug.h"
#include "lp/entities/enforce.h"

bool hooks_have_lazy_rows(const Search *search)
{
    return HAS_HOOK(search, check);
}

Assignments *hooks_variables(const Search *search)
{
    return search->hooks ? search->hooks->instance.point : NULL;
}

Assignments *hooks_show_variables(Search *search, Assignments *variables)
{
    return plugin_show_variables(&search->hooks->instance, variables);
}

bool hooks_model_admits(Search *search, double *original_values, double *objective)
{
    return plugin_model_admits(search->hooks ? &search->hooks->instance : NULL, search->problem,
                               original_values, objective);
}

bool hooks_admit(Search *search, const double *original_values, bool satisfies_model)
{
    Hooks *hooks = search->hooks;
    if (!hooks)
        return satisfies_model;
    cut_list_clear(&hooks->lazy_rows);
    hooks->refused = satisfies_model
                         ? !plugin_admits(&hooks->instance, original_values, &hooks->lazy_rows)
                         : separate_extra_rows(&hooks->instance, original_values, &hooks->lazy_rows) > 0;
    search->statistics->components[PLUGIN_CUTS].found += hooks->lazy_rows.count;
    for (int k = 0; k < hooks->lazy_rows.count; k++)
        cutting_offer(search, hooks->lazy_rows.items[k]);
    return satisfies_model && !hooks->refused;
}

void hooks_note_incumbent(Search *search, const double *original_values)
{
    if (!search->hooks)
        return;
    /* A callback may be reading it, so it never moves. */
    int columns = search->problem->original->columns;
    if (!search->hooks->incumbent)
        search->hooks->incumbent = NEW(double, columns);
    memmove(search->hooks->incumbent, original_values, (size_t)columns * sizeof(double));
}

bool hooks_refused(const Search *search)
{
    return search->hooks && search->hooks->refused;
}

/* One that the LP already has is violated only by the LP's tolerance, and would come back for ever. */
static bool cuts_off_solution(const Search *search, const Cut *cut)
{
    const Relaxation *relaxation = &search->relaxation;
    for (int k = 0; k < relaxation->cuts.count; k++) {
        const Cut *row = relaxation->cuts.items[k].cut;
        if (row->rhs <= cut->rhs && cuts_have_same_entries(row, cut))
            return false;
    }
    return sparse_dot(cut->entries, search->values) +
               plugin_variable_activity(&search->hooks->instance, cut) >
           cut->rhs + EPSILON;
}

static Stage refuse_without_a_cut(Search *search)
{
    bool has_free_column[2] = {false, false};
    for (int column = 0; column < search->model->columns; column++)
        has_free_column[search->model->integer[column]] |= !domain_is_fixed(search->domain, column);
    if ((has_free_column[true] || unsettled_entity(search)) && !search->pricing)
        return STAGE_BRANCH;
    if (has_free_column[false] || search->pricing) {
        CoppiceCall call = call_begin(&search->hooks->instance, "check", 0, NULL);
        coppice_fail(
            &call, COPPICE_FAILED,
            "it refuses a point without adding a violated cut, and branching on columns cannot help");
    }
    return STAGE_CLOSED;
}

Stage hooks_enforce(Search *search)
{
    CutList *rows = &search->hooks->lazy_rows;
    if (search->halted || !drop_empty_cuts(search, rows)) {
        debug_check_pruning(search, "the plugin's check");
        return STAGE_CLOSED;
    }
    int added = 0;
    for (int k = 0; k < rows->count; k++) {
        if (cuts_off_solution(search, rows->items[k])) {
            cutting_add(search, &rows->items[k], 1);
            added++;
        }
    }
    if (added > 0)
        return STAGE_SOLVE;
    return hooks_branch(search, false) ? STAGE_CLOSED : refuse_without_a_cut(search);
}
