/* The one way in for text files. A file is decompressed and decoded whole, so that damage is found before
 * anything is parsed, a pipe is as good as a file, and a parser may look ahead or start again. */
#pragma once

#include "common/base/error.h"
#include "common/base/poll.h"
#include "common/formats/input_limits.h"
#include "common/formats/slice.h"

#define TEXT_BYTES_BETWEEN_POLLS (1 << 18)

typedef struct Text {
    const char *path;
    const InputLimits *limits;
    Poll poll;
    Error *error;
    char *bytes; /* lines end in '\n' alone; the only NUL is the one after the last byte */
    size_t size;
    size_t position, next_poll;
    long line;    /* the number of the line last taken, from 1 */
    bool stopped; /* by the poll */
} Text;

/* Returns false with the error set, or with `stopped`. Close the text either way. */
bool text_open(Text *text, const char *path, Poll poll, Error *error);
bool text_open_within(Text *text, const char *path, const InputLimits *limits, Poll poll, Error *error);
void text_close(Text *text);
void text_rewind(Text *text);

/* Takes the next line, without its ending. Returns false at the end, or when the poll says stop. */
bool text_next_line(Text *text, Slice *line);
/* For a parser that moves `position` itself: polls if that is due, and returns false to stop. */
bool text_may_go_on(Text *text);

static inline FilePlace text_place(const Text *text)
{
    return (FilePlace){text->path, text->line};
}

/* Fails as bad input, with "PATH:LINE: cause". Once the text has been stopped, there is no error. */
bool text_fail(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Reads a number, which may be infinite, or says what is wrong with the word. */
bool text_number(Text *text, Slice word, double *value);
