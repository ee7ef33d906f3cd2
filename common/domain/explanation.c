/* Explanations. A deduction from a·x <= b says that some bounds put the least activity above b, usually with
 * a surplus. The surplus is spent on putting bounds back to their global or earlier values, the cheapest
 * first, and what cannot be put back is the explanation. */
#include <float.h>

#include "common/domain/learning.h"
#include "common/domain/propagator.h"

#define ROUNDING_MARGIN (8 * DBL_EPSILON) /* relative to the magnitude of an activity's terms */

/* The least activity, less the right-hand side, under the bounds from before a trail position. */
typedef struct {
    int before;
    PreciseSum excess;
    double magnitude;
    bool unbounded;
} Excess;

static Excess begin_excess(Domain *domain, int before, double rhs)
{
    domain->propagator->contributions.count = 0;
    return (Excess){.before = before, .excess = {-rhs, 0}, .magnitude = fabs(rhs)};
}

static void add_to_excess(Excess *sum, double term)
{
    precise_add(&sum->excess, term);
    sum->magnitude += fabs(term);
}

static inline void add_term(Domain *domain, Excess *sum, int column, double value)
{
    bool upper = value < 0;
    int position = domain_position(domain, column, upper);
    while (position >= sum->before)
        position = domain->trail.items[position].previous;
    double global = domain_global_bound(domain, column, upper);
    double bound = position < 0 ? global : domain->trail.items[position].change.value;
    if (isinf(bound))
        sum->unbounded = true;
    else if (bound != 0)
        add_to_excess(sum, value * bound);
    if (position >= 0)
        array_push(&domain->propagator->contributions,
                   (Contribution){position, fabs(value), value * (bound - global)});
}

static int least_gain_and_latest_first(const void *first, const void *second)
{
    const Contribution *a = first, *b = second;
    return a->gain != b->gain ? (a->gain > b->gain) - (a->gain < b->gain) : b->position - a->position;
}

/* Steps back along a bound's history while the surplus lasts. Returns where it stops: -1 is the global one.
 */
static int relax_bound(const Domain *domain, Contribution contribution, double *surplus)
{
    int position = contribution.position;
    while (position >= 0) {
        const TrailEntry *entry = &domain->trail.items[position];
        double cost = contribution.weight * fabs(entry->change.value - entry->old_value);
        if (cost > *surplus)
            break;
        *surplus -= cost;
        position = entry->previous;
    }
    return position;
}

static void choose_premises(Domain *domain, double surplus, Explanation *explanation)
{
    Contribution *contributions = domain->propagator->contributions.items;
    int choices = 0;
    for (int k = 0; k < domain->propagator->contributions.count; k++) {
        int position = contributions[k].position;
        bool must_stay = contributions[k].gain > surplus && domain->trail.items[position].previous < 0;
        if (must_stay || (explanation->preferred && explanation->preferred[position]))
            array_push(&explanation->positions, position);
        else
            contributions[choices++] = contributions[k];
    }
    if (choices > 1)
        qsort(contributions, (size_t)choices, sizeof(Contribution), least_gain_and_latest_first);
    for (int k = 0; k < choices; k++) {
        int position = relax_bound(domain, contributions[k], &surplus);
        if (position >= 0)
            array_push(&explanation->positions, position);
    }
    domain->work += 4 * choices;
}

static double surplus_of(const Domain *domain, const Excess *sum)
{
    if (sum->unbounded)
        return -INFINITY;
    return precise_value(sum->excess) - domain->propagator->tolerance - ROUNDING_MARGIN * sum->magnitude;
}

/* Without a surplus every local bound stays, which is how the deduction was made. */
static void explain_by_inequality(Domain *domain, int index, BoundChange deduced, int before,
                                  Explanation *explanation)
{
    const Inequality *inequality = &domain->propagator->inequalities.items[index];
    Excess sum = begin_excess(domain, before, inequality->rhs);
    for (int k = 0; k < inequality->header.length; k++) {
        Term term = inequality->terms[k];
        if (term.column == deduced.column)
            add_to_excess(&sum, term.value * negated_bound(domain, deduced).value);
        else
            add_term(domain, &sum, term.column, term.value);
    }
    domain->work += inequality->header.length;
    choose_premises(domain, surplus_of(domain, &sum), explanation);
}

static void add_premise(const Domain *domain, BoundChange bound, Explanation *explanation)
{
    int position = holds_since(domain, bound);
    if (position >= 0)
        array_push(&explanation->positions, position);
}

static void explain_by_nogood(Domain *domain, int index, BoundChange deduced, Explanation *explanation)
{
    const Nogood *nogood = &domain->propagator->nogoods.items[index];
    for (int k = 0; k < nogood->header.length; k++)
        if (nogood->bounds[k].column != deduced.column || nogood->bounds[k].upper == deduced.upper)
            add_premise(domain, nogood->bounds[k], explanation);
    domain->work += nogood->header.length;
}

static bool explain(Domain *domain, Reason reason, BoundChange deduced, int before, Explanation *explanation)
{
    explanation->positions.count = 0;
    if (reason.kind == REASON_DECISION || reason.kind == REASON_OUTSIDE)
        return false;
    if (reason.kind == REASON_CLIQUE || reason.kind == REASON_IMPLICATION) {
        /* Both bounds, since the table may speak of a column that is binary no longer, or not yet. */
        int column = literal_column(reason.index);
        add_premise(domain, (BoundChange){column, false, literal_value(reason.index)}, explanation);
        add_premise(domain, (BoundChange){column, true, literal_value(reason.index)}, explanation);
    } else if (reason.index < 0) {
        explain_by_nogood(domain, ~reason.index, deduced, explanation);
    } else if (reason.index != NO_CONSTRAINT) {
        explain_by_inequality(domain, reason.index, deduced, before, explanation);
    }
    return true;
}

bool domain_explain_bound(Domain *domain, int position, Explanation *explanation)
{
    const TrailEntry *entry = &domain->trail.items[position];
    return explain(domain, entry->reason, entry->change, position, explanation);
}

bool domain_explain_failure(Domain *domain, Explanation *explanation)
{
    Failure failure = domain->propagator->failure;
    if (!domain->infeasible ||
        !explain(domain, failure.reason, failure.change, domain->trail.count, explanation))
        return false;
    if (failure.change.column >= 0) {
        int opposite = domain_position(domain, failure.change.column, !failure.change.upper);
        if (opposite >= 0)
            array_push(&explanation->positions, opposite);
    }
    return true;
}

bool domain_explain_violation(Domain *domain, SparseVector entries, double rhs, Explanation *explanation)
{
    Excess sum = begin_excess(domain, domain->trail.count, rhs);
    for (int k = 0; k < entries.length; k++)
        add_term(domain, &sum, entries.index[k], entries.value[k]);
    domain->work += entries.length;
    explanation->positions.count = 0;
    double surplus = surplus_of(domain, &sum);
    if (surplus > 0)
        choose_premises(domain, surplus, explanation);
    return surplus > 0;
}
