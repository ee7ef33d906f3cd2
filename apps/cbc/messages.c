#include "messages.h"

#include <stdarg.h>
#include <stdio.h>

static void print_message(const char *kind, const char *format, va_list arguments)
{
    char message[2048];
    vsnprintf(message, sizeof message, format, arguments);
    fflush(stdout); /* callers often send both streams to one log */
    fprintf(stderr, "coppice-cbc: %s: %s\n", kind, message);
}

void print_warning(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message("warning", format, arguments);
    va_end(arguments);
}

CoppiceCode print_error(CoppiceCode code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message("error", format, arguments);
    va_end(arguments);
    return code;
}

CoppiceCode print_failure(const Coppice *coppice, CoppiceCode code)
{
    return code == COPPICE_OK ? code : print_error(code, "%s", coppice_error(coppice));
}
