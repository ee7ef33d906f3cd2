/* Under a launcher that lets ranks outlive each other, a solve that cannot go on must end by itself, so that
 * it can be resumed: the master watches the managers and the workers, and every rank watches the master. */
#include "common/transport/rank.h"

#include <math.h>

#define SILENCES_OF_A_VITAL_RANK 10  /* silence limits */
#define PATIENCE_BEFORE_EPOCHS 600.0 /* seconds, while the options are not known */

static double patience(const Rank *rank)
{
    const Problem *problem = rank->number == 0 ? rank->posts[ROLE_MASTER].problem : rank->own_problem;
    return problem ? SILENCES_OF_A_VITAL_RANK * problem->options.silence_limit : PATIENCE_BEFORE_EPOCHS;
}

static bool has_lost(const Rank *rank, Address address, double seconds)
{
    int other = layout_rank_of(&rank->layout, address);
    return other != rank->number && rank->transport->has_lost &&
           rank->transport->has_lost(rank->link, other, seconds);
}

void rank_watch_vital_ranks(Rank *rank)
{
    if (!rank->transport->has_lost || rank->ending)
        return;
    double seconds = patience(rank);
    if (rank->number != 0) {
        if (rank->transport->has_lost(rank->link, 0, seconds)) {
            rank->ending = true;
            rank->outcome = ERROR_OTHER;
        }
        return;
    }
    int workers = rank->layout.counts[ROLE_WORKER], lost = 0;
    for (int worker = 0; worker < workers; worker++)
        lost += has_lost(rank, (Address){ROLE_WORKER, worker}, seconds);
    for (int manager = 0; manager < rank->layout.counts[ROLE_MANAGER]; manager++)
        if (has_lost(rank, (Address){ROLE_MANAGER, manager}, seconds))
            fail(&rank->failure, ERROR_OTHER, "the tree manager's rank is lost");
    if (lost == workers)
        fail(&rank->failure, ERROR_OTHER, "every worker's rank is lost");
}

bool post_knows_dead(const Post *post, Address other)
{
    return has_lost(post->rank, other, INFINITY);
}
