/* Propagation of a·x <= b by its slack s = b - min a·x: no column can move further than s / |a_j| from the
 * bound that gives the minimum. Each slack carries a running bound on its rounding error, which every
 * deduction allows for, and is summed afresh when that has grown. */
#include <float.h>

#include "common/domain/propagator.h"

/* Steps that are worth taking. Each shrinks a range by a share, so propagation always ends quickly. */
#define CONTINUOUS_STEP_SHARE 0.2
#define LEAST_CONTINUOUS_STEP 1e-3
#define INTEGER_STEP_SHARE 0.05
#define NARROW_INTEGER_RANGE 200 /* up to which every step is taken */
#define LARGEST_DERIVED_BOUND 1e9

#define TOLERATED_RELATIVE_ERROR 1e-11 /* of a slack, beside EPSILON */

int new_inequality(Propagator *propagator)
{
    array_push(&propagator->inequalities, (Inequality){.rhs = INFINITY});
    array_push(&propagator->activities, (Activity){0});
    return propagator->inequalities.count - 1;
}

static inline Activity *activity_to_change(Domain *domain, int index)
{
    Propagator *propagator = domain->propagator;
    Activity *activity = &propagator->activities.items[index];
    if (activity->level != domain->level) {
        if (domain->level > 0)
            array_push(&propagator->saved, (SavedActivity){index, *activity});
        activity->level = domain->level;
    }
    return activity;
}

static inline void queue_if_promising(Propagator *propagator, int index, Activity *activity)
{
    if (activity->unbounded == 0 ? activity->slack - activity->error >= activity->threshold
                                 : activity->unbounded > 1)
        return;
    int position = activity->queue_position;
    if (position >= propagator->queue_head && position < propagator->queue.count &&
        propagator->queue.items[position] == index)
        return;
    activity->queue_position = propagator->queue.count;
    array_push(&propagator->queue, index);
}

/* The oriented bound at which the term is least. */
static inline double least_end(const Domain *domain, Term term)
{
    return term.value > 0 ? domain->lower[term.column] : -domain->upper[term.column];
}

static void sum_slack(Domain *domain, const Inequality *inequality, Activity *activity)
{
    PreciseSum slack = {inequality->rhs, 0};
    double magnitude = fabs(inequality->rhs);
    activity->unbounded = 0;
    for (int k = 0; k < inequality->header.length; k++) {
        double end = least_end(domain, inequality->terms[k]);
        if (is_unbounded(end)) {
            activity->unbounded++;
        } else if (end != 0) {
            double least = fabs(inequality->terms[k].value) * end;
            precise_add(&slack, -least);
            magnitude += fabs(least);
        }
    }
    activity->slack = precise_value(slack);
    activity->error = DBL_EPSILON * magnitude;
    domain->work += inequality->header.length;
}

void restart_inequality(Domain *domain, int index)
{
    Propagator *propagator = domain->propagator;
    const Inequality *inequality = &propagator->inequalities.items[index];
    Activity *activity = &propagator->activities.items[index];
    double reach = inequality->header.length > 0 ? inequality->terms[0].reach : 0;
    *activity = (Activity){.threshold = reach - propagator->tolerance, .level = domain->level};
    sum_slack(domain, inequality, activity);
    queue_if_promising(propagator, index, activity);
}

static int further_reach_first(const void *first, const void *second)
{
    const Term *a = first, *b = second;
    return a->reach != b->reach ? (a->reach < b->reach) - (a->reach > b->reach) : a->column - b->column;
}

void set_inequality(Domain *domain, int index, ReasonKind kind, SparseVector entries, double sign, double rhs)
{
    Propagator *propagator = domain->propagator;
    Term *terms = NEW(Term, entries.length);
    for (int k = 0; k < entries.length; k++) {
        int column = entries.index[k];
        double value = sign * entries.value[k];
        double reach = fabs(value) * (domain->global_upper[column] - domain->global_lower[column]);
        float rounded = reach < HUGE_VALUE ? (float)reach : INFINITY;
        terms[k] = (Term){column, rounded < reach ? nextafterf(rounded, INFINITY) : rounded, value};
        array_push(&propagator->listeners[bound_index(column, value < 0)].occurrences,
                   (Occurrence){index, fabs(value)});
    }
    qsort(terms, (size_t)entries.length, sizeof(Term), further_reach_first);
    propagator->inequalities.items[index] =
        (Inequality){{kind, entries.length, propagator->clock}, terms, rhs};
    restart_inequality(domain, index);
}

void update_activities(Domain *domain, BoundChange change, double old_value)
{
    Propagator *propagator = domain->propagator;
    double from = oriented(change.upper, old_value), to = oriented(change.upper, change.value);
    if (is_unbounded(to))
        return;
    int newly_bounded = is_unbounded(from);
    double step = newly_bounded ? to : to - from;
    const Listeners *listeners = &propagator->listeners[bound_index(change.column, change.upper)];
    const Occurrence *occurrence = listeners->occurrences.items;
    int in_proofs = 0;
    for (int left = listeners->occurrences.count; left > 0; left--, occurrence++) {
        in_proofs += occurrence->inequality >= propagator->first_proof;
        Activity *activity = activity_to_change(domain, occurrence->inequality);
        double loss = occurrence->weight * step;
        activity->slack -= loss;
        activity->error += DBL_EPSILON * (fabs(loss) + fabs(activity->slack));
        activity->unbounded -= newly_bounded;
        queue_if_promising(propagator, occurrence->inequality, activity);
    }
    domain->work += listeners->occurrences.count;
    propagator->proofs.work += in_proofs;
}

bool is_worthwhile_step(const Domain *domain, BoundChange change)
{
    double lower = domain->lower[change.column], upper = domain->upper[change.column];
    double old_value = change.upper ? upper : lower, range = upper - lower;
    double step = oriented(change.upper, change.value - old_value);
    bool integer = domain->model->integer[change.column];
    if (step >= range && range < INFINITY)
        return true;
    if (fabs(change.value) > LARGEST_DERIVED_BOUND)
        return false;
    if (isinf(old_value) || (integer && range <= NARROW_INTEGER_RANGE))
        return step > 0;
    double scale = range < HUGE_VALUE ? range : fabs(old_value);
    return integer ? step >= larger(1, INTEGER_STEP_SHARE * scale)
                   : step >= larger(LEAST_CONTINUOUS_STEP, CONTINUOUS_STEP_SHARE * scale);
}

/* The most that an oriented continuous column can be, given that it starts from `base`. Whole numbers are
 * preferred, inward by rounding noise and outward by the tolerance, so that clean data give clean bounds. */
static double continuous_limit(const Activity *activity, double weight, double base, double tolerance)
{
    double limit = base + activity->slack / weight;
    double error = activity->error / weight + 2 * DBL_EPSILON * (fabs(base) + fabs(limit));
    double noise = error <= EPSILON ? error : -error;
    if (activity->unbounded == 0 && limit <= base + noise &&
        base == rint(base)) /* any other was rounded outward */
        return base;
    double whole = ceil(limit - noise);
    return whole <= limit + smaller(tolerance, tolerance / weight) ? whole : limit + error;
}

/* `base` is the term's oriented bound as the slack counts it: 0 for the one unbounded term. */
static void tighten_term(Domain *domain, int index, const Activity *activity, Term term, double base)
{
    Propagator *propagator = domain->propagator;
    double weight = fabs(term.value), limit;
    if (domain->model->integer[term.column]) {
        double moves = (activity->slack + activity->error + propagator->tolerance) / weight;
        limit = base + floor(moves + EPSILON + 2 * DBL_EPSILON * fabs(moves));
    } else {
        limit = continuous_limit(activity, weight, base, propagator->tolerance);
    }
    limit = larger(limit, least_end(domain, term));
    BoundChange change = {term.column, term.value > 0, term.value > 0 ? limit : 0 - limit};
    if (!domain_implies(domain, change) && is_worthwhile_step(domain, change))
        apply_bound(domain, change, use_constraint(propagator, index));
}

/* The slack below which the term gives a worthwhile step. */
static inline double current_reach(const Domain *domain, Term term)
{
    double reach = fabs(term.value) * (domain->upper[term.column] - domain->lower[term.column]);
    return domain->model->integer[term.column] ? reach : (1 - CONTINUOUS_STEP_SHARE) * reach;
}

/* Looks only at the terms whose reach exceeds the slack, and leaves the next threshold. */
static void tighten_terms(Domain *domain, int index, Activity *activity)
{
    const Inequality *inequality = &domain->propagator->inequalities.items[index];
    const Term *terms = inequality->terms;
    double tolerance = domain->propagator->tolerance;
    double room = activity->slack + activity->error + tolerance, threshold = 0;
    int k = activity->first_free, length = inequality->header.length;
    domain->work -= k;
    for (; k < length && terms[k].reach > room; k++) {
        double reach = current_reach(domain, terms[k]);
        if (reach > room) {
            tighten_term(domain, index, activity, terms[k], least_end(domain, terms[k]));
            reach = current_reach(domain, terms[k]);
        }
        threshold = larger(threshold, reach);
        if (threshold == 0)
            activity->first_free = k + 1;
    }
    domain->work += k + 1;
    activity->threshold = larger(threshold, k < length ? terms[k].reach : 0) - tolerance;
}

bool propagate_inequality(Domain *domain, int index)
{
    Propagator *propagator = domain->propagator;
    const Inequality *inequality = &propagator->inequalities.items[index];
    if (inequality->rhs == INFINITY || propagator->activities.items[index].unbounded > 1)
        return true;
    Activity *activity = activity_to_change(domain, index);
    if (activity->error > EPSILON + TOLERATED_RELATIVE_ERROR * fabs(activity->slack))
        sum_slack(domain, inequality, activity);
    if (activity->unbounded == 1) {
        const Term *term = inequality->terms;
        while (!is_unbounded(least_end(domain, *term)))
            term++;
        domain->work += term - inequality->terms + 1;
        tighten_term(domain, index, activity, *term, 0);
        return true;
    }
    if (activity->slack + activity->error + propagator->tolerance < 0)
        return fail_by(domain, use_constraint(propagator, index));
    tighten_terms(domain, index, activity);
    return true;
}
