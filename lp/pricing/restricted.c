#include "lp/pricing/restricted.h"

#include "cutpool/selection.h"
#include "lp/path.h"

enum { WORK_PER_REBUILT_ENTRY = 40 };

Restricted *restricted_create(Search *search, PluginInstance *instance)
{
    const Problem *problem = search->problem;
    Restricted *restricted = NEW(Restricted, 1);
    *restricted =
        (Restricted){.search = search, .instance = instance, .row_place = NEW(int, problem->original->rows)};
    memset(restricted->row_place, -1, (size_t)problem->original->rows * sizeof(int));
    for (int row = 0; row < problem->model->rows; row++)
        if (problem_original_row(problem, row) >= 0)
            restricted->row_place[problem_original_row(problem, row)] = row;
    return restricted;
}

void restricted_free(Restricted *restricted)
{
    if (!restricted)
        return;
    for (int k = 0; k < restricted->columns.count; k++)
        variable_release(restricted->columns.items[k].variable);
    array_free(&restricted->columns);
    array_free(&restricted->views);
    index_map_free(&restricted->positions);
    model_free(restricted->model);
    free(restricted->row_place);
    free(restricted);
}

const Model *restricted_model(const Restricted *restricted)
{
    return restricted->model ? restricted->model : restricted->search->model;
}

/* Variables whose hashes collide take the next free keys. */
static int find_from(const Restricted *restricted, const PricedVariable *variable, uint64_t *key)
{
    for (*key = variable->hash;; ++*key) {
        int position = index_map_find(&restricted->positions, *key);
        if (position < 0 || variables_are_same(restricted->columns.items[position].variable, variable))
            return position;
    }
}

int restricted_find(const Restricted *restricted, const PricedVariable *variable)
{
    return find_from(restricted, variable, &(uint64_t){0});
}

static void append_column(Restricted *restricted, PricedColumn column)
{
    uint64_t key = 0;
    find_from(restricted, column.variable, &key);
    index_map_put(&restricted->positions, key, restricted->columns.count);
    array_push(&restricted->columns, column);
    array_push(&restricted->views, variable_view(column.variable, 0));
}

/* `old` is the cut's wide form for the first `known` priced columns, which have moved to these places. */
static Cut *widen(Restricted *restricted, const Cut *cut, const Cut *old, const int *moved_to, int known)
{
    int first = restricted->search->model->columns, count = restricted->columns.count - known, length = 0;
    int *index = NEW(int, old->entries.length + count);
    double *value = NEW(double, old->entries.length + count), *coefficients = NEW(double, count);
    for (int k = 0; k < old->entries.length; k++) {
        int column = old->entries.index[k];
        index[length] = column < first ? column : first + moved_to[column - first];
        value[length] = old->entries.value[k];
        length += column < first || moved_to[column - first] >= 0;
    }
    plugin_cut_coefficients(restricted->instance, cut, count, restricted->views.items + known, coefficients);
    for (int k = 0; k < count; k++) {
        if (coefficients[k] != 0) {
            index[length] = first + known + k;
            value[length++] = coefficients[k];
        }
    }
    Cut *wide = cut_create((SparseVector){length, index, value}, cut->rhs, cut->scope, cut->source);
    free(index);
    free(value);
    free(coefficients);
    return wide;
}

Cut *restricted_widen(Restricted *restricted, const Cut *cut)
{
    return widen(restricted, cut, cut, &(int){-1}, 0);
}

static Model *build_model(const Restricted *restricted)
{
    const Model *core = restricted->search->model;
    int columns = core->columns + restricted->columns.count, most = model_nonzeros(core), length = 0;
    for (int k = 0; k < restricted->columns.count; k++)
        most += restricted->columns.items[k].variable->entries.length;
    Model *model = NEW(Model, 1);
    *model = (Model){.columns = columns,
                     .rows = core->rows,
                     .offset = core->offset,
                     .cost = NEW(double, columns),
                     .lower = NEW(double, columns),
                     .upper = NEW(double, columns),
                     .integer = NEW(bool, columns),
                     .row_lower = COPY(core->row_lower, core->rows),
                     .row_upper = COPY(core->row_upper, core->rows),
                     .by_column = {NEW(int, columns + 1), NEW(int, most), NEW(double, most)}};
    const Domain *domain = restricted->search->domain;
    for (int column = 0; column < columns; column++) {
        const PricedColumn *priced =
            column < core->columns ? NULL : &restricted->columns.items[column - core->columns];
        model->cost[column] = priced ? priced->variable->cost : core->cost[column];
        model->lower[column] = priced ? priced->lower : domain->lower[column];
        model->upper[column] = priced ? priced->upper : domain->upper[column];
        model->integer[column] = priced ? priced->variable->integer : core->integer[column];
        SparseVector entries = priced ? priced->variable->entries : model_column(core, column);
        for (int k = 0; k < entries.length; k++) {
            int row = priced ? restricted->row_place[entries.index[k]] : entries.index[k];
            if (row >= 0) {
                model->by_column.index[length] = row;
                model->by_column.value[length++] = entries.value[k];
            }
        }
        model->by_column.start[column + 1] = length;
    }
    model->by_row = matrix_transpose(&model->by_column, columns, core->rows);
    return model;
}

static void rebuild(Restricted *restricted, const int *moved_to, int known)
{
    Search *search = restricted->search;
    Relaxation *relaxation = &search->relaxation;
    search->other_work += lp_work(relaxation->lp);
    lp_free(relaxation->lp);
    model_free(restricted->model);
    restricted->model = build_model(restricted);
    relaxation->lp = lp_create(restricted->model, search->options, search->statistics, search->poll);
    int64_t entries = model_nonzeros(restricted->model) + restricted->model->columns;
    Row *rows = NEW(Row, relaxation->cuts.count);
    for (int k = 0; k < relaxation->cuts.count; k++) {
        CutRow *row = &relaxation->cuts.items[k];
        Cut *wide = widen(restricted, row->cut, row->wide, moved_to, known);
        cut_release(row->wide);
        row->wide = wide;
        rows[k] = cut_as_row(wide);
        entries += wide->entries.length;
    }
    lp_add_rows(relaxation->lp, rows, relaxation->cuts.count);
    search->other_work += WORK_PER_REBUILT_ENTRY * entries;
    free(rows);
}

/* Of the first `count` columns, removes those that are old and rest at 0, and packs their statuses likewise.
 * Returns how many of them are left. */
static int remove_old_columns(Restricted *restricted, int count, int age, BasisStatus *status, int *moved_to)
{
    int total = restricted->columns.count, kept = 0;
    restricted->columns.count = restricted->views.count = 0;
    index_map_clear(&restricted->positions);
    for (int k = 0; k < total; k++) {
        PricedColumn column = restricted->columns.items[k];
        bool goes = k < count && column.age >= age && status[k] == AT_LOWER;
        moved_to[k] = goes ? -1 : restricted->columns.count;
        if (goes) {
            variable_release(column.variable);
            continue;
        }
        status[restricted->columns.count] = k < count ? status[k] : AT_LOWER;
        append_column(restricted, column);
        kept += k < count;
    }
    restricted->search->statistics->counters[VARIABLES_AGED_OUT] += count - kept;
    return kept;
}

int restricted_add(Restricted *restricted, PricedVariable *const *variables, int count, int age)
{
    Relaxation *relaxation = &restricted->search->relaxation;
    int before = restricted->columns.count,
        others = relaxation->model->columns + lp_row_count(relaxation->lp);
    BasisStatus *status = NEW(BasisStatus, others + before + count);
    memcpy(status, relaxation_basis(relaxation), (size_t)(others + before) * sizeof *status);
    for (int k = 0; k < count; k++)
        if (restricted_find(restricted, variables[k]) < 0 &&
            plugin_expand_variable(restricted->instance, variables[k]))
            append_column(restricted,
                          (PricedColumn){variable_retain(variables[k]), .upper = variables[k]->upper});
    int added = restricted->columns.count - before;
    if (added > 0) {
        int *moved_to = NEW(int, restricted->columns.count);
        rebuild(restricted, moved_to, remove_old_columns(restricted, before, age, status + others, moved_to));
        relaxation_set_basis(relaxation, status);
        free(moved_to);
    }
    free(status);
    return added;
}

static void forbid_variables(Restricted *restricted, Bytes data)
{
    PluginInstance *instance = restricted->instance;
    int count = restricted->columns.count;
    bool *forbidden = NEW(bool, count);
    CoppiceCall call = call_begin(instance, "forbid_variables", 0, NULL);
    if (instance->plugin->forbid_variables && data.size > 0)
        CALL(&call, forbid_variables, instance->state, data.data, data.size, count, restricted->views.items,
             forbidden);
    for (int k = 0; k < count; k++) {
        PricedColumn *column = &restricted->columns.items[k];
        column->forbidden = forbidden[k];
        column->lower = 0;
        column->upper = forbidden[k] ? 0 : column->variable->upper;
    }
    call_free(&call);
    free(forbidden);
}

/* A variable that has been branched on never ages, since pricing could not tell that it is bounded. */
static void apply_branchings(Restricted *restricted, const PricedBounds *bounds)
{
    for (int k = 0; k < bounds->count; k++) {
        PricedBound bound = bounds->items[k];
        int position = restricted_find(restricted, bound.variable);
        if (position < 0)
            continue; /* the plugin has failed to expand it */
        PricedColumn *column = &restricted->columns.items[position];
        column->age = INT_MIN;
        if (bound.upper)
            column->upper = smaller(column->upper, bound.value);
        else
            column->lower = larger(column->lower, bound.value);
    }
}

void restricted_set_bounds(Restricted *restricted, const Annex *child)
{
    Search *search = restricted->search;
    forbid_variables(restricted, child && child->has_data ? child->data : path_node_data(search));
    for (int k = 0; k < search->annexes.count; k++)
        apply_branchings(restricted, &search->annexes.items[k].annex.variable_bounds);
    if (child)
        apply_branchings(restricted, &child->variable_bounds);
    for (int k = 0; k < restricted->columns.count; k++)
        lp_set_bounds(search->relaxation.lp, search->model->columns + k, restricted->columns.items[k].lower,
                      restricted->columns.items[k].upper);
}

void restricted_enter_node(Restricted *restricted, const WarmStart *start)
{
    Search *search = restricted->search;
    VariableList needed = {0};
    for (int k = 0; start && start->variables && k < start->variables->count; k++)
        array_push(&needed, start->variables->items[k].variable);
    for (int k = 0; k < search->annexes.count; k++) {
        const PricedBounds *bounds = &search->annexes.items[k].annex.variable_bounds;
        for (int bound = 0; bound < bounds->count; bound++)
            array_push(&needed, bounds->items[bound].variable);
    }
    for (int k = 0; k < restricted->columns.count; k++)
        restricted->columns.items[k].age = (int)larger(restricted->columns.items[k].age, 0);
    for (int k = 0; k < needed.count; k++) {
        int position = restricted_find(restricted, needed.items[k]);
        if (position >= 0)
            restricted->columns.items[position].age = 0;
    }
    restricted_add(restricted, needed.items, needed.count, search->options->variable_age);
    array_free(&needed);
}

void restricted_save(const Restricted *restricted, const BasisStatus *status, WarmStart *start)
{
    start->variables = NEW(StartVariables, 1);
    for (int k = 0; k < restricted->columns.count; k++)
        if (status[k] != AT_LOWER && (status[k] == BASIC || restricted->columns.items[k].upper > 0))
            array_push(
                start->variables,
                (StartVariable){variable_retain(restricted->columns.items[k].variable), status[k] == BASIC});
}

void restricted_restore(const Restricted *restricted, const WarmStart *start, BasisStatus *status)
{
    for (int k = 0; k < restricted->columns.count; k++)
        status[k] = AT_LOWER;
    for (int k = 0; start->variables && k < start->variables->count; k++) {
        int position = restricted_find(restricted, start->variables->items[k].variable);
        if (position >= 0)
            status[position] = start->variables->items[k].is_basic ? BASIC : AT_UPPER;
    }
}

/* Each wide cut remembers, as its finder, the place of the one that it stands for. */
void restricted_select_cuts(Restricted *restricted, int limit, CutList *waiting, CutList *chosen)
{
    CutList narrow = *waiting, left = {0}, taken = {0};
    for (int k = 0; k < narrow.count; k++) {
        array_push(&left, restricted_widen(restricted, narrow.items[k]));
        array_last(&left)->finder = k;
    }
    select_cuts(restricted_model(restricted), lp_solution(restricted->search->relaxation.lp)->values, limit,
                &left, &taken);
    *waiting = (CutList){0};
    for (int k = 0; k < left.count; k++)
        array_push(waiting, cut_retain(narrow.items[left.items[k]->finder]));
    for (int k = 0; k < taken.count; k++)
        array_push(chosen, cut_retain(narrow.items[taken.items[k]->finder]));
    cut_list_free(&narrow);
    cut_list_free(&left);
    cut_list_free(&taken);
}
