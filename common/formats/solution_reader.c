/* Reads the solution files of MIPLIB, SCIP, Gurobi, CBC and HiGHS: lines of NAME VALUE, with each writer's
 * own trimmings. */
#include "common/formats/formats.h"

#include <math.h>

#include "common/formats/decimal.h"
#include "common/formats/names.h"
#include "common/formats/text.h"

#define OBJECTIVE_AGREEMENT 1e-5 /* relative; some writers print only a few digits */

typedef enum { STYLE_PLAIN, STYLE_CBC, STYLE_HIGHS } Style;

typedef struct {
    Text *text;
    const Model *model;
    NameTable columns, rows;
    Style style;
    double *values;
    bool *given;
    bool has_content, finished;
    double stated_objective; /* or NAN */
} SolutionReader;

/* In any letter case. A space in the phrase, which is in lower case, stands for any blanks. */
static bool begins_with(Slice line, const char *phrase)
{
    for (; *phrase; phrase++) {
        if (slice_is_empty(line) ||
            (*phrase == ' ' ? !is_blank(*line.start) : lower_case(*line.start) != *phrase))
            return false;
        line.start = *phrase == ' ' ? skip_run(line.start, line.end, true) : line.start + 1;
    }
    return true;
}

static bool has_phrase(Slice line, const char *phrase)
{
    for (Slice word; !slice_is_empty(word = take_word(&line));)
        if (begins_with((Slice){word.start, line.end}, phrase))
            return true;
    return false;
}

static int find_column(const SolutionReader *reader, Slice name)
{
    if (reader->model->column_names)
        return name_table_find(&reader->columns, name);
    double number;
    bool numbered = begins_with(name, "c") && parse_number((Slice){name.start + 1, name.end}, &number) &&
                    number >= 1 && number <= reader->model->columns && number == rint(number);
    return numbered ? (int)number - 1 : NO_SUCH_NAME;
}

static bool fail_without_solution(SolutionReader *reader)
{
    return text_fail(reader->text, "the file holds no solution");
}

/* Returns false if the line is not one of the headings. */
static bool read_heading(SolutionReader *reader, Slice line)
{
    bool from_cbc = *line.start != '#' && has_phrase(line, "- objective value");
    if (from_cbc)
        reader->style = STYLE_CBC;
    if (begins_with(line, "model status"))
        reader->style = STYLE_HIGHS;
    if (from_cbc || begins_with(line, "=obj=") || begins_with(line, "objective value:") ||
        begins_with(line, "# objective value")) {
        double stated;
        reader->has_content = true;
        if (parse_number(take_last_word(&line), &stated))
            reader->stated_objective = stated;
        return true;
    }
    if (reader->style != STYLE_HIGHS)
        return *line.start == '#' || begins_with(line, "solution status:");
    /* HiGHS lists the values between "# Columns" and the next heading. */
    reader->finished = reader->has_content && *line.start == '#';
    bool before_values = !reader->has_content;
    double stated;
    if (before_values && begins_with(line, "objective ") && parse_number(take_last_word(&line), &stated))
        reader->stated_objective = stated;
    reader->has_content |= begins_with(line, "# columns");
    return before_values || reader->finished;
}

/* The value is found from the end of the line, since a name may contain spaces. */
static void split_entry(const SolutionReader *reader, Slice line, Slice *name, Slice *value)
{
    if (reader->style == STYLE_CBC) { /* [**] INDEX NAME VALUE REDUCED_COST */
        if (slice_is(take_word(&line), "**"))
            take_word(&line);
        line = slice_trim(line);
        take_last_word(&line);
    }
    *value = take_last_word(&line);
    if (begins_with(*value, "(obj:"))
        *value = take_last_word(&line);
    *name = line;
    double index;
    Slice rest = line;
    if (reader->style == STYLE_PLAIN && find_column(reader, line) == NO_SUCH_NAME &&
        parse_number(take_word(&rest), &index) && find_column(reader, slice_trim(rest)) != NO_SUCH_NAME)
        *name = slice_trim(rest); /* INDEX NAME VALUE, as in Pyomo's starts for CBC */
    if (reader->style == STYLE_HIGHS && find_column(reader, line) == NO_SUCH_NAME) { /* NAME VALUE INDEX */
        Slice word = take_last_word(&line);
        if (!slice_is_empty(line)) {
            *name = line;
            *value = word;
        }
    }
}

static bool read_line(SolutionReader *reader, Slice line)
{
    Slice name, word;
    split_entry(reader, line, &name, &word);
    int column = slice_is_empty(name) ? NO_SUCH_NAME : find_column(reader, name);
    if (column == NO_SUCH_NAME || (reader->style == STYLE_HIGHS && !reader->has_content)) {
        if (begins_with(line, "=infeas=") || begins_with(line, "no solution available"))
            return fail_without_solution(reader);
        if (read_heading(reader, line))
            return true;
        if (slice_is_empty(name))
            return text_fail(reader->text, "expected a name and a value, but found '%.*s'", SHOWN(line));
        /* CBC may list the rows before the columns. */
        return (reader->style == STYLE_CBC && name_table_find(&reader->rows, name) != NO_SUCH_NAME) ||
               text_fail(reader->text, "the model has no column '%.*s'", SHOWN(name));
    }
    double value;
    if (!text_number(reader->text, word, &value))
        return false;
    if (!isfinite(value))
        return text_fail(reader->text, "the value of '%.*s' is not finite", SHOWN(name));
    if (reader->given[column] && reader->values[column] != value && reader->style != STYLE_CBC)
        return text_fail(reader->text, "'%.*s' is given two different values", SHOWN(name));
    reader->values[column] = value;
    reader->given[column] = reader->has_content = true;
    return true;
}

/* Nothing else reveals a file that has lost its last lines, or that belongs to another model. */
static void compare_objectives(const SolutionReader *reader, Warnings warnings)
{
    double actual = model_switch_sense(reader->model, model_objective(reader->model, reader->values));
    if (fabs(actual - reader->stated_objective) > OBJECTIVE_AGREEMENT * (1 + fabs(actual)))
        give_warning(warnings, "%s: the file states an objective of %s, but its values give %s",
                     reader->text->path, format_number(reader->stated_objective).text,
                     format_number(actual).text);
}

bool read_solution_from_text(const Model *model, Text *text, double *values, Warnings warnings)
{
    SolutionReader reader = {.text = text,
                             .model = model,
                             .columns = name_table_of(model->column_names, model->columns),
                             .rows = name_table_of(model->row_names, model->rows),
                             .values = values,
                             .given = NEW(bool, model->columns),
                             .stated_objective = NAN};
    for (int column = 0; column < model->columns; column++)
        values[column] = 0;
    bool good = true;
    for (Slice line; good && !reader.finished && text_next_line(text, &line);)
        good = slice_is_empty(slice_trim(line)) || read_line(&reader, slice_trim(line));
    good = good && (reader.has_content || fail_without_solution(&reader));
    if (good)
        compare_objectives(&reader, warnings);
    name_table_free(&reader.columns);
    name_table_free(&reader.rows);
    free(reader.given);
    return good;
}

bool read_solution(const Model *model, const char *path, double *values, Warnings warnings, Error *error)
{
    Text text;
    bool good =
        text_open(&text, path, (Poll){0}, error) && read_solution_from_text(model, &text, values, warnings);
    text_close(&text);
    return good;
}
