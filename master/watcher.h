/* Tells an embedding program how the solve stands, and lets it cancel. */
#pragma once

#include "master/state.h"

void tell_watcher(Master *master, bool improved);
void tell_watcher_if_due(Master *master);
