/* CBC's command line: keywords in any letter case, abbreviated or not, with or without dashes. */
#pragma once

#include <coppice.h>

/* The front adds this word when it starts itself under a launcher. */
#define LAUNCHED_WORD "-launched"

typedef enum { SOLVE_NOTHING, SOLVE_RELAXATION, SOLVE_MODEL } Task;
typedef enum { PRINT_NORMAL, PRINT_INTEGER, PRINT_ROWS, PRINT_ALL } Printing;

/* What the words ask for, besides options. The paths point into the words. */
typedef struct {
    Task task;
    const char *model, *start, *solution, *export;
    bool sets_sense;
    CoppiceSense sense;
    double time_limit;
    Printing printing;
    bool quiet, help, launched;
} Request;

/* The words end with NULL. */
bool asks_for_solve(char **words);
/* Sets the handle's options. Prints a warning for what it ignores, and an error for what is wrong. */
CoppiceCode parse_commands(char **words, Coppice *coppice, Request *request);
