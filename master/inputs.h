/* The files that a solve reads, the checkpoint aside. */
#pragma once

#include "master/state.h"

/* Gives the master its plugin, model, debug solution and start. Returns false after an error, or if a limit
 * has stopped the reading. */
bool read_inputs(Master *master);
