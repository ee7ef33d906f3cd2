/* What a model may ask of its columns beyond bounds, rows and integrality: Beale's global entities. The model
 * without them is a relaxation. common/entities/ has what they mean. */
#pragma once

#include "common/wire/wire.h"

typedef enum {
    /* `column` is 0 or within [lower, upper], a half-line without 0. Its bounds in the model reach no
       further. */
    ENTITY_SEMICONTINUOUS,
    /* `column` is an integer or at least `upper`, which is an integer. Its lower bound is finite. */
    ENTITY_PARTIAL_INTEGER,
    /* At most one member is nonzero, or two that are neighbours. The values are weights, in rising order. */
    ENTITY_SOS1,
    ENTITY_SOS2,
    /* If the binary `column` equals `active`, then lower <= the members times their values <= upper. */
    ENTITY_INDICATOR,
    MODEL_ENTITY_KINDS,
    /* The rows imply these two, which a worker recognises in order to branch on them. Each member is a
     * literal: a binary if its value is 1, and the complement if -1. */
    ENTITY_CLIQUE = MODEL_ENTITY_KINDS, /* at most one is true */
    ENTITY_CHAIN,                       /* each implies the one before */
    ENTITY_KINDS,
} EntityKind;

typedef struct {
    EntityKind kind;
    char *name; /* of a set or an indicator; may be NULL, and is not packed */
    int column; /* -1 for a set */
    bool active;
    double lower, upper;
    int length;
    int *index;
    double *value;
    int priority; /* of a set; the highest of this and its members' counts */
} Entity;

/* Owns the names and the members. */
typedef ARRAY(Entity) Entities;

/* The user's advice on branching. Of several for one column, the last counts. */
typedef struct {
    int column;
    int priority;  /* higher ones go first; 0 without advice */
    int direction; /* of the child to search first: -1 for down, 1 for up, 0 for either */
} BranchHint;

typedef ARRAY(BranchHint) BranchHints;

/* Adds a copy. */
void entities_add(Entities *entities, Entity entity);
/* Add copies in which each column is replaced by its place. Every column of an entity must have one; a hint
 * is left out if its place is negative. A NULL `place` keeps the columns. */
void entities_add_placed(Entities *entities, const Entities *source, const int *place);
void hints_add_placed(BranchHints *hints, const BranchHints *source, const int *place);
/* Sets the flag of every column that an entity speaks of. */
void entities_flag_columns(const Entities *entities, bool *flags);
void entities_free(Entities *entities);
void wire_entities(Wire *wire, Entities *entities, int columns);
void wire_hints(Wire *wire, BranchHints *hints, int columns);

/* Its members, and then its own column if it has one. */
static inline int entity_column_count(const Entity *entity)
{
    return entity->length + (entity->column >= 0);
}

static inline int entity_column(const Entity *entity, int k)
{
    return k < entity->length ? entity->index[k] : entity->column;
}

static inline bool entity_is_set(const Entity *entity)
{
    return entity->kind == ENTITY_SOS1 || entity->kind == ENTITY_SOS2;
}
