/* A stint: the worker's ordinary search, on some nodes of a local tree, for a limited effort. */
#include "lp/local/state.h"

#include "lp/handoff.h"
#include "lp/path.h"

enum {
    STINT_WORK = 20000000,
    NODES_PER_PART = 64, /* of those that go back, so that the best can be lent without the others */
};

void stint_begin(Search *search, Address lender, const Stint *stint)
{
    search_drop_nodes(search);
    for (int k = 0; k < stint->parts.count; k++)
        search_take_subtree(search, stint->parts.items[k].nodes);
    search->local->own = (OwnStint){.active = true,
                                    .lender = lender,
                                    .answer = {.ticket = stint->ticket,
                                               .node_limit = stint->node_limit,
                                               .parts_wanted = stint->parts_wanted,
                                               .found = INFINITY},
                                    .effort_before = search_effort(search),
                                    .work_limit = search_total_work(search) + STINT_WORK};
}

static void count_effort(Search *search)
{
    OwnStint *own = &search->local->own;
    own->answer.effort = effort_minus(search_effort(search), own->effort_before);
}

bool stint_step(Search *search)
{
    double before = search->incumbent.objective;
    bool worked = search_step(search);
    if (search->incumbent.objective < before)
        search->local->own.answer.found = search->incumbent.objective;
    count_effort(search);
    return worked;
}

/* A node that cannot be settled ends it too, since it is the rest that must deal with that. */
bool stint_is_over(const Search *search)
{
    const OwnStint *own = &search->local->own;
    if (search->node && search->stage != STAGE_KERNEL)
        return false;
    return (!search->node && queue_count(&search->queue) == 0) || search->unsettled.count > 0 ||
           own->answer.effort.nodes >= own->answer.node_limit ||
           (own->answer.effort.nodes > 0 && search_total_work(search) >= own->work_limit);
}

static void pack_open_nodes(Search *search, Stint *answer)
{
    BoundChanges global_bounds = path_global_bounds(search);
    NodeList nodes = queue_drain(&search->queue);
    int size = (int)clamp(nodes.count / larger(answer->parts_wanted, 1), 1, NODES_PER_PART);
    for (int first = 0; first < nodes.count; first += size) {
        NodeList part = {.items = nodes.items + first, .count = (int)smaller(size, nodes.count - first)};
        array_push(&answer->parts, subtree_pack(search->model, &global_bounds, &part));
    }
    for (int k = 0; k < nodes.count; k++)
        node_free(nodes.items[k]);
    array_free(&nodes);
    array_free(&global_bounds);
}

Stint stint_end(Search *search)
{
    OwnStint *own = &search->local->own;
    if (search->stage == STAGE_KERNEL)
        handoff_take_back(search);
    search_close_node(search);
    count_effort(search);
    Stint answer = own->answer;
    answer.incumbent = search->incumbent.objective;
    answer.incomplete = search->unsettled.count > 0;
    pack_open_nodes(search, &answer);
    search_drop_nodes(search);
    *own = (OwnStint){0};
    return answer;
}

bool local_has_stint(const Search *search)
{
    return search->local && search->local->own.active;
}

int64_t local_node_limit(const Search *search)
{
    if (!local_has_stint(search))
        return INT64_MAX;
    return search->local->own.effort_before.nodes + search->local->own.answer.node_limit;
}
