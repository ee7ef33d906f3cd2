#include "common/formats/characters.h"

#include <stddef.h>

enum { MICRO_SIGN = 0xb5, TIMES_SIGN = 0xd7, DIVISION_SIGN = 0xf7, MINUS_SIGN = 0x2212, WIDE_MINUS = 0xff0d };

static uint32_t windows_code(uint32_t byte)
{
    return byte == 0x80 ? L'€' : byte == 0x92 ? L'’' : byte == 0x96 ? L'–' : byte == 0x97 ? L'—' : byte;
}

Character character_at(const char *at)
{
    static const uint32_t least_code[] = {0, 0x80, 0x800, 0x10000};
    uint32_t lead = (uint8_t)*at;
    int trailing = lead >= 0xf8 ? 0 : (lead >= 0xc0) + (lead >= 0xe0) + (lead >= 0xf0), length = 1;
    uint32_t code = lead & 0x3fU >> trailing;
    for (; length <= trailing && (at[length] & 0xc0) == 0x80; length++)
        code = code << 6 | (at[length] & 0x3f);
    if (trailing > 0 && length > trailing && code >= least_code[trailing])
        return (Character){code, length};
    return (Character){windows_code(lead), 1};
}

static bool within(Character character, uint32_t first, uint32_t last)
{
    return character.code >= first && character.code <= last;
}

const char *ascii_for(Character character)
{
    uint32_t code = character.code;
    if (code == 0xa0 || within(character, 0x2000, 0x200a) || code == 0x202f || code == 0x205f ||
        code == WIDE_SPACE)
        return " ";
    bool marks_direction = within(character, 0x200e, 0x200f) || within(character, 0x202a, 0x202e) ||
                           within(character, 0x2066, 0x2069);
    bool has_no_width = code == 0x200b || code == 0x2060 || code == 0xfeff;
    return marks_direction || has_no_width ? "" : code == MINUS_SIGN || code == WIDE_MINUS ? "-" : NULL;
}

bool is_dash(Character character)
{
    return within(character, 0x2010, 0x2015);
}

bool is_symbol(Character character)
{
    return (within(character, 0xa1, 0xbf) && character.code != MICRO_SIGN) || character.code == TIMES_SIGN ||
           character.code == DIVISION_SIGN || within(character, 0x2000, 0x2bff) ||
           within(character, 0x3000, 0x3004) || within(character, 0xff01, 0xff20);
}
