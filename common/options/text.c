#include "common/options/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/options/plain.h"
#include "common/options/suggest.h"

#define MOST_CHOICES 16

static const char size_units[] = "KMGT"; /* each is 1024 of the one before */

typedef struct {
    OptionText letters;
    const char *words[MOST_CHOICES];
    int count;
} Choices;

static void split_choices(const char *list, Choices *choices)
{
    snprintf(choices->letters.text, sizeof choices->letters.text, "%s", list);
    choices->count = 0;
    for (char *rest = choices->letters.text; rest && choices->count < MOST_CHOICES;)
        choices->words[choices->count++] = strsep(&rest, "|");
}

/* These give NaN for a text that they cannot read. */

static double parse_choice(const char *list, const char *text)
{
    Choices choices;
    split_choices(list, &choices);
    for (int k = 0; k < choices.count; k++)
        if (strcasecmp(choices.words[k], text) == 0)
            return k;
    return NAN;
}

static double parse_number(const char *text, bool is_size)
{
    char *end;
    double value = parse_plainly(text, &end);
    if (end == text)
        return NAN;
    if (is_size) {
        const char *unit = *end ? strchr(size_units, toupper((unsigned char)*end)) : NULL;
        if (unit) {
            value = floor(ldexp(value, 10 * (int)(unit - size_units + 1)));
            end += strcmp(end + 1, "iB") == 0 ? 2 : 1;
        }
        end += *end == 'B' || *end == 'b';
    }
    return *end ? NAN : value + 0.0;
}

static double parse_value(const Option *option, const char *text)
{
    if (option->type == OPTION_SWITCH)
        return fmod(parse_choice("off|on|false|true|no|yes|0|1", text), 2);
    if (option->type == OPTION_CHOICE)
        return parse_choice(option->choices, text);
    return parse_number(text, option->type == OPTION_SIZE);
}

static bool refuse_name(const char *name, Error *error)
{
    const char **names = NEW(const char *, option_count);
    for (int k = 0; k < option_count; k++)
        names[k] = option_table[k].name;
    const char *meant = closest_name(name, names, option_count);
    free(names);
    if (meant)
        return fail(error, ERROR_BAD_INPUT, "unknown option '%s'; did you mean '%s'?", name, meant);
    return fail(error, ERROR_BAD_INPUT, "unknown option '%s'", name);
}

static bool refuse_value(const Option *option, const char *value, Error *error)
{
    static const char *const expected[] = {[OPTION_SWITCH] = "one of",
                                           [OPTION_CHOICE] = "one of",
                                           [OPTION_INT] = "a whole number from",
                                           [OPTION_INT64] = "a whole number from",
                                           [OPTION_SIZE] = "a size, such as 200M, from",
                                           [OPTION_REAL] = "a number from"};
    OptionText hint = {""};
    if (option->choices) {
        Choices choices;
        split_choices(option->choices, &choices);
        const char *meant = closest_name(value, choices.words, choices.count);
        if (meant)
            snprintf(hint.text, sizeof hint.text, "; did you mean '%s'?", meant);
    }
    return fail(error, ERROR_BAD_INPUT, "%s must be %s %s, not '%s'%s", option->name, expected[option->type],
                option_range_text(option).text, value, hint.text);
}

bool option_parse(const Option *option, const char *text, double *value, Error *error)
{
    *value = parse_value(option, text);
    return option_allows(option, *value) || refuse_value(option, text, error);
}

bool options_set(Options *options, const char *name, const char *value, Error *error)
{
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        if (strcmp(option->name, name) != 0)
            continue;
        double number;
        if (!option_parse(option, value, &number, error))
            return false;
        option_store(option, options, number);
        return true;
    }
    return refuse_name(name, error);
}

OptionText option_value_text(const Option *option, double value)
{
    OptionText result;
    if (option->choices) {
        Choices choices;
        split_choices(option->choices, &choices);
        snprintf(result.text, sizeof result.text, "%s", choices.words[(int)value]);
        return result;
    }
    char unit[2] = "";
    for (int k = 0; option->type == OPTION_SIZE && size_units[k] && value > 0 && fmod(value, 1024) == 0;
         k++) {
        value /= 1024;
        unit[0] = size_units[k];
    }
    format_plainly(result.text, sizeof result.text, "%.9g%s", value, unit);
    return result;
}

OptionText option_range_text(const Option *option)
{
    OptionText result;
    if (option->choices)
        snprintf(result.text, sizeof result.text, "%s", option->choices);
    else
        snprintf(result.text, sizeof result.text, "%.32s to %.32s",
                 option_value_text(option, option->least).text, option_value_text(option, option->most).text);
    return result;
}
