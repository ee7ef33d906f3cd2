/* Ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe: strings of customers are
 * taken from neighbouring routes, and put back one by one where they cost least. Overloads are allowed at a
 * price that adapts, since a full fleet leaves little room to move. */
#include "routing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_STRING = 10, MOST_STRINGS = 3, NEIGHBOURS = 32, STEPS_PER_REVIEW = 100, WORK_PER_PLACE = 6 };
#define BLINK 0.02            /* the chance that a best place is passed over */
#define FIRST_TEMPERATURE 0.4 /* of the mean edge */
#define LAST_TEMPERATURE 0.04
#define FEASIBLE_SHARE 0.3
#define PRICE_FACTOR 1.2
#define PRICE_RANGE 1e4

/* Each route is a ring through a stop of its own, which is numbered after the vertices. */
typedef struct {
    int64_t length, overload;
    int used;      /* routes */
    int64_t *load; /* the start of the block that holds the arrays */
    int *next, *previous, *route;
} Plan;

typedef struct {
    CoppiceCall *call;
    const Instance *instance;
    int vertices, routes, neighbour_count;
    size_t plan_size;
    int *neighbours;
    VertexSet removed;
    double *key;
    double price; /* of a unit of overload */
    Plan plan, current, best;
} Annealer;

static Plan create_plan(const Annealer *annealer)
{
    int stops = annealer->vertices + annealer->routes;
    int64_t *load = coppice_allocate(1, annealer->plan_size);
    int *links = (int *)(load + annealer->routes);
    for (int stop = 0; stop < stops; stop++) {
        links[stop] = links[stops + stop] = stop;
        links[2 * stops + stop] = stop < annealer->vertices ? -1 : stop - annealer->vertices;
    }
    return (Plan){.load = load, .next = links, .previous = links + stops, .route = links + 2 * stops};
}

static void copy_plan(const Annealer *annealer, Plan *to, const Plan *from)
{
    to->length = from->length;
    to->overload = from->overload;
    to->used = from->used;
    memcpy(to->load, from->load, annealer->plan_size);
}

static int64_t leg(const Annealer *annealer, int from, int to)
{
    int depot = annealer->instance->depot;
    return distance(annealer->instance, from < annealer->vertices ? from : depot,
                    to < annealer->vertices ? to : depot);
}

static int64_t detour(const Annealer *annealer, int before, int customer, int after)
{
    return leg(annealer, customer, before) + leg(annealer, customer, after) - leg(annealer, before, after);
}

static int64_t added_overload(const Annealer *annealer, int route, int64_t demand)
{
    int64_t before = annealer->plan.load[route] - annealer->instance->capacity, after = before + demand;
    return (after > 0 ? after : 0) - (before > 0 ? before : 0);
}

static void account(Annealer *annealer, int customer, int sign)
{
    Plan *plan = &annealer->plan;
    int before = plan->previous[customer], after = plan->next[customer], route = plan->route[before];
    int64_t demand = sign * annealer->instance->demand[customer];
    plan->length += sign * detour(annealer, before, customer, after);
    plan->overload += added_overload(annealer, route, demand);
    plan->load[route] += demand;
    plan->used += before == after ? sign : 0;
    plan->route[customer] = sign > 0 ? route : -1;
    plan->next[before] = sign > 0 ? customer : after;
    plan->previous[after] = sign > 0 ? customer : before;
}

static void insert_after(Annealer *annealer, int before, int customer)
{
    annealer->plan.previous[customer] = before;
    annealer->plan.next[customer] = annealer->plan.next[before];
    account(annealer, customer, 1);
}

static int below(const Annealer *annealer, int count)
{
    return (int)(coppice_random(annealer->call) * count);
}

static void ruin(Annealer *annealer)
{
    Plan *plan = &annealer->plan;
    int seed = below(annealer, annealer->vertices), strings = 1 + below(annealer, MOST_STRINGS);
    int ruined[MOST_STRINGS], count = 0;
    for (int k = 0; k < annealer->neighbour_count && count < strings; k++) {
        int stop = annealer->neighbours[seed * NEIGHBOURS + k], route = plan->route[stop];
        for (int other = 0; other < count && plan->used > 1; other++)
            route = ruined[other] == route ? -1 : route;
        if (route < 0)
            continue;
        ruined[count++] = route;
        int length = 1 + below(annealer, LONGEST_STRING);
        for (int back = below(annealer, length); back > 0 && plan->previous[stop] < annealer->vertices;
             back--)
            stop = plan->previous[stop];
        for (; length > 0 && stop < annealer->vertices; length--, stop = plan->next[stop]) {
            account(annealer, stop, -1);
            annealer->removed.vertex[annealer->removed.size++] = stop;
        }
    }
}

/* A route is opened by force once the customers that are left are just enough for the least fleet. */
static void insert_cheaply(Annealer *annealer, int customer, int left)
{
    const Plan *plan = &annealer->plan;
    bool must_open = left <= annealer->instance->least_routes - plan->used, may_open = true;
    double least = INFINITY;
    int best = -1;
    for (int route = 0; route < annealer->routes; route++) {
        int depot = annealer->vertices + route, stop = depot;
        bool is_empty = plan->next[depot] == depot;
        double fine =
            annealer->price * (double)added_overload(annealer, route, annealer->instance->demand[customer]);
        if ((is_empty ? !may_open : must_open) || fine >= fmax(least, NEGLIGIBLE))
            continue;
        may_open &= !is_empty;
        do {
            double cost = fine + (double)detour(annealer, stop, customer, plan->next[stop]);
            if (cost < least && (best < 0 || coppice_random(annealer->call) >= BLINK)) {
                least = cost;
                best = stop;
            }
            stop = plan->next[stop];
        } while (stop != depot);
    }
    insert_after(annealer, best, customer);
}

/* In random order, by falling demand, or from far to near. */
static void recreate(Annealer *annealer)
{
    const Instance *instance = annealer->instance;
    VertexSet *removed = &annealer->removed;
    int rule = below(annealer, 5);
    for (int k = 0; k < removed->size; k++) {
        int customer = removed->vertex[k], place = k;
        annealer->key[customer] =
            coppice_random(annealer->call) + (rule < 2   ? 0
                                              : rule < 4 ? (double)instance->demand[customer]
                                                         : distance(instance, instance->depot, customer));
        for (; place > 0 && annealer->key[removed->vertex[place - 1]] > annealer->key[customer]; place--)
            removed->vertex[place] = removed->vertex[place - 1];
        removed->vertex[place] = customer;
    }
    coppice_add_work(annealer->call, WORK_PER_PLACE * (int64_t)removed->size * annealer->vertices);
    for (; removed->size > 0; removed->size--)
        insert_cheaply(annealer, removed->vertex[removed->size - 1], removed->size);
}

/* Each route follows the guide's heaviest edges from the depot, while its load allows. */
static void follow_guide(Annealer *annealer, const Graph *guide)
{
    const Instance *instance = annealer->instance;
    for (int route = 0; route < instance->least_routes; route++) {
        for (int stop = annealer->vertices + route, next = 0; next >= 0; stop = next) {
            double heaviest = 0;
            next = -1;
            FOR_ARCS (arc, guide, stop < annealer->vertices ? stop : instance->depot) {
                if (guide->edges[arc->edge].value > heaviest && annealer->plan.route[arc->to] < 0 &&
                    added_overload(annealer, route, instance->demand[arc->to]) == 0) {
                    heaviest = guide->edges[arc->edge].value;
                    next = arc->to;
                }
            }
            next = next == instance->depot ? -1 : next;
            if (next >= 0)
                insert_after(annealer, stop, next);
        }
    }
}

static void list_neighbours(Annealer *annealer)
{
    const Instance *instance = annealer->instance;
    for (int from = 0; from < annealer->vertices; from++) {
        if ((from + 1) % STEPS_PER_REVIEW == 0 && coppice_should_stop(annealer->call))
            return;
        int *nearest = annealer->neighbours + from * NEIGHBOURS;
        for (int to = 0; to < annealer->vertices; to++) {
            int place = to < NEIGHBOURS ? to : NEIGHBOURS, length = distance(instance, from, to);
            for (; place > 0 && distance(instance, from, nearest[place - 1]) > length; place--)
                if (place < NEIGHBOURS)
                    nearest[place] = nearest[place - 1];
            if (place < NEIGHBOURS)
                nearest[place] = to;
        }
    }
}

static double priced_length(const Annealer *annealer, const Plan *plan)
{
    return (double)plan->length + annealer->price * (double)plan->overload;
}

static void anneal(Annealer *annealer, int64_t steps, double mean_edge)
{
    Plan *plan = &annealer->plan, *current = &annealer->current, *best = &annealer->best;
    double first_price = annealer->price, temperature = FIRST_TEMPERATURE * mean_edge;
    double cooling = pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, 1 / (double)steps);
    int feasible = 0;
    for (int64_t step = 0; step < steps; step++, temperature *= cooling) {
        recreate(annealer);
        bool is_whole = plan->used >= annealer->instance->least_routes;
        if (is_whole && plan->overload == 0 && (best->used == 0 || plan->length < best->length))
            copy_plan(annealer, best, plan);
        double allowed = -temperature * log(1 - coppice_random(annealer->call));
        if (step == 0 ||
            (is_whole && priced_length(annealer, plan) <= priced_length(annealer, current) + allowed))
            copy_plan(annealer, current, plan);
        else
            copy_plan(annealer, plan, current);
        feasible += current->overload == 0;
        if ((step + 1) % STEPS_PER_REVIEW == 0) {
            annealer->price *= feasible < FEASIBLE_SHARE * STEPS_PER_REVIEW ? PRICE_FACTOR : 1 / PRICE_FACTOR;
            annealer->price =
                fmax(first_price / PRICE_RANGE, fmin(annealer->price, first_price * PRICE_RANGE));
            feasible = 0;
            if (coppice_should_stop(annealer->call))
                return;
        }
        ruin(annealer);
    }
}

static Walk walk_of_plan(const Annealer *annealer, const Plan *plan)
{
    Walk walk = {0, coppice_allocate((size_t)annealer->vertices + annealer->routes, sizeof(int))};
    for (int depot = annealer->vertices; depot < annealer->vertices + annealer->routes; depot++) {
        if (plan->next[depot] != depot)
            walk.vertex[walk.length++] = annealer->instance->depot;
        for (int stop = plan->next[depot]; stop != depot; stop = plan->next[stop])
            walk.vertex[walk.length++] = stop;
    }
    return walk;
}

Walk search_routes(CoppiceCall *call, const Instance *instance, const Graph *guide, int64_t steps)
{
    size_t count = (size_t)instance->vertices, routes = (size_t)instance->most_routes;
    if (instance->least_routes >= instance->vertices || routes == 0)
        return (Walk){0};
    Annealer annealer = {.call = call,
                         .instance = instance,
                         .vertices = instance->vertices,
                         .routes = instance->most_routes,
                         .neighbour_count = count < NEIGHBOURS ? (int)count : NEIGHBOURS,
                         .plan_size = routes * sizeof(int64_t) + 3 * (count + routes) * sizeof(int),
                         .neighbours = coppice_allocate(count * NEIGHBOURS, sizeof(int)),
                         .removed = {0, coppice_allocate(count, sizeof(int))},
                         .key = coppice_allocate(count, sizeof(double))};
    annealer.plan = create_plan(&annealer);
    annealer.current = create_plan(&annealer);
    annealer.best = create_plan(&annealer);
    list_neighbours(&annealer);
    if (guide)
        follow_guide(&annealer, guide);
    double mean_edge = 0;
    for (int vertex = 0; vertex < instance->vertices; vertex++) {
        const int *nearest = annealer.neighbours + vertex * NEIGHBOURS;
        mean_edge += (1.0 + distance(instance, vertex, nearest[annealer.neighbour_count / 4]) -
                      distance(instance, vertex, nearest[0])) /
                     (double)count;
        if (vertex != instance->depot && annealer.plan.route[vertex] < 0)
            annealer.removed.vertex[annealer.removed.size++] = vertex;
    }
    annealer.price = mean_edge * (double)count / (double)(instance->total_demand + 1);
    anneal(&annealer, steps, mean_edge);
    Walk walk = walk_of_plan(&annealer, &annealer.best);
    free(annealer.plan.load);
    free(annealer.current.load);
    free(annealer.best.load);
    free(annealer.neighbours);
    free(annealer.removed.vertex);
    free(annealer.key);
    return walk;
}
