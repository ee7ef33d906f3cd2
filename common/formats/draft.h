/* A model while it is being read: what the MPS and LP readers share, so that they agree on what is valid. */
#pragma once

#include "common/formats/draft_entities.h"
#include "common/formats/names.h"
#include "common/formats/text.h"
#include "common/model/builder.h"

/* Places where dialects disagree, or where the file may not say what its author meant. */
typedef enum {
    DOUBT_DEFAULT_BINARY,
    DOUBT_NEGATIVE_UPPER,
    DOUBT_SEVERAL_OBJECTIVES,
    DOUBT_OBJECTIVE_CONSTANT,
    DOUBT_SENSE_COMMENT,
    DOUBT_SEVERAL_SETS,
    DOUBT_REPEATED_VALUE,
    DOUBT_REPEATED_NAME,
    DOUBT_UNUSED_COLUMN,
    DOUBT_BINARY_BOUNDS,
    DOUBT_EXPONENT,
    DOUBT_SLIP,
    DOUBT_KEYWORD_LABEL,
    DOUBT_IGNORED_TEXT,
    DOUBT_EQUAL_WEIGHTS,
    DOUBT_THRESHOLD,
    DOUBT_SEMI_INTEGER,
    DOUBT_KINDS
} Doubt;

/* What the formats can express and a Model cannot. */
typedef enum {
    FEATURE_QUADRATIC,
    FEATURE_EQUIVALENCE,
    FEATURE_GENERAL_CONSTRAINT,
    FEATURE_SEVERAL_OBJECTIVES
} Feature;

struct Draft {
    Text *text;
    ModelBuilder builder;
    DraftEntities entities;
    NameTable column_table, row_table;
    ARRAY(char *) warnings; /* held back, since a file that is refused gets one message only */
    int doubts[DOUBT_KINDS];
};

/* Each parses the text from its start. A false return with no error means that the poll said stop. */
bool parse_free_mps(Draft *draft);
bool parse_fixed_mps(Draft *draft);
bool parse_lp(Draft *draft);

/* Adds a continuous column in [0, inf), under a new name. */
int draft_add_column(Draft *draft, Slice name);
int draft_find_or_add_column(Draft *draft, Slice name);
/* Adds a free row, under a new name or an empty one that draft_finish() replaces. */
int draft_add_row(Draft *draft, Slice name);

static inline BuilderColumn *draft_column(Draft *draft, int column)
{
    return &draft->builder.columns.items[column];
}

static inline BuilderRow *draft_row(Draft *draft, int row)
{
    return &draft->builder.rows.items[row];
}

/* These fail on the current line. */
bool draft_add_cost(Draft *draft, int column, double value);
bool draft_add_entry(Draft *draft, int row, int column, double value);
bool draft_add_constant(Draft *draft, double value);
/* Refuses a lower limit of +infinity and an upper one of -infinity. */
bool draft_check_bounds(Draft *draft, double lower, double upper);
/* Refuses a model that has outgrown the limits. */
bool draft_check_size(Draft *draft);
bool draft_refuse(Draft *draft, Feature feature);

/* Only the first few warnings of a kind are kept. */
void draft_warn(Draft *draft, Doubt kind, long line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Either releases the draft. The first gives NULL if it fails. */
Model *draft_finish(Draft *draft, Warnings warnings);
void draft_discard(Draft *draft);
