/* Sets and indicators in MPS. Each function reads one line, or fails on it. */
#pragma once

#include "common/formats/mps_lines.h"

/* The markers that enclose a set's columns. */
typedef struct {
    Slice reference_name; /* from REFROW, for the sets that name no reference row */
    bool open;
    int reference_row;      /* whose entries are the weights, or NO_SUCH_NAME */
    bool is_hajian_dialect; /* a set has begun with 'SETORG' */
} SetMarkers;

/* `kind` is the word of the line that follows 'MARKER', without its quotes. */
bool mps_read_set_marker(Draft *draft, SetMarkers *markers, const MpsLine *line, Slice kind);
/* Between the markers: a column begins, or has an entry. */
void mps_mark_member(Draft *draft, const SetMarkers *markers, int column);
void mps_weigh_member(Draft *draft, const SetMarkers *markers, int row, double value);

bool mps_read_set_line(Draft *draft, const MpsLine *line);
bool mps_read_indicator(Draft *draft, const MpsLine *line);

/* Once all bounds are read, settles what dialects disagree about. An integer bound is SI, UI, LI or BV. */
void mps_interpret_semicontinuous(Draft *draft, const SetMarkers *markers, DraftSemicontinuous item,
                                  bool has_lower, bool has_integer_bound);
