/* The entities that each column of a model is in. */
#pragma once

#include "common/model/model.h"

typedef struct {
    const Model *model;
    int *start, *entity; /* as in a sparse matrix */
    bool *listed;        /* by column; all false between calls */
    int64_t work;        /* members visited */
} EntityUses;

EntityUses entity_uses_create(const Model *model);
void entity_uses_free(EntityUses *uses);

/* Replaces the list by the columns that share an SOS1 with this one, and so are 0 unless it is. Returns the
 * number of those sets. */
int list_rivals(EntityUses *uses, int column, IntArray *rivals);
