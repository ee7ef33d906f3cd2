#include "master/listing.h"

#include <search.h>
#include <string.h>

#include "common/model/choices.h"
#include "common/wire/lasting.h"
#include "master/gaps.h"

static int capacity_of(const Options *options)
{
    return options->all_optimal && options->best_count == 1 ? options->all_optimal_cap : options->best_count;
}

static bool is_full(const Listing *listing, const Options *options)
{
    return listing->solutions.count >= capacity_of(options);
}

bool listing_is_capped(const Listing *listing, const Options *options)
{
    return options->all_optimal && is_full(listing, options);
}

/* The largest objective that still counts as optimal. */
static double optimal_limit(const Listing *listing, const Options *options)
{
    if (!options->all_optimal || listing->solutions.count == 0)
        return INFINITY;
    double best = listing->solutions.items[0]->objective;
    return tying_objective(best + larger(gap_allowance(options, best) - DEFAULT_TOLERANCE, 0));
}

double listing_cutoff(const Listing *listing, const Options *options)
{
    double limit = optimal_limit(listing, options);
    if (!is_full(listing, options))
        return limit;
    double worst = array_last(&listing->solutions)->objective;
    double margin = options->all_optimal ? DEFAULT_TOLERANCE : gap_allowance(options, worst);
    return smaller(limit, worst - larger(margin, objective_noise(worst)));
}

static int compare_choices(const void *first, const void *second)
{
    const DoubleArray *a = &((const Listed *)first)->choices, *b = &((const Listed *)second)->choices;
    for (int k = 0; k < a->count; k++)
        if (a->items[k] != b->items[k])
            return a->items[k] < b->items[k] ? -1 : 1;
    return 0;
}

/* The number of solutions that are at least this good. */
static int place_after(const Listing *listing, double objective)
{
    int low = 0, high = listing->solutions.count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (listing->solutions.items[middle]->objective <= objective)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void remove_solution(Listing *listing, Listed *solution)
{
    Listed **items = listing->solutions.items;
    int place = place_after(listing, solution->objective) - 1;
    while (items[place] != solution)
        place--;
    memmove(items + place, items + place + 1,
            (size_t)(--listing->solutions.count - place) * sizeof(Listed *));
    tdelete(solution, &listing->by_choices, compare_choices);
    array_free(&solution->choices);
    free(solution->values);
    free(solution);
}

static void insert_solution(Listing *listing, Listed *solution)
{
    if (!tsearch(solution, &listing->by_choices, compare_choices))
        out_of_memory();
    int place = place_after(listing, solution->objective);
    array_reserve(&listing->solutions, listing->solutions.count + 1);
    Listed **items = listing->solutions.items;
    memmove(items + place + 1, items + place,
            (size_t)(listing->solutions.count++ - place) * sizeof(Listed *));
    items[place] = solution;
}

ListingChange listing_add(Listing *listing, const Model *model, const Options *options, const double *values)
{
    Listed solution = {.objective = model_objective(model, values)};
    if (solution.objective > optimal_limit(listing, options) ||
        (is_full(listing, options) && solution.objective >= array_last(&listing->solutions)->objective))
        return LISTING_UNCHANGED;
    solution.choices = discrete_choices(model, values, options->feasibility_tolerance);
    Listed **found = tfind(&solution, &listing->by_choices, compare_choices), *twin = found ? *found : NULL;
    ListingChange change = twin ? LISTING_IMPROVED_ONE : LISTING_GAINED_ONE;
    if (twin && twin->objective <= solution.objective) {
        array_free(&solution.choices);
        return LISTING_UNCHANGED;
    }
    if (twin || is_full(listing, options))
        remove_solution(listing, twin ? twin : array_last(&listing->solutions));
    solution.values = COPY(values, model->columns);
    insert_solution(listing, COPY(&solution, 1));
    while (array_last(&listing->solutions)->objective > optimal_limit(listing, options))
        remove_solution(listing, array_last(&listing->solutions));
    return change;
}

void listing_free(Listing *listing)
{
    while (listing->solutions.count > 0)
        remove_solution(listing, array_last(&listing->solutions));
    array_free(&listing->solutions);
}

void wire_listing(Wire *wire, Listing *listing, const Model *model, const Options *options)
{
    wire_revision(wire, 1);
    int count = listing->solutions.count;
    wire_index(wire, &count, capacity_of(options) + 1);
    for (int k = 0; k < count && !wire->failed; k++) {
        double *values = wire->reading ? NULL : listing->solutions.items[k]->values;
        wire_doubles(wire, &values, model->columns);
        if (!wire->reading)
            continue;
        if (wire_require(wire, isfinite(model_objective(model, values))))
            listing_add(listing, model, options, values);
        free(values);
    }
}
