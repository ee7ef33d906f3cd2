/* The transport between processes. It uses only nonblocking point-to-point calls, which return their errors,
 * so a rank that dies holds up no other. A message that MPI fails to carry is lost with its rank. */
#include <string.h>

#include "common/base/clock.h"
#include "common/base/index_map.h"
#include "common/base/numerics.h"
#include "common/transport/rank.h"
#include "common/transport/recovery.h"
#include "common/transport/world_state.h"

/* Between its probes a busy rank works for a share of the time since its last traffic, within limits. */
#define QUIET_SHARE 0.25
#define SHORTEST_PROBE_INTERVAL 4e-4
#define LONGEST_PROBE_INTERVAL 3e-3
#define LONGEST_NAP_IN_TRANSFER 1e-4 /* a large parcel moves only while both ranks call MPI */
#define CLOSING_SECONDS 3.0          /* how long each stage of the end waits for a rank that may be dead */
#define LONGEST_TRANSFER 10.0        /* seconds after which its other end is more likely lost than slow */
#define PULSE_SECONDS 0.5
#define MOST_PULSES_PER_SECOND 1000.0 /* to rank 0, and from it */
#define LONGEST_LOOK_AWAY 0.1 /* a longer pause is this rank's own, as when the whole job was suspended */
/* Sends to a rank that has stopped reading would use up the buffers that MPI needs for the others. */
#define MOST_SENDS_TO_A_RANK 16
/* When all workers report at once, what a rank has no room for waits with its senders. A transfer stops
 * counting after a while, since its sender may be lost. */
#define MOST_BYTES_TAKEN_IN ((size_t)4 << 20)
#define TAKING_IN_SECONDS 0.5

/* MPI counts in ints, so a large parcel goes as whole blocks, and its tag tells the padding. */
#define BLOCK_BYTES 4096
#define LARGE_BYTES ((size_t)1 << 20)
/* An alarm says that its sender is out of memory, or from rank 0 that some rank is. */
enum { TAG_CLOSING, TAG_CLOSING_WITH_LOSSES, TAG_ALARM, TAG_PULSE, TAG_SMALL, TAG_LARGE };

/* Closing must work without memory, so there is always room for its sends to each peer: a last parcel, an
 * alarm and a closing. */
#define SENDS_TO_CLOSE 3

typedef struct {
    MPI_Request request;
    int peer, tag;
    Bytes bytes;
    size_t weight;
    double began;
} Transfer;

typedef ARRAY(Transfer) Transfers;

typedef struct {
    int number;
    int sends; /* that have begun */
    ParcelQueue waiting;
    size_t backlog;
    bool held_up; /* false between calls */
    bool dead, has_closed;
    double silence, last_look, next_pulse;
} Peer;

typedef struct {
    const Launch *launch;
    World *world;
    Transport transport;
    Rank *rank; /* NULL once the link is closing */
    MPI_Comm communicator;
    MPI_Datatype block;
    Transfers sends, receives; /* in the order in which they began */
    /* Rank 0 knows every rank from the start. Another knows rank 0 and those that it has dealt with, so that
     * its memory does not grow with their number. */
    ARRAY(Peer) peers;
    IndexMap place_of_peer;
    Peer stranger; /* stands for all the others once the link is closing */
    int closings_heard;
    bool has_heard_of_losses;
    int out_of_memory; /* the rank that is, as far as this one knows, or -1 */
    bool has_raised_alarm;
    uint8_t *bin; /* room for a small parcel that is to be discarded */
    double last_traffic, next_probe;
} Link;

static void add_peer(Link *link, int number)
{
    array_push(&link->peers, (Peer){.number = number});
    index_map_put(&link->place_of_peer, (uint64_t)number, link->peers.count - 1);
    array_reserve(&link->sends, link->sends.count + SENDS_TO_CLOSE * link->peers.count);
}

/* A first contact moves the other peers. */
static Peer *peer_of(Link *link, int number)
{
    int place = index_map_find(&link->place_of_peer, (uint64_t)number);
    if (place >= 0)
        return &link->peers.items[place];
    if (!link->rank)
        return &link->stranger;
    add_peer(link, number);
    return &array_last(&link->peers);
}

/* The analyser follows a request only within one function, and these outlive theirs. */
/* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker) */

/* Sends are synchronous: one completes only once it is being received. That makes the backlog true, and lets
 * a rank know that it has nothing in flight. */
static void begin_send(Link *link, Transfer send)
{
    size_t count = send.bytes.size;
    bool large = count >= LARGE_BYTES;
    if (large) {
        count = (count + BLOCK_BYTES - 1) / BLOCK_BYTES;
        size_t padding = count * BLOCK_BYTES - send.bytes.size;
        send.bytes.data = reallocate(send.bytes.data, count, BLOCK_BYTES);
        memset(send.bytes.data + send.bytes.size, 0, padding);
        send.tag = TAG_LARGE + (int)padding;
    }
    Peer *peer = peer_of(link, send.peer);
    if (link->rank)
        array_reserve(&link->sends, link->sends.count + 1 + SENDS_TO_CLOSE * link->peers.count);
    peer->dead =
        peer->dead || MPI_Issend(send.bytes.data, (int)count, large ? link->block : MPI_BYTE, send.peer,
                                 send.tag, link->communicator, &send.request) != MPI_SUCCESS;
    if (peer->dead) {
        free(send.bytes.data);
        return;
    }
    send.began = wall_seconds();
    array_push(&link->sends, send);
    peer->sends++;
    peer->backlog += send.weight;
    if (send.tag != TAG_PULSE)
        link->last_traffic = send.began;
}

static void send_waiting(Link *link, Peer *peer, int most_sends)
{
    while (peer->waiting.first && peer->sends < most_sends) {
        Parcel *parcel = parcels_pop(&peer->waiting);
        begin_send(link, (Transfer){MPI_REQUEST_NULL, peer->number, TAG_SMALL, parcel->bytes,
                                    parcel_weight(parcel), 0});
        free(parcel);
    }
}

static void send_by_mpi(void *link, int to, Parcel *parcel)
{
    Peer *peer = peer_of(link, to);
    parcels_push(&peer->waiting, parcel);
    send_waiting(link, peer, MOST_SENDS_TO_A_RANK);
}

/* A rank takes its messages in order, so only the oldest send to each needs testing. */
static void finish_sends(Link *link)
{
    int kept = 0;
    bool has_made_room = false;
    for (int k = 0; k < link->sends.count; k++) {
        Transfer send = link->sends.items[k];
        Peer *peer = peer_of(link, send.peer);
        int done = 0;
        bool failed = !peer->held_up && MPI_Test(&send.request, &done, MPI_STATUS_IGNORE) != MPI_SUCCESS;
        if (failed || done) {
            peer->dead |= failed;
            peer->silence = 0;
            peer->sends--;
            peer->backlog -= send.weight;
            free(send.bytes.data);
            has_made_room |= peer->waiting.first != NULL;
        } else {
            peer->held_up = true;
            link->sends.items[kept++] = send;
        }
    }
    link->sends.count = kept;
    for (int k = 0; k < kept; k++)
        peer_of(link, link->sends.items[k].peer)->held_up = false;
    for (int k = 0; has_made_room && k < link->peers.count; k++)
        send_waiting(link, &link->peers.items[k], MOST_SENDS_TO_A_RANK);
}

/* That a send completes shows that its rank is alive, so an empty one serves as a pulse. */
static bool has_lost_by_mpi(void *link, int other, double seconds)
{
    Peer *peer = peer_of(link, other);
    double now = wall_seconds();
    if (peer->sends > 0) {
        peer->silence += smaller(now - peer->last_look, LONGEST_LOOK_AWAY);
    } else if (now >= peer->next_pulse) {
        begin_send(link, (Transfer){.peer = other, .tag = TAG_PULSE});
        peer->next_pulse = now + larger(PULSE_SECONDS, ((Link *)link)->world->size / MOST_PULSES_PER_SECOND);
    }
    peer->last_look = now;
    return peer->dead || peer->silence > seconds;
}

/* Returns where to receive so many bytes, or NULL. A closing link leaves a message that it has no room for,
 * and its sender gives up waiting: Open MPI cannot be trusted to truncate one. */
static uint8_t *make_room(Link *link, Transfer *receive, size_t size)
{
    if (link->rank) {
        peer_of(link, receive->peer); /* now, while a lack of memory loses nothing */
        array_reserve(&link->receives, link->receives.count + 1);
        return receive->bytes.data = reallocate(NULL, size, 1);
    }
    if (size < LARGE_BYTES && link->receives.count == 0)
        return link->bin;
    return receive->bytes.data = link->receives.count < link->receives.capacity ? malloc(size + 1) : NULL;
}

static bool begin_receive(Link *link)
{
    int found = 0, count = 0;
    MPI_Status status;
    if (MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, link->communicator, &found, &status) != MPI_SUCCESS || !found)
        return false;
    Transfer receive = {.peer = status.MPI_SOURCE, .tag = status.MPI_TAG, .began = wall_seconds()};
    bool large = receive.tag >= TAG_LARGE;
    MPI_Datatype type = large ? link->block : MPI_BYTE;
    MPI_Get_count(&status, type, &count);
    size_t size = (size_t)count * (large ? BLOCK_BYTES : 1);
    receive.bytes.size = large ? size - (size_t)(receive.tag - TAG_LARGE) : size;
    uint8_t *room = make_room(link, &receive, size);
    if (!room || MPI_Irecv(room, count, type, receive.peer, receive.tag, link->communicator,
                           &receive.request) != MPI_SUCCESS) {
        free(receive.bytes.data);
        return false;
    }
    array_push(&link->receives, receive);
    return true;
}

/* Takes out the first receive that is complete and has none from its rank ahead of it. A failed one has no
 * bytes. */
static bool finish_receive(Link *link, Transfer *finished)
{
    Transfer *receives = link->receives.items;
    int position = 0;
    for (; position < link->receives.count; position++) {
        Transfer *receive = &receives[position];
        int done = 0;
        if (peer_of(link, receive->peer)->held_up)
            continue;
        if (MPI_Test(&receive->request, &done, MPI_STATUS_IGNORE) != MPI_SUCCESS) {
            free(receive->bytes.data);
            receive->bytes.data = NULL;
            break;
        }
        if (done)
            break;
        peer_of(link, receive->peer)->held_up = true;
    }
    for (int k = 0; k < position; k++)
        peer_of(link, receives[k].peer)->held_up = false;
    if (position == link->receives.count)
        return false;
    *finished = receives[position];
    link->receives.count--;
    memmove(receives + position, receives + position + 1,
            (size_t)(link->receives.count - position) * sizeof *receives);
    return true;
}

static void heed_tag(Link *link, int sender, int tag)
{
    if (tag != TAG_PULSE)
        link->last_traffic = wall_seconds();
    if (tag == TAG_CLOSING || tag == TAG_CLOSING_WITH_LOSSES) {
        link->closings_heard++;
        link->has_heard_of_losses |= tag == TAG_CLOSING_WITH_LOSSES;
        peer_of(link, sender)->has_closed = true;
    } else if (tag == TAG_ALARM && link->out_of_memory < 0) {
        link->out_of_memory = sender;
        if (link->rank)
            rank_end_for_lack_of_memory(link->rank);
    }
}

/* Returns the number of bytes. With no inbox they are discarded. */
static size_t collect_receives(Link *link, ParcelQueue *inbox)
{
    size_t bytes = 0;
    for (Transfer receive; finish_receive(link, &receive);) {
        bytes += receive.bytes.size;
        heed_tag(link, receive.peer, receive.tag);
        if (inbox && receive.tag >= TAG_SMALL && receive.bytes.data)
            parcels_push(inbox, parcel_create(receive.bytes));
        else
            free(receive.bytes.data);
    }
    return bytes;
}

static bool has_taken_in_enough(const Link *link, size_t collected)
{
    size_t bytes = collected;
    for (int k = 0; k < link->receives.count; k++)
        if (link->receives.items[k].began > wall_seconds() - TAKING_IN_SECONDS)
            bytes += link->receives.items[k].bytes.size;
    return bytes > MOST_BYTES_TAKEN_IN;
}

static bool is_in_transfer(const Link *link)
{
    double recent = wall_seconds() - LONGEST_TRANSFER;
    for (int k = 0; k < link->sends.count; k++)
        if (link->sends.items[k].tag >= TAG_LARGE && link->sends.items[k].began > recent)
            return true;
    return link->receives.count > 0 && array_last(&link->receives).began > recent;
}

static void receive_by_mpi(void *context, ParcelQueue *inbox)
{
    Link *link = context;
    if (wall_seconds() < link->next_probe)
        return;
    size_t collected = 0;
    /* A probe that finds nothing makes MPI look at the network, so it takes a second to see the result. */
    for (int misses = 0; misses < 2;) {
        misses += has_taken_in_enough(link, collected) || !begin_receive(link);
        collected += collect_receives(link, inbox);
    }
    finish_sends(link);
    double now = wall_seconds(), quiet = is_in_transfer(link) ? 0 : now - link->last_traffic;
    link->next_probe = now + clamp(QUIET_SHARE * quiet, SHORTEST_PROBE_INTERVAL, LONGEST_PROBE_INTERVAL);
}

static size_t backlog_by_mpi(void *link, int to)
{
    const Peer *peer = peer_of(link, to);
    return peer->backlog + peer->waiting.backlog;
}

static void nap(void *context, double longest)
{
    Link *link = context;
    nap_since(link->last_traffic, is_in_transfer(link) ? LONGEST_NAP_IN_TRANSFER : longest);
    link->next_probe = 0;
}

static void seat_rank(void *context)
{
    Link *link = context;
    const World *world = link->world;
    for (int other = 0; other < (world->rank == 0 ? world->size : 1); other++)
        add_peer(link, other);
    array_reserve(&link->receives, 1);
    link->bin = reallocate(NULL, LARGE_BYTES, 1);
    link->rank = rank_create(link->launch, &link->transport, link, world->rank, world->size);
}

static bool open_link(Link *link, Error *error)
{
    if (!world_call_roll(link->world, memory_guard(seat_rank, link), error))
        return false;
    link->last_traffic = wall_seconds();
    return (MPI_Comm_dup(link->world->communicator, &link->communicator) == MPI_SUCCESS &&
            MPI_Comm_set_errhandler(link->communicator, MPI_ERRORS_RETURN) == MPI_SUCCESS &&
            MPI_Type_contiguous(BLOCK_BYTES, MPI_BYTE, &link->block) == MPI_SUCCESS &&
            MPI_Type_commit(&link->block) == MPI_SUCCESS) ||
           fail(error, ERROR_OTHER, "MPI cannot connect the ranks");
}

/* Rank 0 tells all the others, and any other tells rank 0. */
static void raise_alarm_if_due(Link *link)
{
    if (link->out_of_memory < 0 || link->has_raised_alarm)
        return;
    link->has_raised_alarm = true;
    if (link->world->rank != 0 && link->out_of_memory != 0)
        begin_send(link, (Transfer){.peer = 0, .tag = TAG_ALARM});
    for (int to = 1; link->world->rank == 0 && to < link->world->size; to++)
        begin_send(link, (Transfer){.peer = to, .tag = TAG_ALARM});
}

/* Discards what comes until nothing of this rank's is in flight and it has heard so many closings. */
static bool drain(Link *link, int closings, double seconds)
{
    for (double deadline = wall_seconds() + seconds; wall_seconds() < deadline; nap(link, TICK_SECONDS)) {
        receive_by_mpi(link, NULL);
        raise_alarm_if_due(link);
        if (link->sends.count == 0 && link->receives.count == 0 && link->closings_heard >= closings)
            return true;
    }
    return false;
}

static void send_closing(Link *link, int to, bool with_losses)
{
    begin_send(link, (Transfer){.peer = to, .tag = with_losses ? TAG_CLOSING_WITH_LOSSES : TAG_CLOSING});
}

/* Each rank tells rank 0 when all that it sent has been taken, and goes on receiving until rank 0 has heard
 * that from everyone. Returns false if some rank did not answer. */
static bool close_together(Link *link)
{
    /* Of what has not left, only one parcel matters: rank 0's word that the launch has ended. */
    for (int k = 0; k < link->peers.count; k++) {
        ParcelQueue *waiting = &link->peers.items[k].waiting;
        while (waiting->first && waiting->first->envelope.kind != PARCEL_END)
            parcel_free(parcels_pop(waiting));
        send_waiting(link, &link->peers.items[k], MOST_SENDS_TO_A_RANK + 1);
    }
    raise_alarm_if_due(link);
    if (link->world->rank != 0) {
        bool drained = drain(link, 0, CLOSING_SECONDS);
        send_closing(link, 0, !drained);
        return drain(link, 1, drained ? 2 * CLOSING_SECONDS : CLOSING_SECONDS / 3) && drained;
    }
    bool drained = drain(link, link->world->size - 1, CLOSING_SECONDS);
    for (int to = 1; to < link->world->size; to++)
        send_closing(link, to, !drained || link->has_heard_of_losses);
    return drain(link, 0, drained ? CLOSING_SECONDS : CLOSING_SECONDS / 3) && drained;
}

/* MPI may still use the bytes of an unfinished transfer, so they are never freed. */
static void abandon(Transfers *transfers)
{
    for (int k = 0; k < transfers->count; k++)
        MPI_Request_free(&transfers->items[k].request);
    array_free(transfers);
}

/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */

static void close_link(Link *link)
{
    World *world = link->world;
    bool may_lose_ranks = link->transport.has_lost != NULL;
    /* A communicator that may still get messages is kept, or a later one could inherit them. */
    if (close_together(link) && !link->has_heard_of_losses)
        MPI_Comm_free(&link->communicator);
    else
        world->has_lost_ranks |= may_lose_ranks;
    for (int other = 1; world->rank == 0 && world->started_mpi && may_lose_ranks && other < world->size;
         other++)
        if (!peer_of(link, other)->has_closed)
            end_straggler(other);
    MPI_Type_free(&link->block);
}

void run_on_mpi(const Launch *launch, Error *error)
{
    Link link = {.launch = launch,
                 .world = launch->world,
                 .transport = {send_by_mpi, receive_by_mpi, backlog_by_mpi, transport_wall_clock, nap,
                               ranks_outlive_each_other() ? has_lost_by_mpi : NULL},
                 .out_of_memory = -1};
    bool is_open = open_link(&link, error);
    if (is_open)
        rank_run(link.rank);
    Error outcome = {0};
    if (link.rank)
        rank_free(link.rank, &outcome);
    link.rank = NULL;
    if (outcome.kind == ERROR_NO_MEMORY && link.out_of_memory < 0)
        link.out_of_memory = link.world->rank;
    if (is_open)
        close_link(&link);
    if (link.out_of_memory == 0 && link.world->rank != 0)
        fail(error, ERROR_NO_MEMORY, "a rank is out of memory");
    else if (link.out_of_memory >= 0)
        fail(error, ERROR_NO_MEMORY, "rank %d is out of memory", link.out_of_memory);
    else if (outcome.kind != ERROR_NONE)
        fail(error, outcome.kind, "%s", outcome.message);
    if (link.receives.count == 0)
        free(link.bin);
    abandon(&link.sends);
    abandon(&link.receives);
    array_free(&link.peers);
    index_map_free(&link.place_of_peer);
}
