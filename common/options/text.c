#include "common/options/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/base/plain.h"
#include "common/formats/decimal.h"
#include "common/options/suggest.h"

#define MOST_CHOICES (int)(sizeof(OptionText) / 2) /* each takes a letter and a bar */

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

/* Unlike strcasecmp(), this is the same in a Turkish locale. */
bool same_in_any_case(const char *a, const char *b)
{
    return slices_equal_in_any_case(slice_of(a), slice_of(b));
}

/* These give NaN for a text that they cannot read. */

static double parse_choice(const char *list, const char *text)
{
    Choices choices;
    split_choices(list, &choices);
    for (int k = 0; k < choices.count; k++)
        if (same_in_any_case(choices.words[k], text))
            return k;
    return NAN;
}

static double parse_real(Slice text)
{
    double value;
    return parse_number(slice_trim(text), &value) ? value : NAN;
}

static double parse_size(Slice text)
{
    Slice unit = {text.end, text.end};
    while (unit.start > text.start && !is_digit(unit.start[-1]) && unit.start[-1] != '.')
        unit.start--;
    Slice number = {text.start, unit.start};
    unit = slice_trim(unit);
    for (int k = 0; size_units[k] && !slice_is_empty(unit); k++)
        if (lower_case(*unit.start) == lower_case(size_units[k]) &&
            slice_is((Slice){unit.start + 1, unit.end}, "|b|i|ib"))
            return floor(ldexp(parse_real(number), 10 * (k + 1)));
    return parse_real(slice_is(unit, "b") ? number : text);
}

static double parse_value(const Option *option, const char *text)
{
    if (option->type == OPTION_SWITCH)
        return fmod(parse_choice("off|on|false|true|no|yes|0|1", text), 2);
    if (option->type == OPTION_CHOICE)
        return parse_choice(option->choices, text);
    return option->type == OPTION_SIZE ? parse_size(slice_of(text)) : parse_real(slice_of(text));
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
    return fail(error, ERROR_BAD_INPUT, "%s must be %s %s, not '%.*s'%s", option->name,
                expected[option->type], option_range_text(option).text, SHOWN(slice_of(value)),
                option->choices ? hint.text : comma_advice(slice_of(value)));
}

bool option_parse(const Option *option, const char *text, double *value, Error *error)
{
    *value = parse_value(option, text);
    return option_allows(option, *value) || refuse_value(option, text, error);
}

bool options_set(Options *options, const char *name, const char *value, Error *error)
{
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        if (!same_in_any_case(option->name, name))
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
    NumberText digits;
    format_plainly(digits.text, sizeof digits.text, "%.9g", value);
    if (parse_real(slice_of(digits.text)) != value)
        digits = format_number(value);
    snprintf(result.text, sizeof result.text, "%s%s", digits.text, unit);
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
