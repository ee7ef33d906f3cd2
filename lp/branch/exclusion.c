/* Lawler's partition: child j makes the first j - 1 choices as the solution does, and choice j otherwise. The
 * children hang from one chain of ancestors, along which propagation passes over the choices that are
 * implied. The choices are those of the original model, whose columns presolve has left in place. */
#include "lp/branch/exclusion.h"

#include "common/model/choices.h"
#include "common/options/goals.h"
#include "common/presolve/postsolve.h"
#include "lp/incumbent.h"
#include "lp/path.h"

typedef struct {
    Search *search;
    double bound, *reduced_costs; /* of the node's LP */
    int *place;                   /* of each original column in the searched model */
    bool *stays_nonzero;          /* by column: solutions with this member at zero are left to other nodes */
    bool has_children;            /* false while the choices are only followed */
    Ancestor *end;
    WarmStart *start;
    PathChanges fixings; /* that no ancestor holds yet */
    Annex annex;         /* likewise */
} Chain;

/* Adds the bounds of the range that are tighter than the domain's. */
static void add_range(PathChanges *changes, const Domain *domain, int column, double lower, double upper)
{
    if (lower > domain->lower[column])
        array_push(changes, (PathChange){{column, false, lower}, true});
    if (upper < domain->upper[column])
        array_push(changes, (PathChange){{column, true, upper}, true});
}

/* Queues the child with a column in this range, where the objective is proved to be higher by `rise`. */
static void depart(Chain *chain, int column, double lower, double upper, double rise)
{
    Search *search = chain->search;
    const Domain *domain = search->domain;
    double bound = larger(search->node->bound, chain->bound + rise);
    double excess = larger(lower - domain->upper[column], domain->lower[column] - upper);
    bool holds_solution = search->values[column] >= lower && search->values[column] <= upper;
    if (!chain->has_children || domain->infeasible || holds_solution ||
        excess > search->options->feasibility_tolerance || bound > search->incumbent.cutoff)
        return;
    bool has_annex = chain->annex.nonzero_members.count > 0;
    if (chain->fixings.count > 0 || has_annex) {
        Ancestor *link = ancestor_create_with(chain->end, chain->fixings.items, chain->fixings.count,
                                              has_annex ? &chain->annex : NULL);
        ancestor_release(chain->end);
        chain->end = link;
        chain->fixings.count = chain->annex.nonzero_members.count = 0;
    }
    PathChanges *own = &search->changes;
    own->count = 0;
    add_range(own, domain, column, lower, upper);
    Node child = {.start = chain->start, .decision = NO_DECISION, .bound = bound};
    if (own->count > 0)
        child.decision = own->items[--own->count].change;
    child.parent =
        own->count > 0 ? ancestor_create(chain->end, own->items, own->count) : ancestor_retain(chain->end);
    queue_push(&search->queue, node_create(child));
    ancestor_release(child.parent);
}

/* Keeps a column in this range for all the children that are still to come. */
static void follow(Chain *chain, int column, double lower, double upper)
{
    Domain *domain = chain->search->domain;
    int first = chain->fixings.count;
    add_range(&chain->fixings, domain, column, lower, upper);
    for (int k = first; k < chain->fixings.count && !domain->infeasible; k++)
        if (domain_tighten(domain, chain->fixings.items[k].change, BY_DECISION) &&
            component_enabled(chain->search->options, PROPAGATION))
            domain_propagate(domain);
}

/* A unit's move away from the bound that a reduced cost holds a column to costs at least that much. */
static void exclude_integer(Chain *chain, int column, double value, bool downward)
{
    double rise = (downward ? -1 : 1) * chain->reduced_costs[column];
    rise = rise > DEFAULT_TOLERANCE ? rise : 0;
    depart(chain, column, downward ? -INFINITY : value + 1, downward ? value - 1 : INFINITY, rise);
    follow(chain, column, downward ? value : -INFINITY, downward ? INFINITY : value);
}

/* Downward first, since the columns that are above their lower bounds tend to imply the others. */
static void exclude_integers(Chain *chain)
{
    const Search *search = chain->search;
    const Model *original = search->problem->original;
    for (int pass = 0; pass < 2; pass++)
        for (int k = 0; k < original->columns; k++)
            if (original->integer[k])
                exclude_integer(chain, chain->place[k], rint(search->values[chain->place[k]]), pass == 0);
}

static bool is_nonzero(const Chain *chain, int column)
{
    return fabs(chain->search->values[column]) > chain->search->options->feasibility_tolerance;
}

static void exclude_semicontinuous(Chain *chain, const Entity *entity)
{
    int column = chain->place[entity->column];
    bool is_on = is_nonzero(chain, column);
    depart(chain, column, is_on ? 0 : entity->lower, is_on ? 0 : entity->upper, 0);
    follow(chain, column, is_on ? entity->lower : 0, is_on ? entity->upper : 0);
}

static void exclude_partial_integer(Chain *chain, const Entity *entity)
{
    int column = chain->place[entity->column];
    double value = rint(smaller(chain->search->values[column], entity->upper));
    exclude_integer(chain, column, value, true);
    if (value < entity->upper)
        exclude_integer(chain, column, value, false);
}

/* Sets come last. A solution with the same other choices, and with all of these nonzero members and more, is
 * no better than this one and so is no choice of its own. Any other has one of them at zero. It belongs to
 * the child of the first such member, or else n zeros would be reached in each of their n! orders. */
static void exclude_set(Chain *chain, const Entity *set)
{
    int reach = set->kind == ENTITY_SOS2;
    for (int k = 0; k < set->length; k++) {
        int column = chain->place[set->index[k]];
        if (!is_nonzero(chain, column))
            continue;
        if (!chain->stays_nonzero[column]) {
            depart(chain, column, 0, 0, 0);
            chain->stays_nonzero[column] = true;
            array_push(&chain->annex.nonzero_members, column);
        }
        for (int other = 0; other < set->length; other++)
            if (abs(other - k) > reach)
                follow(chain, chain->place[set->index[other]], 0, 0);
    }
}

static void exclude_columns(Chain *chain)
{
    exclude_integers(chain);
    const Entities *entities = &chain->search->problem->original->entities;
    for (int k = 0; k < entities->count; k++) {
        if (entities->items[k].kind == ENTITY_SEMICONTINUOUS)
            exclude_semicontinuous(chain, &entities->items[k]);
        else if (entities->items[k].kind == ENTITY_PARTIAL_INTEGER)
            exclude_partial_integer(chain, &entities->items[k]);
    }
}

/* Keeps the solution's choices and its zeros, and lists its nonzero members. */
static IntArray confine_to_support(Chain *chain)
{
    Search *search = chain->search;
    const Entities *entities = &search->problem->original->entities;
    IntArray support = {0};
    exclude_columns(chain);
    for (const Entity *set = entities->items; set < entities->items + entities->count; set++) {
        for (int k = 0; entity_is_set(set) && k < set->length; k++) {
            int column = chain->place[set->index[k]];
            if (is_nonzero(chain, column))
                array_push(&support, column);
            else
                follow(chain, column, 0, 0);
        }
    }
    entities = &search->model->entities;
    for (const Entity *entity = entities->items; entity < entities->items + entities->count; entity++)
        if (entity->kind == ENTITY_INDICATOR && (search->values[entity->column] > 0.5) == entity->active)
            follow(chain, entity->index[0], entity->lower, entity->upper);
    return support;
}

/* Is there a point that is as good with this member at zero? If so it is put in `point`, and the zero stays.
 */
static bool does_without(Chain *chain, int column, double *point)
{
    Search *search = chain->search;
    Domain *domain = search->domain;
    double tie = search->objective + EPSILON * (1 + fabs(search->objective));
    domain_push_level(domain);
    follow(chain, column, 0, 0);
    bool ties =
        !domain->infeasible &&
        relaxation_solve(&search->relaxation, tying_objective(tie), NO_ITERATION_LIMIT) == LP_OPTIMAL &&
        lp_solution(search->relaxation.lp)->objective <= tie;
    if (ties)
        memcpy(point, lp_solution(search->relaxation.lp)->values,
               (size_t)search->model->columns * sizeof *point);
    else
        domain_backtrack(domain, domain->level - 1);
    return ties;
}

/* Which of several optimal vertices the LP gives is chance, so the list takes only those that need all their
 * nonzero members. Returns such a one, or NULL if the LP's own is. */
static double *thinner_optimum(Chain *chain)
{
    Search *search = chain->search;
    int level = search->domain->level;
    double *point = COPY(search->values, search->model->columns);
    domain_push_level(search->domain);
    IntArray support = confine_to_support(chain);
    bool is_thinner = false;
    for (int k = 0; k < support.count && !search->domain->infeasible; k++)
        is_thinner |= does_without(chain, support.items[k], point);
    domain_backtrack(search->domain, level);
    chain->fixings.count = 0;
    array_free(&support);
    if (is_thinner)
        return point;
    free(point);
    return NULL;
}

static bool submit_optimum(Chain *chain)
{
    Search *search = chain->search;
    double *thinner = model_has_sets(search->problem->original) ? thinner_optimum(chain) : NULL;
    bool is_taken = thinner && submit_lp_solution(search, thinner, NODE_SOURCE);
    if (is_taken)
        memcpy(search->values, thinner, (size_t)search->model->columns * sizeof *thinner);
    free(thinner);
    return is_taken || submit_lp_solution(search, search->values, NODE_SOURCE);
}

/* Returns false if the node's bounds hold one of them at zero, so that it has nothing of its own to find. */
static bool recall_nonzero_members(Chain *chain)
{
    const Search *search = chain->search;
    for (int step = 0; step < search->annexes.count; step++) {
        const IntArray *members = &search->annexes.items[step].annex.nonzero_members;
        for (int k = 0; k < members->count; k++) {
            int column = members->items[k];
            if (search->domain->lower[column] == 0 && search->domain->upper[column] == 0)
                return false;
            chain->stays_nonzero[column] = true;
        }
    }
    return true;
}

static bool has_huge_integer(const Search *search)
{
    for (int k = 0; k < search->integers.count; k++)
        if (fabs(search->values[search->integers.items[k]]) >= HUGE_VALUE)
            return true;
    return false;
}

static void queue_children(Chain *chain)
{
    Search *search = chain->search;
    const Entities *entities = &search->problem->original->entities;
    chain->has_children = true;
    chain->end = ancestor_retain(path_extend(search));
    domain_push_level(search->domain);
    exclude_columns(chain);
    for (int k = 0; k < entities->count; k++)
        if (entity_is_set(&entities->items[k]))
            exclude_set(chain, &entities->items[k]);
    domain_backtrack(search->domain, search->domain->level - 1);
    ancestor_release(chain->end);
}

bool list_and_branch_around(Search *search)
{
    const LpSolution *optimum = lp_solution(search->relaxation.lp);
    int columns = search->model->columns;
    Chain chain = {.search = search,
                   .bound = optimum->bound,
                   .reduced_costs = COPY(optimum->reduced_costs, columns),
                   .place = NEW(int, search->problem->postsolve->original_columns),
                   .stays_nonzero = NEW(bool, columns),
                   .start = relaxation_save(&search->relaxation)};
    for (int column = 0; column < columns; column++)
        chain.place[problem_original_column(search->problem, column)] = column;
    bool is_taken = submit_optimum(&chain);
    if (is_taken && has_huge_integer(search))
        search_give_up(search, "an integer variable is too large to branch on; give it tighter bounds");
    else if (is_taken && recall_nonzero_members(&chain))
        queue_children(&chain);
    warm_start_release(chain.start);
    annex_free(&chain.annex);
    array_free(&chain.fixings);
    free(chain.reduced_costs);
    free(chain.stays_nonzero);
    free(chain.place);
    return is_taken;
}
