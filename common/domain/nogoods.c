/* Nogoods: sets of bounds that cannot all hold. While two of its bounds do not hold a nogood implies nothing,
 * so it watches two such and costs nothing until one of them comes true, nor anything on backtracking. */
#include "common/domain/propagator.h"

enum { WORK_PER_WATCHER = 3 }; /* in entries, since it is seldom in the cache */

int new_nogood(Propagator *propagator)
{
    array_push(&propagator->nogoods, (Nogood){0});
    return propagator->nogoods.count - 1;
}

BoundChange negated_bound(const Domain *domain, BoundChange bound)
{
    return domain->model->integer[bound.column] ? opposite_branch(bound)
                                                : (BoundChange){bound.column, !bound.upper, bound.value};
}

static inline bool cannot_hold(const Domain *domain, BoundChange bound)
{
    return bound.upper ? domain->lower[bound.column] > bound.value
                       : domain->upper[bound.column] < bound.value;
}

int holds_since(const Domain *domain, BoundChange bound)
{
    if (!domain_implies(domain, bound))
        return INT_MAX;
    int position = domain_position(domain, bound.column, bound.upper);
    while (position >= 0 && oriented(bound.upper, domain->trail.items[position].old_value - bound.value) >= 0)
        position = domain->trail.items[position].previous;
    return position;
}

static inline void swap_bounds(BoundChange *a, BoundChange *b)
{
    BoundChange held = *a;
    *a = *b;
    *b = held;
}

static inline void watch(Propagator *propagator, int index, BoundChange bound)
{
    array_push(&propagator->listeners[bound_index(bound.column, bound.upper)].watchers, index);
}

void set_nogood(Domain *domain, int index, ReasonKind kind, const BoundChange *bounds, int count)
{
    Propagator *propagator = domain->propagator;
    BoundChange *own = COPY(bounds, count);
    /* Watch the two that backtracking frees first. */
    for (int place = 0; place < 2; place++) {
        int latest = holds_since(domain, own[place]);
        for (int k = place + 1; k < count && latest < INT_MAX; k++) {
            int since = holds_since(domain, own[k]);
            if (since > latest) {
                latest = since;
                swap_bounds(&own[place], &own[k]);
            }
        }
        watch(propagator, index, own[place]);
    }
    propagator->nogoods.items[index] = (Nogood){{kind, count, propagator->clock}, own, 2};
    if (!nogood_is_at_rest(domain, index)) {
        array_push(&propagator->queue, ~index);
        note_latecomer(domain, ~index);
    }
}

bool nogood_is_at_rest(const Domain *domain, int index)
{
    const BoundChange *bounds = domain->propagator->nogoods.items[index].bounds;
    return !domain_implies(domain, bounds[0]) && !domain_implies(domain, bounds[1]);
}

/* All of the nogood's other bounds hold. */
static bool refute_last_bound(Domain *domain, int index, BoundChange last)
{
    if (domain_implies(domain, last))
        return fail_by(domain, use_constraint(domain->propagator, ~index));
    BoundChange negation = negated_bound(domain, last);
    if (!domain_implies(domain, negation))
        apply_bound(domain, negation, use_constraint(domain->propagator, ~index));
    return true;
}

bool propagate_nogood(Domain *domain, int index)
{
    const Nogood *nogood = &domain->propagator->nogoods.items[index];
    int open = -1;
    for (int k = 0; k < nogood->header.length; k++) {
        domain->work++;
        if (domain_implies(domain, nogood->bounds[k]))
            continue;
        if (open >= 0 || cannot_hold(domain, nogood->bounds[k]))
            return true;
        open = k;
    }
    return nogood->header.length == 0 ||
           refute_last_bound(domain, index, nogood->bounds[open < 0 ? 0 : open]);
}

/* An unwatched bound that does not hold, or NULL. The search goes round from where it last ended, so that a
 * whole dive passes over a long nogood about once. */
static inline BoundChange *find_open_bound(Domain *domain, Nogood *nogood)
{
    int length = nogood->header.length, k = nogood->cursor;
    for (int tried = 2; tried < length; tried++) {
        if (!domain_implies(domain, nogood->bounds[k])) {
            nogood->cursor = k;
            domain->work += tried - 1;
            return &nogood->bounds[k];
        }
        k = k + 1 < length ? k + 1 : 2;
    }
    domain->work += length;
    return NULL;
}

bool notify_watchers(Domain *domain, int bound)
{
    Propagator *propagator = domain->propagator;
    IntArray *watchers = &propagator->listeners[bound].watchers;
    domain->work += WORK_PER_WATCHER * (int64_t)watchers->count;
    for (int k = watchers->count - 1; k >= 0; k--) {
        int index = watchers->items[k];
        propagator->conflicts.work += index >= propagator->first_conflict ? WORK_PER_WATCHER : 0;
        Nogood *nogood = &propagator->nogoods.items[index];
        int place = bound_index(nogood->bounds[0].column, nogood->bounds[0].upper) != bound;
        BoundChange *watched = &nogood->bounds[place], other = nogood->bounds[1 - place];
        if (cannot_hold(domain, other) || !domain_implies(domain, *watched))
            continue;
        BoundChange *open = find_open_bound(domain, nogood);
        if (open) {
            swap_bounds(watched, open);
            watchers->items[k] = watchers->items[--watchers->count];
            watch(propagator, index, *watched);
        } else if (!refute_last_bound(domain, index, other)) {
            return false;
        }
    }
    return true;
}
