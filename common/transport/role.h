/* What a role is, and all that it sees of the other roles. */
#pragma once

#include "common/wire/messages.h"
#include "coppice.h"

/* A role's connection to the loop of its rank. */
typedef struct Post Post;

typedef struct {
    /* The post and the problem outlive the role. Each epoch has new roles. */
    void *(*create)(Post *post, const Problem *problem);
    /* Never polls. MESSAGE_STOP comes last of all; the loop then says farewell for the role. */
    void (*handle)(void *role, Message *message);
    /* Optional. Does a short piece of work and returns true, or returns false if it has none. */
    bool (*step)(void *role);
    /* Optional. Called every few milliseconds, even while another role is in a long step. Never polls. */
    void (*tick)(void *role, double now);
    void (*destroy)(void *role);
} RoleType;

/* Those that one manager leases subtrees to: workers, or other managers. */
typedef struct {
    RoleKind kind;
    int first, count;
} Crew;

static inline Address crew_member(Crew crew, int member)
{
    return (Address){crew.kind, crew.first + member};
}

/* The other way, or -1 for a role that is no member. */
static inline int crew_position(Crew crew, Address role)
{
    bool is_member =
        role.kind == crew.kind && role.index >= crew.first && role.index - crew.first < crew.count;
    return is_member ? role.index - crew.first : -1;
}

Address post_address(const Post *post);
int post_role_count(const Post *post, RoleKind kind);
int post_generators_per_worker(const Post *post);
/* Whom that role reports to: a manager, or for THE_MANAGER the master. */
Address post_superior_of(const Post *post, Address role);
static inline Address post_superior(const Post *post)
{
    return post_superior_of(post, post_address(post));
}
Crew post_crew(const Post *manager);
Address post_pool(const Post *worker);
/* Is that role on this rank? Its answer then costs no waiting. */
bool post_is_beside(const Post *post, Address other);
/* Has MPI reported the death of that role's rank? Only some do, and only to a rank that keeps asking. */
bool post_knows_dead(const Post *post, Address other);
/* How many ranks share this one's process, and its host. */
int post_ranks_in_process(const Post *post);
int post_ranks_on_host(const Post *post);
/* The role's own, which go to the master with its farewell. */
Statistics *post_statistics(Post *post);
/* The plugin that this rank was given, or NULL. */
const CoppicePlugin *post_plugin(const Post *post);
/* Seconds for timers: the wall clock, or the seeded transport's simulated one. */
double post_now(const Post *post);

/* For use inside a step: books the time from now on to this activity, and returns the one to turn back to. A
 * heuristic's LPs stay its own. A worker that has a lease turns to ACTIVITY_TREE in each step. */
Activity post_turn_to(Post *post, Activity activity);
/* Of the role's rank. */
Timesheet post_timesheet(Post *post);

/* Packs the message, which stays the caller's. Never blocks. To a rank that has
 * stopped reading, messages that only advise (status, points, cuts, pseudocosts) are dropped. */
void post_send(Post *post, Address to, const Message *message);
static inline void post_send_up(Post *post, const Message *message)
{
    post_send(post, post_superior(post), message);
}

/* For use inside a step. It runs the handlers and ticks of the rank's other roles, and keeps the caller's own
 * messages for when the step has returned. It says stop once MESSAGE_STOP is among those, or the
 * role's epoch is over. Outside a step it runs nothing. */
Poll post_poll(Post *post);
/* During the role's own step: has a message that only advises, such as a newer LP point, come for it? */
bool post_holds_advice(const Post *post);
/* The same for one that brings a worker something better to do: a lease, an errand or the root's basis. */
bool post_holds_call(const Post *post);
/* The same for a request for nodes that idle workers are waiting on. */
bool post_holds_plea(const Post *post);
