#include "tests/support/check.h"

#include "tests/support/files.h"

#include <ftw.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define OPEN_FOLDERS 8

int enter_scratch_folder(void **state)
{
    const char *parent = getenv("TMPDIR");
    char *folder;
    if (asprintf(&folder, "%s/coppice-test-XXXXXX", parent ? parent : "/tmp") < 0)
        return -1;
    *state = folder;
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int leave_scratch_folder(void **state)
{
    int result = chdir("/") || nftw(*state, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return result;
}

void write_bytes(const char *path, const void *bytes, size_t size)
{
    unlink(path); /* some file systems flush a file that was truncated */
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

const char *write_text(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
    return path;
}

Bytes read_bytes(const char *path)
{
    FILE *file = fopen(path, "rb");
    struct stat status = {0};
    assert_true(file && fstat(fileno(file), &status) == 0);
    Bytes bytes = {NEW(uint8_t, status.st_size + 1), (size_t)status.st_size};
    assert_int_equal(fread(bytes.data, 1, bytes.size, file), bytes.size);
    fclose(file);
    return bytes;
}

void assert_file_holds(const char *path, const char *text)
{
    Bytes found = read_bytes(path);
    assert_string_equal(found.data, text);
    free(found.data);
}

void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" lacks \"%s\"", text, part);
}

static void log_warning(void *context, const char *message)
{
    WarningLog *log = context;
    size_t length = strlen(log->text);
    snprintf(log->text + length, sizeof log->text - length, "%s\n", message);
    log->count++;
}

Warnings log_warnings(WarningLog *log)
{
    *log = (WarningLog){0};
    return (Warnings){log_warning, log};
}

Model *must_read(const char *path, WarningLog *log)
{
    Error error = {0};
    Model *model = read_model(path, log ? log_warnings(log) : (Warnings){0}, (Poll){0}, &error);
    if (!model)
        fail_msg("%s", error.message);
    return model;
}

void assert_refused(const char *path, long line, const char *cause)
{
    Error error = {0};
    WarningLog log;
    if (read_model(path, log_warnings(&log), (Poll){0}, &error))
        fail_msg("%s was not refused for \"%s\"", path, cause);
    char place[256];
    snprintf(place, sizeof place, "%s:%ld: ", path, line);
    assert_contains(error.message, place);
    assert_contains(error.message, cause);
    assert_int_equal(error.kind, ERROR_BAD_INPUT);
    assert_int_equal(log.count, 0);
}

static void describe(FILE *file, const Model *model)
{
    fputs(model->maximize ? "max" : "min", file);
    for (int column = 0; column < model->columns; column++)
        if (model->cost[column] != 0)
            fprintf(file, " %g %s +", model_switch_sense(model, model->cost[column]),
                    model->column_names[column]);
    fprintf(file, " %g", model_switch_sense(model, model->offset));
    for (int index = 0; index < model->rows; index++) {
        Row row = model_row(model, index);
        fprintf(file, "; %s: %g <=", model->row_names[index], row.lower);
        for (int k = 0; k < row.entries.length; k++)
            fprintf(file, "%s %g %s", k ? " +" : "", row.entries.value[k],
                    model->column_names[row.entries.index[k]]);
        fprintf(file, " <= %g", row.upper);
    }
    for (int column = 0; column < model->columns; column++)
        fprintf(file, "; %s in [%g, %g]%s", model->column_names[column], model->lower[column],
                model->upper[column], model->integer[column] ? " integer" : "");
}

static void assert_log_is(const WarningLog *log, const char *warnings)
{
    char found[4096];
    int expected = 0;
    for (const char *line = warnings; *line; expected++) {
        int length = (int)strcspn(line, "\n");
        snprintf(found, sizeof found, "%.*s", length, line);
        assert_contains(log->text, found);
        line += length + (line[length] == '\n');
    }
    if (log->count != expected)
        fail_msg("expected %d warnings, but got:\n%s", expected, log->text);
}

void assert_reads_as(const char *path, const char *description, const char *warnings)
{
    WarningLog log;
    Model *model = must_read(path, &log);
    char found[4096];
    FILE *file = fmemopen(found, sizeof found, "w");
    describe(file, model);
    fclose(file);
    model_free(model);
    assert_string_equal(found, description);
    assert_log_is(&log, warnings);
}

void assert_warns(const char *path, const char *warnings)
{
    WarningLog log;
    model_free(must_read(path, &log));
    assert_log_is(&log, warnings);
}

static void assert_same_values(const double *a, const double *b, int count, double tolerance)
{
    for (int k = 0; k < count; k++)
        assert_near(a[k], b[k], isfinite(b[k]) ? tolerance * fabs(b[k]) : 0);
}

void assert_same_model(const Model *a, const Model *b, double tolerance)
{
    assert_int_equal(a->columns, b->columns);
    assert_int_equal(a->rows, b->rows);
    assert_int_equal(a->maximize, b->maximize);
    assert_same_values(&a->offset, &b->offset, 1, tolerance);
    assert_same_values(a->cost, b->cost, a->columns, tolerance);
    assert_same_values(a->lower, b->lower, a->columns, tolerance);
    assert_same_values(a->upper, b->upper, a->columns, tolerance);
    assert_memory_equal(a->integer, b->integer, (size_t)a->columns);
    assert_same_values(a->row_lower, b->row_lower, a->rows, tolerance);
    assert_same_values(a->row_upper, b->row_upper, a->rows, tolerance);
    assert_memory_equal(a->by_row.start, b->by_row.start, (size_t)(a->rows + 1) * sizeof(int));
    assert_memory_equal(a->by_row.index, b->by_row.index, (size_t)model_nonzeros(a) * sizeof(int));
    assert_same_values(a->by_row.value, b->by_row.value, model_nonzeros(a), tolerance);
}
