/* Building JSON with Jansson, where a lack of memory unwinds as it does elsewhere. Setters take the value. */
#pragma once

#include <jansson.h>
#include <math.h>

#include "common/base/memory.h"

/* Jansson's constructors give NULL for lack of memory, and its setters refuse that. */
static inline json_t *put(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0)
        out_of_memory();
    return value;
}

static inline json_t *put_object(json_t *object, const char *key)
{
    return put(object, key, json_object());
}

static inline json_t *append(json_t *list, json_t *value)
{
    if (json_array_append_new(list, value) != 0)
        out_of_memory();
    return value;
}

static inline json_t *number_or_null(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

/* JSON must be UTF-8. In a text that is not, each byte beyond ASCII becomes a question mark. */
static inline json_t *text_or_null(const char *text)
{
    json_t *value = text ? json_string(text) : json_null();
    if (value || !text)
        return value;
    char *ascii = duplicate_text(text);
    for (char *letter = ascii; *letter; letter++)
        if (*letter & 0x80)
            *letter = '?';
    value = json_string(ascii);
    free(ascii);
    return value;
}
