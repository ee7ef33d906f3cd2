/* Undoes what editors and operating systems do to a text. */
#pragma once

#include <stddef.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define NO_BREAK_SPACE "\xc2\xa0"
#define MINUS_SIGN "\xe2\x88\x92"
#define NORMALIZED_CHARACTERS BYTE_ORDER_MARK, NO_BREAK_SPACE, MINUS_SIGN

/* For bytes that are in a known form which is not read: what that is, and what to do. Otherwise NULL. */
const char *foreign_form(const char *bytes, size_t size);

/* Turns UTF-16 into UTF-8, every line ending into '\n', and no-break spaces and minus signs into ASCII's.
 * Drops a byte-order mark, and puts a NUL after the text. The block must have room for that, and may be
 * replaced. */
void normalize_text(char **bytes, size_t *size);

/* The replacement is no longer than the pattern. Returns the new size, and puts a NUL after the text. */
size_t replace_everywhere(char *bytes, size_t size, const char *pattern, const char *replacement);
