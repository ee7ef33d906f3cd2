#include "common/base/error.h"

#include <stdarg.h>

#include "common/base/plain.h"

bool fail(Error *error, ErrorKind kind, const char *format, ...)
{
    if (error->kind != ERROR_NONE)
        return false;
    error->kind = kind;
    va_list arguments;
    va_start(arguments, format);
    format_list_plainly(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}

void give_warning(Warnings warnings, const char *format, ...)
{
    if (!warnings.receive)
        return;
    Error text;
    va_list arguments;
    va_start(arguments, format);
    format_list_plainly(text.message, sizeof text.message, format, arguments);
    va_end(arguments);
    warnings.receive(warnings.context, text.message);
}
