/* Eső's branching candidates. Child 0 sets a sum of columns to zero, and child 1 to one. */
#pragma once

#include "settings.h"

void spp_add_candidates(CoppiceCall *call, const SppSettings *settings, const CoppiceNode *node);
