/* A manager as the one above it sees it: the holder of one lease, which is all that its ledger covers. */
#pragma once

#include "treemanager/ledger.h"

/* All zeros is one that has had no lease. */
typedef struct {
    bool has_lease, has_said_ready;
    LeaseNumber number;
    int parts_owed;
    Effort reported;
    WorkerStatus told;
    double told_at;
} Deputy;

/* Takes over the subtree. */
void deputy_accept(Deputy *deputy, Ledger *ledger, Lease *lease);
void deputy_note_request(Deputy *deputy, const DonationRequest *request);
/* Once the crew has been served: gives what is owed, and tells of any news. */
void deputy_report(Deputy *deputy, Ledger *ledger, double now);
void deputy_send_status(Deputy *deputy, const Ledger *ledger);
