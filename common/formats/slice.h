/* A view of some bytes of a text, with no terminator. Character classes are ASCII's, whatever the locale. */
#pragma once

#include <endian.h>
#include <stdint.h>
#include <string.h>

#include "common/base/memory.h"

typedef struct {
    const char *start, *end;
} Slice;

/* The arguments for "%.*s", cut short enough for a message. */
#define SHOWN(slice) (int)(slice_length(slice) < 80 ? slice_length(slice) : 80), (slice).start

static inline bool is_blank(char c)
{
    return (unsigned char)c <= ' ';
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char lower_case(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline Slice slice_of(const char *text)
{
    return (Slice){text, text + strlen(text)};
}

static inline size_t slice_length(Slice slice)
{
    return (size_t)(slice.end - slice.start);
}

static inline bool slice_is_empty(Slice slice)
{
    return slice.start == slice.end;
}

static inline bool slices_equal(Slice a, Slice b)
{
    return slice_length(a) == slice_length(b) &&
           (slice_is_empty(a) || memcmp(a.start, b.start, slice_length(a)) == 0);
}

/* Is it, in any letter case, one of these lower-case words, which are separated by '|'? */
static inline bool slice_is(Slice slice, const char *words)
{
    for (;; words++) {
        const char *at = slice.start;
        for (; at < slice.end && *words && *words != '|' && lower_case(*at) == *words; at++)
            words++;
        if (at == slice.end && (!*words || *words == '|'))
            return true;
        while (*words && *words != '|')
            words++;
        if (!*words)
            return false;
    }
}

static inline bool slices_equal_in_any_case(Slice a, Slice b)
{
    for (; a.start < a.end && b.start < b.end && lower_case(*a.start) == lower_case(*b.start); a.start++)
        b.start++;
    return slice_is_empty(a) && slice_is_empty(b);
}

static inline Slice slice_trim(Slice slice)
{
    while (slice.start < slice.end && is_blank(*slice.start))
        slice.start++;
    while (slice.start < slice.end && is_blank(slice.end[-1]))
        slice.end--;
    return slice;
}

/* Goes past blanks, or past non-blanks, eight bytes at a time while there are that many. */
static inline const char *skip_run(const char *at, const char *end, bool of_blanks)
{
    const uint64_t each_byte = UINT64_MAX / 0xff, top_bits = 0x80 * each_byte;
    for (uint64_t bytes; end - at >= (ptrdiff_t)sizeof bytes; at += sizeof bytes) {
        memcpy(&bytes, at, sizeof bytes);
        /* The sum carries into the top bit of each byte that is above a space. */
        uint64_t non_blanks = (((bytes & ~top_bits) + (0x7f - ' ') * each_byte) | bytes) & top_bits;
        uint64_t stops = of_blanks ? non_blanks : non_blanks ^ top_bits;
        if (stops)
            return at + __builtin_ctzll(le64toh(stops)) / 8;
    }
    while (at < end && is_blank(*at) == of_blanks)
        at++;
    return at;
}

/* Takes the first run of non-blanks off `rest`; it is empty when there is none. */
static inline Slice take_word(Slice *rest)
{
    const char *start = skip_run(rest->start, rest->end, true);
    rest->start = skip_run(start, rest->end, false);
    return (Slice){start, rest->start};
}

/* Takes the last word off a trimmed slice, and leaves that trimmed. */
static inline Slice take_last_word(Slice *rest)
{
    Slice word = {rest->end, rest->end};
    while (word.start > rest->start && !is_blank(word.start[-1]))
        word.start--;
    *rest = slice_trim((Slice){rest->start, word.start});
    return word;
}

/* Stores the first words of a line, and returns how many it stored. */
static inline int split_words(Slice line, Slice *words, int most)
{
    int count = 0;
    while (count < most && !slice_is_empty(words[count] = take_word(&line)))
        count++;
    return count;
}

static inline char *slice_copy(Slice slice)
{
    size_t length = slice_length(slice);
    char *copy = reallocate(NULL, length + 1, 1);
    if (length > 0)
        memcpy(copy, slice.start, length);
    copy[length] = '\0';
    return copy;
}
