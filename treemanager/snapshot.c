#include "treemanager/snapshot.h"

#include "common/transport/saving.h"

/* How long the workers have to bring their leases up to date. One that is lost, or deep in a node, is saved
 * as it last reported. */
#define PATIENCE_SECONDS 3.0
#define PATIENCE_PER_NODE 5e-6
#define PART_BYTES ((size_t)1 << 20) /* a part ends with the subtree that takes it beyond this */

struct Snapshot {
    Ledger *ledger;
    bool awaits_tree;
    SaveRequest request;
    int64_t *answered; /* for each worker, the last request */
    bool awaits_workers;
    double patience_ends;
    BlockList unsent;
    Effort effort;
};

Snapshot *snapshot_create(Ledger *ledger, bool awaits_tree)
{
    Snapshot *snapshot = NEW(Snapshot, 1);
    *snapshot =
        (Snapshot){.ledger = ledger, .awaits_tree = awaits_tree, .answered = NEW(int64_t, ledger->workers)};
    return snapshot;
}

static void forget_unsent(Snapshot *snapshot)
{
    while (snapshot->unsent.count > 0)
        store_release(&snapshot->ledger->store, snapshot->unsent.items[--snapshot->unsent.count]);
    array_free(&snapshot->unsent);
}

void snapshot_free(Snapshot *snapshot)
{
    forget_unsent(snapshot);
    free(snapshot->answered);
    free(snapshot);
}

bool snapshot_awaits_tree(const Snapshot *snapshot)
{
    return snapshot->awaits_tree;
}

/* Saving */

static void send_part(Snapshot *snapshot)
{
    Store *store = &snapshot->ledger->store;
    Message message = {.kind = MESSAGE_TREE_PART,
                       .part = {.save = snapshot->request.number, .effort = snapshot->effort}};
    Wire wire = {0};
    bool readable = true;
    while (readable && snapshot->unsent.count > 0 && wire.bytes.size < PART_BYTES) {
        Block *block = snapshot->unsent.items[--snapshot->unsent.count];
        Subtree subtree;
        readable = store_read(store, block, &subtree);
        store_release(store, block);
        if (readable) {
            wire_subtree_record(&wire, &subtree);
            message.part.open_nodes += subtree.open_nodes;
            free(subtree.nodes.data);
        }
    }
    message.part.subtrees = wire.bytes;
    message.part.last = snapshot->unsent.count == 0;
    if (readable)
        post_send(snapshot->ledger->post, THE_MASTER, &message);
    free(wire.bytes.data);
}

static void subtract(Effort *total, Effort part)
{
    total->nodes -= part.nodes;
    total->lp_iterations -= part.lp_iterations;
}

/* What the workers have done since the reports that the ledger holds will be done again after a resume. */
static Effort committed_effort(const Ledger *ledger)
{
    Effort effort = ledger->effort;
    for (const Account *account = ledger->accounts; account < ledger->accounts + ledger->workers; account++) {
        if (account->state != WORKER_BUSY)
            continue;
        subtract(&effort, account->unreported);
        for (int k = 0; k < account->waiting.count; k++)
            if (!account->waiting.items[k].status_only)
                subtract(&effort, account->waiting.items[k].report.status.effort);
    }
    return effort;
}

static bool leases_are_fresh(const Snapshot *snapshot)
{
    const Ledger *ledger = snapshot->ledger;
    for (int worker = 0; worker < ledger->workers; worker++) {
        const Account *account = &ledger->accounts[worker];
        bool has_waiting_report = account->waiting.count > 0 && !account->waiting.items[0].status_only;
        if (account->state == WORKER_BUSY &&
            (snapshot->answered[worker] < snapshot->request.number || has_waiting_report))
            return false;
    }
    return true;
}

void snapshot_tick(Snapshot *snapshot)
{
    Ledger *ledger = snapshot->ledger;
    if (!snapshot->awaits_workers ||
        (!leases_are_fresh(snapshot) && post_now(ledger->post) < snapshot->patience_ends))
        return;
    snapshot->awaits_workers = false;
    snapshot->unsent = ledger_retain_blocks(ledger);
    snapshot->effort = committed_effort(ledger);
    answer_save(ledger->post, snapshot->request, (Bytes){0});
    send_part(snapshot);
}

static void begin_save(Snapshot *snapshot, SaveRequest request)
{
    const Ledger *ledger = snapshot->ledger;
    int64_t largest_lease = 0;
    for (int worker = 0; worker < ledger->workers; worker++)
        if (ledger->accounts[worker].open_nodes > largest_lease)
            largest_lease = ledger->accounts[worker].open_nodes;
    forget_unsent(snapshot);
    snapshot->request = request;
    snapshot->awaits_workers = true;
    snapshot->patience_ends =
        post_now(ledger->post) + PATIENCE_SECONDS + PATIENCE_PER_NODE * (double)largest_lease;
    snapshot_tick(snapshot);
}

/* Resuming */

static void take_part(Snapshot *snapshot, const TreePart *part)
{
    Post *post = snapshot->ledger->post;
    Wire wire = wire_reader(part->subtrees);
    while (wire.position < wire.bytes.size) {
        Subtree subtree = {0};
        wire_subtree_record(&wire, &subtree);
        if (wire.failed) {
            free(subtree.nodes.data);
            post_send(post, THE_MASTER,
                      &(Message){.kind = MESSAGE_FAILURE,
                                 .failure = {ERROR_BAD_INPUT, "the checkpoint's nodes cannot be read"}});
            return;
        }
        ledger_enqueue(snapshot->ledger, subtree);
    }
    snapshot->awaits_tree = !part->last;
    if (!part->last)
        post_send(post, THE_MASTER, &(Message){.kind = MESSAGE_NEXT_PART});
}

void snapshot_handle(Snapshot *snapshot, Message *message)
{
    if (message->kind == MESSAGE_SAVE && message->from.kind == ROLE_WORKER) {
        snapshot->answered[message->from.index] = message->save.number;
        snapshot_tick(snapshot);
    } else if (message->kind == MESSAGE_SAVE) {
        begin_save(snapshot, message->save);
    } else if (message->kind == MESSAGE_NEXT_PART && message->save.number == snapshot->request.number) {
        send_part(snapshot);
    } else if (message->kind == MESSAGE_TREE_PART) {
        take_part(snapshot, &message->part);
    }
}
