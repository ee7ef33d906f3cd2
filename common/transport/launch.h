/* Runs the roles of one solve over a transport, and gives the master its hold on the others. */
#pragma once

#include "common/transport/role.h"
#include "common/transport/world.h"

typedef enum { TRANSPORT_THREADS, TRANSPORT_MPI, TRANSPORT_SEEDED } TransportKind;

/* What the seeded transport does to messages and ranks beyond delaying and interleaving them. */
typedef struct {
    int lost_ranks;    /* this many ranks, never the master's or a manager's nor the last worker's, die */
    int stalled_ranks; /* this many fall silent for longer than the silence limit, then go on */
} Faults;

typedef struct {
    TransportKind transport;
    World *world; /* for TRANSPORT_MPI */
    int ranks;    /* for the others */
    uint64_t seed;
    Faults faults;
    const CoppicePlugin *plugin; /* or NULL */
    const char *plugin_fault;    /* why this rank has none, or NULL */
    /* Read on rank 0 only, which tells the others. */
    LayoutKind layout;
    int cut_pools;  /* 0 leaves it to the layout */
    int group_size; /* the most that one manager serves in LAYOUT_AUTO: 3 or more, or 0 for no limit */
    int generators; /* for each worker; 0 stands for 1 */
    /* The master lives on rank 0, in the calling thread, through all epochs. It is made by the caller, so its
     * type has no create or destroy; `connect` hands it its post before its first step. */
    const RoleType *roles[ROLE_KINDS];
    void *master;
    void (*connect)(void *master, Post *post);
} Launch;

/* Do the layout and the pools fit this many ranks? If not, the error says what would. */
bool layout_fits(LayoutKind layout, int cut_pools, int ranks, Error *error);

/* Collective under MPI. Returns on every rank once the master has called post_end_launch(), with the kind of
 * error that the master gave; only rank 0 has the message. The master's first step comes before any epoch.
 * If a rank runs out of memory, or seeded ranks deadlock, the launch ends without its word. */
bool launch_roles(const Launch *launch, Error *error);

/* The master's own calls.
 *
 * The roles of rank 0 borrow the problem, and the next two calls end them. Made from the master's step, a
 * call destroys them before it returns, and the old problem may be freed at once. A handler or a tick may be
 * running inside another role's step, so after a call from there the old problem must be kept until the
 * master's next step, or until launch_roles() returns. */

/* Sends the problem to every rank, which replaces its roles by new ones. What the master sends from now on
 * goes to those. Whatever is still on its way from earlier epochs is dropped, except for MESSAGE_FAILURE. */
void post_begin_epoch(Post *master, const Problem *problem);
/* Sends the message to every role of a kind, along a tree of ranks. These keep their order with each other
 * and with epochs, but not with what post_send() sends. Returns the number of those roles. */
int post_send_to_all(Post *master, RoleKind kind, const Message *message);
/* Ends every rank, whether or not its roles were stopped. The master is not called again. */
void post_end_launch(Post *master, ErrorKind outcome);
/* Before the first epoch: has every rank send MESSAGE_TIMESHEET, at a rate that falls with the time so far.
 */
void post_ask_for_timesheets(Post *master);
/* The layout in use: never LAYOUT_AUTO. */
LayoutKind post_layout(const Post *post);
int post_rank_count(const Post *post);
