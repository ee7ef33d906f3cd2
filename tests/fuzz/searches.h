/* Small searches that were stopped half way. Their checkpoints supply real problems, nodes and knowledge. */
#pragma once

#include "master/checkpoint/contents.h"
#include "tests/fuzz/targets.h"

enum { PLAIN_SEARCH, LISTING_SEARCH, LOCAL_SEARCH, ENTITY_SEARCH, PRICED_SEARCH, SEARCH_KINDS };

/* A handle that is ready to solve, with its checkpoint at this path. */
Coppice *search_handle(int kind, const char *path);
/* It is made at the first call, and lasts. Its sections of nodes are in memory like the others. */
const Checkpoint *stopped_search(int kind);
