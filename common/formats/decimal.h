/* Numbers to and from text, correctly rounded and the same in every locale. */
#pragma once

#include "common/formats/slice.h"

/* Reads the unsigned decimal that begins `text`, such as 12, .5, 1.e-3 or 1D2, and returns where it ends:
 * at text.start if there is none. */
const char *scan_decimal(Slice text, double *value);
/* Is the whole word a decimal or an infinity, with or without a sign? */
bool parse_number(Slice word, double *value);
/* The same number with the extra digits of a long double; the word must pass parse_number(). */
long double parse_long_number(Slice word);

/* Does a comma stand before a digit? It may be a decimal comma or part the thousands, so it is refused. */
bool has_comma_in_number(Slice word);
#define COMMA_ADVICE "write a decimal point, and no thousands separator"
/* For the end of a message about a word that should be a number: that advice if it applies, or nothing. */
const char *comma_advice(Slice word);

typedef struct {
    char text[48];
} NumberText;

/* A short text that reads back as exactly this value. */
NumberText format_number(double value);
NumberText format_long_number(long double value);
