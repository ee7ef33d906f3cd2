/* Takes what rank 0 has for every rank along a tree, in order, so that no rank sends more than a few copies.
 * A rank keeps each parcel until all below it have signed for it. It goes round one that is late to sign, so
 * a lost or stalled rank holds up those below it only briefly. */
#pragma once

#include "common/transport/parcel.h"

#define RELAY_FANOUT 8

typedef struct Rank Rank;

/* A rank that this one sends to: a child, or one below a late child. */
typedef struct {
    int rank;
    int64_t signed_for;
    double waiting_since;
    bool is_late;
} Recipient;

/* Parcels are numbered from 1. All zeros is a relay that has carried none. */
typedef struct {
    int64_t latest, signed_for;
    ParcelQueue kept; /* those after `signed_for` */
    ARRAY(Recipient) recipients;
    IntArray senders; /* that are owed a receipt */
    bool owes_receipt;
} Relay;

static inline bool relay_is_needed(int ranks)
{
    return ranks > 1 + RELAY_FANOUT;
}

/* On rank 0. Takes over the parcel, which every other rank gets. */
void relay_start(Rank *rank, Parcel *parcel);
/* For PARCEL_RELAYED and PARCEL_RECEIPT. Returns a parcel that is new to this rank, or NULL. */
Parcel *relay_receive(Rank *rank, const Parcel *parcel);
void relay_tick(Rank *rank, double now);
void relay_free(Relay *relay);
