/* An epoch is the search of one presolved model by one set of roles. A restart begins another. */
#pragma once

#include "master/state.h"

/* Presolves, and starts the roles unless that ends the solve. */
void begin_epoch(Master *master);
/* After each message and tick: stops the roles, stage by stage, once the epoch is over. */
void advance_epoch(Master *master);
void take_farewell(Master *master, RoleKind kind, const Statement *farewell);
/* A relaxation of this epoch has turned out to be unbounded. */
void take_unboundedness(Master *master);
