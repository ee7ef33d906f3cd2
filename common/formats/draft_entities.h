/* The entities of a file while it is being read. They join the model at the end, when all bounds and rows are
 * known. */
#pragma once

#include "common/formats/names.h"
#include "common/model/entity.h"

typedef struct {
    EntityKind kind;
    char *name; /* empty if it has none */
    long line;
    int priority;
    IntArray members;
    DoubleArray weights;
} DraftSet;

typedef struct {
    int column;
    long line;
} DraftSemicontinuous;

typedef struct {
    int row, column;
    bool active;
    long line;
} DraftIndicator;

typedef struct {
    ARRAY(DraftSet) sets;
    NameTable set_table;
    ARRAY(DraftSemicontinuous) semicontinuous;
    ARRAY(DraftIndicator) indicators;
} DraftEntities;

typedef struct Draft Draft;

/* These three note the current line. A set's type is S1, S2 or S3, and its name may be empty. */
DraftSet *draft_open_set(Draft *draft, Slice type, Slice name);
void draft_add_semicontinuous(Draft *draft, int column);
/* The row leaves the model's. Fails unless the value is 0 or 1. */
bool draft_add_indicator(Draft *draft, int row, int column, double value);
bool draft_add_member(Draft *draft, DraftSet *set, int column, double weight);

/* The last set if it has this name, or else the first that has, or NULL. */
DraftSet *draft_set_named(Draft *draft, Slice name);

bool draft_settle_entities(Draft *draft);
void draft_entities_free(DraftEntities *entities);

static inline bool is_set_type(Slice word)
{
    return slice_is(word, "s1|s2|s3");
}
