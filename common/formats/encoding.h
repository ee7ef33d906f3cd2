/* Undoes what editors and operating systems do to a text. */
#pragma once

#include <stddef.h>

/* For bytes that are in a known form which is not read: what that is, and what to do. Otherwise NULL. */
const char *foreign_form(const char *bytes, size_t size);

/* Turns UTF-16 into UTF-8, every line ending into '\n', and each character into what ascii_for() has for it.
 * Puts a NUL after the text. The block must have room for that, and may be replaced. */
void normalize_text(char **bytes, size_t *size);

/* The replacement is no longer than the pattern. Returns the new size, and puts a NUL after the text. */
size_t replace_everywhere(char *bytes, size_t size, const char *pattern, const char *replacement);
