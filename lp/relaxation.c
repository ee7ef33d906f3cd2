#include "lp/relaxation.h"

#include <limits.h>

#include "common/base/random.h"
#include "lp/pricing/restricted.h"

Relaxation relaxation_create(Domain *domain, Lp *lp)
{
    for (int column = 0; !domain->infeasible && column < domain->model->columns; column++)
        lp_set_bounds(lp, column, domain->lower[column], domain->upper[column]);
    return (Relaxation){.model = domain->model, .domain = domain, .lp = lp};
}

static void release_row(CutRow row)
{
    cut_release(row.cut);
    cut_release(row.wide);
}

void relaxation_free(Relaxation *relaxation)
{
    lp_free(relaxation->lp);
    for (int k = 0; k < relaxation->cuts.count; k++)
        release_row(relaxation->cuts.items[k]);
    array_free(&relaxation->cuts);
    array_free(&relaxation->status);
    array_free(&relaxation->flags);
    index_map_free(&relaxation->positions);
}

void relaxation_follow_domain(Relaxation *relaxation)
{
    Domain *domain = relaxation->domain;
    IntSpan changed = domain_take_changed_columns(domain);
    for (int k = 0; k < changed.count; k++) {
        int column = changed.items[k];
        lp_set_bounds(relaxation->lp, column, domain->lower[column], domain->upper[column]);
    }
}

LpStatus relaxation_solve(Relaxation *relaxation, double cutoff, int64_t iteration_limit)
{
    relaxation_follow_domain(relaxation);
    if (relaxation->has_basis)
        return lp_solve(relaxation->lp, cutoff, iteration_limit);
    LpStatus status = lp_solve_cold(relaxation->lp);
    relaxation->has_basis = status != LP_INTERRUPTED;
    return status;
}

static int first_cut_status(const Relaxation *relaxation)
{
    return relaxation->model->columns + relaxation->model->rows;
}

static int variable_count(const Relaxation *relaxation)
{
    return relaxation->restricted ? relaxation->restricted->columns.count : 0;
}

/* Exchanges two runs of statuses that follow each other. */
static void exchange_runs(BasisStatus *status, int first, int second)
{
    if (first == 0 || second == 0)
        return;
    BasisStatus *saved = COPY(status, first);
    memmove(status, status + first, (size_t)second * sizeof *status);
    memcpy(status + second, saved, (size_t)first * sizeof *status);
    free(saved);
}

const BasisStatus *relaxation_basis(Relaxation *relaxation)
{
    int columns = relaxation->model->columns, rows = lp_row_count(relaxation->lp);
    array_reserve(&relaxation->status, columns + rows + variable_count(relaxation));
    lp_get_basis(relaxation->lp, relaxation->status.items);
    exchange_runs(relaxation->status.items + columns, variable_count(relaxation), rows);
    return relaxation->status.items;
}

void relaxation_set_basis(Relaxation *relaxation, BasisStatus *status)
{
    exchange_runs(status + relaxation->model->columns, lp_row_count(relaxation->lp),
                  variable_count(relaxation));
    lp_set_basis(relaxation->lp, status);
}

void relaxation_add_cuts(Relaxation *relaxation, Cut *const *cuts, int count)
{
    if (count == 0)
        return;
    Row *rows = NEW(Row, count);
    for (int k = 0; k < count; k++) {
        Cut *wide =
            relaxation->restricted ? restricted_widen(relaxation->restricted, cuts[k]) : cut_retain(cuts[k]);
        rows[k] = cut_as_row(wide);
        array_push(&relaxation->cuts, (CutRow){.cut = cut_retain(cuts[k]), .wide = wide});
    }
    lp_add_rows(relaxation->lp, rows, count);
    free(rows);
}

static void remove_expired_cuts(Relaxation *relaxation)
{
    int rows = relaxation->model->rows, expired = 0, kept = 0;
    for (int k = 0; k < relaxation->cuts.count; k++)
        expired += relaxation->cuts.items[k].expired;
    if (expired == 0)
        return;
    array_reserve(&relaxation->flags, rows + relaxation->cuts.count);
    memset(relaxation->flags.items, 0, (size_t)rows);
    for (int k = 0; k < relaxation->cuts.count; k++)
        relaxation->flags.items[rows + k] = relaxation->cuts.items[k].expired;
    lp_remove_rows(relaxation->lp, relaxation->flags.items);
    for (int k = 0; k < relaxation->cuts.count; k++) {
        if (relaxation->cuts.items[k].expired)
            release_row(relaxation->cuts.items[k]);
        else
            relaxation->cuts.items[kept++] = relaxation->cuts.items[k];
    }
    relaxation->cuts.count = kept;
}

int relaxation_age_cuts(Relaxation *relaxation, int age)
{
    if (relaxation->cuts.count == 0)
        return 0;
    const BasisStatus *status = relaxation_basis(relaxation) + first_cut_status(relaxation);
    int old = 0;
    for (int k = 0; k < relaxation->cuts.count; k++) {
        CutRow *row = &relaxation->cuts.items[k];
        row->age =
            status[k] == BASIC && row->cut->source != BRANCHING_OBJECTS ? row->age + (row->age < INT_MAX) : 0;
        old += row->age >= age;
    }
    return old;
}

void relaxation_drop_slack_cuts(Relaxation *relaxation, int age)
{
    const BasisStatus *status = relaxation_basis(relaxation) + first_cut_status(relaxation);
    for (int k = 0; k < relaxation->cuts.count; k++) {
        CutRow *row = &relaxation->cuts.items[k];
        if (row->expired || status[k] != BASIC || row->age < age)
            continue;
        row->expired = true;
        if (relaxation->dropped)
            array_push(relaxation->dropped, cut_retain(row->cut));
    }
    remove_expired_cuts(relaxation);
}

void relaxation_leave_scopes(Relaxation *relaxation, Scope deepest)
{
    for (int k = 0; k < relaxation->cuts.count; k++)
        relaxation->cuts.items[k].expired |= relaxation->cuts.items[k].cut->scope > deepest;
}

WarmStart *relaxation_save(Relaxation *relaxation)
{
    const BasisStatus *status = relaxation_basis(relaxation),
                      *cut_status = status + first_cut_status(relaxation);
    int tight = 0;
    for (int k = 0; k < relaxation->cuts.count; k++)
        tight += cut_status[k] != BASIC;
    WarmStart *start = warm_start_create(relaxation->model, tight, lp_solution(relaxation->lp)->objective);
    warm_start_pack(start, relaxation->model, status);
    for (int k = 0, saved = 0; k < relaxation->cuts.count; k++)
        if (cut_status[k] != BASIC)
            start->cuts[saved++] = cut_retain(relaxation->cuts.items[k].cut);
    if (relaxation->restricted)
        restricted_save(relaxation->restricted, cut_status + relaxation->cuts.count, start);
    return start;
}

/* Cuts are known by their content, since a lease brings its own copies. */
static uint64_t cut_key(const Cut *cut)
{
    return hash_double(cut->hash, cut->rhs);
}

static int position_of(const Relaxation *relaxation, const Cut *cut)
{
    int position = index_map_find(&relaxation->positions, cut_key(cut));
    if (position < 0)
        return -1;
    const Cut *row = relaxation->cuts.items[position].cut;
    return row == cut || (row->rhs == cut->rhs && cuts_have_same_entries(row, cut)) ? position : -1;
}

void relaxation_restore(Relaxation *relaxation, WarmStart *start)
{
    remove_expired_cuts(relaxation);
    if (relaxation->restricted)
        restricted_enter_node(relaxation->restricted, start);
    if (!start)
        return;
    int present = relaxation->cuts.count;
    array_reserve(&relaxation->status,
                  first_cut_status(relaxation) + present + start->cut_count + variable_count(relaxation));
    warm_start_unpack(start, relaxation->model, relaxation->status.items);
    BasisStatus *cut_status = relaxation->status.items + first_cut_status(relaxation);
    index_map_clear(&relaxation->positions);
    for (int k = 0; k < present; k++) {
        index_map_put(&relaxation->positions, cut_key(relaxation->cuts.items[k].cut), k);
        cut_status[k] = BASIC;
    }
    CutList missing = {0};
    for (int k = 0; k < start->cut_count; k++) {
        int position = position_of(relaxation, start->cuts[k]);
        if (position < 0) {
            position = present + missing.count;
            array_push(&missing, start->cuts[k]);
        }
        cut_status[position] = AT_UPPER;
    }
    relaxation_add_cuts(relaxation, missing.items, missing.count);
    array_free(&missing);
    relaxation_follow_domain(relaxation);
    if (relaxation->restricted)
        restricted_restore(relaxation->restricted, start, cut_status + relaxation->cuts.count);
    relaxation_set_basis(relaxation, relaxation->status.items);
    relaxation->has_basis = true;
}
