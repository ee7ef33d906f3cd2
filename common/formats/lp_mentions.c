#include "common/formats/lp_mentions.h"

#include <string.h>

#include "common/formats/characters.h"

void note_mention(Mentions *mentions, int column, long line, Placing placing)
{
    while (mentions->count <= column)
        array_push(mentions, (Mention){0});
    Mention *mention = &mentions->items[column];
    if (mention->line == 0)
        *mention = (Mention){line, placing, false};
    else
        *mention = (Mention){mention->line, placing == ANYWHERE_ELSE ? placing : mention->placing, true};
}

static bool has_character(const char *name, bool (*is_wanted)(Character character))
{
    for (const char *at = name; *at; at += character_at(at).length)
        if (is_wanted(character_at(at)))
            return true;
    return false;
}

static bool looks_like_arithmetic(const char *name)
{
    return *name == '(' || *name == '#' || strpbrk(name, "/%$!;") || has_character(name, is_symbol);
}

void warn_of_slips(const Mentions *mentions, Draft *draft)
{
    for (int column = 0; column < mentions->count; column++) {
        Mention mention = mentions->items[column];
        const char *name = draft_column(draft, column)->name;
        bool is_stray = !mention.is_repeated || mention.placing != ANYWHERE_ELSE;
        if (mention.line == 0)
            continue;
        /* Modelling tools leave a dash in a name, but a word processor makes one of a minus sign. */
        if (has_character(name, is_dash))
            draft_warn(draft, DOUBT_SLIP, mention.line,
                       "'%.*s' is read as one name; to subtract, write a hyphen for the dash",
                       SHOWN(slice_of(name)));
        else if (mention.placing == AFTER_NUMBER_ON_RIGHT || (is_stray && looks_like_arithmetic(name)))
            draft_warn(draft, DOUBT_SLIP, mention.line, "'%.*s' is read as a variable, which %s",
                       SHOWN(slice_of(name)),
                       mention.is_repeated ? "is only on right sides" : "is named nowhere else");
    }
}
