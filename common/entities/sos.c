/* Special ordered sets (Beale and Tomlin). The nonzero members fit in a window of one place or of two. They
 * may be negative, so it is their sizes that are weighed. */
#include "common/entities/entities.h"

/* The places of the first and the last member with some property; first > last if there is none. */
typedef struct {
    int first, last;
} Span;

static int window(const Entity *set)
{
    return set->kind == ENTITY_SOS1 ? 1 : 2;
}

/* Of two members that are too far apart, the smaller would have to go. */
static double violation(const Entity *set, const double *values)
{
    double worst = 0, largest_before = 0;
    for (int width = window(set), k = width; k < set->length; k++) {
        largest_before = larger(largest_before, fabs(values[set->index[k - width]]));
        worst = larger(worst, smaller(largest_before, fabs(values[set->index[k]])));
    }
    return worst;
}

/* With no point, every member that may be nonzero counts the same. */
static double mass(const Entity *set, Box box, const double *values, int k)
{
    int column = set->index[k];
    if (!values)
        return box.lower[column] < -box.tolerance || box.upper[column] > box.tolerance;
    return fabs(values[column]) > box.tolerance ? fabs(values[column]) : 0;
}

static Span support(const Entity *set, Box box, const double *values)
{
    Span span = {0, set->length - 1};
    while (span.first <= span.last && mass(set, box, values, span.first) == 0)
        span.first++;
    while (span.first <= span.last && mass(set, box, values, span.last) == 0)
        span.last--;
    return span;
}

static bool is_settled(const Entity *set, Box box)
{
    Span span = support(set, box, NULL);
    return span.last - span.first < window(set);
}

static void clear_outside(const Entity *set, Box box, Span kept, BoundChanges *changes)
{
    for (int k = 0; k < set->length; k++)
        if (k < kept.first || k > kept.last)
            box_confine(box, set->index[k], 0, 0, changes);
}

static void propagate(const Entity *set, Box box, BoundChanges *implied)
{
    Span forced = {set->length, -1};
    for (int k = 0; k < set->length; k++) {
        if (box.lower[set->index[k]] > box.tolerance || box.upper[set->index[k]] < -box.tolerance) {
            forced.first = k < forced.first ? k : forced.first;
            forced.last = k;
        }
    }
    int reach = window(set) - 1;
    if (forced.last >= 0)
        clear_outside(set, box, (Span){forced.last - reach, forced.first + reach}, implied);
}

/* The last place that the lower child keeps, by the weighted mean of the point. It lies strictly within the
 * support, or a child would keep the point. */
static int split_place(const Entity *set, Box box, const double *values, Span span)
{
    double total = 0, moment = 0;
    for (int k = span.first; k <= span.last; k++) {
        total += mass(set, box, values, k);
        moment += mass(set, box, values, k) * set->value[k];
    }
    double mean = moment / total;
    int place = span.first + window(set) - 1;
    /* The children of an SOS2 share the member that is nearest to the mean. */
    while (place + 1 < span.last && (set->value[place + 2 - window(set)] + set->value[place + 1]) / 2 <= mean)
        place++;
    return place;
}

static void split(const Entity *set, Box box, const double *values, Split *result)
{
    Span span = support(set, box, values);
    int place = split_place(set, box, values, span);
    Span kept[2] = {{0, place}, {place + 2 - window(set), set->length - 1}};
    double total = 0, lost[2] = {0, 0};
    for (int k = span.first; k <= span.last; k++) {
        double part = mass(set, box, values, k);
        total += part;
        lost[0] += k > kept[0].last ? part : 0;
        lost[1] += k < kept[1].first ? part : 0;
    }
    for (int way = 0; way < 2; way++) {
        clear_outside(set, box, kept[way], &result->child[way]);
        result->distance[way] = lost[way] / total;
    }
    result->column = set->index[place];
}

static bool is_convexity_row(const Model *model, const Entity *set, Row row)
{
    if (row.entries.length != set->length || row.lower != row.upper || row.upper != row.entries.value[0])
        return false;
    int matches = 0;
    for (int k = 0; k < set->length; k++) {
        int low = 0, high = set->length - 1;
        while (low < high) {
            int middle = (low + high) / 2;
            if (row.entries.index[middle] < set->index[k])
                low = middle + 1;
            else
                high = middle;
        }
        matches += row.entries.index[low] == set->index[k] && row.entries.value[low] == row.upper &&
                   model->lower[set->index[k]] >= 0;
    }
    return matches == set->length;
}

bool has_convexity_row(const Model *model, const Entity *set)
{
    if (!entity_is_set(set) || set->length == 0)
        return false;
    SparseVector rows = model_column(model, set->index[0]);
    for (int k = 0; k < rows.length; k++)
        if (is_convexity_row(model, set, model_row(model, rows.index[k])))
            return true;
    return false;
}

const EntityType sos1_type = {"SOS1", violation, is_settled, propagate, split};
const EntityType sos2_type = {"SOS2", violation, is_settled, propagate, split};
