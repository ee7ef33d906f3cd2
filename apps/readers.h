/* What the plugins' readers share. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "coppice.h"

/* Keywords have any letter case. toupper() would not make an I of an i in a Turkish locale. */
static inline bool begins_with(const char *text, const char *capitals)
{
    for (; *capitals; text++, capitals++)
        if ((*text >= 'a' && *text <= 'z' ? *text - 'a' + 'A' : *text) != *capitals)
            return false;
    return true;
}

static inline bool is_keyword(const char *word, const char *capitals)
{
    return begins_with(word, capitals) && !word[strlen(capitals)];
}

/* An array grows with what has been read, so that a false count costs no memory. Returns a block that holds
 * the same bytes and has room for `needed`. Its size is in `room`, which is 0 for NULL. New bytes are zero.
 */
static inline void *with_room(void *block, size_t *room, size_t needed)
{
    if (block && needed <= *room)
        return block;
    size_t size = needed > 2 * *room ? needed : 2 * *room;
    void *larger = coppice_allocate(size, 1);
    if (block)
        memcpy(larger, block, *room);
    free(block);
    *room = size;
    return larger;
}
