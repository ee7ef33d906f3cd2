/* Separation by decomposition (Ralphs; Kopman). Column generation looks for weights w on extreme points p of
 * the plugin's relaxation that make up the LP solution x:
 *
 *     minimise the deviations in   sum w·p[j] = x[j] for each column j between its bounds,
 *                                  sum w·(distance of p from the face of x) = 0,     where   sum w = 1.
 *
 * If none is left, a constraint that x violates is violated by one of those points, where it is easier to
 * find. Otherwise the duals are costs c by which x is cheaper than any of them. Then c·x >= b is a cut, with
 * b only from a bound that the plugin has proved over the whole relaxation. */
#include "common/base/clock.h"
#include "common/model/builder.h"
#include "lp/plugin/state.h"

enum { FIRST_POINTS = 100, MOST_ITERATIONS = 300 };
#define LEAST_VIOLATION 1e-4 /* no cost exceeds 1 in size */
#define SIDE_MARGIN 1e-9     /* for the rounding error of the plugin's sum */

typedef struct {
    Search *search;
    CoppiceCall *call; /* that collects the cuts */
    const double *values;
    double *normal;
    int *row_of; /* each column that is between its bounds, or -1 */
    int rows;    /* of those; the face's row and the weights' come after */
    double at_face;
    CutList points, fresh;
    ARRAY(BasisStatus) basis; /* of the deviations, the points and the rows */
    double *weights, deviation;
    double *cost, convexity_dual;
    Cut *farkas_cut;
    double violation;
} Decomposition;

static Model *weights_model(const Decomposition *state)
{
    ModelBuilder builder = {0};
    for (int column = 0; column < state->search->problem->original->columns; column++)
        if (state->row_of[column] >= 0)
            builder_add_row(&builder, NULL, state->values[column], state->values[column]);
    int face = builder_add_row(&builder, NULL, 0, 0), total = builder_add_row(&builder, NULL, 1, 1);
    for (int row = 0; row <= face; row++)
        for (int sign = -1; sign <= 1; sign += 2)
            builder_add_entry(&builder, row, builder_add_column(&builder, NULL, 1, 0, INFINITY, false), sign);
    for (int k = 0; k < state->points.count; k++) {
        SparseVector point = state->points.items[k]->entries;
        int weight = builder_add_column(&builder, NULL, 0, 0, INFINITY, false);
        for (int entry = 0; entry < point.length; entry++)
            if (state->row_of[point.index[entry]] >= 0)
                builder_add_entry(&builder, state->row_of[point.index[entry]], weight, point.value[entry]);
        double distance = sparse_dot(point, state->normal) - state->at_face;
        builder_add_entry(&builder, face, weight, distance > LEAST_VIOLATION ? distance : 0);
        builder_add_entry(&builder, total, weight, 1);
    }
    return builder_finish(&builder);
}

/* The last basis, with the points that have come since then at 0. */
static LpStatus solve_from_last_basis(Decomposition *state, Lp *lp, const Model *model)
{
    int known = state->basis.count - model->rows;
    array_reserve(&state->basis, model->columns + model->rows);
    BasisStatus *basis = state->basis.items;
    if (known > 0) {
        memmove(basis + model->columns, basis + known, (size_t)model->rows * sizeof *basis);
        memset(basis + known, AT_LOWER, (size_t)(model->columns - known));
        lp_set_basis(lp, basis);
    }
    LpStatus status = known > 0 ? lp_solve(lp, INFINITY, NO_ITERATION_LIMIT) : lp_solve_cold(lp);
    lp_get_basis(lp, basis);
    state->basis.count = model->columns + model->rows;
    return status;
}

static bool find_weights(Decomposition *state)
{
    Search *search = state->search;
    Model *model = weights_model(state);
    Lp *lp = lp_create(model, search->options, &(Statistics){0}, search->poll);
    bool solved = solve_from_last_basis(state, lp, model) == LP_OPTIMAL;
    const LpSolution *solution = lp_solution(lp);
    free(state->weights);
    state->weights = COPY(solution->values + model->columns - state->points.count, state->points.count);
    state->deviation = solution->objective;
    double face_dual = solution->duals[state->rows];
    for (int column = 0; column < search->problem->original->columns; column++)
        state->cost[column] = state->row_of[column] >= 0 ? -solution->duals[state->row_of[column]]
                                                         : -face_dual * state->normal[column];
    state->convexity_dual = solution->duals[state->rows + 1] - face_dual * state->at_face;
    search->other_work += lp_work(lp);
    lp_free(lp);
    model_free(model);
    return solved;
}

static double cost_at_lp_solution(const Decomposition *state)
{
    double sum = 0;
    for (int column = 0; column < state->search->problem->original->columns; column++)
        sum += state->cost[column] * state->values[column];
    return sum;
}

static void consider_farkas_cut(Decomposition *state, double bound)
{
    double side = bound - SIDE_MARGIN * (1 + fabs(bound)), violation = side - cost_at_lp_solution(state);
    if (!(violation > state->violation))
        return;
    ExtremePoint *costs = extreme_point_create(state->cost, state->search->problem->original->columns);
    cut_release(state->farkas_cut);
    state->farkas_cut = tidy_cut(costs->entries, -1, side, SCOPE_GLOBAL);
    state->violation = violation;
    cut_release(costs);
}

/* Returns whether the plugin has given a point that would lower the deviation. */
static bool price_points(Decomposition *state)
{
    Hooks *hooks = state->search->hooks;
    CoppiceCall call = call_begin(&hooks->instance, "find_extreme_points", MAY_GIVE_POINTS, NULL);
    double bound = -INFINITY;
    bool improves = false;
    if (CALL(&call, find_extreme_points, call.instance->state, state->cost, &bound) &&
        !coppice_should_stop(&call)) {
        for (int k = 0; k < call.extreme_points.count; k++) {
            ExtremePoint *point = call.extreme_points.items[k];
            double cost = sparse_dot(point->entries, state->cost);
            if (clearly_exceeds(bound, cost))
                coppice_fail(&call, COPPICE_FAILED, "its bound is %g, but one of its points costs %g", bound,
                             cost);
            if (point_store_add(&hooks->extreme_points, point))
                array_push(&state->fresh, cut_retain(point));
            if (cost < state->convexity_dual - DEFAULT_TOLERANCE) {
                array_push(&state->points, cut_retain(point));
                improves = true;
            }
        }
        if (isnan(bound))
            coppice_fail(&call, COPPICE_FAILED, "its bound is nan");
        if (isfinite(bound) && call.instance->error.kind == ERROR_NONE)
            consider_farkas_cut(state, bound);
    }
    call_free(&call);
    return improves;
}

static void separate_from_points(Decomposition *state)
{
    CoppiceCall *call = state->call;
    state->search->statistics->counters[DECOMPOSITIONS]++;
    for (int k = 0; k < state->points.count && call->instance->plugin->separate_from_point; k++) {
        SparseVector point = state->points.items[k]->entries;
        if (state->weights[k] > DEFAULT_TOLERANCE)
            CALL(call, separate_from_point, call->instance->state, call->node, point.length, point.index,
                 point.value);
    }
}

/* With no point yet, the first is the one nearest to the face. */
static void decompose(Decomposition *state)
{
    point_store_find_near(&state->search->hooks->extreme_points, state->normal, FIRST_POINTS, &state->points);
    if (state->points.count == 0 && !price_points(state))
        return;
    for (int iteration = 0; iteration < MOST_ITERATIONS && find_weights(state); iteration++) {
        if (state->deviation < LEAST_VIOLATION) {
            separate_from_points(state);
            return;
        }
        if (!price_points(state) || state->violation > state->deviation / 2)
            return;
    }
}

void hooks_decompose(Search *search, CutList *found)
{
    if (!HAS_HOOK(search, find_extreme_points) || !component_enabled(search->options, DECOMPOSITION))
        return;
    double started = wall_seconds();
    const Model *original = search->problem->original;
    CoppiceCall call = begin_node_call(search, "separate_from_point", MAY_CUT | MAY_CUT_LOCALLY);
    Decomposition state = {.search = search,
                           .call = &call,
                           .values = call.node->values,
                           .normal = face_normal(original, call.node->values),
                           .row_of = NEW(int, original->columns),
                           .convexity_dual = INFINITY,
                           .violation = LEAST_VIOLATION};
    state.cost = COPY(state.normal, original->columns);
    state.at_face = cost_at_lp_solution(&state);
    for (int column = 0; column < original->columns; column++)
        state.row_of[column] = state.normal[column] == 0 ? state.rows++ : -1;
    decompose(&state);
    if (state.farkas_cut) {
        search->statistics->counters[FARKAS_CUTS]++;
        array_push(&call.wishes.cuts, state.farkas_cut);
    }
    plugin_take_cuts(call.instance, &call.wishes, search->domain->level, DECOMPOSITION, found);
    drop_empty_cuts(search, found);
    post_send(search->post, (Address){ROLE_SOLUTION_POOL, post_pool(search->post).index},
              &(Message){.kind = MESSAGE_EXTREME_POINTS, .extreme = {state.fresh, (double *)state.values}});
    statistics_record_call(search->statistics, DECOMPOSITION, started, call.wishes.cuts.count);
    end_node_call(search, &call);
    cut_list_free(&state.points);
    cut_list_free(&state.fresh);
    array_free(&state.basis);
    free(state.normal);
    free(state.row_of);
    free(state.weights);
    free(state.cost);
}

void hooks_take_extreme_points(Search *search, const CutList *points)
{
    for (int k = 0; search->hooks && k < points->count; k++)
        search->statistics->counters[EXTREME_POINTS_FROM_POOL] +=
            point_store_add(&search->hooks->extreme_points, points->items[k]);
}
