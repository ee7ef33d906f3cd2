/* Ranks that a test drives by hand: it sets the clock, speaks for the roles and reads what they were sent.
 * Parcels arrive at once. Each role is a puppet unless the test gives a real type. One stage at a time. */
#pragma once

#include <string.h>

#include "common/transport/rank.h"

#define MOST_STAGE_RANKS 100

typedef struct Puppet {
    Post *post; /* NULL while no role is here */
    ARRAY(Message) heard;
    int ticks, creations;
    /* Optional. The step is taken once. */
    void (*next_step)(struct Puppet *puppet);
    void (*on_message)(struct Puppet *puppet);
} Puppet;

typedef struct {
    Launch launch;
    Problem *problem;
    double now;
    Rank *ranks[MOST_STAGE_RANKS];
    ParcelQueue mail[MOST_STAGE_RANKS];
    bool frozen[MOST_STAGE_RANKS]; /* takes no turns */
    Puppet puppets[ROLE_KINDS][MOST_STAGE_RANKS];
} Stage;

extern Stage stage;

/* Makes the ranks and a problem, and begins no epoch. `manager` may be NULL. */
void stage_open(int ranks, LayoutKind layout, const RoleType *manager);
void stage_begin_epoch(void);
/* Moves the clock on, and gives turns until no rank has anything to do. */
void stage_run(double seconds);
/* Ends the launch, if it has not ended, and returns its outcome on rank 0. */
Error stage_close(void);

Puppet *puppet_at(RoleKind kind, int index);
/* Sends the message and runs the stage. */
void puppet_says(Puppet *puppet, Address to, Message message);
int puppet_count(const Puppet *puppet, MessageKind kind);
/* The latest that it heard of this kind; fails the test if there is none. */
const Message *puppet_last(const Puppet *puppet, MessageKind kind);
