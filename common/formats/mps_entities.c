#include "common/formats/mps_entities.h"

#include "common/base/numerics.h"
#include "common/formats/decimal.h"

#define HIGHEST_PRIORITY 2e9

static int find_column(const Draft *draft, Slice name)
{
    return name_table_find(&draft->column_table, name);
}

/* The words before a comment. */
static int word_count(const Draft *draft, const MpsLine *line)
{
    for (int k = 1; k < line->count; k++)
        if (mps_begins_like_comment(line->words[k]) && find_column(draft, line->words[k]) == NO_SUCH_NAME &&
            name_table_find(&draft->row_table, line->words[k]) == NO_SUCH_NAME)
            return k;
    return line->count;
}

/* [type] [name] 'MARKER' 'SETORG' [reference row] */
static bool open_marked_set(Draft *draft, SetMarkers *markers, const MpsLine *line, Slice kind)
{
    int place = 1;
    while (line->words[place].end < kind.end)
        place++;
    bool typed = place > 1 && is_set_type(line->words[0]);
    draft_open_set(draft, typed ? line->words[0] : slice_of("s1"),
                   place - 1 > typed ? line->words[typed] : (Slice){0});
    Slice reference = place + 1 < word_count(draft, line) ? line->words[place + 1] : (Slice){0};
    double number;
    if (slice_is_empty(reference) ||
        (parse_number(reference, &number) && name_table_find(&draft->row_table, reference) == NO_SUCH_NAME))
        reference = markers->reference_name;
    markers->reference_row =
        slice_is_empty(reference) ? NO_SUCH_NAME : name_table_find(&draft->row_table, reference);
    markers->is_hajian_dialect |= slice_is(kind, "setorg");
    return slice_is_empty(reference) || markers->reference_row != NO_SUCH_NAME ||
           text_fail(draft->text, "the reference row '%.*s' is not declared in ROWS", SHOWN(reference));
}

bool mps_read_set_marker(Draft *draft, SetMarkers *markers, const MpsLine *line, Slice kind)
{
    bool opens = slice_is(kind, "setorg|sosorg");
    if (opens == markers->open)
        return text_fail(draft->text, opens ? "a set begins before the last one has ended"
                                            : "a set ends that has not begun");
    markers->open = opens;
    return !opens || open_marked_set(draft, markers, line, kind);
}

void mps_mark_member(Draft *draft, const SetMarkers *markers, int column)
{
    DraftSet *set = &array_last(&draft->entities.sets);
    if (set->members.count == 0 || array_last(&set->members) != column)
        draft_add_member(draft, set, column,
                         markers->reference_row == NO_SUCH_NAME ? set->members.count + 1 : 0);
}

void mps_weigh_member(Draft *draft, const SetMarkers *markers, int row, double value)
{
    if (row == markers->reference_row)
        array_last(&array_last(&draft->entities.sets).weights) += value;
}

/* type [SOS] [name] [priority] */
static bool read_set_heading(Draft *draft, const Slice *words, int count)
{
    double priority = 0;
    int next = 1 + (count > 2 && slice_is(words[1], "sos"));
    DraftSet *set = draft_open_set(draft, words[0], next < count ? words[next] : (Slice){0});
    if (next + 2 < count)
        return text_fail(draft->text, "expected a set's type, name and priority, but found '%.*s' after them",
                         SHOWN(words[next + 2]));
    if (next + 1 < count && !text_number(draft->text, words[next + 1], &priority))
        return false;
    set->priority = (int)clamp(priority, -HIGHEST_PRIORITY, HIGHEST_PRIORITY);
    return true;
}

static bool read_member(Draft *draft, DraftSet *set, Slice name, Slice weight)
{
    const char *colon = memrchr(name.start, ':', slice_length(name));
    if (colon && find_column(draft, name) == NO_SUCH_NAME) {
        weight = colon + 1 < name.end ? (Slice){colon + 1, name.end} : weight;
        name.end = colon;
    }
    int column = find_column(draft, name);
    if (column == NO_SUCH_NAME)
        return text_fail(draft->text, "the member '%.*s' of the set '%.*s' is not declared in COLUMNS",
                         SHOWN(name), SHOWN(slice_of(set->name)));
    double value = set->members.count + 1;
    return (slice_is_empty(weight) || text_number(draft->text, weight, &value)) &&
           draft_add_member(draft, set, column, value);
}

/* A column or a set may be called S1. A heading's type stands in the first three places of its line. */
static bool is_heading(Draft *draft, const MpsLine *line, int count)
{
    Slice first = line->words[0];
    double number;
    if (!is_set_type(first))
        return false;
    if (draft->entities.sets.count == 0 ||
        (find_column(draft, first) == NO_SUCH_NAME && !draft_set_named(draft, first)))
        return true;
    bool ends_in_number = count > 1 && parse_number(line->words[count - 1], &number);
    return !ends_in_number || (count > 2 && first.end - line->text.start <= 3);
}

/* A member is `column [weight]`, `column:weight` or `set column weight [column weight]`. */
bool mps_read_set_line(Draft *draft, const MpsLine *line)
{
    const Slice *words = line->words;
    int count = word_count(draft, line);
    if (is_heading(draft, line, count))
        return read_set_heading(draft, words, count);
    if (draft->entities.sets.count == 0)
        return text_fail(draft->text, "expected S1 or S2 to begin a set, but found '%.*s'", SHOWN(words[0]));
    DraftSet *set = &array_last(&draft->entities.sets);
    if (count <= 2)
        return read_member(draft, set, words[0], count == 2 ? words[1] : (Slice){0});
    Slice spaced = {words[0].start, words[count - 2].end};
    if (find_column(draft, spaced) != NO_SUCH_NAME)
        return read_member(draft, set, spaced, words[count - 1]);
    if (count % 2 == 1 && !(set = draft_set_named(draft, words[0])))
        return text_fail(draft->text, "the set '%.*s' has not been declared", SHOWN(words[0]));
    for (int k = count % 2; k < count; k += 2)
        if (!read_member(draft, set, words[k], words[k + 1]))
            return false;
    return true;
}

bool mps_read_indicator(Draft *draft, const MpsLine *line)
{
    const Slice *words = line->words;
    if (word_count(draft, line) != 4 || !slice_is(words[0], "if"))
        return text_fail(draft->text, "expected IF, a row, a binary column and 0 or 1, but found '%.*s'",
                         SHOWN(slice_trim(line->text)));
    int row = name_table_find(&draft->row_table, words[1]), column = find_column(draft, words[2]);
    if (row < 0)
        return text_fail(draft->text, "'%.*s' is not a constraint that is declared in ROWS", SHOWN(words[1]));
    if (column == NO_SUCH_NAME)
        return text_fail(draft->text, "the column '%.*s' is not declared in COLUMNS", SHOWN(words[2]));
    double value;
    return text_number(draft->text, words[3], &value) && draft_add_indicator(draft, row, column, value);
}

/* Between integer markers, SC makes a semi-integer for SCIP. HiGHS takes it as semi-continuous, and a
 * threshold that is no integer shows that this is meant. Hajian and Mitra's thresholds are 1 by default, and
 * others' 0. */
void mps_interpret_semicontinuous(Draft *draft, const SetMarkers *markers, DraftSemicontinuous item,
                                  bool has_lower, bool has_integer_bound)
{
    BuilderColumn *column = draft_column(draft, item.column);
    if (column->integer && !has_integer_bound) {
        column->integer = column->lower == rint(column->lower);
        draft_warn(draft, DOUBT_SEMI_INTEGER, item.line, "the marked column '%s' has an SC bound and %s",
                   column->name,
                   column->integer
                       ? "is taken as semi-integer; HiGHS drops the marker"
                       : "a fractional threshold, so it is taken as continuous; SI makes it semi-integer");
    }
    if (has_lower || column->upper < 0)
        return;
    column->lower = markers->is_hajian_dialect;
    draft_warn(draft, DOUBT_THRESHOLD, item.line,
               "the semi-continuous '%s' has no LO bound, so its threshold is taken as %d", column->name,
               markers->is_hajian_dialect);
}
