#include "common/formats/encoding.h"

#include <stdint.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/formats/characters.h"

#define DOS_END_OF_FILE '\x1a'

static bool begins_with(const char *bytes, size_t size, const char *signature)
{
    return size >= strlen(signature) && memcmp(bytes, signature, strlen(signature)) == 0;
}

const char *foreign_form(const char *bytes, size_t size)
{
#define SIGNATURE(text) text, sizeof(text) - 1
#define PACKED_WITH(archiver) "packed with " archiver "; unpack it, or use gzip"
    static const struct {
        const char *signature;
        size_t size;
        const char *description;
    } forms[] = {{SIGNATURE("BZh"), PACKED_WITH("bzip2")},
                 {SIGNATURE("\3757zXZ"), PACKED_WITH("xz")},
                 {SIGNATURE("PK\3\4"), PACKED_WITH("zip")},
                 {SIGNATURE("\x28\xb5\x2f\xfd"), PACKED_WITH("zstd")},
                 {SIGNATURE("\x1f\x8b"), "gzipped twice; unpack it once"},
                 {SIGNATURE("\xff\xfe\0\0"), "in UTF-32; save it as UTF-8"},
                 {SIGNATURE("\0\0\xfe\xff"), "in UTF-32; save it as UTF-8"}};
    for (int k = 0; k < COUNT_OF(forms); k++)
        if (size >= forms[k].size && memcmp(bytes, forms[k].signature, forms[k].size) == 0 &&
            memchr(bytes, 0, size))
            return forms[k].description;
    return NULL;
}

static char *put_utf8(char *out, uint32_t code)
{
    static const uint8_t lead[] = {0x00, 0xc0, 0xe0, 0xf0};
    int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[trailing] | code >> 6 * trailing);
    while (trailing-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * trailing & 0x3f));
    return out;
}

static uint32_t utf16_unit(const char *bytes, bool big_endian)
{
    return (uint32_t)(uint8_t)bytes[!big_endian] << 8 | (uint8_t)bytes[big_endian];
}

static void convert_utf16(char **bytes, size_t *size, bool big_endian)
{
    char *converted = reallocate(NULL, *size / 2 + 1, 3), *out = converted;
    for (size_t k = 0; k + 1 < *size; k += 2) {
        uint32_t code = utf16_unit(*bytes + k, big_endian);
        uint32_t next = k + 3 < *size ? utf16_unit(*bytes + k + 2, big_endian) : 0;
        if ((code & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) { /* a pair of surrogates */
            k += 2;
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
        }
        out = put_utf8(out, code);
    }
    free(*bytes);
    *bytes = converted;
    *size = (size_t)(out - converted);
}

/* Ends a text that has been rewritten up to `out`, and returns its size. */
static size_t keep_rest(const char *bytes, char *out, const char *kept, const char *end)
{
    if (out != kept)
        memmove(out, kept, (size_t)(end - kept));
    out[end - kept] = '\0';
    return (size_t)(out - bytes + (end - kept));
}

size_t replace_everywhere(char *bytes, size_t size, const char *pattern, const char *replacement)
{
    size_t pattern_length = strlen(pattern), replacement_length = strlen(replacement);
    char *out = bytes, *kept = bytes, *end = bytes + size;
    for (char *at = bytes; (at = memchr(at, *pattern, (size_t)(end - at)));) {
        if (!begins_with(at, (size_t)(end - at), pattern)) {
            at++;
            continue;
        }
        memmove(out, kept, (size_t)(at - kept));
        out = mempcpy(out + (at - kept), replacement, replacement_length);
        kept = at += pattern_length;
    }
    return keep_rest(bytes, out, kept, end);
}

static char *skip_ascii(char *at, const char *end)
{
    for (uint64_t word; end - at >= (ptrdiff_t)sizeof word; at += sizeof word) {
        memcpy(&word, at, sizeof word);
        if (word & UINT64_C(0x8080808080808080))
            break;
    }
    while (at < end && !(*at & 0x80))
        at++;
    return at;
}

/* Japanese has a wide space within a person's name, and modelling tools leave it there. */
static bool is_between_letters(const char *at, Character space)
{
    return at[-1] & at[space.length] & 0x80 && !ascii_for(character_at(at + space.length));
}

static size_t prefer_ascii(char *bytes, size_t size)
{
    char *out = bytes, *kept = bytes, *end = bytes + size;
    for (char *at = bytes; (at = skip_ascii(at, end)) < end;) {
        Character character = character_at(at);
        const char *ascii = ascii_for(character);
        if (ascii && !(character.code == WIDE_SPACE && at > kept && is_between_letters(at, character))) {
            memmove(out, kept, (size_t)(at - kept));
            out = mempcpy(out + (at - kept), ascii, strlen(ascii));
            kept = at + character.length;
        }
        at += character.length;
    }
    return keep_rest(bytes, out, kept, end);
}

void normalize_text(char **bytes, size_t *size)
{
    /* Without a mark, UTF-16 shows by the zero halves of its first two characters. */
    const char *first = *bytes;
    if (begins_with(first, *size, "\xff\xfe") ||
        (*size >= 4 && first[0] && !first[1] && first[2] && !first[3]))
        convert_utf16(bytes, size, false);
    else if (begins_with(first, *size, "\xfe\xff") ||
             (*size >= 4 && !first[0] && first[1] && !first[2] && first[3]))
        convert_utf16(bytes, size, true);
    if (*size > 0 && (*bytes)[*size - 1] == DOS_END_OF_FILE)
        --*size;
    *size = replace_everywhere(*bytes, *size, "\r\n", "\n");
    *size = replace_everywhere(*bytes, *size, "\r", "\n");
    *size = prefer_ascii(*bytes, *size);
}
