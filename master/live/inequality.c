/* Inequalities as text. */
#include "master/live/inequality.h"

#include <math.h>
#include <stdio.h>

#include "common/base/numerics.h"
#include "common/base/plain.h"
#include "common/formats/decimal.h"

#define OPERATORS "+-*<>=\"#"
#define LARGEST_NUMBER 1e9
#define SMALLEST_COEFFICIENT 1e-9

typedef struct {
    const Model *model;
    const char *next;
    Inequality *inequality;
    Error *error;
} Parser;

static bool is_in_name(char letter)
{
    return !is_blank(letter) && !strchr(OPERATORS, letter);
}

static bool opens_number(char letter)
{
    return is_digit(letter) || letter == '.';
}

static char peek(Parser *parser)
{
    while (*parser->next && is_blank(*parser->next))
        parser->next++;
    return *parser->next;
}

static bool accept(Parser *parser, char letter)
{
    bool found = peek(parser) == letter;
    parser->next += found;
    return found;
}

static bool expect(Parser *parser, const char *what)
{
    if (!peek(parser))
        return fail(parser->error, ERROR_BAD_INPUT, "expected %s at the end", what);
    return fail(parser->error, ERROR_BAD_INPUT, "expected %s at '%.*s'", what, SHOWN(slice_of(parser->next)));
}

static bool read_number(Parser *parser, double *number)
{
    Slice digits = {parser->next, parser->next + strspn(parser->next, "0123456789.")};
    if (lower_case(*digits.end) == 'e') /* and not 'd', since 2d1 is twice d1 */
        digits.end += 1 + strspn(digits.end + 1, "0123456789+-");
    const char *end = scan_decimal(digits, number);
    if (end == parser->next || !(*number <= LARGEST_NUMBER) || opens_number(*end))
        return expect(parser, "a number of at most 1e9");
    if (*end == ',' && is_digit(end[1]))
        return fail(parser->error, ERROR_BAD_INPUT, "the number at '%.*s' has a comma; " COMMA_ADVICE,
                    SHOWN(slice_of(parser->next)));
    parser->next = end;
    return true;
}

static bool read_index(Parser *parser, int *column)
{
    char *end;
    long index = strtol(parser->next, &end, 10);
    if (!is_digit(*parser->next) || index >= parser->model->columns)
        return expect(parser, "the index of a column, from 0,");
    parser->next = end;
    *column = (int)index;
    return true;
}

static bool read_column(Parser *parser, int *column)
{
    if (accept(parser, '#'))
        return read_index(parser, column);
    bool quoted = accept(parser, '"');
    Slice name = {parser->next, parser->next};
    while (quoted ? *name.end && *name.end != '"' : is_in_name(*name.end))
        name.end++;
    parser->next = name.end;
    if (slice_is_empty(name) || (quoted && !accept(parser, '"')))
        return expect(parser, slice_is_empty(name) ? "a number or a column" : "a closing quote");
    const Model *model = parser->model;
    for (*column = 0; model->column_names && *column < model->columns; ++*column)
        if (model->column_names[*column] && slices_equal(name, slice_of(model->column_names[*column])))
            return true;
    return fail(parser->error, ERROR_BAD_INPUT, "there is no column '%.*s'", SHOWN(name));
}

static bool read_term(Parser *parser, double factor)
{
    if (opens_number(peek(parser))) {
        double number;
        if (!read_number(parser, &number))
            return false;
        factor *= number;
        if (!accept(parser, '*') && (!peek(parser) || strchr("+-<>=", peek(parser)))) {
            parser->inequality->rhs -= factor;
            return true;
        }
    }
    int column = 0;
    if (!read_column(parser, &column))
        return false;
    parser->inequality->coefficients[column] += factor;
    return true;
}

static bool read_side(Parser *parser, double side)
{
    do {
        double sign = side;
        while (peek(parser) == '+' || peek(parser) == '-')
            sign = *parser->next++ == '-' ? -sign : sign;
        if (!read_term(parser, sign))
            return false;
    } while (peek(parser) == '+' || peek(parser) == '-');
    return true;
}

bool inequality_parse(const Model *model, const char *text, Inequality *inequality, Error *error)
{
    *inequality = (Inequality){NEW(double, model->columns), 0};
    Parser parser = {model, text, inequality, error};
    if (!read_side(&parser, 1))
        return false;
    char sense = peek(&parser);
    if ((sense != '<' && sense != '>') || parser.next[1] != '=')
        return expect(&parser, "+, -, <= or >=");
    parser.next += 2;
    if (!read_side(&parser, -1) || (peek(&parser) && !expect(&parser, "+, - or the end")))
        return false;
    bool has_column = false;
    for (double *value = inequality->coefficients; value < inequality->coefficients + model->columns;
         value++) {
        if (*value != 0 && fabs(*value) < SMALLEST_COEFFICIENT)
            return fail(error, ERROR_BAD_INPUT, "a coefficient is smaller than 1e-9; scale the inequality");
        has_column |= *value != 0;
        *value = sense == '>' ? 0 - *value : *value;
    }
    inequality->rhs = sense == '>' ? 0 - inequality->rhs : inequality->rhs;
    return has_column || fail(error, ERROR_BAD_INPUT, "the inequality has no column");
}

static void write_text(Wire *text, const char *more)
{
    wire_raw(text, (char *)more, strlen(more));
}

static void write_number(Wire *text, const char *before, double number, const char *after)
{
    char digits[64];
    format_plainly(digits, sizeof digits, "%s%.10g%s", before, number, after);
    write_text(text, digits);
}

/* A name beyond ASCII may not be UTF-8, and would not come back from the page as it went. */
static void write_column(Wire *text, const Model *model, int column)
{
    const char *name = model->column_names && model->column_names[column] ? model->column_names[column] : "";
    bool quotable = *name, plain = !opens_number(*name);
    for (const char *letter = name; *letter; letter++) {
        quotable &= *letter >= ' ' && *letter <= '~' && *letter != '"';
        plain &= is_in_name(*letter);
    }
    if (!quotable) {
        write_number(text, "#", column, "");
        return;
    }
    write_text(text, plain ? "" : "\"");
    write_text(text, name);
    write_text(text, plain ? "" : "\"");
}

static char *finish(Wire *text)
{
    wire_raw(text, "", 1);
    return (char *)text->bytes.data;
}

char *column_text(const Model *model, int column)
{
    Wire text = {0};
    write_column(&text, model, column);
    return finish(&text);
}

char *inequality_text(const Model *model, Inequality inequality, const double *values, int most_terms)
{
    Wire text = {0};
    int length = 0, terms = 0;
    for (int column = 0; column < model->columns; column++)
        length += inequality.coefficients[column] != 0;
    for (int column = 0; column < model->columns && terms < most_terms; column++) {
        double value = inequality.coefficients[column];
        if (value == 0 || (length > most_terms && fabs(values[column]) <= DEFAULT_TOLERANCE))
            continue;
        terms++;
        write_text(&text, value < 0 ? (terms > 1 ? " - " : "-") : (terms > 1 ? " + " : ""));
        if (fabs(value) != 1)
            write_number(&text, "", fabs(value), " ");
        write_column(&text, model, column);
    }
    if (terms < length)
        write_number(&text, terms > 0 ? " + (" : "(", length - terms, " more)");
    write_number(&text, " <= ", inequality.rhs + 0.0, "");
    return finish(&text);
}
