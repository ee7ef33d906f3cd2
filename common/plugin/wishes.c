/* The services that collect what a callback wants changed: bounds, cuts, node data and candidates. */
#include "common/plugin/call.h"

#include <string.h>

#include "common/base/numerics.h"
#include "common/plugin/variables.h"

typedef struct {
    int column;
    double value;
} Term;

/* The child that is being described, or else the node in hand if the callback may change that. */
static Wishes *wishes_for(CoppiceCall *call, const char *service, unsigned permits)
{
    if (call->candidates.count == 0)
        return call_permits(call, service, permits) ? &call->wishes : NULL;
    WishedCandidate *children = &array_last(&call->candidates);
    if (children->count > 0)
        return &array_last(children);
    call_misuse(call, service, "the candidate has no child yet");
    return NULL;
}

void coppice_tighten(CoppiceCall *call, int column, double lower, double upper)
{
    Wishes *wishes = wishes_for(call, __func__, MAY_TIGHTEN);
    if (!wishes || !call_has_column(call, __func__, column) || !call_has_bounds(call, __func__, lower, upper))
        return;
    if (lower > -INFINITE_INPUT && lower > call->instance->view.lower[column])
        array_push(&wishes->bounds, (BoundChange){column, false, lower});
    if (upper < INFINITE_INPUT && upper < call->instance->view.upper[column])
        array_push(&wishes->bounds, (BoundChange){column, true, upper});
}

void coppice_prune(CoppiceCall *call)
{
    Wishes *wishes = wishes_for(call, __func__, MAY_TIGHTEN);
    if (wishes)
        wishes->pruned = true;
}

void coppice_set_node_data(CoppiceCall *call, const void *data, size_t size)
{
    Wishes *wishes = wishes_for(call, __func__, MAY_SET_DATA);
    if (!wishes || (size > 0 && !data && !call_misuse(call, __func__, "there are no bytes")))
        return;
    free(wishes->data.data);
    wishes->data = (Bytes){duplicate(data, size, 1), size};
    wishes->has_data = true;
}

static double coefficient(SparseVector entries, int k)
{
    return entries.value ? entries.value[k] : 1;
}

static int compare_terms(const void *first, const void *second)
{
    return ((const Term *)first)->column - ((const Term *)second)->column;
}

static bool are_entries(CoppiceCall *call, const char *service, SparseVector entries)
{
    return call_has_entries(call, service, entries, "column", call->instance->view.columns);
}

SparseVector tidy_entries(SparseVector entries, double sign)
{
    Term *terms = NEW(Term, entries.length);
    bool in_order = true;
    for (int k = 0; k < entries.length; k++) {
        terms[k] = (Term){entries.index[k], sign * coefficient(entries, k)};
        in_order &= k == 0 || terms[k - 1].column <= terms[k].column;
    }
    if (!in_order)
        qsort(terms, (size_t)entries.length, sizeof *terms, compare_terms);
    int *index = NEW(int, entries.length), length = 0;
    double *value = NEW(double, entries.length);
    for (int k = 0; k < entries.length; k++) {
        index[length] = terms[k].column;
        value[length] += terms[k].value;
        length += value[length] != 0 && (k + 1 == entries.length || terms[k + 1].column != terms[k].column);
    }
    free(terms);
    return (SparseVector){length, index, value};
}

Cut *tidy_cut(SparseVector entries, double sign, double side, Scope scope)
{
    SparseVector tidy = tidy_entries(entries, sign);
    Cut *cut = cut_create(tidy, sign * side, scope, PLUGIN_CUTS);
    free((void *)tidy.index);
    free((void *)tidy.value);
    return cut;
}

static Wishes *wishes_for_cut(CoppiceCall *call, const char *service, CoppiceScope scope)
{
    return wishes_for(call, service, scope == COPPICE_GLOBAL ? MAY_CUT : MAY_CUT_LOCALLY);
}

void coppice_add_cut(CoppiceCall *call, CoppiceScope scope, double lower, double upper, int length,
                     const int *columns, const double *values)
{
    Wishes *wishes = wishes_for_cut(call, __func__, scope);
    SparseVector entries = {length, columns, values};
    if (!wishes || !call_has_bounds(call, __func__, lower, upper) || !are_entries(call, __func__, entries))
        return;
    call->has_lower_side |= lower > -INFINITE_INPUT;
    if (upper < INFINITE_INPUT)
        array_push(&wishes->cuts, tidy_cut(entries, 1, upper, scope != COPPICE_GLOBAL));
    if (lower > -INFINITE_INPUT)
        array_push(&wishes->cuts, tidy_cut(entries, -1, lower, scope != COPPICE_GLOBAL));
}

void coppice_add_packed_cut(CoppiceCall *call, CoppiceScope scope, const void *packed, size_t size)
{
    Wishes *wishes = wishes_for_cut(call, __func__, scope);
    if (!call->instance->plugin->expand_cut)
        call_misuse(call, __func__, "the plugin has no expand_cut");
    else if (!packed || size == 0)
        call_misuse(call, __func__, "there are no bytes");
    else if (wishes)
        array_push(&wishes->cuts, cut_create_packed((SparseVector){0}, 0, scope != COPPICE_GLOBAL,
                                                    PLUGIN_CUTS, (Bytes){(uint8_t *)packed, size}));
}

typedef struct {
    char mark[8];
    uint8_t index[8]; /* the lowest byte first */
} IndexedCut;

#define INDEXED_MARK "\x89index\n"

void coppice_add_indexed_cut(CoppiceCall *call, CoppiceScope scope, int64_t index)
{
    IndexedCut cut = {.mark = INDEXED_MARK};
    for (int k = 0; k < COUNT_OF(cut.index); k++)
        cut.index[k] = (uint8_t)((uint64_t)index >> 8 * k);
    if (index >= 0 || call_misuse(call, __func__, "the index is negative"))
        coppice_add_packed_cut(call, scope, &cut, sizeof cut);
}

int64_t coppice_cut_index(const void *packed, size_t size)
{
    const IndexedCut *cut = packed;
    if (size != sizeof *cut || memcmp(cut->mark, INDEXED_MARK, sizeof cut->mark) != 0)
        return -1;
    uint64_t index = 0;
    for (int k = 0; k < COUNT_OF(cut->index); k++)
        index |= (uint64_t)cut->index[k] << 8 * k;
    return (int64_t)index;
}

void coppice_add_extreme_point(CoppiceCall *call, int length, const int *columns, const double *values)
{
    SparseVector entries = {length, columns, values};
    if (call_permits(call, __func__, MAY_GIVE_POINTS) && are_entries(call, __func__, entries))
        array_push(&call->extreme_points, tidy_cut(entries, 1, 0, SCOPE_GLOBAL));
}

void coppice_add_candidate(CoppiceCall *call)
{
    if (call_permits(call, __func__, MAY_BRANCH))
        array_push(&call->candidates, (WishedCandidate){0});
}

void coppice_add_child(CoppiceCall *call)
{
    if (call->candidates.count > 0)
        array_push(&array_last(&call->candidates), (Wishes){0});
    else
        call_misuse(call, __func__, "there is no candidate");
}

/* The integer below the sum's LP value. Where that value is integral, either side of it will do. */
static double split_point(const CoppiceCall *call, SparseVector entries)
{
    double sum = 0;
    for (int k = 0; k < entries.length; k++)
        sum += coefficient(entries, k) * call->node->values[entries.index[k]];
    return floor(sum + DEFAULT_TOLERANCE);
}

void coppice_branch_on_column(CoppiceCall *call, int column)
{
    if (!call_permits(call, __func__, MAY_BRANCH) || !call_has_column(call, __func__, column))
        return;
    double split =
        smaller(split_point(call, (SparseVector){1, &column, &(double){1}}), call->node->upper[column] - 1);
    coppice_add_candidate(call);
    coppice_add_child(call);
    coppice_tighten(call, column, -INFINITY, split);
    coppice_add_child(call);
    coppice_tighten(call, column, split + 1, INFINITY);
}

void coppice_branch_on_sum(CoppiceCall *call, int length, const int *columns, const double *values)
{
    SparseVector entries = {length, columns, values};
    if (!call_permits(call, __func__, MAY_BRANCH) || !are_entries(call, __func__, entries))
        return;
    double split = split_point(call, entries);
    coppice_add_candidate(call);
    coppice_add_child(call);
    coppice_add_cut(call, COPPICE_LOCAL, -INFINITY, split, length, columns, values);
    coppice_add_child(call);
    coppice_add_cut(call, COPPICE_LOCAL, split + 1, INFINITY, length, columns, values);
}

static bool point_has(const Assignments *point, const PricedVariable *variable)
{
    for (int k = 0; k < point->count; k++)
        if (variables_are_same(point->items[k].variable, variable))
            return true;
    return false;
}

void coppice_branch_on_variable(CoppiceCall *call, const CoppiceVariable *variable)
{
    PricedVariable *own =
        call_permits(call, __func__, MAY_BRANCH) ? variable_from_view(call, __func__, variable) : NULL;
    if (!own)
        return;
    if (!(variable->value > 0 && distance_to_integer(variable->value) > EPSILON) ||
        !point_has(call->instance->point, own))
        call_misuse(call, __func__, "the variable is not a fractional one of the LP solution");
    coppice_add_candidate(call);
    for (int child = 0; child < 2; child++) {
        coppice_add_child(call);
        array_push(&wishes_for(call, __func__, MAY_BRANCH)->variable_bounds,
                   (PricedBound){variable_retain(own), child == 0, floor(variable->value) + child});
    }
    variable_release(own);
}
