/* The sections and statements of the CPLEX LP format. docs/formats.md lists the choices made where dialects
 * disagree. */
#include "common/base/numerics.h"
#include "common/formats/encoding.h"
#include "common/formats/lp_entities.h"

typedef struct {
    long upper_line, binary_line; /* 0 if there is none */
    bool has_lower;
} ColumnFacts;

typedef struct {
    LpParser parser;
    ARRAY(ColumnFacts) columns; /* grows on demand */
    IntArray repeated_rows;     /* each has its own copy of a name that is taken */
} LpReader;

static Slice take_label(LpParser *parser)
{
    Slice name = {0};
    LpToken colon, last;
    LpToken first = parser->token;
    if (!lp_statement_ahead(parser) || !lp_label(&first, &name, &colon))
        return name;
    lp_advance_past(parser, &colon);
    if (parser->token.starts_line && lp_keyword(&first, parser->end_of_text, &last) > LP_CONSTRAINTS)
        draft_warn(parser->draft, DOUBT_KEYWORD_LABEL, first.line,
                   "'%.*s:' names a row; a section's keyword takes no colon", SHOWN(name));
    return name;
}

static bool read_objective(LpParser *parser)
{
    Slice rest = {parser->token.text.start, parser->end_of_text};
    if (slice_is(take_word(&rest), "multi-objectives"))
        return draft_refuse(parser->draft, FEATURE_SEVERAL_OBJECTIVES);
    Slice name = take_label(parser);
    if (!slice_is_empty(name))
        parser->draft->builder.objective_name = slice_copy(name);
    LpSum sum;
    return lp_read_sum(parser, LP_OBJECTIVE_ROW, 1, LP_SPANS_LINES, &sum) &&
           draft_add_constant(parser->draft, sum.constant) &&
           (!lp_statement_ahead(parser) || lp_unexpected(parser, "+, - or Subject To"));
}

static int add_row(LpReader *reader, Slice name)
{
    Draft *draft = reader->parser.draft;
    if (slice_is_empty(name) || name_table_find(&draft->row_table, name) == NO_SUCH_NAME)
        return draft_add_row(draft, name);
    draft_warn(draft, DOUBT_REPEATED_NAME, draft->text->line,
               "a second row is named '%.*s'; it is kept, with its number added to the name", SHOWN(name));
    int row = draft_add_row(draft, (Slice){0});
    draft_row(draft, row)->name = slice_copy(name);
    array_push(&reader->repeated_rows, row);
    return row;
}

/* `direction` is that of a comparison with the limited thing on its left. */
static void apply_limit(double direction, double limit, double *lower, double *upper)
{
    if (direction >= 0)
        *lower = limit;
    if (direction <= 0)
        *upper = limit;
}

static bool take_comparison(LpParser *parser, const char *expected, double *direction)
{
    *direction = parser->token.value;
    if (parser->token.kind != LP_COMPARISON)
        return lp_unexpected(parser, expected);
    lp_advance(parser);
    return true;
}

/* The second half of `limit <= ... <= limit`. */
static bool read_range_end(LpParser *parser, double direction, double *limit)
{
    bool agrees = direction != 0 && parser->token.value == direction;
    lp_advance(parser);
    if (!agrees)
        return text_fail(parser->text, "the comparisons of a range must both be <= or both be >=");
    return lp_read_limit(parser, limit);
}

/* Variables that have only a constant on their left keep their signs; otherwise they move to the left. */
static bool read_inequality(LpParser *parser, int row)
{
    LpSum left, right;
    double direction;
    if (!lp_read_sum(parser, row, 1, LP_SPANS_LINES, &left) ||
        !take_comparison(parser, "+, - or a comparison", &direction))
        return false;
    bool reversed = !left.has_variables && !left.is_empty;
    if (!lp_read_sum(parser, row, reversed ? 1 : -1,
                     reversed ? LP_CONSTANT_ENDS_WITH_LINE : LP_ENDS_WITH_LINE, &right))
        return false;
    if (right.is_empty)
        return lp_unexpected(parser, "a right-hand side");
    bool ranged = reversed && parser->token.kind == LP_COMPARISON;
    reversed = ranged || (reversed && right.has_variables);
    LpSum inner = reversed ? right : left, outer = reversed ? left : right;
    if (!(fabs(inner.constant) < INFINITE_INPUT) || isnan(outer.constant) ||
        (outer.has_variables && isinf(outer.constant)))
        return text_fail(parser->text, "a constant among the terms must be below 1e20 in size");
    BuilderRow *sides = draft_row(parser->draft, row);
    apply_limit(reversed ? -direction : direction, outer.constant - inner.constant, &sides->lower,
                &sides->upper);
    if (ranged) {
        double limit = 0;
        if (!read_range_end(parser, direction, &limit))
            return false;
        apply_limit(direction, limit - inner.constant, &sides->lower, &sides->upper);
    }
    return draft_check_bounds(parser->draft, sides->lower, sides->upper);
}

/* Our writer gives a ranged row as two constraints. Unless they were edited apart, they become one again. */
static void join_range(ModelBuilder *builder, int first_entry)
{
    int row = builder->rows.count - 1, length = builder->entries.count - first_entry;
    BuilderRow *sides = &builder->rows.items[row];
    if (row == 0 || sides->name || isfinite(sides->upper) || isfinite(sides[-1].lower) ||
        first_entry < length)
        return;
    const BuilderEntry *entries = builder->entries.items;
    int twin = first_entry - length;
    if (twin > 0 && entries[twin - 1].row == row - 1)
        return;
    for (int k = first_entry; k < builder->entries.count; k++, twin++)
        if (entries[twin].row != row - 1 || entries[twin].column != entries[k].column ||
            entries[twin].value != entries[k].value)
            return;
    sides[-1].lower = sides->lower;
    builder->rows.count--;
    builder->entries.count = first_entry;
}

static bool read_constraint(LpReader *reader)
{
    LpParser *parser = &reader->parser;
    Slice gap = {parser->text->bytes + parser->text->position, parser->token.text.start};
    int first_entry = parser->draft->builder.entries.count;
    int row = add_row(reader, take_label(parser));
    bool has_condition = lp_condition_ahead(parser);
    if (!has_condition && parser->section == LP_GENERAL_CONSTRAINTS)
        return draft_refuse(parser->draft, FEATURE_GENERAL_CONSTRAINT);
    if ((has_condition && !lp_read_condition(parser, row)) || !read_inequality(parser, row))
        return false;
    const DraftEntities *entities = &parser->draft->entities;
    bool near_indicator = entities->indicators.count > 0 && array_last(&entities->indicators).row >= row - 1;
    if (!near_indicator && slices_equal(slice_trim(gap), slice_of(LP_RANGE_COMMENT)))
        join_range(&parser->draft->builder, first_entry);
    return parser->token.starts_line || !lp_statement_ahead(parser) || lp_label_ahead(parser) ||
           lp_unexpected(parser, "the end of the constraint");
}

static ColumnFacts *facts_of(LpReader *reader, int column)
{
    while (reader->columns.count <= column)
        array_push(&reader->columns, (ColumnFacts){0});
    return &reader->columns.items[column];
}

static bool set_bound(LpReader *reader, int column, double direction, double limit)
{
    Draft *draft = reader->parser.draft;
    BuilderColumn *bounds = draft_column(draft, column);
    apply_limit(direction, limit, &bounds->lower, &bounds->upper);
    facts_of(reader, column)->has_lower |= direction >= 0;
    if (direction <= 0)
        facts_of(reader, column)->upper_line = draft->text->line;
    return draft_check_bounds(draft, bounds->lower, bounds->upper);
}

static bool read_bound_from_limit(LpReader *reader)
{
    LpParser *parser = &reader->parser;
    double limit = 0, direction;
    int column;
    if (!lp_read_limit(parser, &limit) || !take_comparison(parser, "a comparison", &direction) ||
        !lp_take_column(parser, &column) || !set_bound(reader, column, -direction, limit))
        return false;
    return parser->token.kind != LP_COMPARISON ||
           (read_range_end(parser, direction, &limit) && set_bound(reader, column, direction, limit));
}

static bool read_bound_from_name(LpReader *reader)
{
    LpParser *parser = &reader->parser;
    double limit = 0, direction;
    int column;
    if (!lp_take_column(parser, &column))
        return false;
    if (slice_is(parser->token.text, "free")) {
        lp_advance(parser);
        return set_bound(reader, column, 1, -INFINITY) && set_bound(reader, column, -1, INFINITY);
    }
    return take_comparison(parser, "a comparison or 'free'", &direction) && lp_read_limit(parser, &limit) &&
           set_bound(reader, column, direction, limit);
}

static bool read_bound(LpReader *reader)
{
    const LpToken *token = &reader->parser.token;
    bool named = token->kind == LP_NAME &&
                 (!slice_is(token->text, "inf|infinity") ||
                  name_table_find(&reader->parser.draft->column_table, token->text) != NO_SUCH_NAME);
    return named ? read_bound_from_name(reader) : read_bound_from_limit(reader);
}

static bool read_listed_column(LpReader *reader)
{
    LpParser *parser = &reader->parser;
    Slice name = parser->token.text;
    int column;
    if (parser->token.kind == LP_NAME && (name.end[-1] == ',' || name.end[-1] == ';') &&
        name_table_find(&parser->draft->column_table, name) == NO_SUCH_NAME)
        return lp_unexpected(parser, "names with only blanks between them");
    if (!lp_take_column(parser, &column))
        return false;
    if (parser->section == LP_SEMICONTINUOUS)
        draft_add_semicontinuous(parser->draft, column);
    else
        draft_column(parser->draft, column)->integer = true;
    if (parser->section == LP_BINARIES)
        facts_of(reader, column)->binary_line = parser->text->line;
    return true;
}

static bool read_statement(LpReader *reader)
{
    LpParser *parser = &reader->parser;
    parser->text->line = parser->token.line;
    switch (parser->section) {
    case LP_BOUNDS:
        return read_bound(reader);
    case LP_GENERALS:
    case LP_BINARIES:
    case LP_SEMICONTINUOUS:
        return read_listed_column(reader);
    case LP_SOS:
        return lp_read_set_part(parser);
    default:
        return read_constraint(reader);
    }
}

static bool open_section(LpParser *parser)
{
    LpToken first = parser->token, last;
    LpSection section = lp_section_ahead(parser, &last);
    bool is_objective = section == LP_MINIMIZE || section == LP_MAXIMIZE;
    if (parser->section == LP_NO_SECTION && !is_objective)
        return lp_unexpected(parser, "Minimize or Maximize");
    if (section == LP_NO_SECTION)
        return lp_unexpected(parser, "a section");
    lp_advance_past(parser, &last);
    if (parser->section != LP_NO_SECTION && is_objective)
        return draft_refuse(parser->draft, FEATURE_SEVERAL_OBJECTIVES);
    if (parser->section >= LP_GENERALS && section != LP_END &&
        name_table_find(&parser->draft->column_table, first.text) != NO_SUCH_NAME)
        draft_warn(parser->draft, DOUBT_KEYWORD_LABEL, first.line,
                   "'%.*s' opens a section here; indent it if it is the variable", SHOWN(first.text));
    if (parser->token.kind == LP_COLON)
        lp_advance(parser);
    parser->section = section;
    parser->draft->builder.maximize |= section == LP_MAXIMIZE;
    return !is_objective || read_objective(parser);
}

static void settle_bounds(LpReader *reader)
{
    Draft *draft = reader->parser.draft;
    for (int column = 0; column < reader->columns.count; column++) {
        ColumnFacts facts = reader->columns.items[column];
        BuilderColumn *bounds = draft_column(draft, column);
        if (facts.binary_line) {
            if (bounds->lower < 0 || bounds->lower > 1 || (facts.upper_line && bounds->upper > 1))
                draft_warn(draft, DOUBT_BINARY_BOUNDS, facts.binary_line,
                           "the binary '%s' has a bound outside [0, 1]; it must meet both", bounds->name);
            bounds->lower = larger(bounds->lower, 0);
            bounds->upper = smaller(bounds->upper, 1);
        }
        if (bounds->upper < 0 && !facts.has_lower)
            draft_warn(
                draft, DOUBT_NEGATIVE_UPPER, facts.upper_line,
                "'%s' has a negative upper bound and the default lower bound 0, so the model is infeasible",
                bounds->name);
    }
}

static void rename_repeated_rows(LpReader *reader)
{
    Draft *draft = reader->parser.draft;
    for (int k = 0; k < reader->repeated_rows.count; k++) {
        int row = reader->repeated_rows.items[k];
        char *repeated = draft_row(draft, row)->name;
        draft_row(draft, row)->name = unused_name(&draft->row_table, repeated, row + 1);
        name_table_add(&draft->row_table, draft_row(draft, row)->name, row);
        free(repeated);
    }
}

static void read_name_comment(Draft *draft, Slice comments)
{
    const char *name =
        memmem(comments.start, slice_length(comments), LP_NAME_COMMENT, strlen(LP_NAME_COMMENT));
    if (name)
        draft->builder.name =
            slice_copy(slice_trim((Slice){name + strlen(LP_NAME_COMMENT), strchrnul(name, '\n')}));
}

static bool read_sections(LpReader *reader)
{
    LpParser *parser = &reader->parser;
    while (open_section(parser)) {
        if (parser->section == LP_END)
            return parser->token.kind == LP_END_OF_TEXT || lp_unexpected(parser, "nothing after End");
        while (lp_statement_ahead(parser))
            if (!read_statement(reader) || !draft_check_size(parser->draft))
                return false;
    }
    return false;
}

bool parse_lp(Draft *draft)
{
    Text *text = draft->text;
    text_rewind(text);
    Slice all = {text->bytes, text->bytes + text->size};
    read_name_comment(draft, (Slice){all.start, lp_first_token(all).text.start});
    text->size = replace_everywhere(text->bytes, text->size, "≤", "<=");
    text->size = replace_everywhere(text->bytes, text->size, "≥", ">=");
    all.end = text->bytes + text->size;
    LpReader reader = {.parser = {draft, text, all.end, lp_first_token(all), LP_NO_SECTION, {0}}};
    bool good = read_sections(&reader) && !text->stopped;
    if (good) {
        warn_of_slips(&reader.parser.mentions, draft);
        settle_bounds(&reader);
        rename_repeated_rows(&reader);
        good = draft_settle_entities(draft);
    }
    array_free(&reader.parser.mentions);
    array_free(&reader.columns);
    array_free(&reader.repeated_rows);
    return good;
}
