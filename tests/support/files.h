/* Scratch files, and assertions about the models read from them. */
#pragma once

#include "common/formats/formats.h"

/* As a group's setup and teardown: the tests run in a new, empty folder. */
int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);

void write_bytes(const char *path, const void *bytes, size_t size);
/* Returns the path. */
const char *write_text(const char *path, const char *text);
/* There is a NUL behind them. The caller frees. */
Bytes read_bytes(const char *path);
void assert_file_holds(const char *path, const char *text);
void assert_contains(const char *text, const char *part);

typedef struct {
    char text[4096]; /* a line for each */
    int count;
} WarningLog;

/* Empties the log. */
Warnings log_warnings(WarningLog *log);

/* Fails the test if the file is refused. The log may be NULL. */
Model *must_read(const char *path, WarningLog *log);
/* The file must be refused as bad input, with no warning, and with "PATH:LINE: " and `cause` in the message.
 */
void assert_refused(const char *path, long line, const char *cause);
/* Reads the file, and compares the model with a description such as
 *
 *     max 2 x + 3 y + 1; c: 1 <= 1 x + -1 y <= inf; x in [0, 4] integer; y in [0, inf]
 *
 * There must be one warning for each line of `warnings`, and it must contain that line. */
void assert_reads_as(const char *path, const char *description, const char *warnings);
void assert_warns(const char *path, const char *warnings);

/* The tolerance is relative; names are not compared. */
void assert_same_model(const Model *a, const Model *b, double tolerance);
