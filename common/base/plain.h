/* snprintf() with a decimal point, whatever locale the embedding program has set. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

void format_plainly(char *text, size_t size, const char *format, ...) __attribute__((format(printf, 3, 4)));
void format_list_plainly(char *text, size_t size, const char *format, va_list arguments);
