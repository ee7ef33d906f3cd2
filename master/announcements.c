#include "master/announcements.h"

#include "common/base/numerics.h"

/* Between the solutions that go to all workers, for each worker but the first, and at most. */
#define ANNOUNCEMENT_SECONDS_PER_WORKER 1e-4
#define LONGEST_ANNOUNCEMENT_SECONDS 0.02

/* If it is, the next must wait. */
static bool is_time_to_announce(Master *master)
{
    double now = post_now(master->post), others = post_role_count(master->post, ROLE_WORKER) - 1;
    if (now < master->next_announcement)
        return false;
    master->next_announcement =
        now + smaller(ANNOUNCEMENT_SECONDS_PER_WORKER * others, LONGEST_ANNOUNCEMENT_SECONDS);
    return true;
}

static bool owes_news(const Master *master)
{
    return master->owes_incumbent || master->owes_cutoff;
}

static Message cutoff_message(const Master *master)
{
    return (Message){.kind = MESSAGE_CUTOFF,
                     .cutoff = listing_cutoff(&master->outcome->listing, &master->problem->options)};
}

void announce_if_due(Master *master)
{
    if (!owes_news(master) || master->phase != SEARCHING || !is_time_to_announce(master))
        return;
    const Outcome *outcome = master->outcome;
    Message cutoff = cutoff_message(master), incumbent = {.kind = MESSAGE_INCUMBENT};
    incumbent.solution = (Solution){
        .objective = outcome->objective, .values = outcome->values, .variables = outcome->variables};
    if (master->owes_cutoff)
        post_send_to_all(master->post, ROLE_WORKER, &cutoff);
    if (master->owes_incumbent)
        post_send_to_all(master->post, ROLE_WORKER, &incumbent);
    master->owes_incumbent = master->owes_cutoff = false;
}

void announce_incumbent(Master *master)
{
    const Outcome *outcome = master->outcome;
    master->owes_incumbent = outcome->values && !master->seeks_feasibility;
    if (!master->owes_incumbent)
        return;
    announce_if_due(master);
    if (master->phase == SEARCHING || master->phase == STOPPING_SEARCH)
        post_send(master->post, THE_MANAGER,
                  &(Message){.kind = MESSAGE_INCUMBENT, .solution.objective = outcome->objective});
}

void announce_cutoff(Master *master)
{
    Message message = cutoff_message(master);
    if (master->phase != SEARCHING || !isfinite(message.cutoff))
        return;
    master->owes_cutoff = true;
    announce_if_due(master);
    post_send(master->post, THE_MANAGER, &message);
}

void announce_runner_up(Master *master, const Solution *solution)
{
    if (master->phase == SEARCHING && !master->seeks_feasibility && !is_pure_lp(master))
        post_send_to_all(master->post, ROLE_WORKER,
                         &(Message){.kind = MESSAGE_RUNNER_UP, .solution = *solution});
}

void announce_runner_up_if_due(Master *master, const Solution *solution)
{
    if (!owes_news(master) && is_time_to_announce(master))
        announce_runner_up(master, solution);
}
