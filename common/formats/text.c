#include "common/formats/text.h"

#include <stdarg.h>
#include <stdio.h>

#include "common/formats/decimal.h"

bool text_fail(Text *text, const char *format, ...)
{
    if (text->stopped)
        return false;
    char cause[sizeof text->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    for (char *at = cause; *at; at++)
        if (is_blank(*at))
            *at = ' ';
    return fail(text->error, ERROR_BAD_INPUT, "%s:%ld: %s", text->path, text->line ? text->line : 1, cause);
}

void text_rewind(Text *text)
{
    text->position = 0;
    text->line = 0;
    text->next_poll = TEXT_BYTES_BETWEEN_POLLS;
}

bool text_may_go_on(Text *text)
{
    if (text->position >= text->next_poll && !text->stopped) {
        text->next_poll = text->position + TEXT_BYTES_BETWEEN_POLLS;
        text->stopped = poll_says_stop(text->poll);
    }
    return !text->stopped;
}

bool text_next_line(Text *text, Slice *line)
{
    if (text->position >= text->size || !text_may_go_on(text))
        return false;
    const char *start = text->bytes + text->position;
    *line = (Slice){start, strchrnul(start, '\n')};
    text->position += slice_length(*line) + 1;
    text->line++;
    return true;
}

bool text_number(Text *text, Slice word, double *value)
{
    if (parse_number(word, value))
        return true;
    if (slice_is_empty(word))
        return text_fail(text, "a number is missing");
    if (slice_is(word, "nan|+nan|-nan"))
        return text_fail(text, "NaN is not a valid number");
    if (has_comma_in_number(word))
        return text_fail(text, "'%.*s' has a comma; " COMMA_ADVICE, SHOWN(word));
    return text_fail(text, "'%.*s' is not a number", SHOWN(word));
}
