/* A packed message on its way, behind an envelope that lets a rank route it without unpacking it. */
#pragma once

#include "common/wire/messages.h"

typedef enum {
    PARCEL_MESSAGE,
    PARCEL_ADVICE,  /* a message that may be dropped */
    PARCEL_CALL,    /* one that may cut a worker's step short */
    PARCEL_PLEA,    /* a request for nodes while workers are idle, which may cut a heuristic short */
    PARCEL_STOP,    /* MESSAGE_STOP, which a poll looks out for */
    PARCEL_FAILURE, /* MESSAGE_FAILURE, which holds in any epoch */
    PARCEL_EPOCH,   /* for the loop: the layout and the problem */
    PARCEL_END,     /* for the loop: the outcome */
    PARCEL_RELAYED, /* for the relay: a parcel that goes to every rank */
    PARCEL_RECEIPT, /* for the relay: how many of those a rank and all below it have */
    PARCEL_MALFORMED,
} ParcelKind;

typedef struct {
    ParcelKind kind;
    int epoch;
    RoleKind to;
} Envelope;

typedef struct Parcel {
    struct Parcel *next;
    Envelope envelope;
    Bytes bytes; /* the envelope, then the contents */
    int source;  /* the sending rank, for transports that need it */
} Parcel;

/* First in, first out. All zeros is the empty queue. */
typedef struct {
    Parcel *first, *last;
    size_t backlog; /* the sum of its parcels' weights */
} ParcelQueue;

/* Advice is dropped rather than added to a backlog of more than this. */
#define MAX_BACKLOG ((size_t)64 << 20)

/* A wire that holds the envelope, ready for the contents. */
Wire parcel_begin(Envelope envelope);
/* Takes over the bytes of such a wire. */
Parcel *parcel_create(Bytes bytes);
Parcel *parcel_copy(const Parcel *parcel);
/* A reading wire at the start of the contents. */
Wire parcel_contents(const Parcel *parcel);
/* What it adds to a backlog: nothing unless it is advice. */
size_t parcel_weight(const Parcel *parcel);
void parcel_free(Parcel *parcel);

void parcels_push(ParcelQueue *queue, Parcel *parcel);
Parcel *parcels_pop(ParcelQueue *queue); /* NULL if it is empty */
/* Moves all of `more` to the end of the queue. */
void parcels_append(ParcelQueue *queue, ParcelQueue *more);
void parcels_clear(ParcelQueue *queue);
