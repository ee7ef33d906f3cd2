/* The place of the LP reader in its text, and the pieces that its statements are made of. */
#pragma once

#include "common/formats/draft.h"
#include "common/formats/lp_mentions.h"
#include "common/formats/lp_tokens.h"

typedef struct {
    Draft *draft;
    Text *text; /* its line is that of the token last taken */
    const char *end_of_text;
    LpToken token; /* the next one */
    LpSection section;
    Mentions mentions;
} LpParser;

enum { LP_OBJECTIVE_ROW = -1 };

/* A sum whose variable terms have gone to a row. */
typedef struct {
    double constant;
    bool has_variables, is_empty;
} LpSum;

/* Where a sum may end besides at a token that cannot continue it. */
typedef enum {
    LP_SPANS_LINES,
    LP_ENDS_WITH_LINE,
    LP_CONSTANT_ENDS_WITH_LINE /* spans lines once it has a variable */
} LpSumExtent;

/* Once the poll has said stop, the next token is the end of the text. */
void lp_advance(LpParser *parser);
void lp_advance_past(LpParser *parser, const LpToken *token);
/* Fails on the next token. */
bool lp_unexpected(LpParser *parser, const char *expected);

/* The section that opens at the next token, unless the word is used as a name there. */
LpSection lp_section_ahead(const LpParser *parser, LpToken *last);
bool lp_statement_ahead(const LpParser *parser);
bool lp_label_ahead(const LpParser *parser);

/* Reads a sum, and adds its variable terms, times `factor`, to the row. */
bool lp_read_sum(LpParser *parser, int row, double factor, LpSumExtent extent, LpSum *sum);
/* Reads the name of a variable, and warns if it is new. */
bool lp_take_column(LpParser *parser, int *column);
/* Reads a signed number or infinity. */
bool lp_read_limit(LpParser *parser, double *value);
