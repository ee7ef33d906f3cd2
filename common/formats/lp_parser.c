#include "common/formats/lp_parser.h"

#include <math.h>

#include "common/formats/decimal.h"

void lp_advance_past(LpParser *parser, const LpToken *token)
{
    parser->text->line = token->line;
    parser->text->position = (size_t)(token->text.end - parser->text->bytes);
    parser->token = lp_token_after(token, parser->end_of_text);
    if (!text_may_go_on(parser->text))
        parser->token.kind = LP_END_OF_TEXT;
}

void lp_advance(LpParser *parser)
{
    lp_advance_past(parser, &parser->token);
}

bool lp_unexpected(LpParser *parser, const char *expected)
{
    LpToken token = parser->token;
    parser->text->line = token.line;
    double number;
    if (token.kind == LP_END_OF_TEXT)
        return text_fail(parser->text, "the file ends before End; it may be truncated");
    if (token.kind == LP_QUADRATIC)
        return draft_refuse(parser->draft, FEATURE_QUADRATIC);
    if (token.kind == LP_IMPLIES)
        return text_fail(parser->text, "an indicator constraint has the form 'binary = 1 -> constraint'");
    bool bad_number = token.kind == LP_INVALID && (is_digit(*token.text.start) || *token.text.start == '.');
    if (bad_number || slice_is(token.text, "nan"))
        return text_number(parser->text, token.text, &number);
    return text_fail(parser->text, "expected %s, but found '%.*s'", expected, SHOWN(token.text));
}

static bool is_column(const LpParser *parser, Slice name)
{
    return name_table_find(&parser->draft->column_table, name) != NO_SUCH_NAME;
}

/* Any keyword may be a name. The token after it usually tells which it is, and failing that, its layout. */
LpSection lp_section_ahead(const LpParser *parser, LpToken *last)
{
    const LpToken *token = &parser->token;
    LpSection section = lp_keyword(token, parser->end_of_text, last);
    if (section == LP_NO_SECTION || parser->section == LP_NO_SECTION || last->text.end != token->text.end)
        return section;
    LpToken next = lp_token_after(last, parser->end_of_text);
    bool in_objective = parser->section <= LP_MAXIMIZE, known = is_column(parser, token->text);
    if (section <= LP_MAXIMIZE)
        return token->starts_line && next.starts_line && !known ? section : LP_NO_SECTION;
    if (next.kind == LP_COLON)
        return section == LP_CONSTRAINTS && in_objective ? section : LP_NO_SECTION;
    if (next.kind == LP_COMPARISON ||
        (parser->section == LP_BOUNDS && slice_is(next.text, "free") && !next.starts_line))
        return LP_NO_SECTION;
    if (next.kind == LP_SIGN && !next.starts_line &&
        (in_objective ? !token->starts_line : known || section != LP_BOUNDS))
        return LP_NO_SECTION;
    if (!known || parser->section < LP_GENERALS || next.kind == LP_END_OF_TEXT)
        return section;
    bool stands_out = token->text.start[-1] == '\n' && next.starts_line;
    return stands_out && section != LP_END ? section : LP_NO_SECTION;
}

bool lp_statement_ahead(const LpParser *parser)
{
    LpToken last;
    return parser->token.kind != LP_END_OF_TEXT && lp_section_ahead(parser, &last) == LP_NO_SECTION;
}

static double take_signs(LpParser *parser)
{
    double sign = 1;
    for (; parser->token.kind == LP_SIGN; lp_advance(parser))
        sign *= parser->token.value;
    return sign;
}

static bool is_infinity(const LpToken *token)
{
    return token->kind == LP_NAME && slice_is(token->text, "inf|infinity");
}

bool lp_read_limit(LpParser *parser, double *value)
{
    double sign = take_signs(parser);
    if (parser->token.kind != LP_NUMBER && !is_infinity(&parser->token))
        return lp_unexpected(parser, "a number");
    *value = sign * (parser->token.kind == LP_NUMBER ? parser->token.value : INFINITY) + 0.0;
    lp_advance(parser);
    return true;
}

bool lp_take_column(LpParser *parser, int *column)
{
    LpToken name = parser->token;
    *column = name_table_find(&parser->draft->column_table, name.text);
    if (name.kind != LP_NAME || (*column == NO_SUCH_NAME && slice_is(name.text, "nan")))
        return lp_unexpected(parser, "the name of a variable");
    if (*column == NO_SUCH_NAME) {
        draft_warn(parser->draft, DOUBT_UNUSED_COLUMN, name.line,
                   "'%.*s' is in no constraint and not in the objective", SHOWN(name.text));
        *column = draft_add_column(parser->draft, name.text);
    } else {
        note_mention(&parser->mentions, *column, name.line, ANYWHERE_ELSE);
    }
    lp_advance(parser);
    return true;
}

bool lp_label_ahead(const LpParser *parser)
{
    Slice name;
    LpToken colon;
    return lp_label(&parser->token, &name, &colon);
}

/* Is the next token the variable of the number before it? */
static bool variable_follows(const LpParser *parser, bool may_span_lines)
{
    if (parser->token.kind != LP_NAME)
        return false;
    if (parser->token.starts_line)
        return may_span_lines && !lp_label_ahead(parser) && lp_statement_ahead(parser);
    return may_span_lines ||
           (!lp_label_ahead(parser) && (lp_statement_ahead(parser) || is_column(parser, parser->token.text)));
}

/* Among terms, a lone 2d1 is twice d1, as other readers have it, and 2e1 is 20, as all have it. Either may
 * not be what was meant. */
static void reconsider_constant(LpParser *parser, LpToken number, double *value)
{
    const char *letter = number.text.start;
    while (letter < number.text.end && (is_digit(*letter) || *letter == '.'))
        letter++;
    if (letter == number.text.end || (lower_case(*letter) == 'e' && !is_digit(letter[1])))
        return;
    Slice whole = number.text;
    if (lower_case(*letter) == 'd') {
        number.text.end = scan_decimal((Slice){number.text.start, letter}, value);
        lp_advance_past(parser, &number);
        if (is_column(parser, parser->token.text))
            return;
    }
    draft_warn(parser->draft, DOUBT_EXPONENT, number.line, "'%.*s' is read as %s", SHOWN(whole),
               lower_case(*letter) == 'd' ? "a coefficient and a name"
                                          : "a constant; put a space before a name");
}

static bool add_variable(LpParser *parser, int row, double coefficient, Placing placing)
{
    int column = draft_find_or_add_column(parser->draft, parser->token.text);
    note_mention(&parser->mentions, column, parser->token.line, placing);
    lp_advance(parser);
    if (parser->token.kind == LP_TIMES) {
        lp_advance(parser);
        return parser->token.kind == LP_NAME
                   ? draft_refuse(parser->draft, FEATURE_QUADRATIC)
                   : text_fail(parser->text, "a coefficient goes before its variable");
    }
    return row == LP_OBJECTIVE_ROW ? draft_add_cost(parser->draft, column, coefficient)
                                   : draft_add_entry(parser->draft, row, column, coefficient);
}

static bool read_term(LpParser *parser, int row, double factor, bool may_span_lines, LpSum *sum)
{
    double sign = take_signs(parser), value = 1;
    LpToken first = parser->token;
    bool is_word_for_number = first.kind == LP_NAME && !is_digit(first.text.end[-1]) &&
                              slice_is(first.text, "inf|infinity|nan") &&
                              (factor < 0 || !is_column(parser, first.text));
    if (first.kind != LP_NAME || is_word_for_number) {
        if (!lp_read_limit(parser, &value))
            return false;
        if (parser->token.kind == LP_TIMES) {
            lp_advance(parser);
            if (parser->token.kind != LP_NAME)
                return lp_unexpected(parser, "a variable");
        } else if (!variable_follows(parser, may_span_lines)) {
            const char *next = parser->token.text.start;
            if (first.kind == LP_NUMBER && factor > 0)
                reconsider_constant(parser, first, &value);
            if (parser->token.text.start == next) {
                sum->constant += sign * value;
                return true;
            }
        }
    }
    sum->has_variables = true;
    Placing on_right = first.kind == LP_NAME ? ALONE_ON_RIGHT : AFTER_NUMBER_ON_RIGHT;
    return add_variable(parser, row, factor * sign * value, factor < 0 ? on_right : ANYWHERE_ELSE);
}

bool lp_read_sum(LpParser *parser, int row, double factor, LpSumExtent extent, LpSum *sum)
{
    *sum = (LpSum){.is_empty = true};
    for (;; sum->is_empty = false) {
        bool may_span_lines =
            extent == LP_SPANS_LINES || (extent == LP_CONSTANT_ENDS_WITH_LINE && sum->has_variables);
        LpTokenKind kind = parser->token.kind;
        bool continues = sum->is_empty ? kind <= LP_SIGN && lp_statement_ahead(parser)
                                       : kind == LP_SIGN && (may_span_lines || !parser->token.starts_line);
        if (!continues)
            return true;
        if (!read_term(parser, row, factor, may_span_lines, sum) || !draft_check_size(parser->draft))
            return false;
    }
}
