#include "treemanager/balance.h"

#include "common/base/numerics.h"

/* A donor answers only when it has nodes to spare. After this long, others are asked as well. */
#define ANSWER_SECONDS 0.02
/* One bound is much worse than another if it has closed this share of the other's gap. */
#define MUCH_WORSE_SHARE 0.3
#define ASSUMED_RELATIVE_GAP 0.1 /* while there is no incumbent */
/* A report packs all of a worker's nodes, so exchanges are rarer the more it has. */
#define EXCHANGE_SECONDS 0.25
#define EXCHANGE_SECONDS_PER_NODE 5e-5

static void ask(Ledger *ledger, Account *account, int parts, double now)
{
    account->request = parts > 0 ? REQUEST_PARTS : REQUEST_RECALL;
    account->parts_asked = parts;
    account->asked_at = now;
    post_send(ledger->post, (Address){ROLE_WORKER, (int)(account - ledger->accounts)},
              &(Message){.kind = MESSAGE_DONATE, .donate = {account->number, parts}});
}

static bool was_just_asked(const Account *account, double now)
{
    return now - account->asked_at < ANSWER_SECONDS;
}

static bool can_be_asked(const Account *account, double now)
{
    return account->state == WORKER_BUSY && account->request == REQUEST_NONE &&
           !(account->refused && was_just_asked(account, now));
}

static int parts_on_their_way(const Ledger *ledger, double now)
{
    int parts = 0;
    for (const Account *account = ledger->accounts; account < ledger->accounts + ledger->workers; account++)
        if (account->request == REQUEST_PARTS && was_just_asked(account, now))
            parts += account->parts_asked;
    return parts;
}

void feed_idle_workers(Ledger *ledger, double now)
{
    int needed = ledger->idle.count > 0 ? ledger->idle.count - parts_on_their_way(ledger, now) : 0;
    if (needed <= 0)
        return;
    /* Best bound first, then most nodes; last come those not known to have a node to spare. */
    Heap donors = {0};
    for (Account *account = ledger->accounts; account < ledger->accounts + ledger->workers; account++)
        if (can_be_asked(account, now))
            heap_push(&donors, account->open_nodes > 1
                                   ? (HeapEntry){account->bound, -(double)account->open_nodes, account}
                                   : (HeapEntry){INFINITY, account->bound, account});
    /* In ramp-up every donor is asked for an even share, so the number of busy workers doubles each round. */
    while (needed > 0 && donors.count > 0) {
        int even_share = (needed + donors.count - 1) / donors.count;
        Account *donor = heap_remove(&donors, 0).item;
        int parts = (int)clamp(0.5 * (double)donor->open_nodes, even_share, needed);
        ask(ledger, donor, parts, now);
        needed -= parts;
    }
    array_free(&donors);
}

static bool is_much_worse(const Ledger *ledger, double bound, double better)
{
    double gap = isfinite(ledger->incumbent) ? ledger->incumbent - better
                                             : ASSUMED_RELATIVE_GAP * larger(fabs(better), 1);
    return isfinite(better) && gap > EPSILON && bound - better > MUCH_WORSE_SHARE * gap;
}

/* Good nodes go from their worker to the queue; then the worst lease goes to the queue too, and its worker
 * takes the best from there. Only a lease in which a node was solved is recalled, so the search advances. */
double even_out_bounds(Ledger *ledger, double now)
{
    Account *best = NULL, *worst = NULL;
    for (Account *account = ledger->accounts; account < ledger->accounts + ledger->workers; account++) {
        if (!can_be_asked(account, now) || !account->has_progressed)
            continue;
        if (account->open_nodes > 1 && (!best || account->bound < best->bound))
            best = account;
        if (!worst || account->bound > worst->bound)
            worst = account;
    }
    if (!worst || ledger->workers == 1 || ledger->idle.count > 0 || !ledger_goes_by_bound(ledger) ||
        ledger->store.is_crowded)
        return EXCHANGE_SECONDS;
    if (ledger->queue.count > 0 && is_much_worse(ledger, worst->bound, ledger->queued_bound)) {
        ask(ledger, worst, 0, now);
        return EXCHANGE_SECONDS + EXCHANGE_SECONDS_PER_NODE * (double)worst->open_nodes;
    }
    if (best && is_much_worse(ledger, worst->bound, best->bound)) {
        ask(ledger, best, 1, now);
        return EXCHANGE_SECONDS + EXCHANGE_SECONDS_PER_NODE * (double)best->open_nodes;
    }
    return EXCHANGE_SECONDS;
}
