#pragma once

#include "lp/tree/queue.h"

/* An estimate, from a sample, of the bytes that the nodes take with their ancestors, bases and cuts. */
double queue_footprint(const NodeQueue *queue, const Model *model);
