#include "routing.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_KICKS_PER_VERTEX = 3,
    FIRST_STEPS_PER_VERTEX = 300,
    STEPS_PER_VERTEX = 50,
    MOST_FIRST_MOVES = 50000
};
#define HEURISTIC_SHARE 0.1 /* of a worker's work */
/* Cutting goes on while that many rounds close that share of the gap. */
enum { ROOT_ROUNDS = 10, NODE_ROUNDS = 3 };
#define ROOT_PROGRESS 0.01
#define NODE_PROGRESS 0.04
#define WIDEST_GAP 0.02 /* of the objective: what counts as the gap while the incumbent is poor */

static Routing *create_state(Instance *instance)
{
    Routing *routing = coppice_allocate(1, sizeof *routing);
    routing->instance = instance;
    routing->inside = coppice_allocate((size_t)instance->vertices, sizeof(bool));
    return routing;
}

static void destroy(void *state)
{
    Routing *routing = state;
    instance_free(routing->instance);
    graph_release(&routing->core);
    free(routing->inside);
    free(routing);
}

static CoppiceCode read_file(CoppiceCall *call, const char *path, int index, void **state)
{
    if (index > 0)
        return coppice_fail(call, COPPICE_BAD_INPUT, "%s: the file holds only problem 0", path);
    CoppiceCode code = check_route_files(call, path);
    if (code != COPPICE_OK)
        return code;
    Instance *instance = read_tsplib(call, path);
    *state = instance ? create_state(instance) : NULL;
    return COPPICE_OK; /* the text reports its own faults */
}

static CoppiceCode require_file(CoppiceCall *call, const void *state)
{
    return state ? COPPICE_OK : coppice_fail(call, COPPICE_BAD_INPUT, "no TSPLIB or CVRPLIB file was read");
}

static void size_fleet(CoppiceCall *call, Instance *instance)
{
    const char *fleet = coppice_option_text(call, "fleet");
    int given = (int)coppice_option_number(call, "vehicles"), customers = instance->vertices - 1;
    int vehicles = given > 0 ? given : instance->stated_vehicles;
    if (instance->is_tsp || customers == 0) {
        instance->least_routes = instance->most_routes = customers > 0;
    } else if (vehicles > 0 && strcmp(fleet, "exact") == 0) {
        instance->least_routes = instance->most_routes = vehicles;
    } else {
        int64_t needed = vehicles_for(instance, instance->total_demand);
        instance->most_routes =
            vehicles == 0 || vehicles > customers || strcmp(fleet, "free") == 0 ? customers : vehicles;
        instance->least_routes = needed < instance->most_routes ? (int)needed : instance->most_routes;
    }
}

static CoppiceCode formulate(CoppiceCall *call, void *state, Coppice *model)
{
    if (!state)
        return require_file(call, state);
    Routing *routing = state;
    Instance *instance = routing->instance;
    Graph *core = &routing->core;
    CoppiceCode code = COPPICE_OK;
    size_fleet(call, instance);
    graph_release(core);
    *core = choose_core(call, instance);
    char name[32];
    for (const Edge *edge = core->edges; code == COPPICE_OK && edge < core->edges + core->edge_count;
         edge++) {
        snprintf(name, sizeof name, "x_%d_%d", edge->from + 1, edge->to + 1);
        code = coppice_add_column(model, name, distance(instance, edge->from, edge->to), 0,
                                  most_uses(instance, edge->from, edge->to), true);
    }
    for (int k = 0; code == COPPICE_OK && k < instance->fixed_count && !coppice_should_stop(call); k++) {
        Edge edge = instance->fixed[k];
        code = coppice_set_bounds(model, edge_between(core, edge.from, edge.to), 1,
                                  most_uses(instance, edge.from, edge.to));
    }
    int *columns = coppice_allocate((size_t)instance->vertices, sizeof *columns);
    for (int vertex = 0; code == COPPICE_OK && vertex < instance->vertices; vertex++) {
        int length = 0;
        FOR_ARCS (arc, core, vertex) {
            columns[length++] = arc->edge;
        }
        bool is_depot = vertex == instance->depot;
        snprintf(name, sizeof name, "degree_%d", vertex + 1);
        code = coppice_add_row(model, name, is_depot ? 2 * instance->least_routes : 2,
                               is_depot ? 2 * instance->most_routes : 2, length, columns, NULL);
    }
    free(columns);
    return code;
}

static bool is_plainly_infeasible(CoppiceCall *call, const Instance *instance)
{
    for (int vertex = 0; vertex < instance->vertices; vertex++) {
        if (instance->demand[vertex] > instance->capacity) {
            coppice_print(call, "The demand of node %d is %" PRId64 ", above the capacity of %" PRId64 ".",
                          vertex + 1, instance->demand[vertex], instance->capacity);
            return true;
        }
    }
    int64_t needed = instance->vertices > 1 ? vehicles_for(instance, instance->total_demand) : 0;
    if (needed > instance->most_routes)
        coppice_print(call, "The demands need %" PRId64 " vehicles, and there are %d.", needed,
                      instance->most_routes);
    else if (instance->least_routes >= instance->vertices)
        coppice_print(call, "There are fewer customers than the %d routes.", instance->least_routes);
    return needed > instance->most_routes || instance->least_routes >= instance->vertices;
}

static CoppiceCode first_bound(CoppiceCall *call, void *state)
{
    if (!state)
        return require_file(call, state);
    const Routing *routing = state;
    const Instance *instance = routing->instance;
    const CoppiceModel *model = coppice_call_model(call);
    if (model->columns != routing->core.edge_count || model->rows != instance->vertices)
        return coppice_fail(call, COPPICE_BAD_INPUT, "rows or columns have been added to the model");
    if (is_plainly_infeasible(call, instance)) {
        coppice_prune(call);
        return COPPICE_OK;
    }
    double moves =
        fmin(instance->vertices * (instance->is_tsp ? FIRST_KICKS_PER_VERTEX : FIRST_STEPS_PER_VERTEX),
             MOST_FIRST_MOVES);
    int64_t effort = (int64_t)ceil(moves * coppice_option_number(call, "local-search"));
    if (effort > 0)
        submit_walk(call, routing,
                    instance->is_tsp ? search_tours(call, instance, &routing->core, effort)
                                     : search_routes(call, instance, NULL, effort));
    return COPPICE_OK;
}

static CoppiceCode pack(CoppiceCall *call, void *state)
{
    if (state)
        instance_pack(call, ((Routing *)state)->instance);
    return require_file(call, state);
}

/* The rows of a column are the ends of its edge. */
static CoppiceCode unpack(CoppiceCall *call, const void *data, size_t size, void **state)
{
    const CoppiceModel *model = coppice_call_model(call);
    Instance *instance = instance_unpack(data, size, model->rows);
    if (!instance)
        return coppice_fail(call, COPPICE_BAD_INPUT, "the packed data do not fit the model");
    Routing *routing = *state = create_state(instance);
    Edge *edges = coppice_allocate((size_t)model->columns, sizeof *edges);
    for (int column = 0; column < model->columns; column++) {
        const int *ends = model->by_column.index + model->by_column.start[column];
        edges[column] = (Edge){ends[0], ends[1], 0};
    }
    routing->core = graph_from_edges(model->rows, edges, model->columns);
    return COPPICE_OK;
}

static CoppiceCode check(CoppiceCall *call, void *state, const double *values, bool *feasible)
{
    if (!state)
        return require_file(call, state);
    Graph point = support_graph(call, state, values, 0.5);
    *feasible = separate_components(call, state, &point, &point) == 0;
    graph_release(&point);
    return COPPICE_OK;
}

static CoppiceCode search_near_lp(CoppiceCall *call, void *state, const CoppiceNode *node)
{
    Routing *routing = state;
    Instance *instance = routing->instance;
    int64_t before = coppice_work(call);
    double effort = coppice_option_number(call, "local-search");
    if (effort == 0 || (double)routing->heuristic_work > HEURISTIC_SHARE * (double)before)
        return COPPICE_OK;
    tabulate_distances(instance);
    Graph point = support_graph(call, routing, node->values, -INFINITY);
    int64_t moves = (int64_t)ceil(effort * instance->vertices);
    submit_walk(call, routing,
                instance->is_tsp ? search_tours(call, instance, &point, moves)
                                 : search_routes(call, instance, &point, STEPS_PER_VERTEX * moves));
    graph_release(&point);
    routing->heuristic_work += coppice_work(call) - before;
    return COPPICE_OK;
}

/* The solver's own rule measures progress from the first LP, which here is far too weak to go by. */
static CoppiceCode keep_cutting(CoppiceCall *call, void *state, const CoppiceNode *node, bool *go_on)
{
    Routing *routing = state;
    if (node->depth != routing->depth || node->solves <= routing->solves)
        routing->rounds = 0;
    routing->depth = node->depth;
    routing->solves = node->solves;
    int earlier = routing->rounds - (node->depth == 0 ? ROOT_ROUNDS : NODE_ROUNDS);
    routing->objectives[routing->rounds++ % REMEMBERED_ROUNDS] = node->objective;
    double gap = fmin(coppice_cutoff(call) - node->objective, WIDEST_GAP * fabs(node->objective));
    *go_on =
        earlier < 0 || node->objective - routing->objectives[earlier % REMEMBERED_ROUNDS] >
                           (node->depth == 0 ? ROOT_PROGRESS : NODE_PROGRESS) * fmax(gap, LEAST_VIOLATION);
    return COPPICE_OK;
}

static const CoppicePluginOption options[] = {
    {"vehicles", "0", "the size of the fleet; 0 takes it from the file or its name", .most = 1e5,
     .whole = true},
    {"fleet", "exact", "use exactly that many vehicles, at most that many, or any number",
     .choices = "exact|at-most|free"},
    {"routes", "", "a file for the solution, as a TSPLIB tour or CVRPLIB routes", .choices = "",
     .output_only = true},
    {"svg", "", "a file for a picture of the solution", .choices = "", .output_only = true},
    {"neighbours", "0", "edges that each vertex brings to the core; 0 for 7 in a TSP and 12 in a CVRP",
     .most = 1000, .whole = true},
    {"local-search", "1", "effort for the local search, as a multiple of the usual", .most = 1e6},
    {"combs", "on", "blossom and comb cuts", .choices = "on|off"},
    {"branching", "both", "branch on edges, on the boundaries of vertex sets, or on both",
     .choices = "edges|sets|both"},
    {"candidates", "12", "candidates for strong branching", .least = 1, .most = 1000, .whole = true},
    {0},
};

const CoppicePlugin routing_plugin = {
    COPPICE_PLUGIN_HEADER,
    .name = "routing",
    .options = options,
    .defaults = (const char *const[]){"pricing.objective-step=1", "cuts.decomposition=off",
                                      "heuristics.restricted-master=off", NULL},
    .counters = (const char *const[]){"subtour_cuts", "capacity_cuts", "blossom_cuts", "comb_cuts",
                                      "set_candidates", "cuts_from_tours", NULL},
    .read = read_file,
    .formulate = formulate,
    .upper_bound = first_bound,
    .pack = pack,
    .print_solution = print_routes,
    .unpack = unpack,
    .destroy = destroy,
    .check = check,
    .heuristic = search_near_lp,
    .keep_cutting = keep_cutting,
    .separate_with_tableau = tighten_lp_combs,
    .branch = branch_on_edges_and_sets,
    .separators = (const CoppiceSeparator[]){{.name = "subtours", .separate = separate_subtours},
                                             {.name = "capacities", .separate = separate_capacities},
                                             {.name = "combs", .separate = separate_combs},
                                             {0}},
    .expand_cut = expand_set_row,
    .check_cut = check_set_row,
    .draw_solution = draw_routes,
    .draw_lp_solution = draw_support,
    .price = price_edges,
    .expand_variable = expand_edge,
    .cut_coefficients = set_row_coefficients,
    .find_extreme_points = find_tours,
    .separate_from_point = separate_from_tour,
};
