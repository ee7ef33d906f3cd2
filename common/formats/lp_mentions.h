/* In the LP format any word is a column, so a slip such as `10 kg` or `x/2` makes one. How a name is used
 * tells most slips from names. */
#pragma once

#include "common/formats/draft.h"

typedef enum { ANYWHERE_ELSE, ALONE_ON_RIGHT, AFTER_NUMBER_ON_RIGHT } Placing;

typedef struct {
    long line;       /* of the first */
    Placing placing; /* of the first, while all are on right sides */
    bool is_repeated;
} Mention;

typedef ARRAY(Mention) Mentions; /* by column */

void note_mention(Mentions *mentions, int column, long line, Placing placing);
void warn_of_slips(const Mentions *mentions, Draft *draft);
