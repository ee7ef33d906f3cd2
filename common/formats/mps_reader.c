/* The meaning of the sections of MPS. docs/formats.md lists the choices made where dialects disagree. */
#include "common/base/numerics.h"
#include "common/formats/decimal.h"
#include "common/formats/mps_bounds.h"
#include "common/formats/mps_entities.h"

enum { OBJECTIVE_ROW = -2 }; /* in the table of rows */

typedef struct {
    long double range; /* its extra digits let any two doubles be the sides of a row */
    double rhs;
    char type; /* 'n', 'l', 'g' or 'e' */
    bool has_rhs, has_range;
} RowFacts;

/* RHS, RANGES and BOUNDS may each hold several named sets, of which the first counts. */
typedef struct {
    Slice first, current;
} SetChoice;

typedef struct {
    Draft *draft;
    Text *text;
    bool (*find_fields)(Draft *draft, MpsSection section, const MpsLine *line, MpsFields *fields);
    MpsSection section;
    ARRAY(RowFacts) rows;
    IntArray last_columns; /* of each row; apart from the rest, to stay in the cache */
    MpsColumns columns;
    SetChoice sets;
    SetMarkers set_markers;
    Slice objective_name; /* from OBJNAME */
    Slice column_name;
    int column;
    bool in_integer_markers, has_columns, has_sides, has_sense;
    long maximize_comment_line;
} MpsReader;

static bool read_sense(MpsReader *reader, Slice word)
{
    reader->has_sense = true;
    reader->draft->builder.maximize = slice_is(word, "max|maximize|maximise|maximum");
    return reader->draft->builder.maximize || slice_is(word, "min|minimize|minimise|minimum") ||
           text_fail(reader->text, "the objective sense must be MAX or MIN, not '%.*s'", SHOWN(word));
}

static bool read_objective_name(MpsReader *reader, Slice name)
{
    reader->objective_name = slice_trim(name);
    reader->section = MPS_NAME;
    return reader->draft->row_table.count == 0 || text_fail(reader->text, "OBJNAME must come before ROWS");
}

static bool read_row(MpsReader *reader, const MpsFields *fields)
{
    Draft *draft = reader->draft;
    Slice name = fields->owner;
    if (!slice_is(fields->type, "n|l|g|e"))
        return text_fail(reader->text, "the row type must be N, L, G or E, not '%.*s'", SHOWN(fields->type));
    if (name_table_find(&draft->row_table, name) != NO_SUCH_NAME)
        return text_fail(reader->text, "the row '%.*s' is declared twice", SHOWN(name));
    char type = lower_case(*fields->type.start);
    if (type == 'n' && slice_is(name, "'marker'")) /* MPSX wants it declared */
        return true;
    if (type == 'n' && slice_is_empty(reader->objective_name) && draft->builder.objective_name)
        draft_warn(draft, DOUBT_SEVERAL_OBJECTIVES, reader->text->line,
                   "the N row '%.*s' is a free row; the objective is the first, '%s'", SHOWN(name),
                   draft->builder.objective_name);
    if (type == 'n' && !draft->builder.objective_name &&
        (slice_is_empty(reader->objective_name) || slices_equal(name, reader->objective_name))) {
        draft->builder.objective_name = slice_copy(name);
        name_table_add(&draft->row_table, draft->builder.objective_name, OBJECTIVE_ROW);
        return true;
    }
    draft_add_row(draft, name);
    array_push(&reader->rows, (RowFacts){.type = type});
    array_push(&reader->last_columns, -1);
    return true;
}

static Slice unquoted(Slice word)
{
    bool quoted = slice_length(word) > 2 && (*word.start == '\'' || *word.start == '"' || *word.start == '`');
    return quoted ? (Slice){word.start + 1, word.end - (strchr("'\"`", word.end[-1]) != NULL)} : word;
}

/* Returns the word that follows 'MARKER', or an empty one. Without its quotes, MARKER may be a row. */
static Slice marker_kind(const MpsReader *reader, const MpsLine *line)
{
    for (int k = 0; k + 1 < line->count && (k == 0 || !mps_begins_like_comment(line->words[k])); k++) {
        Slice word = line->words[k];
        if (is_digit(word.end[-1]) || !slice_is(unquoted(word), "marker"))
            continue;
        Slice kind = unquoted(line->words[k + 1]);
        if (name_table_find(&reader->draft->row_table, line->words[k + 1]) == NO_SUCH_NAME &&
            (slice_is(kind, "intorg|intend|setorg|setend|sosorg|sosend") ||
             slice_length(word) > strlen("marker")))
            return kind;
    }
    return (Slice){0};
}

static bool read_marker(MpsReader *reader, const MpsLine *line, Slice kind)
{
    if (slice_is(kind, "setorg|setend|sosorg|sosend"))
        return mps_read_set_marker(reader->draft, &reader->set_markers, line, kind);
    if (reader->in_integer_markers == slice_is(kind, "intorg"))
        draft_warn(reader->draft, DOUBT_SLIP, reader->text->line,
                   "the marker changes nothing; is an '%s' missing before it?",
                   reader->in_integer_markers ? "INTEND" : "INTORG");
    reader->in_integer_markers = slice_is(kind, "intorg");
    return slice_is(kind, "intorg|intend") ||
           text_fail(reader->text, "the marker must be 'INTORG' or 'INTEND', or those of a set, not '%.*s'",
                     SHOWN(kind));
}

static bool select_column(MpsReader *reader, Slice name)
{
    if (slice_is_empty(name))
        return reader->column >= 0 || text_fail(reader->text, "the first column has no name");
    if (slices_equal(name, reader->column_name))
        return true;
    reader->column_name = name;
    reader->column = name_table_find(&reader->draft->column_table, name);
    if (reader->column == NO_SUCH_NAME) {
        reader->column = draft_add_column(reader->draft, name);
        array_push(&reader->columns, (MpsColumn){.line = reader->text->line});
    } else {
        draft_warn(reader->draft, DOUBT_REPEATED_NAME, reader->text->line,
                   "the column '%.*s' appears again after others; its parts make one column", SHOWN(name));
    }
    draft_column(reader->draft, reader->column)->integer |= reader->in_integer_markers;
    return true;
}

static bool read_coefficient(MpsReader *reader, int row, Slice row_name, double value)
{
    int column = reader->column;
    if (reader->set_markers.open)
        mps_weigh_member(reader->draft, &reader->set_markers, row, value);
    if (row == OBJECTIVE_ROW ? reader->columns.items[column].has_cost
                             : reader->last_columns.items[row] == column)
        draft_warn(reader->draft, DOUBT_REPEATED_VALUE, reader->text->line,
                   "the column '%s' is in the row '%.*s' twice; the values are added",
                   draft_column(reader->draft, column)->name, SHOWN(row_name));
    if (row == OBJECTIVE_ROW) {
        reader->columns.items[column].has_cost = true;
        return draft_add_cost(reader->draft, column, value);
    }
    reader->last_columns.items[row] = column;
    return draft_add_entry(reader->draft, row, column, value);
}

static void set_sides(const RowFacts *facts, BuilderRow *row)
{
    row->lower = facts->type == 'g' || facts->type == 'e' ? facts->rhs : -INFINITY;
    row->upper = facts->type == 'l' || facts->type == 'e' ? facts->rhs : INFINITY;
    if (!facts->has_range || facts->type == 'n')
        return;
    bool finite = fabsl(facts->range) < 2 * INFINITE_INPUT && fabs(facts->rhs) < INFINITE_INPUT;
    if (facts->type == 'g' || (facts->type == 'e' && facts->range > 0))
        row->upper = finite ? (double)(facts->rhs + fabsl(facts->range)) : INFINITY;
    else
        row->lower = finite ? (double)(facts->rhs - fabsl(facts->range)) : -INFINITY;
}

static bool read_objective_constant(MpsReader *reader, double rhs)
{
    if (rhs != 0)
        draft_warn(reader->draft, DOUBT_OBJECTIVE_CONSTANT, reader->text->line,
                   "the right-hand side of the objective is read as a constant of %s; GLPK gives it the "
                   "other sign",
                   format_number(-rhs).text);
    reader->draft->builder.offset = 0;
    return draft_add_constant(reader->draft, -rhs);
}

static bool read_side(MpsReader *reader, int row, Slice word, double value)
{
    if (row == OBJECTIVE_ROW)
        return reader->section == MPS_RANGES || read_objective_constant(reader, value);
    RowFacts *facts = &reader->rows.items[row];
    BuilderRow *sides = draft_row(reader->draft, row);
    bool *given = reader->section == MPS_RHS ? &facts->has_rhs : &facts->has_range;
    if (*given)
        draft_warn(reader->draft, DOUBT_REPEATED_VALUE, reader->text->line,
                   "the row '%s' has a second value in this section; the last one counts", sides->name);
    *given = true;
    if (reader->section == MPS_RHS)
        facts->rhs = value;
    else
        facts->range = parse_long_number(word);
    set_sides(facts, sides);
    return draft_check_bounds(reader->draft, sides->lower, sides->upper);
}

static bool is_in_first_set(MpsReader *reader, Slice name)
{
    SetChoice *sets = &reader->sets;
    if (slice_is_empty(sets->first))
        sets->first = sets->current = name;
    if (!slice_is_empty(name) && !slices_equal(name, sets->current)) {
        sets->current = name;
        if (!slices_equal(name, sets->first))
            draft_warn(reader->draft, DOUBT_SEVERAL_SETS, reader->text->line,
                       "the set '%.*s' is ignored; only the first of a section, '%.*s', counts", SHOWN(name),
                       SHOWN(sets->first));
    }
    return slices_equal(sets->current, sets->first);
}

/* A line of COLUMNS, RHS or RANGES. */
static bool read_values(MpsReader *reader, const MpsFields *fields)
{
    bool in_columns = reader->section == MPS_COLUMNS;
    if (in_columns && !select_column(reader, fields->owner))
        return false;
    if (in_columns && reader->set_markers.open)
        mps_mark_member(reader->draft, &reader->set_markers, reader->column);
    bool counts = in_columns || is_in_first_set(reader, fields->owner);
    for (int k = 0; k < COUNT_OF(fields->pairs); k++) {
        Slice name = fields->pairs[k].name, word = fields->pairs[k].value;
        if (slice_is_empty(name) && slice_is_empty(word))
            continue;
        int row = name_table_find(&reader->draft->row_table, name);
        if (row == NO_SUCH_NAME)
            return text_fail(reader->text, "the row '%.*s' is not declared in ROWS", SHOWN(name));
        double value;
        if (!text_number(reader->text, word, &value))
            return false;
        if (counts &&
            !(in_columns ? read_coefficient(reader, row, name, value) : read_side(reader, row, word, value)))
            return false;
    }
    return true;
}

static bool read_data(MpsReader *reader, const MpsLine *line)
{
    if (reader->section == MPS_OBJSENSE && !reader->has_sense)
        return read_sense(reader, line->words[0]);
    if (reader->section == MPS_OBJNAME)
        return read_objective_name(reader, line->text);
    if (reader->section == MPS_REFROW) {
        reader->set_markers.reference_name = slice_trim(line->text);
        reader->section = MPS_NAME;
        return true;
    }
    if (reader->section == MPS_SOS)
        return mps_read_set_line(reader->draft, line);
    if (reader->section < MPS_ROWS || (line->count == 1 && line->words[0].start == line->text.start))
        return text_fail(reader->text, "'%.*s' is not a section of MPS", SHOWN(line->words[0]));
    if (reader->section == MPS_INDICATORS)
        return mps_read_indicator(reader->draft, line);
    Slice marker = reader->section == MPS_COLUMNS ? marker_kind(reader, line) : (Slice){0};
    if (!slice_is_empty(marker))
        return read_marker(reader, line, marker);
    MpsFields fields;
    if (!reader->find_fields(reader->draft, reader->section, line, &fields))
        return false;
    if (reader->section < MPS_COLUMNS)
        return read_row(reader, &fields);
    if (reader->section == MPS_BOUNDS)
        return mps_read_bound(reader->draft, &reader->columns, &fields,
                              is_in_first_set(reader, fields.owner));
    return read_values(reader, &fields);
}

static bool check_supported(MpsReader *reader, MpsSection section)
{
    switch (section) {
    case MPS_QUADRATIC:
        return draft_refuse(reader->draft, FEATURE_QUADRATIC);
    case MPS_GENERAL:
        return draft_refuse(reader->draft, FEATURE_GENERAL_CONSTRAINT);
    default:
        return true;
    }
}

static bool open_section(MpsReader *reader, MpsSection section, const MpsLine *line)
{
    if (reader->section == MPS_OBJSENSE && !reader->has_sense)
        return text_fail(reader->text, "OBJSENSE is not followed by MAX or MIN");
    if (reader->set_markers.open)
        return text_fail(reader->text, "COLUMNS ends within a set; its closing marker is missing");
    reader->section = section;
    reader->sets = (SetChoice){0};
    reader->has_columns |= section == MPS_COLUMNS;
    reader->has_sides |= section == MPS_RHS;
    Slice argument = slice_trim((Slice){line->words[0].end, line->text.end});
    if (slice_is_empty(argument))
        return true;
    if (section == MPS_NAME && !reader->draft->builder.name)
        reader->draft->builder.name = slice_copy(argument);
    if (mps_begins_like_comment(argument))
        return true;
    if (section == MPS_OBJSENSE)
        return read_sense(reader, line->words[1]);
    if (section >= MPS_ROWS && section <= MPS_BOUNDS && line->count > 2 &&
        !mps_begins_like_comment(line->words[2]))
        return text_fail(reader->text, "'%.*s' opens a section, so the data must begin on the next line",
                         SHOWN(line->words[0]));
    if (section == MPS_REFROW)
        reader->set_markers.reference_name = argument;
    return section != MPS_OBJNAME || read_objective_name(reader, argument);
}

/* Some writers put a quadratic objective after ENDATA. */
static bool read_after_end(MpsReader *reader)
{
    long first_line = 0;
    MpsLine line;
    for (Slice text; text_next_line(reader->text, &text);) {
        mps_split_line(text, &line);
        if (line.count == 0)
            continue;
        MpsSection section = mps_section_opened(&line, MPS_ENDATA);
        if (section == MPS_SOS || section == MPS_INDICATORS)
            return text_fail(reader->text, "this section must come before ENDATA");
        if (!check_supported(reader, section))
            return false;
        first_line = first_line ? first_line : reader->text->line;
    }
    if (first_line)
        draft_warn(reader->draft, DOUBT_IGNORED_TEXT, first_line, "the text after ENDATA is ignored");
    return !reader->text->stopped;
}

static bool read_sections(MpsReader *reader)
{
    MpsLine line;
    for (Slice text; text_next_line(reader->text, &text);) {
        mps_split_line(text, &line);
        if (line.count == 0) {
            if (slice_is(slice_trim(text), "*sense:maximize"))
                reader->maximize_comment_line = reader->text->line;
            continue;
        }
        MpsSection opened = mps_section_opened(&line, reader->section);
        /* A section that is not supported does no harm while it is empty. */
        if (opened != MPS_START ? !open_section(reader, opened, &line)
                                : !check_supported(reader, reader->section) || !read_data(reader, &line))
            return false;
        if (!draft_check_size(reader->draft))
            return false;
        if (opened == MPS_ENDATA)
            return reader->has_columns || text_fail(reader->text, "there is no COLUMNS section");
    }
    return text_fail(reader->text, "the file ends before ENDATA; it may be truncated");
}

static bool complete_model(MpsReader *reader)
{
    Draft *draft = reader->draft;
    if (!slice_is_empty(reader->objective_name) && !draft->builder.objective_name)
        return text_fail(reader->text, "OBJNAME names '%.*s', which is not an N row",
                         SHOWN(reader->objective_name));
    for (int row = 0; row < reader->rows.count; row++)
        set_sides(&reader->rows.items[row], draft_row(draft, row));
    for (int k = 0; k < draft->entities.semicontinuous.count; k++) {
        DraftSemicontinuous item = draft->entities.semicontinuous.items[k];
        const MpsColumn *facts = &reader->columns.items[item.column];
        mps_interpret_semicontinuous(draft, &reader->set_markers, item, facts->has_lower,
                                     facts->has_integer_bound);
    }
    if (!reader->has_sides && slice_is(reader->column_name, "rhs|rhs1"))
        draft_warn(draft, DOUBT_SLIP, reader->columns.items[reader->column].line,
                   "'%.*s' is read as a column; is the heading RHS missing?", SHOWN(reader->column_name));
    mps_apply_default_bounds(draft, &reader->columns);
    if (reader->maximize_comment_line && !reader->has_sense)
        draft_warn(draft, DOUBT_SENSE_COMMENT, reader->maximize_comment_line,
                   "a comment does not set the sense, so the model is minimised; use OBJSENSE MAX");
    return true;
}

static bool parse_mps(MpsReader reader)
{
    reader.text = reader.draft->text;
    reader.column = -1;
    array_reserve(&reader.rows, 1);
    array_reserve(&reader.columns, 1);
    text_rewind(reader.text);
    bool good = read_sections(&reader) && complete_model(&reader) && read_after_end(&reader) &&
                draft_settle_entities(reader.draft);
    array_free(&reader.rows);
    array_free(&reader.last_columns);
    array_free(&reader.columns);
    return good;
}

bool parse_free_mps(Draft *draft)
{
    return parse_mps((MpsReader){.draft = draft, .find_fields = mps_free_fields});
}

bool parse_fixed_mps(Draft *draft)
{
    return parse_mps((MpsReader){.draft = draft, .find_fields = mps_fixed_fields});
}
