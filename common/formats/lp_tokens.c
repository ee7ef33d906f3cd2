#include "common/formats/lp_tokens.h"

#include <limits.h>

#include "common/formats/characters.h"
#include "common/formats/decimal.h"

#define LONGEST_SUBSCRIPT 255
#define LONGEST_SIGNED_LABEL 1024 /* or each term of a sum without blanks would be scanned to its end */

enum { IN_NAMES, IN_LABELS, COMPARING, SEPARATING };

static const char character_roles[UCHAR_MAX + 1] = {
    ['+'] = IN_LABELS, ['-'] = IN_LABELS, ['*'] = IN_LABELS,  ['^'] = IN_LABELS,  ['<'] = COMPARING,
    ['>'] = COMPARING, ['='] = COMPARING, [':'] = SEPARATING, ['\\'] = SEPARATING};

static inline bool is_comparison(char c)
{
    return character_roles[(unsigned char)c] == COMPARING;
}

static inline bool ends_label(char c)
{
    return is_blank(c) || character_roles[(unsigned char)c] > IN_LABELS;
}

static inline bool ends_name(char c)
{
    return is_blank(c) || character_roles[(unsigned char)c] != IN_NAMES;
}

/* Goes past one character, or past a whole subscript such as [a-b,-1], in which signs are no operators. */
static inline const char *skip_name_part(const char *at)
{
    if (*at != '[' && *at != '(')
        return at + 1;
    for (int k = 1; k <= LONGEST_SUBSCRIPT && !is_blank(at[k]) && !is_comparison(at[k]); k++)
        if (at[k] == (*at == '[' ? ']' : ')'))
            return at + k + 1;
    return at + 1;
}

/* Punctuation, fractions and grouping must not pass for parts of names. */
static void scan_name(LpToken *token)
{
    const char *start = token->text.start, *at = start + 1;
    while (!ends_name(*at))
        at = skip_name_part(at);
    token->text.end = at;
    bool groups = *start == '(' && !memchr(start, ')', (size_t)(at - start));
    token->kind =
        groups || *start == ',' || *start == ';' || *start == '/' || *start == ']' ? LP_INVALID : LP_NAME;
}

/* In the double-byte codes of East Asia, the dash of Windows begins a letter if a byte from '@' on follows.
 */
static bool is_minus_dash(const char *at)
{
    if (!(*at & 0x80))
        return false;
    Character character = character_at(at);
    return character.code == EN_DASH && (character.length > 1 || (unsigned char)at[1] < '@');
}

/* What follows the digits of 1,5 or 1'000 or 10€ must not pass for a variable. */
static bool spoils_number(const char *at)
{
    if (*at & 0x80)
        return is_symbol(character_at(at)) && !is_minus_dash(at);
    return *at == ',' || *at == '.' || *at == '\'' || *at == '%' || (*at == '_' && is_digit(at[1]));
}

static void scan_number(LpToken *token, const char *end_of_text)
{
    const char *start = token->text.start, *end = scan_decimal((Slice){start, end_of_text}, &token->value);
    token->kind = LP_NUMBER;
    if (!ends_name(*end)) { /* in 2d1x the name is d1x */
        const char *letter = start;
        while (letter < end && lower_case(*letter) != 'd')
            letter++;
        end = scan_decimal((Slice){start, letter}, &token->value);
    }
    if (spoils_number(end)) {
        token->kind = LP_INVALID;
        while (!ends_name(*end))
            end++;
    }
    token->text.end = end;
}

static void scan_comparison(LpToken *token)
{
    const char *at = token->text.start;
    token->kind = LP_COMPARISON;
    for (; is_comparison(*at); at++)
        token->value += (*at == '>') - (*at == '<');
    token->text.end = at;
    if (!slice_is(token->text, "<=|>=|=|<|>|=<|=>|=="))
        token->kind = LP_INVALID;
}

static void scan_token(LpToken *token, const char *end_of_text)
{
    const char *at = token->text.start;
    token->text.end = at + 1;
    if (!*at) {
        token->kind = LP_END_OF_TEXT;
        token->text.end = at;
    } else if (is_digit(*at) || (*at == '.' && is_digit(at[1]))) {
        scan_number(token, end_of_text);
    } else if ((at[0] == '-' && at[1] == '>') || (at[0] == '<' && at[1] == '-' && at[2] == '>')) {
        token->kind = LP_IMPLIES;
        token->text.end = strchr(at, '>') + 1;
    } else if (*at == '+' || *at == '-') {
        token->kind = LP_SIGN;
        token->value = *at == '+' ? 1 : -1;
    } else if (is_comparison(*at)) {
        scan_comparison(token);
    } else if (is_minus_dash(at)) {
        token->kind = LP_SIGN;
        token->value = -1;
        token->text.end = at + character_at(at).length;
    } else if (*at == ':' || *at == '*' || *at == '[' || *at == '^') {
        token->kind = *at == ':' ? LP_COLON : *at == '*' ? LP_TIMES : LP_QUADRATIC;
    } else {
        scan_name(token);
    }
}

LpToken lp_token_after(const LpToken *token, const char *end_of_text)
{
    const char *at = token->text.end;
    long line = token->line;
    while (*at && (is_blank(*at) || *at == '\\')) {
        line += *at == '\n';
        at = *at == '\\' ? strchrnul(at, '\n') : at + 1;
    }
    LpToken next = {
        .text.start = at, .line = *at ? line : token->line, .starts_line = line > token->line || !*at};
    scan_token(&next, end_of_text);
    return next;
}

LpToken lp_first_token(Slice text)
{
    LpToken first = lp_token_after(&(LpToken){.text.end = text.start, .line = 1}, text.end);
    first.starts_line = true;
    return first;
}

/* Longer keywords come before their beginnings. */
static const struct {
    const char *first, *second;
    LpSection section;
} keywords[] = {
    {"minimize|minimise|minimum|min", NULL, LP_MINIMIZE},
    {"maximize|maximise|maximum|max", NULL, LP_MAXIMIZE},
    {"subject", "to", LP_CONSTRAINTS},
    {"such", "that", LP_CONSTRAINTS},
    {"st|s.t.|st.|s.t", NULL, LP_CONSTRAINTS},
    {"lazy", "constraints", LP_CONSTRAINTS},
    {"user", "cuts", LP_CONSTRAINTS},
    {"bounds|bound", NULL, LP_BOUNDS},
    {"general|gen", "constraints|constraint|constrs|cons", LP_GENERAL_CONSTRAINTS},
    {"gencons|pwlobj|pwl", NULL, LP_GENERAL_CONSTRAINTS},
    {"generals|general|gen|integers|integer", NULL, LP_GENERALS},
    {"binaries|binary|bin", NULL, LP_BINARIES},
    {"semi|semis", NULL, LP_SEMICONTINUOUS},
    {"sos", NULL, LP_SOS},
    {"end", NULL, LP_END},
};

LpSection lp_keyword(const LpToken *token, const char *end_of_text, LpToken *last)
{
    /* Most names end in a digit, and no keyword does. */
    if (token->kind != LP_NAME || is_digit(token->text.end[-1]))
        return LP_NO_SECTION;
    for (int k = 0; k < COUNT_OF(keywords); k++) {
        if (!slice_is(token->text, keywords[k].first))
            continue;
        *last = keywords[k].second ? lp_token_after(token, end_of_text) : *token;
        if (keywords[k].second && (last->starts_line || !slice_is(last->text, keywords[k].second)))
            continue;
        Slice rest = {token->text.end, end_of_text}, suffix = take_word(&rest);
        if (keywords[k].section == LP_SEMICONTINUOUS && slice_is(suffix, "-continuous"))
            last->text.end = suffix.end;
        return keywords[k].section;
    }
    return LP_NO_SECTION;
}

bool lp_label(const LpToken *token, Slice *name, LpToken *colon)
{
    const char *at = token->text.start;
    while (at - token->text.start < LONGEST_SIGNED_LABEL ? !ends_label(*at) : !ends_name(*at))
        at = skip_name_part(at);
    Slice found = {token->text.start, at};
    while (*at == ' ' || *at == '\t')
        at++;
    if (*at != ':' || slice_is_empty(found))
        return false;
    *name = found;
    *colon = (LpToken){.kind = LP_COLON, .text = {at, at + 1}, .line = token->line};
    return true;
}
