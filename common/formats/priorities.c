#include "common/formats/priorities.h"

#include <limits.h>
#include <math.h>

#include "common/formats/decimal.h"
#include "common/formats/formats.h"
#include "common/formats/names.h"
#include "common/formats/text.h"

typedef struct {
    Text text;
    NameTable columns;
    BranchHints hints;
    int unknown; /* names that are not in the model */
    Slice first_unknown;
    long first_unknown_line;
} OrderReader;

static bool is_column(const OrderReader *reader, Slice name)
{
    return name_table_find(&reader->columns, name) != NO_SUCH_NAME;
}

/* [UP|DN] name [priority], where the name may hold spaces, or be UP. */
static bool read_hint(OrderReader *reader, Slice line)
{
    BranchHint hint = {0};
    Slice rest = line, first = take_word(&rest);
    double priority = 0;
    rest = slice_trim(rest);
    if (slice_is(first, "up|dn") && !slice_is_empty(rest) &&
        !(is_column(reader, first) && parse_number(rest, &priority))) {
        hint.direction = slice_is(first, "up") ? 1 : -1;
        line = rest;
    }
    Slice name = line, word = take_last_word(&name);
    if (is_column(reader, line) || slice_is_empty(name))
        word = (Slice){0};
    else
        line = name;
    if (!slice_is_empty(word) && !text_number(&reader->text, word, &priority))
        return false;
    if (priority != rint(priority) || fabs(priority) > INT_MAX)
        return text_fail(&reader->text,
                         "the priority '%.*s' of '%.*s' is not an integer of at most 2^31 - 1 in size",
                         SHOWN(word), SHOWN(line));
    hint.priority = (int)priority;
    hint.column = name_table_find(&reader->columns, line);
    if (hint.column != NO_SUCH_NAME) {
        array_push(&reader->hints, hint);
    } else if (reader->unknown++ == 0) {
        reader->first_unknown = line;
        reader->first_unknown_line = reader->text.line;
    }
    return true;
}

/* Gurobi's files have neither NAME nor ENDATA. */
static bool read_hints(OrderReader *reader)
{
    bool has_heading = false, is_first = true;
    for (Slice line; text_next_line(&reader->text, &line);) {
        Slice rest = line, first = take_word(&rest);
        bool is_name = is_column(reader, first) && !(has_heading && first.start == line.start);
        if (slice_is_empty(first) || (!is_name && strchr("*#\\", *first.start)))
            continue;
        if (!is_name && slice_is(first, "endata"))
            return true;
        if (is_first && slice_is(first, "name") && !(is_name && parse_number(slice_trim(rest), &(double){0})))
            has_heading = true;
        else if (!read_hint(reader, slice_trim(line)))
            return false;
        is_first = false;
    }
    if (is_first)
        return text_fail(&reader->text, "the file is empty, or holds only comments");
    return !has_heading || text_fail(&reader->text, "the file ends before ENDATA; it may be truncated");
}

bool read_priorities(Model *model, const char *path, Warnings warnings, Error *error)
{
    OrderReader reader = {.columns = name_table_of(model->column_names, model->columns)};
    bool good = text_open(&reader.text, path, (Poll){0}, error) && read_hints(&reader);
    if (good && reader.unknown > 0 && reader.hints.count == 0) {
        reader.text.line = reader.first_unknown_line;
        good =
            text_fail(&reader.text, "'%.*s' is not a column of the model, nor is any other name in the file",
                      SHOWN(reader.first_unknown));
    }
    if (good && reader.unknown > 0)
        give_warning(warnings, "%s:%ld: '%.*s' is not a column of the model and is ignored (%d in all)", path,
                     reader.first_unknown_line, SHOWN(reader.first_unknown), reader.unknown);
    if (good)
        hints_add_placed(&model->hints, &reader.hints, NULL);
    text_close(&reader.text);
    name_table_free(&reader.columns);
    array_free(&reader.hints);
    return good;
}

static void put_hints(FILE *file, const void *context)
{
    const Model *model = context;
    fputs("NAME\n", file);
    for (int k = 0; k < model->hints.count; k++) {
        BranchHint hint = model->hints.items[k];
        fprintf(file, " %2s %-8s  %d\n",
                hint.direction > 0   ? "UP"
                : hint.direction < 0 ? "DN"
                                     : "",
                model->column_names[hint.column], hint.priority);
    }
    fputs("ENDATA\n", file);
}

bool write_priorities(const Model *model, const char *path, Error *error)
{
    for (int k = 0; k < model->hints.count; k++) {
        int column = model->hints.items[k].column;
        if (!model->column_names || strpbrk(model->column_names[column], "\r\n"))
            return fail(error, ERROR_BAD_INPUT, "%s: column %d has no name that fits on a line", path,
                        column);
    }
    return check_writable(path, error) && write_atomically(path, put_hints, model, error);
}
