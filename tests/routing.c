/* The routing plugin's search, against dynamic programming over sets of customers. */
#include "tests/support/check.h"

#include <jansson.h>
#include <stdio.h>
#include <string.h>

#include "common/base/random.h"
#include "coppice.h"
#include "tests/support/files.h"

extern const CoppicePlugin routing_plugin;

enum { MOST_VERTICES = 70 };

typedef struct {
    int count, capacity, vehicles; /* no capacity for a TSP */
    bool at_most;
    int demand[MOST_VERTICES], distance[MOST_VERTICES][MOST_VERTICES];
} Routes;

/* Of one route through each set of customers; customer k is vertex k + 1. */
static double *shortest_routes(const Routes *routes)
{
    int customers = routes->count - 1, sets = 1 << customers;
    double *path = NEW(double, sets *customers), *shortest = NEW(double, sets);
    for (int set = 1; set < sets; set++) {
        int load = 0;
        shortest[set] = INFINITY;
        for (int last = 0; last < customers; last++) {
            if (!(set >> last & 1))
                continue;
            int rest = set ^ 1 << last;
            double length = rest ? INFINITY : (double)routes->distance[0][last + 1];
            for (int before = 0; before < customers; before++)
                if (rest >> before & 1)
                    length = fmin(length,
                                  path[rest * customers + before] + routes->distance[before + 1][last + 1]);
            path[set * customers + last] = length;
            shortest[set] = fmin(shortest[set], length + routes->distance[last + 1][0]);
            load += routes->demand[last + 1];
        }
        if (load > routes->capacity)
            shortest[set] = INFINITY;
    }
    free(path);
    return shortest;
}

static double enumerate(const Routes *routes)
{
    int all = (1 << (routes->count - 1)) - 1;
    double *single = shortest_routes(routes), *cost = COPY(single, all + 1), best = cost[all];
    for (int used = 2; used <= routes->vehicles; used++) {
        for (int set = all; set > 0; set--) {
            cost[set] = INFINITY;
            for (int part = (set - 1) & set; part > 0; part = (part - 1) & set)
                cost[set] = fmin(cost[set], single[part] + cost[set ^ part]);
        }
        best = routes->at_most ? fmin(best, cost[all]) : cost[all];
    }
    free(single);
    free(cost);
    return best;
}

/* Distances are those of a plane, or arbitrary. The file has the depot at any place. */
static Routes write_random_routes(int trial, int least, int most, bool has_fleet)
{
    Random random = {(uint64_t)trial};
    Routes routes = {.count = random_between(&random, least, most), .vehicles = 1, .at_most = trial % 7 == 0};
    int count = routes.count, x[MOST_VERTICES] = {0}, y[MOST_VERTICES] = {0}, total = 0;
    for (int from = 0; from < count; from++) {
        x[from] = random_between(&random, 0, 1000);
        y[from] = random_between(&random, 0, 1000);
        total += routes.demand[from] = has_fleet && from > 0 ? random_between(&random, 0, 20) : 0;
        for (int to = 0; to < from; to++)
            routes.distance[from][to] = routes.distance[to][from] =
                trial % 3 ? (int)hypot(x[from] - x[to], y[from] - y[to]) : random_between(&random, -5, 100);
    }
    int shift = has_fleet ? random_between(&random, 0, count - 1) : 0;
    FILE *file = fopen("routes.txt", "w");
    assert_non_null(file);
    fprintf(file, "DIMENSION: %d\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n", count);
    fprintf(file, "TYPE: %s\nEDGE_WEIGHT_SECTION\n", has_fleet ? "CVRP" : "TSP");
    for (int k = 0; k < count * count; k++)
        fprintf(file, "%d\n", routes.distance[(k / count + shift) % count][(k % count + shift) % count]);
    if (has_fleet) {
        routes.vehicles = random_between(&random, 2, 4);
        routes.capacity = total / routes.vehicles + random_between(&random, 1, 8) + count / 3;
        fprintf(file, "CAPACITY: %d\nVEHICLES: %d\nDEMAND_SECTION\n", routes.capacity, routes.vehicles);
        for (int k = 0; k < count; k++)
            fprintf(file, "%d %d\n", k + 1, routes.demand[(k + shift) % count]);
        fprintf(file, "DEPOT_SECTION\n%d\n-1\n", (count - shift) % count + 1);
    }
    fclose(file);
    return routes;
}

static void set_text(Coppice *coppice, const char *name, const char *value)
{
    assert_int_equal(coppice_set_option(coppice, name, value), COPPICE_OK);
}

static void set_number(Coppice *coppice, const char *name, int value)
{
    char text[16];
    snprintf(text, sizeof text, "%d", value);
    set_text(coppice, name, text);
}

static Coppice *handle_for(const Routes *routes)
{
    Coppice *coppice = coppice_create();
    assert_int_equal(coppice_set_plugin(coppice, &routing_plugin, NULL), COPPICE_OK);
    set_number(coppice, "threads", 1);
    set_text(coppice, "routing.fleet", routes->at_most ? "at-most" : "exact");
    coppice_set_file(coppice, COPPICE_MODEL_FILE, "routes.txt");
    coppice_set_file(coppice, COPPICE_JSON_FILE, "result.json");
    return coppice;
}

/* Mostly with no first bound and a poor core, so that the search has to do the work. */
static Coppice *varied_handle(const Routes *routes, int trial)
{
    static const char *const branchings[] = {"edges", "sets", "both", "sets"};
    Coppice *coppice = handle_for(routes);
    set_number(coppice, "simulated-ranks", trial % 5 == 4 ? 7 : trial % 5);
    set_text(coppice, "layout", trial % 5 == 4 ? "split" : "auto");
    set_number(coppice, "routing.local-search", trial % 11 == 0);
    set_number(coppice, "routing.neighbours", trial / 2 % 4);
    set_text(coppice, "routing.branching", branchings[trial / 3 % 4]);
    return coppice;
}

static double counted(const char *name)
{
    json_t *result = json_load_file("result.json", 0, NULL);
    const json_t *own = json_object_get(json_object_get(result, "routing"), name);
    const json_t *count =
        own ? own : json_object_get(json_object_get(json_object_get(result, "statistics"), "counters"), name);
    double value = json_number_value(count);
    json_decref(result);
    return value;
}

/* Returns how often a node limit came first, each time with a valid bound. */
static int assert_solves_to(Coppice *coppice, double optimum, int trial)
{
    for (int legs = 0;; legs++) {
        if (coppice_solve(coppice) != COPPICE_OK)
            fail_msg("case %d: %s", trial, coppice_error(coppice));
        assert_false(coppice_bound(coppice) > optimum);
        if (coppice_status(coppice) == COPPICE_NODE_LIMIT)
            continue;
        if (isfinite(optimum) ? coppice_objective(coppice) != optimum : !isnan(coppice_objective(coppice)))
            fail_msg("case %d: %g and not %g", trial, coppice_objective(coppice), optimum);
        assert_int_equal(coppice_status(coppice), isfinite(optimum) ? COPPICE_OPTIMAL : COPPICE_INFEASIBLE);
        return legs;
    }
}

static void stop_and_resume(Coppice *coppice, int trial)
{
    char saved[24];
    snprintf(saved, sizeof saved, "saved%d", trial);
    coppice_set_file(coppice, COPPICE_CHECKPOINT_FILE, saved);
    set_text(coppice, "resume", "on");
    set_number(coppice, "node-limit", 2);
}

TEST(agrees_with_enumeration_on_several_workers_and_across_resumes)
{
    const char *names[] = {"subtour_cuts", "capacity_cuts", "set_candidates", "farkas_pricings"};
    double counts[COUNT_OF(names)] = {0};
    int legs = 0, infeasible = 0;
    for (int trial = 0; trial < 300; trial++) {
        bool has_fleet = trial >= 120;
        Routes routes = write_random_routes(trial, trial % 13 ? 8 : 2, has_fleet ? 11 : 13, has_fleet);
        Coppice *coppice = varied_handle(&routes, trial);
        if (trial % 6 == 1)
            stop_and_resume(coppice, trial);
        if (trial % 7 == 2)
            set_text(coppice, "cuts", "off");
        legs += assert_solves_to(coppice, enumerate(&routes), trial);
        infeasible += coppice_status(coppice) == COPPICE_INFEASIBLE;
        for (int k = 0; k < COUNT_OF(names); k++)
            counts[k] += counted(names[k]);
        coppice_free(coppice);
    }
    for (int k = 0; k < COUNT_OF(names); k++)
        assert_true(counts[k] > 0);
    assert_true(legs > 0 && infeasible > 0);
}

/* Combs are rare in what can be enumerated, so the reference here is the search without them, on all edges.
 */
TEST(combs_and_pricing_keep_the_optimum)
{
    double blossoms = 0, combs = 0;
    for (int trial = 1000; trial < 1040; trial++) {
        bool has_fleet = trial % 2;
        Routes routes =
            write_random_routes(trial, has_fleet ? 16 : 50, has_fleet ? 22 : MOST_VERTICES, has_fleet);
        Coppice *plain = handle_for(&routes), *coppice = varied_handle(&routes, trial);
        set_text(plain, "routing.combs", "off");
        set_text(plain, "routing.branching", "edges");
        set_number(plain, "routing.neighbours", MOST_VERTICES);
        assert_int_equal(coppice_solve(plain), COPPICE_OK);
        if (trial % 8 < 2)
            stop_and_resume(coppice, trial);
        assert_solves_to(coppice, coppice_values(plain) ? coppice_objective(plain) : INFINITY, trial);
        blossoms += counted("blossom_cuts");
        combs += counted("comb_cuts");
        coppice_free(plain);
        coppice_free(coppice);
    }
    assert_true(blossoms > 0 && combs > 0);
}

TEST(decomposition_into_tours_keeps_the_optimum)
{
    double from_tours = 0, farkas_cuts = 0;
    for (int trial = 2000; trial < 2080; trial++) {
        Routes routes = write_random_routes(trial, 8, trial % 2 ? 9 : 11, trial % 2);
        Coppice *coppice = varied_handle(&routes, trial);
        set_number(coppice, "routing.neighbours", trial % 5 ? 0 : 3);
        set_text(coppice, "cuts.decomposition", "on");
        set_text(coppice, "cuts.plugin", "off");
        assert_solves_to(coppice, enumerate(&routes), trial);
        from_tours += counted("cuts_from_tours");
        farkas_cuts += counted("farkas_cuts");
        coppice_free(coppice);
    }
    assert_true(from_tours > 0);
    assert_true(farkas_cuts > 0);
}

/* The first solution is the local search's. */
TEST(the_local_search_finds_small_optima)
{
    int optimal = 0, feasible = 0;
    for (int trial = 3000; trial < 3040; trial++) {
        Routes routes = write_random_routes(trial, 4, 11, trial % 2);
        double optimum = enumerate(&routes);
        Coppice *coppice = handle_for(&routes);
        set_number(coppice, "solution-limit", 1);
        assert_int_equal(coppice_solve(coppice), COPPICE_OK);
        feasible += isfinite(optimum) != 0;
        optimal += coppice_objective(coppice) == optimum && coppice_lp_iterations(coppice) == 0;
        coppice_free(coppice);
    }
    assert_true(feasible > 30 && optimal >= feasible - 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_enumeration_on_several_workers_and_across_resumes),
        cmocka_unit_test(combs_and_pricing_keep_the_optimum),
        cmocka_unit_test(decomposition_into_tours_keeps_the_optimum),
        cmocka_unit_test(the_local_search_finds_small_optima),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
