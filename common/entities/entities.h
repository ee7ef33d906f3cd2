/* One interface for every kind of entity: how far is a point off, do the bounds settle it, what do they
 * imply, and how is it split. */
#pragma once

#include "common/base/numerics.h"
#include "common/model/bound.h"
#include "common/model/model.h"

/* The bounds of a node. A value within the tolerance of another is taken to be the same. */
typedef struct {
    const double *lower, *upper;
    double tolerance;
} Box;

/* Two children, down and up, that hold between them every point of the box that satisfies the entity. */
typedef struct {
    BoundChanges child[2];
    /* How far each child moves the point, as a share; for an integer these would be f and 1 - f. */
    double distance[2];
    int column; /* at which it is split */
} Split;

typedef struct {
    const char *name;
    /* 0 if the point satisfies it, given that the point is within the model's bounds. */
    double (*violation)(const Entity *entity, const double *values);
    /* Does every point of the box satisfy it? */
    bool (*is_settled)(const Entity *entity, Box box);
    /* Appends bounds that follow from the box. They cross if no point of it satisfies the entity. */
    void (*propagate)(const Entity *entity, Box box, BoundChanges *implied);
    /* Appends to the children, so that both exclude a point of the box that is off by more than the
     * tolerance. With no point, the entity must not be settled, and each child is nearer to that. */
    void (*split)(const Entity *entity, Box box, const double *values, Split *split);
} EntityType;

/* An indicator that is settled, propagated or split has one member, whose value is 1; see formulation.h.
 * Cliques and chains can only be measured and split at a point, since the domain knows their rows. */
extern const EntityType semicontinuous_type, partial_integer_type, sos1_type, sos2_type, indicator_type,
    clique_type, chain_type;

const EntityType *entity_type(const Entity *entity);

static inline double entity_violation(const Entity *entity, const double *values)
{
    return entity_type(entity)->violation(entity, values);
}

static inline Row indicator_row(const Entity *entity)
{
    return (Row){{entity->length, entity->index, entity->value}, entity->lower, entity->upper};
}

/* Is it a set whose members are not negative and, by a row of the model, add up to 1? */
bool has_convexity_row(const Model *model, const Entity *set);
/* Appends those of the two bounds that are tighter than the box's. */
void box_confine(Box box, int column, double lower, double upper, BoundChanges *changes);
/* Replaces the split's contents. */
void entity_split(const Entity *entity, Box box, const double *values, Split *split);
/* Fills a split at a value that lies strictly between `below` and `above`, where nothing may. */
void split_at_gap(int column, double value, double below, double above, Split *split);
void split_free(Split *split);
