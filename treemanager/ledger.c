#include "treemanager/ledger.h"

#include <string.h>

#include "common/base/numerics.h"

static void count(Ledger *ledger, Counter counter, int64_t amount)
{
    post_statistics(ledger->post)->counters[counter] += amount;
}

Ledger ledger_create(Post *post, const Options *options)
{
    int workers = post_role_count(post, ROLE_WORKER);
    Standing standing = {.cutoff = INFINITY, .best_bound = -INFINITY};
    return (Ledger){.post = post,
                    .workers = workers,
                    .accounts = NEW(Account, workers),
                    .store = store_create(post, options),
                    .options = options,
                    .standing = standing,
                    .strategy = choose_strategy(options, &standing),
                    .queued_bound = INFINITY,
                    .incumbent = INFINITY};
}

/* The queue */

/* A subtree's first node was chosen by its donor's strategy, which need not be the one in force. So where the
 * queue goes by bound it takes the subtree's own, and its first key is a bound on all of it. */
static Outlook outlook_of(const Ledger *ledger, const Block *block)
{
    const Subtree *subtree = &block->subtree;
    Outlook outlook = subtree->first.depth > 0 ? subtree->first : (Outlook){.bound = -INFINITY, .depth = 1};
    outlook.bound = ledger_goes_by_bound(ledger) ? subtree->bound : larger(outlook.bound, subtree->bound);
    return outlook;
}

static double rank_block(const Ledger *ledger, Block *block)
{
    Outlook outlook = outlook_of(ledger, block);
    NodeRank rank = ledger->strategy.rank(&outlook, &ledger->standing);
    /* Which node is the newest is not known here, and of those that came together it is the deepest. */
    return block->delay = ledger->strategy.goes_by_age ? rank.tie : rank.key;
}

bool ledger_goes_by_bound(const Ledger *ledger)
{
    return ledger->strategy.rank == rank_by_bound;
}

static void enqueue_block(Ledger *ledger, Block *block)
{
    if (block->subtree.bound >= ledger->incumbent) {
        store_release(&ledger->store, block);
        return;
    }
    heap_push(&ledger->queue,
              (HeapEntry){rank_block(ledger, block), (double)ledger->subtrees_queued++, block});
    ledger->queued_nodes += block->subtree.open_nodes;
    ledger->queued_bound = smaller(ledger->queued_bound, block->subtree.bound);
}

void ledger_enqueue(Ledger *ledger, Subtree subtree)
{
    if (subtree.root.infeasibility > 0)
        ledger->standing.root = subtree.root;
    enqueue_block(ledger,
                  store_put(&ledger->store, subtree, rank_block(ledger, &(Block){.subtree = subtree})));
}

/* Drops what cannot beat the incumbent, and ranks the rest as the search now stands. */
static void review_queue(Ledger *ledger)
{
    Heap *queue = &ledger->queue;
    ledger->standing.cutoff = ledger->incumbent;
    ledger->standing.best_bound = ledger_progress(ledger).bound;
    ledger->strategy = choose_strategy(ledger->options, &ledger->standing);
    ledger->queued_bound = INFINITY;
    int kept = 0;
    for (int k = 0; k < queue->count; k++) {
        Block *block = queue->items[k].item;
        if (block->subtree.bound < ledger->incumbent) {
            queue->items[kept++] = (HeapEntry){rank_block(ledger, block), queue->items[k].order, block};
            ledger->queued_bound = smaller(ledger->queued_bound, block->subtree.bound);
        } else {
            ledger->queued_nodes -= block->subtree.open_nodes;
            count(ledger, BLOCKS_DROPPED, 1);
            store_release(&ledger->store, block);
        }
    }
    queue->count = kept;
    heap_rebuild(queue);
}

static Block *dequeue(Ledger *ledger)
{
    Block *block = heap_remove(&ledger->queue, 0).item;
    block->delay = INFINITY; /* the copy of a lease is seldom needed */
    ledger->queued_nodes -= block->subtree.open_nodes;
    if (ledger_goes_by_bound(ledger))
        ledger->queued_bound = ledger->queue.count > 0 ? ledger->queue.items[0].key : INFINITY;
    else if (block->subtree.bound <= ledger->queued_bound)
        review_queue(ledger);
    return block;
}

/* Leases */

void ledger_grant(Ledger *ledger)
{
    int worker = ledger->idle.items[--ledger->idle.count];
    Block *block = dequeue(ledger);
    Lease lease = {.number.serial = ++ledger->leases_granted};
    if (ledger->queue.count > 0)
        lease.rival = outlook_of(ledger, ledger->queue.items[0].item);
    Account *account = &ledger->accounts[worker];
    account->state = WORKER_BUSY;
    account->last_heard = post_now(ledger->post);
    account->number = lease.number;
    account->leased = block;
    account->bound = block->subtree.bound;
    account->open_nodes = block->subtree.open_nodes;
    ledger->busy++;
    count(ledger, LEASES, 1);
    if (store_read(&ledger->store, block, &lease.subtree))
        post_send(ledger->post, (Address){ROLE_WORKER, worker},
                  &(Message){.kind = MESSAGE_LEASE, .lease = lease});
    free(lease.subtree.nodes.data);
}

static void clear_account(Ledger *ledger, Account *account)
{
    store_release(&ledger->store, account->leased);
    for (int k = 0; k < account->waiting.count; k++)
        report_clear(&account->waiting.items[k].report);
    free(account->waiting.items);
    *account = (Account){
        .state = WORKER_ABSENT, .last_heard = account->last_heard, .unreported = account->unreported};
}

static void close_lease(Ledger *ledger, int worker)
{
    clear_account(ledger, &ledger->accounts[worker]);
    ledger->busy--;
}

static void send_revoke(Ledger *ledger, int worker, LeaseNumber number)
{
    post_send(ledger->post, (Address){ROLE_WORKER, worker},
              &(Message){.kind = MESSAGE_REVOKE, .revoked = number});
}

void ledger_revoke(Ledger *ledger, int worker)
{
    Account *account = &ledger->accounts[worker];
    /* If a waiting report has ended the lease, the worker has nothing to give up and may not answer. */
    bool has_finished = false;
    for (int k = 0; k < account->waiting.count; k++) {
        const Claim *claim = &account->waiting.items[k];
        has_finished |= !claim->status_only && claim->report.status.open_nodes == 0;
    }
    send_revoke(ledger, worker, account->number);
    enqueue_block(ledger, account->leased);
    account->leased = NULL;
    close_lease(ledger, worker);
    if (has_finished)
        ledger_note_ready(ledger, worker);
}

/* A second MESSAGE_READY may cross the lease that answers the first, so a busy worker stays busy. */
void ledger_note_ready(Ledger *ledger, int worker)
{
    if (ledger->accounts[worker].state != WORKER_ABSENT)
        return;
    ledger->accounts[worker].state = WORKER_IDLE;
    array_push(&ledger->idle, worker);
}

/* Claims */

static void accept_status(Account *account, const WorkerStatus *status)
{
    account->bound = larger(status->bound, account->leased->subtree.bound);
    account->open_nodes = status->open_nodes;
    account->has_progressed |= status->effort.nodes > 0;
}

static void accept_report(Ledger *ledger, int worker, Report *report)
{
    Account *account = &ledger->accounts[worker];
    accept_status(account, &report->status);
    int given = report->given.count;
    for (int k = 0; k < given; k++) {
        Subtree subtree = report->given.items[k];
        subtree.bound = larger(subtree.bound, account->leased->subtree.bound);
        report->given.items[k].nodes = (Bytes){0};
        ledger_enqueue(ledger, subtree);
    }
    count(ledger, DONATIONS, given);
    if (account->open_nodes == 0) {
        close_lease(ledger, worker);
        ledger_note_ready(ledger, worker);
        return;
    }
    Subtree kept = account->leased->subtree;
    kept.nodes = report->kept;
    kept.bound = account->bound;
    kept.open_nodes = account->open_nodes;
    store_release(&ledger->store, account->leased);
    account->leased = store_put(&ledger->store, kept, INFINITY);
    account->number.revision++;
    report->kept = (Bytes){0};
    if (report->answers_request && account->request == REQUEST_RECALL) {
        ledger_revoke(ledger, worker);
    } else if (report->answers_request) {
        account->request = REQUEST_NONE;
        account->refused = given == 0;
    }
}

static bool holds_serial(const Account *account, LeaseNumber number)
{
    return account->state == WORKER_BUSY && account->number.serial == number.serial;
}

static void refuse_report(Ledger *ledger, int worker, const WorkerStatus *status)
{
    count(ledger, STALE_REPORTS, 1);
    if (holds_serial(&ledger->accounts[worker], status->number)) {
        /* A report before this one was lost, and with it the nodes that it gave away. */
        count(ledger, LEASES_RECLAIMED, 1);
        ledger_revoke(ledger, worker);
    } else {
        send_revoke(ledger, worker, status->number);
    }
    if (status->open_nodes == 0)
        ledger_note_ready(ledger, worker);
}

static void judge(Ledger *ledger, int worker, Claim claim)
{
    Account *account = &ledger->accounts[worker];
    const WorkerStatus *status = &claim.report.status;
    bool current =
        holds_serial(account, status->number) && account->number.revision == status->number.revision;
    if (claim.status_only && current)
        accept_status(account, status);
    else if (current)
        accept_report(ledger, worker, &claim.report);
    else if (!claim.status_only)
        refuse_report(ledger, worker, status);
    report_clear(&claim.report);
}

/* What was pruned by a solution counts only once the master has one as good: the finder may yet be lost. */
static void judge_waiting(Ledger *ledger, int worker)
{
    Account *account = &ledger->accounts[worker];
    while (account->waiting.count > 0 &&
           ledger->incumbent <= account->waiting.items[0].report.status.incumbent) {
        Claim *claims = account->waiting.items, first = claims[0];
        memmove(claims, claims + 1, (size_t)--account->waiting.count * sizeof *claims);
        judge(ledger, worker, first);
    }
}

/* Effort proves nothing about the tree, so it counts at once, whatever becomes of the claim. */
static void count_effort(Ledger *ledger, Account *account, const Claim *claim)
{
    Effort told = claim->report.status.effort, before = account->unreported;
    ledger->effort.nodes += told.nodes > before.nodes ? told.nodes - before.nodes : 0;
    ledger->effort.lp_iterations +=
        told.lp_iterations > before.lp_iterations ? told.lp_iterations - before.lp_iterations : 0;
    account->unreported = claim->status_only ? told : (Effort){0};
}

void ledger_note_claim(Ledger *ledger, int worker, Claim claim)
{
    Account *account = &ledger->accounts[worker];
    count_effort(ledger, account, &claim);
    if (!holds_serial(account, claim.report.status.number)) {
        judge(ledger, worker, claim);
        return;
    }
    /* Anything newer supersedes a status. */
    if (account->waiting.count > 0 && array_last(&account->waiting).status_only)
        account->waiting.count--;
    array_push(&account->waiting, claim);
    judge_waiting(ledger, worker);
}

void ledger_note_incumbent(Ledger *ledger, double objective)
{
    ledger->incumbent = smaller(ledger->incumbent, objective);
    review_queue(ledger);
    for (int worker = 0; worker < ledger->workers; worker++)
        judge_waiting(ledger, worker);
}

/* Totals */

BlockList ledger_retain_blocks(Ledger *ledger)
{
    BlockList blocks = {0};
    for (int worker = 0; worker < ledger->workers; worker++)
        if (ledger->accounts[worker].leased)
            array_push(&blocks, ledger->accounts[worker].leased);
    for (int k = 0; k < ledger->queue.count; k++)
        array_push(&blocks, ledger->queue.items[k].item);
    for (int k = 0; k < blocks.count; k++)
        blocks.items[k]->references++;
    return blocks;
}

bool ledger_is_finished(const Ledger *ledger)
{
    return ledger->busy == 0 && ledger->queue.count == 0;
}

Progress ledger_progress(const Ledger *ledger)
{
    Progress progress = {.bound = ledger->queued_bound,
                         .open_nodes = ledger->queued_nodes,
                         .effort = ledger->effort,
                         .finished = ledger_is_finished(ledger)};
    for (const Account *account = ledger->accounts; account < ledger->accounts + ledger->workers; account++) {
        if (account->state == WORKER_BUSY) {
            progress.bound = smaller(progress.bound, account->bound);
            progress.open_nodes += account->open_nodes;
        }
    }
    return progress;
}

void ledger_free(Ledger *ledger)
{
    for (int k = 0; k < ledger->queue.count; k++)
        store_release(&ledger->store, ledger->queue.items[k].item);
    array_free(&ledger->queue);
    for (int worker = 0; worker < ledger->workers; worker++)
        clear_account(ledger, &ledger->accounts[worker]);
    store_free(&ledger->store);
    free(ledger->accounts);
    array_free(&ledger->idle);
}
