#include "tabu.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "swaps.h"

enum {
    SIZES = 8, /* round that of the root's LP */
    ELITE = 8, /* good solutions that are kept for each */
    MOVES_PER_MEMBER = 16,
    STALE_RUNS = 400, /* that leave an elite unchanged, after which it starts afresh */
    WORK_PER_ITEM = 150,
};
/* A core has about this many items, and more for each resource. */
#define BASE_CORE 28.0
#define CORE_PER_RESOURCE 1.6
#define CORE_SPREAD 0.5
#define ELITE_SHARE 0.8 /* of the searches start from the elite, and the others from the LP */
#define CORE_NOISE 0.45 /* the scale of the logistic noise on the logarithm of a reduced cost */
#define OWN_PENALTY 0.5

/* The choices of one size, and their LP. */
typedef struct {
    int size;
    double bound;
    double *values, *reduced_costs, *penalty;
    double *elite; /* the values of each member */
    double elite_profit[ELITE];
    int elite_count, stale_runs;
} Plane;

struct Tabu {
    Packing *packing;
    Swaps *swaps;
    Plane planes[SIZES];
    int plane_count;
    double adopted; /* the profit of the last incumbent that was offered to an elite */

    /* The search under way. */
    CoppiceCall *call;
    Plane *plane;
    double *best, best_profit;
};

void tabu_free(Tabu *tabu)
{
    if (!tabu)
        return;
    for (int k = 0; k < tabu->plane_count; k++)
        free(tabu->planes[k].values);
    free(tabu->swaps);
    free(tabu->best);
    free(tabu);
}

/* An excess costs a little of its resource's own dual, and the mean dual times the root of the number of
 * resources. For that mean, their units are their total demands. */
static void set_penalties(const Knapsack *knapsack, const double *duals, double *penalty)
{
    double mean_worth = 0;
    for (int resource = 0; resource < knapsack->resources; resource++) {
        for (int item = 0; item < knapsack->items; item++)
            penalty[resource] += weights_of(knapsack, item)[resource];
        mean_worth += fabs(duals[resource]) * penalty[resource] / knapsack->resources;
    }
    for (int resource = 0; resource < knapsack->resources; resource++)
        if (penalty[resource] > 0)
            penalty[resource] = OWN_PENALTY * fabs(duals[resource]) +
                                sqrt(knapsack->resources) * mean_worth / penalty[resource];
}

static void add_plane(Tabu *tabu, int size, const CoppiceLpSolution *solution)
{
    const Knapsack *knapsack = tabu->packing->knapsack;
    size_t items = (size_t)knapsack->items;
    double *block = NEW(double, (2 + ELITE) * items + (size_t)knapsack->resources);
    Plane *plane = &tabu->planes[tabu->plane_count++];
    *plane = (Plane){.size = size,
                     .bound = solution->objective,
                     .values = block,
                     .reduced_costs = block + items,
                     .elite = block + 2 * items,
                     .penalty = block + (2 + ELITE) * items};
    memcpy(plane->values, solution->values, items * sizeof(double));
    memcpy(plane->reduced_costs, solution->reduced_costs, items * sizeof(double));
    set_penalties(knapsack, solution->duals, plane->penalty);
}

static void solve_planes(CoppiceCall *call, Tabu *tabu, int first_size)
{
    const Knapsack *knapsack = tabu->packing->knapsack;
    CoppiceLp *lp = coppice_lp_create(call, coppice_call_model(call), 0, NULL);
    bool *is_size_row = NEW(bool, knapsack->resources + 1);
    is_size_row[knapsack->resources] = true;
    for (int size = first_size; lp && size < first_size + SIZES; size++) {
        coppice_lp_add_row(call, lp, size, size, knapsack->items, knapsack->numbers, NULL);
        const CoppiceLpSolution *solution = coppice_lp_solve(call, lp, coppice_cutoff(call), -1);
        if (solution->status == COPPICE_LP_OPTIMAL)
            add_plane(tabu, size, solution);
        coppice_lp_remove_rows(call, lp, is_size_row);
    }
    free(is_size_row);
    coppice_lp_free(lp);
}

Tabu *tabu_create(CoppiceCall *call, Packing *packing, double size)
{
    Tabu *tabu = NEW(Tabu, 1);
    tabu->packing = packing;
    tabu->swaps = swaps_create(packing->knapsack->resources);
    tabu->best = NEW(double, packing->knapsack->items);
    solve_planes(call, tabu, (int)size + 1 - SIZES / 2);
    return tabu;
}

static double wanted_profit(CoppiceCall *call)
{
    return fmax(coppice_cutoff(call), 0);
}

static bool is_in_elite(const Plane *plane, double profit)
{
    for (int k = 0; k < plane->elite_count; k++)
        if (plane->elite_profit[k] == profit)
            return true;
    return false;
}

static void offer_to_elite(Plane *plane, const double *values, double profit, int items)
{
    int place = plane->elite_count;
    if (is_in_elite(plane, profit))
        return;
    if (place < ELITE) {
        plane->elite_count++;
    } else {
        place = 0;
        for (int k = 1; k < ELITE; k++)
            place = plane->elite_profit[k] < plane->elite_profit[place] ? k : place;
        if (profit < plane->elite_profit[place])
            return;
    }
    plane->elite_profit[place] = profit;
    memcpy(plane->elite + (size_t)place * (size_t)items, values, (size_t)items * sizeof(double));
    plane->stale_runs = 0;
}

/* It may have come from the tree, or from another worker. */
static void adopt_incumbent(CoppiceCall *call, Tabu *tabu)
{
    Packing *packing = tabu->packing;
    if (!coppice_incumbent(call) || tabu->adopted == wanted_profit(call))
        return;
    tabu->adopted = wanted_profit(call);
    packing_set(packing, coppice_incumbent(call));
    int size = (int)size_of_choice(packing->knapsack, packing->values);
    for (int k = 0; k < tabu->plane_count; k++)
        if (tabu->planes[k].size == size)
            offer_to_elite(&tabu->planes[k], packing->values, packing->profit, packing->knapsack->items);
}

/* The further a size's bound is above what is wanted, the far likelier it is drawn. */
static Plane *draw_plane(CoppiceCall *call, Tabu *tabu)
{
    Plane *drawn = NULL;
    double total = 0;
    for (Plane *plane = tabu->planes; plane < tabu->planes + tabu->plane_count; plane++) {
        double weight = pow(fmax(plane->bound - wanted_profit(call), 0), 4);
        total += weight;
        if (coppice_random(call) * total < weight)
            drawn = plane;
    }
    return drawn;
}

static double logistic_noise(CoppiceCall *call)
{
    double share = coppice_random(call);
    return share / (1 - share);
}

/* The items at which the start departs from the LP, and then those of the least reduced costs, give or take.
 */
static void choose_core(CoppiceCall *call, const Plane *plane, Packing *packing, int size, int *core)
{
    for (int item = 0; item < packing->knapsack->items; item++) {
        bool departs = fabs(packing->values[item] - plane->values[item]) > 0.5;
        double cost = fabs(plane->reduced_costs[item]) * pow(logistic_noise(call), CORE_NOISE);
        packing->ranking[item] = (Ranked){departs ? coppice_random(call) : -cost, item};
    }
    sort_by_score(packing->ranking, packing->knapsack->items);
    for (int k = 0; k < size; k++)
        core[k] = packing->ranking[k].item;
}

static void choose_start(CoppiceCall *call, const Plane *plane, Packing *packing)
{
    int items = packing->knapsack->items;
    int member = (int)(coppice_random(call) * ELITE / ELITE_SHARE);
    if (member < plane->elite_count) {
        packing_set(packing, plane->elite + (size_t)member * (size_t)items);
        return;
    }
    for (int item = 0; item < items; item++)
        packing->ranking[item] = (Ranked){plane->values[item] + coppice_random(call) / 2, item};
    sort_by_score(packing->ranking, items);
    packing_set(packing, NULL);
    for (int k = 0; k < plane->size; k++)
        packing_flip(packing, packing->ranking[k].item);
}

static double visit(void *context, const Packing *packing)
{
    Tabu *tabu = context;
    if (packing->profit > tabu->best_profit && !is_in_elite(tabu->plane, packing->profit)) {
        tabu->best_profit = packing->profit;
        memcpy(tabu->best, packing->values, (size_t)packing->knapsack->items * sizeof(double));
        if (packing->profit >= wanted_profit(tabu->call))
            coppice_submit(tabu->call, packing->values);
    }
    return wanted_profit(tabu->call);
}

bool tabu_run(CoppiceCall *call, Tabu *tabu)
{
    Packing *packing = tabu->packing;
    int items = packing->knapsack->items, core[LARGEST_CORE];
    adopt_incumbent(call, tabu);
    Plane *plane = draw_plane(call, tabu);
    if (!plane)
        return false;
    if (++plane->stale_runs > STALE_RUNS)
        plane->elite_count = plane->stale_runs = 0;
    double usual = BASE_CORE + CORE_PER_RESOURCE * packing->knapsack->resources;
    int size = (int)fmin(usual * (1 + CORE_SPREAD * (coppice_random(call) - 0.5)), fmin(items, LARGEST_CORE));
    choose_start(call, plane, packing);
    choose_core(call, plane, packing, size, core);
    tabu->call = call;
    tabu->plane = plane;
    tabu->best_profit = -1;
    swaps_search(
        call, tabu->swaps, packing,
        &(SwapTask){size, core, plane->penalty, wanted_profit(call), MOVES_PER_MEMBER * size, visit, tabu});
    if (tabu->best_profit >= 0)
        offer_to_elite(plane, tabu->best, tabu->best_profit, items);
    coppice_add_work(call, (int64_t)WORK_PER_ITEM * items);
    return true;
}

/* Chernoff's bound: for any t >= 0, the choices whose flips cost at most the gap number at most
 * exp(t·gap) times the product of 1 + exp(-t·|reduced cost|). */
double tabu_bits_of_doubt(CoppiceCall *call, const Tabu *tabu)
{
    const Plane *plane = tabu->planes;
    for (int k = 1; k < tabu->plane_count; k++)
        plane = tabu->planes[k].bound > plane->bound ? &tabu->planes[k] : plane;
    int items = tabu->packing->knapsack->items;
    double gap = plane->bound - wanted_profit(call), least = items * log(2);
    if (tabu->plane_count == 0 || gap <= 0)
        return 0;
    for (int exponent = 1; exponent < least; exponent += 1 + exponent / 2) {
        double logarithm = exponent;
        for (int item = 0; item < items; item++)
            logarithm += log1p(exp(-exponent * fabs(plane->reduced_costs[item]) / gap));
        least = fmin(least, logarithm);
    }
    return least / log(2);
}
