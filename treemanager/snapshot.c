#include "treemanager/snapshot.h"

#include "common/transport/saving.h"

/* How long the workers have to bring their leases up to date. One that is lost, or deep in a node, is saved
 * as it last reported. */
#define PATIENCE_SECONDS 3.0
#define PATIENCE_PER_NODE 5e-6
#define PART_BYTES ((size_t)1 << 20) /* a part ends with the subtree that takes it beyond this */

struct Courier {
    Ledger *ledger;
    bool awaits_tree;
    SaveRequest request;
    int64_t *answered; /* for each member, the last request */
    bool awaits_crew;
    double patience_ends;
    BlockList unsent;
    bool is_outdated; /* the pool and the workers may save what rests on later work than the nodes show */
    Effort effort;
};

Courier *courier_create(Ledger *ledger, bool awaits_tree)
{
    Courier *courier = NEW(Courier, 1);
    *courier =
        (Courier){.ledger = ledger, .awaits_tree = awaits_tree, .answered = NEW(int64_t, ledger->crew.count)};
    return courier;
}

void courier_free(Courier *courier)
{
    ledger_release(courier->ledger, &courier->unsent);
    free(courier->answered);
    free(courier);
}

bool courier_awaits_tree(const Courier *courier)
{
    return courier->awaits_tree;
}

bool courier_holds_grants(const Courier *courier)
{
    return courier->awaits_tree || (courier->awaits_crew && !ledger_has_workers(courier->ledger));
}

/* Saving */

static void send_part(Courier *courier)
{
    Store *store = &courier->ledger->store;
    Message message = {.kind = MESSAGE_TREE_PART,
                       .part = {.save = courier->request.number, .effort = courier->effort}};
    Wire wire = {0};
    bool readable = true;
    while (readable && courier->unsent.count > 0 && wire.bytes.size < PART_BYTES) {
        Block *block = courier->unsent.items[--courier->unsent.count];
        Subtree subtree;
        readable = store_read(store, block, &subtree);
        store_release(store, block);
        if (readable) {
            subtree.is_outdated |= courier->is_outdated;
            wire_subtree_record(&wire, &subtree);
            message.part.open_nodes += subtree.open_nodes;
            free(subtree.nodes.data);
        }
    }
    message.part.subtrees = wire.bytes;
    message.part.last = courier->unsent.count == 0;
    if (readable)
        post_send(courier->ledger->post, THE_MASTER, &message);
    free(wire.bytes.data);
}

/* What the workers have done since the reports that the ledger holds will be done again after a resume. */
static Effort committed_effort(const Ledger *ledger)
{
    if (!ledger_has_workers(ledger))
        return (Effort){0};
    Effort effort = ledger->effort;
    for (const Account *account = ledger->accounts; account < ledger->accounts + ledger->crew.count;
         account++) {
        if (account->state != MEMBER_BUSY)
            continue;
        effort = effort_minus(effort, account->unreported);
        for (int k = 0; k < account->waiting.count; k++)
            if (!account->waiting.items[k].status_only)
                effort = effort_minus(effort, account->waiting.items[k].report.status.effort);
    }
    return effort;
}

static bool crew_is_ready(const Courier *courier)
{
    const Ledger *ledger = courier->ledger;
    for (int member = 0; member < ledger->crew.count; member++) {
        const Account *account = &ledger->accounts[member];
        bool has_waiting_report = account->waiting.count > 0 && !account->waiting.items[0].status_only;
        if ((account->state == MEMBER_BUSY || !ledger_has_workers(ledger)) &&
            (courier->answered[member] < courier->request.number || has_waiting_report))
            return false;
    }
    return true;
}

void courier_tick(Courier *courier)
{
    Ledger *ledger = courier->ledger;
    if (!courier->awaits_crew)
        return;
    bool is_ready = crew_is_ready(courier);
    if (!is_ready && (!ledger_has_workers(ledger) || post_now(ledger->post) < courier->patience_ends))
        return;
    courier->is_outdated = !is_ready || courier->request.search_goes_on;
    courier->awaits_crew = false;
    courier->unsent = ledger_retain_blocks(ledger);
    courier->effort = committed_effort(ledger);
    if (post_superior(ledger->post).kind == ROLE_MANAGER)
        post_send_up(ledger->post, &(Message){.kind = MESSAGE_SAVE, .save = courier->request});
    answer_save(ledger->post, courier->request, (Bytes){0});
    send_part(courier);
}

static void begin_save(Courier *courier, SaveRequest request)
{
    const Ledger *ledger = courier->ledger;
    int64_t largest_lease = 0;
    for (int member = 0; member < ledger->crew.count; member++) {
        if (ledger->accounts[member].open_nodes > largest_lease)
            largest_lease = ledger->accounts[member].open_nodes;
        if (!ledger_has_workers(ledger))
            post_send(ledger->post, crew_member(ledger->crew, member),
                      &(Message){.kind = MESSAGE_SAVE, .save = request});
    }
    ledger_release(courier->ledger, &courier->unsent);
    courier->request = request;
    courier->awaits_crew = true;
    courier->patience_ends =
        post_now(ledger->post) + PATIENCE_SECONDS + PATIENCE_PER_NODE * (double)largest_lease;
    courier_tick(courier);
}

/* Resuming */

static void take_part(Courier *courier, const TreePart *part)
{
    Post *post = courier->ledger->post;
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
        ledger_enqueue(courier->ledger, subtree);
    }
    courier->awaits_tree = !part->last;
    if (!part->last)
        post_send(post, THE_MASTER, &(Message){.kind = MESSAGE_NEXT_PART});
}

void courier_handle(Courier *courier, Message *message)
{
    int member = crew_position(courier->ledger->crew, message->from);
    if (message->kind == MESSAGE_SAVE && member >= 0) {
        courier->answered[member] = message->save.number;
        courier_tick(courier);
    } else if (message->kind == MESSAGE_SAVE) {
        begin_save(courier, message->save);
    } else if (message->kind == MESSAGE_NEXT_PART && message->save.number == courier->request.number) {
        send_part(courier);
    } else if (message->kind == MESSAGE_TREE_PART) {
        take_part(courier, &message->part);
    }
}
