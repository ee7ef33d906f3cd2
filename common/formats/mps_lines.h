/* The layout of MPS: which lines open a section, and how the others divide into fields. */
#pragma once

#include "common/formats/draft.h"

typedef enum {
    MPS_START,
    MPS_NAME,
    MPS_OBJSENSE,
    MPS_OBJNAME,
    MPS_REFROW,
    MPS_ROWS,
    MPS_USERCUTS,
    MPS_COLUMNS,
    MPS_RHS,
    MPS_RANGES,
    MPS_BOUNDS,
    MPS_SOS,
    MPS_INDICATORS,
    MPS_QUADRATIC,
    MPS_GENERAL,
    MPS_ENDATA
} MpsSection;

#define MPS_MOST_WORDS 8

typedef struct {
    Slice text;
    Slice words[MPS_MOST_WORDS];
    int count;
} MpsLine;

/* The six fields of a data line, any of which may be empty. In BOUNDS, `owner` is the set and the first pair
 * is the column and its bound. */
typedef struct {
    Slice type, owner;
    struct {
        Slice name, value;
    } pairs[2];
} MpsFields;

static inline bool mps_begins_like_comment(Slice word)
{
    return !slice_is_empty(word) && (*word.start == '$' || *word.start == '*');
}

/* Splits a line into words; it has none if it is blank or a comment. */
void mps_split_line(Slice text, MpsLine *line);
/* The section that the line opens, or MPS_START if it holds data. */
MpsSection mps_section_opened(const MpsLine *line, MpsSection current);

/* Each finds the fields of a line of ROWS, COLUMNS, RHS, RANGES or BOUNDS, or fails on it. */
bool mps_free_fields(Draft *draft, MpsSection section, const MpsLine *line, MpsFields *fields);
bool mps_fixed_fields(Draft *draft, MpsSection section, const MpsLine *line, MpsFields *fields);
