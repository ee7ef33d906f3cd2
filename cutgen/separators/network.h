/* Rows of the model that, each with a weight, conserve flow in a network. Any column that is not binary and
 * has a lower bound may be an arc: it is in at most two of the rows, and cancels in their sum. */
#pragma once

#include "cutgen/separator.h"

enum { OUTSIDE = 0 }; /* the node at the other end of an arc that is in one row only; it has no row */
typedef enum { TAIL, HEAD } End;

typedef struct {
    int row;
    double weight;
    double demand; /* the net inflow at the point */
} NetworkNode;

typedef struct {
    int column;
    int ends[2];
    double scale;    /* units of flow to one of the column */
    double flow;     /* at the point, above the lower bound */
    double openness; /* the value of its opener; infinite without one */
} NetworkArc;

typedef struct {
    ARRAY(NetworkNode) nodes;
    ARRAY(NetworkArc) arcs;
    int *first; /* the arcs at node v are incident[first[v]] to incident[first[v + 1] - 1] */
    int *incident;
} Network;

/* It may have several components, such as one for each commodity. */
Network network_create(Round *round);
void network_free(Network *network);

static inline int other_end(const Network *network, int arc, int node)
{
    return network->arcs.items[arc].ends[TAIL] + network->arcs.items[arc].ends[HEAD] - node;
}
