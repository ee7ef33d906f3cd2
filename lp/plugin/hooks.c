/* The plugin's life on a worker, and its calls at a node other than for solutions and branching. */
#include "lp/plugin/state.h"

#include "common/base/clock.h"
#include "lp/debug.h"
#include "lp/incumbent.h"
#include "lp/path.h"

static void report_failure(void *context, const Error *error)
{
    search_halt(context, &(Message){.kind = MESSAGE_FAILURE, .failure = *error});
}

static int64_t work_so_far(void *context)
{
    return search_total_work(context);
}

static bool submit(void *context, const double *values)
{
    Search *search = context;
    ComponentStatistics *statistics = &search->statistics->components[PLUGIN_HEURISTIC];
    double before = search->incumbent.objective;
    statistics->found +=
        isfinite(submit_original_solution(search, values, search->hooks->instance.plugin->name));
    statistics->used += search->incumbent.objective < before;
    return search->incumbent.objective < before;
}

static const double *best_known(void *context)
{
    return ((const Search *)context)->hooks->incumbent;
}

static double cutoff(void *context)
{
    return ((const Search *)context)->incumbent.cutoff;
}

void hooks_create(Search *search)
{
    const CoppicePlugin *plugin = post_plugin(search->post);
    if (!plugin || !search->problem->plugin.name)
        return;
    Hooks *hooks = search->hooks = NEW(Hooks, 1);
    hooks->instance = (PluginInstance){.plugin = plugin,
                                       .statistics = search->statistics,
                                       .poll = post_poll(search->post), /* which says stop only for good */
                                       .random = {random_bits(&search->random)},
                                       .workers = post_role_count(search->post, ROLE_WORKER),
                                       .host = {.context = search,
                                                .fail = report_failure,
                                                .work = work_so_far,
                                                .submit = submit,
                                                .incumbent = best_known,
                                                .cutoff = cutoff,
                                                .cut = show_lp_cut,
                                                .tableau_row = show_tableau_row}};
    if (plugin->branch)
        search->relaxation.dropped = &hooks->dropped;
    plugin_start(&hooks->instance, search->problem);
    /* Two regions might each give up a solution for one that only the other holds. */
    hooks->instance.allows_dual_reductions &= !search->local;
}

void hooks_free(Hooks *hooks)
{
    if (!hooks)
        return;
    plugin_stop(&hooks->instance);
    node_view_free(&hooks->view);
    free(hooks->incumbent);
    cut_list_free(&hooks->lazy_rows);
    cut_list_free(&hooks->dropped);
    point_store_free(&hooks->extreme_points);
    array_free(&hooks->shown);
    array_free(&hooks->tableau_rows);
    array_free(&hooks->coefficients);
    array_free(&hooks->multipliers);
    array_free(&hooks->tableau_views);
    free(hooks);
}

void hooks_begin_node(Search *search)
{
    if (search->hooks)
        cut_list_clear(&search->hooks->dropped);
}

CoppiceCall begin_node_call(Search *search, const char *hook, unsigned permits)
{
    Hooks *hooks = search->hooks;
    const LpSolution *solution = lp_solution(search->relaxation.lp);
    CoppiceNode *node = show_node(&hooks->view, &hooks->instance,
                                  (NodeFacts){search->domain->lower, search->domain->upper, search->values,
                                              solution->reduced_costs, solution->duals});
    Bytes data = path_node_data(search);
    node->depth = path_branchings(search);
    node->solves = search->node_solves;
    node->data = data.data;
    node->data_size = data.size;
    return call_begin(&hooks->instance, hook, permits | MAY_SUBMIT | MAY_SET_DATA, node);
}

void end_node_call(Search *search, CoppiceCall *call)
{
    if (call->wishes.has_data)
        path_set_node_data(search, call->wishes.data);
    forget_shown_cuts(&search->hooks->shown);
    forget_shown_cuts(&search->hooks->tableau_rows);
    call_free(call);
}

bool take_bounds(const Search *search, const Wishes *wishes, BoundChanges *bounds)
{
    const PluginInstance *instance = &search->hooks->instance;
    for (int k = 0; k < wishes->bounds.count; k++) {
        BoundChange change = wishes->bounds.items[k];
        int place = instance->place[change.column];
        if (place < 0) {
            double excess = instance->fixed[change.column] - change.value;
            if ((change.upper ? excess : -excess) > search->options->feasibility_tolerance)
                return false;
            continue;
        }
        change.column = place;
        if (search->model->integer[place])
            change.value = change.upper ? floor(change.value + DEFAULT_TOLERANCE)
                                        : ceil(change.value - DEFAULT_TOLERANCE);
        if (!domain_implies(search->domain, change))
            array_push(bounds, change);
    }
    return !wishes->pruned;
}

bool cut_is_empty(const Search *search, const Cut *cut)
{
    return cut->entries.length == 0 && !(search->pricing && cut->packed.size > 0);
}

bool drop_empty_cuts(const Search *search, CutList *cuts)
{
    bool satisfied = true;
    int kept = 0;
    for (int k = 0; k < cuts->count; k++) {
        Cut *cut = cuts->items[k];
        if (!cut_is_empty(search, cut)) {
            cuts->items[kept++] = cut;
        } else {
            satisfied &= cut->rhs >= -search->options->feasibility_tolerance;
            cut_release(cut);
        }
    }
    cuts->count = kept;
    return satisfied;
}

static bool has_fixing(const Search *search)
{
    return HAS_HOOK(search, fix) && component_enabled(search->options, PLUGIN_FIXING);
}

bool hooks_fix_by_dominance(const Search *search)
{
    return has_fixing(search) && search->hooks->instance.allows_dual_reductions;
}

Stage hooks_fix(Search *search)
{
    if (!has_fixing(search) || search->domain->infeasible)
        return STAGE_BRANCH;
    double started = wall_seconds();
    CoppiceCall call = begin_node_call(search, "fix", MAY_TIGHTEN);
    BoundChanges bounds = {0};
    bool open =
        !CALL(&call, fix, call.instance->state, call.node) || take_bounds(search, &call.wishes, &bounds);
    int moved = 0;
    for (int k = 0; open && k < bounds.count; k++) {
        open = domain_tighten(search->domain, bounds.items[k], BY_OUTSIDE_ARGUMENT);
        moved += domain_implies(search->domain, bounds.items[k]);
    }
    array_free(&bounds);
    end_node_call(search, &call);
    statistics_record_call(search->statistics, PLUGIN_FIXING, started, moved);
    const char *name = component_descriptions[PLUGIN_FIXING].name;
    if (!open) {
        debug_check_pruning(search, name);
        return STAGE_CLOSED;
    }
    debug_check_node(search, name);
    return moved == 0 ? STAGE_BRANCH : search_propagate(search) ? STAGE_SOLVE : STAGE_CLOSED;
}

void hooks_run_heuristic(Search *search)
{
    if (!HAS_HOOK(search, heuristic) || !component_enabled(search->options, PLUGIN_HEURISTIC))
        return;
    double started = wall_seconds();
    CoppiceCall call = begin_node_call(search, "heuristic", 0);
    Activity activity = post_turn_to(search->post, ACTIVITY_HEURISTICS);
    CALL(&call, heuristic, call.instance->state, call.node);
    post_turn_to(search->post, activity);
    end_node_call(search, &call);
    statistics_record_call(search->statistics, PLUGIN_HEURISTIC, started, 0);
}

bool hooks_keep_cutting(Search *search, bool go_on)
{
    if (!HAS_HOOK(search, keep_cutting))
        return go_on;
    CoppiceCall call = begin_node_call(search, "keep_cutting", 0);
    bool answered = CALL(&call, keep_cutting, call.instance->state, call.node, &go_on);
    end_node_call(search, &call);
    return answered && go_on;
}

void hooks_separate(Search *search, CutList *found)
{
    if (!HAS_HOOK(search, separate_with_tableau) || !component_enabled(search->options, PLUGIN_CUTS))
        return;
    double started = wall_seconds();
    CoppiceCall call =
        begin_node_call(search, "separate_with_tableau", MAY_CUT | MAY_CUT_LOCALLY | MAY_READ_TABLEAU);
    if (CALL(&call, separate_with_tableau, call.instance->state, call.node))
        plugin_take_cuts(call.instance, &call.wishes, search->domain->level, PLUGIN_CUTS, found);
    drop_empty_cuts(search, found);
    statistics_record_call(search->statistics, PLUGIN_CUTS, started, call.wishes.cuts.count);
    end_node_call(search, &call);
}

/* A lifted cut holds no more widely than the one that it came from. */
static void lift(Search *search, CoppiceCall *call, Cut *cut, CutList *lifted)
{
    int first = lifted->count;
    if (cut->source == PLUGIN_CUTS &&
        CALL(call, lift, call->instance->state, call->node, show_cut(search, &search->hooks->shown, cut)))
        plugin_take_cuts(call->instance, &call->wishes, search->domain->level, PLUGIN_CUTS, lifted);
    cut_list_clear(&call->wishes.cuts);
    drop_empty_cuts(search, lifted);
    for (int k = first; k < lifted->count; k++)
        lifted->items[k]->scope = (Scope)larger(lifted->items[k]->scope, cut->scope);
    if (lifted->count == first)
        array_push(lifted, cut_retain(cut));
}

void hooks_lift(Search *search, CutList *cuts)
{
    if (!HAS_HOOK(search, lift) || cuts->count == 0)
        return;
    double started = wall_seconds();
    CoppiceCall call = begin_node_call(search, "lift", MAY_CUT | MAY_CUT_LOCALLY);
    CutList lifted = {0};
    for (int k = 0; k < cuts->count; k++)
        lift(search, &call, cuts->items[k], &lifted);
    end_node_call(search, &call);
    cut_list_free(cuts);
    *cuts = lifted;
    search->statistics->components[PLUGIN_CUTS].seconds += wall_seconds() - started;
}
