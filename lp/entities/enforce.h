/* The entities of the searched model, as the node loop sees them. With none, each of these costs nothing. */
#pragma once

#include "common/entities/entities.h"
#include "common/entities/uses.h"
#include "lp/entities/reduced_costs.h"

typedef struct {
    const Entity *entity;
    double amount;
} EntityViolation;

typedef struct Enforcer {
    EntityUses uses;
    PricedBox root;
    int64_t *looked_at, round;
    BoundChanges implied;
    double *point;                   /* the last that was measured, moved into the node's bounds */
    ARRAY(EntityViolation) violated; /* by that point */
} Enforcer;

/* NULL if the model has no entities. */
Enforcer *enforcer_create(const Model *model);
void enforcer_free(Enforcer *enforcer);

/* The node's bounds, with a tolerance within that of the door. */
Box node_box(const Search *search);
/* Propagates the domain and the entities in turn. Returns false if the domain is infeasible. */
bool entities_propagate(Search *search);
/* Lists those that a point violates in the enforcer, and says whether there are any. */
bool entities_are_violated(Search *search, const double *values);
/* The sum of the violations in that list, each counted as at most a half, like an integer's. */
double entities_infeasibility(const Search *search);
/* One that the node's bounds do not settle, or NULL. */
const Entity *unsettled_entity(const Search *search);
