/* The command line of the coppice program. */
#pragma once

#include <coppice.h>

#define MOST_OPERANDS 2

/* Each command is a bit, so that a flag can say which commands take it. */
typedef enum {
    SOLVE = 1,
    CHECK = 2,
    CONVERT = 4,
    OPTIONS = 8,
    HELP = 16,
    VERSION = 32,
    EXPLAIN = 64,
    INSPECT = 128
} Command;

typedef struct {
    Command command;
    const char *operands[MOST_OPERANDS];
    bool quiet;
    const char *style; /* of the list of options: the name of its flag, or NULL */
} Arguments;

/* Sets the handle's options and files as it goes, so that the last of a repeated one wins. Prints what is
 * wrong, if anything is. */
CoppiceCode parse_arguments(int count, char **words, Coppice *coppice, Arguments *arguments);

/* Prints the handle's error unless the code is COPPICE_OK, and returns the code. */
CoppiceCode report(const Coppice *coppice, CoppiceCode code);
