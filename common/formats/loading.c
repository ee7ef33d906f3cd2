/* From a file to its text: unpacking and decoding, within the limits. */
#include "common/formats/text.h"

#include <errno.h>
#include <sys/stat.h>
#include <zlib.h>

#include "common/formats/encoding.h"

#define CHUNK_BYTES TEXT_BYTES_BETWEEN_POLLS
#define ZLIB_BUFFER_BYTES (1 << 16)

static void go_to_line_of(Text *text, size_t position)
{
    text->line = 1;
    for (size_t k = 0; k < position; k++)
        text->line += text->bytes[k] == '\n';
}

/* Unlike out_of_memory(), this names the file, which may be the cause, and lets it be closed. */
static bool fail_for_memory(Text *text)
{
    return fail(text->error, ERROR_OTHER, "%s: out of memory after %zu bytes of its text", text->path,
                text->size);
}

static bool fail_to_read(Text *text)
{
    if (errno == ENOMEM)
        return fail_for_memory(text);
    return fail(text->error, ERROR_BAD_INPUT, "%s: cannot read: %s", text->path, strerror(errno));
}

static bool make_room(Text *text, size_t *capacity)
{
    if (*capacity > text->size + CHUNK_BYTES)
        return true;
    *capacity += *capacity / 4 + CHUNK_BYTES;
    char *larger = realloc(text->bytes, *capacity);
    if (!larger)
        return fail_for_memory(text);
    text->bytes = larger;
    return true;
}

static bool ends_line(char c)
{
    return c == '\n' || c == '\r';
}

/* Measures the line that reaches into the chunk from `start` on, and moves to the chunk's last line. Those
 * between are shorter than a chunk. */
static bool check_line_length(Text *text, size_t start, size_t *line_start)
{
    size_t end = start;
    while (end < text->size && !ends_line(text->bytes[end]))
        end++;
    int64_t length = (int64_t)(end - *line_start);
    if (length > text->limits->most[LIMIT_LINE_BYTES])
        go_to_line_of(text, *line_start);
    if (end < text->size)
        for (*line_start = text->size; !ends_line(text->bytes[*line_start - 1]);)
            --*line_start;
    return check_limit(text->limits, LIMIT_LINE_BYTES, length, text_place(text), text->error);
}

/* zlib passes on the bytes of a file that is not gzipped. It cannot tell how much a pipe has given. */
static bool load(Text *text, gzFile file)
{
    size_t capacity = CHUNK_BYTES + 1, line_start = 0;
    for (int count = CHUNK_BYTES; count == CHUNK_BYTES;) {
        size_t start = text->size;
        if ((start > 0 && (text->stopped = poll_says_stop(text->poll))) || !make_room(text, &capacity))
            return false;
        count = gzread(file, text->bytes + start, CHUNK_BYTES);
        if (count <= 0)
            break;
        text->size += (size_t)count;
        int64_t stored = gzdirect(file) ? -1 : gzoffset(file), size = (int64_t)text->size;
        if (!check_file_size(text->limits, size, stored < 0 ? size : stored, text->path, text->error) ||
            !check_line_length(text, start, &line_start))
            return false;
    }
    int status;
    gzerror(file, &status);
    if (status == Z_OK)
        return true;
    if (status == Z_ERRNO)
        return fail_to_read(text);
    if (status == Z_MEM_ERROR)
        return fail_for_memory(text);
    go_to_line_of(text, text->size);
    return text_fail(text, "the gzip data is %s", status == Z_BUF_ERROR ? "truncated" : "corrupt");
}

static bool decode(Text *text)
{
    const char *form = foreign_form(text->bytes, text->size);
    if (form)
        return text_fail(text, "the file is %s", form);
    normalize_text(&text->bytes, &text->size);
    size_t length = strlen(text->bytes);
    if (length == text->size)
        return true;
    go_to_line_of(text, length);
    return text_fail(text, "a NUL byte: the file is damaged, or is not text");
}

static bool check_stored_size(Text *text)
{
    struct stat status;
    return stat(text->path, &status) != 0 || !S_ISREG(status.st_mode) ||
           check_file_size(text->limits, status.st_size, status.st_size, text->path, text->error);
}

bool text_open_within(Text *text, const char *path, const InputLimits *limits, Poll poll, Error *error)
{
    *text = (Text){.path = path, .limits = limits, .poll = poll, .error = error};
    text_rewind(text);
    if (!check_stored_size(text))
        return false;
    text->bytes = reallocate(NULL, CHUNK_BYTES + 1, 1);
    gzFile file = gzopen(path, "rbe");
    if (!file)
        return fail_to_read(text);
    gzbuffer(file, ZLIB_BUFFER_BYTES);
    bool loaded = load(text, file);
    gzclose(file);
    return loaded && decode(text);
}

bool text_open(Text *text, const char *path, Poll poll, Error *error)
{
    return text_open_within(text, path, &input_limits, poll, error);
}

void text_close(Text *text)
{
    free(text->bytes);
    text->bytes = NULL;
}
