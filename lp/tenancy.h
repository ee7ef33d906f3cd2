/* A worker's side of its lease: the subtrees that it is granted, and what it tells its manager of them. */
#pragma once

#include "lp/sharing.h"

/* Of nodes, since the last grant. A worker asks once for more, and only if its queue has grown and shrunk
 * again. */
typedef enum { SUPPLY_NEW, SUPPLY_HAS_GROWN, SUPPLY_ASKED_FOR } Supply;

/* All zeros but the sharing is a worker that has had no lease. */
typedef struct {
    Sharing sharing;
    bool has_lease;
    LeaseNumber number;
    ARRAY(Lease) additions; /* to the lease, which wait until no node is in hand */
    int grants_since_snapshot;
    Effort reported;
    int parts_wanted; /* by a request that is still to be answered, or 0 */
    Supply supply;
    double status_interval, next_status;
    int64_t work_at_sharing; /* of pseudocosts with a report */
} Tenancy;

/* Frees all that it owns. */
void tenancy_drop_additions(Tenancy *tenancy);

/* For MESSAGE_LEASE, MESSAGE_DONATE and MESSAGE_REVOKE. */
void tenancy_handle(Tenancy *tenancy, Search *search, Message *message);
/* Before a step of the search: takes in additions, and gives nodes away. */
void tenancy_exchange(Tenancy *tenancy, Search *search);
/* After one: asks for more if the nodes are running out, and reports if they have. */
void tenancy_review(Tenancy *tenancy, Search *search);
/* Brings the manager's copy up to date, with the node in hand and those inside the kernel. */
void tenancy_send_snapshot(Tenancy *tenancy, Search *search);
void tenancy_send_status(Tenancy *tenancy, const Search *search);
void tenancy_tick(Tenancy *tenancy, Search *search, double now);

void say_ready(const Search *search);
/* With what other workers have spent on its local trees, less what it has spent on theirs. */
Effort total_effort(const Search *search);
