/* Open nodes as self-contained bytes, for leases: with their ancestors, bases and cuts, each written once
 * however many nodes share it, and with the global bounds that the sender knows. */
#pragma once

#include "common/wire/messages.h"
#include "lp/tree/node.h"

typedef ARRAY(Node *) NodeList;

Subtree subtree_pack(const Model *model, const BoundChanges *global_bounds, const NodeList *nodes);
/* Fills two empty lists. Returns false, with no nodes, if the bytes are not a subtree of this model. */
bool subtree_unpack(const Model *model, Bytes bytes, BoundChanges *global_bounds, NodeList *nodes);

/* The same two for one node. Bytes that hold no such thing give NULL. */
Bytes node_pack(const Model *model, const BoundChanges *global_bounds, Node *node);
Node *node_unpack(const Model *model, Bytes bytes, BoundChanges *global_bounds);
