/* Probing in the tree: propagate both branches of a fractional column, with no LP. If one is infeasible the
 * other holds, and so does any bound that both imply. */
#include "lp/rules/probing.h"

#include "lp/rules/rules.h"

enum { MOST_COLUMNS = 20 };
/* The share of the search's work that probing may take: the least, and what each success in ten calls adds.
 */
#define LEAST_WORK_SHARE 0.005
#define EARNED_WORK_SHARE 0.02
#define MOST_WORK_SHARE 0.1

/* Leaves the domain one level down, in the branch. */
static bool enter_branch(Search *search, BoundChange decision)
{
    domain_push_level(search->domain);
    domain_tighten(search->domain, decision, BY_DECISION);
    return search_propagate(search);
}

/* Fills `implied` with the bounds on integer columns that hold on both sides. */
static void probe(Search *search, BoundChange down, BoundChanges *implied)
{
    Domain *domain = search->domain;
    int level = domain->level, first = domain->trail.count;
    bool feasible = enter_branch(search, down);
    for (int k = first; feasible && k < domain->trail.count; k++)
        if (search->model->integer[domain->trail.items[k].change.column])
            array_push(implied, domain->trail.items[k].change);
    domain_backtrack(domain, level);
    if (!feasible) {
        array_push(implied, opposite_branch(down));
        return;
    }
    feasible = enter_branch(search, opposite_branch(down));
    int kept = 0;
    for (int k = 0; feasible && k < implied->count; k++)
        if (domain_implies(domain, implied->items[k]))
            implied->items[kept++] = implied->items[k];
    implied->count = kept;
    domain_backtrack(domain, level);
    if (!feasible)
        array_push(implied, down);
}

int probe_column(Search *search, BoundChange down)
{
    BoundChanges implied = {0};
    probe(search, down, &implied);
    int tightened = 0;
    for (int k = 0; k < implied.count; k++) {
        tightened += !domain_implies(search->domain, implied.items[k]);
        domain_tighten(search->domain, implied.items[k], BY_OUTSIDE_ARGUMENT);
    }
    array_free(&implied);
    return tightened;
}

static bool is_within_budget(const Search *search)
{
    const ComponentStatistics *record = &search->statistics->components[NODE_PROBING];
    double success = 10.0 * (double)record->found / (double)(record->calls + 1);
    double share = smaller(LEAST_WORK_SHARE + EARNED_WORK_SHARE * success, MOST_WORK_SHARE);
    return (double)search->probing_work <= share * (double)search_work(search);
}

static int apply(Search *search)
{
    Domain *domain = search->domain;
    if (search->fractional.count == 0 || !is_within_budget(search))
        return RULE_SKIPPED;
    int64_t work = search_work(search);
    int count = search->fractional.count, first = random_between(&search->random, 0, count - 1),
        tightened = 0;
    for (int tried = 0; tried < count && tried < MOST_COLUMNS && tightened == 0 && !domain->infeasible;
         tried++) {
        int column = search->fractional.items[(first + tried) % count];
        tightened = probe_column(search, (BoundChange){column, true, floor(search->values[column])});
    }
    search->probing_work += search_work(search) - work;
    return tightened;
}

const NodeRule node_probing = {.component = NODE_PROBING, .timing = BEFORE_BRANCHING, .apply = apply};
