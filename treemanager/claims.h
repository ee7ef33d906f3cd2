/* How the statuses and reports of a crew change the ledger. */
#pragma once

#include "treemanager/ledger.h"

/* Takes over the report's contents. */
void note_claim(Ledger *ledger, int member, Claim claim);
/* The master holds a solution of this objective. */
void note_incumbent(Ledger *ledger, double objective);
