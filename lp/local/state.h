/* What the files of local branching share. */
#pragma once

#include "lp/local/local.h"
#include "lp/local/region.h"

/* The stint that this worker is searching. */
typedef struct {
    bool active;
    Address lender;
    Stint answer; /* so far */
    Effort effort_before;
    int64_t work_limit;
} OwnStint;

typedef struct {
    CoppiceLocalTree facts;
    int64_t node_limit, stall_limit;
    Cut *inverse;
    Heap parts;   /* Subtrees, by their bounds, that are not on loan */
    size_t bytes; /* of those */
    int loans;
} LocalTree;

/* A stint that a worker owes. Its parts are kept, in case the answer never comes. */
typedef struct {
    bool open;
    LocalTree *tree; /* NULL if the answer is no longer wanted */
    Stint stint;
    double since;
    int64_t booked_nodes;
    bool is_answered;
    Stint answer;
} Loan;

/* The state of the metaheuristic that the options describe. */
typedef struct {
    TreePlan plan;
    int retries;
    double centred;      /* the objective of the incumbent that the plan is for */
    DoubleArray centres; /* the objectives of the solutions that have had a tree */
} Policy;

typedef struct {
    Node *rest;
    double *lp_values; /* of the node that it began with */
    ARRAY(LocalTree *) trees;
    int announced;   /* trees whose creation has been an event */
    IntArray active; /* those whose end has not */
    Loan *loans;     /* by worker */
    Policy policy;
} Steering;

struct LocalBranching {
    Steering *steering; /* or NULL */
    OwnStint own;
    int64_t tickets;
    Effort borrowed;
};

/* stint.c */

void stint_begin(Search *search, Address lender, const Stint *stint);
/* Returns false if it must wait for cuts. */
bool stint_step(Search *search);
bool stint_is_over(const Search *search);
/* Takes the open nodes out of the search. The caller clears the answer. */
Stint stint_end(Search *search);

/* steering.c */

/* An answer counts only once this worker has a solution as good as the one that it was pruned by. The
 * manager then holds back this worker's reports until that solution is safe. */
bool is_safe_to_count(const Search *search, const Stint *answer);

/* trees.c */

/* Returns NULL if no more are allowed, or the plan has no row. */
LocalTree *tree_create(Search *search, const TreePlan *plan);
/* Takes over the parts. */
void tree_add_parts(LocalTree *tree, Stint *stint);
/* Moves a share of its best parts into the stint. */
void tree_take_parts(LocalTree *tree, int workers, Stint *stint);
/* Counts nodes that have been searched, among which `found` was, unless it is infinite. */
void tree_book(Search *search, LocalTree *tree, int64_t nodes, double found);
/* How many more nodes it may have. */
int64_t tree_allowance(const LocalTree *tree);
void tree_abort(Search *search, LocalTree *tree);
/* Excludes its region from the rest if nothing of it is left, and aborts it if it is at a limit. */
void tree_review(Search *search, LocalTree *tree);
void tree_free(LocalTree *tree);
Subtree pack_rest_with(const Search *search, Bytes trees);

/* saving.c */

/* Reading fills a steering that has no trees yet. */
void wire_trees(Wire *wire, const Search *search);

/* events.c: each calls the plugin, or else the policy. */

void event_initial_solution(Search *search);
void event_tree_created(Search *search, const LocalTree *tree);
void event_new_node(Search *search, const LocalTree *tree);
void event_tree_finished(Search *search, const LocalTree *tree);

/* policy.c */

/* The incumbent, or else the LP solution, with the options' radius, fixing and limits. */
TreePlan usual_plan(const Search *search);
void policy_reset(Search *search);
void policy_start_trees(Search *search);
void policy_follow_tree(Search *search, const LocalTree *finished);
