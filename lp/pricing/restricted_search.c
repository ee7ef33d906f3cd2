#include "lp/pricing/restricted_search.h"

#include "common/base/clock.h"
#include "common/model/builder.h"
#include "lp/incumbent.h"
#include "lp/pricing/restricted.h"

enum { MOST_NODES = 500, LEAST_WORK = 20000000 };
#define WORK_SHARE 0.5 /* of the search's, while each call improves the incumbent */

/* The LP within the global bounds, with the cuts that hold everywhere. */
static Model *restricted_mip(const Search *search)
{
    const Restricted *restricted = search->relaxation.restricted;
    const Model *model = restricted_model(restricted);
    int core = search->model->columns;
    ModelBuilder builder = {.offset = model->offset};
    for (int column = 0; column < model->columns; column++)
        builder_add_column(&builder, NULL, model->cost[column],
                           column < core ? search->domain->global_lower[column] : 0,
                           column < core ? search->domain->global_upper[column]
                                         : restricted->columns.items[column - core].variable->upper,
                           model->integer[column]);
    for (int index = 0; index < lp_row_count(search->relaxation.lp); index++) {
        if (index >= model->rows &&
            search->relaxation.cuts.items[index - model->rows].cut->scope != SCOPE_GLOBAL)
            continue;
        Row row = lp_row(search->relaxation.lp, index);
        int place = builder_add_row(&builder, NULL, row.lower, row.upper);
        for (int k = 0; k < row.entries.length; k++)
            builder_add_entry(&builder, place, row.entries.index[k], row.entries.value[k]);
    }
    return builder_finish(&builder);
}

static bool submit(Search *search, const double *values)
{
    const Restricted *restricted = search->relaxation.restricted;
    Assignments point = {0};
    for (int k = 0; k < restricted->columns.count; k++)
        if (values[search->model->columns + k] != 0)
            array_push(&point, (Assignment){variable_retain(restricted->columns.items[k].variable),
                                            values[search->model->columns + k]});
    double before = search->incumbent.objective;
    submit_priced_solution(search, values, &point, "restricted-master");
    assignments_free(&point);
    return search->incumbent.objective < before;
}

void search_restricted_master(Search *search, RestrictedSearch *record)
{
    int64_t variables = search->statistics->components[PRICING].used;
    double share = WORK_SHARE * (double)(record->improvements + 1) / (double)(record->calls + 1);
    int64_t budget = (int64_t)(share * (double)(search_work(search) - record->work)) - record->work;
    if (!component_enabled(search->options, RESTRICTED_MASTER) || variables == record->variables_seen ||
        (record->calls > 0 && budget < record->work / record->calls))
        return;
    double started = wall_seconds();
    Model *model = restricted_mip(search);
    Options options = default_options();
    options.seed = search->options->seed + record->calls;
    options.feasibility_tolerance = search->options->feasibility_tolerance;
    options.integrality_tolerance = search->options->integrality_tolerance;
    SubMipResult result =
        search->solve_sub_mip(&(SubMip){.model = model,
                                        .options = &options,
                                        .cutoff = search->incumbent.cutoff,
                                        .node_limit = MOST_NODES,
                                        .work_limit = budget > LEAST_WORK ? budget : LEAST_WORK,
                                        .poll = search->poll});
    bool improved = result.values && submit(search, result.values);
    *record = (RestrictedSearch){record->work + result.work, record->calls + 1,
                                 record->improvements + improved, variables};
    search->other_work += result.work;
    search->statistics->components[RESTRICTED_MASTER].used += improved;
    statistics_record_call(search->statistics, RESTRICTED_MASTER, started, result.values != NULL);
    free(result.values);
    model_free(model);
}
