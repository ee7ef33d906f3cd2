/* The loop of one rank: it hosts roles, hands them their messages and gives them steps. */
#pragma once

#include "common/transport/layout.h"
#include "common/transport/relay.h"
#include "common/transport/transport.h"

#define TICK_SECONDS 0.005

struct Post {
    Rank *rank;
    Address address;
    /* The master's move on as soon as it begins an epoch; the others' when their roles are replaced. */
    int epoch;
    const Problem *problem;

    void *role;
    bool open;   /* a role is here, and has not said farewell */
    bool intact; /* it was made, and no call of it has run out of memory */

    ParcelQueue held; /* what has come for it during its own step */
    bool stop_is_held;
    Statistics statistics;
};

struct Rank {
    const Launch *launch;
    const Transport *transport;
    void *link;
    int number;
    Layout layout;
    Relay relay;

    Post posts[ROLE_KINDS];
    Post *stepping; /* the role whose step is under way */
    Post *serving;  /* the role that is in any other call */
    double charged_until, next_tick, next_heartbeat;
    bool worked; /* since the last heartbeat */
    bool active; /* in this turn */
    bool rests;  /* it was not in the last */

    Timesheet timesheet;
    Activity activity; /* of the step that is under way */
    bool sends_timesheets;
    double next_timesheet; /* an age */

    int epoch;
    Problem *own_problem; /* NULL on rank 0, which borrows the master's */
    CoppicePlugin plugin; /* the launch's, as this epoch sees it */
    Parcel *next_epoch;
    ParcelQueue inbox;
    Parcel *in_hand;   /* the one being delivered */
    ParcelQueue early; /* of epochs that have not begun here */

    Error failure;
    bool failure_sent;
    bool ending, ended;
    ErrorKind outcome;
};

Rank *rank_create(const Launch *launch, const Transport *transport, void *link, int number, int ranks);
/* Delivers what has come and gives each role one step. Returns false if there was nothing to do. */
bool rank_take_turn(Rank *rank);
/* Takes turns, idling between them when it can, until the rank has ended. */
void rank_run(Rank *rank);
/* A rank that runs out of memory ends at once, with ERROR_NO_MEMORY, and sends nothing more. Its transport,
 * which needs no memory for that, then calls this for each of the others. */
void rank_end_for_lack_of_memory(Rank *rank);
/* Records how the launch ended, unless `outcome` is NULL. */
void rank_free(Rank *rank, Error *outcome);
/* For each tick. */
void rank_watch_vital_ranks(Rank *rank);

/* For the posts. */

void rank_send(Rank *rank, int to, Parcel *parcel);
/* Takes over the parcel, and sends a copy straight to every other rank. */
void rank_send_to_others(Rank *rank, Parcel *parcel);
bool rank_poll(void *post);
/* Destroys every role but the master. None of them may be in a call. */
void rank_dismiss_roles(Rank *rank);
void wire_epoch(Wire *wire, Layout *layout, Problem **problem);

/* Timekeeping. */

/* Books the time since the last such call to an activity, and to one role or none, so that no second counts
 * twice. */
void rank_charge(Rank *rank, Post *post, Activity activity);
/* What the role's call counts as, until it turns to something else. */
Activity rank_usual_activity(const Post *post);
void rank_send_timesheet_if_due(Rank *rank);
/* The part of an epoch that tells the other ranks the time, and whether to send timesheets. */
void wire_timekeeping(Wire *wire, Rank *rank);
