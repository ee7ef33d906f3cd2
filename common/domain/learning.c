/* The store of learned constraints. */
#include "common/domain/learning.h"

#include "common/domain/propagator.h"

/* Watched conflicts cost little, but an inequality hears of every change to its columns, so together the
 * inequalities may not be much larger than the model. */
enum {
    MOST_CONFLICTS = 4000,
    MOST_CONFLICT_ENTRIES = 100000,
    MOST_PROOFS = 200,
    PROOF_ENTRIES_IN_ANY_MODEL = 4000,
    MOST_HALVINGS = 5,
};

typedef struct {
    int64_t last_use;
    int index;
} Candidate;

static int idle_longest_first(const void *first, const void *second)
{
    const Candidate *a = first, *b = second;
    return a->last_use != b->last_use ? (a->last_use > b->last_use) - (a->last_use < b->last_use)
                                      : a->index - b->index;
}

static void forget(Propagator *propagator, LearnedStore *store, Constraint constraint)
{
    store->count--;
    store->entries -= constraint_header(propagator, constraint)->length;
    array_push(&store->free_slots, constraint >= 0 ? constraint : ~constraint);
    if (constraint >= 0) {
        free(propagator->inequalities.items[constraint].terms);
        propagator->inequalities.items[constraint] = (Inequality){.rhs = INFINITY};
    } else {
        free(propagator->nogoods.items[~constraint].bounds);
        propagator->nogoods.items[~constraint] = (Nogood){0};
    }
}

static void drop_references_to_forgotten(Domain *domain)
{
    Propagator *propagator = domain->propagator;
    for (int bound = 0; bound < 2 * domain->model->columns; bound++) {
        Listeners *listeners = &propagator->listeners[bound];
        int kept = 0;
        for (int k = 0; k < listeners->occurrences.count; k++)
            if (propagator->inequalities.items[listeners->occurrences.items[k].inequality].terms)
                listeners->occurrences.items[kept++] = listeners->occurrences.items[k];
        listeners->occurrences.count = kept;
        kept = 0;
        for (int k = 0; k < listeners->watchers.count; k++)
            if (propagator->nogoods.items[listeners->watchers.items[k]].bounds)
                listeners->watchers.items[kept++] = listeners->watchers.items[k];
        listeners->watchers.count = kept;
        domain->work += 1 + listeners->occurrences.count + kept;
    }
    int kept = 0;
    for (int k = 0; k < propagator->latecomers.count; k++) {
        Constraint constraint = propagator->latecomers.items[k].constraint;
        if (constraint == OBJECTIVE_INEQUALITY || constraint_header(propagator, constraint)->length > 0)
            propagator->latecomers.items[kept++] = propagator->latecomers.items[k];
    }
    propagator->latecomers.count = kept;
}

/* A reason that may still be asked for counts as used now, and is not forgotten. */
static void protect(Propagator *propagator, Reason reason)
{
    if (reason.kind == REASON_LEARNED && reason.index != NO_CONSTRAINT)
        constraint_header(propagator, reason.index)->last_use = propagator->clock;
}

static void forget_idle_half(Domain *domain, LearnedStore *store)
{
    Propagator *propagator = domain->propagator;
    bool of_proofs = store == &propagator->proofs;
    for (int position = 0; position < domain->trail.count; position++)
        protect(propagator, domain->trail.items[position].reason);
    if (domain->infeasible)
        protect(propagator, propagator->failure.reason);
    Candidate *candidates = NEW(Candidate, store->count);
    int count = 0, slots = of_proofs ? propagator->inequalities.count : propagator->nogoods.count;
    for (int index = 0; index < slots; index++) {
        const ConstraintHeader *header = constraint_header(propagator, of_proofs ? index : ~index);
        if (header->kind == REASON_LEARNED && header->last_use < propagator->clock)
            candidates[count++] = (Candidate){header->last_use, index};
    }
    qsort(candidates, (size_t)count, sizeof(Candidate), idle_longest_first);
    for (int k = 0; k < (count + 1) / 2; k++)
        forget(propagator, store, of_proofs ? candidates[k].index : ~candidates[k].index);
    free(candidates);
    drop_references_to_forgotten(domain);
}

/* Makes room for a constraint, and returns a free slot or -1. */
static int admit(Domain *domain, LearnedStore *store, int length, int most, int64_t most_entries)
{
    domain->propagator->clock++;
    if (store->count >= most >> store->halvings || store->entries > most_entries >> store->halvings)
        forget_idle_half(domain, store);
    store->count++;
    store->entries += length;
    return store->free_slots.count > 0 ? store->free_slots.items[--store->free_slots.count] : -1;
}

void domain_learn_inequality(Domain *domain, SparseVector entries, double rhs)
{
    Propagator *propagator = domain->propagator;
    if (entries.length == 0) {
        if (rhs < -propagator->tolerance)
            fail_everywhere(domain);
        return;
    }
    int index = admit(domain, &propagator->proofs, entries.length, MOST_PROOFS,
                      (int64_t)PROOF_ENTRIES_IN_ANY_MODEL + model_nonzeros(domain->model));
    if (index < 0)
        index = new_inequality(propagator);
    set_inequality(domain, index, REASON_LEARNED, entries, 1, rhs);
    note_latecomer(domain, index);
}

static int by_bound_and_tightest_first(const void *first, const void *second)
{
    const BoundChange *a = first, *b = second;
    int order = bound_index(a->column, a->upper) - bound_index(b->column, b->upper);
    double excess = oriented(a->upper, b->value - a->value);
    return order != 0 ? order : (excess > 0) - (excess < 0);
}

/* Leaves the tightest bound on each side of a column, unless it holds globally. Returns how many are left. */
static int drop_implied_bounds(const Domain *domain, BoundChange *bounds, int count)
{
    qsort(bounds, (size_t)count, sizeof(BoundChange), by_bound_and_tightest_first);
    int kept = 0;
    for (int k = 0; k < count; k++) {
        BoundChange bound = bounds[k];
        bool repeated =
            kept > 0 && bounds[kept - 1].column == bound.column && bounds[kept - 1].upper == bound.upper;
        if (!repeated && !holds_globally(domain, bound))
            bounds[kept++] = bound;
    }
    return kept;
}

void domain_learn_conflict(Domain *domain, const BoundChange *bounds, int count)
{
    Propagator *propagator = domain->propagator;
    BoundChange *needed = COPY(bounds, count);
    count = drop_implied_bounds(domain, needed, count);
    if (count == 0) {
        fail_everywhere(domain);
    } else if (count == 1) {
        domain_tighten_globally(domain, negated_bound(domain, needed[0]));
        propagator->conflicts.uses++;
    } else {
        int index = admit(domain, &propagator->conflicts, count, MOST_CONFLICTS, MOST_CONFLICT_ENTRIES);
        set_nogood(domain, index < 0 ? new_nogood(propagator) : index, REASON_LEARNED, needed, count);
    }
    free(needed);
}

static LearnedStore *store_of(Propagator *propagator, LearnedForm form)
{
    return form == LEARNED_CONFLICTS ? &propagator->conflicts : &propagator->proofs;
}

LearnedCounts domain_learned(const Domain *domain, LearnedForm form)
{
    const LearnedStore *store = store_of(domain->propagator, form);
    return (LearnedCounts){store->count, store->uses, store->work};
}

void domain_resize_store(Domain *domain, LearnedForm form, bool grows)
{
    LearnedStore *store = store_of(domain->propagator, form);
    store->halvings = (int)clamp(store->halvings + (grows ? -1 : 1), 0, MOST_HALVINGS);
    if (!grows)
        forget_idle_half(domain, store);
}
