#include "common/transport/rank.h"

#include <limits.h>
#include <string.h>

#include "common/base/clock.h"
#include "common/plugin/extra_rows.h"

#define HEARTBEATS_PER_SILENCE_LIMIT 8

static const RoleType *type_of(const Post *post)
{
    return post->rank->launch->roles[post->address.kind];
}

static bool is_working(const Post *post)
{
    return post->open && post->intact && !post->rank->ending;
}

static void begin_call(Post *post)
{
    post->rank->serving = post;
}

static void end_call(Post *post)
{
    rank_charge(post->rank, post, rank_usual_activity(post));
    post->rank->serving = NULL;
}

static void fail_on_malformed(Rank *rank)
{
    fail(&rank->failure, ERROR_OTHER, "rank %d received a malformed message", rank->number);
}

/* Sending */

void rank_send(Rank *rank, int to, Parcel *parcel)
{
    if (to == rank->number) {
        parcels_push(&rank->inbox, parcel);
        return;
    }
    rank->timesheet.messages++;
    rank->timesheet.bytes += (int64_t)parcel->bytes.size;
    rank->transport->send(rank->link, to, parcel);
}

void rank_send_to_others(Rank *rank, Parcel *parcel)
{
    for (int to = 0; to < rank->layout.ranks; to++)
        if (to != rank->number)
            rank_send(rank, to, parcel_copy(parcel));
    parcel_free(parcel);
}

/* Needs no layout and no role, since making those may be what failed. */
static void send_failure(Rank *rank)
{
    Message message = {.kind = MESSAGE_FAILURE, .from = THE_MASTER, .failure = rank->failure};
    Wire wire = parcel_begin((Envelope){.kind = PARCEL_FAILURE, .to = ROLE_MASTER});
    wire_message(&wire, &message, NULL);
    rank_send(rank, 0, parcel_create(wire.bytes));
    rank->failure_sent = true;
}

/* A generator speaks for its worker, which may be waiting for it. */
static void send_heartbeat(Rank *rank, double now)
{
    Post *post = &rank->posts[rank->posts[ROLE_WORKER].open ? ROLE_WORKER : ROLE_GENERATOR];
    if (!rank->worked || now < rank->next_heartbeat || !is_working(post) ||
        rank->layout.counts[ROLE_WORKER] == 1)
        return;
    post_send(post, post_superior(post), &(Message){.kind = MESSAGE_HEARTBEAT});
    rank->next_heartbeat = now + post->problem->options.silence_limit / HEARTBEATS_PER_SILENCE_LIMIT;
    rank->worked = false;
}

/* Delivery */

static void hand_over(Post *post, const Parcel *parcel)
{
    Wire wire = parcel_contents(parcel);
    Message message;
    wire_message(&wire, &message, post->problem);
    if (!wire_require(&wire,
                      wire.position == wire.bytes.size && layout_has(&post->rank->layout, message.from))) {
        fail_on_malformed(post->rank);
    } else if (post->intact) {
        begin_call(post);
        type_of(post)->handle(post->role, &message);
        end_call(post);
    }
    message_clear(&message);
}

static void say_farewell(Post *post)
{
    post->open = false;
    post_send(post, THE_MASTER,
              &(Message){.kind = MESSAGE_FAREWELL, .farewell = {post->statistics, post->rank->timesheet}});
}

/* Returns whether it has kept the parcel for later. */
static bool route_to_role(Rank *rank, Parcel *parcel)
{
    Envelope envelope = parcel->envelope;
    Post *post = &rank->posts[envelope.to];
    if (envelope.to != ROLE_MASTER && envelope.epoch > rank->epoch) {
        parcels_push(&rank->early, parcel);
        return true;
    }
    if (!post->open || (envelope.epoch != post->epoch && envelope.kind != PARCEL_FAILURE))
        return false;
    if (post == rank->stepping) {
        if (envelope.kind == PARCEL_ADVICE && post->held.backlog > MAX_BACKLOG)
            return false;
        post->stop_is_held |= envelope.kind == PARCEL_STOP;
        parcels_push(&post->held, parcel);
        return true;
    }
    if (post->intact)
        hand_over(post, parcel);
    if (envelope.kind == PARCEL_STOP && envelope.to != ROLE_MASTER)
        say_farewell(post);
    return false;
}

/* Returns whether it has kept the parcel. */
static bool route(Rank *rank, Parcel *parcel)
{
    if (parcel->envelope.kind == PARCEL_EPOCH) {
        parcel_free(rank->next_epoch);
        rank->next_epoch = parcel;
        return true;
    }
    if (parcel->envelope.kind == PARCEL_END) {
        Wire wire = parcel_contents(parcel);
        wire_enum(&wire, &rank->outcome, ERROR_OTHER + 1);
        rank->ending = true;
    } else if (parcel->envelope.kind == PARCEL_MALFORMED) {
        fail_on_malformed(rank);
    } else {
        return route_to_role(rank, parcel);
    }
    return false;
}

/* What the relay unwraps takes the place of its wrapper. */
static void unwrap(Rank *rank)
{
    ParcelKind kind = rank->in_hand->envelope.kind;
    if (kind != PARCEL_RELAYED && kind != PARCEL_RECEIPT)
        return;
    Parcel *contents = relay_receive(rank, rank->in_hand);
    parcel_free(rank->in_hand);
    rank->in_hand = contents;
}

static void empty_inbox(Rank *rank)
{
    while (!rank->ending) {
        if (rank->failure.kind != ERROR_NONE && !rank->failure_sent)
            send_failure(rank);
        rank->in_hand = parcels_pop(&rank->inbox);
        if (!rank->in_hand)
            return;
        rank->active = true;
        unwrap(rank);
        if (rank->in_hand && !route(rank, rank->in_hand))
            parcel_free(rank->in_hand);
        rank->in_hand = NULL;
    }
}

/* Messages come before ticks, so that a rank which was held up does not take the others for silent. */
static void serve(void *context)
{
    Rank *rank = context;
    const Parcel *known = rank->inbox.first ? rank->inbox.last : NULL;
    rank->transport->receive(rank->link, &rank->inbox);
    for (const Parcel *parcel = known ? known->next : rank->inbox.first; parcel; parcel = parcel->next)
        rank->timesheet.received++;
    if (rank->rests && !rank->active && !rank->stepping && !rank->inbox.first)
        rank_charge(rank, NULL, ACTIVITY_IDLE); /* a probe that finds nothing may yield the processor */
    empty_inbox(rank);
    double now = rank->transport->now(rank->link);
    if (now < rank->next_tick || rank->ending)
        return;
    rank->next_tick = now + TICK_SECONDS;
    for (Post *post = rank->posts; post < rank->posts + ROLE_KINDS; post++) {
        if (is_working(post) && post != rank->stepping && type_of(post)->tick) {
            begin_call(post);
            type_of(post)->tick(post->role, now);
            end_call(post);
        }
    }
    relay_tick(rank, now);
    send_heartbeat(rank, now);
    rank_watch_vital_ranks(rank);
    rank_send_timesheet_if_due(rank);
    empty_inbox(rank);
}

/* Epochs */

void wire_epoch(Wire *wire, Layout *layout, Problem **problem)
{
    wire_enum(wire, &layout->kind, LAYOUT_SPLIT + 1);
    wire_index(wire, &layout->group_size, INT_MAX);
    for (int kind = 0; kind < ROLE_KINDS; kind++) {
        wire_index(wire, &layout->counts[kind], layout->ranks + 1);
        wire_require(wire, layout->counts[kind] > 0 || kind >= ROLE_PRICER);
    }
    wire_require(wire, layout->counts[ROLE_GENERATOR] >= layout->counts[ROLE_WORKER]);
    wire_require(wire, layout->counts[ROLE_MANAGER] == 1 || layout->group_size > 1);
    wire_problem(wire, problem);
}

static bool epoch_is_over(const Rank *rank)
{
    return rank->next_epoch || rank->posts[ROLE_MASTER].epoch > rank->epoch;
}

void rank_dismiss_roles(Rank *rank)
{
    for (int kind = ROLE_KINDS - 1; kind > ROLE_MASTER; kind--) {
        Post *post = &rank->posts[kind];
        bool intact = post->intact;
        post->open = post->intact = false;
        if (intact)
            type_of(post)->destroy(post->role);
        parcels_clear(&post->held);
    }
    if (rank->own_problem)
        problem_free(rank->own_problem);
    rank->own_problem = NULL;
}

/* The problem of the epoch that is due, or NULL if it is malformed. */
static const Problem *take_next_problem(Rank *rank)
{
    if (!rank->next_epoch) {
        rank->epoch = rank->posts[ROLE_MASTER].epoch;
        return rank->posts[ROLE_MASTER].problem;
    }
    Parcel *parcel = rank->next_epoch;
    rank->next_epoch = NULL;
    rank->epoch = parcel->envelope.epoch;
    Wire wire = parcel_contents(parcel);
    Problem *problem = NULL;
    wire_epoch(&wire, &rank->layout, &problem);
    wire_timekeeping(&wire, rank);
    parcel_free(parcel);
    rank->own_problem = problem;
    return wire.failed ? NULL : problem;
}

/* Fails the rank unless it has the master's plugin, or like the master has none. */
static bool adopt_plugin(Rank *rank, const PluginBrief *brief)
{
    const Launch *launch = rank->launch;
    const CoppicePlugin *own = launch->plugin;
    const char *name = brief->name ? brief->name : "none";
    if (!own)
        return !brief->name || fail(&rank->failure, ERROR_BAD_INPUT, "plugin %s: rank %d has no plugin%s%s",
                                    name, rank->number, launch->plugin_fault ? ": " : "",
                                    launch->plugin_fault ? launch->plugin_fault : "");
    if (!brief->name || strcmp(own->name, name) != 0)
        return fail(&rank->failure, ERROR_BAD_INPUT, "rank %d has the plugin %s, and rank 0 has %s",
                    rank->number, own->name, name);
    int options = 0;
    while (own->options && own->options[options].name)
        options++;
    rank->plugin = plugin_for_brief(own, brief);
    return options == brief->settings.count ||
           fail(&rank->failure, ERROR_BAD_INPUT, "plugin %s: rank %d has another build of it", name,
                rank->number);
}

static void begin_epoch(Rank *rank)
{
    rank_dismiss_roles(rank);
    const Problem *problem = take_next_problem(rank);
    if (!problem) {
        fail_on_malformed(rank);
        return;
    }
    for (RoleKind kind = ROLE_MANAGER; kind < ROLE_KINDS; kind++) {
        Address address = {kind, layout_hosted(&rank->layout, kind, rank->number)};
        rank->posts[kind] = (Post){rank, address, rank->epoch, problem, .open = address.index >= 0};
    }
    rank_charge(rank, NULL, ACTIVITY_SETUP);
    bool has_plugin = adopt_plugin(rank, &problem->plugin);
    for (Post *post = rank->posts + ROLE_MANAGER; post < rank->posts + ROLE_KINDS; post++) {
        if (post->open && has_plugin) {
            begin_call(post);
            post->role = type_of(post)->create(post, problem);
            post->intact = true;
            rank_charge(rank, post, ACTIVITY_SETUP);
            end_call(post);
        }
    }
    /* What the new roles have just said comes first, so the worker beside the manager gets the root. */
    parcels_append(&rank->inbox, &rank->early);
}

static void end(Rank *rank)
{
    if (rank->number == 0 && rank->outcome != ERROR_NO_MEMORY) {
        Wire wire = parcel_begin((Envelope){.kind = PARCEL_END});
        wire_enum(&wire, &rank->outcome, ERROR_OTHER + 1);
        rank_send_to_others(rank, parcel_create(wire.bytes));
    }
    rank_dismiss_roles(rank);
    rank->ended = true;
}

/* Steps */

void rank_end_for_lack_of_memory(Rank *rank)
{
    rank->ending = true;
    rank->outcome = ERROR_NO_MEMORY;
}

/* The role that was in a call may be in any state, so it is never called again, not even to be destroyed. */
static void abandon_call(Rank *rank, Post *victim)
{
    parcel_free(rank->in_hand);
    rank->in_hand = NULL;
    rank->serving = NULL;
    rank->active = true;
    if (victim)
        victim->intact = false;
    rank_end_for_lack_of_memory(rank);
}

bool rank_poll(void *context)
{
    Post *post = context;
    Rank *rank = post->rank;
    if (rank->stepping == post && !rank->serving && !rank->ending) {
        rank_charge(rank, post, rank->activity);
        rank->worked = true;
        /* A guard of its own, since the step may be deep inside a library that cannot be unwound. */
        if (!memory_guard(serve, rank))
            abandon_call(rank, rank->serving);
        rank_charge(rank, post, ACTIVITY_MESSAGES);
    }
    return post->stop_is_held || rank->ending || (post->address.kind != ROLE_MASTER && epoch_is_over(rank));
}

/* Puts what was held during a step ahead of what has come since. */
static void finish_step(Rank *rank)
{
    Post *post = rank->stepping;
    rank->stepping = NULL;
    parcels_append(&post->held, &rank->inbox);
    parcels_append(&rank->inbox, &post->held);
    post->stop_is_held = false;
    rank_charge(rank, post, rank->activity);
}

/* Between steps no role is in a call, so here they can be replaced. */
static void settle(Rank *rank)
{
    if (!rank->ending)
        serve(rank);
    while (!rank->ending && epoch_is_over(rank)) {
        begin_epoch(rank);
        empty_inbox(rank);
    }
}

static void take_turn(void *context)
{
    Rank *rank = context;
    rank_charge(rank, NULL, ACTIVITY_IDLE);
    settle(rank);
    for (Post *post = rank->posts; post < rank->posts + ROLE_KINDS; post++) {
        if (!is_working(post) || !type_of(post)->step)
            continue;
        rank->stepping = post;
        rank->activity = rank_usual_activity(post);
        bool worked = type_of(post)->step(post->role);
        if (!worked)
            rank->activity = ACTIVITY_MESSAGES; /* it has only looked for work */
        finish_step(rank);
        rank->worked |= worked;
        if (worked || rank->inbox.first || epoch_is_over(rank)) {
            rank->active = true;
            settle(rank);
        }
    }
    if (rank->ending)
        end(rank);
}

bool rank_take_turn(Rank *rank)
{
    rank->rests = !rank->active;
    rank->active = false;
    if (!memory_guard(take_turn, rank)) {
        abandon_call(rank, rank->serving ? rank->serving : rank->stepping);
        if (rank->stepping)
            finish_step(rank);
    }
    return rank->active || rank->ended;
}

void rank_run(Rank *rank)
{
    while (!rank->ended)
        if (!rank_take_turn(rank))
            rank->transport->wait(rank->link, TICK_SECONDS);
}

static void seat_master(Rank *rank)
{
    const Launch *launch = rank->launch;
    if (!layout_fits(launch->layout, launch->cut_pools, rank->layout.ranks, &rank->failure)) {
        rank->ending = true;
        rank->outcome = rank->failure.kind;
        return;
    }
    rank->layout = layout_plan(launch, rank->layout.ranks);
    Post *post = &rank->posts[ROLE_MASTER];
    *post = (Post){rank, THE_MASTER, .role = launch->master, .open = true, .intact = true};
    launch->connect(launch->master, post);
}

Rank *rank_create(const Launch *launch, const Transport *transport, void *link, int number, int ranks)
{
    Rank *rank = NEW(Rank, 1);
    rank->launch = launch;
    rank->transport = transport;
    rank->link = link;
    rank->number = number;
    rank->timesheet.rank = number;
    rank->charged_until = wall_seconds();
    rank->layout.ranks = ranks;
    if (number == 0)
        seat_master(rank);
    return rank;
}

void rank_free(Rank *rank, Error *outcome)
{
    if (outcome && rank->outcome == ERROR_NO_MEMORY)
        fail(outcome, ERROR_NO_MEMORY, "out of memory");
    else if (outcome && rank->outcome != ERROR_NONE)
        fail(outcome, rank->outcome, "%s", rank->number == 0 ? rank->failure.message : "");
    rank_dismiss_roles(rank);
    parcels_clear(&rank->posts[ROLE_MASTER].held);
    relay_free(&rank->relay);
    parcel_free(rank->next_epoch);
    parcels_clear(&rank->inbox);
    parcels_clear(&rank->early);
    free(rank);
}
