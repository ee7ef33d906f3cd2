/* OR-Library files hold the numbers of rows and columns, and then for each column its cost, its number of
 * rows, and those rows, counted from 1. Any other file is taken for an MPS or LP model. */
#include <limits.h>

#include "apps/readers.h"
#include "relaxation.h"
#include "state.h"

enum { MOST_LINES = 100000000, MOST_ENTRIES = INT_MAX / 2 };
/* A row that no column has takes no bytes in the file, but memory in the model. */
enum { MOST_EMPTY_ROWS = 10000 };
#define LARGEST_COST 1e15

typedef struct {
    CoppiceText *text;
    SppFile *file;
    size_t cost_room, start_room, entry_room;
} Reading;

static int compare_rows(const void *first, const void *second)
{
    return *(const int *)first - *(const int *)second;
}

static void read_entries(Reading *reading, int begin, int end)
{
    SppFile *file = reading->file;
    bool is_sorted = true;
    for (int k = begin; k < end; k++) {
        file->row_of = with_room(file->row_of, &reading->entry_room, (k + 1) * sizeof(int));
        file->row_of[k] = (int)coppice_read_integer(reading->text, "a row of a column", 1, file->rows) - 1;
        if (!coppice_text_is_good(reading->text))
            return;
        is_sorted &= k == begin || file->row_of[k - 1] < file->row_of[k];
    }
    if (is_sorted)
        return;
    qsort(file->row_of + begin, (size_t)(end - begin), sizeof(int), compare_rows);
    for (int k = begin + 1; k < end; k++)
        if (file->row_of[k - 1] == file->row_of[k])
            coppice_text_fail(reading->text, "column %d has row %d twice", file->columns + 1,
                              file->row_of[k] + 1);
}

static void read_column(Reading *reading)
{
    SppFile *file = reading->file;
    int column = file->columns;
    file->cost = with_room(file->cost, &reading->cost_room, (column + 1) * sizeof(double));
    file->start = with_room(file->start, &reading->start_room, (column + 2) * sizeof(int));
    file->cost[column] =
        coppice_read_number(reading->text, "the cost of a column", -LARGEST_COST, LARGEST_COST);
    int begin = file->start[column], most = spp_min(file->rows, MOST_ENTRIES - begin);
    int end = begin + (int)coppice_read_integer(reading->text, "a column's number of rows", 0, most);
    read_entries(reading, begin, end);
    file->start[++file->columns] = end;
}

CoppiceCode spp_read(CoppiceCall *call, const char *path, int index, void **state)
{
    SppState *own = *state = SPP_NEW(SppState, 1);
    Reading reading = {.text = coppice_open_text(call, path), .file = &own->file};
    if (index != 0)
        return coppice_fail(call, COPPICE_BAD_INPUT, "%s: there is no problem %d; the file holds one", path,
                            index);
    char first = *coppice_peek_word(reading.text);
    if (first != '\0' && !strchr("+-.0123456789", first))
        return coppice_read_text_as_model(reading.text);
    own->file.rows = (int)coppice_read_integer(reading.text, "the number of rows", 0, MOST_LINES);
    int columns = (int)coppice_read_integer(reading.text, "the number of columns", 0, MOST_LINES);
    own->file.start = with_room(NULL, &reading.start_room, sizeof(int));
    while (own->file.columns < columns && coppice_text_is_good(reading.text))
        read_column(&reading);
    if (*coppice_peek_word(reading.text) != '\0')
        return coppice_text_fail(reading.text, "the file goes on after its %d columns", columns);
    int entries = own->file.start[own->file.columns];
    if (own->file.rows - entries > MOST_EMPTY_ROWS)
        return coppice_text_fail(reading.text,
                                 "the file claims %d rows, but its columns have only %d entries",
                                 own->file.rows, entries);
    return COPPICE_OK;
}

void spp_file_free(SppFile *file)
{
    free(file->start);
    free(file->row_of);
    free(file->cost);
    *file = (SppFile){0};
}

CoppiceCode spp_formulate(CoppiceCall *call, void *state, Coppice *model)
{
    if (!state)
        return COPPICE_OK;
    SppFile *file = &((SppState *)state)->file;
    double *ones = spp_ones(spp_max(file->rows, file->columns));
    bool *integer = SPP_NEW(bool, file->columns);
    memset(integer, true, (size_t)file->columns);
    CoppiceCode code =
        coppice_set_model(model, &(CoppiceModel){.columns = file->columns,
                                                 .rows = file->rows,
                                                 .cost = file->cost,
                                                 .upper = ones,
                                                 .integer = integer,
                                                 .row_lower = ones,
                                                 .row_upper = ones,
                                                 .by_column = {file->start, file->row_of, NULL}});
    free(ones);
    free(integer);
    spp_file_free(file);
    return code == COPPICE_OK ? code : coppice_fail(call, code, "%s", coppice_error(model));
}

static const char *fault_of_column(const CoppiceModel *model, int column)
{
    int begin = model->by_column.start[column], end = model->by_column.start[column + 1];
    if (!model->integer[column])
        return "is continuous";
    if (model->lower[column] < 0 || model->lower[column] > 1 || (begin == end && model->upper[column] > 1))
        return "is not binary";
    for (int k = begin; k < end; k++)
        if (model->by_column.value[k] != 1)
            return "has a coefficient other than 1";
    return NULL;
}

bool spp_check_form(CoppiceCall *call)
{
    const CoppiceModel *model = coppice_call_model(call);
    const char *refusal = "this is no set partitioning model";
    if (model->entity_count > 0)
        return coppice_fail(call, COPPICE_BAD_INPUT,
                            "%s: it has special ordered sets, indicators or the like", refusal) == COPPICE_OK;
    for (int row = 0; row < model->rows; row++)
        if (model->row_lower[row] != 1 || model->row_upper[row] != 1)
            return coppice_fail(call, COPPICE_BAD_INPUT,
                                "%s: row %s is no equation with the right-hand side 1", refusal,
                                coppice_call_row_name(call, row)) == COPPICE_OK;
    for (int column = 0; column < model->columns; column++)
        if (fault_of_column(model, column))
            return coppice_fail(call, COPPICE_BAD_INPUT, "%s: column %s %s", refusal,
                                coppice_call_column_name(call, column),
                                fault_of_column(model, column)) == COPPICE_OK;
    return true;
}
