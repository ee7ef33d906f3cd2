#include "treemanager/ledger.h"

#include "common/base/numerics.h"

Ledger ledger_create(Post *post, const Options *options)
{
    Crew crew = post_crew(post);
    Standing standing = {.cutoff = INFINITY, .best_bound = -INFINITY};
    return (Ledger){.post = post,
                    .crew = crew,
                    .accounts = NEW(Account, crew.count),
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
            ledger_count(ledger, BLOCKS_DROPPED, 1);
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

bool ledger_take_best(Ledger *ledger, Subtree *subtree)
{
    Block *block = dequeue(ledger);
    bool readable = store_read(&ledger->store, block, subtree);
    store_release(&ledger->store, block);
    return readable;
}

void ledger_note_incumbent(Ledger *ledger, double objective)
{
    ledger->incumbent = smaller(ledger->incumbent, objective);
    review_queue(ledger);
}

/* Leases */

static void open_lease(Ledger *ledger, Account *account)
{
    ledger->idle.count--;
    ledger->busy++;
    account->state = MEMBER_BUSY;
    account->last_heard = post_now(ledger->post);
    account->number = (LeaseNumber){.serial = ++ledger->leases_granted};
    account->bound = account->least_bound = INFINITY;
}

void ledger_grant(Ledger *ledger, int member)
{
    Block *block = dequeue(ledger);
    Account *account = &ledger->accounts[member];
    ledger_count(ledger, account->state == MEMBER_IDLE ? LEASES : LEASES_TOPPED_UP, 1);
    if (account->state == MEMBER_IDLE)
        open_lease(ledger, account);
    account->number.grants++;
    array_push(&account->in_transit, block);
    account->bound = smaller(account->bound, block->subtree.bound);
    account->open_nodes += block->subtree.open_nodes;
    account->wanted -= account->wanted > 0;
    account->lags = false;
    Lease lease = {.number = account->number};
    if (ledger->queue.count > 0)
        lease.rival = outlook_of(ledger, ledger->queue.items[0].item);
    if (store_read(&ledger->store, block, &lease.subtree))
        post_send(ledger->post, crew_member(ledger->crew, member),
                  &(Message){.kind = MESSAGE_LEASE, .lease = lease});
    free(lease.subtree.nodes.data);
}

void ledger_release(Ledger *ledger, BlockList *blocks)
{
    for (int k = 0; k < blocks->count; k++)
        store_release(&ledger->store, blocks->items[k]);
    array_free(blocks);
}

static void clear_account(Ledger *ledger, Account *account)
{
    ledger_release(ledger, &account->leased);
    ledger_release(ledger, &account->in_transit);
    for (int k = 0; k < account->waiting.count; k++)
        report_clear(&account->waiting.items[k].report);
    free(account->waiting.items);
    *account = (Account){
        .state = MEMBER_ABSENT, .last_heard = account->last_heard, .unreported = account->unreported};
}

void ledger_close_lease(Ledger *ledger, int member)
{
    clear_account(ledger, &ledger->accounts[member]);
    ledger->busy--;
}

void ledger_send_revoke(Ledger *ledger, int worker, LeaseNumber number)
{
    post_send(ledger->post, crew_member(ledger->crew, worker),
              &(Message){.kind = MESSAGE_REVOKE, .revoked = number});
}

static void enqueue_again(Ledger *ledger, BlockList *blocks)
{
    for (int k = 0; k < blocks->count; k++) {
        blocks->items[k]->subtree.is_outdated = true;
        enqueue_block(ledger, blocks->items[k]);
    }
    blocks->count = 0;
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
    ledger_send_revoke(ledger, worker, account->number);
    enqueue_again(ledger, &account->leased);
    enqueue_again(ledger, &account->in_transit);
    ledger_close_lease(ledger, worker);
    if (has_finished)
        ledger_note_ready(ledger, worker);
}

/* A second MESSAGE_READY may cross the lease that answers the first, so a busy member stays busy. */
void ledger_note_ready(Ledger *ledger, int member)
{
    if (ledger->accounts[member].state != MEMBER_ABSENT)
        return;
    ledger->accounts[member].state = MEMBER_IDLE;
    array_push(&ledger->idle, member);
}

/* Totals */

static void retain(BlockList *list, Block *block)
{
    block->references++;
    array_push(list, block);
}

BlockList ledger_retain_blocks(Ledger *ledger)
{
    BlockList blocks = {0};
    for (Account *account = ledger->accounts; account < ledger->accounts + ledger->crew.count; account++) {
        for (int k = 0; k < account->leased.count; k++)
            retain(&blocks, account->leased.items[k]);
        for (int k = 0; k < account->in_transit.count; k++)
            retain(&blocks, account->in_transit.items[k]);
    }
    for (int k = 0; k < ledger->queue.count; k++)
        retain(&blocks, ledger->queue.items[k].item);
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
    for (int member = 0; member < ledger->crew.count; member++) {
        const Account *account = &ledger->accounts[member];
        if (account->state == MEMBER_BUSY) {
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
    for (int member = 0; member < ledger->crew.count; member++)
        clear_account(ledger, &ledger->accounts[member]);
    store_free(&ledger->store);
    free(ledger->accounts);
    array_free(&ledger->idle);
}
