/* The characters beyond ASCII that mean something to a reader. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { EN_DASH = 0x2013, WIDE_SPACE = 0x3000 };

typedef struct {
    uint32_t code;
    int length; /* in bytes */
} Character;

/* In a text that ends with a NUL. A byte that begins nothing in UTF-8 is a character of Latin-1, or a dash,
 * the apostrophe or the euro sign of Windows. */
Character character_at(const char *at);
/* A space for any blank, a hyphen for the minus sign, and "" for an invisible mark. Otherwise NULL. */
const char *ascii_for(Character character);
bool is_dash(Character character);
/* Punctuation, a currency, an operator, or a digit that is not ASCII's. */
bool is_symbol(Character character);
