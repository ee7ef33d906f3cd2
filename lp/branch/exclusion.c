/* Lawler's partition: child j makes the first j - 1 choices as the solution does, and choice j otherwise. The
 * children hang from one chain of ancestors, along which propagation passes over the choices that are
 * implied. The choices are those of the original model, whose columns presolve has left in place. */
#include "lp/branch/exclusion.h"

#include "common/presolve/postsolve.h"
#include "lp/path.h"

typedef struct {
    Search *search;
    const LpSolution *optimum;
    int *place; /* of each original column in the searched model */
    Ancestor *end;
    WarmStart *start;
    PathChanges fixings; /* that no ancestor holds yet */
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
    double bound = larger(search->node->bound, chain->optimum->bound + rise);
    double excess = larger(lower - domain->upper[column], domain->lower[column] - upper);
    bool holds_solution = search->values[column] >= lower && search->values[column] <= upper;
    if (domain->infeasible || holds_solution || excess > search->options->feasibility_tolerance ||
        bound > search->incumbent.cutoff)
        return;
    if (chain->fixings.count > 0) {
        Ancestor *link = ancestor_create(chain->end, chain->fixings.items, chain->fixings.count);
        ancestor_release(chain->end);
        chain->end = link;
        chain->fixings.count = 0;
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
    double rise = (downward ? -1 : 1) * chain->optimum->reduced_costs[column];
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
 * no better than this one and so is no choice of its own. Any other has one of them at zero. */
static void exclude_set(Chain *chain, const Entity *set)
{
    int reach = set->kind == ENTITY_SOS2;
    for (int k = 0; k < set->length; k++) {
        if (!is_nonzero(chain, chain->place[set->index[k]]))
            continue;
        depart(chain, chain->place[set->index[k]], 0, 0, 0);
        for (int other = 0; other < set->length; other++)
            if (abs(other - k) > reach)
                follow(chain, chain->place[set->index[other]], 0, 0);
    }
}

static void exclude_entities(Chain *chain)
{
    const Entities *entities = &chain->search->problem->original->entities;
    for (int k = 0; k < entities->count; k++) {
        if (entities->items[k].kind == ENTITY_SEMICONTINUOUS)
            exclude_semicontinuous(chain, &entities->items[k]);
        else if (entities->items[k].kind == ENTITY_PARTIAL_INTEGER)
            exclude_partial_integer(chain, &entities->items[k]);
    }
    for (int k = 0; k < entities->count; k++)
        if (entity_is_set(&entities->items[k]))
            exclude_set(chain, &entities->items[k]);
}

static bool has_huge_integer(const Search *search)
{
    for (int k = 0; k < search->integers.count; k++)
        if (fabs(search->values[search->integers.items[k]]) >= HUGE_VALUE)
            return true;
    return false;
}

void branch_around_solution(Search *search)
{
    if (has_huge_integer(search)) {
        search_give_up(search, "an integer variable is too large to branch on; give it tighter bounds");
        return;
    }
    Domain *domain = search->domain;
    Chain chain = {.search = search,
                   .optimum = lp_solution(search->relaxation.lp),
                   .place = NEW(int, search->problem->postsolve->original_columns)};
    for (int column = 0; column < search->model->columns; column++)
        chain.place[problem_original_column(search->problem, column)] = column;
    chain.end = ancestor_retain(path_extend(search));
    chain.start = relaxation_save(&search->relaxation);
    domain_push_level(domain);
    exclude_integers(&chain);
    exclude_entities(&chain);
    domain_backtrack(domain, domain->level - 1);
    ancestor_release(chain.end);
    warm_start_release(chain.start);
    array_free(&chain.fixings);
    free(chain.place);
}
