#include "lp/entities/unbounded.h"

#include "lp/branch/candidates.h"
#include "lp/entities/enforce.h"
#include "lp/heuristics/restriction.h"

#define FAR_BOUND 1e7 /* stands in for an infinite one, to see where the LP's rays lead */

static void split_blindly(Search *search, const Entity *entity, WarmStart *start)
{
    Split split = {0};
    entity_split(entity, node_box(search), NULL, &split);
    BranchObjects objects = {0};
    array_push(&objects, object_of_split(&split));
    for (int way = DOWN; way <= UP; way++)
        objects.items->items[way].bound = objects.items->items[way].objective = search->node->bound;
    queue_object(search, objects.items, start, UP);
    branch_objects_free(&objects);
    search->statistics->counters[ENTITY_BRANCHINGS]++;
}

bool branch_on_unsettled_entity(Search *search, WarmStart *start)
{
    const Entity *entity = unsettled_entity(search);
    if (entity)
        split_blindly(search, entity, start);
    return entity != NULL;
}

static void close_box(Search *search, const Entity *entity)
{
    Domain *domain = search->domain;
    for (int k = 0; k < entity_column_count(entity); k++) {
        int column = entity_column(entity, k);
        if (isinf(domain->upper[column]))
            domain_tighten(domain, (BoundChange){column, true, larger(domain->lower[column], 0) + FAR_BOUND},
                           BY_DECISION);
        if (isinf(domain->lower[column]))
            domain_tighten(domain,
                           (BoundChange){column, false, smaller(domain->upper[column], 0) - FAR_BOUND},
                           BY_DECISION);
    }
}

/* Returns NULL if the node has a ray that moves no column of an entity that is still open, and otherwise the
 * entity whose columns its rays move furthest. */
static const Entity *entity_on_ray(Search *search)
{
    const Entities *entities = &search->model->entities;
    ARRAY(const Entity *) open = {0};
    for (const Entity *entity = entities->items; entity < entities->items + entities->count; entity++)
        if (!entity_type(entity)->is_settled(entity, node_box(search)))
            array_push(&open, entity);
    if (open.count == 0)
        return NULL;
    domain_push_level(search->domain);
    for (int k = 0; k < open.count; k++)
        close_box(search, open.items[k]);
    LpStatus status = relaxation_solve(&search->relaxation, INFINITY, NO_ITERATION_LIMIT);
    domain_backtrack(search->domain, search->domain->level - 1);
    const Entity *best = status == LP_UNBOUNDED ? NULL : open.items[0];
    const double *values = lp_solution(search->relaxation.lp)->values;
    double furthest = 0;
    for (int k = 0; status == LP_OPTIMAL && k < open.count; k++) {
        for (int j = 0; j < entity_column_count(open.items[k]); j++) {
            double distance = fabs(values[entity_column(open.items[k], j)]);
            best = distance > furthest ? open.items[k] : best;
            furthest = larger(furthest, distance);
        }
    }
    array_free(&open);
    return best;
}

static RestrictionResult find_any_solution(Search *search)
{
    Restriction restriction = restriction_create(search->model, search->domain->lower, search->domain->upper);
    for (int column = 0; column < restriction.builder.columns.count; column++)
        restriction.builder.columns.items[column].cost = 0;
    RestrictionResult result = restriction_solve(&restriction, search->solve_sub_mip,
                                                 (SubMip){.options = search->options,
                                                          .cutoff = INFINITY,
                                                          .node_limit = INT64_MAX,
                                                          .work_limit = INT64_MAX,
                                                          .poll = search->poll});
    search->other_work += result.work;
    restriction_free(&restriction);
    return result;
}

/* A ray that no entity can cut off makes the model unbounded if this node has a solution. */
Stage settle_unbounded_node(Search *search)
{
    const Entity *entity = entity_on_ray(search);
    if (entity) {
        split_blindly(search, entity, search->node->start);
        return STAGE_CLOSED;
    }
    RestrictionResult result = find_any_solution(search);
    if (result.found)
        search_halt(search, &(Message){.kind = MESSAGE_UNBOUNDED});
    else if (result.exhausted)
        return STAGE_CLOSED;
    else if (!poll_says_stop(search->poll))
        search_give_up(search,
                       "a node's LP is unbounded, and whether the node has a solution could not be settled");
    return STAGE_SOLVE;
}
