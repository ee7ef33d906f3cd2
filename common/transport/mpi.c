/* The transport between processes. It uses only nonblocking point-to-point calls, which return their errors,
 * so a rank that dies holds up no other. A message that MPI fails to carry is lost with its rank. */
#include <mpi.h>
#include <string.h>

#include "common/base/clock.h"
#include "common/base/numerics.h"
#include "common/transport/rank.h"
#include "common/transport/recovery.h"

/* Open MPI leaks from modules that it then unloads, where no suppression can name them. So LeakSanitizer
 * passes over what MPI allocates as it starts, and makes its one check before MPI ends. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define IF_SANITIZED(call) call
#else
#define IF_SANITIZED(call)
#endif

#define PROBE_SECONDS 4e-4 /* a busy rank enters MPI no more often than this */
/* A blocking receive would burn a core. An idle rank sleeps for a share of the time since its last traffic.
 */
#define NAP_SHARE 0.125
#define SHORTEST_NAP 1e-5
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
enum { TAG_CLOSING, TAG_CLOSING_WITH_LOSSES, TAG_PULSE, TAG_SMALL, TAG_LARGE };

struct World {
    MPI_Comm communicator; /* MPI_COMM_WORLD, or a duplicate of the program's */
    int rank, size, ranks_on_host;
    bool started_mpi;
    bool has_lost_ranks; /* under a launcher that goes on without them */
};

typedef struct {
    MPI_Request request;
    int peer, tag;
    Bytes bytes;
    size_t weight;
    double began;
} Transfer;

typedef ARRAY(Transfer) Transfers;

typedef struct {
    int sends; /* that have begun */
    ParcelQueue waiting;
    size_t backlog;
    bool held_up; /* false between calls */
    bool dead, has_closed;
    double silence, last_look, next_pulse;
} Peer;

typedef struct {
    const World *world;
    MPI_Comm communicator;
    MPI_Datatype block;
    Transfers sends, receives; /* in the order in which they began */
    Peer *peers;
    int closings_heard;
    bool has_heard_of_losses;
    double last_traffic, next_probe;
} Link;

bool world_was_launched(void)
{
    return getenv("PMIX_RANK") || getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMI_RANK") ||
           getenv("SMPI_GLOBAL_SIZE");
}

/* The number of processes that the launcher says it started, or 0. */
static long launched_size(void)
{
    const char *text = getenv("OMPI_COMM_WORLD_SIZE");
    if (!text)
        text = getenv("PMI_SIZE");
    return text ? strtol(text, NULL, 10) : 0;
}

static bool start_mpi(void)
{
    int threading = 0;
    IF_SANITIZED(__lsan_disable());
    int status = MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading);
    IF_SANITIZED(__lsan_enable());
    return status == MPI_SUCCESS;
}

static int count_ranks_on_host(MPI_Comm communicator)
{
    int count = 1;
    MPI_Comm host = MPI_COMM_NULL;
    if (MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host) == MPI_SUCCESS) {
        MPI_Comm_size(host, &count);
        MPI_Comm_free(&host);
    }
    return count;
}

static World *world_of(MPI_Comm communicator)
{
    World *world = NEW(World, 1);
    world->communicator = communicator;
    MPI_Comm_rank(communicator, &world->rank);
    MPI_Comm_size(communicator, &world->size);
    world->ranks_on_host = count_ranks_on_host(communicator);
    return world;
}

static bool mpi_is_running(void)
{
    int started = 0, finished = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    return started && !finished;
}

World *world_join_communicator(const void *communicator, Error *error)
{
    MPI_Comm given = communicator ? *(const MPI_Comm *)communicator : MPI_COMM_NULL, own = MPI_COMM_NULL;
    int joins_two_groups = 0;
    if (!mpi_is_running())
        fail(error, ERROR_BAD_INPUT, "a program that gives its own communicator must start MPI first");
    else if (given == MPI_COMM_NULL || MPI_Comm_test_inter(given, &joins_two_groups) != MPI_SUCCESS ||
             joins_two_groups)
        fail(error, ERROR_BAD_INPUT, "the communicator is null, or is an intercommunicator");
    else if (MPI_Comm_dup(given, &own) != MPI_SUCCESS)
        fail(error, ERROR_OTHER, "MPI cannot duplicate the communicator");
    else
        return world_of(own);
    return NULL;
}

World *world_join(Error *error)
{
    int started = 0, finished = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    if (finished || (!started && !start_mpi())) {
        fail(error, ERROR_OTHER, "MPI cannot be started%s", finished ? " a second time" : "");
        return NULL;
    }
    World *world = world_of(MPI_COMM_WORLD);
    world->started_mpi = !started;
    if (world->size == 1 && launched_size() > 1) {
        fail(error, ERROR_BAD_INPUT,
             "the launcher started %ld processes, but MPI sees only one: use the mpirun of the MPI that "
             "Coppice was built with, or srun --mpi=pmix",
             launched_size());
        world_leave(world);
        return NULL;
    }
    return world;
}

int world_rank(const World *world)
{
    return world->rank;
}

int world_size(const World *world)
{
    return world->size;
}

int world_ranks_on_host(const World *world)
{
    return world->ranks_on_host;
}

void world_leave(World *world)
{
    if (world && world->communicator != MPI_COMM_WORLD && mpi_is_running())
        MPI_Comm_free(&world->communicator);
    /* MPI_Finalize() may wait for a lost rank for ever, and such a launcher does not need it. */
    if (world && world->started_mpi && !world->has_lost_ranks) {
        IF_SANITIZED(__lsan_do_leak_check());
        MPI_Finalize();
    }
    free(world);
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
    Peer *peer = &link->peers[send.peer];
    array_reserve(&link->sends, link->sends.count + 1);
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

static void send_waiting(Link *link, int to, int most_sends)
{
    Peer *peer = &link->peers[to];
    while (peer->waiting.first && peer->sends < most_sends) {
        Parcel *parcel = parcels_pop(&peer->waiting);
        begin_send(link,
                   (Transfer){MPI_REQUEST_NULL, to, TAG_SMALL, parcel->bytes, parcel_weight(parcel), 0});
        free(parcel);
    }
}

static void send_by_mpi(void *link, int to, Parcel *parcel)
{
    parcels_push(&((Link *)link)->peers[to].waiting, parcel);
    send_waiting(link, to, MOST_SENDS_TO_A_RANK);
}

/* A rank takes its messages in order, so only the oldest send to each needs testing. */
static void finish_sends(Link *link)
{
    int kept = 0;
    for (int k = 0; k < link->sends.count; k++) {
        Transfer send = link->sends.items[k];
        Peer *peer = &link->peers[send.peer];
        int done = 0;
        bool failed = !peer->held_up && MPI_Test(&send.request, &done, MPI_STATUS_IGNORE) != MPI_SUCCESS;
        if (failed || done) {
            peer->dead |= failed;
            peer->silence = 0;
            peer->sends--;
            peer->backlog -= send.weight;
            free(send.bytes.data);
            send_waiting(link, send.peer, MOST_SENDS_TO_A_RANK);
        } else {
            peer->held_up = true;
            link->sends.items[kept++] = send;
        }
    }
    link->sends.count = kept;
    for (int k = 0; k < kept; k++)
        link->peers[link->sends.items[k].peer].held_up = false;
}

/* That a send completes shows that its rank is alive, so an empty one serves as a pulse. */
static bool has_lost_by_mpi(void *link, int other, double seconds)
{
    Peer *peer = &((Link *)link)->peers[other];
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
    array_reserve(&link->receives, link->receives.count + 1);
    /* With no room for it, receive nothing: the truncated message fails, and does not block the rest. */
    receive.bytes = (Bytes){malloc(size + 1), large ? size - (size_t)(receive.tag - TAG_LARGE) : size};
    bool has_room = receive.bytes.data != NULL;
    if (MPI_Irecv(receive.bytes.data, has_room ? count : 0, type, receive.peer, receive.tag,
                  link->communicator, &receive.request) != MPI_SUCCESS) {
        free(receive.bytes.data);
        return false;
    }
    array_push(&link->receives, receive);
    if (!has_room)
        out_of_memory();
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
        if (link->peers[receive->peer].held_up)
            continue;
        if (MPI_Test(&receive->request, &done, MPI_STATUS_IGNORE) != MPI_SUCCESS) {
            free(receive->bytes.data);
            receive->bytes.data = NULL;
            break;
        }
        if (done)
            break;
        link->peers[receive->peer].held_up = true;
    }
    for (int k = 0; k < position; k++)
        link->peers[receives[k].peer].held_up = false;
    if (position == link->receives.count)
        return false;
    *finished = receives[position];
    link->receives.count--;
    memmove(receives + position, receives + position + 1,
            (size_t)(link->receives.count - position) * sizeof *receives);
    return true;
}

/* Returns the number of bytes. */
static size_t collect_receives(Link *link, ParcelQueue *inbox)
{
    size_t bytes = 0;
    for (Transfer receive; finish_receive(link, &receive);) {
        bytes += receive.bytes.size;
        if (receive.tag != TAG_PULSE)
            link->last_traffic = wall_seconds();
        link->closings_heard += receive.tag < TAG_PULSE;
        link->has_heard_of_losses |= receive.tag == TAG_CLOSING_WITH_LOSSES;
        link->peers[receive.peer].has_closed |= receive.tag < TAG_PULSE;
        if (receive.tag >= TAG_SMALL && receive.bytes.data)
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
    link->next_probe = wall_seconds() + PROBE_SECONDS;
}

static size_t backlog_by_mpi(void *link, int to)
{
    const Peer *peer = &((Link *)link)->peers[to];
    return peer->backlog + peer->waiting.backlog;
}

static bool is_in_transfer(const Link *link)
{
    double recent = wall_seconds() - LONGEST_TRANSFER;
    for (int k = 0; k < link->sends.count; k++)
        if (link->sends.items[k].tag >= TAG_LARGE && link->sends.items[k].began > recent)
            return true;
    return link->receives.count > 0 && array_last(&link->receives).began > recent;
}

static void nap(void *context, double longest)
{
    Link *link = context;
    if (is_in_transfer(link))
        longest = LONGEST_NAP_IN_TRANSFER;
    double seconds = clamp(NAP_SHARE * (wall_seconds() - link->last_traffic), SHORTEST_NAP, longest);
    nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * seconds)}, NULL);
    link->next_probe = 0;
}

/* Waits without spinning, since rank 0 may come much later than the others. */
static bool open_link(Link *link)
{
    MPI_Request request = MPI_REQUEST_NULL;
    int code = MPI_Ibarrier(link->world->communicator, &request);
    for (int done = 0; code == MPI_SUCCESS && !done;) {
        code = MPI_Test(&request, &done, MPI_STATUS_IGNORE);
        if (!done)
            nap(link, TICK_SECONDS);
    }
    return code == MPI_SUCCESS &&
           MPI_Comm_dup(link->world->communicator, &link->communicator) == MPI_SUCCESS &&
           MPI_Comm_set_errhandler(link->communicator, MPI_ERRORS_RETURN) == MPI_SUCCESS &&
           MPI_Type_contiguous(BLOCK_BYTES, MPI_BYTE, &link->block) == MPI_SUCCESS &&
           MPI_Type_commit(&link->block) == MPI_SUCCESS;
}

/* Discards what comes until nothing of this rank's is in flight and it has heard so many closings. */
static bool drain(Link *link, int closings, double seconds)
{
    for (double deadline = wall_seconds() + seconds; wall_seconds() < deadline; nap(link, TICK_SECONDS)) {
        ParcelQueue discarded = {0};
        receive_by_mpi(link, &discarded);
        parcels_clear(&discarded);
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
    /* Of what has not left, only the last parcel matters: rank 0's word that the launch has ended. */
    for (int to = 0; to < link->world->size; to++) {
        ParcelQueue *waiting = &link->peers[to].waiting;
        while (waiting->first && waiting->first->next)
            parcel_free(parcels_pop(waiting));
        send_waiting(link, to, MOST_SENDS_TO_A_RANK + 1);
    }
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

void run_on_mpi(const Launch *launch, Error *error)
{
    World *world = launch->world;
    Link link = {.world = world, .last_traffic = wall_seconds()};
    if (!open_link(&link)) {
        fail(error, ERROR_OTHER, "MPI cannot connect the ranks");
        return;
    }
    link.peers = NEW(Peer, world->size);
    Transport transport = {send_by_mpi,
                           receive_by_mpi,
                           backlog_by_mpi,
                           transport_wall_clock,
                           nap,
                           ranks_outlive_each_other() ? has_lost_by_mpi : NULL};
    Rank *rank = rank_create(launch, &transport, &link, world->rank, world->size);
    rank_run(rank);
    rank_free(rank, error);
    /* A communicator that may still get messages is kept, or a later one could inherit them. */
    if (close_together(&link) && !link.has_heard_of_losses)
        MPI_Comm_free(&link.communicator);
    else
        world->has_lost_ranks |= transport.has_lost != NULL;
    for (int other = 1; world->rank == 0 && world->started_mpi && transport.has_lost && other < world->size;
         other++)
        if (!link.peers[other].has_closed)
            end_straggler(other);
    abandon(&link.sends);
    abandon(&link.receives);
    MPI_Type_free(&link.block);
    free(link.peers);
}
