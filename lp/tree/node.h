/* The search tree of one worker. An open node is a delta from its parent, and the nodes above it live only
 * as long as it does. The root's bounds are the global ones, so it needs no record and is NULL as a parent.
 */
#pragma once

#include "common/model/basis.h"
#include "common/model/bound.h"
#include "lp/tree/annex.h"

/* Decisions are kept apart from inferences, which may rest on the cutoff. */
typedef struct {
    BoundChange change;
    bool is_decision;
} PathChange;

typedef ARRAY(PathChange) PathChanges;

/* A node that has been branched on. */
typedef struct Ancestor {
    struct Ancestor *parent;
    int references;
    int depth;
    int size;
    uint8_t changes[]; /* from its parent, packed into about three bytes each, after any annex */
} Ancestor;

typedef struct {
    PricedVariable *variable;
    bool is_basic; /* or else at its upper bound */
} StartVariable;

typedef ARRAY(StartVariable) StartVariables;

/* The optimal basis of a node, shared by its children. */
typedef struct {
    int references;
    int cut_count;
    double objective;
    StartVariables *variables; /* the generated ones that are not at 0; NULL without pricing */
    Cut *cuts[]; /* those that are not basic; then two bits for each column and each row of the model */
} WarmStart;

#define NO_DECISION ((BoundChange){.column = -1})

typedef struct {
    Ancestor *parent;
    WarmStart *start; /* NULL for the root */
    BoundChange decision;
    double bound;
    float estimate; /* of how far above the bound its best solution lies */
    float distance; /* that the decision moves its column from the LP solution of `start`; 0 if unknown */
    float infeasibility; /* of its parent's LP solution; the queue fills it in */
    bool doubted;        /* by the dense kernel, which must not get it again */
} Node;

static inline int ancestor_depth(const Ancestor *ancestor)
{
    return ancestor ? ancestor->depth : 0;
}

bool node_is_root(const Node *node);
/* Did it come from branching on that node? */
bool node_is_child_of(const Node *node, const Ancestor *ancestor);

/* Each creation gives the caller one reference, and takes its own to what it points at. */
Ancestor *ancestor_create(Ancestor *parent, const PathChange *changes, int count);
Ancestor *ancestor_create_with(Ancestor *parent, const PathChange *changes, int count, const Annex *annex);
/* With no parent yet, and room for that many bytes of changes. */
Ancestor *ancestor_allocate(int depth, int size);
Ancestor *ancestor_retain(Ancestor *ancestor);
void ancestor_release(Ancestor *ancestor);
/* Replaces the contents of `changes`. Returns false if the bytes are no changes of that many columns. */
bool ancestor_unpack(const Ancestor *ancestor, int columns, PathChanges *changes);
/* Fills an empty annex, whose rows get the ancestor's depth as their scope. Returns false if there is none.
 */
bool ancestor_unpack_annex(const Ancestor *ancestor, int columns, Annex *annex);

/* The cuts and statuses are zeroed, for the caller to fill. */
WarmStart *warm_start_create(const Model *model, int cut_count, double objective);
void warm_start_release(WarmStart *start);
size_t warm_start_status_size(const Model *model);
uint8_t *warm_start_status_bits(WarmStart *start);
void warm_start_pack(WarmStart *start, const Model *model, const BasisStatus *status);
void warm_start_unpack(WarmStart *start, const Model *model, BasisStatus *status);

Node *node_create(Node fields);
void node_free(Node *node);
