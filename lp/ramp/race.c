#include "lp/ramp/race.h"

#define WORK_WORTH_SHARING 2e7

static void share_basis(Search *search)
{
    Node root = {.decision = NO_DECISION, .start = relaxation_save(&search->relaxation)};
    Message message = {.kind = MESSAGE_ROOT_BASIS,
                       .root = node_pack(search->model, &(BoundChanges){0}, &root)};
    post_send(search->post, THE_MASTER, &message);
    message_clear(&message);
    warm_start_release(root.start);
}

LpStatus race_solve(Search *search, double cutoff, int64_t iteration_limit)
{
    if (!search->races_root)
        return relaxation_solve(&search->relaxation, cutoff, iteration_limit);
    bool heeded_calls = search->heeds_calls, is_root = search->domain->level == 0;
    search->heeds_calls |= is_root;
    LpStatus status = relaxation_solve(&search->relaxation, cutoff, iteration_limit);
    if (status == LP_INTERRUPTED)
        return status; /* still heeding calls, so that the poll ends the step */
    search->heeds_calls = heeded_calls;
    search->races_root = false;
    if (is_root && status == LP_OPTIMAL &&
        ((double)lp_work(search->relaxation.lp) >= WORK_WORTH_SHARING ||
         post_role_count(search->post, ROLE_WORKER) > RACERS))
        share_basis(search);
    return status;
}

void race_take_basis(Search *search, Bytes root)
{
    if (!search->races_root || search->domain->level > 0 || search->domain->infeasible)
        return;
    BoundChanges none = {0};
    Node *node = node_unpack(search->model, root, &none);
    if (node) {
        relaxation_restore(&search->relaxation, node->start);
        search->races_root = false;
        search->statistics->counters[ROOT_BASES_ADOPTED]++;
    }
    node_free(node);
    array_free(&none);
}
