/* The calls that roles make. */
#include "common/transport/rank.h"

Address post_address(const Post *post)
{
    return post->address;
}

int post_role_count(const Post *post, RoleKind kind)
{
    return post->rank->layout.counts[kind];
}

int post_generators_per_worker(const Post *post)
{
    return post_role_count(post, ROLE_GENERATOR) / post_role_count(post, ROLE_WORKER);
}

Address post_superior_of(const Post *post, Address role)
{
    return layout_superior(&post->rank->layout, role);
}

Crew post_crew(const Post *manager)
{
    return layout_crew(&manager->rank->layout, manager->address.index);
}

Address post_pool(const Post *worker)
{
    return layout_pool(&worker->rank->layout, worker->address.index);
}

bool post_is_beside(const Post *post, Address other)
{
    const Rank *rank = post->rank;
    return layout_has(&rank->layout, other) && layout_rank_of(&rank->layout, other) == rank->number;
}

int post_ranks_in_process(const Post *post)
{
    const Launch *launch = post->rank->launch;
    return launch->transport == TRANSPORT_MPI ? 1 : launch->ranks;
}

int post_ranks_on_host(const Post *post)
{
    const Launch *launch = post->rank->launch;
    return launch->transport == TRANSPORT_MPI ? world_ranks_on_host(launch->world) : launch->ranks;
}

Statistics *post_statistics(Post *post)
{
    return &post->statistics;
}

const CoppicePlugin *post_plugin(const Post *post)
{
    return post->rank->launch->plugin ? &post->rank->plugin : NULL;
}

double post_now(const Post *post)
{
    return post->rank->transport->now(post->rank->link);
}

Poll post_poll(Post *post)
{
    return (Poll){rank_poll, post};
}

static bool holds(const Post *post, ParcelKind kind)
{
    for (const Parcel *parcel = post->held.first; parcel; parcel = parcel->next)
        if (parcel->envelope.kind == kind)
            return true;
    return false;
}

bool post_holds_advice(const Post *post)
{
    return holds(post, PARCEL_ADVICE);
}

bool post_holds_call(const Post *post)
{
    return holds(post, PARCEL_CALL);
}

bool post_holds_plea(const Post *post)
{
    return holds(post, PARCEL_PLEA);
}

LayoutKind post_layout(const Post *post)
{
    return post->rank->layout.kind;
}

int post_rank_count(const Post *post)
{
    return post->rank->layout.ranks;
}

static ParcelKind parcel_kind_of(const Message *message)
{
    switch (message->kind) {
    case MESSAGE_STATUS:
    case MESSAGE_HEARTBEAT:
    case MESSAGE_TIMESHEET:
    case MESSAGE_PSEUDOCOSTS:
    case MESSAGE_BOUNDS:
    case MESSAGE_LP_POINT:
    case MESSAGE_SHARED_CUTS:
    case MESSAGE_EXTREME_POINTS:
        return PARCEL_ADVICE;
    case MESSAGE_FOUND_CUTS:
        /* A worker may be waiting for the last, and gets no more of those than it has asked for. */
        return message->found.last ? PARCEL_MESSAGE : PARCEL_ADVICE;
    case MESSAGE_LEASE:
    case MESSAGE_ERRAND:
    case MESSAGE_ROOT_BASIS:
        return PARCEL_CALL;
    case MESSAGE_DONATE:
        return message->donate.helpers.count > 0 ? PARCEL_PLEA : PARCEL_MESSAGE;
    case MESSAGE_STOP:
        return PARCEL_STOP;
    case MESSAGE_FAILURE:
        return PARCEL_FAILURE;
    default:
        return PARCEL_MESSAGE;
    }
}

static Parcel *count_sent(Post *post, Bytes bytes)
{
    post->statistics.counters[MESSAGES_SENT]++;
    post->statistics.counters[BYTES_SENT] += (int64_t)bytes.size;
    return parcel_create(bytes);
}

static Parcel *pack(Post *post, RoleKind to, const Message *message)
{
    Message signed_message = *message;
    signed_message.from = post->address;
    Wire wire = parcel_begin((Envelope){parcel_kind_of(message), post->epoch, to});
    wire_message(&wire, &signed_message, post->problem);
    return count_sent(post, wire.bytes);
}

void post_send(Post *post, Address to, const Message *message)
{
    Rank *rank = post->rank;
    if (!layout_has(&rank->layout, to)) {
        fail(&rank->failure, ERROR_OTHER, "rank %d addressed a role that does not exist", rank->number);
        return;
    }
    int destination = layout_rank_of(&rank->layout, to);
    if (parcel_kind_of(message) == PARCEL_ADVICE && destination != rank->number &&
        rank->transport->backlog(rank->link, destination) > MAX_BACKLOG)
        return;
    Activity activity = post_turn_to(post, ACTIVITY_MESSAGES);
    rank_send(rank, destination, pack(post, to.kind, message));
    post_turn_to(post, activity);
}

int post_send_to_all(Post *master, RoleKind kind, const Message *message)
{
    Rank *rank = master->rank;
    int count = rank->layout.counts[kind];
    if (!relay_is_needed(rank->layout.ranks)) {
        for (int index = 0; index < count; index++)
            post_send(master, (Address){kind, index}, message);
    } else if (count > 0) {
        Parcel *parcel = pack(master, kind, message);
        rank_send(rank, rank->number, parcel_copy(parcel));
        relay_start(rank, parcel);
    }
    return count;
}

/* No other role is in a call while the master's own step is running. */
static void dismiss_roles_if_safe(Post *master)
{
    if (master->rank->stepping == master && !master->rank->serving)
        rank_dismiss_roles(master->rank);
}

void post_begin_epoch(Post *master, const Problem *problem)
{
    Rank *rank = master->rank;
    dismiss_roles_if_safe(master);
    master->epoch++;
    master->problem = problem;
    if (rank->layout.ranks == 1)
        return;
    Wire wire = parcel_begin((Envelope){.kind = PARCEL_EPOCH, .epoch = master->epoch});
    wire_epoch(&wire, &rank->layout, (Problem **)&problem);
    wire_timekeeping(&wire, rank);
    relay_start(rank, count_sent(master, wire.bytes));
}

void post_end_launch(Post *master, ErrorKind outcome)
{
    if (master->rank->ending)
        return;
    dismiss_roles_if_safe(master);
    master->rank->ending = true;
    master->rank->outcome = outcome;
}
