/* Eső's set partitioning solver: the table of its callbacks, and those for cuts and branching. */
#include "branching.h"
#include "drawing.h"
#include "separation.h"
#include "state.h"

static void destroy(void *given)
{
    SppState *state = given;
    spp_file_free(&state->file);
    spp_matrix_free(&state->matrix);
    spp_lifter_free(state->lifter);
    free(state->kept);
    free(state);
}

static SppLifter *lifter_of(CoppiceCall *call, SppState *state)
{
    if (!state->lifter)
        state->lifter = spp_lifter_create(coppice_call_model(call));
    return state->lifter;
}

/* A packing or cover hole travels and is pooled as its family and its rows. */
static void send_cut(void *context, const SppCut *cut)
{
    CoppiceCall *call = context;
    coppice_count(call, (int)cut->family, 1);
    if (cut->weights) {
        coppice_add_cut(call, COPPICE_GLOBAL, -INFINITY, cut->side, cut->count, cut->items, cut->weights);
        return;
    }
    int *packed = SPP_NEW(int, cut->count + 1);
    packed[0] = (int)cut->family;
    memcpy(packed + 1, cut->items, (size_t)cut->count * sizeof(int));
    coppice_add_packed_cut(call, COPPICE_GLOBAL, packed, (size_t)(cut->count + 1) * sizeof(int));
    free(packed);
}

/* Over all columns that are left in any node, so that a cover hole holds everywhere. */
static CoppiceCode expand_cut(CoppiceCall *call, void *given, const void *packed, size_t size)
{
    const SppState *state = given;
    int *numbers = memcpy(coppice_allocate(size, 1), packed, size),
        *columns = SPP_NEW(int, state->kept_count);
    double *weights = SPP_NEW(double, state->kept_count), side;
    SppCut hole = {
        .family = (SppCounter)numbers[0], .count = (int)(size / sizeof(int)) - 1, .items = numbers + 1};
    int length = spp_expand_hole(coppice_call_model(call), &hole, state->kept_count, state->kept, columns,
                                 weights, &side);
    coppice_add_cut(call, COPPICE_GLOBAL, -INFINITY, side, length, columns, weights);
    coppice_add_work(call, 20 * (int64_t)state->kept_count);
    free(numbers);
    free(columns);
    free(weights);
    return COPPICE_OK;
}

static CoppiceCode separate(CoppiceCall *call, SppState *state, const CoppiceNode *node, bool enabled,
                            void (*separator)(SppSeparation *))
{
    if (!enabled)
        return COPPICE_OK;
    SppGraph graph =
        spp_graph(coppice_call_model(call), node->values, node->fractional_count, node->fractional);
    SppSeparation separation = {.graph = &graph,
                                .settings = &state->settings,
                                .lifter = lifter_of(call, state),
                                .call = call,
                                .random = (uint64_t)ldexp(coppice_random(call), 53),
                                .receive = send_cut,
                                .context = call};
    separator(&separation);
    coppice_add_work(call, separation.work + 200 * (int64_t)graph.nodes);
    spp_graph_free(&graph);
    return COPPICE_OK;
}

#define SEPARATOR(name, enabled)                                                                             \
    static CoppiceCode name(CoppiceCall *call, void *state, const CoppiceNode *node)                         \
    {                                                                                                        \
        const SppSettings *settings = &((SppState *)state)->settings;                                        \
        return separate(call, state, node, enabled, spp_separate_##name);                                    \
    }
SEPARATOR(star_cliques, settings->star_cliques)
SEPARATOR(row_cliques, settings->row_cliques)
SEPARATOR(holes, settings->odd_holes || settings->packing_holes)
SEPARATOR(cover_holes, settings->cover_holes)
SEPARATOR(antiholes, settings->antiholes)
SEPARATOR(wheels, settings->wheels)

static CoppiceCode keep_cutting(CoppiceCall *call, void *given, const CoppiceNode *node, bool *go_on)
{
    (void)call;
    (void)node;
    const SppState *state = given;
    *go_on &= state->settings.cutting == CUTTING_ON || !state->wide;
    return COPPICE_OK;
}

static CoppiceCode lift(CoppiceCall *call, void *given, const CoppiceNode *node, const CoppiceCut *cut)
{
    SppState *state = given;
    if (!state->settings.lift || cut->packed)
        return COPPICE_OK;
    SppLifter *lifter = lifter_of(call, state);
    int gained = spp_lift_cut(lifter, node, cut, state->settings.lift_limit);
    if (gained > 0)
        coppice_add_cut(call, COPPICE_GLOBAL, -INFINITY, lifter->side, lifter->count, lifter->columns,
                        lifter->weights);
    coppice_count(call, SPP_LIFTED_COLUMNS, gained);
    coppice_add_work(call, lifter->work);
    lifter->work = 0;
    return COPPICE_OK;
}

static CoppiceCode branch(CoppiceCall *call, void *given, const CoppiceNode *node)
{
    const SppState *state = given;
    if (state->settings.branching && !node->suits_kernel && node->fractional_count > 0)
        spp_add_candidates(call, &state->settings, node);
    return COPPICE_OK;
}

/* Until there is a solution, the dive takes the one-child, which decides more. */
static CoppiceCode choose_child(CoppiceCall *call, void *state, const CoppiceCandidate *chosen, int *child)
{
    (void)state;
    if (!coppice_incumbent(call) && !chosen->children[1].pruned)
        *child = 1;
    return COPPICE_OK;
}

#define COUNTER_NAME(identifier, name) name,
static const char *const counters[] = {FOR_EACH_SPP_COUNTER(COUNTER_NAME) NULL};

static const CoppiceSeparator separators[] = {
    {.name = "star-cliques", .separate = star_cliques},
    {.name = "row-cliques", .separate = row_cliques},
    {.name = "odd-holes", .separate = holes},
    {.name = "cover-holes", .separate = cover_holes},
    {.name = "antiholes", .separate = antiholes},
    {.name = "wheels", .separate = wheels},
    {0},
};

/* Many short trials choose better than a few long ones. The solver's general methods repeat what the plugin
 * does, at a higher cost; only RINS and vector length diving stay on. */
static const char *const defaults[] = {
    "branching.candidate-iterations=20",
    "presolve.probing=off",
    "presolve.clique-merging=off",
    "presolve.sparsify=off",
    "node-probing=off",
    "cuts.gomory=off",
    "cuts.mir=off",
    "cuts.cover=off",
    "cuts.flow-cover=off",
    "cuts.path-mixing=off",
    "cuts.cutset=off",
    "cuts.clique=off",
    "cuts.odd-cycle=off",
    "cuts.zero-half=off",
    "cuts.implied-bound=off",
    "heuristics.feasibility-jump=off",
    "heuristics.rounding=off",
    "heuristics.shifting=off",
    "heuristics.propagation-rounding=off",
    "heuristics.total-rounding=off",
    "heuristics.octane=off",
    "heuristics.fractional-diving=off",
    "heuristics.coefficient-diving=off",
    "heuristics.line-search-diving=off",
    "heuristics.guided-diving=off",
    "heuristics.pseudocost-diving=off",
    "heuristics.objective-pseudocost-diving=off",
    "heuristics.root-solution-diving=off",
    "heuristics.feasibility-pump=off",
    "heuristics.one-opt=off",
    "heuristics.rens=off",
    "heuristics.reduced-cost-search=off",
    "heuristics.rss=off",
    "heuristics.rss-total-rounding=off",
    "heuristics.local-rounding=off",
    "heuristics.local-branching=off",
    "heuristics.crossover=off",
    "heuristics.mutation=off",
    NULL,
};

const CoppicePlugin spp_plugin = {
    COPPICE_PLUGIN_HEADER,
    .name = "spp",
    .options = spp_options,
    .defaults = defaults,
    .counters = counters,
    .read = spp_read,
    .formulate = spp_formulate,
    .preprocess = spp_preprocess,
    .upper_bound = spp_upper_bound,
    .pack = spp_pack,
    .print_solution = spp_print_solution,
    .unpack = spp_unpack,
    .destroy = destroy,
    .fix = spp_fix,
    .heuristic = spp_heuristic,
    .keep_cutting = keep_cutting,
    .lift = lift,
    .branch = branch,
    .choose_child = choose_child,
    .separators = separators,
    .expand_cut = expand_cut,
    .draw_solution = spp_draw_solution,
    .draw_lp_solution = spp_draw_lp_solution,
    .check_entered_cut = spp_check_entered_cut,
};
