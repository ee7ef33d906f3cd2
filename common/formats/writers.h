/* What the MPS and LP writers share: a model with names that the format can carry. */
#pragma once

#include <math.h>
#include <stdio.h>

#include "common/base/error.h"
#include "common/formats/encoding.h"
#include "common/model/model.h"

typedef struct {
    const Model *model;
    char *objective;
    char **columns, **rows;
    char **entities;      /* of the sets; the others have NULL */
    bool *semicontinuous; /* by column */
    int first_indicator_row;
    bool marks_sets; /* in MPS */
} NamedModel;

typedef struct {
    const char *name;
    bool (*allows_character)(char c);
    const char *const *rewritten; /* characters that only its reader changes; ends with NULL */
    /* For a name of allowed characters. It must hold once '_' is put in front. */
    bool (*allows_name)(const char *name);
    /* Refuses a model that the format cannot hold; NULL if it holds any. */
    bool (*check)(const NamedModel *named, const char *path, Error *error);
    void (*write)(FILE *file, const void *named_model);
} ModelFormat;

static inline bool row_is_ranged(Row row)
{
    return isfinite(row.lower) && isfinite(row.upper) && row.lower != row.upper;
}

extern const ModelFormat mps_format, lp_format;

/* Takes a model that has been spelled out, if it has entities. Keeps each name that the format allows, and
 * warns of the others, which are changed as little as may be. */
NamedModel name_model(const Model *model, const ModelFormat *format, const char *path, Warnings warnings);
void named_model_free(NamedModel *named);
