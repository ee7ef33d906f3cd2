/* Where every open node under one manager is: in its queue, or in the lease of one member of its crew. It
 * keeps a copy of each worker's lease, which changes only when a report replaces it, so the queue and the
 * copies cover all that is left to search, whichever workers are lost. A manager below it has a ledger of its
 * own, so what goes to one is kept only until it has arrived. */
#pragma once

#include "common/base/heap.h"
#include "lp/selection/selection.h"
#include "treemanager/store.h"

typedef ARRAY(Block *) BlockList;

typedef enum {
    MEMBER_ABSENT, /* not heard from at the start, or since its lease was taken */
    MEMBER_IDLE,
    MEMBER_BUSY,
} MemberState;

/* A report, or a status alone, that may have to wait for the master to hold the solution that it names. */
typedef struct {
    Report report;
    bool status_only;
} Claim;

/* What the ledger knows of one member of its crew. */
typedef struct {
    MemberState state;
    double last_heard;
    Effort unreported; /* what its statuses have told since its last report */

    /* The rest is about its current lease. */
    LeaseNumber number;
    BlockList leased;
    BlockList in_transit; /* granted, but not yet in its statuses; the oldest first */
    double least_bound;   /* of the nodes that it has taken in */
    /* As of the last status, with what is in transit. */
    double bound;
    int64_t open_nodes;
    int wanted;
    bool has_progressed; /* it has solved a node */
    ARRAY(Claim) waiting;

    int parts_asked; /* 0 unless it has a request to answer */
    double asked_at;
    bool refused;    /* its last answer gave nothing */
    bool lags;       /* its nodes are much worse than others', so it is due better ones */
    double next_lag; /* the time before which it is not due any more */
} Account;

typedef struct {
    Post *post;
    Crew crew;
    Account *accounts;
    IntArray idle;
    int busy;
    Store store;
    Heap queue; /* of Block, by the strategy's rank, and then in order of arrival */
    const Options *options;
    Standing standing;
    NodeStrategy strategy;
    double queued_bound;
    int64_t queued_nodes;
    int64_t subtrees_queued, leases_granted; /* ever */
    double incumbent;                        /* the best objective that the master has shown */
    Effort effort; /* all that workers have told of, on leases that they lost as well */
} Ledger;

Ledger ledger_create(Post *post, const Options *options);
void ledger_free(Ledger *ledger);

/* Takes over the nodes. A subtree that cannot beat the incumbent is dropped. */
void ledger_enqueue(Ledger *ledger, Subtree subtree);
/* Does the queue go by bound, so that members with worse ones should get some of the best? */
bool ledger_goes_by_bound(const Ledger *ledger);
/* Takes the best subtree out of the queue, which has one. The caller frees its bytes. Returns false if the
 * node file has failed, which ends the solve. */
bool ledger_take_best(Ledger *ledger, Subtree *subtree);
/* Leases the best of the queue, which has one, to a busy member or to the last of the idle ones. */
void ledger_grant(Ledger *ledger, int member);
/* Ends a lease, and releases its copies. */
void ledger_close_lease(Ledger *ledger, int member);
/* Puts a busy worker's lease back in the queue, and tells the worker. */
void ledger_revoke(Ledger *ledger, int worker);
void ledger_send_revoke(Ledger *ledger, int worker, LeaseNumber number);
void ledger_release(Ledger *ledger, BlockList *blocks);

void ledger_note_ready(Ledger *ledger, int member);
/* Drops what cannot beat the solution. Claims that waited for it are the caller's to judge. */
void ledger_note_incumbent(Ledger *ledger, double objective);

/* All that is left to search, leased or queued. The caller holds a reference to each, and frees the list. */
BlockList ledger_retain_blocks(Ledger *ledger);
bool ledger_is_finished(const Ledger *ledger);
/* Takes time in proportion to the number of members. */
Progress ledger_progress(const Ledger *ledger);

static inline void ledger_count(Ledger *ledger, Counter counter, int64_t amount)
{
    post_statistics(ledger->post)->counters[counter] += amount;
}

static inline bool ledger_has_workers(const Ledger *ledger)
{
    return ledger->crew.kind == ROLE_WORKER;
}
