#include "common/plugin/extra_rows.h"

#include "common/plugin/call.h"

enum { WORK_PER_ENTRY = 2 };

/* NOLINTNEXTLINE(readability-non-const-parameter): the callback's type */
static CoppiceCode accept_all(CoppiceCall *call, void *state, const double *values, bool *feasible)
{
    (void)call, (void)state, (void)values, (void)feasible;
    return COPPICE_OK;
}

CoppicePlugin plugin_for_brief(const CoppicePlugin *plugin, const PluginBrief *brief)
{
    CoppicePlugin seen = *plugin;
    if (brief->extra_rows.count > 0 && !seen.check)
        seen.check = accept_all;
    return seen;
}

int separate_extra_rows(PluginInstance *instance, const double *original_values, CutList *cuts)
{
    if (!instance->problem) /* the master, whose door has the whole model */
        return 0;
    const IntArray *rows = &instance->brief->extra_rows;
    double tolerance = instance->problem->options.feasibility_tolerance;
    int violated = 0;
    for (int k = 0; k < rows->count; k++) {
        Row row = model_row(instance->original, rows->items[k]);
        double activity = sparse_dot(row.entries, original_values);
        instance->statistics->counters[WORK] += WORK_PER_ENTRY * (int64_t)row.entries.length;
        bool above = activity > row.upper + tolerance;
        if (!above && activity >= row.lower - tolerance)
            continue;
        violated++;
        if (!cuts)
            continue;
        Cut *whole = tidy_cut(row.entries, above ? 1 : -1, above ? row.upper : row.lower, SCOPE_GLOBAL);
        array_push(cuts, plugin_cut_to_model(instance, whole, SCOPE_GLOBAL, PLUGIN_CUTS));
        cut_release(whole);
        instance->statistics->counters[EXTRA_ROWS_SEPARATED]++;
    }
    return violated;
}
