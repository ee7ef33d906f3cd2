/* The commands and flags, for the files that parse and describe them. */
#pragma once

#include "arguments.h"

typedef struct {
    const char *name;
    Command command;
    int operand_count;
    const char *operands, *meaning;
} CommandDescription;

typedef enum {
    SET_OPTION,
    SET_FILE,
    ASSIGN,
    READ_OPTIONS,
    CHOOSE_PLUGIN,
    TURN_ON,
    BE_QUIET,
    CHOOSE_STYLE
} Action;

typedef struct {
    const char *name;
    const char *value;   /* its placeholder in the help; NULL if it takes none */
    const char *meaning; /* NULL for that of the option */
    unsigned commands;
    Action action;
    CoppiceFile file;
} Flag;

extern const CommandDescription commands[];
extern const Flag flags[];
extern const int command_count, flag_count;
extern const Flag any_option; /* for those that are not among the flags */

/* Or NULL. */
const Flag *listed_flag(const char *name);
/* The handle may be NULL, for no plugin. */
bool find_option(const Coppice *coppice, const char *name, CoppiceOption *option);
const char *flag_meaning(const Flag *flag);
