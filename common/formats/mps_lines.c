#include "common/formats/mps_lines.h"

#include "common/formats/characters.h"
#include "common/formats/decimal.h"

#define CARD_WIDTH 72 /* a fixed line may carry a sequence number after this */

static const struct {
    const char *keywords;
    MpsSection section;
} headings[] = {
    {"name", MPS_NAME},
    {"objsense|objsens|objsence", MPS_OBJSENSE},
    {"objname", MPS_OBJNAME},
    {"refrow", MPS_REFROW},
    {"rows|lazycons", MPS_ROWS},
    {"usercuts", MPS_USERCUTS},
    {"columns", MPS_COLUMNS},
    {"rhs", MPS_RHS},
    {"ranges", MPS_RANGES},
    {"bounds", MPS_BOUNDS},
    {"sos|sets", MPS_SOS},
    {"indicators", MPS_INDICATORS},
    {"quadobj|qmatrix|qsection|qcmatrix|quads", MPS_QUADRATIC},
    {"csection|gencons|pwlobj|pwlnam|pwlcon", MPS_GENERAL},
    {"endata", MPS_ENDATA},
};

void mps_split_line(Slice text, MpsLine *line)
{
    line->text = text;
    line->count = *text.start == '*' ? 0 : split_words(text, line->words, MPS_MOST_WORDS);
    if (line->count > 0 && mps_begins_like_comment(line->words[0]) &&
        (slice_length(line->words[0]) == 1 || line->count == 1))
        line->count = 0;
}

static bool holds_values(const MpsLine *line)
{
    double number;
    return line->count > 1 && !mps_begins_like_comment(line->words[1]) &&
           (parse_number(line->words[line->count > 2 ? 2 : 1], &number) ||
            slice_is(line->words[1], "'marker'"));
}

/* Data may start in the first column, a heading may be indented, and a name may be a keyword. */
MpsSection mps_section_opened(const MpsLine *line, MpsSection current)
{
    bool indented = line->words[0].start != line->text.start;
    if (indented && (current >= MPS_ROWS ? line->count > 1 : current >= MPS_OBJNAME))
        return MPS_START;
    if (current >= MPS_COLUMNS && current <= MPS_RANGES && holds_values(line) &&
        !slice_is(line->words[0], "csection"))
        return MPS_START;
    for (int k = 0; k < COUNT_OF(headings); k++)
        if (slice_is(line->words[0], headings[k].keywords))
            return headings[k].section;
    return MPS_START;
}

/* A word that begins with $ or * opens a comment, unless it is a name that the section may refer to. */
static bool opens_comment(const Draft *draft, MpsSection section, Slice word)
{
    return mps_begins_like_comment(word) &&
           (section < MPS_COLUMNS ||
            name_table_find(section == MPS_BOUNDS ? &draft->column_table : &draft->row_table, word) ==
                NO_SUCH_NAME);
}

static bool fail_on_shape(Draft *draft, MpsSection section, const MpsLine *line)
{
    const char *shape = section < MPS_COLUMNS   ? "a row type and a name"
                        : section == MPS_BOUNDS ? "a bound type, a set, a column and a value"
                                                : "a name, then one or two rows with their values";
    Slice text = slice_trim(line->text);
    return text_fail(draft->text, "expected %s, but found '%.*s'", shape, SHOWN(text));
}

/* After the type come [set] column [value]. */
static void assign_bound_fields(const Draft *draft, const Slice *words, int count, MpsFields *fields)
{
    bool has_set = count == 4;
    if (count == 3) {
        double number;
        bool second_is_column = name_table_find(&draft->column_table, words[2]) != NO_SUCH_NAME;
        bool needs_no_value =
            slice_is(words[0], "fr|mi|pl|bv") ||
            (slice_is(words[0], "sc|si") && name_table_find(&draft->column_table, words[1]) == NO_SUCH_NAME);
        has_set = !parse_number(words[2], &number) ? needs_no_value || second_is_column
                                                   : needs_no_value && second_is_column;
    }
    fields->type = words[0];
    if (has_set)
        fields->owner = words[1];
    fields->pairs[0].name = words[1 + has_set];
    if (count > 2 + has_set)
        fields->pairs[0].value = words[2 + has_set];
}

/* A line of values with an even number of words has left out its first name. */
static bool omits_owner(const Draft *draft, const Slice *words, int count)
{
    double number;
    return count % 2 == 0 &&
           (parse_number(words[1], &number) || name_table_find(&draft->row_table, words[0]) != NO_SUCH_NAME);
}

bool mps_free_fields(Draft *draft, MpsSection section, const MpsLine *line, MpsFields *fields)
{
    const Slice *words = line->words;
    int count = line->count;
    for (int k = count - 1; k >= 2; k--)
        if (opens_comment(draft, section, words[k]))
            count = k;
    fields->type = fields->owner = fields->pairs[0].value = fields->pairs[1].name = fields->pairs[1].value =
        (Slice){0};
    if (count < 2 || count > (section < MPS_COLUMNS ? 2 : section == MPS_BOUNDS ? 4 : 5))
        return fail_on_shape(draft, section, line);
    if (section < MPS_COLUMNS) {
        fields->type = words[0];
        fields->owner = words[1];
    } else if (section == MPS_BOUNDS) {
        assign_bound_fields(draft, words, count, fields);
    } else {
        int next = 0;
        if (!omits_owner(draft, words, count))
            fields->owner = words[next++];
        for (int pair = 0; next < count; pair++) {
            fields->pairs[pair].name = words[next++];
            if (next < count)
                fields->pairs[pair].value = words[next++];
        }
    }
    return true;
}

/* Some writers pad a name by its bytes, and others by its characters. */
typedef enum { BY_BYTES, BY_CHARACTERS } Padding;

static const char *skip_columns(Slice text, size_t count, Padding padding)
{
    if (padding == BY_BYTES)
        return count < slice_length(text) ? text.start + count : text.end;
    const char *at = text.start;
    for (; count > 0 && at < text.end; count--)
        at += character_at(at).length;
    return at;
}

/* Columns first to last of a line, counted from 1 as on a card. */
static Slice card_columns(Slice text, size_t first, size_t last, Padding padding)
{
    return slice_trim((Slice){skip_columns(text, first - 1, padding), skip_columns(text, last, padding)});
}

static bool split_card(Draft *draft, MpsSection section, Slice text, Padding padding, MpsFields *fields)
{
    /* A value may spill into the blanks after it; a name may not. */
    static const struct {
        size_t first, last;
    } places[] = {{2, 3}, {5, 12}, {15, 22}, {25, 38}, {40, 47}, {50, CARD_WIDTH}};
    Slice found[COUNT_OF(places)] = {{0}};
    size_t covered = 0;
    for (int k = 0; k < COUNT_OF(places); covered = places[k++].last) {
        if (!slice_is_empty(card_columns(text, covered + 1, places[k].first - 1, padding)))
            return false;
        Slice field = card_columns(text, places[k].first, places[k].last, padding);
        if (k >= 2 && opens_comment(draft, section, field))
            break;
        if (!slice_is_empty(field) && k >= (section < MPS_COLUMNS ? 2 : section == MPS_BOUNDS ? 4 : 6))
            return false;
        found[k] = field;
    }
    bool typed = section < MPS_COLUMNS || section == MPS_BOUNDS;
    bool overflows =
        !slice_is_empty(card_columns(text, CARD_WIDTH, CARD_WIDTH, padding)) && !slice_is_empty(found[5]);
    if (typed == slice_is_empty(found[0]) || slice_is_empty(found[section < MPS_COLUMNS ? 1 : 2]) ||
        overflows)
        return false;
    *fields = (MpsFields){found[0], found[1], {{found[2], found[3]}, {found[4], found[5]}}};
    return true;
}

static bool lacks_value(const MpsFields *fields, int pair)
{
    return !slice_is_empty(fields->pairs[pair].name) && slice_is_empty(fields->pairs[pair].value);
}

bool mps_fixed_fields(Draft *draft, MpsSection section, const MpsLine *line, MpsFields *fields)
{
    if (split_card(draft, section, line->text, BY_BYTES, fields) &&
        (section == MPS_BOUNDS || !(lacks_value(fields, 0) || lacks_value(fields, 1))))
        return true;
    return split_card(draft, section, line->text, BY_CHARACTERS, fields) ||
           fail_on_shape(draft, section, line);
}
