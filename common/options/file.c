/* Files of options. */
#include "common/formats/text.h"
#include "common/options/text.h"

static bool is_quoted(Slice value)
{
    return slice_length(value) >= 2 && (*value.start == '"' || *value.start == '\'') &&
           value.end[-1] == *value.start;
}

/* A # between quotes opens no comment. */
static Slice without_comment(Slice line)
{
    for (const char *at = line.start; at < line.end; at++) {
        const char *closing =
            *at == '"' || *at == '\'' ? memchr(at + 1, *at, (size_t)(line.end - at - 1)) : NULL;
        if (closing && at > line.start && (is_blank(at[-1]) || at[-1] == '='))
            at = closing;
        else if (*at == '#')
            line.end = at;
    }
    return slice_trim(line);
}

static bool read_setting(Text *text, Slice line, SettingReceiver *receive, void *context)
{
    Slice name = {line.start, line.start};
    while (name.end < line.end && !is_blank(*name.end) && *name.end != '=')
        name.end++;
    Slice value = slice_trim((Slice){name.end, line.end});
    if (!slice_is_empty(value) && *value.start == '=')
        value = slice_trim((Slice){value.start + 1, value.end});
    if (is_quoted(value))
        value = (Slice){value.start + 1, value.end - 1};
    char *name_text = slice_copy(name), *value_text = slice_copy(value);
    Error cause = {0};
    bool accepted = receive(context, name_text, value_text, &cause);
    free(name_text);
    free(value_text);
    return accepted || text_fail(text, "%s", cause.message);
}

bool read_settings(const char *path, SettingReceiver *receive, void *context, Error *error)
{
    Text text;
    bool good = text_open(&text, path, (Poll){0}, error);
    for (Slice line; good && text_next_line(&text, &line);) {
        line = without_comment(line);
        good = slice_is_empty(line) || read_setting(&text, line, receive, context);
    }
    text_close(&text);
    return good;
}
