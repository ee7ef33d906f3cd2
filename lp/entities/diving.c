/* Diving on entities: take the child that moves the LP solution least, of any entity or integer column, and
 * the other child if that one fails. */
#include "lp/entities/diving.h"

#include "lp/branch/candidates.h"
#include "lp/incumbent.h"

#define DISTANCE_NOISE 0.2 /* relative, so that dives differ */

static bool enter_child(Search *search, const BoundChanges *child)
{
    domain_push_level(search->domain);
    for (int k = 0; k < child->count; k++)
        domain_tighten(search->domain, child->items[k], BY_DECISION);
    if (search_propagate(search) && search_solve_lp(search, NO_ITERATION_LIMIT) == LP_OPTIMAL)
        return true;
    domain_backtrack(search->domain, search->domain->level - 1);
    return false;
}

/* With an incumbent, every other dive takes the children that hold it. */
static bool enter_nearest_child(Search *search, const Candidates *candidates, bool guided)
{
    const Split *best = NULL;
    int best_way = DOWN;
    double least = INFINITY;
    for (int k = 0; k < candidates->count; k++) {
        const Split *split = &candidates->items[k].split;
        for (int way = DOWN; way <= UP; way++) {
            double distance = split->distance[way] * (1 + DISTANCE_NOISE * random_unit(&search->random));
            for (int j = 0; guided && j < split->child[way].count; j++)
                distance +=
                    bound_excess(split->child[way].items[j], search->incumbent.values) > DEFAULT_TOLERANCE;
            if (distance < least) {
                best = split;
                best_way = way;
                least = distance;
            }
        }
    }
    return best &&
           (enter_child(search, &best->child[best_way]) || enter_child(search, &best->child[1 - best_way]));
}

void dive_on_entities(const Turn *turn, const double *start)
{
    Search *search = turn->search;
    double *values = COPY(start, search->model->columns);
    bool guided = has_incumbent(search) && random_unit(&search->random) < 0.5;
    Turn with_overrun = *turn; /* half a dive is worth nothing */
    with_overrun.work_limit += (int64_t)larger((double)work_left(turn), 0);
    IntArray fractional = {0};
    for (bool going = true; going;) {
        search_list_fractional(search, values, &fractional);
        Candidates candidates = list_candidates(search, values, &fractional);
        if (candidates.count == 0)
            submit_heuristic_solution(search, values, turn->component);
        going = !turn_is_over(&with_overrun) && enter_nearest_child(search, &candidates, guided);
        if (going)
            memcpy(values, lp_solution(search->relaxation.lp)->values,
                   (size_t)search->model->columns * sizeof *values);
        candidates_free(&candidates);
    }
    array_free(&fractional);
    free(values);
}

static bool has_entities(const Search *search)
{
    return search->enforcer != NULL;
}

static void run(const Turn *turn)
{
    dive_on_entities(turn, turn->search->values);
}

const Heuristic entity_diving = {.component = ENTITY_DIVING,
                                 .weight = 4,
                                 .earliest = AFTER_CUTS,
                                 .is_cheap = true,
                                 .varies = true,
                                 .knows_entities = true,
                                 .suits = has_entities,
                                 .run = run};
