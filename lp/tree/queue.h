/* The open nodes of a worker, in the order of a strategy of lp/selection/. All zeros is an empty queue with
 * the default one. */
#pragma once

#include "common/base/heap.h"
#include "lp/selection/selection.h"
#include "lp/tree/subtree.h"

typedef struct {
    /* The owner sets these, and `standing.has_solution`. */
    const Options *options;
    int most_steps; /* or 0 for no limit. Among unbounded integers a plunge need never end by itself. */
    bool goes_deep; /* depth first whatever the strategy, to save memory */
    Standing standing;
    double infeasibility; /* of the node in hand, for the nodes that are made from it */

    NodeList plunge; /* the children of this plunge that are still open, the next one last */
    int backtracks, steps;
    Heap by_bound; /* all the others */

    /* Unless the strategy goes by bound, each of those is also in one of two more heaps. When a node is
     * taken from one heap it leaves an empty shell in the other. */
    NodeStrategy strategy;
    bool is_ranked;
    Heap candidates; /* by rank */
    Heap waiting;    /* by partition value, which is above the critical one; not chosen from */
    double critical_value, largest_value;
    int shells;

    int64_t pushes, turn; /* nodes added and chosen so far */
    int64_t best_turn, ranked_turn, purged_turn;
    double ranked_cutoff;
} NodeQueue;

/* These two take over the node. */
void queue_push(NodeQueue *queue, Node *node);
void queue_push_child(NodeQueue *queue, Node *node);

/* The next node with a bound of at most the cutoff, or NULL. `previous` is the ancestor made last. */
Node *queue_pop(NodeQueue *queue, const Ancestor *previous, double cutoff);
void queue_prune(NodeQueue *queue, double cutoff);
/* For a cutoff that falls often: prunes only if enough nodes have been chosen since to pay for it. */
void queue_prune_if_due(NodeQueue *queue, double cutoff);
int queue_count(const NodeQueue *queue);
double queue_bound(const NodeQueue *queue);

/* For going through the nodes in no order: the one in a slot, or NULL if the slot is empty. */
int queue_slot_count(const NodeQueue *queue);
Node *queue_slot(const NodeQueue *queue, int slot);

bool queue_ranks_before(const NodeQueue *queue, const Outlook *a, const Outlook *b);
/* What the strategy sees of the node that it ranks first. */
Outlook queue_first_of(const NodeQueue *queue, const NodeList *nodes);
/* Would the strategy take that node before any that is here? */
bool queue_prefers(const NodeQueue *queue, const Outlook *other);

/* Empties the queue into a list that the caller owns, best first, with the waiting nodes last. */
NodeList queue_drain(NodeQueue *queue);
/* Deals the nodes, best first, into `count` empty hands, so that each gets a like share of good ones. Of a
 * large queue it deals only those with the best bounds. The first hand goes back in the queue and stays
 * empty; the caller owns the others' nodes. */
void queue_deal(NodeQueue *queue, NodeList *hands, int count);
/* Leaves an empty queue that can be used again. */
void queue_free(NodeQueue *queue);
