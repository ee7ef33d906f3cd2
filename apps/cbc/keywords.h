/* The keywords that the front knows, and the splitting of the command line by them. */
#pragma once

#include <coppice.h>

typedef enum {
    /* These take no value. */
    BRANCH,
    RELAX,
    MAXIMIZE,
    MINIMIZE,
    STOP,
    HELP,
    LAUNCHED,
    AMPL,
    NO_ACTION,
    /* These take one. */
    IMPORT,
    EXPORT,
    SOLUTION,
    START,
    DIRECTION,
    PRINTING,
    LOG_LEVEL,
    SECONDS,
    TIME_MODE,
    NODES,
    THREADS,
    STRONG,
    NUMBER, /* goes to the option as it is */
    SWITCH, /* the option is on, unless the value is `off` */
    FILE_OF_COPPICE,
    /* Anything else takes the next word, unless that is a keyword. */
    UNKNOWN,
} Meaning;

typedef struct {
    const char *name;
    int shortest; /* of its abbreviations */
    Meaning meaning;
    const char *option; /* of Coppice, that it sets */
    CoppiceFile file;
} Keyword;

typedef struct {
    Keyword keyword;
    const char *word, *value; /* the value may be NULL */
} Command;

/* Moves `words` past the command. Returns false at their end, or at a keyword that stops. */
bool next_command(char ***words, bool is_first, Command *command);
void print_keywords(void);
