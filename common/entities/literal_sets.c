/* Sets of binaries that the rows hold together: cliques, of which SOS3 rows are the plainest, and the chains
 * of linearised functions (L01). Splitting the set moves many binaries at once. */
#include "common/entities/entities.h"

static double truth(const Entity *set, const double *values, int k)
{
    return set->value[k] > 0 ? values[set->index[k]] : 1 - values[set->index[k]];
}

static void assign(const Entity *set, Box box, int k, bool is_true, BoundChanges *changes)
{
    double value = (set->value[k] > 0) == is_true;
    box_confine(box, set->index[k], value, value, changes);
}

/* The second largest literal. */
static double clique_violation(const Entity *clique, const double *values)
{
    double largest = 0, second = 0;
    for (int k = 0; k < clique->length; k++) {
        second = larger(second, smaller(largest, truth(clique, values, k)));
        largest = larger(largest, truth(clique, values, k));
    }
    return second;
}

/* Each child clears one end, and the two ends weigh as nearly the same as they can. */
static void split_clique(const Entity *clique, Box box, const double *values, Split *split)
{
    double total = 0;
    int last = 0;
    for (int k = 0; k < clique->length; k++) {
        if (truth(clique, values, k) > box.tolerance) {
            total += truth(clique, values, k);
            last = k;
        }
    }
    double before = 0;
    int place = 0;
    for (int k = 0; k < last; k++) {
        double part = truth(clique, values, k);
        if (part <= box.tolerance)
            continue;
        if (before > 0 && 2 * before + part > total)
            break;
        before += part;
        place = k;
    }
    for (int k = 0; k < clique->length; k++)
        assign(clique, box, k, false, &split->child[k <= place]);
    split->distance[0] = total - before;
    split->distance[1] = before;
    split->column = clique->index[place];
}

static int most_fractional_place(const Entity *chain, const double *values)
{
    int place = 0;
    for (int k = 1; k < chain->length; k++)
        if (distance_to_integer(values[chain->index[k]]) > distance_to_integer(values[chain->index[place]]))
            place = k;
    return place;
}

static double chain_violation(const Entity *chain, const double *values)
{
    return distance_to_integer(values[chain->index[most_fractional_place(chain, values)]]);
}

/* At the middle one of the fractional links: it and all after it are false, or it and all before it true. */
static void split_chain(const Entity *chain, Box box, const double *values, Split *split)
{
    int fractional = 0, place = 0;
    for (int k = 0; k < chain->length; k++)
        fractional += distance_to_integer(values[chain->index[k]]) > box.tolerance;
    for (int k = 0, seen = 0; 2 * seen < fractional; k++) {
        seen += distance_to_integer(values[chain->index[k]]) > box.tolerance;
        place = k;
    }
    for (int k = place; k < chain->length; k++)
        assign(chain, box, k, false, &split->child[0]);
    for (int k = place; k >= 0; k--)
        assign(chain, box, k, true, &split->child[1]);
    split->distance[0] = truth(chain, values, place);
    split->distance[1] = 1 - split->distance[0];
    split->column = chain->index[place];
}

const EntityType clique_type = {.name = "clique", .violation = clique_violation, .split = split_clique};
const EntityType chain_type = {.name = "chain", .violation = chain_violation, .split = split_chain};
