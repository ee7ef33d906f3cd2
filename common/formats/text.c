#include "common/formats/text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <zlib.h>

#include "common/formats/decimal.h"
#include "common/formats/encoding.h"
#include "common/formats/formats.h"

#define BYTES_BETWEEN_POLLS (1 << 18)
#define ZLIB_BUFFER_BYTES (1 << 16)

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

static void go_to_line_of(Text *text, size_t position)
{
    text->line = 1;
    for (size_t k = 0; k < position; k++)
        text->line += text->bytes[k] == '\n';
}

static bool fail_to_read(Text *text)
{
    if (errno == ENOMEM)
        out_of_memory();
    return fail(text->error, ERROR_BAD_INPUT, "%s: cannot read: %s", text->path, strerror(errno));
}

/* zlib passes on the bytes of a file that is not gzipped. */
static bool load(Text *text, gzFile file)
{
    gzbuffer(file, ZLIB_BUFFER_BYTES);
    size_t capacity = 0;
    for (int count = BYTES_BETWEEN_POLLS; count == BYTES_BETWEEN_POLLS;) {
        if (text->size > 0 && (text->stopped = poll_says_stop(text->poll)))
            return false;
        if (capacity <= text->size + BYTES_BETWEEN_POLLS) {
            capacity = 2 * capacity + BYTES_BETWEEN_POLLS + 1;
            text->bytes = reallocate(text->bytes, capacity, 1);
        }
        count = gzread(file, text->bytes + text->size, BYTES_BETWEEN_POLLS);
        text->size += count > 0 ? (size_t)count : 0;
    }
    int status;
    gzerror(file, &status);
    if (status == Z_OK)
        return true;
    if (status == Z_MEM_ERROR)
        out_of_memory();
    if (status == Z_ERRNO)
        return fail_to_read(text);
    go_to_line_of(text, text->size);
    return text_fail(text, "the gzip data is %s", status == Z_BUF_ERROR ? "truncated" : "corrupt");
}

typedef struct {
    Text *text;
    gzFile file;
    bool loaded;
} Loading;

static void run_loading(void *context)
{
    Loading *loading = context;
    loading->loaded = load(loading->text, loading->file);
}

static bool decode(Text *text)
{
    const char *packing = foreign_packing(text->bytes, text->size);
    if (packing)
        return text_fail(text, "the file is packed with %s; unpack it, or use gzip", packing);
    normalize_text(&text->bytes, &text->size);
    size_t length = strlen(text->bytes);
    if (length == text->size)
        return true;
    go_to_line_of(text, length);
    return text_fail(text, "a NUL byte: the file is damaged, or is not text");
}

bool text_open(Text *text, const char *path, Poll poll, Error *error)
{
    *text = (Text){.path = path, .poll = poll, .error = error, .next_poll = BYTES_BETWEEN_POLLS};
    gzFile file = gzopen(path, "rbe");
    if (!file)
        return fail_to_read(text);
    Loading loading = {text, file, false};
    bool had_memory = memory_guard(run_loading, &loading);
    gzclose(file);
    if (!had_memory) {
        text_close(text);
        out_of_memory();
    }
    return loading.loaded && decode(text);
}

void text_close(Text *text)
{
    free(text->bytes);
    text->bytes = NULL;
}

void text_rewind(Text *text)
{
    text->position = 0;
    text->line = 0;
    text->next_poll = BYTES_BETWEEN_POLLS;
}

bool text_may_go_on(Text *text)
{
    if (text->position >= text->next_poll && !text->stopped) {
        text->next_poll = text->position + BYTES_BETWEEN_POLLS;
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
    const char *comma = memchr(word.start, ',', slice_length(word));
    if (comma && comma + 1 < word.end && is_digit(comma[1]))
        return text_fail(text, "'%.*s' has a comma; write a decimal point, and no thousands separator",
                         SHOWN(word));
    return text_fail(text, "'%.*s' is not a number", SHOWN(word));
}

bool read_lines(const char *path, bool (*visit)(void *context, char *line, long number), void *context,
                Error *error)
{
    Text text;
    bool good = text_open(&text, path, (Poll){0}, error);
    for (Slice line; good && text_next_line(&text, &line);) {
        text.bytes[line.end - text.bytes] = '\0';
        good = visit(context, text.bytes + (line.start - text.bytes), text.line);
    }
    text_close(&text);
    return good;
}
