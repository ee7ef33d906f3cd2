/* Where every open node is: in the queue, or in one worker's lease. A lease changes only when a report
 * replaces it, so the queue and the leases always cover all that is left to search, whichever workers are
 * lost. */
#pragma once

#include "common/base/heap.h"
#include "lp/selection/selection.h"
#include "treemanager/store.h"

typedef ARRAY(Block *) BlockList;

typedef enum {
    WORKER_ABSENT, /* not heard from at the start, or since its lease was taken */
    WORKER_IDLE,
    WORKER_BUSY,
} WorkerState;

/* A report, or a status alone, that may have to wait for the master to hold the solution that it names. */
typedef struct {
    Report report;
    bool status_only;
} Claim;

typedef enum {
    REQUEST_NONE,
    REQUEST_PARTS,
    REQUEST_RECALL, /* for a snapshot, after which the whole lease goes back to the queue */
} RequestKind;

/* What the ledger knows of one worker. */
typedef struct {
    WorkerState state;
    double last_heard;
    Effort unreported; /* what its statuses have told since its last report */

    /* The rest is about its current lease. */
    /* As of the last report. */
    LeaseNumber number;
    Block *leased;
    /* As of the last status. */
    double bound;
    int64_t open_nodes;
    bool has_progressed; /* it has solved a node */
    ARRAY(Claim) waiting;

    RequestKind request;
    int parts_asked;
    double asked_at;
    bool refused; /* its last answer gave nothing */
} Account;

typedef struct {
    Post *post;
    int workers;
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
/* Does the queue go by bound, so that leases with worse ones are worth recalling? */
bool ledger_goes_by_bound(const Ledger *ledger);
/* Leases the best of the queue to the last of the idle workers. There must be one of each. */
void ledger_grant(Ledger *ledger);
/* Puts a busy worker's lease back in the queue, and tells the worker. */
void ledger_revoke(Ledger *ledger, int worker);

void ledger_note_ready(Ledger *ledger, int worker);
/* Takes over the report's contents. */
void ledger_note_claim(Ledger *ledger, int worker, Claim claim);
void ledger_note_incumbent(Ledger *ledger, double objective);

/* All that is left to search, leased or queued. The caller holds a reference to each, and frees the list. */
BlockList ledger_retain_blocks(Ledger *ledger);
bool ledger_is_finished(const Ledger *ledger);
/* Takes time in proportion to the number of workers. */
Progress ledger_progress(const Ledger *ledger);
