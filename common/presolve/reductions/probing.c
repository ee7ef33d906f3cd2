/* Probing: set a binary column each way and propagate. One way may fail; a bound that both ways imply holds
 * always; a column that both ways fix is a function of the binary; and a row that one way leaves slack can
 * take a stronger coefficient. What each way implies is kept for the clique table. */
#include "common/base/heap.h"
#include "common/domain/domain.h"
#include "common/presolve/reduction.h"

enum {
    BASE_WORK = 1000000,
    WORK_PER_NONZERO = 20, /* to begin with */
    WORK_EARNED = 3000,    /* by each reduction, for each nonzero of an average column */
    MOST_KEPT_PER_PROBE = 50,
    BASE_KEPT = 10000, /* implications, beyond half the number of nonzeros */
    LONGEST_STRENGTHENED_ROW = 200,
};
#define LEAST_GAIN 1e-3 /* relative, for a continuous bound or a coefficient */
#define LARGEST_VALUE 1e6
#define LARGEST_GROWTH 100 /* of a coefficient */

/* column = constant + slope·binary, in the snapshot's indices. */
typedef struct {
    int column, binary;
    double slope, constant;
} Equivalence;

/* The bounds of a column while `binary` - 1 was at zero. */
typedef struct {
    int binary;
    double bound[2];
} Outcome;

typedef struct {
    Presolver *p;
    Snapshot snapshot;
    Domain *domain;
    Outcome *at_zero;
    bool *replaced;
    BoundChanges common;
    ARRAY(Equivalence) equivalences;
    int64_t room; /* for more implications */
    int64_t successes;
} Probing;

static bool is_real_gain(const Domain *domain, BoundChange bound, double old)
{
    double gain = direction_sign(bound.upper) * (old - bound.value);
    return gain > 0 && fabs(bound.value) <= LARGEST_VALUE &&
           (domain->model->integer[bound.column] || gain > LEAST_GAIN * larger(1, fabs(bound.value)));
}

/* The domain widens continuous bounds by their rounding error, so a column that it fixes between the model's
 * bounds is slightly off, and rows would not cancel on that value. */
static bool is_exact(const Domain *domain, int column, double value)
{
    return value == rint(value) || value == domain->model->lower[column] ||
           value == domain->model->upper[column];
}

static void keep_implications(Probing *probing, Literal literal)
{
    Presolver *p = probing->p;
    const Domain *domain = probing->domain;
    const int *own = probing->snapshot.column;
    Literal cause = literal_of(own[literal_column(literal)], literal_value(literal));
    for (int k = 1, kept = 0; k < domain->trail.count && kept < MOST_KEPT_PER_PROBE && probing->room > 0;
         k++) {
        BoundChange bound = domain->trail.items[k].change;
        Reason reason = domain->trail.items[k].reason;
        if (reason.kind == REASON_CLIQUE || (reason.kind == REASON_IMPLICATION && reason.index == literal) ||
            domain_position(domain, bound.column, bound.upper) != k ||
            !is_real_gain(domain, bound, domain_global_bound(domain, bound.column, bound.upper)))
            continue;
        bool binary = model_is_binary(domain->model, bound.column);
        bound.column = own[bound.column];
        if (binary)
            presolve_learn_clique(p, (Literal[]){cause, literal_of(bound.column, bound.upper)}, 2);
        else
            array_push(&p->learned_implications, (LearnedImplication){cause, bound});
        kept++;
        probing->room--;
    }
}

/* If the probe leaves an inequality slack by at least d, the row may be tighter by d at that value. */
static void strengthen_row(Probing *probing, int row, Entry *own, bool value)
{
    Presolver *p = probing->p;
    const Line *line = &p->rows[row];
    if (line->is_protected || isfinite(line->lower) == isfinite(line->upper) ||
        line->length > LONGEST_STRENGTHENED_ROW)
        return;
    bool side = isfinite(line->upper);
    double sign = direction_sign(side), slack = sign * line->bound[side];
    if (fabs(slack) > LARGEST_VALUE)
        return;
    FOR_EACH_ENTRY (p, entry, line) {
        int column = probing->snapshot.place[entry->index];
        double term =
            entry->value * domain_bound(probing->domain, column, side_approached(entry->value, side));
        if (fabs(term) > LARGEST_VALUE)
            return;
        slack -= sign * term;
    }
    double size = fabs(own->value);
    if (slack < LEAST_GAIN * larger(size, 1))
        return;
    /* The domain widens continuous bounds by their rounding error. */
    if (distance_to_integer(slack) < EPSILON)
        slack = rint(slack);
    if (side_approached(own->value, value) != side) { /* the coefficient shrinks: to zero, or not nearly so */
        if (slack < size && slack > size - LEAST_GAIN)
            return;
        slack = smaller(slack, size);
    } else if (slack > LARGEST_GROWTH * size) {
        return;
    }
    double change = sign * slack, bound = line->bound[side] - (value ? 0 : change);
    presolve_set_entry(p, row, own, own->value + (value ? change : -change));
    presolve_set_sides(p, row, side ? -INFINITY : bound, side ? bound : INFINITY);
    p->found++;
    probing->successes++;
}

static void strengthen_rows(Probing *probing, int binary, bool value)
{
    Presolver *p = probing->p;
    const Line *column = &p->columns[probing->snapshot.column[binary]];
    for (int k = column->length - 1; k >= 0 && probing->domain->trail.count > 1; k--, p->work++) {
        Entry entry = column->entries[k];
        strengthen_row(probing, entry.index, &p->rows[entry.index].entries[entry.twin], value);
    }
}

static void remember_outcome(Probing *probing, int binary)
{
    const Domain *domain = probing->domain;
    for (int k = 1; k < domain->trail.count; k++) {
        int column = domain->trail.items[k].change.column;
        probing->at_zero[column] = (Outcome){binary + 1, {domain->lower[column], domain->upper[column]}};
    }
}

static void compare_outcomes(Probing *probing, int binary)
{
    const Domain *domain = probing->domain;
    for (int k = 1; k < domain->trail.count; k++) {
        int column = domain->trail.items[k].change.column;
        Outcome *zero = &probing->at_zero[column];
        if (zero->binary != binary + 1)
            continue;
        zero->binary = 0;
        for (int end = LOWER; end <= UPPER; end++) {
            double sign = direction_sign(end);
            BoundChange weaker = {
                column, end,
                sign * larger(sign * zero->bound[end], sign * domain_bound(domain, column, end))};
            if (is_real_gain(domain, weaker, domain_global_bound(domain, column, end)))
                array_push(&probing->common, weaker);
        }
        double constant = zero->bound[LOWER], slope = domain->lower[column] - constant;
        if (constant == zero->bound[UPPER] && domain_is_fixed(domain, column) &&
            is_exact(domain, column, constant) && is_exact(domain, column, domain->lower[column]) &&
            fabs(slope) >= LEAST_GAIN && fabs(slope) + fabs(constant) <= LARGEST_VALUE &&
            !probing->replaced[column] &&
            !probing->p->columns[probing->snapshot.column[column]].is_protected) {
            array_push(&probing->equivalences, (Equivalence){column, binary, slope, constant});
            probing->replaced[column] = true;
            probing->successes++;
        }
    }
}

static void probe(Probing *probing, int binary)
{
    Domain *domain = probing->domain;
    probing->common.count = 0;
    for (int value = 0; value <= 1 && probing->common.count == 0; value++) {
        Literal literal = literal_of(binary, value);
        domain_push_level(domain);
        if (domain_tighten(domain, literal_bound(literal), BY_DECISION) && domain_propagate(domain)) {
            (value ? compare_outcomes : remember_outcome)(probing, binary);
            keep_implications(probing, literal);
            strengthen_rows(probing, binary, value);
        } else {
            array_push(&probing->common, literal_bound(literal ^ 1));
        }
        probing->p->work += 4 * domain->trail.count + 20;
        domain_backtrack(domain, 0);
    }
    for (int k = 0; k < probing->common.count; k++) {
        domain_tighten(domain, probing->common.items[k], BY_OUTSIDE_ARGUMENT);
        probing->successes += domain->model->integer[probing->common.items[k].column];
    }
    domain_propagate(domain);
}

/* Those not yet probed first, and of those the ones with the most to propagate. */
static Heap rank_binaries(const Probing *probing)
{
    const Snapshot *snapshot = &probing->snapshot;
    Heap order = {0};
    for (int column = 0; column < snapshot->model->columns; column++) {
        if (!model_is_binary(snapshot->model, column))
            continue;
        double down = cliques_containing(snapshot->cliques, literal_of(column, false)).count;
        double up = cliques_containing(snapshot->cliques, literal_of(column, true)).count;
        double score = (down + 1) * (up + 1) + model_column(snapshot->model, column).length;
        double key = probing->p->columns[snapshot->column[column]].probed ? 1 / score : -score;
        heap_push(&order, (HeapEntry){key, column, NULL});
        presolve_spend(probing->p, 4);
    }
    return order;
}

static void probe_while_it_pays(Probing *probing)
{
    Presolver *p = probing->p;
    Domain *domain = probing->domain;
    Heap order = rank_binaries(probing);
    int64_t limit = p->work + BASE_WORK + WORK_PER_NONZERO * p->nonzeros;
    int64_t reward = WORK_EARNED * (1 + p->nonzeros / p->live_columns);
    while (order.count > 0 && !domain->infeasible && !presolve_must_stop(p)) {
        int binary = (int)heap_remove(&order, 0).order;
        if (domain_is_fixed(domain, binary) || probing->replaced[binary])
            continue;
        int64_t before = domain->work;
        probe(probing, binary);
        p->columns[probing->snapshot.column[binary]].probed = true;
        p->work += domain->work - before;
        if (p->work > limit + probing->successes * reward)
            break;
    }
    array_free(&order);
}

static void apply_findings(Probing *probing)
{
    Presolver *p = probing->p;
    const Domain *domain = probing->domain;
    const int *own = probing->snapshot.column;
    for (int column = 0; column < domain->model->columns; column++) {
        for (int end = LOWER; end <= UPPER; end++) {
            BoundChange bound = {column, end, domain_bound(domain, column, end)};
            bool exact = domain->model->integer[column] ||
                         (domain_is_fixed(domain, column) && is_exact(domain, column, bound.value));
            /* The others are left to bound tightening. */
            if (exact && is_real_gain(domain, bound, p->columns[own[column]].bound[end]))
                p->found += presolve_tighten(p, own[column], end, bound.value);
        }
    }
    for (int k = 0; k < probing->equivalences.count && !p->infeasible; k++) {
        Equivalence found = probing->equivalences.items[k];
        if (domain_is_fixed(domain, found.binary))
            continue;
        presolve_aggregate(p, own[found.column], own[found.binary], found.slope, found.constant);
        p->found++;
    }
}

static void probe_snapshot(Presolver *p, Snapshot snapshot)
{
    Probing probing = {p,
                       snapshot,
                       domain_create(snapshot.model, snapshot.cliques, p->options->feasibility_tolerance),
                       .at_zero = NEW(Outcome, p->live_columns),
                       .replaced = NEW(bool, p->live_columns),
                       .room = BASE_KEPT + p->nonzeros / 2 - p->learned_cliques.count / 3 -
                               p->learned_implications.count};
    if (!presolve_poll(p) && domain_propagate(probing.domain) && !presolve_poll(p))
        probe_while_it_pays(&probing);
    p->infeasible |= probing.domain->infeasible;
    if (!p->infeasible)
        apply_findings(&probing);
    presolve_poll(p);
    domain_free(probing.domain);
    presolve_poll(p);
    free(probing.at_zero);
    free(probing.replaced);
    array_free(&probing.common);
    array_free(&probing.equivalences);
}

static void probe_binaries(Presolver *p)
{
    int column = 0;
    while (column < p->column_count && (p->columns[column].removed || !column_is_binary(&p->columns[column])))
        column++;
    if (column == p->column_count)
        return;
    Snapshot snapshot = presolve_snapshot(p);
    if (!p->stopped)
        probe_snapshot(p, snapshot);
    snapshot_free(&snapshot);
}

const Reduction probing_reduction = {
    .component = PRESOLVE_PROBING, .on_model = probe_binaries, .effort = 600};
