#include "common/base/plain.h"

#include <locale.h>
#include <stdio.h>

#include "common/base/memory.h"

static locale_t plain_locale(void)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", NULL);
    if (!plain)
        out_of_memory();
    return plain;
}

void format_list_plainly(char *text, size_t size, const char *format, va_list arguments)
{
    locale_t previous = uselocale(plain_locale());
    vsnprintf(text, size, format, arguments);
    freelocale(uselocale(previous));
}

void format_plainly(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    format_list_plainly(text, size, format, arguments);
    va_end(arguments);
}
