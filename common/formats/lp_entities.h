/* Sets and indicators in the LP format. */
#pragma once

#include "common/formats/lp_parser.h"

/* Does `binary = value ->` come next? */
bool lp_condition_ahead(const LpParser *parser);
/* Reads it, as the condition of the row. */
bool lp_read_condition(LpParser *parser, int row);
/* Reads `[name:] S1::`, which begins a set, or `member:weight`. */
bool lp_read_set_part(LpParser *parser);
