#include "common/transport/rank.h"

/* For each level of the tree below a rank, before it counts as late. */
#define PATIENCE_SECONDS 0.5
#define SLOWEST_BYTES_PER_SECOND 5e7

static int parent_of(int rank)
{
    return (rank - 1) / RELAY_FANOUT;
}

static int first_child_of(int rank)
{
    return rank * RELAY_FANOUT + 1;
}

static bool is_below(int rank, int ancestor)
{
    while (rank > ancestor && parent_of(rank) != ancestor)
        rank = parent_of(rank);
    return rank > ancestor;
}

static int levels_from(const Rank *rank, int top)
{
    int levels = 0;
    for (; top < rank->layout.ranks; top = first_child_of(top))
        levels++;
    return levels;
}

static void wire_header(Wire *wire, const Rank *rank, int *sender, int64_t *number)
{
    wire_index(wire, sender, rank->layout.ranks);
    wire_int64(wire, number);
}

static void send_numbered(Rank *rank, int to, int64_t number, const Parcel *contents)
{
    Wire wire = parcel_begin((Envelope){.kind = contents ? PARCEL_RELAYED : PARCEL_RECEIPT});
    wire_header(&wire, rank, &rank->number, &number);
    if (contents)
        wire_raw(&wire, contents->bytes.data, contents->bytes.size);
    rank_send(rank, to, parcel_create(wire.bytes));
}

/* They get all that is kept. */
static void adopt_children_of(Rank *rank, int parent, double now)
{
    Relay *relay = &rank->relay;
    for (int child = first_child_of(parent); child < rank->layout.ranks && parent_of(child) == parent;
         child++) {
        array_push(&relay->recipients, (Recipient){child, relay->signed_for, now, false});
        int64_t number = relay->signed_for;
        for (const Parcel *parcel = relay->kept.first; parcel; parcel = parcel->next)
            send_numbered(rank, child, ++number, parcel);
    }
}

static void pass_on(Rank *rank, Parcel *parcel)
{
    Relay *relay = &rank->relay;
    double now = rank->transport->now(rank->link);
    if (relay->latest == 0)
        adopt_children_of(rank, rank->number, now);
    for (int k = 0; k < relay->recipients.count; k++) {
        Recipient *recipient = &relay->recipients.items[k];
        if (recipient->signed_for == relay->latest)
            recipient->waiting_since = now;
        send_numbered(rank, recipient->rank, relay->latest + 1, parcel);
    }
    relay->latest++;
    parcels_push(&relay->kept, parcel);
}

void relay_start(Rank *rank, Parcel *parcel)
{
    if (relay_is_needed(rank->layout.ranks))
        pass_on(rank, parcel);
    else
        rank_send_to_others(rank, parcel);
}

static void take_receipt(Rank *rank, int sender, int64_t number)
{
    Relay *relay = &rank->relay;
    bool has_caught_up = false;
    int kept = 0;
    for (int k = 0; k < relay->recipients.count; k++) {
        Recipient recipient = relay->recipients.items[k];
        if (recipient.rank == sender && number > recipient.signed_for) {
            has_caught_up = number == relay->latest;
            recipient = (Recipient){sender, number, rank->transport->now(rank->link),
                                    recipient.is_late && !has_caught_up};
        }
        if (!has_caught_up || !is_below(recipient.rank, sender))
            relay->recipients.items[kept++] = recipient;
    }
    relay->recipients.count = kept;
}

static void owe_receipt(Relay *relay, int sender)
{
    relay->owes_receipt = true;
    for (int k = 0; k < relay->senders.count; k++)
        if (relay->senders.items[k] == sender)
            return;
    array_push(&relay->senders, sender);
}

/* A parcel is out of turn only at a rank that was given up while the one above it died. That rank stays
 * behind, like a lost one. */
Parcel *relay_receive(Rank *rank, const Parcel *parcel)
{
    Wire wire = parcel_contents(parcel);
    int sender = 0;
    int64_t number = 0;
    wire_header(&wire, rank, &sender, &number);
    if (wire.failed)
        return parcel_create((Bytes){0});
    if (parcel->envelope.kind == PARCEL_RECEIPT) {
        /* It may be ahead, if a rank above has gone round this one. */
        take_receipt(rank, sender, number < rank->relay.latest ? number : rank->relay.latest);
        return NULL;
    }
    if (number > rank->relay.latest + 1)
        return NULL;
    owe_receipt(&rank->relay, sender);
    if (number <= rank->relay.latest)
        return NULL;
    size_t size = wire.bytes.size - wire.position;
    Parcel *contents = parcel_create((Bytes){COPY(wire.bytes.data + wire.position, size), size});
    pass_on(rank, parcel_copy(contents));
    return contents;
}

static double patience_per_level(const Relay *relay)
{
    double bytes = 0;
    for (const Parcel *parcel = relay->kept.first; parcel; parcel = parcel->next)
        bytes += (double)parcel->bytes.size;
    return PATIENCE_SECONDS + RELAY_FANOUT * bytes / SLOWEST_BYTES_PER_SECOND;
}

/* Goes round those that are late, and gives up on them unless the solve cannot do without them. Returns the
 * number that all the others have signed for. */
static int64_t review_recipients(Rank *rank, double now)
{
    Relay *relay = &rank->relay;
    double patience = patience_per_level(relay);
    int64_t least = relay->latest;
    for (int k = 0; k < relay->recipients.count; k++) {
        Recipient recipient = relay->recipients.items[k];
        if (!recipient.is_late && recipient.signed_for < relay->latest &&
            now > recipient.waiting_since + patience * levels_from(rank, recipient.rank)) {
            relay->recipients.items[k].is_late = recipient.is_late = true;
            adopt_children_of(rank, recipient.rank, now);
        }
        bool counts = !recipient.is_late || layout_hosted(&rank->layout, ROLE_MANAGER, recipient.rank) >= 0;
        if (counts && recipient.signed_for < least)
            least = recipient.signed_for;
    }
    return least;
}

void relay_tick(Rank *rank, double now)
{
    Relay *relay = &rank->relay;
    for (int64_t least = review_recipients(rank, now); relay->signed_for < least; relay->signed_for++) {
        parcel_free(parcels_pop(&relay->kept));
        relay->owes_receipt = true;
    }
    for (int k = 0; relay->owes_receipt && relay->signed_for > 0 && k < relay->senders.count; k++)
        send_numbered(rank, relay->senders.items[k], relay->signed_for, NULL);
    relay->owes_receipt = false;
    if (relay->signed_for == relay->latest)
        relay->senders.count = 0;
}

void relay_free(Relay *relay)
{
    parcels_clear(&relay->kept);
    array_free(&relay->recipients);
    array_free(&relay->senders);
}
