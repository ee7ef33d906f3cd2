/* The live view: the report's page, served while the search runs, with its controls and its pauses. */
#pragma once

#include "master/master.h"

typedef struct Live Live;

/* Tells the user its address. Returns NULL with the master's error set if it cannot listen. */
Live *live_open(Master *master);
void live_begin_epoch(Live *live);
void live_take_pause(Live *live, Message *message);
/* Answers the requests that are ready, if it has not just done so. Never waits. */
void live_serve(Live *live);
/* Once the solve has ended: gives a page that is watching a moment to fetch the result. */
void live_linger(Live *live);
void live_free(Live *live);
