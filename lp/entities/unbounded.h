/* Nodes whose LP gives no point to split entities at. */
#pragma once

#include "lp/search.h"

/* Splits an entity that the node's bounds do not settle. Returns false if there is none. */
bool branch_on_unsettled_entity(Search *search, WarmStart *start);
/* For a node whose LP is unbounded, which proves little while entities can still cut its rays off. */
Stage settle_unbounded_node(Search *search);
