#include "common/formats/lp_entities.h"

bool lp_condition_ahead(const LpParser *parser)
{
    static const LpTokenKind pattern[] = {LP_NAME, LP_COMPARISON, LP_NUMBER, LP_IMPLIES};
    LpToken token = parser->token;
    for (int k = 0; k < COUNT_OF(pattern); k++, token = lp_token_after(&token, parser->end_of_text))
        if (token.kind != pattern[k] || (token.kind == LP_COMPARISON && token.value != 0))
            return false;
    return true;
}

bool lp_read_condition(LpParser *parser, int row)
{
    int column = draft_find_or_add_column(parser->draft, parser->token.text);
    note_mention(&parser->mentions, column, parser->token.line, ANYWHERE_ELSE);
    lp_advance(parser);
    lp_advance(parser);
    double value = parser->token.value;
    lp_advance(parser);
    if (*parser->token.text.start == '<')
        return draft_refuse(parser->draft, FEATURE_EQUIVALENCE);
    lp_advance(parser);
    return draft_add_indicator(parser->draft, row, column, value);
}

/* If `S1::` begins at the token, gives its last colon. */
static bool is_set_heading(const LpParser *parser, const LpToken *type, LpToken *last)
{
    LpToken colon = lp_token_after(type, parser->end_of_text);
    *last = lp_token_after(&colon, parser->end_of_text);
    return is_set_type(type->text) && colon.kind == LP_COLON && last->kind == LP_COLON;
}

bool lp_read_set_part(LpParser *parser)
{
    Draft *draft = parser->draft;
    LpToken type = parser->token, colon, last;
    Slice name = {0};
    if (!is_set_heading(parser, &type, &last) && lp_label(&parser->token, &name, &colon))
        type = lp_token_after(&colon, parser->end_of_text);
    if (is_set_heading(parser, &type, &last)) {
        draft_open_set(draft, type.text, name);
        lp_advance_past(parser, &last);
        return true;
    }
    if (draft->entities.sets.count == 0)
        return lp_unexpected(parser, "a set, such as 'name: S1:: x:1 y:2'");
    int column;
    double weight = 0;
    if (!lp_take_column(parser, &column))
        return false;
    if (parser->token.kind != LP_COLON)
        return lp_unexpected(parser, "a colon and the member's weight");
    lp_advance(parser);
    return lp_read_limit(parser, &weight) &&
           draft_add_member(draft, &array_last(&draft->entities.sets), column, weight);
}
