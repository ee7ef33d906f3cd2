/* What the loop of a rank needs from a transport. `link` is that rank's end of it. */
#pragma once

#include "common/transport/launch.h"
#include "common/transport/parcel.h"

typedef struct {
    /* Takes over the parcel, which is for another rank. Never blocks; keeps the order between two ranks. */
    void (*send)(void *link, int to, Parcel *parcel);
    /* Appends what has arrived. Never blocks, and is cheap when nothing has. */
    void (*receive)(void *link, ParcelQueue *inbox);
    /* The weight of the parcels that another rank has yet to take. */
    size_t (*backlog)(void *link, int to);
    double (*now)(void *link);
    /* Idles until a parcel may have come, or for this long at most. Only rank_run() calls it. */
    void (*wait)(void *link, double seconds);
    /* Optional. Is that rank dead, or has it taken nothing for so many seconds in which this one kept asking?
     */
    bool (*has_lost)(void *link, int other, double seconds);
} Transport;

/* Each runs this process's ranks to the end of the launch, and records its outcome. */
void run_on_threads(const Launch *launch, Error *error);
void run_on_mpi(const Launch *launch, Error *error);
void run_seeded(const Launch *launch, Error *error);

/* `now` for the transports that run in real time. */
double transport_wall_clock(void *link);
