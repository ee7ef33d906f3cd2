#include "lp/branch/structure.h"

enum {
    SHORTEST_SET = 3,
    SHORTEST_CLIQUE = 10,
    LONGEST_SLACK_ROW = 4,
    PROBING_WORK_PER_ENTRY = 200,
};
#define LEAST_SLACK_FRACTION 1e-3

static void add_literal_set(Entities *sets, EntityKind kind, const Literal *literals, int count)
{
    Entity set = {
        .kind = kind, .column = -1, .length = count, .index = NEW(int, count), .value = NEW(double, count)};
    for (int k = 0; k < count; k++) {
        set.index[k] = literal_column(literals[k]);
        set.value[k] = literal_value(literals[k]) ? 1 : -1;
    }
    array_push(sets, set);
}

/* Equations that make exactly one of their literals true. */
static void add_sos3_rows(Entities *sets, const Model *model)
{
    IntArray literals = {0};
    for (int index = 0; index < model->rows; index++) {
        Row row = model_row(model, index);
        if (row.lower != row.upper || row.entries.length < SHORTEST_SET)
            continue;
        double unit = fabs(row.entries.value[0]);
        for (int sign = 1; sign >= -1; sign -= 2) {
            int negated = literals.count = 0;
            for (int k = 0; k < row.entries.length; k++) {
                bool positive = sign * row.entries.value[k] > 0;
                negated += !positive;
                if (model_is_binary(model, row.entries.index[k]) && fabs(row.entries.value[k]) == unit)
                    array_push(&literals, literal_of(row.entries.index[k], positive));
            }
            if (literals.count == row.entries.length && sign * row.upper == (1 - negated) * unit)
                add_literal_set(sets, ENTITY_CLIQUE, literals.items, literals.count);
        }
    }
    array_free(&literals);
}

/* Lists the other binaries that are 1 whenever this one is. */
static void list_implied(Domain *domain, int column, IntArray *implied)
{
    implied->count = 0;
    if (!model_is_binary(domain->model, column) || domain_is_fixed(domain, column))
        return;
    domain_push_level(domain);
    if (domain_tighten(domain, (BoundChange){column, false, 1}, BY_DECISION) && domain_propagate(domain)) {
        for (int k = 1; k < domain->trail.count; k++) {
            BoundChange change = domain->trail.items[k].change;
            if (!change.upper && model_is_binary(domain->model, change.column))
                array_push(implied, change.column);
        }
    }
    domain_backtrack(domain, 0);
}

/* In a linearised function, the binary of a piece is 1 only if the pieces before it are full. However the
 * rows say so, propagation finds it: a link follows the deepest of the binaries that it implies. Returns for
 * each column the one that follows it, or -1. */
static int *find_next_links(const Problem *problem)
{
    const Model *model = problem->model;
    Domain *domain = domain_create(model, problem->cliques, problem->options.feasibility_tolerance);
    int *depth = NEW(int, model->columns), *next = NEW(int, model->columns), probed = 0;
    memset(next, -1, (size_t)model->columns * sizeof *next);
    int64_t work_limit = PROBING_WORK_PER_ENTRY * (int64_t)model_nonzeros(model);
    IntArray implied = {0};
    for (domain_propagate(domain); probed < model->columns && domain->work < work_limit; probed++) {
        list_implied(domain, probed, &implied);
        depth[probed] = implied.count;
    }
    for (int column = 0; column < probed; column++) {
        list_implied(domain, column, &implied);
        int before = -1;
        for (int *other = implied.items; implied.count > 0 && other < implied.items + implied.count; other++)
            if (next[*other] < 0 && depth[*other] < depth[column] &&
                (before < 0 || depth[*other] > depth[before]))
                before = *other;
        if (before >= 0)
            next[before] = column;
    }
    array_free(&implied);
    domain_free(domain);
    free(depth);
    return next;
}

static void add_chains(Entities *sets, const Problem *problem)
{
    int columns = problem->model->columns, *next = find_next_links(problem);
    bool *follows = NEW(bool, columns);
    for (int column = 0; column < columns; column++)
        if (next[column] >= 0)
            follows[next[column]] = true;
    IntArray literals = {0};
    for (int column = 0; column < columns; column++) {
        literals.count = 0;
        for (int link = column; !follows[column] && link >= 0; link = next[link])
            array_push(&literals, literal_of(link, true));
        if (literals.count >= SHORTEST_SET)
            add_literal_set(sets, ENTITY_CHAIN, literals.items, literals.count);
    }
    array_free(&literals);
    free(follows);
    free(next);
}

Entities recognise_sets(const Problem *problem)
{
    Entities sets = {0};
    if (problem->options.branches_on_sets) {
        add_sos3_rows(&sets, problem->model);
        add_chains(&sets, problem);
    }
    for (int k = 0; problem->options.branches_on_cliques && k < cliques_count(problem->cliques); k++) {
        IntSpan literals = clique_literals(problem->cliques, k);
        if (literals.count >= SHORTEST_CLIQUE)
            add_literal_set(&sets, ENTITY_CLIQUE, literals.items, literals.count);
    }
    return sets;
}

IntArray rows_with_integer_slack(const Model *model)
{
    IntArray rows = {0};
    for (int index = 0; index < model->rows; index++) {
        Row row = model_row(model, index);
        bool suits =
            row.lower < row.upper && row.entries.length > 1 && row.entries.length <= LONGEST_SLACK_ROW;
        for (int k = 0; suits && k < row.entries.length; k++)
            suits =
                model->integer[row.entries.index[k]] && row.entries.value[k] == rint(row.entries.value[k]);
        if (suits)
            array_push(&rows, index);
    }
    return rows;
}

bool add_slack_branching(const Search *search, const IntArray *rows, BranchObjects *objects)
{
    SparseVector best = {0};
    double activity = 0, fraction = LEAST_SLACK_FRACTION;
    for (int k = 0; k < rows->count; k++) {
        SparseVector entries = model_row(search->model, rows->items[k]).entries;
        double own = sparse_dot(entries, search->values), largest = 1;
        for (int j = 0; j < entries.length; j++)
            largest = larger(largest, fabs(entries.value[j]));
        /* In the scale of the row, or the LP might not notice the new one. */
        if (distance_to_integer(own) > larger(fraction, LEAST_SLACK_FRACTION * largest)) {
            best = entries;
            activity = own;
            fraction = distance_to_integer(own);
        }
    }
    if (best.length == 0)
        return false;
    BranchObject object = {0};
    for (int sign = 1; sign >= -1; sign -= 2) {
        double value[LONGEST_SLACK_ROW];
        for (int k = 0; k < best.length; k++)
            value[k] = sign * best.value[k];
        array_push(&object, (BranchChild){0});
        array_push(&array_last(&object).annex.rows,
                   cut_create((SparseVector){best.length, best.index, value}, floor(sign * activity),
                              search->domain->level + 1, BRANCHING_OBJECTS));
    }
    array_push(objects, object);
    return true;
}
