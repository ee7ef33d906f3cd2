/* The bounds, the trail and the loop that propagates. */
#include "common/domain/propagator.h"

#define GLOBAL_REASON ((Reason){REASON_LEARNED, NO_CONSTRAINT})

static inline void mark_changed(Propagator *propagator, int column)
{
    if (!propagator->has_changed[column]) {
        propagator->has_changed[column] = true;
        propagator->changed_columns.items[propagator->changed_columns.count++] = column;
    }
}

static inline void store_bound(Domain *domain, int column, bool upper, double value)
{
    (upper ? domain->upper : domain->lower)[column] = value;
    domain->propagator->is_false[bound_index(column, upper)] = upper ? value < 1 : value > 0;
}

static double rounded_inward(const Domain *domain, BoundChange change)
{
    if (!domain->model->integer[change.column])
        return change.value;
    double tolerance = domain->propagator->tolerance;
    return 0.0 + (change.upper ? floor(change.value + tolerance) : ceil(change.value - tolerance));
}

static void load_bounds(Domain *domain, int column)
{
    const Model *model = domain->model;
    double lower = rounded_inward(domain, (BoundChange){column, false, model->lower[column]});
    double upper = rounded_inward(domain, (BoundChange){column, true, model->upper[column]});
    if (lower > upper + domain->propagator->tolerance)
        fail_everywhere(domain);
    upper = larger(lower, upper);
    store_bound(domain, column, false, lower);
    store_bound(domain, column, true, upper);
    domain->global_lower[column] = lower;
    domain->global_upper[column] = upper;
    domain->lower_position[column] = domain->upper_position[column] = -1;
    if (lower != model->lower[column] || upper != model->upper[column])
        mark_changed(domain->propagator, column);
    if (lower == upper)
        array_push(&domain->propagator->events, bound_index(column, true));
}

Domain *domain_create(const Model *model, const CliqueTable *cliques, double feasibility_tolerance)
{
    int columns = model->columns;
    Propagator *propagator = NEW(Propagator, 1);
    *propagator = (Propagator){.cliques = cliques,
                               .tolerance = feasibility_tolerance,
                               .is_false = NEW(bool, 2 * columns),
                               .listeners = NEW(Listeners, 2 * columns),
                               .has_changed = NEW(bool, columns)};
    array_reserve(&propagator->changed_columns, columns);
    Domain *domain = NEW(Domain, 1);
    *domain = (Domain){.model = model,
                       .lower = NEW(double, columns),
                       .upper = NEW(double, columns),
                       .global_lower = NEW(double, columns),
                       .global_upper = NEW(double, columns),
                       .lower_position = NEW(int, columns),
                       .upper_position = NEW(int, columns),
                       .propagator = propagator};
    for (int column = 0; column < columns; column++)
        load_bounds(domain, column);
    new_inequality(propagator); /* the objective's, empty until there is a cutoff */
    add_model_rows(domain);
    propagator->first_proof = propagator->inequalities.count;
    propagator->first_conflict = propagator->nogoods.count;
    return domain;
}

static void propagator_free(Propagator *propagator, int columns)
{
    for (int bound = 0; bound < 2 * columns; bound++) {
        free(propagator->listeners[bound].occurrences.items);
        free(propagator->listeners[bound].watchers.items);
    }
    for (int k = 0; k < propagator->inequalities.count; k++)
        free(propagator->inequalities.items[k].terms);
    for (int k = 0; k < propagator->nogoods.count; k++)
        free(propagator->nogoods.items[k].bounds);
    free(propagator->is_false);
    free(propagator->listeners);
    free(propagator->inequalities.items);
    free(propagator->activities.items);
    free(propagator->saved.items);
    free(propagator->nogoods.items);
    free(propagator->proofs.free_slots.items);
    free(propagator->conflicts.free_slots.items);
    free(propagator->marks.items);
    free(propagator->events.items);
    free(propagator->queue.items);
    free(propagator->pending.items);
    free(propagator->latecomers.items);
    free(propagator->changed_columns.items);
    free(propagator->has_changed);
    free(propagator->contributions.items);
    free(propagator);
}

void domain_free(Domain *domain)
{
    if (!domain)
        return;
    propagator_free(domain->propagator, domain->model->columns);
    free(domain->lower);
    free(domain->upper);
    free(domain->global_lower);
    free(domain->global_upper);
    free(domain->lower_position);
    free(domain->upper_position);
    free(domain->trail.items);
    free(domain);
}

static bool fail_at(Domain *domain, BoundChange change, Reason reason)
{
    domain->infeasible = true;
    domain->propagator->failure = (Failure){change, reason, domain->level};
    return false;
}

bool fail_by(Domain *domain, Reason reason)
{
    return fail_at(domain, (BoundChange){.column = -1}, reason);
}

void fail_everywhere(Domain *domain)
{
    fail_by(domain, GLOBAL_REASON);
    domain->propagator->failure.level = 0;
}

Reason use_constraint(Propagator *propagator, Constraint constraint)
{
    ConstraintHeader *header = constraint_header(propagator, constraint);
    if (header->kind == REASON_LEARNED) {
        header->last_use = propagator->clock;
        (constraint >= 0 ? &propagator->proofs : &propagator->conflicts)->uses++;
    }
    return (Reason){header->kind, constraint};
}

void apply_bound(Domain *domain, BoundChange change, Reason reason)
{
    Propagator *propagator = domain->propagator;
    int column = change.column, bound = bound_index(column, change.upper);
    double old_value = domain_bound(domain, column, change.upper);
    store_bound(domain, column, change.upper, change.value);
    if (domain->level == 0) {
        (change.upper ? domain->global_upper : domain->global_lower)[column] = change.value;
    } else {
        int *position = &(change.upper ? domain->upper_position : domain->lower_position)[column];
        array_push(&domain->trail, (TrailEntry){change, old_value, *position, domain->level, reason});
        *position = domain->trail.count - 1;
    }
    mark_changed(propagator, column);
    array_push(&propagator->events, bound);
    if (propagator->listeners[bound].occurrences.count > 0)
        update_activities(domain, change, old_value);
}

bool domain_tighten(Domain *domain, BoundChange change, Reason reason)
{
    if (domain->infeasible)
        return false;
    change.value = rounded_inward(domain, change);
    double opposite = domain_bound(domain, change.column, !change.upper);
    double overlap = oriented(change.upper, change.value - opposite);
    if (overlap > domain->propagator->tolerance)
        return fail_at(domain, change, reason);
    if (overlap > 0)
        change.value = opposite;
    if (!domain_implies(domain, change) && isfinite(change.value))
        apply_bound(domain, change, reason);
    return true;
}

void domain_tighten_globally(Domain *domain, BoundChange change)
{
    change.value = rounded_inward(domain, change);
    if (domain->level == 0)
        domain_tighten(domain, change, GLOBAL_REASON);
    else if (!holds_globally(domain, change))
        array_push(&domain->propagator->pending, change);
}

bool domain_has_pending_bounds(const Domain *domain)
{
    return domain->propagator->pending.count > 0;
}

static void apply_pending_bounds(Domain *domain)
{
    Propagator *propagator = domain->propagator;
    while (propagator->pending_head < propagator->pending.count)
        domain_tighten(domain, propagator->pending.items[propagator->pending_head++], GLOBAL_REASON);
    if (domain->level == 0)
        propagator->pending_head = propagator->pending.count = 0;
}

void note_latecomer(Domain *domain, Constraint constraint)
{
    if (domain->level > 0)
        array_push(&domain->propagator->latecomers, (Latecomer){constraint, domain->level});
}

/* Brings the constraints that came above this level down to it. */
static void revisit_latecomers(Domain *domain)
{
    Propagator *propagator = domain->propagator;
    int end = propagator->latecomers.count, first = end;
    while (first > 0 && propagator->latecomers.items[first - 1].level > domain->level)
        first--;
    propagator->latecomers.count = first;
    for (int k = first; k < end; k++) {
        Constraint constraint = propagator->latecomers.items[k].constraint;
        if (constraint >= 0)
            restart_inequality(domain, constraint);
        else if (nogood_is_at_rest(domain, ~constraint))
            continue;
        else
            array_push(&propagator->queue, constraint);
        note_latecomer(domain, constraint);
    }
}

void domain_push_level(Domain *domain)
{
    Propagator *propagator = domain->propagator;
    array_push(&propagator->marks, (LevelMark){.trail = domain->trail.count,
                                               .saved = propagator->saved.count,
                                               .events = propagator->events.count,
                                               .event_head = propagator->event_head,
                                               .queue = propagator->queue.count,
                                               .queue_head = propagator->queue_head,
                                               .pending_head = propagator->pending_head});
    domain->level++;
}

void domain_backtrack(Domain *domain, int level)
{
    if (level >= domain->level)
        return;
    Propagator *propagator = domain->propagator;
    LevelMark mark = propagator->marks.items[level];
    for (int position = domain->trail.count - 1; position >= mark.trail; position--) {
        const TrailEntry *entry = &domain->trail.items[position];
        int column = entry->change.column;
        store_bound(domain, column, entry->change.upper, entry->old_value);
        (entry->change.upper ? domain->upper_position : domain->lower_position)[column] = entry->previous;
        mark_changed(propagator, column);
    }
    for (int k = propagator->saved.count - 1; k >= mark.saved; k--)
        propagator->activities.items[propagator->saved.items[k].inequality] =
            propagator->saved.items[k].activity;
    domain->trail.count = mark.trail;
    propagator->saved.count = mark.saved;
    propagator->events.count = mark.events;
    propagator->event_head = mark.event_head;
    propagator->queue.count = mark.queue;
    propagator->queue_head = mark.queue_head;
    propagator->pending_head = mark.pending_head;
    propagator->marks.count = domain->level = level;
    domain->infeasible &= propagator->failure.level <= level;
    revisit_latecomers(domain);
    if (level == 0)
        apply_pending_bounds(domain);
}

static bool propagate_literal(Domain *domain, Literal literal)
{
    const CliqueTable *table = domain->propagator->cliques;
    const bool *is_false = domain->propagator->is_false;
    Reason by_clique = {REASON_CLIQUE, literal};
    IntSpan cliques = cliques_containing(table, literal);
    for (int k = 0; k < cliques.count; k++) {
        IntSpan members = clique_literals(table, cliques.items[k]);
        domain->work += members.count;
        for (int j = 0; j < members.count; j++) {
            Literal other = members.items[j];
            if (is_false[other] || other == literal)
                continue;
            if (is_false[other ^ 1])
                return fail_at(domain, literal_bound(other ^ 1), by_clique);
            apply_bound(domain, literal_bound(other ^ 1), by_clique);
        }
    }
    BoundSpan implied = implied_bounds(table, literal);
    domain->work += implied.count;
    for (int k = 0; k < implied.count; k++)
        if (!domain_implies(domain, implied.items[k]) && is_worthwhile_step(domain, implied.items[k]) &&
            !domain_tighten(domain, implied.items[k], (Reason){REASON_IMPLICATION, literal}))
            return false;
    return true;
}

static void announce_bound(Domain *domain, int bound)
{
    const Propagator *propagator = domain->propagator;
    int column = bound / 2;
    double value = domain->lower[column];
    if (propagator->cliques && value == domain->upper[column] && (value == 0 || value == 1) &&
        !propagate_literal(domain, literal_of(column, value == 1)))
        return;
    if (propagator->listeners[bound].watchers.count > 0)
        notify_watchers(domain, bound);
}

static void propagate_constraint(Domain *domain, Constraint constraint)
{
    int64_t work = domain->work;
    if (constraint >= 0)
        propagate_inequality(domain, constraint);
    else
        propagate_nogood(domain, ~constraint);
    if (constraint >= domain->propagator->first_proof)
        domain->propagator->proofs.work += domain->work - work;
}

bool domain_propagate(Domain *domain)
{
    Propagator *propagator = domain->propagator;
    apply_pending_bounds(domain);
    while (!domain->infeasible) {
        if (propagator->event_head < propagator->events.count) {
            announce_bound(domain, propagator->events.items[propagator->event_head++]);
        } else if (propagator->queue_head < propagator->queue.count) {
            propagate_constraint(domain, propagator->queue.items[propagator->queue_head++]);
        } else {
            /* Only what an earlier level has yet to do must be kept. */
            LevelMark mark = domain->level > 0 ? array_last(&propagator->marks) : (LevelMark){0};
            propagator->event_head = propagator->events.count = mark.events;
            propagator->queue_head = propagator->queue.count = mark.queue;
            return true;
        }
    }
    return false;
}

static void add_objective(Domain *domain, double rhs)
{
    const Model *model = domain->model;
    int *index = NEW(int, model->columns), length = 0;
    double *value = NEW(double, model->columns);
    for (int column = 0; column < model->columns; column++) {
        index[length] = column;
        value[length] = model->cost[column];
        length += value[length] != 0;
    }
    set_inequality(domain, OBJECTIVE_INEQUALITY, REASON_OBJECTIVE, (SparseVector){length, index, value}, 1,
                   rhs);
    free(index);
    free(value);
}

void domain_set_cutoff(Domain *domain, double cutoff)
{
    Inequality *objective = &domain->propagator->inequalities.items[OBJECTIVE_INEQUALITY];
    double rhs = larger(cutoff - domain->model->offset, -INFINITE_INPUT);
    if (rhs >= objective->rhs)
        return;
    if (objective->terms) {
        objective->rhs = rhs;
        restart_inequality(domain, OBJECTIVE_INEQUALITY);
    } else {
        add_objective(domain, rhs);
    }
    note_latecomer(domain, OBJECTIVE_INEQUALITY);
}

IntSpan domain_take_changed_columns(Domain *domain)
{
    IntArray *changed = &domain->propagator->changed_columns;
    IntSpan columns = {changed->count, changed->items};
    for (int k = 0; k < columns.count; k++)
        domain->propagator->has_changed[columns.items[k]] = false;
    changed->count = 0;
    return columns;
}
