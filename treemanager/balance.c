#include "treemanager/balance.h"

#include "common/base/numerics.h"

/* A donor answers only when it has nodes to spare. After this long, others are asked as well. */
#define ANSWER_SECONDS 0.02
#define MOST_HELPERS 32
/* One bound is much worse than another if it has closed this share of the other's gap. */
#define MUCH_WORSE_SHARE 0.3
#define ASSUMED_RELATIVE_GAP 0.1 /* while there is no incumbent */
/* For each of its workers, a member gets better nodes this often at most, and more seldom the more it has. */
#define LAG_SECONDS 0.1
#define LAG_SECONDS_PER_NODE 1e-5

static int wanted_by(const Account *account)
{
    return account->wanted > 0 ? account->wanted : account->lags;
}

int next_to_serve(const Ledger *ledger)
{
    if (ledger->idle.count > 0)
        return array_last(&ledger->idle);
    int next = -1;
    double most = 0;
    for (int member = 0; member < ledger->crew.count; member++) {
        const Account *account = &ledger->accounts[member];
        double need = account->wanted + 0.5 * account->lags;
        if (need > most) {
            next = member;
            most = need;
        }
    }
    return next;
}

int shortfall(const Ledger *ledger)
{
    int64_t wanted = ledger->idle.count, spare = 0;
    for (int member = 0; member < ledger->crew.count; member++) {
        const Account *account = &ledger->accounts[member];
        wanted += account->wanted;
        spare += account->wanted == 0 ? account->open_nodes / 2 : 0;
    }
    return (int)larger((double)(wanted - spare - ledger->queue.count), 0);
}

/* Until it answers, a donor may have some of the idle workers strong-branch for it. */
static void ask(Ledger *ledger, Account *account, int parts, int *helpers_lent, double now)
{
    account->parts_asked = parts;
    account->asked_at = now;
    DonationRequest request = {.number = account->number, .parts = parts};
    while (ledger_has_workers(ledger) && *helpers_lent < ledger->idle.count &&
           request.helpers.count < smaller(parts, MOST_HELPERS))
        array_push(&request.helpers, ledger->crew.first + ledger->idle.items[(*helpers_lent)++]);
    post_send(ledger->post, crew_member(ledger->crew, (int)(account - ledger->accounts)),
              &(Message){.kind = MESSAGE_DONATE, .donate = request});
    array_free(&request.helpers);
}

static bool was_just_asked(const Account *account, double now)
{
    return now - account->asked_at < ANSWER_SECONDS;
}

/* Best bound first, then most nodes; last come those not known to have a node to spare. */
static HeapEntry rank_donor(Account *account)
{
    return account->open_nodes > 1 && account->wanted == 0
               ? (HeapEntry){account->bound, -(double)account->open_nodes, account}
               : (HeapEntry){INFINITY, account->bound, account};
}

static double workers_of_member(const Ledger *ledger)
{
    return ledger_has_workers(ledger) ? 1 : ledger->options->group_size;
}

/* Half of a worker's mean. Smaller parts are soon used up, which leaves more workers to share the next. */
static double least_nodes_in_part(const Ledger *ledger)
{
    double workers = ledger->crew.count * workers_of_member(ledger);
    return larger(0.5 * (double)ledger_progress(ledger).open_nodes / workers, 2);
}

/* In ramp-up every donor is asked for an even share, so the number of busy workers doubles each round. A slow
 * one is asked again only for more than before. */
static void share_out(Ledger *ledger, Heap *donors, int *needed, int *helpers_lent, double now)
{
    double part = *needed > 0 && donors->count > 0 ? least_nodes_in_part(ledger) : 0;
    while (*needed > 0 && donors->count > 0) {
        int even_share = (*needed + donors->count - 1) / donors->count;
        Account *donor = heap_remove(donors, 0).item;
        int parts = (int)clamp((double)donor->open_nodes / part - 1, even_share, *needed);
        if (parts > donor->parts_asked)
            ask(ledger, donor, parts, helpers_lent, now);
        *needed -= parts;
    }
    array_free(donors);
}

void ask_for_subtrees(Ledger *ledger, int more, double now)
{
    int needed = ledger->idle.count + more - ledger->queue.count;
    for (int member = 0; member < ledger->crew.count; member++) {
        const Account *account = &ledger->accounts[member];
        needed += wanted_by(account) - (was_just_asked(account, now) ? account->parts_asked : 0);
    }
    Heap fresh = {0}, slow = {0};
    bool is_urgent = ledger->idle.count + more > 0;
    for (int member = 0; needed > 0 && member < ledger->crew.count; member++) {
        Account *account = &ledger->accounts[member];
        bool is_resting = (account->refused || account->parts_asked > 0) && was_just_asked(account, now);
        if (account->state == MEMBER_BUSY && !is_resting && (is_urgent || wanted_by(account) == 0))
            heap_push(account->parts_asked > 0 ? &slow : &fresh, rank_donor(account));
    }
    int helpers_lent = 0;
    share_out(ledger, &fresh, &needed, &helpers_lent, now);
    share_out(ledger, &slow, &needed, &helpers_lent, now);
}

static bool is_much_worse(const Ledger *ledger, double bound, double better)
{
    double gap = isfinite(ledger->incumbent) ? ledger->incumbent - better
                                             : ASSUMED_RELATIVE_GAP * larger(fabs(better), 1);
    return isfinite(better) && gap > EPSILON && bound - better > MUCH_WORSE_SHARE * gap;
}

static void mark_as_lagging(const Ledger *ledger, Account *account, double now)
{
    if (now < account->next_lag)
        return;
    account->lags = true;
    account->next_lag =
        now + (LAG_SECONDS + LAG_SECONDS_PER_NODE * (double)account->open_nodes) / workers_of_member(ledger);
}

/* A member that gets better nodes turns to them by its own order. If the queue has the best of all, they go
 * to the worst member even if that is not far behind, or they would hold the bound back. */
void compare_bounds(Ledger *ledger, double now)
{
    if (post_role_count(ledger->post, ROLE_WORKER) == 1 || !ledger_goes_by_bound(ledger) ||
        ledger->store.is_crowded)
        return;
    double best_to_spare = ledger->queued_bound, best_held = INFINITY;
    Account *worst = NULL, *end = ledger->accounts + ledger->crew.count;
    for (Account *account = ledger->accounts; account < end; account++) {
        if (account->state != MEMBER_BUSY)
            continue;
        best_held = smaller(best_held, account->bound);
        if (account->open_nodes > 1)
            best_to_spare = smaller(best_to_spare, account->bound);
        if (!worst || account->bound > worst->bound)
            worst = account;
    }
    for (Account *account = ledger->accounts; account < end; account++) {
        if (account->has_progressed && (is_much_worse(ledger, account->bound, best_to_spare) ||
                                        (account == worst && ledger->queued_bound < best_held)))
            mark_as_lagging(ledger, account, now);
        else
            account->lags = false;
    }
}
