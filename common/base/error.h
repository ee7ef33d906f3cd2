/* The library never prints an error or exits: a function that can fail returns false and fills one of these.
 */
#pragma once

#include <stdbool.h>

typedef enum { ERROR_NONE, ERROR_BAD_INPUT, ERROR_NO_MEMORY, ERROR_OTHER } ErrorKind;

typedef struct {
    ErrorKind kind;
    char message[1024];
} Error;

/* Records the first failure only, since later ones follow from it. Returns false, for `return fail(...)`. */
bool fail(Error *error, ErrorKind kind, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Where warnings go. With no function they are dropped. */
typedef struct {
    void (*receive)(void *context, const char *message);
    void *context;
} Warnings;

void give_warning(Warnings warnings, const char *format, ...) __attribute__((format(printf, 2, 3)));
